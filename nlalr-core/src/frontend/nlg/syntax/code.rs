//! Finds where the author's code ends.
//!
//! Between brackets, everything passes. Outside them, Rust has commas only in generic arguments and
//! in the parameters of a closure. To tell those from `<` and `|` as operators, it is enough to know
//! whether an operand has just ended. That also shows where a `;` or a `,` is missing.

use super::cursor::Cursor;
use super::declarations::starts_declaration;
use super::rust::{Lexeme, lexeme, line_end, stray, unclosed};
use crate::support::diagnostic::{Diagnostic, Span};

/// The keywords that are no operand.
const KEYWORDS: [&str; 28] = [
    "as", "async", "break", "const", "dyn", "else", "enum", "extern", "fn", "for", "if", "impl",
    "in", "let", "loop", "match", "mod", "move", "mut", "ref", "return", "static", "struct",
    "trait", "type", "unsafe", "where", "while",
];

/// The code that starts at `start`, without the space around it. It ends before the first `,`, `;`
/// or closing bracket that is no part of it.
pub fn code(text: &str, start: usize) -> Result<Span, Diagnostic> {
    let mut outside = Outside { text, ..Outside::default() };
    let (mut position, mut first, mut last) = (start, None, start);
    while position < text.len() {
        let (kind, mut end) = checked_lexeme(text, position)?;
        match (kind, &text[position..end]) {
            (Lexeme::Space | Lexeme::Comment, _) => {}
            (_, ")" | "]" | "}" | ";") => break,
            (_, ",") if outside.angles == 0 && !outside.in_closure_head => break,
            _ => end = outside.step(kind, position, end)?,
        }
        if kind != Lexeme::Space {
            (first, last) = (first.or(Some(position)), end);
        }
        position = end;
    }
    Ok(Span::new(first.unwrap_or(start), last))
}

fn checked_lexeme(text: &str, start: usize) -> Result<(Lexeme, usize), Diagnostic> {
    match lexeme(text, start) {
        (Lexeme::Unclosed, _) => Err(unclosed(text, start)),
        (Lexeme::Other, _) if !text.as_bytes()[start].is_ascii() => Err(stray(text, start)),
        found => Ok(found),
    }
}

/// The end of the bracket that closes the one at `start`.
pub fn brackets_end(text: &str, start: usize) -> Result<usize, Diagnostic> {
    let (bytes, at) = (text.as_bytes(), |offset| Span::new(offset, offset + 1));
    let (mut openers, mut position) = (vec![start], start + 1);
    while let Some(&opener) = openers.last() {
        if position == text.len() {
            return Err(Diagnostic::error("this bracket is never closed").primary(at(opener), ""));
        }
        match (bytes[opener], bytes[position]) {
            (_, b'(' | b'[' | b'{') => openers.push(position),
            (b'(', b')') | (b'[', b']') | (b'{', b'}') => drop(openers.pop()),
            (_, found @ (b')' | b']' | b'}')) => {
                return Err(Diagnostic::error(format!("mismatched `{}`", found as char))
                    .primary(at(position), "")
                    .secondary(at(opener), "this bracket is still open"));
            }
            _ => {}
        }
        (_, position) = checked_lexeme(text, position)?;
    }
    Ok(position)
}

/// What is known of the code outside all brackets.
#[derive(Default)]
struct Outside<'text> {
    text: &'text str,
    /// The last lexeme, or pair of brackets with all that is between them, and its end.
    previous: &'text str,
    previous_end: usize,
    after_operand: bool,
    /// Whether a type is being read, after `as` or `->`.
    in_type: bool,
    /// How many `<` are open.
    angles: usize,
    in_closure_head: bool,
}

