//! The LR(0) construction of Knuth, "On the Translation of Languages from Left to Right".
//!
//! Each state's closure is walked once and never stored.

use super::{Facts, ItemId, Machine, MachineState, Room, SizeGuard, TooLarge};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::support::limits::Limits;
use crate::support::{FastMap, IdSet, IdVec, sorted_ids};

/// The later stages keep this many sets of terminals for a state, and one for each of its gotos.
const SETS_PER_STATE: usize = 5;

/// Apart from its bits, a set weighs as much as this many items.
const SET_WEIGHT: usize = 8;

impl Machine {
    /// The LR(0) machine for all the grammar's starts.
    pub fn lr0(facts: &Facts, limits: &Limits) -> Result<Self, TooLarge> {
        let grammar = facts.grammar;
        let mut kernels = Kernels {
            states: IdVec::new(),
            of_one_item: IdVec::filled(facts.items.len(), None),
            of_several_items: FastMap::default(),
        };
        let initial_items = grammar.starts.iter().map(|start| facts.initial_item[start.production]);
        let starts = initial_items.map(|item| kernels.take(&mut vec![item])).collect();
        let mut successors = Successors {
            terminals: facts.no_terminals(),
            nonterminals: facts.no_nonterminals(),
            after_terminal: IdVec::filled(grammar.terminals.len(), Vec::new()),
            after_nonterminal: IdVec::filled(grammar.nonterminals.len(), Vec::new()),
            unexpanded: Vec::new(),
        };
        let mut guard = SizeGuard::new(limits, Room::new(limits));
        let mut next = StateId(0);
        while (next.0 as usize) < kernels.states.len() {
            let mut state = std::mem::take(&mut kernels.states[next]);
            state.core = next;
            let items = successors.close(facts, &mut state);
            successors.connect(&mut state, &mut kernels);
            let sets = SETS_PER_STATE + state.gotos.len();
            let work = items + sets * (SET_WEIGHT + grammar.terminals.len() / 128);
            guard.check(kernels.states.len(), work, facts, state.kernel[0])?;
            kernels.states[next] = state;
            next.0 += 1;
        }
        Ok(Self::new(kernels.states, starts))
    }
}

/// The states so far, by kernel. Most kernels have one item and need no hashing.
struct Kernels {
    states: IdVec<StateId, MachineState>,
    of_one_item: IdVec<ItemId, Option<StateId>>,
    of_several_items: FastMap<Vec<ItemId>, StateId>,
}

impl Kernels {
    /// The state with this kernel. Empties `kernel`.
    fn take(&mut self, kernel: &mut Vec<ItemId>) -> StateId {
        let known = if let [item] = *kernel.as_slice() {
            self.of_one_item[item]
        } else {
            *kernel = sorted_ids(std::mem::take(kernel));
            self.of_several_items.get(kernel).copied()
        };
        let state = match known {
            Some(state) => state,
            None => self.add(kernel),
        };
        kernel.clear();
        state
    }

    fn add(&mut self, kernel: &[ItemId]) -> StateId {
        let state = self.states.push(MachineState { kernel: kernel.into(), ..<_>::default() });
        match *kernel {
            [item] => self.of_one_item[item] = Some(state),
            _ => _ = self.of_several_items.insert(kernel.into(), state),
        }
        state
    }
}

/// The kernels that follow the state in hand.
struct Successors {
    terminals: IdSet<TerminalId>,
    nonterminals: IdSet<NonterminalId>,
    after_terminal: IdVec<TerminalId, Vec<ItemId>>,
    after_nonterminal: IdVec<NonterminalId, Vec<ItemId>>,
    unexpanded: Vec<NonterminalId>,
}

impl Successors {
    /// Sorts the closure of `state` into its reductions and successors, and counts its items.
    fn close(&mut self, facts: &Facts, state: &mut MachineState) -> usize {
        let mut count = state.kernel.len();
        for position in 0..count {
            self.add(facts, state.kernel[position], state);
        }
        while let Some(rule) = self.unexpanded.pop() {
            let productions = facts.grammar.productions_of(rule);
            count += productions.len();
            for &production in productions {
                self.add(facts, facts.initial_item[production], state);
            }
        }
        state.reductions = sorted_ids(std::mem::take(&mut state.reductions));
        count
    }

    #[inline(always)]
    fn add(&mut self, facts: &Facts, item: ItemId, state: &mut MachineState) {
        match facts.items[item].next {
            None => state.reductions.push(facts.items[item].production),
            Some(Symbol::Terminal(terminal)) => {
                self.terminals.insert(terminal);
                self.after_terminal[terminal].push(item.advanced());
            }
            Some(Symbol::Nonterminal(rule)) => {
                if self.nonterminals.insert(rule) {
                    self.unexpanded.push(rule);
                }
                self.after_nonterminal[rule].push(item.advanced());
            }
        }
    }

    fn connect(&mut self, state: &mut MachineState, kernels: &mut Kernels) {
        state.shifts.reserve_exact(self.terminals.len());
        for terminal in self.terminals.iter() {
            state.shifts.push((terminal, kernels.take(&mut self.after_terminal[terminal])));
        }
        for rule in self.nonterminals.iter() {
            state.gotos.push((rule, kernels.take(&mut self.after_nonterminal[rule])));
        }
        self.terminals.clear();
        self.nonterminals.clear();
    }
}
