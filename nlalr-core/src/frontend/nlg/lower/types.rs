//! Rust types, interned by their canonical text.

use crate::frontend::nlg::syntax::rust::lexemes;
use crate::frontend::nlg::typed::TypeId;
use crate::support::{FastSet, Id, IdVec};

/// The path of the type of `X*` and `X+`. An author's own `Vec` cannot shadow it.
pub const LIST: &str = "alloc::vec::Vec";
/// The path of the type of `X?`.
pub const OPTION: &str = "core::option::Option";

pub struct Types {
    texts: FastSet<String>,
}

impl Types {
    pub fn new() -> Self {
        let mut types = Self { texts: FastSet::default() };
        types.intern("()".into());
        types
    }

    pub fn intern(&mut self, text: String) -> TypeId {
        TypeId::new(self.texts.insert_full(text).0)
    }

    pub fn text(&self, ty: TypeId) -> &str {
        &self.texts[ty.index()]
    }

    /// The type of a default value: that of the one part, or else the tuple.
    pub fn tuple_text(&self, parts: &[TypeId]) -> String {
        let texts: Vec<&str> = parts.iter().map(|&part| self.text(part)).collect();
        if let [only] = texts[..] { only.into() } else { format!("({})", texts.join(", ")) }
    }

    pub fn into_texts(self) -> IdVec<TypeId, String> {
        self.texts.into_iter().collect()
    }
}

/// `text` as an author would write it, without the paths of `Vec` and `Option`.
pub fn familiar(text: &str) -> String {
    let paths = ["alloc::vec::", "std::vec::", "core::option::", "std::option::"];
    paths.iter().fold(text.into(), |text, path| text.replace(path, ""))
}

/// The elements of `text`, if it is a tuple type.
pub fn tuple_elements(text: &str) -> Option<Vec<&str>> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    let (mut elements, mut start, mut brackets, mut angles) = (Vec::new(), 0, 0, 0);
    for (_, position, lexeme) in lexemes(inside) {
        match lexeme {
            "(" | "[" | "{" => brackets += 1,
            ")" | "]" | "}" => brackets -= 1,
            "<" if brackets == 0 => angles += 1,
            ">" if brackets == 0 && !inside[..position].ends_with('-') => angles -= 1,
            "," if brackets == 0 && angles == 0 => {
                elements.push(inside[start..position].trim());
                start = position + 1;
            }
            _ => {}
        }
    }
    if !inside.is_empty() {
        elements.push(inside[start..].trim());
    }
    Some(elements)
}
