//! The value stacks, as the driver and generated code share them.

use crate::error::{ErrorRecovery, ParseError};
use crate::tables::{Nonterminal, Production, Slot, Terminal};
use alloc::vec::Vec;

/// The stacks that the driver fills and reductions read.
pub struct Operands<S: Stacks> {
    /// The tokens whose value some action reads.
    pub tokens: Vec<S::Value>,
    /// The values of `!`, if some action reads them.
    pub recoveries: Vec<ErrorRecovery<S::Location, S::Token, S::Error>>,
    /// The span of every symbol on the stack, if any action reads a location. During an empty
    /// reduction, the top one is that reduction's.
    pub(super) spans: Vec<(S::Location, S::Location)>,
}

impl<S: Stacks> Default for Operands<S> {
    fn default() -> Self {
        Self { tokens: Vec::new(), recoveries: Vec::new(), spans: Vec::new() }
    }
}

impl<S: Stacks> Operands<S> {
    /// The start of the `depth`th symbol from the top, counted from 1.
    #[inline]
    pub fn start(&self, depth: usize) -> S::Location {
        self.spans[self.spans.len() - depth].0.clone()
    }

    /// The end of the `depth`th symbol from the top, counted from 1.
    #[inline]
    pub fn end(&self, depth: usize) -> S::Location {
        self.spans[self.spans.len() - depth].1.clone()
    }
}

/// A step of the parser, for traces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A token was shifted.
    Shift(Terminal),
    /// A nonterminal was shifted.
    Goto(Nonterminal),
    /// A production was reduced.
    Reduce(Production),
    /// A lookahead automaton ran.
    Scan {
        /// How many tokens it spanned.
        tokens: usize,
        /// How many steps all scans have taken so far.
        steps: usize,
    },
    /// A trial ran.
    Trial {
        /// How many tokens it spanned.
        tokens: usize,
        /// How many steps all trials have taken so far.
        steps: usize,
    },
}

/// A grammar's stacks of values, one for each type.
pub trait Stacks: Sized {
    /// The type of `@L`.
    type Location: Clone;
    /// A token in errors.
    type Token;
    /// The type in [`ParseError::User`].
    type Error;
    /// A token on the stack.
    type Value;

    /// The stacks that the driver fills.
    fn operands(&mut self) -> &mut Operands<Self>;

    /// Drops the top value of a typed slot.
    fn discard(&mut self, _: Slot) {}

    /// Sets the top value of a typed slot aside, so that a reduction can reach those below it.
    fn suspend(&mut self, _: Slot) {}

    /// Undoes the latest [`Stacks::suspend`] of that slot.
    fn resume(&mut self, _: Slot) {}

    /// Hears of each token as it is shifted. One that repair made up has no text.
    #[inline(always)]
    fn shifted(&mut self, _: Terminal, _span: [&Self::Location; 2], _has_text: bool) {}

    /// Hears of each step.
    #[inline(always)]
    fn observe(&mut self, _: Event) {}
}

/// The errors of a parser with the stacks `S`.
pub type Failure<S> =
    ParseError<<S as Stacks>::Location, <S as Stacks>::Token, <S as Stacks>::Error>;

/// Takes a value that the automaton guarantees to be there.
#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => broken(),
    }
}

/// Borrows a value that the automaton guarantees to be there.
#[inline]
pub fn top<T>(stack: &mut [T]) -> &mut T {
    match stack {
        [.., value] => value,
        [] => broken(),
    }
}

/// A list that starts with `item`, and has room for as many as the first `push` would make.
#[inline]
#[expect(clippy::vec_init_then_push)]
pub fn singleton<T>(item: T) -> Vec<T> {
    let mut list = Vec::new();
    list.push(item);
    list
}

/// Stands where the automaton's invariants rule out going.
#[cold]
pub fn broken() -> ! {
    unreachable!("nlalr: a reduction found no value; this is a fault in the generator")
}
