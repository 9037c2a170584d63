//! The tops that two stacks may have on one input, once they have parted at a conflict.
//!
//! Invariant: it finds every such pair, and some more: a reduction goes on from every state that
//! could lie below it, as in Baker's lookahead automata.

use super::Machine;
use crate::diagnostics::tuning::TIE_WORK;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::automaton::{Action, StateId};
use crate::support::{Budget, Exhausted, FastMap, FastSet, sorted};

/// How a pair was first reached: from a conflict in this state, or from another pair.
#[derive(Clone, Copy)]
enum Origin {
    Conflict(StateId),
    Pair(usize),
}

pub struct Forks<'a> {
    machine: &'a Machine<'a>,
    /// Each pair, with the terminal before it.
    pairs: FastMap<[StateId; 2], (Origin, TerminalId)>,
    is_complete: bool,
    after_reduction: FastMap<(StateId, ProductionId), Vec<StateId>>,
    after_terminal: FastMap<(StateId, TerminalId), Vec<StateId>>,
}

impl<'a> Forks<'a> {
    pub fn new(machine: &'a Machine<'a>) -> Self {
        let (pairs, after_reduction, after_terminal) = Default::default();
        let mut forks =
            Self { machine, pairs, is_complete: false, after_reduction, after_terminal };
        forks.is_complete = forks.explore(&mut Budget::new(TIE_WORK)).is_ok();
        forks
    }

    fn explore(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let machine = self.machine;
        for &state in &machine.order {
            for &(terminal, _) in &machine.automaton.states[state].scans {
                let tops: Vec<_> = machine
                    .automaton
                    .choices(state, terminal)
                    .into_iter()
                    .map(|action| self.tops(vec![(state, action)], terminal))
                    .collect();
                for (index, ones) in tops.iter().enumerate() {
                    for others in &tops[..index] {
                        self.add([ones, others], (Origin::Conflict(state), terminal), budget)?;
                    }
                }
            }
        }
        let mut index = 0;
        while let Some((&[one, other], _)) = self.pairs.get_index(index) {
            for terminal in machine.grammar.terminals.ids().skip(1) {
                let (ones, others) = (self.after(one, terminal), self.after(other, terminal));
                self.add([&ones, &others], (Origin::Pair(index), terminal), budget)?;
            }
            index += 1;
        }
        Ok(())
    }

    fn add(
        &mut self,
        [ones, others]: [&[StateId]; 2],
        way: (Origin, TerminalId),
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        budget.spend(1 + ones.len() * others.len())?;
        for (&one, &other) in
            ones.iter().flat_map(|one| others.iter().map(move |other| (one, other)))
        {
            self.pairs.entry([one.min(other), one.max(other)]).or_insert(way);
        }
        Ok(())
    }

    /// The tops that a stack with `top` may have after `terminal`.
    fn after(&mut self, top: StateId, terminal: TerminalId) -> Vec<StateId> {
        if let Some(known) = self.after_terminal.get(&(top, terminal)) {
            return known.clone();
        }
        let actions =
            self.machine.automaton.choices(top, terminal).into_iter().map(|action| (top, action));
        let tops = self.tops(actions.collect(), terminal);
        self.after_terminal.insert((top, terminal), tops.clone());
        tops
    }

    fn tops(&mut self, mut pending: Vec<(StateId, Action)>, terminal: TerminalId) -> Vec<StateId> {
        let (machine, mut seen, mut tops) = (self.machine, FastSet::default(), Vec::new());
        while let Some((state, action)) = pending.pop() {
            let id = match action {
                Action::Reduce(id) => id,
                Action::Shift(top) => {
                    tops.push(top);
                    continue;
                }
                _ => continue,
            };
            let gotos = self.after_reduction.entry((state, id)).or_insert_with(|| {
                let production = &machine.grammar.productions[id];
                let below = |states: Vec<StateId>, _| {
                    sorted(
                        states
                            .iter()
                            .flat_map(|&state| &machine.predecessors[state])
                            .copied()
                            .collect(),
                    )
                };
                let goto = |state: StateId| {
                    machine.automaton.states[state].target(Symbol::Nonterminal(production.lhs))
                };
                production
                    .rhs
                    .iter()
                    .fold(vec![state], below)
                    .into_iter()
                    .filter_map(goto)
                    .collect()
            });
            for &next in gotos.iter().filter(|&&next| seen.insert(next)) {
                pending.extend(
                    machine
                        .automaton
                        .choices(next, terminal)
                        .into_iter()
                        .map(|action| (next, action)),
                );
            }
        }
        sorted(tops)
    }

    /// The symbols of an input after which two stacks may each accept one of `terminals`.
    pub fn accepting_both(&mut self, terminals: [TerminalId; 2]) -> Option<Vec<Symbol>> {
        let machine = self.machine;
        if !self.is_complete {
            // All that is known is that both tops follow one terminal.
            let tops = |terminal| {
                let acts = move |state: &&StateId| {
                    !machine.automaton.choices(**state, terminal).is_empty()
                };
                let last = |&state: &StateId| {
                    let (symbol, _) = machine.ways[state]?;
                    Some((symbol.terminal()?, state))
                };
                FastMap::from_iter(machine.order.iter().filter(acts).filter_map(last))
            };
            let [ones, others] = terminals.map(tops);
            let (_, &top) = ones.iter().find(|&(last, _)| others.contains_key(last))?;
            return Some(machine.viable_prefix(top));
        }
        let pairs = Vec::from_iter(self.pairs.keys().copied());
        let mut shifts = |tops: [StateId; 2]| {
            tops.into_iter()
                .zip(terminals)
                .all(|(top, terminal)| !self.after(top, terminal).is_empty())
        };
        let mut index =
            pairs.iter().position(|&[one, other]| shifts([one, other]) || shifts([other, one]))?;
        let mut last_first = Vec::new();
        loop {
            let (origin, terminal) = self.pairs[index];
            last_first.push(Symbol::Terminal(terminal));
            match origin {
                Origin::Pair(earlier) => index = earlier,
                Origin::Conflict(state) => {
                    return Some(
                        machine
                            .viable_prefix(state)
                            .into_iter()
                            .chain(last_first.into_iter().rev())
                            .collect(),
                    );
                }
            }
        }
    }
}
