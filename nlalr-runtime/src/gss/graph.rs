//! A graph-structured stack that grows from the parser's own.
//!
//! Source: Tomita, "Efficient Parsing for Natural Language".
//!
//! Invariant: each path from a node of a frontier down to the bottom is a stack that the parser
//! could have. A node never changes once the token that made it is passed, so any frontier can be
//! advanced again with another token.
//!
//! Departure: the parser's stack is not copied. Its states are the nodes with the lowest numbers.

use super::advance::Round;
use super::history::Recorder;
use super::leo::LeoMemo;
use crate::tables::{ParseTables, Start, State, Terminal};
use alloc::string::String;
use alloc::vec::Vec;

/// What an allowance can save beyond the reserve for each level of the stack, which one token may
/// have to reduce.
const RESERVE_PER_LEVEL: usize = 64;

/// Far below where the numbers of nodes and edges would overflow.
const MOST_BYTES: usize = (u32::MAX as usize).saturating_mul(4);

/// A state at one point of the input.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

/// A symbol between two nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EdgeId(pub u32);

impl EdgeId {
    /// Ends a list. It would be the edge below the bottom of the stack.
    pub const NONE: Self = Self(0);
}

#[derive(Clone, Copy)]
pub struct Node {
    pub state: State,
    /// The first of its edges, which leads to an older node.
    pub edge: EdgeId,
    /// Nodes have one level if no token lies between them.
    pub level: u32,
    /// The number of states along the first edges.
    pub height: u32,
    /// Whether several paths lead down from it.
    pub forked: bool,
}

#[derive(Clone, Copy)]
pub struct Edge {
    pub above: NodeId,
    pub below: NodeId,
    /// The next edge of `above`.
    pub sibling: EdgeId,
}

/// The tops of all stacks after one token.
#[derive(Clone, Copy)]
pub struct Frontier {
    pub(super) first: u32,
    pub(super) end: u32,
}

impl Frontier {
    /// Its nodes.
    pub fn nodes(self) -> impl Iterator<Item = NodeId> {
        (self.first..self.end).map(NodeId)
    }
}

/// How far some stacks got.
#[derive(Clone, Copy)]
pub struct Reach {
    /// The position of the first token that was not shifted.
    pub position: usize,
    /// The stacks that got there.
    pub frontier: Frontier,
    /// Whether that token is the end of a sentence.
    pub accepted: bool,
}

impl Reach {
    /// `frontier`, about to read the token at `position`.
    pub fn new(frontier: Frontier, position: usize) -> Self {
        Self { position, frontier, accepted: false }
    }
}

/// The kind of the token at a position, which is at most one past those asked for so far.
pub type Input<'a> = dyn FnMut(usize) -> Terminal + 'a;

/// An extent of a [`Store`].
#[derive(Clone, Copy)]
pub struct Mark {
    nodes: usize,
    edges: usize,
}

/// The memory of a [`Graph`], which the next one can use again.
#[derive(Default)]
pub struct Store<R: Recorder> {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) round: Round<R::Trace>,
    pub(super) leo: LeoMemo,
    pub(super) recorder: R,
}

impl<R: Recorder> Store<R> {
    #[inline(always)]
    pub(super) fn bytes(&self) -> usize {
        let own = size_of_val(&self.nodes[..]) + size_of_val(&self.edges[..]);
        own + self.round.bytes() + self.recorder.bytes()
    }
}

/// All stacks that grew from one.
pub struct Graph<'a, R: Recorder = ()> {
    /// The automaton.
    pub tables: &'a ParseTables<'a>,
    /// How many more steps may be taken. Every stack dies once they are spent.
    pub allowance: usize,
    /// How many bytes the store may hold. Past that, the allowance is spent too.
    pub(super) memory: usize,
    pub(super) start: Start,
    pub(super) base: &'a [State],
    pub(super) store: &'a mut Store<R>,
}

impl<'a, R: Recorder> Graph<'a, R> {
    /// A graph on `base`, bottom first. What `store` remembers of reductions must hold for it.
    pub fn new(
        tables: &'a ParseTables<'a>,
        start: Start,
        base: &'a [State],
        store: &'a mut Store<R>,
    ) -> Self {
        let (allowance, memory) = (tables.lookahead.reserve(), tables.lookahead.memory(0));
        let mut graph = Self { tables, allowance, memory, start, base, store };
        graph.release(Mark { nodes: 0, edges: 0 });
        graph
    }

