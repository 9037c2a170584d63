//! The tokens of the grammar language.

use super::rust::{self, Lexeme};
use crate::support::diagnostic::{Diagnostic, Span};

/// What a token is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A name, a keyword or `_`.
    Word,
    /// Any text between backticks.
    Backticked,
    /// `1`
    Number,
    /// `'a`
    Lifetime,
    /// `'a'`
    Character,
    /// `"a"`
    String,
    /// `r"a"`
    Regex,
    /// A bracket, a separator or an operator.
    Punctuation,
    /// A string or comment that is never closed.
    Unclosed,
    /// A character that starts no token.
    Stray,
    /// The end of the text.
    End,
}

/// A token and its place.
#[derive(Clone, Copy)]
pub struct Token<'text> {
    /// What it is.
    pub kind: Kind,
    /// As it is written.
    pub text: &'text str,
    /// Where it stands.
    pub span: Span,
}

/// The first token at or after `start`.
pub fn token_at(text: &str, mut start: usize) -> Token<'_> {
    let (kind, end) = loop {
        if start == text.len() {
            break (Kind::End, start);
        }
        let (lexeme, end) = rust::lexeme(text, start);
        let kind = match lexeme {
            Lexeme::Space | Lexeme::Comment => {
                start = end;
                continue;
            }
            Lexeme::Other => break punctuation(text, start, end),
            Lexeme::Word if text.as_bytes()[start].is_ascii_digit() => Kind::Number,
            Lexeme::Word if starts_as_name(&text[start..end]) => Kind::Word,
            Lexeme::Word => Kind::Stray,
            Lexeme::Lifetime => Kind::Lifetime,
            Lexeme::Character => Kind::Character,
            Lexeme::String => Kind::String,
            Lexeme::RawString => Kind::Regex,
            Lexeme::Unclosed => Kind::Unclosed,
        };
        break (kind, end);
    };
    Token { kind, text: &text[start..end], span: Span::new(start, end) }
}

/// Whether `text` is one name in Rust.
pub fn is_name(text: &str) -> bool {
    let token = token_at(text, 0);
    token.kind == Kind::Word && token.text == text
}

fn starts_as_name(word: &str) -> bool {
    word.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first))
}

fn punctuation(text: &str, start: usize, end: usize) -> (Kind, usize) {
    let length = match &text.as_bytes()[start..] {
        [b'=', b'>', b'@', b'L' | b'R', ..] | [b'@', b'n', b'o', b't', ..] => 4,
        [b'=', b'>', b'?', ..] => 3,
        [b'!', b'=', b'>', ..] => 1,
        [b'=' | b'-', b'>', ..]
        | [b'=' | b'!', b'=', ..]
        | [b'~' | b'!', b'~', ..]
        | [b':', b':', ..]
        | [b'@', b'L' | b'R', ..] => 2,
        [b'`', ..] => {
            return match text[end..].find(['`', '\n']) {
                Some(length) if text[end + length..].starts_with('`') => {
                    (Kind::Backticked, end + length + 1)
                }
                _ => (Kind::Stray, end),
            };
        }
        [byte, ..] if byte.is_ascii_punctuation() => 1,
        _ => return (Kind::Stray, end),
    };
    (Kind::Punctuation, start + length)
}

impl<'text> Token<'text> {
    /// The pattern of a [`Kind::Regex`].
    pub fn regex(&self) -> &'text str {
        let quoted = self.text.trim_start_matches(['b', 'c', 'r']).trim_matches('#');
        &quoted[1..quoted.len() - 1]
    }

    /// The value of a [`Kind::String`].
    pub fn string(&self) -> Result<String, Diagnostic> {
        let mut rest = &self.text[1..self.text.len() - 1];
        let mut value = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            value.push_str(plain);
            if escaped.starts_with('\n') || escaped.starts_with("\r\n") {
                rest = escaped.trim_start_matches([' ', '\t', '\n', '\r']);
                continue;
            }
            let Some((character, after)) = escape(escaped) else {
                let start = self.span.end as usize - escaped.len() - 2;
                let end = start + 1 + escaped.chars().next().map_or(0, char::len_utf8);
                return Err(Diagnostic::error("unknown escape in a string")
                    .primary(Span::new(start, end), "")
                    .note(r#"help: a backslash is written `\\`, and a regex `r"..."`"#));
            };
            value.push(character);
            rest = after;
        }
        Ok(value + rest)
    }
}

/// The character that `text` stands for after a backslash, and the text that follows.
fn escape(text: &str) -> Option<(char, &str)> {
    let hexadecimal = |digits: &str| {
        digits.bytes().all(|digit| digit.is_ascii_hexdigit()).then_some(())?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    let (letter, rest) = text.split_at_checked(1)?;
    Some(match letter {
        "\\" | "\"" | "'" => (letter.chars().next()?, rest),
        "n" => ('\n', rest),
        "r" => ('\r', rest),
        "t" => ('\t', rest),
        "0" => ('\0', rest),
        "x" => {
            let (digits, rest) = rest.split_at_checked(2)?;
            (hexadecimal(digits).filter(char::is_ascii)?, rest)
        }
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            (hexadecimal(&digits.replace('_', "")).filter(|_| !digits.starts_with('_'))?, rest)
        }
        _ => return None,
    })
}
