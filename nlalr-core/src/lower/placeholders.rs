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
    /// Outside all brackets, or alone in a block that is the whole action.
    Expression,
    /// Alone between other braces: `Node {<>}`.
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
        let (before, after) = (code[..offset].trim_end(), code[offset + 2..].trim_start());
        let setting = match () {
            _ if position > offset => Setting::List,
            _ if depth == 0 || (before, after) == ("{", "}") => Setting::Expression,
            _ if before.ends_with('{') && after.starts_with('}') => Setting::Fields,
            _ => Setting::List,
        };
        found.push(Placeholder { offset, setting });
    }
    found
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
