//! `auto`: for each conflict, the cheapest thing that settles it.
//!
//! 1. Declared choices, and splitting where they or one token depend on the left context. After
//!    this the parser acts as `lr1` does.
//! 2. Regular lookahead, up the [`LADDER`].
//! 3. The same on states that are split for the lookahead's sake.
//! 4. Noncanonical states. They come last since they alone run actions out of order.

use super::draft::{Draft, Obstacle, OpenConflict};
use super::split::{self, Aim};
use super::{Method, Settler, noncanonical, regular};
use crate::automaton::Automaton;
use crate::limits::Limits;
use crate::lr::{Facts, Table, TooLarge};
use crate::support::{Budget, FastMap, FastSet};
use crate::witness::Finder;

/// The kinds of lookahead, cheapest first.
const LADDER: [Method; 9] = [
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

pub(super) fn construct(
    facts: &Facts,
    lalr: Draft,
    limits: &Limits,
) -> Result<(Draft, Option<Automaton>), TooLarge> {
    let mut draft = match split::split_where_needed(facts, &lalr.table, Aim::Lr1, limits)? {
        Some(table) => lalr.refined(table, Settler::Splitting),
        None => lalr,
    };
    look_ahead(facts, &mut draft, limits);
    if draft.open.iter().all(|open| open.obstacle == Obstacle::Ambiguity) {
        return Ok((draft, None));
    }

    // What follows is a long shot, and must not cost much more than the automaton so far.
    let roomy = 4 * draft.table.machine.states.len() + 5000;
    let limits = Limits { parser_states: limits.parser_states.min(roomy), ..limits.clone() };
    let mut drafts = vec![draft];
    if let Some(mut unfolded) = unfold(facts, &drafts[0], &limits) {
        look_ahead(facts, &mut unfolded, &limits);
        if unfolded.open.is_empty() {
            return Ok((unfolded, None));
        }
        if unfolded.open_sites().len() < drafts[0].open_sites().len() {
            drafts.insert(0, unfolded);
        }
    }
    Ok(suspend(facts, drafts, &limits))
}

fn look_ahead(facts: &Facts, draft: &mut Draft, limits: &Limits) {
    let mut budget = Budget::new(limits.lookahead_work);
    for method in LADDER {
        budget.lend(budget.left() / 2, |budget| regular::settle(facts, draft, method, budget));
        if method == LADDER[0] && !draft.open.is_empty() {
            mark_ambiguities(facts, draft, limits);
        }
    }
}

/// Most conflicts that the first rung leaves are ambiguities, and a short search saves the others.
fn mark_ambiguities(facts: &Facts, draft: &mut Draft, limits: &Limits) {
    let finder = Finder::new(facts, &draft.table);
    let mut budget = Budget::new(limits.lookahead_work / 10);
    let mut ambiguous = FastMap::default();
    for OpenConflict { conflict, obstacle } in &mut draft.open {
        let search = |budget: &mut Budget| finder.ambiguity(conflict, budget).is_some();
        let found = ambiguous.entry(conflict.choices.clone());
        if *found.or_insert_with(|| budget.lend(budget.left() / 20, search)) {
            *obstacle = Obstacle::Ambiguity;
        }
    }
}

/// A fresh draft whose states are split for the open conflicts of `draft`, if any are.
fn unfold(facts: &Facts, draft: &Draft, limits: &Limits) -> Option<Draft> {
    let split =
        split::split_where_needed(facts, &draft.table, Aim::Lookahead, limits).ok().flatten();
    let split = split.map(|table| draft.refined(table, Settler::Splitting));
    let current = split.as_ref().unwrap_or(draft);
    let hopeful = draft.open.iter().filter(|open| open.obstacle != Obstacle::Ambiguity);
    let sites: FastSet<_> = hopeful.map(|open| draft.site(&open.conflict)).collect();
    let conflicts: Vec<_> =
        current.table.conflicts.iter().filter(|it| sites.contains(&current.site(it))).collect();
    match split::unfold_lanes(facts, &current.table.machine, &conflicts, limits) {
        Some(machine) if machine.states.len() > current.table.machine.states.len() => {
            Some(current.refined(Table::new(facts, machine), Settler::Splitting))
        }
        _ => split,
    }
}

/// Tries noncanonical states on `drafts`. If none succeeds, returns the first with what it has left.
fn suspend(facts: &Facts, mut drafts: Vec<Draft>, limits: &Limits) -> (Draft, Option<Automaton>) {
    // A scan can leave a state with a conflict on a nonterminal that suspending would have avoided.
    if let Some(plain) = drafts.last().filter(|draft| !draft.scans.is_empty()) {
        drafts.push(plain.refined(plain.table.clone(), Settler::Splitting));
    }
    let mut first_failure = None;
    for method in [Method::Nlalr, Method::NlalrTransition] {
        for (position, draft) in drafts.iter().enumerate() {
            match noncanonical::construct(facts, draft, method, limits) {
                Ok(outcome @ Ok(_)) => {
                    let mut draft = drafts.swap_remove(position);
                    let automaton = draft.adopt(method, outcome);
                    return (draft, automaton);
                }
                Ok(failure) if position == 0 && method == Method::Nlalr => {
                    first_failure = Some(failure)
                }
                _ => {}
            }
        }
    }
    let mut draft = drafts.swap_remove(0);
    if let Some(failure) = first_failure {
        draft.adopt(Method::Nlalr, failure);
    }
    (draft, None)
}
