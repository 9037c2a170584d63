//! Trying each kind of regular lookahead on the conflicts that the kinds before have left.
//!
//! The ladder is climbed twice. The first time, each rung has a fixed budget, so that a conflict
//! which is cheap on a high rung is settled however hard the others are on the low ones. The second
//! time is for those that ran out of work, on the rungs where they did.

use crate::ambiguity::Finder;
use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;
use crate::lr::{Conflict, Facts, is_covered};
use crate::methods::draft::{Draft, Obstacle, OpenConflict};
use crate::methods::method::Method;
use crate::methods::regular::{self, QUICK_WORK, Request};
use crate::support::limits::Limits;
use crate::support::{Budget, FastMap, FastSet};

/// The kinds of lookahead, cheapest first.
const RUNGS: [Method; 9] = [
    Method::Lrr(1),
    Method::Nested(1),
    Method::NestedAnchored(1),
    Method::LrrAnchored(1),
    Method::Lrr(2),
    Method::Nested(2),
    Method::NestedAnchored(4),
    Method::LrrAnchored(4),
    Method::Lrr(4),
];

/// A proof that only spares a trial gets this many times less work than one that is needed.
pub(super) const TRIAL_DISCOUNT: u64 = 15;

/// On the first climb, each rung gets one of this many parts of the work.
const PARTS: u64 = 15;

/// The steps spent on one conflict in search of an ambiguity: a glance before the first rung, a
/// look before the second, and a long look once the grammar is sure to be refused. Most hopeless
/// conflicts are ambiguities, and finding one saves all further rungs.
const GLANCE: u64 = 3_000;
const LOOK: u64 = 30_000;
const LONG_LOOK: u64 = 1_000_000;

type Cell = (StateId, TerminalId);

/// Settles what lookahead can.
pub(super) fn climb(facts: &Facts, draft: &mut Draft, limits: &Limits) {
    let work = limits.lookahead_work;
    let covered = |conflict: &Conflict| is_covered(facts.grammar, &conflict.choices);
    let uncovered = |conflict: &Conflict| !covered(conflict);

    let budget = &mut Budget::new(work / TRIAL_DISCOUNT);
    for (rung, method) in RUNGS.into_iter().enumerate() {
        if rung == 1 {
            budget.lend(budget.left() / 4, |budget| {
                mark_ambiguities(facts, draft, &covered, GLANCE, budget)
            });
        }
        let request = Request { method, wanted: &covered, most_each: QUICK_WORK };
        budget.lend(budget.left() / 2, |budget| regular::settle(facts, draft, &request, budget));
    }

    let mut starved = Vec::<FastSet<Cell>>::new();
    for (rung, method) in RUNGS.into_iter().enumerate() {
        if let Some(&each) = [GLANCE, LOOK].get(rung) {
            mark_ambiguities(facts, draft, &uncovered, each, &mut Budget::new(work / 10));
        }
        let request = Request { method, wanted: &uncovered, most_each: QUICK_WORK };
        regular::settle(facts, draft, &request, &mut Budget::new(work / PARTS));
        let out_of_work = draft.open.iter().filter(|open| open.obstacle == Obstacle::OutOfWork);
        let out_of_work =
            out_of_work.map(|open| &open.conflict).filter(|conflict| uncovered(conflict));
        starved.push(out_of_work.map(|conflict| (conflict.state, conflict.terminal)).collect());
    }

    let budget = &mut Budget::new(work);
    if draft.has_uncovered_ambiguity(facts) {
        budget
            .lend(work / 5, |budget| mark_ambiguities(facts, draft, &uncovered, LONG_LOOK, budget));
    }
    for (method, cells) in RUNGS.into_iter().zip(starved) {
        let wanted = &|conflict: &Conflict| cells.contains(&(conflict.state, conflict.terminal));
        let request = Request { method, wanted, most_each: u64::MAX };
        budget.lend(budget.left() / 2, |budget| regular::settle(facts, draft, &request, budget));
    }
}

/// Searches once for each set of competing actions. Their conflicts are reported as one anyway.
fn mark_ambiguities(
    facts: &Facts,
    draft: &mut Draft,
    wanted: &dyn Fn(&Conflict) -> bool,
    each: u64,
    budget: &mut Budget,
) {
    if !draft.not_known_ambiguous().into_iter().any(wanted) {
        return;
    }
    let finder = Finder::new(facts, &draft.table);
    let mut ambiguous = FastMap::default();
    for OpenConflict { conflict, obstacle, .. } in
        draft.open.iter_mut().filter(|open| wanted(&open.conflict))
    {
        let known = *obstacle == Obstacle::Ambiguity;
        let search = |budget: &mut Budget| known || finder.ambiguity(conflict, budget).is_some();
        if *ambiguous.entry(conflict.choices.clone()).or_insert_with(|| budget.lend(each, search)) {
            *obstacle = Obstacle::Ambiguity;
        }
    }
}
