//! Moves every stack over one token: all reductions, then all shifts.
//!
//! Source: Tomita's algorithm, with the correction for empty rules of Nozohoor-Farshi, "GLR Parsing
//! for ε-Grammars". In `A = B A "c"` with an empty `B`, the state after `B` gets an edge to itself.
//!
//! Invariant: each reduction follows each path exactly once.
//!
//! Departure: when a node gains an edge, Nozohoor-Farshi searches all paths again. Here a reduction
//! that passes a node of this round waits there, as an item does in Earley's algorithm, and goes on
//! along the new edge alone.

use super::graph::{Edge, EdgeId, Frontier, Graph, Node, NodeId};
use super::history::{Recorder, TakenAction};
use crate::tables::{Action, Choice, Nonterminal, State, Terminal};
use alloc::vec::Vec;

/// One past an index into a list of the [`Round`], or 0.
type Link = u32;

/// A reduction on its way down.
#[derive(Clone, Copy)]
struct Reduction<T> {
    node: NodeId,
    /// How many more edges it passes.
    left: u32,
    lhs: Nonterminal,
    /// The nonterminals that wait in front of the input, in a noncanonical parser.
    suspended: Link,
    trace: T,
}

/// What is needed only while one token is passed.
#[derive(Default)]
pub struct Round<T> {
    first_node: u32,
    first_edge: u32,
    pending: Vec<Reduction<T>>,
    shifts: Vec<(NodeId, State, T)>,
    /// The nodes of this round that other stacks may join.
    tops: Vec<(State, NodeId)>,
    /// For each node of this round, the list of the reductions that wait there.
    first_waiting: Vec<Link>,
    waiting: Vec<(Reduction<T>, Link)>,
    suspended: Vec<(Nonterminal, Link)>,
    /// For each node, the latest edge down to it. It is never cleared, so it may name anything.
    latest_edge: Vec<EdgeId>,
    /// For each edge of this round, the one before it to the same node.
    earlier_edge: Vec<EdgeId>,
}

impl<T> Round<T> {
    /// The size of those lists that can outgrow the graph.
    #[inline(always)]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.pending[..]) + size_of_val(&self.waiting[..])
    }
}

