//! Small operations on Rust text.

/// Appends a formatted line to a `String`.
macro_rules! emit {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        // Writing to a string cannot fail.
        let _ = writeln!($out, $($format)*);
    }};
}
pub(super) use emit;

/// `items` with commas between them. An item may be a list itself, and an empty one is left out.
pub fn listed(items: &[impl AsRef<str>]) -> String {
    let mut list = String::new();
    for item in items {
        if !list.is_empty() && !item.as_ref().is_empty() {
            list.push_str(", ");
        }
        list.push_str(item.as_ref());
    }
    list
}

/// A `list` of generics in its brackets, which an empty one needs none of.
pub fn angled(list: &str) -> String {
    if list.is_empty() { String::new() } else { format!("<{list}>") }
}

/// The `where` clause of a `list` of bounds, after a blank; or nothing.
pub fn where_clause(list: &str) -> String {
    if list.is_empty() { String::new() } else { format!(" where {list}") }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether `name` occurs in `code` as a whole word, even if only in a string.
pub fn mentions(code: &str, name: &str) -> bool {
    let name = name.strip_prefix("r#").unwrap_or(name);
    code.match_indices(name).any(|(start, _)| {
        !code[start + name.len()..].starts_with(is_word) && !code[..start].ends_with(is_word)
    })
}

/// `code` with `new` wherever `path` stands whole, and not as the tail of a longer one.
pub fn replace_path(code: &str, path: &str, new: &str) -> String {
    let (mut replaced, mut copied) = (String::new(), 0);
    for (start, _) in code.match_indices(path) {
        let (before, after) = (&code[..start], &code[start + path.len()..]);
        let is_whole = !before.ends_with(is_word) && !after.starts_with(is_word);
        if is_whole && !before.ends_with([':', '#']) && !after.starts_with(':') {
            replaced.extend([&code[copied..start], new]);
            copied = start + path.len();
        }
    }
    replaced + &code[copied..]
}

/// Whether `use path;` binds `name`.
pub fn imports_name(path: &str, name: &str) -> bool {
    let mut leaves = path.split([',', '}']);
    leaves.any(|leaf| leaf.trim_end().rsplit(|letter| !is_word(letter)).next() == Some(name))
}

/// `text` with everything escaped that could end a comment or mislead its reader.
pub fn comment_safe(text: &str) -> String {
    let mut safe = String::new();
    for character in text.chars() {
        if is_word(character) || " .-+/".contains(character) {
            safe.push(character);
        } else {
            safe.extend(character.escape_unicode());
        }
    }
    safe
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_are_whole() {
        assert!(mentions("format!(\"{input}\")", "input"));
        assert!(mentions("r#type + 1", "r#type"));
        assert!(!mentions("inputs + my_input", "input"));
    }

    #[test]
    fn only_leaves_are_bound() {
        assert!(imports_name("crate::{ast::Token, Kind}", "Token"));
        assert!(imports_name("crate::Lexeme as Token", "Token"));
        assert!(!imports_name("crate::Token::*", "Token"));
        assert!(!imports_name("crate::Token as Lexeme", "Token"));
    }

    #[test]
    fn a_file_name_cannot_end_a_comment() {
        assert_eq!(comment_safe("é a*/\n.nlg"), "é a\\u{2a}/\\u{a}.nlg");
    }
}
