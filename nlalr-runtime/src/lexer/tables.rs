//! The format of the lexer's tables, and the fast way through them.
//!
//! States are numbered so that a comparison tells their kind: 0 is dead, then come the states with
//! no way out, then the rest, and last those that loop on a [`Run`] of bytes.

use super::conditions::Conditions;
use super::layout::Layout;
use super::text::{BYTE_ORDER_MARK, Text};
use super::until::Closers;
use crate::tables::Terminal;
use core::num::NonZeroU32;

const ONES: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = ONES * 0x80;

/// A set of bytes that can be tested eight at a time: up to four ranges of ASCII, and either all
/// other bytes or none.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// Adding one of these sets a byte's high bit if the byte is at or past a range's edge.
    edges: [u64; 8],
    beyond_ascii: u64,
}

impl Run {
    /// `edges` holds the first byte of each range and the one after its last. Pad it with 128.
    pub const fn new(edges: [u8; 8], beyond_ascii: bool) -> Self {
        let mut run =
            Self { edges: [0; 8], beyond_ascii: if beyond_ascii { HIGH_BITS } else { 0 } };
        let mut index = 0;
        while index < 8 {
            run.edges[index] = ONES * (0x80 - edges[index] as u64);
            index += 1;
        }
        run
    }

    /// The high bit of each byte of `word` that is not in the set.
    #[inline(always)]
    fn outside(&self, word: u64) -> u64 {
        let low = word & !HIGH_BITS;
        let [a, b, c, d, e, f, g, h] = self.edges;
        // A byte is inside a range if it is past an odd number of edges.
        let inside = ((low + a) ^ (low + b) ^ (low + c) ^ (low + d))
            ^ ((low + e) ^ (low + f) ^ (low + g) ^ (low + h));
        !((inside & !word) | (word & self.beyond_ascii)) & HIGH_BITS
    }

    /// The end of the run that starts at `position`, unless that is within a word of the input's end.
    #[inline(always)]
    pub fn pass(&self, bytes: &[u8], mut position: usize) -> Option<usize> {
        loop {
            let outside = self.outside(u64::from_le_bytes(*bytes.get(position..)?.first_chunk()?));
            if outside != 0 {
                // The `min` hides the loop's counter. LLVM would keep one for each later position.
                return Some((position + outside.trailing_zeros() as usize / 8).min(bytes.len()));
            }
            position += 8;
        }
    }

    /// The end of the run that starts at `start`. Near the end of the input it may stop short,
    /// but never inside a character.
    #[inline(always)]
    fn end(&self, bytes: &[u8], start: usize) -> usize {
        let mut position = start;
        // Two words at once end most runs in one round, and so spare a mispredicted branch.
        while let Some(chunk) = bytes.get(position..).and_then(<[u8]>::first_chunk) {
            let words = u128::from_le_bytes(*chunk);
            let (first, second) = (self.outside(words as u64), self.outside((words >> 64) as u64));
            let outside = first as u128 | (second as u128) << 64;
            if outside != 0 {
                return position + outside.trailing_zeros() as usize / 8;
            }
            position += chunk.len();
        }
        while self.beyond_ascii != 0
            && position > start
            && bytes.get(position).is_some_and(|byte| byte & 0xc0 == 0x80)
        {
            position -= 1;
        }
        position
    }
}

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug)]
pub struct ModeSwitch {
    /// How many modes it leaves. The outermost is never left.
    pub pops: u32,
    /// The mode that it then enters, or [`ModeSwitch::NO_MODE`].
    pub push: u16,
    /// Whether the input must not end before that mode is left.
    pub must_pop: bool,
}

impl ModeSwitch {
    /// No mode is entered.
    pub const NO_MODE: u16 = u16::MAX;

    #[inline(always)]
    pub(super) fn stays(self) -> bool {
        self.pops == 0 && self.push == Self::NO_MODE
    }
}

/// What it means for a token to end in a state.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    /// The terminal, [`Outcome::NO_MATCH`] or [`Outcome::SKIP`].
    pub terminal: u16,
    /// The pattern that matched.
    pub entry: u16,
}

impl Outcome {
    /// No pattern ends here, or [`Conditions`] must tell which does.
    pub const NO_MATCH: u16 = 0;
    /// The text is skipped.
    pub const SKIP: u16 = 1;
}

/// A token that generated code has found. Even in an `Option`, it fits two registers.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    outcome: NonZeroU32,
    pub(super) end: usize,
}

impl Match {
    /// The match of the pattern `entry` that ends at `end`.
    #[inline(always)]
    pub fn new(terminal: u16, entry: u16, end: usize) -> Option<Self> {
        Some(Self { outcome: NonZeroU32::new((entry as u32) << 16 | terminal as u32)?, end })
    }

    /// Its kind.
    #[inline(always)]
    pub fn terminal(self) -> u32 {
        self.outcome.get() & 0xffff
    }

    #[inline(always)]
    pub(super) fn entry(self) -> u16 {
        (self.outcome.get() >> 16) as u16
    }
}