impl Outside<'_> {
    /// Takes in the lexeme from `start` to `end` and what belongs to it, and returns where that ends.
    fn step(&mut self, kind: Lexeme, start: usize, mut end: usize) -> Result<usize, Diagnostic> {
        let (text, after_operand) = (self.text, self.after_operand);
        if after_operand && self.angles == 0 && !self.in_closure_head {
            self.check_separator(kind, start, end)?;
        }
        let opens_angle = self.angles > 0 || self.in_type || !after_operand;
        let mut ends_operand = false;
        match text.as_bytes()[start..] {
            [b'#', b'[', ..] => return brackets_end(text, end),
            [b'(' | b'[' | b'{', ..] => (end, ends_operand) = (brackets_end(text, start)?, true),
            [b'=', b'>', ..] => return Err(second_arrow(start)),
            [b'<', b'>', ..] => (end, ends_operand) = (end + 1, true),
            [b'-', b'>', ..] | [b':', b':', ..] | [b'<', b'=', ..] => end += 1,
            [b'<', ..] if opens_angle => self.angles += 1,
            [b'>', ..] if self.angles > 0 => (self.angles, ends_operand) = (self.angles - 1, true),
            [b'|', ..] if self.in_closure_head => self.in_closure_head = false,
            [b'|', b'|', ..] | [b'<', b'<', ..] => end += 1,
            [b'|', ..] => {
                self.in_closure_head = !after_operand && !matches!(self.previous, "let" | "for")
            }
            [b'?', ..] => ends_operand = true,
            [b'.', ..] => {
                ends_operand =
                    self.previous.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
            }
            _ => {
                let is_operand = !matches!(kind, Lexeme::Other | Lexeme::Lifetime);
                ends_operand = is_operand && !KEYWORDS.contains(&&text[start..end]);
            }
        }
        let piece = &text[start..end];
        self.in_type = match piece {
            "as" | "->" => true,
            "::" => self.in_type,
            _ => self.in_type && !after_operand && !piece.starts_with(['(', '[', '_']),
        };
        (self.previous, self.previous_end, self.after_operand) = (piece, end, ends_operand);
        Ok(end)
    }

    /// Refuses a lexeme that follows an operand and can only start something new.
    fn check_separator(&self, kind: Lexeme, start: usize, end: usize) -> Result<(), Diagnostic> {
        let (gap, piece) = (&self.text[self.previous_end..start], &self.text[start..end]);
        if !matches!(kind, Lexeme::Word | Lexeme::String) || gap.is_empty() {
            return Ok(());
        }
        let last = self.previous.chars().next_back().map_or(0, char::len_utf8);
        let place = Span::new(self.previous_end - last, self.previous_end);
        let starts_line = gap.contains('\n');
        let next = Cursor::at(self.text, start);
        // A statement may follow a block, so there only the layout tells.
        let after_block = self.previous.ends_with('}');
        let looks_new =
            gap.ends_with('\n') || (starts_line && piece.starts_with(char::is_uppercase));
        let is_sure = !after_block || piece == "pub" || next.second().text == ":";
        if (is_sure || looks_new) && starts_declaration(next) {
            return Err(missing_semicolon(place, Span::new(start, end)));
        }
        // A whole alternative that is followed by `=>` is reported at its arrow.
        let has_arrow = || self.text[start..line_end(self.text, start)].contains("=>");
        if starts_line && !after_block && !KEYWORDS.contains(&piece) && !has_arrow() {
            return Err(Diagnostic::error("a `,` or a `;` is missing")
                .primary(place, "write it after this")
                .secondary(Span::new(start, end), "this cannot continue the code before it"));
        }
        Ok(())
    }
}

/// The error for a declaration that ends with `last`, and runs into the `next`.
pub fn missing_semicolon(last: Span, next: Span) -> Diagnostic {
    Diagnostic::error("a `;` is missing")
        .primary(last, "write it after this")
        .secondary(next, "the next declaration starts here")
}

fn second_arrow(start: usize) -> Diagnostic {
    Diagnostic::error("an action runs into the next `=>`")
        .primary(Span::new(start, start + 2), "")
        .note("help: end the action before it with `,`, or with `;` if it is a whole rule")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_ends_at_the_first_comma_that_is_not_its_own() {
        for action in [
            r##"r#"a"b"#.to_string()"##,
            r#"r"\""#,
            r##"(br#"";"#, cr"\", b',', c";")"##,
            r"f(',', '\'', '\\', '\u{7d}', '}', '\x2c', '\u{0_0_0_0_2_c_}',']')",
            "'outer: loop { break 'outer }",
            "'r#if: loop { break 'r#if }",
            "a /* , /* ; */ ) */ + b // ,",
            "f::<A, fn(B) -> Vec<C>, D>(<>) < 1",
            "r#match.é",
            "move |a, mut b: Map<A, B>| -> Result<A, B> { a }",
            "|| |a, b| a | b",
            "<A as B<C, D>>::f()",
            "p as *const m::Pair<A, B>",
            "a as u8 <= b || a << 1 < c",
            "a as u8 + b < c",
            "<> < 1. || 2. < f()? || <> | 1 < x",
            "if let | A = b { c } else { d }",
            "if a { b() }\n  c = 1",
            "for x in y {}\n  Some(1)",
            "#[allow(unused)]\nmatch a { _ => 1 }",
            "a\n  as u8",
        ] {
            let text = format!(" {action}\n, next");
            assert_eq!(&text[code(&text, 0).expect(action).range()], action);
        }
    }
}
