//! Narrows lookaheads to each `pub` rule.
//!
//! All starts share one automaton, so a state may reduce on a terminal that follows only under
//! another start. The error is still found before the next shift, but by then actions have run and
//! `expected` has shrunk. These sets give each start the errors of an automaton of its own.
//!
//! Source: DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets", over the
//! transitions that the start reaches. Only plain LR(1) automata are narrowed.

use super::matrix::TooLarge;
use super::sets::SetPool;
use crate::grammar::{Grammar, TerminalId};
use crate::lr::automaton::{Automaton, StateId};
use crate::lr::{Facts, Lookaheads, Machine, MachineState};
use crate::support::{FastSet, IdSet, IdVec};

/// Past this many starts times states, the sets would outweigh the rest of the tables.
const MOST_CELLS: usize = 100_000;

#[derive(Default)]
pub struct StartLookaheads {
    sets: FastSet<IdSet<TerminalId>>,
    /// For each start and each state that it reaches, the index of the set on which to reduce.
    by_start: Vec<IdVec<StateId, Option<usize>>>,
}

impl StartLookaheads {
    pub fn new(grammar: &Grammar, automaton: &Automaton) -> Self {
        let mut narrowed = Self::default();
        let starts = automaton.starts.len();
        if starts == 1 || starts * automaton.states.len() > MOST_CELLS {
            return narrowed;
        }
        let Some(machine) = plain_machine(grammar, automaton) else { return narrowed };
        let facts = Facts::new(grammar);
        let lookaheads = Lookaheads::new(&facts, &machine);
        for &start in &automaton.starts {
            let reached = reachable(&machine, start);
            let mut follow = IdVec::new();
            for (id, state) in machine.states.entries() {
                for &(_, target) in &state.gotos {
                    let read = reached.contains(id).then(|| lookaheads.read[target].clone());
                    follow.push(read.unwrap_or_else(|| facts.no_terminals()));
                }
            }
            lookaheads.includes.close(&mut follow);
            let mut sets = IdVec::filled(machine.states.len(), facts.no_terminals());
            for &(state, _, transition) in &lookaheads.lookback {
                sets[state].union_with(&follow[transition]);
            }
            let intern =
                |(set, state)| reached.contains(state).then(|| narrowed.sets.insert_full(set).0);
            let indices = sets.into_iter().zip(machine.states.ids()).map(intern).collect();
            narrowed.by_start.push(indices);
        }
        narrowed
    }

    /// Numbers a new state that reduces on what `state` does.
    pub fn duplicate(&mut self, state: StateId) {
        for sets in &mut self.by_start {
            sets.push(sets[state]);
        }
    }

    /// Takes out of `terminals` those on which, under some start, `first` reduces and `later` does not.
    pub fn keep_agreed(&self, terminals: &mut IdSet<TerminalId>, first: StateId, later: StateId) {
        for sets in &self.by_start {
            if let (Some(first), Some(later)) = (sets[first], sets[later]) {
                let mut disputed = self.sets[first].clone();
                disputed.subtract(&self.sets[later]);
                terminals.subtract(&disputed);
            }
        }
    }

    /// Takes out of `terminals` those on which `state` does not reduce under some start.
    pub fn keep_common(&self, state: StateId, terminals: &mut IdSet<TerminalId>) {
        for index in self.by_start.iter().filter_map(|sets| sets[state]) {
            terminals.intersect_with(&self.sets[index]);
        }
    }

    pub(super) fn encode(&self, pool: &mut SetPool) -> Result<Vec<u16>, TooLarge> {
        let codes = self.sets.iter().map(|set| pool.intern(set)).collect::<Result<Vec<_>, _>>()?;
        let sets = self.by_start.iter().flat_map(IdVec::iter);
        Ok(sets.map(|set| set.map_or(0, |index| codes[index])).collect())
    }
}

/// The machine under `automaton`, unless declarations or lookahead have taken transitions from it.
fn plain_machine(grammar: &Grammar, automaton: &Automaton) -> Option<Machine> {
    let declares = !grammar.levels.is_empty()
        || grammar.productions.iter().any(|production| production.preference.is_some());
    if declares || automaton.is_noncanonical() || !automaton.scanners.is_empty() {
        return None;
    }
    let states = automaton.states.iter().map(|state| MachineState {
        shifts: state.shifts.clone(),
        gotos: state.gotos.clone(),
        reductions: state.reductions.iter().map(|reduce| reduce.production).collect(),
        ..MachineState::default()
    });
    Some(Machine::new(states.collect(), automaton.starts.clone()))
}

fn reachable(machine: &Machine, start: StateId) -> IdSet<StateId> {
    let (mut reached, mut pending) = (IdSet::new(machine.states.len()), vec![start]);
    reached.insert(start);
    while let Some(state) = pending.pop() {
        let targets = machine.states[state].transitions().map(|(_, target)| target);
        pending.extend(targets.filter(|&target| reached.insert(target)));
    }
    reached
}
