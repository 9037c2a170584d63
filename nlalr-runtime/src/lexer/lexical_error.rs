//! Why the lexer could make no token, and how much text to give up for it.

use super::source_text::is_line_break;
use super::tables::{LexerTables, Outcome};
use super::{Fault, FaultKind};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

/// How far before the byte that spoils an escape its backslash may stand.
const LONGEST_ESCAPE: usize = 12;

/// A [`Fault`] that was looked into.
#[derive(Clone, Debug)]
pub struct LexicalError {
    pub(crate) cause: Cause,
    /// The start of the token that was begun.
    pub(crate) start: usize,
    /// The text to blame.
    pub(crate) span: Range<usize>,
    /// The state of the DFA inside the token that was begun, or 0.
    pub(crate) state: usize,
    /// Where the lexer goes on.
    pub(crate) resume: usize,
    /// Whether more text could mend it.
    pub(crate) is_open: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// No token starts with this character.
    Stray,
    /// The line or the input ends inside a token.
    Unterminated,
    /// The line ends in a mode that has no line breaks.
    OpenMode,
    /// The input ends in a mode that has `#[must_pop]`.
    NeverClosed,
    /// It ends in another mode, which is wrong only if the parser says so.
    LeftOpen,
    BadEscape,
    /// A token cannot go on with this character.
    Malformed,
    Indentation(FaultKind),
}

impl LexicalError {
    /// One that blames all of `span`, after which the lexer goes on.
    pub(super) fn new(cause: Cause, span: Range<usize>) -> Self {
        Self { cause, start: span.start, resume: span.end, span, state: 0, is_open: false }
    }
}

fn is_quote(byte: &u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

/// A lexer in one mode, on one text.
pub(super) struct Inspector<'a> {
    pub tables: &'a LexerTables<'a>,
    pub mode: usize,
    pub bytes: &'a [u8],
    pub is_utf8: bool,
}

impl Inspector<'_> {
    /// The error behind `fault`, and how many bytes were read to find it. It reads no more than `most`.
    pub fn inspect(&self, Fault { kind, start, end }: Fault, most: usize) -> (LexicalError, usize) {
        let plain = |cause| LexicalError::new(cause, start..end);
        let (state, stop) = match kind {
            FaultKind::Dedent | FaultKind::Tabs => return (plain(Cause::Indentation(kind)), 0),
            _ => self.walk(start, start.saturating_add(most)),
        };
        let error = match kind {
            FaultKind::Unclosed => {
                let entry = self.tables.outcome(state).entry;
                let state = if self.tables.closers.apply_to(entry) { state } else { 0 };
                let span = start..self.boundary(stop.max(start + 1));
                LexicalError { span, state, is_open: true, ..plain(Cause::Unterminated) }
            }
            _ if self.mode != 0 && is_line_break(&self.bytes[start]) => {
                LexicalError { span: start..start, resume: start, ..plain(Cause::OpenMode) }
            }
            _ if stop < end => plain(Cause::Stray),
            _ => self.in_token(start, state, stop).unwrap_or(plain(Cause::Stray)),
        };
        (error, stop - start)
    }

    /// What is wrong with the token at `start`, whose DFA stopped in `state` before `stop`.
    pub fn in_token(&self, start: usize, state: usize, stop: usize) -> Option<LexicalError> {
        let (bytes, is_open) = (self.bytes, stop == self.bytes.len());
        let quote = bytes[start..stop].iter().take(4).position(is_quote).map(|index| start + index);
        // One character is a token that was begun if only the next one forbids it.
        let is_begun = is_open || self.tables.conditions.apply_to(state);
        if quote.is_none() && !is_begun && self.boundary(start + 1) == stop {
            return None;
        }
        let is_long = quote.is_some_and(|at| bytes[at..].starts_with(&[bytes[at]; 3]));
        let error =
            |cause, span, resume| Some(LexicalError { cause, start, span, state, resume, is_open });
        if bytes.get(stop).is_none_or(is_line_break) {
            // Where a quote is lost, the lines after it are more likely code than text.
            let line = bytes[start + 1..stop].iter().position(is_line_break);
            let end = line.map_or(stop, |length| start + 1 + length);
            return error(Cause::Unterminated, start..end, if is_long { stop } else { end });
        }
        let after = self.boundary(stop + 1);
        let Some(quote) = quote else {
            return error(Cause::Malformed, start..after, self.boundary(stop));
        };
        let resume = self.closing(&bytes[quote..quote + if is_long { 3 } else { 1 }], stop);
        let earliest = stop.saturating_sub(LONGEST_ESCAPE).max(start);
        let backslash = (earliest..stop).rfind(|&index| bytes[index] == b'\\');
        match backslash.filter(|&index| self.walk(start, index).0 != state) {
            Some(index) => error(Cause::BadEscape, index..after, resume),
            None => error(Cause::Malformed, start..after, resume),
        }
    }

    /// The end of the next `quotes` from `position` on. A lone quote is sought only on its line.
    fn closing(&self, quotes: &[u8], mut position: usize) -> usize {
        while let Some(rest @ [byte, ..]) = self.bytes.get(position..) {
            if rest.starts_with(quotes) {
                return position + quotes.len();
            }
            if quotes.len() == 1 && is_line_break(byte) {
                return position;
            }
            position += if *byte == b'\\' { 2 } else { 1 };
        }
        self.bytes.len()
    }

    /// The last live state of the DFA on the text from `start` to `limit`, and where it is reached.
    pub fn walk(&self, start: usize, limit: usize) -> (usize, usize) {
        let bytes = &self.bytes[..limit.min(self.bytes.len())];
        match bytes.get(start).map(|&byte| self.tables.first(self.mode, byte)) {
            None | Some(0) => (0, start),
            Some(first) => self.tables.walk(first, bytes, start + 1),
        }
    }

    /// The first bound of a character from `offset` on.
    fn boundary(&self, offset: usize) -> usize {
        let continues = |byte: &&u8| self.is_utf8 && **byte & 0xc0 == 0x80;
        offset + self.bytes[offset..].iter().take_while(continues).count()
    }
}

impl LexerTables<'_> {
    /// The matches that can pass through one of `states`, nearest first.
    pub(crate) fn matches_from(&self, mut states: Vec<usize>) -> Vec<Outcome> {
        let (mut seen, mut found) = (vec![false; self.outcomes.len()], Vec::<Outcome>::new());
        let mut index = 0;
        while let Some(&state) = states.get(index) {
            index += 1;
            let mut outcome = self.outcome(state);
            if self.conditions.apply_to(state) {
                let first = self.conditions.lists[state] as usize;
                [outcome.terminal, outcome.entry, _, _] = self.conditions.candidates[first];
            }
            let is_new = found.iter().all(|other| other.terminal != outcome.terminal);
            if outcome.terminal != Outcome::NO_MATCH && is_new {
                found.push(outcome);
            }
            let Some(row) = state.checked_sub(self.first_open) else { continue };
            for &next in &self.transitions[row * self.class_count..][..self.class_count] {
                if !core::mem::replace(&mut seen[next as usize], true) {
                    states.push(next as usize);
                }
            }
        }
        found
    }
}
