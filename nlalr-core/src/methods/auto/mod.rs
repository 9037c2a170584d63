//! `auto`: for each conflict, the cheapest thing that settles it.
//!
//! 1. Declared choices, and splitting where they or one token depend on the left context. After
//!    this the parser acts as `lr1` does.
//! 2. Regular lookahead of each kind in turn (`ladder`).
//! 3. The same, with conflicts inside brackets decided at the opener (`openers`).
//! 4. The same, on states that are split for the lookahead's sake.
//! 5. Noncanonical states. They come last since they alone run actions out of order.

mod ladder;
mod markers;
mod openers;

use super::draft::Draft;
use super::split::{self, Aim};
use super::{Method, Settler, noncanonical};
use crate::automaton::Automaton;
use crate::limits::Limits;
use crate::lr::{Facts, Table, TooLarge};
use crate::support::{Budget, FastSet};

pub(super) fn construct(
    facts: &Facts,
    lalr: Draft,
    limits: &Limits,
) -> Result<(Draft, Option<Automaton>), TooLarge> {
    let mut draft =
        ladder::split_and_climb(facts, lalr, limits, &mut Budget::new(limits.lookahead_work))?;
    if draft.hopeful().is_empty() {
        return Ok((draft, None));
    }

    let modest = modest(&draft, limits);
    let budget = || Budget::new(limits.lookahead_work / 2);
    let early = match openers::decide_at_openers(facts, &draft, &modest, &mut budget()) {
        Some((draft, automaton)) if draft.hopeful().is_empty() => return Ok((draft, automaton)),
        partial => partial.map(|it| it.0),
    };
    let mut drafts = Vec::new();
    if let Some(mut unfolded) = unfold(facts, &draft, &modest) {
        ladder::climb(facts, &mut unfolded, &mut budget());
        if unfolded.open.is_empty() {
            return Ok((unfolded, None));
        }
        if unfolded.open_sites().len() < draft.open_sites().len() {
            drafts.push(std::mem::replace(&mut draft, unfolded));
        }
    }
    drafts.insert(0, draft);
    let (draft, automaton) = suspend(facts, drafts, limits);
    // A refusal shows as few conflicts as any one attempt has left.
    let fewer = early.filter(|early| early.open_sites().len() < draft.open_sites().len());
    Ok((fewer.unwrap_or(draft), automaton))
}

/// The limits for a long shot, which must not cost much more than the automaton so far.
fn modest(draft: &Draft, limits: &Limits) -> Limits {
    let roomy = 4 * draft.table.machine.states.len() + 5000;
    Limits { parser_states: limits.parser_states.min(roomy), ..limits.clone() }
}

/// A fresh draft whose states are split for the open conflicts of `draft`, if any are.
fn unfold(facts: &Facts, draft: &Draft, limits: &Limits) -> Option<Draft> {
    let split =
        split::split_where_needed(facts, &draft.table, Aim::Lookahead, limits).ok().flatten();
    let split = split.map(|table| draft.refined(table, Settler::Splitting));
    let current = split.as_ref().unwrap_or(draft);
    let sites: FastSet<_> =
        draft.hopeful().into_iter().map(|conflict| draft.site(conflict)).collect();
    let conflicts: Vec<_> =
        current.table.conflicts.iter().filter(|it| sites.contains(&current.site(it))).collect();
    let machine = &current.table.machine;
    match split::Lanes::trace(facts, machine, &conflicts, limits)
        .and_then(|it| it.unfold(facts, machine, limits))
    {
        Some(unfolded) if unfolded.states.len() > machine.states.len() => {
            Some(current.refined(Table::new(facts, unfolded), Settler::Splitting))
        }
        _ => split,
    }
}

/// Tries noncanonical states on `drafts`. If none succeeds, returns the first with what it has
/// left.
fn suspend(facts: &Facts, mut drafts: Vec<Draft>, limits: &Limits) -> (Draft, Option<Automaton>) {
    let is_ambiguous = drafts[0].hopeful().len() < drafts[0].open.len();
    // A scan can leave a state with a conflict on a nonterminal that suspending would have avoided.
    if let Some(plain) = drafts.last().filter(|draft| !draft.scans.is_empty() && !is_ambiguous) {
        drafts.push(plain.refined(plain.table.clone(), Settler::Splitting));
    }
    let long_shot = modest(&drafts[0], limits);
    let methods = [(Method::Nlalr, limits), (Method::NlalrTransition, &long_shot)];
    let mut best = None;
    'search: for (method, limits) in methods {
        for (position, draft) in drafts.iter().enumerate() {
            let outcome = noncanonical::construct(facts, draft, method, limits);
            let succeeded = matches!(outcome, Ok(Ok(_)));
            if succeeded || position == 0 && best.is_none() {
                best = outcome.ok().map(|outcome| (method, position, outcome));
            }
            // With an ambiguity, all that was left to learn is which other conflicts to report.
            if succeeded || is_ambiguous {
                break 'search;
            }
        }
    }
    let Some((method, position, outcome)) = best else { return (drafts.swap_remove(0), None) };
    let mut draft = drafts.swap_remove(position);
    let automaton = draft.adopt(method, outcome);
    (draft, automaton)
}
