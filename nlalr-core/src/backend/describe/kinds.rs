//! The kinds of a tree, and their names in Rust.

use super::labels::{guess, words};
use super::rules::Rules;
use crate::grammar::{TerminalId, TerminalKind};
use crate::support::FastSet;

const SIGNS: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~\n\r\t ";
const SIGN_NAMES: &str = "Bang Quote Hash Dollar Percent Ampersand Apostrophe LeftParen RightParen Star \
    Plus Comma Minus Dot Slash Colon Semicolon Less Equals Greater Question At LeftBracket Backslash \
    RightBracket Caret Underscore Backtick LeftBrace Bar RightBrace Tilde Newline Return Tab Space";

/// A kind of node or leaf.
#[derive(Clone, Debug)]
pub struct Kind {
    /// Its name in the grammar: `Expr`, `NUMBER`, `if`, `+`.
    pub name: String,
    /// Its variant in Rust: `Expr`, `Number`, `IfKeyword`, `Plus`.
    pub variant: String,
}

/// `name` as a Rust type. Only ASCII is sure to raise no lint.
pub(super) fn camel_case(name: &str) -> String {
    let mut variant = String::new();
    for word in words(name) {
        for (index, letter) in word.chars().enumerate() {
            match letter {
                _ if !letter.is_ascii() => variant += &format!("U{:X}", u32::from(letter)),
                _ if index == 0 => variant.push(letter.to_ascii_uppercase()),
                _ => variant.push(letter),
            }
        }
    }
    let is_valid =
        variant.starts_with(|first: char| first.is_ascii_alphabetic()) && variant != "Self";
    if is_valid { variant } else { format!("Kind{variant}") }
}

impl Kind {
    pub(super) fn named(name: &str) -> Self {
        Self { name: name.into(), variant: camel_case(name) }
    }

    pub(super) fn of_terminal(rules: &Rules, terminal: TerminalId) -> Self {
        let own = &rules.grammar.terminals[terminal];
        let name = rules.terminal_name(terminal).unwrap_or_else(|| guess(&own.name));
        if rules.texts[terminal].is_none() || own.kind == TerminalKind::Named {
            return Self::named(name);
        }
        if name.starts_with(char::is_alphabetic) && name.ends_with(char::is_alphanumeric) {
            return Self { name: name.into(), variant: camel_case(name) + "Keyword" };
        }
        let spell = |letter: char| match SIGNS
            .find(letter)
            .and_then(|index| SIGN_NAMES.split(' ').nth(index))
        {
            Some(sign) => format!(" {sign} "),
            None if letter.is_alphanumeric() => letter.into(),
            None => format!(" u{:x} ", u32::from(letter)),
        };
        Self {
            name: name.into(),
            variant: camel_case(&name.chars().map(spell).collect::<String>()),
        }
    }
}

/// Adds a number to each of `names` that an earlier one has taken.
pub(super) fn make_distinct<'a>(names: impl Iterator<Item = &'a mut String>) {
    let mut taken = FastSet::default();
    for name in names {
        let (length, mut number) = (name.len(), 1);
        while !taken.insert(name.clone()) {
            number += 1;
            name.replace_range(length.., &number.to_string());
        }
    }
}