impl<R: Recorder> Graph<'_, R> {
    /// The stacks after `terminal`, unless none can shift it. The end of the input is shifted too.
    pub fn advance(&mut self, from: Frontier, terminal: Terminal) -> Option<Frontier> {
        let (first_node, level) = (self.next_node(), self.node(NodeId(from.first)).level);
        let first_edge = self.next_edge();
        let round = &mut self.store.round;
        (round.first_node, round.first_edge) = (first_node.0, first_edge.0);
        round.pending.clear();
        round.shifts.clear();
        round.tops.clear();
        round.first_waiting.clear();
        round.waiting.clear();
        round.suspended.clear();
        round.earlier_edge.clear();

        for node in from.nodes() {
            self.act(node, terminal);
        }
        while let Some(reduction) = self.store.round.pending.pop() {
            if !self.spend(1) {
                return None;
            }
            self.reduce(reduction, terminal, level);
        }
        for index in first_node.0 as usize - self.base.len()..self.store.nodes.len() {
            let first = self.edge(self.store.nodes[index].edge);
            self.store.nodes[index].forked =
                first.sibling != EdgeId::NONE || self.node(first.below).forked;
        }
        self.shift(level + 1)
    }

    #[inline(always)]
    fn act(&mut self, node: NodeId, terminal: Terminal) {
        let tables = self.tables;
        match tables.action(self.start, self.node(node).state, terminal) {
            Action::Scan(scan) => {
                for choice in (0..tables.lookahead.choice_count(scan)).map(Choice) {
                    self.begin(node, tables.chosen(scan, choice), Some(choice));
                }
            }
            action => self.begin(node, action, None),
        }
    }

    #[inline(always)]
    fn begin(&mut self, node: NodeId, action: Action, choice: Option<Choice>) {
        let target = match action {
            Action::Shift(state) => state,
            Action::Accept => self.base[0],
            Action::Reduce(production) => {
                let (length, lhs) = self.tables.shape(production);
                let trace = R::begin(TakenAction::new(choice, Some(production)));
                let reduction = Reduction { node, left: length as u32, lhs, suspended: 0, trace };
                return self.store.round.pending.push(reduction);
            }
            Action::Scan(_) | Action::Error => return,
        };
        self.store.round.shifts.push((node, target, R::begin(TakenAction::new(choice, None))));
    }

    /// Takes `reduction` down the first edges, and leaves the others pending.
    #[inline(always)]
    fn reduce(&mut self, mut reduction: Reduction<R::Trace>, terminal: Terminal, level: u32) {
        loop {
            while reduction.left > 0 {
                let round = &mut self.store.round;
                if let Some(index) = reduction.node.0.checked_sub(round.first_node) {
                    let first = &mut round.first_waiting[index as usize];
                    round.waiting.push((reduction, *first));
                    *first = round.waiting.len() as Link;
                }
                let first = self.node(reduction.node).edge;
                let mut other = self.edge(first).sibling;
                while other != EdgeId::NONE {
                    self.branch(reduction, other);
                    other = self.edge(other).sibling;
                }
                reduction = self.pass(reduction, first);
            }
            let Reduction { node, lhs, suspended, trace, .. } = reduction;
            match self.tables.goto(self.node(node).state, lhs) {
                Action::Shift(state) if suspended == 0 => {
                    if let Some((below, state)) = self.descend(node, state, terminal) {
                        let edge = self.join(below, state, terminal, level);
                        self.store.recorder.derive(edge.0 as usize - self.base.len(), trace, node);
                    }
                    return;
                }
                // No other stack has the same symbols waiting, so none may join this node.
                Action::Shift(state) => {
                    let (above, edge) = self.push(node, state, level);
                    self.store.recorder.derive(edge.0 as usize - self.base.len(), trace, node);
                    let (lhs, suspended) = self.store.round.suspended[suspended as usize - 1];
                    let trace = R::begin(TakenAction::new(None, None));
                    reduction = Reduction { node: above, left: 0, lhs, suspended, trace };
                }
                Action::Reduce(production) => {
                    let list = &mut self.store.round.suspended;
                    list.push((lhs, suspended));
                    let (length, lhs) = self.tables.shape(production);
                    let (left, suspended) = (length as u32, list.len() as Link);
                    reduction = Reduction { node, left, lhs, suspended, trace };
                }
                _ => return,
            }
            self.spend(1);
        }
    }

    #[inline(always)]
    fn pass(&mut self, reduction: Reduction<R::Trace>, edge: EdgeId) -> Reduction<R::Trace> {
        let trace = self.store.recorder.pass(reduction.trace, edge);
        Reduction { node: self.edge(edge).below, left: reduction.left - 1, trace, ..reduction }
    }

    fn branch(&mut self, reduction: Reduction<R::Trace>, edge: EdgeId) {
        self.check_memory(0);
        if self.spend(reduction.left as usize) {
            let reduction = self.pass(reduction, edge);
            self.store.round.pending.push(reduction);
        }
    }

    /// The edge from this round's node for `state` down to `below`. Makes what is missing.
    #[inline(always)]
    fn join(&mut self, below: NodeId, state: State, terminal: Terminal, level: u32) -> EdgeId {
        let tops = &self.store.round.tops;
        let top = tops.iter().find(|&&(top, _)| top == state).map(|&(_, node)| node);
        self.spend(tops.len() / 8);
        if let Some(above) = top {
            return self.join_top(above, below);
        }
        let (above, edge) = self.push(below, state, level);
        self.store.round.tops.push((state, above));
        self.act(above, terminal);
        edge
    }

    fn join_top(&mut self, above: NodeId, below: NodeId) -> EdgeId {
        let first = self.node(above).edge;
        if self.edge(first).below == below {
            return first;
        }
        let latest = self.latest_edge(below);
        let mut known = latest;
        while known != EdgeId::NONE {
            if self.edge(known).above == above {
                return known;
            }
            let round = &self.store.round;
            known = round.earlier_edge[(known.0 - round.first_edge) as usize];
        }
        let edge = self.add_edge(above, below);
        let round = &mut self.store.round;
        round.earlier_edge.resize((edge.0 - round.first_edge) as usize, EdgeId::NONE);
        round.earlier_edge.push(latest);
        if round.latest_edge.len() <= below.0 as usize {
            round.latest_edge.resize(below.0 as usize + 1, EdgeId::NONE);
        }
        round.latest_edge[below.0 as usize] = edge;

        let mut link = round.first_waiting[(above.0 - round.first_node) as usize];
        while link != 0 {
            let (reduction, next) = self.store.round.waiting[link as usize - 1];
            self.branch(reduction, edge);
            link = next;
        }
        edge
    }

    /// The latest edge down to `below` that this round has given to a node as a further one.
    fn latest_edge(&self, below: NodeId) -> EdgeId {
        let round = &self.store.round;
        let edge = round.latest_edge.get(below.0 as usize).copied().unwrap_or(EdgeId::NONE);
        let is_current =
            (edge.0.wrapping_sub(round.first_edge) as usize) < round.earlier_edge.len();
        if is_current && self.edge(edge).below == below { edge } else { EdgeId::NONE }
    }

    #[inline(always)]
    fn shift(&mut self, level: u32) -> Option<Frontier> {
        let first = self.next_node().0;
        for index in 0..self.store.round.shifts.len() {
            let (below, state, trace) = self.store.round.shifts[index];
            let mut tops = (first..self.next_node().0).map(NodeId);
            let edge = match tops.find(|&top| self.node(top).state == state) {
                Some(above) => self.add_edge(above, below),
                None => self.push(below, state, level).1,
            };
            self.store.recorder.derive(edge.0 as usize - self.base.len(), trace, below);
        }
        let end = self.next_node().0;
        let is_paid = self.spend(self.store.round.shifts.len() * (end - first) as usize / 8);
        (first < end && is_paid).then_some(Frontier { first, end })
    }

    #[inline(always)]
    fn push(&mut self, below: NodeId, state: State, level: u32) -> (NodeId, EdgeId) {
        let (above, edge, under) = (self.next_node(), self.next_edge(), self.node(below));
        let (height, forked) = (under.height + 1, under.forked);
        self.store.nodes.push(Node { state, edge, level, height, forked });
        self.store.edges.push(Edge { above, below, sibling: EdgeId::NONE });
        self.store.round.first_waiting.push(0);
        (above, edge)
    }

    fn add_edge(&mut self, above: NodeId, below: NodeId) -> EdgeId {
        let (edge, base) = (self.next_edge(), self.base.len());
        let node = &mut self.store.nodes[above.0 as usize - base];
        node.forked = true;
        let first = &mut self.store.edges[node.edge.0 as usize - base];
        let sibling = core::mem::replace(&mut first.sibling, edge);
        self.store.edges.push(Edge { above, below, sibling });
        edge
    }

    /// Whether `node` can gain no more edges.
    #[inline(always)]
    pub(super) fn is_final(&self, node: NodeId) -> bool {
        node.0 < self.store.round.first_node
    }

    #[inline(always)]
    fn next_node(&self) -> NodeId {
        NodeId((self.base.len() + self.store.nodes.len()) as u32)
    }

    #[inline(always)]
    fn next_edge(&self) -> EdgeId {
        EdgeId((self.base.len() + self.store.edges.len()) as u32)
    }
}
