//! The built-in lexer as a parser's source of tokens. It cuts the tokens that `#[also]` splits.

use super::Fault;
use super::bookmark::Bookmark;
use super::scanner::Scanner;
use super::source::{Context, ErrorOf, Lexeme, Source, unexpected};
use super::tables::{LexerTables, Match};
use super::text::Text;
use crate::error::ParseError;
use crate::tables::Terminal;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

/// The tokens of a text.
pub struct Lexer<T, E, X> {
    tables: T,
    pub(super) scanner: Scanner<X>,
    reported: Option<Fault>,
    error: PhantomData<fn() -> E>,
}

impl<'t, T: Fn() -> &'t LexerTables<'t>, E, X: Text> Lexer<T, E, X> {
    /// `tables` is a closure so that a generated lexer's tables are constants in the loop.
    #[inline]
    pub fn new(tables: T, text: X) -> Self {
        let scanner = Scanner::new(tables(), text);
        Self { tables, scanner, reported: None, error: PhantomData }
    }

    /// How many bytes were read past the ends of tokens, and so read again.
    pub fn wasted(&self) -> usize {
        self.scanner.failures.wasted
    }

    /// What lies behind the `InvalidToken` that was last taken.
    pub fn reported(&self) -> Option<Fault> {
        self.reported
    }

    #[inline(always)]
    fn next_part(&mut self) -> Lexeme<usize, u16> {
        let at = &mut self.scanner.at;
        let (terminal, start) = (Terminal(at.part as u32), at.position);
        let [next, length] = (self.tables)().parts[at.part as usize];
        (at.part, at.position) = (next, start + length as usize);
        Lexeme { terminal, start, end: at.position, raw: Some(at.cut_entry) }
    }
}

impl<'t, T: Fn() -> &'t LexerTables<'t>, E, X: Text> Source for Lexer<T, E, X> {
    type Location = usize;
    type Token = X::Token;
    type Error = E;
    type Raw = u16;
    type Value = X::Value;

    const ALWAYS_ADVANCES: bool = true;
    const EARNS_CODE: bool = true;

    #[inline(always)]
    fn text(&self) -> &[u8] {
        self.scanner.text.bytes()
    }

    #[inline(always)]
    fn offset(location: &usize) -> usize {
        *location
    }

    #[inline(always)]
    fn take(&mut self, start: usize, found: Match) -> Lexeme<usize, u16> {
        let (terminal, end) = (Terminal(found.terminal()), found.end);
        (self.scanner.at.position, self.scanner.at.last_end) = (end, end);
        Lexeme { terminal, start, end, raw: Some(found.entry()) }
    }

    #[inline(always)]
    fn next(&mut self) -> Lexeme<usize, u16> {
        self.next_in(&mut |_| true)
    }

    #[inline(always)]
    fn next_in(&mut self, context: &mut Context<'_>) -> Lexeme<usize, u16> {
        let tables = (self.tables)();
        if !tables.parts.is_empty() && self.scanner.at.part != 0 {
            return self.next_part();
        }
        let lexeme = self.scanner.next::<false>(tables, context);
        if let Some(first) = tables.part_after(lexeme.terminal)
            && let Some(entry) = lexeme.raw
        {
            let at = &mut self.scanner.at;
            (at.part, at.cut_entry, at.position) = (first.0 as u16, entry, lexeme.start);
            return self.next_part();
        }
        lexeme
    }

    #[inline(always)]
    fn bookmark(&self) -> Option<Bookmark> {
        (self.tables)().conditions.contextual.then_some(self.scanner.at)
    }

    fn rewind(&mut self, bookmark: Bookmark) {
        self.scanner.at = bookmark;
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        self.reported = self.scanner.fault.take();
        self.reported.map(|fault| ParseError::InvalidToken { location: fault.start })
    }

    fn origin(&self) -> usize {
        0
    }

    fn copy(&self, entry: &u16) -> u16 {
        *entry
    }

    fn token(&self, start: &usize, entry: u16, end: &usize) -> Self::Token {
        X::token(entry as usize, self.scanner.text.slice(*start..*end))
    }

    #[inline(always)]
    fn value(&self, lexeme: Lexeme<usize, u16>) -> Option<Self::Value> {
        if lexeme.raw.is_some() {
            return Some(self.scanner.text.slice(lexeme.start..lexeme.end));
        }
        (self.tables)().literal(lexeme.terminal).map(X::literal)
    }

    /// What is left of a cut token is shown whole.
    fn unexpected(&self, mut lexeme: Lexeme<usize, u16>, expected: Vec<String>) -> ErrorOf<Self> {
        lexeme.end += (self.tables)().length_after(lexeme.terminal);
        unexpected(self.triple(lexeme), expected)
    }
}
