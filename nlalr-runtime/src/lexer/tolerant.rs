//! The built-in lexer on a text that may be broken. It keeps a fault from spoiling what follows.
//!
//! Invariant: on a text with no fault, it yields what the lexer does.

use super::FaultKind;
use super::bookmark::Bookmark;
use super::lexical_error::{Cause, Inspector, LexicalError};
use super::scanner::Scanner;
use super::source::{Context, ErrorOf, Lexeme, Source};
use super::stream::Lexer;
use super::tables::{LexerTables, Outcome};
use super::text::Text;
use crate::tables::Terminal;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How often over the text may be read to look into its faults.
const ROUNDS: usize = 4;

/// The tokens of any text.
pub struct TolerantLexer<T, E, X> {
    tables: T,
    lexer: Lexer<T, E, X>,
    /// How many more bytes may be read to look into faults.
    patience: usize,
    latest_error: Option<LexicalError>,
    /// What each mode can match, once that has been asked.
    matches: BTreeMap<usize, Vec<Outcome>>,
    /// Whether more text may follow, so that its end closes no line and no block.
    pub(crate) goes_on: bool,
}

/// Whether an edit can change how the text after it is lexed.
fn has_state(tables: &LexerTables<'_>) -> bool {
    tables.conditions.contextual || tables.layout.is_some() || !tables.switches.is_empty()
}

impl<'t, T: Fn() -> &'t LexerTables<'t> + Copy, E, X: Text> TolerantLexer<T, E, X> {
    /// Like [`Lexer::new`].
    pub fn new(tables: T, text: X) -> Self {
        let mut lexer = Lexer::new(tables, text);
        lexer.scanner = Scanner::rewinding(tables(), text, has_state(tables()));
        let patience = text.bytes().len().saturating_mul(ROUNDS);
        let (latest_error, matches, goes_on) = Default::default();
        Self { tables, lexer, patience, latest_error, matches, goes_on }
    }

    fn inspector<'a>(&self, mode: usize) -> Inspector<'a>
    where
        't: 'a,
        X: 'a,
    {
        let bytes = self.lexer.scanner.text.bytes();
        Inspector { tables: (self.tables)(), mode, bytes, is_utf8: X::IS_UTF8 }
    }

    /// Looks into the latest fault, and sends the lexer to where it goes on. `opener` entered a mode
    /// in which the text has ended.
    #[cold]
    fn inspect(&mut self, opener: Option<Range<usize>>) -> Option<LexicalError> {
        let fault = self.lexer.scanner.fault?;
        if let Some(opener) = opener.filter(|_| fault.kind == FaultKind::Unclosed) {
            let error = LexicalError::new(Cause::NeverClosed, opener);
            return Some(LexicalError { is_open: true, ..error });
        }
        let (error, read) =
            self.inspector(self.lexer.scanner.at.mode).inspect(fault, self.patience);
        let at = &mut self.lexer.scanner.at;
        (at.position, self.patience) = (error.resume, self.patience - read);
        if error.cause == Cause::OpenMode {
            (at.mode, at.callers) = Default::default();
        }
        Some(error)
    }
}

impl<'t, T: Fn() -> &'t LexerTables<'t> + Copy, E, X: Text> Source for TolerantLexer<T, E, X> {
    type Location = usize;
    type Token = X::Token;
    type Error = E;
    type Raw = u16;
    type Value = X::Value;

    const ALWAYS_ADVANCES: bool = true;

    #[inline]
    fn next(&mut self) -> Lexeme<usize, u16> {
        self.next_in(&mut |_| true)
    }

    fn next_in(&mut self, context: &mut Context<'_>) -> Lexeme<usize, u16> {
        let mut lexeme = self.lexer.next_in(context);
        let opener = self.lexer.scanner.left_open.take();
        if lexeme.terminal == Terminal::FAULT {
            self.latest_error = self.inspect(opener);
            lexeme.end = self.lexer.scanner.at.position;
            return lexeme;
        }
        self.latest_error = opener.map(|opener| LexicalError::new(Cause::LeftOpen, opener));
        let is_at_end = lexeme.start == self.lexer.scanner.text.bytes().len();
        if self.goes_on && is_at_end { Lexeme::bare(Terminal::END, lexeme.start) } else { lexeme }
    }

    fn edited(&mut self, [before, mut at]: [Bookmark; 2], inserted: &[Terminal]) -> Bookmark {
        let tables = (self.tables)();
        (at.line.depth, at.mode, at.callers) = before.nesting();
        for terminal in inserted.iter().map(|terminal| terminal.0 as u16) {
            tables.layout.iter().for_each(|layout| layout.pass(&mut at.line, terminal));
            if tables.switches.is_empty() {
                continue;
            }
            let matches = self.matches.entry(at.mode).or_insert_with(|| {
                tables.matches_from(tables.modes[at.mode].map(usize::from).into())
            });
            if let Some(found) = matches.iter().find(|found| found.terminal == terminal) {
                let (switch, point) = (tables.switches[usize::from(found.entry)], at.position);
                self.lexer.scanner.callers.switch(&mut at, switch, point..point, false);
            }
        }
        at
    }

    fn keep_only(&mut self, mut at: Bookmark) -> Option<Bookmark> {
        let scanner = &mut self.lexer.scanner;
        let has_forgotten = scanner.callers.keep_only(&mut at.callers)
            | scanner.blocks.keep_only(&mut at.line.blocks);
        has_forgotten.then_some(at)
    }

    fn take_lexical_error(&mut self) -> Option<LexicalError> {
        self.latest_error.take()
    }

    fn longer_token(
        &mut self,
        bookmark: Option<Bookmark>,
        span: Range<usize>,
        until: usize,
    ) -> Option<LexicalError> {
        let inspector = self.inspector(bookmark.map_or(0, |bookmark| bookmark.mode));
        let (state, stop) = inspector.walk(span.start, span.start.saturating_add(self.patience));
        let is_begun = inspector.tables.outcome(state).terminal == Outcome::NO_MATCH
            && !inspector.tables.conditions.apply_to(state);
        let error = (is_begun && stop >= until.max(span.end + 1))
            .then(|| inspector.in_token(span.start, state, stop));
        self.patience -= stop - span.start;
        error?
    }

    fn bookmark(&self) -> Option<Bookmark> {
        has_state((self.tables)()).then_some(self.lexer.scanner.at)
    }

    fn rewind(&mut self, bookmark: Bookmark) {
        self.lexer.rewind(bookmark);
    }

    fn take_fault(&mut self) -> Option<ErrorOf<Self>> {
        self.lexer.take_fault()
    }

    fn origin(&self) -> usize {
        0
    }

    fn copy(&self, &entry: &u16) -> u16 {
        entry
    }

    fn token(&self, start: &usize, entry: u16, end: &usize) -> X::Token {
        self.lexer.token(start, entry, end)
    }

    #[inline]
    fn value(&self, lexeme: Lexeme<usize, u16>) -> Option<X::Value> {
        self.lexer.value(lexeme)
    }

    fn unexpected(&self, lexeme: Lexeme<usize, u16>, expected: Vec<String>) -> ErrorOf<Self> {
        self.lexer.unexpected(lexeme, expected)
    }
}
