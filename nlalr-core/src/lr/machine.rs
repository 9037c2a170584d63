//! A deterministic machine for viable prefixes, without lookahead.

use super::{Facts, ItemId};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::support::limits::Limits;
use crate::support::{Budget, FastMap, FastSet, Graph, Id, IdSet, IdVec, sorted_ids};
use std::cell::OnceCell;

/// The LR(0) machine, or a refinement in which several states have the same kernel.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    /// The states.
    pub states: IdVec<StateId, MachineState>,
    /// The initial state for each of the grammar's starts.
    pub starts: Vec<StateId>,
    reversed: OnceCell<Graph<StateId>>,
}

/// A state of a [`Machine`]. All its lists ascend.
#[derive(Clone, Debug, Default)]
pub struct MachineState {
    /// The LR(0) state that it is, or is a copy of.
    pub core: StateId,
    /// Its kernel items.
    pub kernel: Vec<ItemId>,
    /// Its transitions on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Its transitions on nonterminals.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The productions that are complete in it.
    pub reductions: Vec<ProductionId>,
}

/// An automaton grew past [`Limits::parser_states`].
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// A production of the state at which it did.
    pub production: ProductionId,
}

/// The bytes that a construction may still take. Each stage counts what it is about to keep, and
/// leaves the rest to the stages that build on it.
#[derive(Clone, Copy, Debug)]
pub struct Room(usize);

impl Room {
    const BYTES_PER_STATE: usize = 6_400;

    /// All that [`Limits::parser_states`] allows. A limit below the default takes no room away.
    pub fn new(limits: &Limits) -> Self {
        let states = limits.parser_states.max(Limits::default().parser_states);
        Self(states.saturating_mul(Self::BYTES_PER_STATE))
    }

    /// Counts `bytes` for `state`.
    pub fn take(
        &mut self,
        bytes: usize,
        facts: &Facts,
        state: &MachineState,
    ) -> Result<(), TooLarge> {
        let production = facts.items[state.kernel[0]].production;
        self.0 = self.0.checked_sub(bytes).ok_or(TooLarge { production })?;
        Ok(())
    }

    /// The bytes of a set of the ids below `bound`, with its share of the heap.
    pub fn of_set(bound: usize) -> usize {
        48 + bound / 8
    }
}

/// Watches an automaton grow. Few states that are very wide count as many.
#[derive(Debug)]
pub struct SizeGuard {
    states: usize,
    work: Budget,
}

impl SizeGuard {
    const WORK_PER_STATE: u64 = 200;

    /// A step of work keeps at most about this many bytes.
    const BYTES_PER_STEP: usize = 16;

    /// A guard for [`Limits::parser_states`], in this much `room`.
    pub fn new(limits: &Limits, room: Room) -> Self {
        let work = (limits.parser_states as u64).saturating_mul(Self::WORK_PER_STATE);
        Self {
            states: limits.parser_states,
            work: Budget::new(work.min((room.0 / Self::BYTES_PER_STEP) as u64)),
        }
    }

    /// This guard with at most `states` states, and as much work as before.
    pub fn at_most(self, states: usize) -> Self {
        Self { states: self.states.min(states), ..self }
    }

    /// Counts the `work` done on a state with the item `place`, with `states` known so far.
    pub fn check(
        &mut self,
        states: usize,
        work: usize,
        facts: &Facts,
        place: ItemId,
    ) -> Result<(), TooLarge> {
        match self.work.spend(work) {
            Ok(()) if states <= self.states => Ok(()),
            _ => Err(TooLarge { production: facts.items[place].production }),
        }
    }
}

/// The position of `key` in an ascending row. The library's search is slow when unoptimised.
#[inline(always)]
fn search<K: Id>(row: &[(K, StateId)], key: K) -> Option<usize> {
    let (mut low, mut high) = (0, row.len());
    while low < high {
        let middle = (low + high) / 2;
        if row[middle].0.index() < key.index() { low = middle + 1 } else { high = middle }
    }
    if low < row.len() && row[low].0.index() == key.index() { Some(low) } else { None }
}

impl MachineState {
    /// Where `symbol` leads.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        let (shifts, gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        match symbol {
            Symbol::Terminal(terminal) => Some(shifts[search(shifts, terminal)?].1),
            Symbol::Nonterminal(rule) => Some(gotos[search(gotos, rule)?].1),
        }
    }

    /// The terminals on which it has a transition.
    pub fn shifted(&self, facts: &Facts) -> IdSet<TerminalId> {
        let mut terminals = facts.no_terminals();
        for shift in &self.shifts {
            terminals.insert(shift.0);
        }
        terminals
    }

    /// The position of `rule` among the gotos.
    pub fn goto_position(&self, rule: NonterminalId) -> Option<usize> {
        search(&self.gotos, rule)
    }

    /// The position of `item` in the kernel.
    pub fn kernel_position(&self, item: ItemId) -> Option<usize> {
        self.kernel.binary_search(&item).ok()
    }

    /// The position of `production`, which is complete here, among the reductions.
    pub fn reduction_position(&self, production: ProductionId) -> usize {
        if self.reductions.len() > 16 {
            return self.reductions.partition_point(|&other| other < production);
        }
        let mut position = 0;
        while self.reductions.as_slice()[position].0 != production.0 {
            position += 1;
        }
        position
    }

    /// All transitions, ascending by symbol.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Nonterminal(rule), to)))
    }

    /// A copy whose transitions lead to what `rename` makes of their targets.
    pub fn retargeted(&self, rename: &mut dyn FnMut(StateId) -> StateId) -> Self {
        let mut copy = self.clone();
        for shift in &mut copy.shifts {
            shift.1 = rename(shift.1);
        }
        for goto in &mut copy.gotos {
            goto.1 = rename(goto.1);
        }
        copy
    }
}

