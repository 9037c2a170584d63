//! Longest match where the DFA reads past the end of the token and has to back up.
//!
//! Source: Reps, "'Maximal-Munch' Tokenization in Linear Time".
//!
//! Invariant: from a noted state and position no match can be reached, so no stretch of text is
//! read in vain twice from the same state.
//!
//! Departure: notes are kept only every few bytes, and only over text that was read in vain.

use super::dfa::{LexerTables, Outcome};
use alloc::collections::VecDeque;
use alloc::vec::Vec;

const NOTE_INTERVAL: usize = 32;

/// What the lexer remembers of its failures.
#[derive(Default)]
pub struct Failures {
    /// Tokens that start before this must be matched with the notes at hand.
    pub until: usize,
    /// How many bytes were read past the ends of tokens.
    pub wasted: usize,
    /// The states that fail at each noted position, from `first * NOTE_INTERVAL` on.
    notes: VecDeque<Vec<usize>>,
    first: usize,
}

impl Failures {
    /// The longest match at `start`, which is inside `bytes`: its last state, or 0, and its end.
    #[cold]
    pub fn longest(
        &mut self,
        tables: &LexerTables<'_>,
        mode: usize,
        bytes: &[u8],
        start: usize,
    ) -> (usize, usize) {
        let passed = start / NOTE_INTERVAL - self.first;
        self.notes.drain(..passed.min(self.notes.len()));
        self.first += passed;

        let (mut best, mut trail) = ((0, start), Vec::new());
        let (mut state, mut position) = (tables.first(mode, bytes[start]), start + 1);
        while state != 0 {
            if tables.outcome(state).terminal != Outcome::NO_MATCH {
                best = (state, position);
                trail.clear();
            } else if position % NOTE_INTERVAL == 0 {
                let index = position / NOTE_INTERVAL - self.first;
                if self.notes.get(index).is_some_and(|states| states.contains(&state)) {
                    break;
                }
                trail.push((index, state));
            }
            let (true, Some(&byte)) = (state >= tables.first_open, bytes.get(position)) else {
                break;
            };
            state = tables.next(state, byte);
            position += 1;
        }
        if let Some(&(last, _)) = trail.last() {
            self.notes.resize_with(self.notes.len().max(last + 1), Vec::new);
            self.until = self.until.max(position);
        }
        for (index, state) in trail {
            self.notes[index].push(state);
        }
        self.wasted += position - best.1;
        best
    }
}
