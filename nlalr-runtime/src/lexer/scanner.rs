//! From one whole token to the next: the match, its closer, its mode, and the layout around it.
//!
//! Each feature stands behind a test of the tables, which are constants in a generated parser. So a
//! lexer has no code for a feature that it does not use.

use super::bookmark::{Bookmark, Frames};
use super::layout::{self, Indentation};
use super::longest_match::Failures;
use super::modes::Caller;
use super::source::{Context, Lexeme};
use super::tables::{LexerTables, Outcome};
use super::text::Text;
use super::until::Search;
use super::{Fault, FaultKind};
use crate::tables::Terminal;
use core::ops::Range;

/// The terminal of skipped text, which no parser ever sees.
pub const SKIPPED: Terminal = Terminal(u32::MAX);

/// A lexer without its tables.
pub struct Scanner<X> {
    pub text: X,
    pub at: Bookmark,
    /// The latest fault.
    pub fault: Option<Fault>,
    /// The token that entered a mode in which the input ended.
    pub left_open: Option<Range<usize>>,
    pub failures: Failures,
    pub callers: Frames<Caller>,
    pub blocks: Frames<Indentation>,
    search: Search,
}

impl<X: Text> Scanner<X> {
    #[inline]
    pub fn new(tables: &LexerTables<'_>, text: X) -> Self {
        Self::rewinding(tables, text, tables.conditions.contextual)
    }

    /// `rewinds` says whether it may be sent back to an earlier bookmark.
    #[inline]
    pub fn rewinding(tables: &LexerTables<'_>, text: X, rewinds: bool) -> Self {
        let (mut at, fault, left_open, search): (Bookmark, _, _, _) = Default::default();
        at.position = tables.text_start(text);
        at.line.start = at.position;
        let (callers, blocks) = (Frames::new(rewinds), Frames::new(rewinds));
        Self {
            text,
            at,
            fault,
            left_open,
            failures: Failures::new(rewinds),
            callers,
            blocks,
            search,
        }
    }

    /// The next token, or with `YIELDS_SKIPS` also the next skipped text.
    #[inline(always)]
    pub fn next<const YIELDS_SKIPS: bool>(
        &mut self,
        tables: &LexerTables<'_>,
        context: &mut Context<'_>,
    ) -> Lexeme<usize, u16> {
        let (bytes, has_modes) = (self.text.bytes(), !tables.switches.is_empty());
        loop {
            if let Some(layout) = &tables.layout
                && let Some((outcome, span)) = layout.pending(&mut self.at, bytes)
            {
                if YIELDS_SKIPS || outcome.terminal != Outcome::SKIP {
                    return self.lexeme(outcome, span);
                }
                continue;
            }
            let (mode, position) = (if has_modes { self.at.mode } else { 0 }, self.at.position);
            let found = match YIELDS_SKIPS {
                true => bytes.get(position).map(|&byte| (position, tables.first(mode, byte))),
                false => tables.start(mode, bytes, position),
            };
            let Some((start, first)) = found else { return self.end(tables) };
            let first = if start < self.failures.until { 0 } else { first };
            let (state, mut end) = tables.walk(first, bytes, start + 1);
            let mut outcome = tables.outcome(state);
            if outcome.terminal == Outcome::NO_MATCH {
                (outcome, end) = self.settle(tables, state, start..end, context);
            }
            let (Outcome { terminal, entry }, skipped) =
                (outcome, outcome.terminal == Outcome::SKIP);

            if tables.layout.is_some() && !skipped && !self.at.line.has_token {
                self.at.position = start;
                match self.blocks.begin(&mut self.at.line, bytes) {
                    Err(kind) => return self.fail(kind, start..start),
                    Ok(()) if self.at.line.owed != 0 => continue,
                    Ok(()) => {}
                }
            }
            if terminal == Outcome::NO_MATCH {
                return self.stray(start);
            }
            if tables.closers.apply_to(entry) {
                let (opener, rest) = (&bytes[start..end], &bytes[end..]);
                match self.search.length(&tables.closers, entry, opener, rest) {
                    Some(length) => end += length,
                    // The fault takes all that was searched, so none of it is searched again.
                    None => return self.fail(FaultKind::Unclosed, start..bytes.len()),
                }
            }
            self.at.position = end;
            if has_modes && !tables.switches[entry as usize].stays() {
                let switch = tables.switches[entry as usize];
                self.callers.switch(&mut self.at, switch, start..end, skipped);
            }
            if let Some(layout) = &tables.layout {
                if !skipped {
                    layout.pass(&mut self.at.line, terminal);
                } else if self.at.line.depth == 0
                    && layout::breaks_line(bytes, start..end)
                    && !self.callers.is_in_trivia(&self.at)
                {
                    (self.at.position, self.at.line.blanks) = (start, (end, entry));
                    continue;
                } else {
                    self.at.line.skip(bytes, start..end);
                }
            }
            if YIELDS_SKIPS || !skipped {
                return self.lexeme(outcome, start..end);
            }
        }
    }

