//! Where the driver gets its tokens.

use super::bookmark::Bookmark;
use super::lexical_error::LexicalError;
use super::tables::Match;
use crate::error::{EarlyEnd, ParseError};
use crate::tables::Terminal;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// A token as the driver holds it.
#[derive(Clone)]
pub struct Lexeme<L, R> {
    /// Its kind.
    pub terminal: Terminal,
    /// Its start. The end of the input sits at the end of the last token.
    pub start: L,
    /// Its end.
    pub end: L,
    /// Its content. The end of the input, a lexer's error and an invented token have none.
    pub raw: Option<R>,
}

impl<L: Clone, R> Lexeme<L, R> {
    /// A token with no content and no width.
    #[inline(always)]
    pub fn bare(terminal: Terminal, location: L) -> Self {
        Self { terminal, start: location.clone(), end: location, raw: None }
    }
}

/// The lexemes of `S`.
pub type LexemeOf<S> = Lexeme<<S as Source>::Location, <S as Source>::Raw>;

/// A token of `S` between its start and its end.
pub type TripleOf<S> = (<S as Source>::Location, <S as Source>::Token, <S as Source>::Location);

/// The errors of `S`.
pub type ErrorOf<S> =
    ParseError<<S as Source>::Location, <S as Source>::Token, <S as Source>::Error>;

/// Whether the input so far, followed by a terminal, begins some sentence.
pub type Context<'a> = dyn FnMut(Terminal) -> bool + 'a;

/// A stream of tokens.
pub trait Source {
    /// The type of `@L`.
    type Location: Clone;
    /// A token in errors.
    type Token;
    /// The type in [`ParseError::User`].
    type Error;
    /// The least from which a token or a value can be made. Most tokens never become either.
    type Raw;
    /// A token on the stack of values.
    type Value;

    /// Whether it is known to move on after an error, so that it comes to an end.
    const ALWAYS_ADVANCES: bool = false;

    /// Whether a parser's code is worth compiling for it, besides the table loop.
    const EARNS_CODE: bool = false;

    /// The next token. It is not called again after [`Terminal::END`].
    fn next(&mut self) -> LexemeOf<Self>;

    /// The same, for a source that may ask what the parser can use.
    #[inline(always)]
    fn next_in(&mut self, _: &mut Context<'_>) -> LexemeOf<Self> {
        self.next()
    }

    /// The text in which generated code may read tokens itself.
    #[inline(always)]
    fn text(&self) -> &[u8] {
        &[]
    }

    /// Where `location` is in that text.
    #[inline(always)]
    fn offset(_location: &Self::Location) -> usize {
        0
    }

    /// Moves past a token that was found there.
    fn take(&mut self, _start: usize, _: Match) -> LexemeOf<Self> {
        Lexeme::bare(Terminal::FAULT, self.origin())
    }

    /// Where it stands, if its tokens depend on their context or on the tokens before them.
    fn bookmark(&self) -> Option<Bookmark> {
        None
    }

    /// Returns to where it stood.
    fn rewind(&mut self, _: Bookmark) {}

    /// Where it would stand had the text between two bookmarks been the `inserted` tokens.
    fn edited(&mut self, [_, after]: [Bookmark; 2], _inserted: &[Terminal]) -> Bookmark {
        after
    }

    /// Lets it forget all bookmarks but this one. If it does, that gives way to the one returned.
    fn keep_only(&mut self, _: Bookmark) -> Option<Bookmark> {
        None
    }

    /// What it knows to be wrong at its latest token.
    fn take_lexical_error(&mut self) -> Option<LexicalError> {
        None
    }

    /// What is wrong with a longer token that begins like the one at `span`, if the text goes on
    /// like one up to the offset `until`. It stood at `bookmark` before that token.
    fn longer_token(
        &mut self,
        _bookmark: Option<Bookmark>,
        _span: Range<usize>,
        _until: usize,
    ) -> Option<LexicalError> {
        None
    }

    /// The first token, if it had to be read before the parse began.
    fn take_first(&mut self) -> Option<LexemeOf<Self>> {
        None
    }

    /// The error behind the latest [`Terminal::FAULT`], unless that was an unknown token.
    fn take_fault(&mut self) -> Option<ErrorOf<Self>>;

    /// Where something sits that has no token before or after it.
    fn origin(&self) -> Self::Location;

    /// A copy of `raw`. Only repair asks for one, and recovery whose error some action reads.
    fn copy(&self, raw: &Self::Raw) -> Self::Raw;

    /// The token between `start` and `end`.
    fn token(&self, start: &Self::Location, raw: Self::Raw, end: &Self::Location) -> Self::Token;

    /// The value of `lexeme`; `None` if it has no content and its kind does not tell.
    fn value(&self, lexeme: LexemeOf<Self>) -> Option<Self::Value>;

    /// `lexeme` as errors show it; or its start, if it has no content.
    fn triple(&self, lexeme: LexemeOf<Self>) -> Result<TripleOf<Self>, Self::Location> {
        let Lexeme { start, end, raw, .. } = lexeme;
        let Some(raw) = raw else { return Err(start) };
        let token = self.token(&start, raw, &end);
        Ok((start, token, end))
    }

    /// A copy of `lexeme`.
    fn duplicate(&self, lexeme: &LexemeOf<Self>) -> LexemeOf<Self> {
        let (start, end) = (lexeme.start.clone(), lexeme.end.clone());
        Lexeme {
            terminal: lexeme.terminal,
            start,
            end,
            raw: lexeme.raw.as_ref().map(|raw| self.copy(raw)),
        }
    }

    /// The error for meeting `lexeme` in place of one of `expected`.
    fn unexpected(&self, lexeme: LexemeOf<Self>, expected: Vec<String>) -> ErrorOf<Self> {
        unexpected(self.triple(lexeme), expected)
    }
}

/// The error for meeting a token, or else the end of the input, in place of one of `expected`.
pub fn unexpected<L, T, E>(
    found: Result<(L, T, L), L>,
    expected: Vec<String>,
) -> ParseError<L, T, E> {
    match found {
        Ok(token) => ParseError::UnrecognizedToken { token, expected },
        Err(location) => EarlyEnd { location, expected },
    }
}

impl<S: Source> Source for &mut S {
    type Location = S::Location;
    type Token = S::Token;
    type Error = S::Error;
    type Raw = S::Raw;
    type Value = S::Value;

    fn next(&mut self) -> LexemeOf<S> {
        (**self).next()
    }

    fn next_in(&mut self, context: &mut Context<'_>) -> LexemeOf<S> {
        (**self).next_in(context)
    }

    fn bookmark(&self) -> Option<Bookmark> {
        (**self).bookmark()
    }

    fn rewind(&mut self, bookmark: Bookmark) {
        (**self).rewind(bookmark);
    }

    fn unexpected(&self, lexeme: LexemeOf<S>, expected: Vec<String>) -> ErrorOf<S> {
        (**self).unexpected(lexeme, expected)
    }

    fn take_fault(&mut self) -> Option<ErrorOf<S>> {
        (**self).take_fault()
    }

    fn origin(&self) -> S::Location {
        (**self).origin()
    }

    fn copy(&self, raw: &S::Raw) -> S::Raw {
        (**self).copy(raw)
    }

    fn token(&self, start: &S::Location, raw: S::Raw, end: &S::Location) -> S::Token {
        (**self).token(start, raw, end)
    }

    fn value(&self, lexeme: LexemeOf<S>) -> Option<S::Value> {
        (**self).value(lexeme)
    }
}
