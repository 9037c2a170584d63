//! The first reading in the trial order, by taking the first action of each conflict and backing up
//! at an error.
//!
//! With many `if`s open, each `else` has as many readings, and following them all at once takes cubic
//! time. Yet the first of them fits. So a trial that turns costly tries this on the side.
//!
//! Invariant: the readings are met in the trial order, so the first to be a sentence is the least.
//! That takes the whole input to tell, and exponential time at worst, so the search may give up.

use super::graph::{Graph, Input, Mark, NodeId};
use crate::tables::{Action, Choice, ParseTables, Scan, Terminal};
use alloc::vec::Vec;

/// What each token that it reaches adds to the steps that the search may take.
pub const STEPS_PER_TOKEN: usize = 64;

/// A choice that was made, and the stack before the token on which it was.
struct Decision {
    scan: Scan,
    choice: Choice,
    position: usize,
    top: NodeId,
    mark: Mark,
}

/// How the search ended.
pub struct Backtracked {
    /// The choices of the least sentence, last first, if it was found.
    pub script: Option<Vec<Choice>>,
    /// The position of the last token that it read.
    pub horizon: usize,
    pub steps: usize,
}

impl Graph<'_> {
    /// Searches from the base stack and the token at `position`.
    pub fn backtrack(&mut self, mut position: usize, input: &mut Input<'_>) -> Backtracked {
        let (tables, mut top) = (self.tables, NodeId(self.base.len() as u32 - 1));
        let (mut horizon, mut granted) = (position, self.allowance);
        // The decisions from `made` on are those to make again on the token in hand.
        let (mut decisions, mut made) = (Vec::<Decision>::new(), 0);
        let is_found = loop {
            let (terminal, mark) = (input(position), self.mark());
            let decide = |scan| {
                if made == decisions.len() {
                    decisions.push(Decision { scan, choice: Choice(0), position, top, mark });
                }
                made += 1;
                let choice = decisions[made - 1].choice;
                (!ties_with_next(tables, scan, choice)).then(|| tables.chosen(scan, choice))
            };
            let shifted = self.alone(top, terminal, self.allowance, decide);
            self.check_memory(size_of_val(&decisions[..]));
            match shifted.filter(|_| self.spend(1)) {
                None => break false,
                Some(Some(_)) if terminal == Terminal::END => break true,
                Some(Some(next)) => (top, position) = (next, position + 1),
                Some(None) => {
                    let is_last = |own: &mut Decision| {
                        own.choice.0 + 1 == tables.lookahead.choice_count(own.scan)
                    };
                    while decisions.pop_if(is_last).is_some() {}
                    let Some(latest) = decisions.last_mut() else { break false };
                    latest.choice.0 += 1;
                    (top, position) = (latest.top, latest.position);
                    self.release(latest.mark);
                    made = decisions.partition_point(|own| own.position < position);
                }
            }
            if position > horizon {
                (horizon, granted) = (position, granted + STEPS_PER_TOKEN);
                self.allowance += STEPS_PER_TOKEN;
                self.memory = tables.lookahead.memory(position);
            }
        };
        let script = is_found.then(|| decisions.iter().rev().map(|own| own.choice).collect());
        Backtracked { script, horizon, steps: granted - self.allowance }
    }
}

/// Whether `choice` ranks like the one after it, so that only later actions tell which is first.
fn ties_with_next(tables: &ParseTables<'_>, scan: Scan, choice: Choice) -> bool {
    let rank = |choice| match tables.chosen(scan, choice) {
        Action::Reduce(production) => tables.lookahead.rank(Some(production)),
        _ => tables.lookahead.rank(None),
    };
    tables.lookahead.ranks_every_action()
        && choice.0 + 1 < tables.lookahead.choice_count(scan)
        && rank(choice) == rank(Choice(choice.0 + 1))
}
