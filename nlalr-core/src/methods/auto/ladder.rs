//! Trying each kind of regular lookahead on the conflicts that the kinds before have left.

use crate::limits::Limits;
use crate::lr::{Facts, TooLarge};
use crate::methods::draft::{Draft, Obstacle, OpenConflict};
use crate::methods::split::Aim;
use crate::methods::{Method, regular};
use crate::support::{Budget, FastMap};
use crate::witness::Finder;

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

/// The steps spent on one conflict in search of an ambiguity before each of the first rungs: while
/// none is known, and once the grammar is sure to be refused. Most hopeless conflicts are
/// ambiguities, and finding one saves all further rungs.
const SEARCH_WORK: [[u64; 2]; 3] = [[3_000, 3_000], [30_000, 30_000], [0, 1_000_000]];

/// Splits `lalr` as far as LR(1) needs, and settles what lookahead can.
pub(super) fn split_and_climb(
    facts: &Facts,
    lalr: Draft,
    limits: &Limits,
    budget: &mut Budget,
) -> Result<Draft, TooLarge> {
    let mut draft = lalr.split(facts, Aim::Lr1, limits)?;
    climb(facts, &mut draft, budget);
    Ok(draft)
}

/// Settles what lookahead can.
pub(super) fn climb(facts: &Facts, draft: &mut Draft, budget: &mut Budget) {
    for (rung, method) in RUNGS.into_iter().enumerate() {
        let hopeful = draft.hopeful().len();
        if hopeful == 0 {
            return;
        }
        let each =
            SEARCH_WORK.get(rung).map_or(0, |it| it[usize::from(hopeful < draft.open.len())]);
        if each > 0 {
            budget.lend(budget.left() / 5, |budget| mark_ambiguities(facts, draft, each, budget));
        }
        budget.lend(budget.left() / 2, |budget| regular::settle(facts, draft, method, budget));
    }
}

/// Searches once for each set of competing actions. Their conflicts are reported as one anyway.
fn mark_ambiguities(facts: &Facts, draft: &mut Draft, each: u64, budget: &mut Budget) {
    let finder = Finder::new(facts, &draft.table);
    let mut ambiguous = FastMap::default();
    for OpenConflict { conflict, obstacle } in &mut draft.open {
        let known = *obstacle == Obstacle::Ambiguity;
        let search = |budget: &mut Budget| known || finder.ambiguity(conflict, budget).is_some();
        if *ambiguous.entry(conflict.choices.clone()).or_insert_with(|| budget.lend(each, search)) {
            *obstacle = Obstacle::Ambiguity;
        }
    }
}
