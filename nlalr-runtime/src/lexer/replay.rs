//! Tokens that were read before, as a parser's source.

use super::source::{ErrorOf, Lexeme, LexemeOf, Source};
use crate::tables::Terminal;

/// The `lexemes`, which `source` made.
pub struct Replay<S, I> {
    pub(crate) source: S,
    pub(crate) lexemes: I,
}

/// A [`Replay`] that owns its tokens.
pub type Recorded<S> = Replay<S, alloc::vec::IntoIter<LexemeOf<S>>>;

impl<S: Source, I: Iterator<Item = LexemeOf<S>>> Source for Replay<S, I> {
    type Location = S::Location;
    type Token = S::Token;
    type Error = S::Error;
    type Raw = S::Raw;
    type Value = S::Value;

    #[inline]
    fn next(&mut self) -> LexemeOf<S> {
        self.lexemes.next().unwrap_or_else(|| Lexeme::bare(Terminal::END, self.source.origin()))
    }

    fn take_fault(&mut self) -> Option<ErrorOf<S>> {
        None
    }

    fn origin(&self) -> S::Location {
        self.source.origin()
    }

    fn copy(&self, raw: &S::Raw) -> S::Raw {
        self.source.copy(raw)
    }

    fn token(&self, start: &S::Location, raw: S::Raw, end: &S::Location) -> S::Token {
        self.source.token(start, raw, end)
    }

    #[inline]
    fn value(&self, lexeme: LexemeOf<S>) -> Option<S::Value> {
        self.source.value(lexeme)
    }
}
