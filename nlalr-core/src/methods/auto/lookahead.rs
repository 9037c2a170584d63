//! Trying each kind of regular lookahead on the conflicts that the kinds before have left.
//!
//! There are two passes. In the first, each kind has a fixed budget, so that a conflict which is cheap
//! for a late kind is settled however hard the others are for the early ones. The second is for the
//! conflicts that ran out of work, with the kinds where they did.

use crate::ambiguity::Finder;
use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;
use crate::lr::{Conflict, Facts, is_covered};
use crate::methods::draft::{Draft, Obstacle, OpenConflict};
use crate::methods::method::Method;
use crate::methods::regular::{self, Request};
use crate::methods::tuning::{
    FIRST_PASS_PARTS, LONG_AMBIGUITY_SEARCH, MEDIUM_AMBIGUITY_SEARCH, QUICK_WORK,
    SHORT_AMBIGUITY_SEARCH, TRIAL_DISCOUNT,
};
use crate::support::limits::Limits;
use crate::support::{Budget, FastMap, FastSet};

/// The kinds of lookahead, cheapest first.
const KINDS: [Method; 9] = [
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

type Cell = (StateId, TerminalId);

/// Settles what lookahead can.
pub(super) fn settle(facts: &Facts, draft: &mut Draft, limits: &Limits) {
    let work = limits.lookahead_work;
    let covered = |conflict: &Conflict| is_covered(facts.grammar, &conflict.choices);
    let uncovered = |conflict: &Conflict| !covered(conflict);

    let budget = &mut Budget::new(work / TRIAL_DISCOUNT);
    for (position, method) in KINDS.into_iter().enumerate() {
        if position == 1 {
            budget.lend(budget.left() / 4, |budget| {
                mark_ambiguities(facts, draft, &covered, SHORT_AMBIGUITY_SEARCH, budget)
            });
        }
        let request = Request { method, wanted: &covered, most_each: QUICK_WORK };
        budget.lend(budget.left() / 2, |budget| regular::settle(facts, draft, &request, budget));
    }

    let mut starved = Vec::<FastSet<Cell>>::new();
    for (position, method) in KINDS.into_iter().enumerate() {
        if let Some(&each) = [SHORT_AMBIGUITY_SEARCH, MEDIUM_AMBIGUITY_SEARCH].get(position) {
            mark_ambiguities(facts, draft, &uncovered, each, &mut Budget::new(work / 10));
        }
        let request = Request { method, wanted: &uncovered, most_each: QUICK_WORK };
        regular::settle(facts, draft, &request, &mut Budget::new(work / FIRST_PASS_PARTS));
        let out_of_work = draft.open.iter().filter(|open| open.obstacle == Obstacle::OutOfWork);
        let out_of_work =
            out_of_work.map(|open| &open.conflict).filter(|conflict| uncovered(conflict));
        starved.push(out_of_work.map(|conflict| (conflict.state, conflict.terminal)).collect());
    }

    let budget = &mut Budget::new(work);
    if draft.has_uncovered_ambiguity(facts) {
        budget.lend(work / 5, |budget| {
            mark_ambiguities(facts, draft, &uncovered, LONG_AMBIGUITY_SEARCH, budget)
        });
    }
    for (method, cells) in KINDS.into_iter().zip(starved) {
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
