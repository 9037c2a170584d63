//! What is known of the stack and the lookahead at one point of the code.

use super::{End, Instruction, Level, Path};
use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;

#[derive(Clone)]
pub struct Known {
    /// The top of the stack.
    pub stack: Vec<Level>,
    /// How many of those are not yet stored.
    pending: usize,
    /// How many stored states are yet to be taken off.
    popped: usize,
    /// The lookahead is one of these, if any are known.
    pub lookahead: Option<Vec<TerminalId>>,
    /// The states passed since the block began.
    pub passed: Vec<StateId>,
}

impl Known {
    pub fn new(head: Level) -> Self {
        Self { stack: vec![head], pending: 1, popped: 0, lookahead: None, passed: Vec::new() }
    }

    pub fn top(&self) -> Level {
        self.stack[self.stack.len() - 1]
    }

    pub fn push(&mut self, state: StateId) {
        self.stack.push(Level::Known(state));
        self.pending += 1;
    }

    pub fn pop(&mut self, count: usize) {
        self.popped += count.saturating_sub(self.pending);
        self.pending = self.pending.saturating_sub(count);
        self.stack.truncate(self.stack.len().saturating_sub(count));
    }

    pub fn store(&mut self, steps: &mut Vec<Instruction>) {
        if self.popped + self.pending > 0 {
            let states = self.stack[self.stack.len() - self.pending..].to_vec();
            steps.push(Instruction::Store { popped: self.popped, states });
        }
        (self.popped, self.pending) = (0, 0);
    }

    /// Ends a path with the whole stack stored.
    pub fn finish(mut self, mut steps: Vec<Instruction>, end: End) -> Path {
        self.store(&mut steps);
        Path { steps, end }
    }

    /// Ends a path with all but the top state stored.
    pub fn hand_on(mut self, steps: Vec<Instruction>, end: End) -> Path {
        self.pop(1);
        self.finish(steps, end)
    }

    /// Ends a path so that the tables act in the top state.
    pub fn leave(self, steps: Vec<Instruction>) -> Path {
        let end = End::Leave(self.top());
        self.hand_on(steps, end)
    }
}
