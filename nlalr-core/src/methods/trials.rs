//! Leaving conflicts to trials, which run the competing stacks ahead on the real input.
//!
//! A trial follows the canonical table, so it is exact whatever is declared. It stands in for a
//! proof only where the author allows that. It also runs the conflicts that were proved harmless by
//! a construction whose own states cannot be used.

use super::draft::{Draft, Resolution, Scan};
use super::loops::Loops;
use crate::grammar::TerminalId;
use crate::lr::automaton::{ChoiceId, ScanMove, ScanStates, StateId};
use crate::lr::{Choice, Facts, is_covered, trial_place};
use crate::support::{Id, sort_by_key};

/// Gives a trial to each open conflict that may have one. If that leaves none, the conflicts that
/// other states would have bypassed get one too, since `draft` is then the parser.
pub(super) fn settle(facts: &Facts, draft: &mut Draft) {
    let (covered, open): (Vec<_>, Vec<_>) = std::mem::take(&mut draft.open)
        .into_iter()
        .partition(|open| is_covered(facts.grammar, &open.conflict.choices));
    draft.open = open;
    let mut tried: Vec<_> = covered.into_iter().map(|open| open.conflict).collect();
    if draft.open.is_empty() {
        tried.extend(draft.bypassed.drain(..).map(|(conflict, _)| conflict));
    }
    for conflict in tried {
        let cell = (conflict.state, conflict.terminal);
        let first_stage = draft.first_stages.swap_remove(&cell);
        add_trial(facts, draft, cell, first_stage);
    }
}

/// Only a trial can keep a tree off a loop, and only if it sees the whole loop made. So every
/// reduction that may be part of one goes to a trial, with or without a rival.
pub(super) fn watch_loops(facts: &Facts, draft: &mut Draft, loops: &Loops) {
    for state in draft.table.reachable.clone().iter() {
        let mut terminals = facts.no_terminals();
        for (production, lookahead) in &draft.table.rows[state].reductions {
            let production = &facts.grammar.productions[*production];
            if production.rhs.is_empty() || loops.classes[production.lhs].is_some() {
                terminals.union_with(lookahead);
            }
        }
        terminals.iter().for_each(|terminal| add_trial(facts, draft, (state, terminal), None));
    }
}

/// `first_stage` decides what it can among the choices of the cell, in their ascending order.
fn add_trial(
    facts: &Facts,
    draft: &mut Draft,
    (state, terminal): (StateId, TerminalId),
    first_stage: Option<ScanStates>,
) {
    let ascending = draft.table.rows[state].choices(terminal);
    let mut choices = ascending.clone();
    sort_by_key(&mut choices, |&choice| trial_place(facts.grammar, choice));
    let place = |choice: Choice| choices.iter().take_while(|&&other| other != choice).count();
    let mut states = first_stage.unwrap_or_else(|| vec![Vec::new()].into());
    for (_, step) in states.iter_mut().flatten() {
        if let ScanMove::Decide(choice) = step {
            *choice = ChoiceId::new(place(ascending[choice.index()]));
        }
    }
    if !choices.is_empty() {
        let scan = Scan { choices, states, by: Resolution::Trial, lookahead: None };
        draft.scans.insert((state, terminal), scan);
    }
}