    /// The one stack that holds the lowest `height` states of the base.
    pub fn base(&self, height: usize) -> Frontier {
        Frontier { first: height as u32 - 1, end: height as u32 }
    }

    /// The present extent of the store.
    pub fn mark(&self) -> Mark {
        Mark { nodes: self.store.nodes.len(), edges: self.store.edges.len() }
    }

    /// Frees the stacks that were made since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.store.nodes.truncate(mark.nodes);
        self.store.edges.truncate(mark.edges);
        self.store.recorder.truncate(mark.edges);
        self.store.leo.forget_above(self.base.len() + mark.nodes);
    }

    #[inline(always)]
    pub(super) fn node(&self, id: NodeId) -> Node {
        match self.base.get(id.0 as usize) {
            Some(&state) => {
                Node { state, edge: EdgeId(id.0), level: id.0, height: id.0 + 1, forked: false }
            }
            None => self.store.nodes[id.0 as usize - self.base.len()],
        }
    }

    #[inline(always)]
    pub(super) fn edge(&self, id: EdgeId) -> Edge {
        match (id.0 as usize).checked_sub(self.base.len()) {
            Some(index) => self.store.edges[index],
            None => Edge { above: NodeId(id.0), below: NodeId(id.0 - 1), sibling: EdgeId::NONE },
        }
    }

    /// The edges that lead down from `node`.
    pub(super) fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        let edge = |id| (id != EdgeId::NONE).then(|| self.edge(id));
        core::iter::successors(edge(self.node(node).edge), move |last| edge(last.sibling))
    }

    /// Counts `steps`, and tells whether any are left.
    #[inline(always)]
    pub fn spend(&mut self, steps: usize) -> bool {
        self.allowance = self.allowance.saturating_sub(steps);
        self.allowance != 0
    }

    /// Adds to the allowance for `tokens` that were read on the way to `frontier`.
    #[inline]
    pub fn earn(&mut self, tokens: usize, frontier: Frontier) {
        let level = self.node(NodeId(frontier.first)).level as usize;
        let bound = &self.tables.lookahead;
        let most = bound.reserve().saturating_add(level.saturating_mul(RESERVE_PER_LEVEL));
        let earned = self.allowance.saturating_add(tokens.saturating_mul(bound.steps_per_token));
        (self.allowance, self.memory) = (earned.min(most), bound.memory(level).min(MOST_BYTES));
        self.check_memory(0);
    }

    /// Spends the allowance if the store and so many `other` bytes pass the bound on memory.
    #[inline(always)]
    pub(super) fn check_memory(&mut self, other: usize) {
        if self.store.bytes() + other > self.memory {
            self.allowance = 0;
        }
    }

    /// The number of states on one of the stacks of `frontier`.
    pub fn height(&self, frontier: Frontier) -> usize {
        self.node(NodeId(frontier.first)).height as usize
    }

    /// Whether `frontier` is one stack.
    #[inline]
    pub fn is_single(&self, frontier: Frontier) -> bool {
        frontier.first + 1 == frontier.end && !self.node(NodeId(frontier.first)).forked
    }

    /// `from` one token further, unless that kills every stack.
    #[inline]
    pub fn step(&mut self, from: Reach, input: &mut Input<'_>) -> Option<Reach> {
        let terminal = input(from.position);
        let frontier = self.advance(from.frontier, terminal)?;
        let accepted = terminal == Terminal::END;
        Some(Reach { position: from.position + usize::from(!accepted), frontier, accepted })
    }

    /// The names of the terminals that `frontier` can shift. Each gets the whole allowance, and one
    /// that spends it has been reduced on so often that it counts as expected.
    pub fn expected(&mut self, frontier: Frontier) -> Vec<String> {
        let (mut names, mark, allowance) = (Vec::new(), self.mark(), self.allowance);
        for terminal in self.tables.input_terminals() {
            if self.advance(frontier, terminal).is_some() || self.allowance == 0 {
                names.push(self.tables.names[terminal.0 as usize].into());
            }
            self.release(mark);
            self.allowance = allowance;
        }
        names
    }
}