    /// The match and its end, where the DFA read `span` and stopped in a `state` that does not tell.
    #[inline(always)]
    fn settle(
        &mut self,
        tables: &LexerTables<'_>,
        state: usize,
        span: Range<usize>,
        context: &mut Context<'_>,
    ) -> (Outcome, usize) {
        let (bytes, mode, conditions) = (self.text.bytes(), self.at.mode, &tables.conditions);
        // This lets the optimiser drop the parser's side of a question that is never asked.
        let context: &mut Context<'_> = if conditions.contextual { context } else { &mut |_| true };
        if conditions.apply_to(state)
            && let Some(outcome) = conditions.winner(state, &bytes[span.end..], context)
        {
            return (outcome, span.end);
        }
        let mut found = self.failures.longest(tables, mode, bytes, span.start, context);
        if conditions.contextual && found.is_none() {
            // It is an error anyway, and "unexpected X" says more than "no token".
            found = self.failures.longest(tables, mode, bytes, span.start, &mut |_| true);
        }
        found.unwrap_or((tables.outcome(0), span.start))
    }

    #[inline(always)]
    fn lexeme(&mut self, outcome: Outcome, span: Range<usize>) -> Lexeme<usize, u16> {
        let mut terminal = SKIPPED;
        if outcome.terminal != Outcome::SKIP {
            (terminal, self.at.last_end) = (Terminal(outcome.terminal as u32), span.end);
        }
        Lexeme { terminal, start: span.start, end: span.end, raw: Some(outcome.entry) }
    }

    #[inline(always)]
    fn end(&mut self, tables: &LexerTables<'_>) -> Lexeme<usize, u16> {
        let end = self.text.bytes().len();
        self.at.position = end;
        if !tables.switches.is_empty() {
            self.left_open = self.callers.opener(&self.at);
            if let Some(start) = self.callers.unclosed(&self.at) {
                self.at.callers = Default::default();
                return self.fail(FaultKind::Unclosed, start..end);
            }
        }
        if let Some(layout) = &tables.layout
            && let Some(outcome) = layout.last(&mut self.at.line, &mut self.blocks)
        {
            return self.lexeme(outcome, end..end);
        }
        Lexeme::bare(Terminal::END, self.at.last_end)
    }

    /// Reports the character at `start` and steps over it. Were a lexeme returned from a call, every
    /// lexeme would pass through memory.
    #[inline(always)]
    fn stray(&mut self, start: usize) -> Lexeme<usize, u16> {
        let length = if X::IS_UTF8 { self.text.bytes()[start].leading_ones().max(1) } else { 1 };
        self.fail(FaultKind::Stray, start..start + length as usize)
    }

    #[inline(always)]
    fn fail(&mut self, kind: FaultKind, Range { start, end }: Range<usize>) -> Lexeme<usize, u16> {
        (self.fault, self.at.position) = (Some(Fault { kind, start, end }), end);
        Lexeme { terminal: Terminal::FAULT, start, end, raw: None }
    }
}
