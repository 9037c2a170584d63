//! The built-in lexer on a text that may be broken. It keeps a fault from spoiling what follows.
//!
//! Invariant: on a text with no fault and no bracket left open, it yields what the lexer does.

use super::FaultKind;
use super::bookmark::Bookmark;
use super::dfa::LexerTables;
use super::flaw::{Cause, Flaw, Inspector};
use super::stream::Lexer;
use super::text::Text;
use super::unclosed;
use crate::machine::tables::Terminal;
use crate::source::{Context, ErrorOf, Lexeme, Source};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// How often over the text may be read to look into its faults.
const ROUNDS: usize = 4;

/// What the lexer knows to be wrong with a text.
#[derive(Default)]
pub struct Flaws {
    /// By the starts of their lexemes.
    pub(crate) at: BTreeMap<usize, Flaw>,
    /// The token that entered a mode in which the text ended.
    pub(crate) left_open: Option<Range<usize>>,
}

/// The tokens of any text.
pub struct Tolerant<T, E, X> {
    tables: T,
    lexer: Lexer<T, E, X>,
    /// The ends of the tokens at which open brackets are given up, ascending.
    resets: Vec<usize>,
    /// How many more bytes may be read to look into faults.
    patience: usize,
    flaws: Flaws,
    /// Whether more text may follow, so that its end closes no line and no block.
    pub(crate) goes_on: bool,
}

impl<'t, T: Fn() -> &'t LexerTables<'t> + Copy, E, X: Text> Tolerant<T, E, X> {
    /// Like [`Lexer::new`].
    pub fn new(tables: T, text: X) -> Self {
        let Some(layout) = &tables().layout else { return Self::plain(tables, text) };
        let mut scout = Self::plain(tables, text);
        let resets = unclosed::resets(layout, text.bytes(), &mut || scout.next());
        Self { resets, ..Self::plain(tables, text) }
    }

    fn plain(tables: T, text: X) -> Self {
        let (lexer, patience) =
            (Lexer::new(tables, text), text.bytes().len().saturating_mul(ROUNDS));
        Self {
            tables,
            lexer,
            resets: Vec::new(),
            patience,
            flaws: Flaws::default(),
            goes_on: false,
        }
    }

    pub(crate) fn flaws(&self) -> &Flaws {
        &self.flaws
    }

    fn leave_modes(&mut self) {
        let at = &mut self.lexer.scanner.at;
        (at.mode, at.callers) = Default::default();
    }

    /// Looks into the latest fault, and returns where the lexer goes on.
    #[cold]
    fn inspect(&mut self) -> usize {
        let scanner = &self.lexer.scanner;
        let Some(fault) = scanner.fault else { return scanner.at.position };
        let (tables, bytes) = ((self.tables)(), scanner.text.bytes());
        let inspector = Inspector { tables, mode: scanner.at.mode, bytes, is_utf8: X::IS_UTF8 };
        let (flaw, read) = match scanner.left_open.clone() {
            Some(opener) if fault.kind == FaultKind::Unclosed && opener.start == fault.start => {
                let (cause, resume) = (Cause::NeverClosed, fault.end);
                (Flaw { cause, span: opener, state: 0, resume, is_open: true }, 0)
            }
            _ => inspector.flaw(fault, self.patience),
        };
        self.patience -= read;
        if flaw.cause == Cause::OpenMode {
            self.leave_modes();
        }
        self.lexer.scanner.at.position = flaw.resume;
        self.flaws.at.entry(fault.start).or_insert(flaw);
        self.lexer.scanner.at.position
    }
}

impl<'t, T: Fn() -> &'t LexerTables<'t> + Copy, E, X: Text> Source for Tolerant<T, E, X> {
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
        let (at, has_layout) = (&mut self.lexer.scanner.at, (self.tables)().layout.is_some());
        if has_layout && at.line.depth > 0 && self.resets.binary_search(&at.position).is_ok() {
            at.line.depth = 0;
            self.leave_modes();
        }
        let mut lexeme = self.lexer.next_in(context);
        self.flaws.left_open.clone_from(&self.lexer.scanner.left_open);
        if lexeme.terminal == Terminal::FAULT {
            lexeme.end = self.inspect();
        } else if has_layout
            && self.goes_on
            && lexeme.start == self.lexer.scanner.text.bytes().len()
        {
            return Lexeme::bare(Terminal::END, lexeme.start);
        }
        lexeme
    }

    fn without_guesses(&self) -> Option<Self> {
        let plain =
            || Self { goes_on: self.goes_on, ..Self::plain(self.tables, self.lexer.scanner.text) };
        (!self.resets.is_empty()).then(plain)
    }

    fn bookmark(&self) -> Option<Bookmark> {
        self.lexer.bookmark()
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
