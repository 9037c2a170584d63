//! `expected` for a parser that has one stack and ends at its first error. Nothing else of such a
//! parser needs the graph, which would be a quarter of its code.

use super::simulator::Place;
use crate::tables::{Action, State, Terminal};
use alloc::string::String;
use alloc::vec::Vec;

/// The names of the terminals that the stack at `place` can shift.
pub fn expected(place: Place<'_>) -> Vec<String> {
    let mut names = Vec::new();
    for terminal in place.tables.input_terminals() {
        if shifts(place, terminal) {
            names.push(place.tables.names[terminal.0 as usize].into());
        }
    }
    names
}

fn shifts(Place { tables, start, mut stack, .. }: Place<'_>, terminal: Terminal) -> bool {
    let top = |stack: &[State], above: &[State]| *above.last().unwrap_or(&stack[stack.len() - 1]);
    let mut above = Vec::new();
    // The generator refuses a parser that could reduce for ever.
    loop {
        let (length, lhs) = match tables.action(start, top(stack, &above), terminal) {
            Action::Reduce(production) => tables.shape(production),
            action => return matches!(action, Action::Shift(_)),
        };
        stack = &stack[..stack.len() - length.saturating_sub(above.len())];
        above.truncate(above.len().saturating_sub(length));
        let Action::Shift(next) = tables.goto(top(stack, &above), lhs) else { return false };
        above.push(next);
    }
}
