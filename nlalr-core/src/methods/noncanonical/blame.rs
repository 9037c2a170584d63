//! Tracing the failures of noncanonical states back to the conflicts at which suspension began.

use super::states::Sketch;
use crate::automaton::StateId;
use crate::grammar::Symbol;
use crate::lr::{Choice, Conflict, Facts, Table};
use crate::support::{Graph, Id, IdSet, IdVec, sort_by_key};

/// The conflicts of the canonical states that fail, or whose suspension leads to a failure.
pub(super) fn conflicts(
    facts: &Facts,
    table: &Table,
    sketches: &IdVec<StateId, Sketch>,
) -> Vec<Conflict> {
    let failing = sketches.ids().filter(|&id| !sketches[id].failures.is_empty());
    let homes = canonical_homes(table, sketches);
    let mut edges = Vec::new();
    for (id, sketch) in sketches.entries().filter(|it| homes[it.0].is_none()) {
        edges.extend(transitions(sketch).into_iter().map(|(_, target)| (target, id)));
    }
    let suspended: Vec<_> = failing.filter(|&id| homes[id].is_none()).collect();
    let doomed = IdSet::of(sketches.len(), Graph::new(sketches.len(), &edges).reach(&suspended));

    let mut conflicts = Vec::new();
    for (sketch, home) in sketches.iter().zip(homes) {
        let Some(home) = home else { continue };
        let leads_nowhere =
            |cell: &&(Symbol, _)| sketch.state.target(cell.0).is_some_and(|it| doomed.contains(it));
        for (symbol, choices) in
            sketch.suspensions.iter().filter(leads_nowhere).chain(&sketch.failures)
        {
            conflicts.extend(terminal_conflicts(facts, table, home, *symbol, choices));
        }
    }
    sort_by_key(&mut conflicts, |conflict| (conflict.state, conflict.terminal));
    conflicts.dedup_by_key(|conflict| (conflict.state, conflict.terminal));
    conflicts
}

fn transitions(sketch: &Sketch) -> Vec<(Symbol, StateId)> {
    let scanned = sketch.scans.iter().filter_map(|it| Some((Symbol::Terminal(it.0), it.2?)));
    sketch.state.transitions().chain(scanned).collect()
}

/// For each state that is reached without suspending, the state of the table that it stands for.
fn canonical_homes(
    table: &Table,
    sketches: &IdVec<StateId, Sketch>,
) -> IdVec<StateId, Option<StateId>> {
    let mut homes = IdVec::filled(sketches.len(), None);
    let starts = table.machine.starts.iter().enumerate();
    let mut pending: Vec<_> = starts.map(|(index, &home)| (StateId::new(index), home)).collect();
    while let Some((id, home)) = pending.pop() {
        if homes[id].is_some() {
            continue;
        }
        homes[id] = Some(home);
        for (symbol, target) in transitions(&sketches[id]) {
            if sketches[id].suspensions.iter().all(|suspension| suspension.0 != symbol) {
                pending
                    .extend(table.machine.states[home].target(symbol).map(|next| (target, next)));
            }
        }
    }
    homes
}

/// The conflicts on terminals that stand for `choices` competing on `symbol`.
fn terminal_conflicts(
    facts: &Facts,
    table: &Table,
    state: StateId,
    symbol: Symbol,
    choices: &[Choice],
) -> Vec<Conflict> {
    let own = table.conflicts.iter().filter(|conflict| conflict.state == state);
    let terminal = match symbol {
        Symbol::Terminal(terminal) if choices.len() > 1 => terminal,
        // The leftmost variant suspends where there is one action, because of the state's
        // conflicts.
        Symbol::Terminal(terminal) if own.clone().next().is_none() => terminal,
        Symbol::Terminal(_) => return own.cloned().collect(),
        Symbol::Nonterminal(rule) => {
            let mut own = own.filter(|it| facts.first(rule).contains(it.terminal)).peekable();
            if own.peek().is_some() {
                return own.cloned().collect();
            }
            facts.first(rule).iter().next().expect("only visible nonterminals are lookaheads")
        }
    };
    let shifts = table.machine.states[state].target(Symbol::Terminal(terminal)).is_some();
    let choices = choices.iter().copied().filter(|&choice| shifts || choice != Choice::Shift);
    vec![Conflict { state, terminal, choices: choices.collect() }]
}
