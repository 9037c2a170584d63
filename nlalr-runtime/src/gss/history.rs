//! How each edge of a graph came about, for those who must afterwards go one of its ways.

use super::graph::{EdgeId, NodeId};
use crate::tables::{Choice, Production};
use alloc::vec::Vec;

const ABSENT: u16 = u16::MAX;

/// One action of one stack.
#[derive(Clone, Copy, Default)]
pub struct TakenAction {
    choice: u16,
    production: u16,
}

impl TakenAction {
    #[inline(always)]
    pub fn new(choice: Option<Choice>, production: Option<Production>) -> Self {
        Self {
            choice: choice.map_or(ABSENT, |choice| choice.0 as u16),
            production: production.map_or(ABSENT, |production| production.0 as u16),
        }
    }

    /// Which action of its conflict it is, if it had rivals.
    #[inline(always)]
    pub fn choice(self) -> Option<Choice> {
        (self.choice != ABSENT).then_some(Choice(self.choice as u32))
    }

    /// What it reduces, unless it is a shift.
    #[inline(always)]
    pub fn production(self) -> Option<Production> {
        (self.production != ABSENT).then_some(Production(self.production as u32))
    }
}

/// Hears how edges are made. Edges are counted from the first that is not the base stack's.
pub trait Recorder: Default {
    /// What an action carries along until it has made its edge.
    type Trace: Copy + Default;

    /// The trace of `step`.
    fn begin(step: TakenAction) -> Self::Trace;

    /// `trace` after its reduction has passed `edge`.
    fn pass(&mut self, trace: Self::Trace, edge: EdgeId) -> Self::Trace;

    /// The action of `trace` ended on the node `end`, and with the reductions that it forced made
    /// `edge`, or made it again.
    fn derive(&mut self, edge: usize, trace: Self::Trace, end: NodeId);

    /// Only so many edges are left.
    fn truncate(&mut self, edges: usize);

    /// How much it holds.
    fn bytes(&self) -> usize;
}

/// For those who ask only whether the input can go on.
impl Recorder for () {
    type Trace = ();

    #[inline(always)]
    fn begin(_: TakenAction) {}

    #[inline(always)]
    fn pass(&mut self, _: (), _: EdgeId) {}

    #[inline(always)]
    fn derive(&mut self, _: usize, _: (), _: NodeId) {}

    #[inline(always)]
    fn truncate(&mut self, _: usize) {}

    #[inline(always)]
    fn bytes(&self) -> usize {
        0
    }
}

/// One past an index into a list of the [`History`], or 0.
pub type Link = u32;

/// An action and the edges that it has passed.
#[derive(Clone, Copy, Default)]
pub struct Trace {
    pub step: TakenAction,
    /// The lowest of those edges.
    pub path: Link,
}

/// One way in which an edge was made.
#[derive(Clone, Copy)]
pub struct Derivation {
    pub trace: Trace,
    /// From here down to the edge's own end, the reductions were forced.
    pub end: NodeId,
    /// Another way.
    pub other: Link,
}

/// Every way in which each edge was made.
#[derive(Default)]
pub struct History {
    /// For each edge, the list of its derivations.
    pub first: Vec<Link>,
    pub derivations: Vec<Derivation>,
    /// An edge of a path, and the one above it.
    pub paths: Vec<(EdgeId, Link)>,
}

impl Recorder for History {
    type Trace = Trace;

    #[inline(always)]
    fn begin(step: TakenAction) -> Trace {
        Trace { step, path: 0 }
    }

    #[inline(always)]
    fn pass(&mut self, trace: Trace, edge: EdgeId) -> Trace {
        self.paths.push((edge, trace.path));
        Trace { path: self.paths.len() as Link, ..trace }
    }

    #[inline(always)]
    fn derive(&mut self, edge: usize, trace: Trace, end: NodeId) {
        if edge == self.first.len() {
            self.first.push(0);
        }
        self.derivations.push(Derivation { trace, end, other: self.first[edge] });
        self.first[edge] = self.derivations.len() as Link;
    }

    fn truncate(&mut self, edges: usize) {
        self.first.truncate(edges);
        if edges == 0 {
            self.derivations.clear();
            self.paths.clear();
        }
    }

    #[inline(always)]
    fn bytes(&self) -> usize {
        let Self { first, derivations, paths } = self;
        size_of_val(&first[..]) + size_of_val(&derivations[..]) + size_of_val(&paths[..])
    }
}
