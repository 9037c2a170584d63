//! Replaces `<>` in an action. As in LALRPOP this is textual, so it reaches into `"{<>}"`.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::{Lexeme, lexeme};
use crate::syntax::tree::Code;

/// One `<>`.
pub struct Placeholder {
    offset: usize,
    setting: Setting,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    /// Outside all brackets, or alone in a block.
    Expression,
    /// Alone in a struct's braces: `Node {<>}`.
    Fields,
    /// Where a list can stand, or in a string or comment.
    List,
}

pub fn find(code: &str) -> Vec<Placeholder> {
    let mut found = Vec::new();
    let (mut position, mut depth) = (0, 0);
    for (offset, _) in code.match_indices("<>") {
        while position < offset {
            let (kind, end) = lexeme(code, position);
            match (kind, code.as_bytes()[position]) {
                (Lexeme::Other, b'(' | b'[' | b'{') => depth += 1,
                (Lexeme::Other, b')' | b']' | b'}') => depth -= 1,
                _ => {}
            }
            position = end;
        }
        let before = code[..offset].trim_end().strip_suffix('{');
        let braced = before.filter(|_| code[offset + 2..].trim_start().starts_with('}'));
        let setting = match braced {
            _ if position > offset => Setting::List,
            Some(before) if ends_in_type_name(before) => Setting::Fields,
            None if depth > 0 => Setting::List,
            _ => Setting::Expression,
        };
        found.push(Placeholder { offset, setting });
    }
    found
}

/// Whether braces after `code` are a struct's. Where no keyword or operator says otherwise, they are.
fn ends_in_type_name(code: &str) -> bool {
    let code = code.trim_end();
    let word = code.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
    match word.unwrap_or_default() {
        "" => code.ends_with('>') && !code.ends_with("=>"),
        word => !matches!(word, "else" | "unsafe" | "loop" | "move"),
    }
}

/// `code` with `values` in its placeholders. Several placeholders share out values that have no
/// names; otherwise each takes them all.
pub fn fill(
    code: &Code,
    placeholders: &[Placeholder],
    values: &[String],
    named: bool,
) -> Result<String, Diagnostic> {
    let shared_out = !named && placeholders.len() > 1 && values.len() != 1;
    if shared_out && placeholders.len() != values.len() {
        let (holes, values) = (placeholders.len(), values.len());
        return Err(Diagnostic::error(format!("the action has {holes} `<>` for {values} values"))
            .primary(code.span, "")
            .note("help: one `<>` takes all the values, and several take one each"));
    }
    let (mut text, mut copied) = (String::new(), 0);
    for (index, &Placeholder { offset, setting }) in placeholders.iter().enumerate() {
        let own = if shared_out { &values[index..=index] } else { values };
        text += &code.text[copied..offset];
        match setting {
            Setting::Expression if own.len() != 1 => text += &format!("({})", own.join(", ")),
            Setting::Fields if !named => {
                let start = code.span.start as usize + offset;
                return Err(Diagnostic::error("`{<>}` needs named values")
                    .primary(Span::new(start, start + 2), "")
                    .note("help: name each symbol after its field, as in `<left:Expr>`"));
            }
            _ => text += &own.join(", "),
        }
        copied = offset + 2;
    }
    Ok(text + &code.text[copied..])
}
