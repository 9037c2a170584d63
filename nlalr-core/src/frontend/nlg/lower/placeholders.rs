//! Replaces `<>` in an action. As in LALRPOP this is textual, so it reaches into `"{<>}"`.

use crate::frontend::nlg::syntax::rust::{Lexeme, lexemes};
use crate::frontend::nlg::syntax::tree::Code;
use crate::support::diagnostic::{Diagnostic, Span};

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

/// What is known of the code since the last opening bracket.
#[derive(Default)]
struct Level {
    /// How many of `if`, `while`, `match` and `for` wait for their block.
    conditions: usize,
    /// Whether it is between `let` and `=`.
    in_pattern: bool,
    /// Whether a `->` came, so that braces are the body of a closure or a function.
    after_arrow: bool,
    /// Whether the bracket is a struct's brace.
    is_struct: bool,
}

impl Level {
    /// Takes in `lexeme`, which follows `before` and is no bracket.
    fn step(&mut self, lexeme: &str, before: &str) {
        match lexeme {
            "if" | "while" | "match" | "in" => self.conditions += 1,
            "let" => self.in_pattern = true,
            "=" | ";" => (self.in_pattern, self.after_arrow) = (false, false),
            ">" if before.ends_with('-') => self.after_arrow = true,
            // The `if` was a guard.
            ">" if before.ends_with('=') => self.conditions = 0,
            _ => {}
        }
    }

    /// Takes in a `{` that follows `before`, and tells whether it is a struct's.
    fn opens_struct(&mut self, before: &str) -> bool {
        if std::mem::take(&mut self.after_arrow)
            || last_word(before).is_some_and(|word| BEFORE_BLOCK.contains(&word))
        {
            return false;
        }
        if self.conditions > 0 && !self.in_pattern {
            self.conditions -= 1;
            return false;
        }
        ends_in_type_name(before)
    }
}

const BEFORE_BLOCK: [&str; 12] = [
    "async", "break", "const", "else", "if", "in", "loop", "match", "move", "return", "unsafe",
    "while",
];

pub fn find(code: &str) -> Vec<Placeholder> {
    let mut found = Vec::new();
    if !code.contains("<>") {
        return found;
    }
    let (mut level, mut outer) = (Level::default(), Vec::new());
    for (kind, offset, lexeme) in lexemes(code) {
        let (before, rest) = code.split_at(offset);
        match lexeme {
            "(" | "[" | "{" => {
                let is_struct = lexeme == "{" && level.opens_struct(before.trim_end());
                outer.push(std::mem::replace(&mut level, Level { is_struct, ..Level::default() }));
            }
            ")" | "]" | "}" => level = outer.pop().unwrap_or_default(),
            "<" if rest.starts_with("<>") => {
                let is_braced =
                    before.trim_end().ends_with('{') && rest[2..].trim_start().starts_with('}');
                let setting = match is_braced {
                    true if level.is_struct => Setting::Fields,
                    false if !outer.is_empty() => Setting::List,
                    _ => Setting::Expression,
                };
                found.push(Placeholder { offset, setting });
            }
            _ if matches!(kind, Lexeme::Word | Lexeme::Other) => level.step(lexeme, before),
            _ => {
                found.extend(lexeme.match_indices("<>").map(|(inner, _)| Placeholder {
                    offset: offset + inner,
                    setting: Setting::List,
                }))
            }
        }
    }
    found
}

fn last_word(code: &str) -> Option<&str> {
    code.rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .next()
        .filter(|word| !word.is_empty())
}

fn ends_in_type_name(code: &str) -> bool {
    last_word(code).is_some() || (code.ends_with('>') && !code.ends_with("=>"))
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
