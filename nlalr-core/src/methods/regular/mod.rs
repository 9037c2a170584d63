//! Regular lookahead: a finite automaton reads ahead until only one action of a conflict is alive.
//!
//! Each method supplies a nondeterministic automaton that accepts, for each action, at least all
//! that can follow it. The rest is shared:
//!
//! ```text
//! xlr | lrr | anchored -> network -> subsets -> minimize -> Scan
//!                                 \-> pairs (is it hopeless?)
//! ```
//!
//! The automata ignore declared choices. They accept more for it, so no sentence is lost.

mod anchored;
mod brackets;
mod lrr;
mod minimize;
mod network;
mod pairs;
mod subsets;
mod xlr;

use super::Method;
use super::draft::{Draft, Obstacle, OpenConflict, Scan};
use crate::lr::{Conflict, Facts};
use crate::support::{Budget, Exhausted};
use network::{Approximation, Network};
use subsets::Subsets;

pub(super) use brackets::Groups;

/// Nearly every conflict is settled, or found hopeless, within this many steps.
const QUICK_WORK: u64 = 300_000;

/// Gives a scan to each open conflict of `draft` that `method` can settle.
pub(super) fn settle(facts: &Facts, draft: &mut Draft, method: Method, budget: &mut Budget) {
    if draft.open.is_empty() {
        return;
    }
    let groups = match method {
        Method::Nested(_) => Groups::find(facts),
        Method::NestedAnchored(_) => Groups::find(facts).recursive_only(facts),
        _ => Groups::none(facts),
    };
    if !groups.brackets.is_empty() {
        draft.brackets = groups.brackets.clone();
    }
    let machine = &draft.table.machine;
    let approximation: Box<dyn Approximation> = match method {
        Method::Lrr(depth) | Method::Nested(depth) => {
            Box::new(lrr::ItemGraph::new(facts, machine, &groups, depth))
        }
        Method::LrrAnchored(depth) | Method::NestedAnchored(depth) => {
            Box::new(anchored::Anchored::new(facts, machine, &groups, depth))
        }
        _ => Box::new(xlr::ReduceArcs::new(facts, &draft.table)),
    };
    let mut builder = ScanBuilder {
        method,
        network: Network::new(approximation),
        subsets: Subsets::new(&groups, facts.grammar.terminals.len()),
    };

    // A quick round for all comes first, so that one hard conflict cannot starve the others.
    for thorough in [false, true] {
        draft.open.retain_mut(|OpenConflict { conflict, obstacle }| {
            if *obstacle == Obstacle::Ambiguity || thorough && *obstacle != Obstacle::OutOfWork {
                return true;
            }
            let share = if thorough { budget.left() / 2 } else { QUICK_WORK };
            match budget.lend(share, |budget| builder.attempt(conflict, thorough, budget)) {
                Ok(scan) => {
                    draft.scans.insert((conflict.state, conflict.terminal), scan);
                    false
                }
                Err(found) => {
                    *obstacle = found;
                    true
                }
            }
        });
    }
}

/// What the conflicts of one table share.
struct ScanBuilder<'a> {
    method: Method,
    network: Network<'a>,
    subsets: Subsets<'a>,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::OutOfWork
    }
}

impl ScanBuilder<'_> {
    fn attempt(
        &mut self,
        conflict: &Conflict,
        thorough: bool,
        budget: &mut Budget,
    ) -> Result<Scan, Obstacle> {
        // Even a first step is costly in a wide state, and many conflicts may still be waiting.
        if budget.left() == 0 {
            return Err(Obstacle::OutOfWork);
        }
        let network = &mut self.network;
        match self.method {
            Method::Xlr(Some(tokens)) => pairs::check_within(network, conflict, tokens, budget)?,
            Method::Xlr(None) => pairs::check_disjoint(network, conflict, budget)?,
            // Subsets can multiply for long before they show that a conflict is hopeless. Pairs
            // cannot, but there can be too many of them where the subsets are few.
            _ if thorough => {
                let check = |budget: &mut _| pairs::check_disjoint(network, conflict, budget);
                if let Err(lost @ Obstacle::LostTrack(_)) = budget.lend(budget.left() / 4, check) {
                    return Err(lost);
                }
            }
            _ => {}
        }
        let states = minimize::minimize(self.subsets.scanner(network, conflict, budget)?, budget)?;
        let lookahead = minimize::longest_scan(&states);
        Ok(Scan { choices: conflict.choices.clone(), states, by: self.method, lookahead })
    }
}
