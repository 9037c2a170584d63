//! A noncanonical parser reduces out of order. Its steps are kept here, and then given to the arena
//! in the order of a canonical one.

use super::arena::Arena;
use crate::driver::pop;
use crate::tables::Terminal;
use alloc::vec::Vec;
use core::ops::Range;

enum ParserAction {
    Shift { terminal: Terminal, span: Range<usize>, has_text: bool },
    Reduce { length: usize, shape: [u32; 3] },
}

/// The first and the last step of a symbol.
type Chain = (usize, usize);

#[derive(Default)]
pub struct Derivation {
    /// Each with the one that follows it in its symbol.
    steps: Vec<(ParserAction, usize)>,
    stack: Vec<Chain>,
    suspended: Vec<Chain>,
}

impl Derivation {
    pub fn shift(&mut self, terminal: Terminal, span: Range<usize>, has_text: bool) {
        self.add(0, ParserAction::Shift { terminal, span, has_text });
    }

    pub fn reduce(&mut self, length: usize, shape: [u32; 3]) {
        self.add(length, ParserAction::Reduce { length, shape });
    }

    /// Makes one symbol of the last `length` and `step`.
    fn add(&mut self, length: usize, step: ParserAction) {
        let (mut first, last) = (self.steps.len(), self.steps.len());
        self.steps.push((step, last));
        for (start, end) in self.stack.drain(self.stack.len() - length..).rev() {
            let (_, next) = &mut self.steps[end];
            (*next, first) = (first, start);
        }
        self.stack.push((first, last));
    }

    pub fn suspend(&mut self) {
        self.suspended.push(pop(&mut self.stack));
    }

    pub fn resume(&mut self) {
        self.stack.push(pop(&mut self.suspended));
    }

    pub fn replay(&self, arena: &mut Arena<'_>) {
        for &(first, last) in self.stack.iter().chain(self.suspended.iter().rev()) {
            let mut index = Some(first);
            while let Some(current) = index {
                let (step, next) = &self.steps[current];
                match *step {
                    ParserAction::Shift { terminal, ref span, has_text } => {
                        arena.shift(terminal, span.start, span.end, has_text)
                    }
                    ParserAction::Reduce { length, shape } => arena.reduce(length, shape),
                }
                index = (current != last).then_some(*next);
            }
        }
    }
}
