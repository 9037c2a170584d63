//! Tracing the failures of noncanonical states back to the conflicts at which suspension began.

use super::states::Sketch;
use crate::grammar::Symbol;
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Conflict, Facts, Table};
use crate::methods::draft::Draft;
use crate::support::{Graph, Id, IdSet, IdVec, sort_by_key};

/// The conflicts of the canonical states that fail, or whose suspension leads to a failure.
///
/// Where trials are allowed, the other conflicts will count as proved. A failure in a canonical
/// state then counts too, since a suspended phrase may hold the phrase that fails.
pub(super) fn conflicts(
    facts: &Facts,
    draft: &Draft,
    sketches: &IdVec<StateId, Sketch>,
) -> Vec<Conflict> {
    let (grammar, table) = (facts.grammar, &draft.table);
    let may_try = grammar.tries_all
        || grammar.productions.iter().any(|production| production.trial.is_some());
    let homes = canonical_homes(table, sketches);
    let (mut edges, mut failing) = (Vec::new(), Vec::new());
    for (id, sketch) in sketches.entries().filter(|&(id, _)| may_try || homes[id].is_none()) {
        edges.extend(transitions(sketch).into_iter().map(|(_, target)| (target, id)));
        failing.extend((!sketch.failures.is_empty()).then_some(id));
    }
    let doomed = IdSet::of(sketches.len(), Graph::new(sketches.len(), &edges).reach(&failing));

    let mut conflicts = Vec::new();
    for (sketch, home) in sketches.iter().zip(homes) {
        let Some(home) = home else { continue };
        let leads_nowhere = |cell: &&(Symbol, _)| {
            sketch.state.target(cell.0).is_some_and(|target| doomed.contains(target))
        };
        for (symbol, choices) in
            sketch.suspensions.iter().filter(leads_nowhere).chain(&sketch.failures)
        {
            conflicts.extend(terminal_conflicts(facts, table, home, *symbol, choices));
        }
    }
    sort_by_key(&mut conflicts, |conflict| (conflict.state, conflict.terminal));
    conflicts.dedup_by_key(|conflict| (conflict.state, conflict.terminal));
    if may_try {
        let cell = |conflict: &Conflict| (conflict.state, conflict.terminal);
        let open = draft.open.iter().map(|open| &open.conflict);
        return open
            .filter(|open| conflicts.binary_search_by_key(&cell(open), cell).is_ok())
            .cloned()
            .collect();
    }
    conflicts
}

fn transitions(sketch: &Sketch) -> Vec<(Symbol, StateId)> {
    let scanned = sketch
        .scans
        .iter()
        .filter_map(|&(terminal, _, target)| Some((Symbol::Terminal(terminal), target?)));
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
            let mut own =
                own.filter(|conflict| facts.first(rule).contains(conflict.terminal)).peekable();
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
