//! Just enough of Rust's lexical rules to step over literals and comments in the author's code.

use crate::support::diagnostic::{Diagnostic, Span};

/// A stretch of Rust text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lexeme {
    /// A name, keyword or number.
    Word,
    /// A name after a single quote.
    Lifetime,
    Character,
    String,
    RawString,
    Comment,
    Space,
    /// Any other single character.
    Other,
    /// A string or block comment that runs to the end of the text.
    Unclosed,
}

/// The lexeme that starts at `start`, which must lie inside `text`, and its end.
pub fn lexeme(text: &str, start: usize) -> (Lexeme, usize) {
    let bytes = text.as_bytes();
    match &bytes[start..] {
        [b'/', b'/', ..] => (Lexeme::Comment, line_end(text, start)),
        [b'/', b'*', ..] => block_comment(bytes, start),
        [b'"', ..] => string(bytes, start),
        [b'\'', ..] => quote(text, start),
        [b' ' | b'\t' | b'\n' | b'\r', ..] => {
            let mut end = start + 1;
            while end < bytes.len() && matches!(bytes[end], b' ' | b'\t' | b'\n' | b'\r') {
                end += 1;
            }
            (Lexeme::Space, end)
        }
        _ => match word_end(text, start) {
            end if end > start => word(text, start, end),
            _ => match text[start..].chars().next() {
                // The rest of Rust's white space. It lacks the no-break space and its kin.
                Some(
                    space @ ('\u{b}' | '\u{c}' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}'
                    | '\u{2029}'),
                ) => (Lexeme::Space, start + space.len_utf8()),
                other => (Lexeme::Other, start + other.map_or(1, char::len_utf8)),
            },
        },
    }
}

/// Where the line that holds `position` ends, before its line break.
pub fn line_end(text: &str, position: usize) -> usize {
    text[position..].find('\n').map_or(text.len(), |offset| position + offset)
}

fn word_end(text: &str, mut end: usize) -> usize {
    let bytes = text.as_bytes();
    while end < bytes.len() {
        match bytes[end] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => end += 1,
            0..=0x7f => break,
            _ => match text[end..].chars().next() {
                Some(letter) if unicode_ident::is_xid_continue(letter) => end += letter.len_utf8(),
                _ => break,
            },
        }
    }
    end
}

/// A word, unless it is the prefix of a raw string or of a raw name.
fn word(text: &str, start: usize, end: usize) -> (Lexeme, usize) {
    if !matches!(&text.as_bytes()[start..end], b"r" | b"br" | b"cr") {
        return (Lexeme::Word, end);
    }
    let quote = end + text[end..].bytes().take_while(|&byte| byte == b'#').count();
    if text[quote..].starts_with('"') {
        let closer = format!("\"{}", &text[end..quote]);
        return match text[quote + 1..].find(&closer) {
            Some(offset) => (Lexeme::RawString, quote + 1 + offset + closer.len()),
            None => (Lexeme::Unclosed, text.len()),
        };
    }
    let is_raw_name = end == start + 1 && quote == end + 1 && word_end(text, quote) > quote;
    (Lexeme::Word, if is_raw_name { word_end(text, quote) } else { end })
}

fn block_comment(bytes: &[u8], start: usize) -> (Lexeme, usize) {
    let (mut position, mut depth) = (start + 2, 1usize);
    while depth > 0 {
        (position, depth) = match &bytes[position..] {
            [] => return (Lexeme::Unclosed, position),
            [b'/', b'*', ..] => (position + 2, depth + 1),
            [b'*', b'/', ..] => (position + 2, depth - 1),
            _ => (position + 1, depth),
        };
    }
    (Lexeme::Comment, position)
}

fn string(bytes: &[u8], start: usize) -> (Lexeme, usize) {
    let mut position = start + 1;
    while position < bytes.len() {
        match bytes[position] {
            b'"' => return (Lexeme::String, position + 1),
            b'\\' => position += 2,
            _ => position += 1,
        }
    }
    (Lexeme::Unclosed, bytes.len())
}

