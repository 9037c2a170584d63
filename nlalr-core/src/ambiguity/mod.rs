//! Counterexamples, which are sentences that show a conflict: one with two trees, or one for each of its actions. And
//! sentences that a declaration loses.
//!
//! Invariant: every [`Parse`] that a [`Finder`] returns has been run through the table, so it is a tree of its
//! sentence that the declared choices allow. The searches may miss a sentence; they never invent
//! one.

mod losses;
mod parse;
mod recogniser;
mod samples;
mod search;
mod shortest;
mod tuning;

use crate::lr::{Choice, Conflict, Facts, Table};
use crate::support::Budget;
use search::Goal;
use shortest::Shortest;
use tuning::MOST_PAIRS;

pub use losses::{Ruled, Survey, Suspect, sample_losses, short_loss};
pub use parse::{Move, Parse};
pub use recogniser::{Parser, Recogniser, StackId};

/// Finds examples for the conflicts of one table.
pub struct Finder<'a> {
    shortest: Shortest<'a>,
}

impl<'a> Finder<'a> {
    /// Prepares for `table`.
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Self {
        Self { shortest: Shortest::new(facts, table) }
    }

    /// Two different parses of one short sentence, which part at `conflict`.
    pub fn ambiguity(&self, conflict: &Conflict, budget: &mut Budget) -> Option<[Parse; 2]> {
        let pairs: Vec<_> = conflict.pairs().take(MOST_PAIRS).collect();
        pairs.iter().enumerate().find_map(|(tried, &pair)| {
            let share = budget.left() / (pairs.len() - tried).min(8) as u64;
            budget.lend(share, |budget| {
                search::run(&self.shortest, conflict, pair, Goal::OneSentence, budget)
            })
        })
    }

    /// A parse for each of two `choices`. They agree up to `conflict`, and on its terminal.
    pub fn continuations(
        &self,
        conflict: &Conflict,
        choices: [Choice; 2],
        budget: &mut Budget,
    ) -> Option<[Parse; 2]> {
        search::run(&self.shortest, conflict, choices, Goal::OnePrefix, budget)
    }
}
