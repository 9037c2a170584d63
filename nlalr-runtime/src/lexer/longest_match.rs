//! Longest match where the DFA reads past the end of the token and has to back up.
//!
//! Source: Reps, "'Maximal-Munch' Tokenization in Linear Time".
//!
//! Invariant: from a noted state and position no match can be reached but those of the note's
//! terminals, so no stretch of text is read in vain twice from the same state.
//!
//! Departures: notes are kept only every few bytes, and only over text that was read in vain. A note
//! names the contextual terminals that the parser refused beyond it, and holds while it refuses them.

use super::source::Context;
use super::tables::{LexerTables, Outcome};
use crate::tables::Terminal;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

const NOTE_INTERVAL: usize = 32;

struct Note {
    state: usize,
    refused: Vec<Terminal>,
}

/// What the parser said of a terminal, and where it last matched.
struct Answer {
    terminal: Terminal,
    accepted: bool,
    end: usize,
}

/// What the lexer remembers of its failures.
#[derive(Default)]
pub struct Failures {
    /// Tokens that start before this must be matched with the notes at hand.
    pub until: usize,
    /// How many bytes were read past the ends of tokens.
    pub wasted: usize,
    /// Whether the lexer may be sent back, and so need its old notes.
    keeps_notes: bool,
    /// The notes at each noted position, from `first * NOTE_INTERVAL` on.
    notes: VecDeque<Vec<Note>>,
    first: usize,
    answers: Vec<Answer>,
}

impl Failures {
    #[inline]
    pub fn new(keeps_notes: bool) -> Self {
        Self { keeps_notes, ..Self::default() }
    }

    /// The longest match at `start`, which is inside `bytes`, and its end.
    #[cold]
    pub fn longest(
        &mut self,
        tables: &LexerTables<'_>,
        mode: usize,
        bytes: &[u8],
        start: usize,
        context: &mut Context<'_>,
    ) -> Option<(Outcome, usize)> {
        if !self.keeps_notes {
            let passed = start / NOTE_INTERVAL - self.first;
            for _ in 0..passed.min(self.notes.len()) {
                self.notes.pop_front();
            }
            self.first += passed;
        }
        let answers = &mut self.answers;
        answers.clear();

        let (mut best, mut trail) = (None, Vec::new());
        let (mut state, mut position) = (tables.first(mode, bytes[start]), start + 1);
        while state != 0 {
            let mut accepts = |terminal| ask(answers, terminal, position, context);
            let outcome = match tables.conditions.apply_to(state) {
                true => tables.conditions.winner(state, &bytes[position..], &mut accepts),
                false => Some(tables.outcome(state)),
            };
            if let Some(outcome) = outcome.filter(|found| found.terminal != Outcome::NO_MATCH) {
                best = Some((outcome, position));
                trail.clear();
            } else if position % NOTE_INTERVAL == 0 {
                let index = position / NOTE_INTERVAL - self.first;
                match self.notes.get(index).into_iter().flatten().find(|note| note.state == state) {
                    Some(note) if !note.refused.iter().copied().any(accepts) => break,
                    Some(_) => {}
                    None => trail.push((position, state)),
                }
            }
            let (true, Some(&byte)) = (state >= tables.first_open, bytes.get(position)) else {
                break;
            };
            state = tables.next(state, byte);
            position += 1;
        }
        for &(noted, state) in &trail {
            let index = noted / NOTE_INTERVAL - self.first;
            let beyond = answers.iter().filter(|answer| answer.end >= noted);
            let refused = beyond.map(|answer| answer.terminal).collect();
            while self.notes.len() <= index {
                self.notes.push_back(Vec::new());
            }
            self.notes[index].push(Note { state, refused });
            self.until = self.until.max(position);
        }
        self.wasted += position - best.map_or(start, |(_, end)| end);
        best
    }
}

/// Whether the parser accepts `terminal`, which matches up to `end`. It is asked once for each.
fn ask(
    answers: &mut Vec<Answer>,
    terminal: Terminal,
    end: usize,
    context: &mut Context<'_>,
) -> bool {
    if let Some(answer) = answers.iter_mut().find(|answer| answer.terminal == terminal) {
        answer.end = end;
        return answer.accepted;
    }
    let accepted = context(terminal);
    answers.push(Answer { terminal, accepted, end });
    accepted
}
