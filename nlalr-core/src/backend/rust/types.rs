//! The grammar's types, spelled so that its imports cannot hide the names that nlalr put there.

use super::text::{imports_name, replace_path};
use crate::frontend::nlg::typed::{Tokens, TypeId, TypedGrammar};
use crate::support::IdVec;

pub struct Types {
    pub texts: IdVec<TypeId, String>,
    /// The type of the built-in lexer's input.
    pub input: String,
}

impl Types {
    pub fn new(typed: &TypedGrammar) -> Self {
        let (uses, prefix) = (&typed.header.uses, &typed.prefix);
        let is_built_in = matches!(typed.tokens, Tokens::BuiltIn(_));
        let (core, primitive) = (format!("{prefix}core"), format!("{prefix}core::primitive"));
        // The name that may be hidden, whether nlalr spells it, where it does, and a safe spelling.
        let mut respellings = vec![
            ("core", true, "core::option::Option", format!("{core}::option::Option")),
            ("alloc", true, "alloc::vec::Vec", format!("{prefix}runtime::internal::Vec")),
            ("str", true, "&'static str", format!("&'static {primitive}::str")),
            ("str", is_built_in, "&'input str", format!("&'input {primitive}::str")),
            ("u8", typed.header.bytes, "u8", format!("{primitive}::u8")),
            ("usize", is_built_in, "usize", format!("{primitive}::usize")),
        ];
        respellings.retain(|&(name, is_ours, ..)| {
            is_ours && uses.iter().any(|path| path.contains('*') || imports_name(path, name))
        });
        let respelled = |text: &str| {
            let respell = |text: String, (_, _, path, safe): &(_, _, &str, String)| {
                replace_path(&text, path, safe)
            };
            respellings.iter().fold(text.into(), respell)
        };
        Self {
            texts: typed.types.iter().map(|text| respelled(text)).collect(),
            input: respelled(typed.header.input_type()),
        }
    }
}