impl Machine {
    /// A machine of these parts.
    pub fn new(states: IdVec<StateId, MachineState>, starts: Vec<StateId>) -> Self {
        Self { states, starts, reversed: OnceCell::new() }
    }

    /// Where `symbol` leads from `state`, which holds an item that expects it.
    #[inline(always)]
    pub fn step(&self, state: StateId, symbol: Symbol) -> StateId {
        self.states[state].target(symbol).expect("a state has a transition for each of its items")
    }

    /// The symbol on which `state` is entered, unless it is initial.
    pub fn accessing_symbol(&self, facts: &Facts, state: StateId) -> Option<Symbol> {
        let item = self.states[state].kernel[0];
        if facts.items[item].dot == 0 { None } else { facts.items[item.retreated()].next }
    }

    /// The states with each kernel. Yang calls them similar.
    pub fn states_by_kernel(&self) -> FastMap<&[ItemId], Vec<StateId>> {
        let mut groups = FastMap::<&[ItemId], Vec<StateId>>::default();
        self.states
            .entries()
            .for_each(|(id, state)| groups.entry(&state.kernel).or_default().push(id));
        groups
    }

    /// Whether `other`, which refines the same LR(0) machine, differs only in its numbering.
    pub fn is_isomorphic(&self, other: &Self) -> bool {
        let mut twins = IdVec::filled(self.states.len(), None);
        let mut pending: Vec<_> =
            self.starts.iter().copied().zip(other.starts.iter().copied()).collect();
        while let Some((state, twin)) = pending.pop() {
            match twins[state].replace(twin) {
                Some(known) if known != twin => return false,
                Some(_) => {}
                None => {
                    let pairs =
                        self.states[state].transitions().zip(other.states[twin].transitions());
                    pending.extend(pairs.map(|((_, target), (_, twin))| (target, twin)));
                }
            }
        }
        self.states.len() == other.states.len()
    }

    /// The states with a transition to `state`.
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        let reversed = self.reversed.get_or_init(|| {
            let mut edges = Vec::new();
            for (source, from) in self.states.entries() {
                for shift in &from.shifts {
                    edges.push((shift.1, source));
                }
                for goto in &from.gotos {
                    edges.push((goto.1, source));
                }
            }
            Graph::new(self.states.len(), &edges)
        });
        reversed.successors(state)
    }

    /// The states from which `distance` transitions lead to `state`, ascending.
    pub fn origins(&self, state: StateId, distance: usize) -> Vec<StateId> {
        let mut states = vec![state];
        for _ in 0..distance {
            let mut earlier = Vec::new();
            states.iter().for_each(|&state| earlier.extend_from_slice(self.predecessors(state)));
            states = if states.len() > 1 { sorted_ids(earlier) } else { earlier };
        }
        states
    }

    /// The kernel items of `state` from which `item`, an item of its closure, arises.
    pub fn kernel_sources(&self, facts: &Facts, state: StateId, item: ItemId) -> Vec<ItemId> {
        let state = &self.states[state];
        if state.kernel_position(item).is_some() {
            return vec![item];
        }
        let rule = facts.items[item].lhs;
        state.kernel.iter().copied().filter(|&source| facts.predicts(source, rule)).collect()
    }

    /// Splits each state by a tag that follows the path to it. Initial states have tag 0, and
    /// `step(from, tag, to)` gives the tag after a transition and the work that this took.
    pub fn unfold(
        &self,
        facts: &Facts,
        guard: &mut SizeGuard,
        step: &mut dyn FnMut(StateId, u32, StateId) -> (u32, usize),
    ) -> Result<Self, TooLarge> {
        let mut copies: FastSet<_> = self.starts.iter().map(|&start| (start, 0)).collect();
        let mut untagged = IdVec::filled(self.states.len(), None);
        let mut states = IdVec::new();
        while let Some(&(from, tag)) = copies.get_index(states.len()) {
            let mut work = 0;
            states.push(self.states[from].retargeted(&mut |to| {
                let (tag, cost) = step(from, tag, to);
                work += 1 + cost;
                let mut intern = || StateId::new(copies.insert_full((to, tag)).0);
                if tag == 0 { *untagged[to].get_or_insert_with(intern) } else { intern() }
            }));
            guard.check(copies.len(), work, facts, self.states[from].kernel[0])?;
        }
        let starts = (0..self.starts.len()).map(StateId::new).collect();
        Ok(Self::new(states, starts))
    }

    /// Merges each state into its `representative`. Merged states must have merged successors.
    pub fn quotient(&self, representative: &IdVec<StateId, StateId>) -> Self {
        let kept: Vec<_> = self.states.ids().filter(|&id| representative[id] == id).collect();
        let mut number = IdVec::filled(self.states.len(), StateId(0));
        kept.iter().enumerate().for_each(|(index, &id)| number[id] = StateId::new(index));
        let mut rename = |state: StateId| number[representative[state]];
        let states = kept.iter().map(|&id| self.states[id].retargeted(&mut rename)).collect();
        Self::new(states, self.starts.iter().map(|&start| rename(start)).collect())
    }
}
