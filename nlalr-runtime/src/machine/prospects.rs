//! Whether a stack can shift a terminal, answered without walking down a deep stack twice.
//!
//! Under a right-recursive rule, one terminal may reduce the whole stack before it is shifted or
//! refused. Recovery asks at each error and for each height, which would be quadratic.
//!
//! Invariant: a note rests only on base states below the end of its block.

use super::simulator::{Simulator, Thread};
use super::tables::{Action, State, Terminal};
use alloc::vec::Vec;

/// A walk leaves a note where it first lands in each block of this many heights.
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

    /// Whether `thread` can shift `terminal`, whatever may follow it.
    pub fn shifts(
        &mut self,
        simulator: &mut Simulator<'_>,
        mut thread: Thread,
        terminal: Terminal,
    ) -> bool {
        let (mark, mut block, mut trail) = (simulator.mark(), thread.height / BLOCK, Vec::new());
        let answer = loop {
            let production = match simulator.action(thread, terminal) {
                Action::Reduce(production) => production,
                Action::Shift(_) | Action::Accept => break true,
                Action::Scan(_) => break !simulator.shift(&[thread], terminal).is_empty(),
                Action::Error => break false,
            };
            let Some(reduced) = simulator.reduce(thread, production) else { break false };
            thread = reduced;
            if thread.height / BLOCK < block
                && let Some(state) = simulator.state_over_base(thread)
            {
                block = thread.height / BLOCK;
                let question = Question { height: thread.height, state, terminal };
                let mut notes = self.blocks.get(block).into_iter().flatten();
                if let Some(&(_, answer)) = notes.find(|note| note.0 == question) {
                    break answer;
                }
                trail.push(question);
            }
        };
        simulator.release(mark);
        for question in trail {
            let block = question.height / BLOCK;
            self.blocks.resize_with(self.blocks.len().max(block + 1), Vec::new);
            self.blocks[block].push((question, answer));
        }
        answer
    }
}
