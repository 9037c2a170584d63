//! Runs lookahead automata over the kinds of recent and upcoming tokens.
//!
//! Source: Baker, "Extending Lookahead for LR Parsers", section 3, with DFAs for his state sets.
//!
//! Invariant: the work is linear in the input. A scan that reaches a state and position that an
//! earlier one passed takes its verdict, and each bracket is matched once.
//!
//! Departure: verdicts are noted only every few tokens and only by long scans, so that the usual
//! short scan allocates nothing.

use crate::tables::{Choice, Move, Scan, ScanState, ScanTables, Terminal};
use alloc::vec::Vec;

/// The distance between the positions at which verdicts are noted.
const NOTE_INTERVAL: usize = 8;

/// How a scan ended.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// The only choice that can go on, or `None` if the automaton cannot tell.
    pub choice: Option<Choice>,
    /// The position of the last token read.
    pub horizon: usize,
}

/// The verdict of every scan that is in `state` at `position`.
struct Note {
    position: usize,
    state: ScanState,
    verdict: Verdict,
}

/// The kinds of a stretch of tokens. A position counts tokens from the start of the input.
#[derive(Default)]
pub struct Window {
    /// The position of the first token kept, a multiple of [`NOTE_INTERVAL`].
    first: usize,
    kinds: Vec<Terminal>,
    /// The notes on each stretch of [`NOTE_INTERVAL`] tokens.
    notes: Vec<Vec<Note>>,
    /// For each opener, the position of its closer or else of the last token; 0 until known.
    closers: Vec<usize>,
    trail: Vec<(usize, ScanState)>,
    openers: Vec<usize>,
    horizon: usize,
    steps: usize,
}

impl Window {
    /// Appends a token.
    #[inline(always)]
    pub fn push(&mut self, terminal: Terminal) {
        self.kinds.push(terminal);
    }

    /// Takes back the last token, which is being lexed again.
    pub fn pop(&mut self) {
        self.kinds.pop();
    }

    /// The furthest position that any scan or trial has read.
    pub fn horizon(&self) -> usize {
        self.horizon
    }

    /// Notes that a decision rests on the tokens up to `position`.
    pub fn extend_horizon(&mut self, position: usize) {
        self.horizon = self.horizon.max(position);
    }

    /// How many times a token has been peeked at.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Forgets the tokens before `position`, once they outnumber those that would have to be moved.
    pub fn forget_before(&mut self, position: usize) {
        let stretches = (position - self.first) / NOTE_INTERVAL;
        let count = stretches * NOTE_INTERVAL;
        if count < self.kinds.len() - count {
            return;
        }
        self.kinds.drain(..count);
        self.closers.drain(..count.min(self.closers.len()));
        self.notes.drain(..stretches.min(self.notes.len()));
        self.first += count;
    }

    /// The token at `position`, which is at most one past those known.
    #[inline(always)]
    pub fn get(&mut self, position: usize, fetch: &mut impl FnMut() -> Terminal) -> Terminal {
        if let Some(&terminal) = self.kinds.get(position - self.first) {
            return terminal;
        }
        let terminal = fetch();
        self.kinds.push(terminal);
        terminal
    }

    /// Runs `scan` from the token at `start`.
    #[inline(always)]
    pub fn scan(
        &mut self,
        tables: &ScanTables<'_>,
        scan: Scan,
        start: usize,
        fetch: &mut impl FnMut() -> Terminal,
    ) -> Verdict {
        let (mut state, mut position) = (tables.first_state(scan), start);
        let mut steps = 0;
        let verdict = loop {
            steps += 1;
            let jumped = match tables.step(state, self.get(position, fetch)) {
                Move::Next(next) => {
                    state = next;
                    false
                }
                Move::Decide(choice) => break Verdict { choice: Some(choice), horizon: position },
                Move::SkipGroup(next) if !tables.brackets.is_empty() => {
                    (state, position) = (next, self.closer(tables.brackets, position, fetch));
                    if self.get(position, fetch).is_last() {
                        break Verdict { choice: None, horizon: position };
                    }
                    true
                }
                Move::SkipGroup(_) | Move::Dead => {
                    break Verdict { choice: None, horizon: position };
                }
            };
            position += 1;
            // Jumps could miss every multiple of the interval, so their targets are noted too.
            if steps >= NOTE_INTERVAL
                && (jumped || position % NOTE_INTERVAL == 0)
                && let Some(verdict) = self.recall(position, state)
            {
                break verdict;
            }
        };
        if steps >= NOTE_INTERVAL {
            self.remember(verdict);
        }
        self.steps += steps;
        self.extend_horizon(verdict.horizon);
        verdict
    }

    fn recall(&mut self, position: usize, state: ScanState) -> Option<Verdict> {
        let stretch = self.notes.get((position - self.first) / NOTE_INTERVAL);
        let known = stretch
            .into_iter()
            .flatten()
            .find(|note| (note.position, note.state) == (position, state));
        if known.is_none() {
            self.trail.push((position, state));
        }
        known.map(|note| note.verdict)
    }

    fn remember(&mut self, verdict: Verdict) {
        while let Some((position, state)) = self.trail.pop() {
            let notes = grown(&mut self.notes, (position - self.first) / NOTE_INTERVAL);
            // Most stretches get one note, and a long scan leaves very many.
            notes.reserve_exact(1);
            notes.push(Note { position, state, verdict });
        }
    }

    /// The position of the closer that matches `opener`, or of the last token if none does.
    fn closer(
        &mut self,
        brackets: &[i16],
        opener: usize,
        mut fetch: &mut dyn FnMut() -> Terminal,
    ) -> usize {
        let family = brackets[self.get(opener, &mut fetch).0 as usize];
        let mut position = opener;
        loop {
            self.steps += 1;
            let terminal = self.get(position, &mut fetch);
            let role = brackets[terminal.0 as usize];
            if role == family {
                self.openers.push(position);
                position = match *grown(&mut self.closers, position - self.first) {
                    0 => position + 1,
                    known => known,
                };
                continue;
            }
            if (role == -family || terminal.is_last())
                && let Some(innermost) = self.openers.pop()
            {
                self.closers[innermost - self.first] = position;
            }
            if self.openers.is_empty() {
                return position;
            }
            position += usize::from(!terminal.is_last());
        }
    }
}

/// The item at `index`, with defaults added up to it.
fn grown<T: Default>(items: &mut Vec<T>, index: usize) -> &mut T {
    if index >= items.len() {
        items.resize_with(index + 1, T::default);
    }
    &mut items[index]
}
