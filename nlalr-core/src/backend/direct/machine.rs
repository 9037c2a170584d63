//! The states as code needs them: actions by their terminals, and the ways into each state.

use super::tuning::LEAST_TWINS;
use crate::backend::tables::{Layout, States};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::{Action, Item, StateId};
use crate::support::{FastMap, Id, IdSet, IdVec, define_id, sort_by_key};

define_id! {
    pub TwinsId
}

pub struct Machine {
    pub states: IdVec<StateId, Node>,
    /// States that differ only in their gotos, as those after the operators do. They share code.
    pub twins: IdVec<TwinsId, Vec<StateId>>,
    pub twins_of: IdVec<StateId, TwinsId>,
    pub starts: Vec<StateId>,
    /// Whether reading a token may look at the stack.
    pub reads_stack: bool,
}

#[derive(Clone, Default)]
pub struct Node {
    /// The shifts and reductions that the lookahead alone decides, with the terminals of each.
    pub arms: Vec<(Action, Vec<TerminalId>)>,
    /// The actions between which a scan decides, with the terminal in front.
    pub scanned: Vec<(Action, TerminalId)>,
    /// Ascending.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// The states that can lie just below it.
    pub predecessors: Vec<StateId>,
    /// The terminal that leads into it, if one does.
    pub entered_by: Option<TerminalId>,
    pub item: Option<Item>,
}

impl Node {
    pub fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        let index = self.gotos.binary_search_by_key(&nonterminal, |&(own, _)| own).ok()?;
        Some(self.gotos[index].1)
    }
}

impl Machine {
    pub fn new(
        &States { grammar, automaton, layout, ref states, ref lookaheads }: &States<'_>,
    ) -> Self {
        let mut nodes = IdVec::filled(states.len(), Node::default());
        for (index, state) in states.iter().enumerate() {
            let id = StateId::new(index);
            let (mut arms, mut scanned, mut expected) = (Vec::new(), Vec::new(), Vec::new());
            for (symbol, target) in automaton.successors(state) {
                nodes[target].entered_by = symbol.terminal();
                if nodes[target].predecessors.last() != Some(&id) {
                    nodes[target].predecessors.push(id);
                }
            }
            for &(terminal, target) in &state.shifts {
                expected.push(terminal);
                if terminal != TerminalId::END && Some(terminal) != grammar.error_terminal {
                    arms.push((Action::Shift(target), vec![terminal]));
                }
            }
            for &(terminal, scanner) in &state.scans {
                expected.push(terminal);
                let choices = automaton.scanners[scanner].choices.iter();
                scanned.extend(choices.map(|&action| (action, terminal)));
            }
            for reduce in &state.reductions {
                let mut terminals = reduce.terminals.clone();
                for &terminal in expected.iter().chain(&state.errors) {
                    terminals.remove(terminal);
                }
                expected.extend(terminals.iter());
                lookaheads.keep_common(id, &mut terminals);
                let action = Action::Reduce(reduce.production);
                match arms.iter_mut().find(|(own, _)| *own == action) {
                    Some((_, known)) => known.extend(terminals.iter()),
                    None if terminals.is_empty() => {}
                    None => arms.push((action, terminals.iter().collect())),
                }
            }
            let node = &mut nodes[id];
            (node.arms, node.scanned) = (arms, scanned);
            node.item = state.kernel.iter().copied().max_by_key(|item| item.dot);
            node.gotos = state.gotos.clone();
            sort_by_key(&mut node.gotos, |&(nonterminal, _)| nonterminal.index());
        }
        let (twins, twins_of) = twins(&nodes, layout);
        let reads_stack = grammar.lexes_in_context || !automaton.scanners.is_empty();
        Self { states: nodes, twins, twins_of, starts: automaton.starts.clone(), reads_stack }
    }

    /// `state` and its twins.
    pub fn twins(&self, state: StateId) -> &[StateId] {
        &self.twins[self.twins_of[state]]
    }

    /// The states after an operand. With code for any of them, telling which one it is would be one
    /// more branch that the processor cannot foresee. The tables need none.
    pub fn after_operands(&self) -> IdSet<StateId> {
        let (mut weighing, mut operands) = (IdSet::new(self.states.len()), Vec::new());
        for state in self.states.ids().filter(|&state| self.compares_operators(state)) {
            weighing.insert(state);
        }
        for node in self.states.iter() {
            for &(rule, target) in &node.gotos {
                if weighing.contains(target) && !operands.contains(&rule) {
                    operands.push(rule);
                }
            }
        }
        for node in self.states.iter() {
            for &(rule, target) in &node.gotos {
                if operands.contains(&rule) {
                    weighing.insert(target);
                }
            }
        }
        weighing
    }

    /// Whether `state` weighs one operator against the next.
    fn compares_operators(&self, state: StateId) -> bool {
        let Node { arms, entered_by, .. } = &self.states[state];
        let shifts_operator = |(action, _): &(Action, _)| match *action {
            Action::Shift(target) => self.twins(target).len() > 1,
            _ => false,
        };
        let reduces = |(action, _): &(Action, _)| matches!(action, Action::Reduce(_));
        entered_by.is_none() && arms.iter().any(shifts_operator) && arms.iter().any(reduces)
    }

    /// The states that can lie `depth` below one of `states`.
    pub fn below(&self, states: &[StateId], depth: usize) -> Vec<StateId> {
        let mut level = states.to_vec();
        for _ in 0..depth {
            let mut lower = IdSet::new(self.states.len());
            for &below in level.iter().flat_map(|&state| &self.states[state].predecessors) {
                lower.insert(below);
            }
            level = lower.iter().collect();
        }
        level
    }
}

/// The sets of twins, and the set of each state.
fn twins(
    nodes: &IdVec<StateId, Node>,
    layout: &Layout,
) -> (IdVec<TwinsId, Vec<StateId>>, IdVec<StateId, TwinsId>) {
    let (mut sets, mut alike) = (IdVec::new(), FastMap::<_, Vec<StateId>>::default());
    for (state, node) in nodes.entries() {
        let slot = node.entered_by.map(|terminal| layout.slot(Symbol::Terminal(terminal)));
        alike.entry((slot, &node.arms)).or_default().push(state);
    }
    let mut set_of = IdVec::filled(nodes.len(), TwinsId(0));
    for ((slot, _), states) in alike {
        let size = if slot.is_some() && states.len() >= LEAST_TWINS { states.len() } else { 1 };
        for twins in states.chunks(size) {
            let id = sets.push(twins.to_vec());
            twins.iter().for_each(|&state| set_of[state] = id);
        }
    }
    (sets, set_of)
}