/// A DFA over bytes.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'a> {
    /// For each mode, the state after each first byte.
    pub modes: &'a [[u16; 256]],
    /// The class of each byte.
    pub classes: &'a [u8; 256],
    /// The number of classes.
    pub class_count: usize,
    /// The first state that has a way out.
    pub first_open: usize,
    /// The next state, by class, for each state from `first_open` on.
    pub transitions: &'a [u16],
    /// What each of the last states loops on.
    pub runs: &'a [Run],
    /// A state that skips text and, on ASCII, can only loop; or 0. It is the last state.
    pub blank: usize,
    /// By state, the two fields of its [`Outcome`].
    pub outcomes: &'a [[u16; 2]],
    /// By entry, what it does to the mode; empty if there is only one.
    pub switches: &'a [ModeSwitch],
    /// The matches that depend on the next character or on the parser.
    pub conditions: Conditions<'a>,
    /// Where the entries with `#[until]` end.
    pub closers: Closers<'a>,
    /// What `layout` declares.
    pub layout: Option<Layout<'a>>,
    /// Empty, unless `#[also]` cuts tokens. Then by terminal: the part that comes next, or 0; and
    /// the length of a part, or 0 for a whole token.
    pub parts: &'a [[u16; 2]],
    /// By terminal, its text if it has only one, or else `""`; for a part, its token's text from
    /// there on. Empty without `#[repair]` or `#[tokens]`.
    pub literals: &'static [&'static str],
}

impl LexerTables<'_> {
    /// Where the first token of `text` is sought: after its byte-order mark, unless some pattern
    /// can begin with one.
    #[inline]
    pub(crate) fn text_start(&self, text: impl Text) -> usize {
        let mark = BYTE_ORDER_MARK.as_bytes();
        let is_read = || match self.first(0, mark[0]) {
            0 => false,
            state => self.walk(state, mark, 1).1 == mark.len(),
        };
        if text.has_byte_order_mark() && !is_read() { mark.len() } else { 0 }
    }

    /// The text of `terminal`, if it has only one.
    #[inline(always)]
    pub(super) fn literal(&self, terminal: Terminal) -> Option<&'static str> {
        self.literals.get(terminal.0 as usize).copied().filter(|text| !text.is_empty())
    }

    /// The first part of a token that is cut, or the next one after a part.
    #[inline(always)]
    pub(super) fn part_after(&self, terminal: Terminal) -> Option<Terminal> {
        let &[next, _] = self.parts.get(terminal.0 as usize)?;
        (next != 0).then_some(Terminal(next as u32))
    }

    /// The length of the parts that follow `part` in its token.
    #[inline(always)]
    pub(crate) fn length_after(&self, part: Terminal) -> usize {
        let Some(&[mut next, 1..=u16::MAX]) = self.parts.get(part.0 as usize) else { return 0 };
        let mut total = 0;
        while next != 0 {
            let [after, length] = self.parts[next as usize];
            (next, total) = (after, total + length as usize);
        }
        total
    }

    #[inline(always)]
    pub(super) fn outcome(&self, state: usize) -> Outcome {
        let [terminal, entry] = self.outcomes[state];
        Outcome { terminal, entry }
    }

    #[inline(always)]
    pub(super) fn first(&self, mode: usize, byte: u8) -> usize {
        self.modes[mode][byte as usize] as usize
    }

    /// The successor of a state that has a way out.
    #[inline(always)]
    pub(super) fn next(&self, state: usize, byte: u8) -> usize {
        let row = (state - self.first_open) * self.class_count;
        self.transitions[row + self.classes[byte as usize] as usize] as usize
    }

    /// Skips blanks from `position`, and returns where the next token starts and the state after
    /// its first byte; `None` at the end of the input.
    #[inline(always)]
    pub(super) fn start(
        &self,
        mode: usize,
        bytes: &[u8],
        position: usize,
    ) -> Option<(usize, usize)> {
        let state = self.first(mode, *bytes.get(position)?);
        if self.blank == 0 || state != self.blank {
            return Some((position, state));
        }
        let mut end = position + 1;
        let mut byte = *bytes.get(end)?;
        if self.first(mode, byte) == self.blank {
            end = self.runs[self.runs.len() - 1].end(bytes, end + 1);
            byte = *bytes.get(end)?;
        }
        // Beyond ASCII the blanks may go on in ways that only the DFA knows.
        Some(if byte.is_ascii() { (end, self.first(mode, byte)) } else { (position, state) })
    }

    /// Goes on from `state` for as long as the DFA can, and returns the last state and its end.
    #[inline(always)]
    pub(super) fn walk(
        &self,
        mut state: usize,
        bytes: &[u8],
        mut position: usize,
    ) -> (usize, usize) {
        let first_looping = self.outcomes.len() - self.runs.len();
        while state >= self.first_open {
            if let Some(run) = self.runs.get(state.wrapping_sub(first_looping)) {
                position = run.end(bytes, position);
            }
            let Some(&byte) = bytes.get(position) else { break };
            match self.next(state, byte) {
                0 => break,
                next => state = next,
            }
            position += 1;
        }
        (state, position)
    }
}
