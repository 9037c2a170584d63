//! The states that a parser runs on, as both its tables and its code see them.

use super::layout::Layout;
use super::starts::StartLookaheads;
use super::{actions, chains, lookahead};
use crate::grammar::Grammar;
use crate::lr::automaton::{Automaton, State};
use crate::support::limits::TABLE_CODES;
use std::borrow::Cow;

/// An automaton's states with their lookaheads narrowed and their chains stepped over.
pub struct States<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) automaton: &'a Automaton,
    pub(crate) layout: &'a Layout,
    pub(crate) states: Vec<Cow<'a, State>>,
    pub(crate) lookaheads: StartLookaheads,
}

/// How many cells the shortcuts through chains may add to the tables.
const SHORTCUT_CELLS: usize = 6_000;

impl<'a> States<'a> {
    /// Runs those two passes.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, layout: &'a Layout) -> Self {
        Self::within(grammar, automaton, layout, SHORTCUT_CELLS)
    }

    /// The same with another budget for shortcuts, so that a small grammar can be made to pass it.
    pub fn within(
        grammar: &'a Grammar,
        automaton: &'a Automaton,
        layout: &'a Layout,
        budget: usize,
    ) -> Self {
        let mut lookaheads = StartLookaheads::new(grammar, automaton);
        // A shortcut looks at the next token to tell where its chain ends.
        let room = match layout.eager || lookahead::ranks_every_action(grammar, automaton) {
            true => 0,
            false => TABLE_CODES.saturating_sub(actions(grammar, automaton)),
        };
        let states = chains::bypass(grammar, automaton, layout, &mut lookaheads, room, budget);
        Self { grammar, automaton, layout, states, lookaheads }
    }
}