/// What follows a single quote: a character, a lifetime, or neither.
fn quote(text: &str, start: usize) -> (Lexeme, usize) {
    let is_digit = |letter: char| letter.is_ascii_hexdigit() || letter == '_';
    let inside = &text[start + 1..];
    let mut letters = inside.chars();
    let rest = match (letters.next(), letters.as_str()) {
        (Some('\\'), escape) => match escape.strip_prefix("u{").or(escape.strip_prefix('x')) {
            Some(digits) => digits.trim_start_matches(is_digit).trim_start_matches('}'),
            None => escape.get(1..).unwrap_or_default(),
        },
        (_, rest) => rest,
    };
    if rest.starts_with('\'') {
        return (Lexeme::Character, text.len() - rest.len() + 1);
    }
    let name = start + if inside.starts_with("r#") { 3 } else { 1 };
    match word_end(text, name) {
        end if end > name => (Lexeme::Lifetime, end),
        _ => (Lexeme::Other, start + 1),
    }
}

/// The error for a [`Lexeme::Unclosed`] at `start`.
pub fn unclosed(text: &str, start: usize) -> Diagnostic {
    let what = if text[start..].starts_with('/') { "comment" } else { "string" };
    Diagnostic::error(format!("this {what} is never closed"))
        .primary(Span::new(start, start + 1), "it starts here")
}

/// The error for a character that has no place in a grammar, nor in Rust.
pub fn stray(text: &str, start: usize) -> Diagnostic {
    let character = text[start..].chars().next().unwrap_or_default();
    let code = format!("U+{:04X}", character as u32);
    let (name, advice) = match character {
        '“' | '”' | '„' | '‘' | '’' => {
            (format!("curly quote `{character}`"), "write a straight `\"` instead")
        }
        '\u{a0}' | '\u{202f}' => (format!("non-breaking space ({code})"), "write a plain space"),
        '\u{feff}' => (format!("byte-order mark ({code})"), "delete it"),
        _ if character.is_whitespace() => {
            (format!("kind of space ({code})"), "write a plain space")
        }
        _ if character.is_ascii_graphic() => (format!("character `{character}`"), ""),
        _ if character.escape_debug().len() > 1 => {
            (format!("invisible character ({code})"), "delete it")
        }
        _ => (format!("character `{character}` ({code})"), ""),
    };
    Diagnostic::error(format!("unexpected {name}"))
        .primary(Span::new(start, start + character.len_utf8()), advice)
}

/// The lexemes of `text`, each with its offset.
pub fn lexemes(text: &str) -> impl Iterator<Item = (Lexeme, usize, &str)> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let (start, (kind, end)) =
            (position, (position < text.len()).then(|| lexeme(text, position))?);
        position = end;
        Some((kind, start, &text[start..end]))
    })
}

/// Whether `keyword` occurs in `code` outside literals and comments.
pub fn has_keyword(code: &str, keyword: &str) -> bool {
    lexemes(code).any(|(_, _, text)| text == keyword)
}

/// The lines of the doc comments in `text`.
pub fn documentation(text: &str) -> Vec<String> {
    let mut lines = Vec::new();
    for (_, _, comment) in lexemes(text).filter(|&(kind, ..)| kind == Lexeme::Comment) {
        if let Some(line) = comment.strip_prefix("///").filter(|line| !line.starts_with('/')) {
            lines.push(line.trim_end().into());
        } else if let Some(block) =
            comment.strip_prefix("/**").and_then(|rest| rest.strip_suffix("*/"))
            && !block.starts_with('*')
        {
            let unframed =
                |line: &str| line.trim_start().strip_prefix('*').unwrap_or(line).trim_end().into();
            lines.extend(block.trim_end().trim_start_matches(['\r', '\n']).lines().map(unframed));
        }
    }
    lines
}

/// The offsets in `code` at which a line starts outside any string or block comment, so that a
/// comment can be put there. The first is 0.
pub fn line_starts_in_code(code: &str) -> Vec<usize> {
    let mut starts = vec![0];
    for (kind, start, text) in lexemes(code) {
        if kind == Lexeme::Space {
            starts.extend(text.match_indices('\n').map(|(offset, _)| start + offset + 1));
        }
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_inside_strings_and_block_comments_are_not_listed() {
        assert_eq!(line_starts_in_code("a // x\n\"\n\"/*\n*/\n\nb"), [0, 7, 16, 17]);
    }
}
