//! JSON: a plain LALR(1) grammar, with automatic repair turned on.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

nlalr_runtime::nlalr_mod!(grammar, "/json/grammar.rs");
pub use grammar::ValueParser;

/// A JSON value. It displays as compact JSON.
#[derive(Debug, PartialEq)]
pub enum Json<'input> {
    Null,
    Boolean(bool),
    /// The number as written, since JSON sets no precision.
    Number(&'input str),
    String(Cow<'input, str>),
    Array(Vec<Json<'input>>),
    Object(Vec<(Cow<'input, str>, Json<'input>)>),
}

/// The text of a string literal. Half a surrogate pair becomes U+FFFD.
fn unescape(literal: &str) -> Cow<'_, str> {
    let mut rest = &literal[1..literal.len() - 1];
    if !rest.contains('\\') {
        return rest.into();
    }
    let mut units = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).expect("the lexer saw four digits"), 5),
            b'b' => (0x08, 1),
            b'f' => (0x0c, 1),
            b'n' => (0x0a, 1),
            b'r' => (0x0d, 1),
            b't' => (0x09, 1),
            other => (other.into(), 1),
        };
        units.push(unit);
        rest = &escape[length..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units).into()
}

// The parser takes any depth of nesting, so printing and dropping must not recurse either.

impl Display for Json<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Each open array or object, with the number of its items already written.
        let mut open = vec![(self, 0)];
        while let Some((value, written)) = open.pop() {
            let (brackets, next) = match value {
                Json::Array(items) => ("[]", items.get(written).map(|item| (None, item))),
                Json::Object(members) => {
                    ("{}", members.get(written).map(|it| (Some(&it.0), &it.1)))
                }
                scalar => {
                    write_scalar(out, scalar)?;
                    continue;
                }
            };
            if written == 0 {
                out.write_str(&brackets[..1])?;
            }
            let Some((name, item)) = next else {
                out.write_str(&brackets[1..])?;
                continue;
            };
            if written > 0 {
                out.write_char(',')?;
            }
            if let Some(name) = name {
                write_string(out, name)?;
                out.write_char(':')?;
            }
            open.extend([(value, written + 1), (item, 0)]);
        }
        Ok(())
    }
}

fn write_scalar(out: &mut fmt::Formatter<'_>, scalar: &Json<'_>) -> fmt::Result {
    match scalar {
        Json::Boolean(value) => write!(out, "{value}"),
        Json::Number(text) => out.write_str(text),
        Json::String(text) => write_string(out, text),
        _ => out.write_str("null"),
    }
}

fn write_string(out: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    out.write_char('"')?;
    for character in text.chars() {
        match character {
            '"' | '\\' => write!(out, "\\{character}")?,
            '\0'..' ' => write!(out, "\\u{:04x}", character as u32)?,
            _ => out.write_char(character)?,
        }
    }
    out.write_char('"')
}

impl Json<'_> {
    fn move_children(&mut self, orphans: &mut Vec<Self>) {
        match self {
            Json::Array(items) => orphans.append(items),
            Json::Object(members) => orphans.extend(members.drain(..).map(|member| member.1)),
            _ => {}
        }
    }
}

impl Drop for Json<'_> {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.move_children(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.move_children(&mut orphans);
        }
    }
}
