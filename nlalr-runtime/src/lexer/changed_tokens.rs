//! A stream of the built-in lexer's tokens that the caller has changed, as a parser's source.

use super::Fault;
use super::source::{ErrorOf, Lexeme, LexemeOf, Source, unexpected};
use super::text::Text;
use super::tokens::{Lexed, Vocabulary};
use crate::error::ParseError;
use crate::tables::Terminal;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The tokens of the caller's iterator.
pub struct ChangedTokens<I, E, X> {
    vocabulary: Vocabulary,
    items: I,
    /// What is left of a token that `#[also]` cuts, and the part that comes next.
    rest: Option<(Lexed<X>, Terminal)>,
    last_end: usize,
    fault: Option<Fault>,
    error: PhantomData<fn() -> E>,
}

impl<I, E, X> ChangedTokens<I, E, X> {
    /// The source of `items`.
    pub fn new(vocabulary: Vocabulary, items: impl IntoIterator<IntoIter = I>) -> Self {
        let (rest, last_end, fault, error) = Default::default();
        Self { vocabulary, items: items.into_iter(), rest, last_end, fault, error }
    }
}

impl<I, E, X> Source for ChangedTokens<I, E, X>
where
    I: Iterator<Item: Into<Result<Lexed<X>, Fault>>>,
    X: Text<Value = X>,
{
    type Location = usize;
    type Token = X::Token;
    type Error = E;
    type Raw = (u16, X);
    type Value = X;

    #[inline]
    fn next(&mut self) -> LexemeOf<Self> {
        let tables = self.vocabulary.lexer;
        loop {
            if let Some((Lexed { text, start, end, entry, .. }, terminal)) = self.rest {
                let [_, length] = tables.parts[terminal.0 as usize].map(usize::from);
                let next = tables.part_after(terminal);
                let middle =
                    if next.is_some() { end.min(start.saturating_add(length)) } else { end };
                let left = text.slice(length..text.bytes().len());
                self.rest = self
                    .rest
                    .zip(next)
                    .map(|((token, _), next)| (Lexed { text: left, start: middle, ..token }, next));
                return Lexeme {
                    terminal,
                    start,
                    end: middle,
                    raw: Some((entry, text.slice(0..length))),
                };
            }
            let token = match self.items.next().map(Into::into) {
                Some(Ok(token)) if token.kind.is_skipped() => continue,
                Some(Ok(token)) => token,
                Some(Err(fault @ Fault { start, end, .. })) => {
                    self.fault = Some(fault);
                    return Lexeme { terminal: Terminal::FAULT, start, end, raw: None };
                }
                None => return Lexeme::bare(Terminal::END, self.last_end),
            };
            let Lexed { kind, text, start, end, entry } = token;
            let terminal =
                if self.vocabulary.has(kind) { Terminal(kind.code) } else { Terminal::FAULT };
            self.last_end = end;
            // With another text, it can only be read whole.
            let is_intact = || tables.literal(terminal).map(str::as_bytes) == Some(text.bytes());
            match tables.part_after(terminal).filter(|_| is_intact()) {
                Some(first) => self.rest = Some((token, first)),
                None => return Lexeme { terminal, start, end, raw: Some((entry, text)) },
            }
        }
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        self.fault.take().map(|fault| ParseError::InvalidToken { location: fault.start })
    }

    fn origin(&self) -> usize {
        0
    }

    fn copy(&self, raw: &(u16, X)) -> (u16, X) {
        *raw
    }

    fn token(&self, _: &usize, (entry, text): (u16, X), _: &usize) -> X::Token {
        X::token(entry as usize, text)
    }

    /// What is left of a cut token is shown whole.
    fn unexpected(&self, mut lexeme: LexemeOf<Self>, expected: Vec<String>) -> ErrorOf<Self> {
        let (tables, part) = (self.vocabulary.lexer, lexeme.terminal);
        if let (after @ 1.., Some(rest)) = (tables.length_after(part), tables.literal(part)) {
            lexeme.end = lexeme.end.saturating_add(after);
            lexeme.raw = lexeme.raw.map(|(entry, _)| (entry, X::literal(rest)));
        }
        unexpected(self.triple(lexeme), expected)
    }

    #[inline]
    fn value(&self, lexeme: LexemeOf<Self>) -> Option<X> {
        let invented = || self.vocabulary.lexer.literal(lexeme.terminal).map(X::literal);
        lexeme.raw.map(|(_, text)| text).or_else(invented)
    }
}
