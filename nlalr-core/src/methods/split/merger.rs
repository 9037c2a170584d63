//! Merging similar states, which have the same kernel, without changing what the parser does.
//!
//! Invariant: merged states have merged successors, and a class acts on each terminal as each of
//! its states that acts on it at all. That covers declared choices as well as conflicts.

use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;
use crate::lr::{Facts, Machine, Row, Table, surviving_choices};
use crate::support::{IdSet, IdVec};

/// A partition of the states of a table into classes.
pub(super) struct Merger<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    parent: IdVec<StateId, StateId>,
    size: IdVec<StateId, u32>,
    /// For the representative of each class, the united lookaheads of its reductions.
    lookaheads: IdVec<StateId, Vec<IdSet<TerminalId>>>,
    /// The steps taken so far.
    pub work: usize,
}

impl<'a> Merger<'a> {
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Self {
        let states = &table.machine.states;
        let (parent, size) = (states.ids().collect(), IdVec::filled(states.len(), 1));
        let lookaheads = table.lookaheads.of.clone();
        Self { facts, machine: &table.machine, parent, size, lookaheads, work: 0 }
    }

    fn representative(&self, mut state: StateId) -> StateId {
        while self.parent[state].0 != state.0 {
            state = self.parent[state];
        }
        state
    }

    /// Merges the classes of each pair, and of their successors; or else nothing.
    pub fn try_merge(&mut self, mut pairs: Vec<(StateId, StateId)>) -> bool {
        let mut trail = Vec::new();
        while let Some((left, right)) = pairs.pop() {
            let (mut kept, mut absorbed) = (self.representative(left), self.representative(right));
            if kept == absorbed {
                continue;
            }
            if self.size[kept] < self.size[absorbed] {
                (kept, absorbed) = (absorbed, kept);
            }
            let (left, right) = (&self.machine.states[kept], &self.machine.states[absorbed]);
            self.work += 20 + left.shifts.len() + left.gotos.len();
            let Some(united) = self.unite(kept, absorbed) else {
                for (kept, absorbed, lookaheads) in trail.into_iter().rev() {
                    self.parent[absorbed] = absorbed;
                    self.size[kept] -= self.size[absorbed];
                    self.lookaheads[kept] = lookaheads;
                }
                return false;
            };
            trail.push((kept, absorbed, std::mem::replace(&mut self.lookaheads[kept], united)));
            self.parent[absorbed] = kept;
            self.size[kept] += self.size[absorbed];
            let successors = left.transitions().zip(right.transitions());
            pairs.extend(successors.map(|(a, b)| (a.1, b.1)).filter(|(a, b)| a != b));
        }
        true
    }

    /// The lookaheads of two classes together, unless one of them would then act otherwise.
    fn unite(&self, left: StateId, right: StateId) -> Option<Vec<IdSet<TerminalId>>> {
        let mut united = self.lookaheads[left].clone();
        if united == self.lookaheads[right] {
            return Some(united);
        }
        united.iter_mut().zip(&self.lookaheads[right]).for_each(|(a, b)| _ = a.union_with(b));
        let row = |sets: &[IdSet<_>]| Row::new(self.facts, &self.machine.states[left], sets.into());
        let (both, sides) = (row(&united), [left, right].map(|side| row(&self.lookaheads[side])));
        let unchanged = |terminal| {
            let survivors =
                |choices: &[_]| surviving_choices(self.facts.grammar, terminal, choices);
            let after = survivors(&both.choices(terminal));
            sides.iter().all(|side| match &side.choices(terminal)[..] {
                [] => after.len() <= 1,
                before => survivors(before) == after,
            })
        };
        both.contested().into_iter().all(unchanged).then_some(united)
    }

    /// The machine whose states are the classes.
    pub fn finish(self) -> Machine {
        self.machine.quotient(&self.parent.ids().map(|state| self.representative(state)).collect())
    }
}
