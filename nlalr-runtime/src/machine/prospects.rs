//! Whether a stack can shift a terminal, answered without walking down a deep stack twice.
//!
//! Under a right-recursive rule, one terminal may reduce the whole stack before it is shifted or
//! refused. Recovery asks at each error and for each height, which would be quadratic.
//!
//! Invariant: a note rests only on base states below the end of its block.

use super::simulator::{GUESSED_EMPTY_REDUCTIONS, Simulator, Thread};
use super::tables::{Action, Choice, State, Terminal};
use alloc::vec;
use alloc::vec::Vec;

/// A walk leaves a note wherever it steps down into another block of this many heights.
const BLOCK: usize = 32;

/// A terminal in front of one state on top of a part of the base stack.
#[derive(PartialEq)]
struct Question {
    height: usize,
    state: State,
    terminal: Terminal,
}

/// The answers so far, by block.
#[derive(Default)]
pub struct Prospects {
    blocks: Vec<Vec<(Question, bool)>>,
}

impl Prospects {
    /// Forgets what rests on more than the lowest `height` states.
    pub fn forget_above(&mut self, height: usize) {
        self.blocks.truncate(height / BLOCK);
    }

    /// Whether `thread` can shift `terminal` by some choice at each scan.
    pub fn shifts(
        &mut self,
        simulator: &mut Simulator<'_>,
        thread: Thread,
        terminal: Terminal,
    ) -> bool {
        let (tables, mark) = (simulator.tables, simulator.mark());
        let (mut trail, mut guesses) = (Vec::new(), GUESSED_EMPTY_REDUCTIONS);
        // Depth first. Each step knows how many questions of the trail lead to it.
        let mut pending = vec![(thread, simulator.action(thread, terminal), 0)];
        let answer = loop {
            let Some((thread, action, asked)) = pending.pop() else { break false };
            self.note(&mut trail, asked, false);
            match action {
                Action::Shift(_) | Action::Accept => break true,
                Action::Error => {}
                Action::Scan(scan) => {
                    for choice in 0..tables.lookahead.choice_count(scan) {
                        let action = tables.chosen(scan, Choice(choice));
                        if simulator.may_guess(action, &mut guesses) {
                            pending.push((thread, action, asked));
                        }
                    }
                }
                Action::Reduce(production) => {
                    let Some(reduced) = simulator.reduce(thread, production) else { continue };
                    if reduced.height / BLOCK < thread.height / BLOCK
                        && let Some(state) = simulator.state_over_base(reduced)
                    {
                        let question = Question { height: reduced.height, state, terminal };
                        match self.recall(&question) {
                            Some(true) => break true,
                            Some(false) => continue,
                            None => trail.push(question),
                        }
                    }
                    pending.push((reduced, simulator.action(reduced, terminal), trail.len()));
                }
            }
        };
        self.note(&mut trail, 0, answer);
        simulator.release(mark);
        answer
    }

    fn recall(&self, question: &Question) -> Option<bool> {
        let mut notes = self.blocks.get(question.height / BLOCK)?.iter();
        notes.find(|note| note.0 == *question).map(|note| note.1)
    }

    /// Gives `answer` to the questions of `trail` after the first `kept`.
    fn note(&mut self, trail: &mut Vec<Question>, kept: usize, answer: bool) {
        for question in trail.drain(kept..) {
            let block = question.height / BLOCK;
            self.blocks.resize_with(self.blocks.len().max(block + 1), Vec::new);
            self.blocks[block].push((question, answer));
        }
    }
}
