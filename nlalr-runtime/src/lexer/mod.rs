//! The built-in lexer.
//!
//! With `#[tokens]` on `grammar;`, each parser gains `tokens`, which returns [`Tokens`], and
//! `parse_tokens`, which takes any stream of [`Lexed`].

pub(crate) mod bookmark;
pub(crate) mod changed_tokens;
pub(crate) mod conditions;
pub(crate) mod external;
pub(crate) mod layout;
pub(crate) mod lexical_error;
mod longest_match;
mod modes;
pub(crate) mod replay;
mod scanner;
pub(crate) mod source;
pub(crate) mod source_text;
pub(crate) mod spaces;
pub(crate) mod stream;
pub(crate) mod tables;
pub(crate) mod text;
pub(crate) mod tokens;
pub(crate) mod tolerant;
pub(crate) mod trivia;
pub(crate) mod until;

pub use tokens::{Kind, Lexed, Tokens};

use core::fmt::{self, Display};

/// A token of the built-in lexer, as errors show it: the number of its pattern, and its text.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::{ParseError, lexer::Token};
///
/// let error = parser.parse("a 1;").unwrap_err();
/// assert!(matches!(error, ParseError::UnrecognizedToken { token: (_, Token(_, "1"), _), .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'input>(pub usize, pub &'input str);

impl Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self.1, out)
    }
}

/// What a grammar with `#[bytes]` has in place of [`Token`]. It displays with escapes.
///
/// ```
/// assert_eq!(nlalr_runtime::lexer::ByteToken(0, b"a\xe9").to_string(), r"a\xe9");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteToken<'input>(pub usize, pub &'input [u8]);

impl Display for ByteToken<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.1.escape_ascii(), out)
    }
}

/// A place where the lexer can make no token. A parser reports it as `InvalidToken` at `start`.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::lexer::FaultKind;
///
/// let fault = parser.tokens("a ?").find_map(Result::err).unwrap();
/// assert_eq!((fault.kind, fault.start), (FaultKind::Stray, 2));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    /// What is wrong.
    pub kind: FaultKind,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset at which the lexer goes on.
    pub end: usize,
}

/// What is wrong at a [`Fault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FaultKind {
    /// No token starts with this character.
    Stray,
    /// The input ends before the text of an `#[until]`, in a mode that skipped text entered, or in
    /// one that has `#[must_pop]`.
    Unclosed,
    /// A line is dedented to a column where no block began.
    Dedent,
    /// The width of a tab would decide which block a line belongs to.
    Tabs,
}

impl Display for FaultKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Stray => "no token starts here",
            Self::Unclosed => "this is never closed",
            Self::Dedent => "no open block is indented as far as this line",
            Self::Tabs => "the indentation of this line depends on the width of a tab",
        })
    }
}

impl Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} at {}", self.kind, self.start)
    }
}

impl core::error::Error for Fault {}
