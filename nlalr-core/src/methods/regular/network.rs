//! A nondeterministic automaton for right contexts, explored only as far as conflicts need.

use crate::automaton::StateId;
use crate::grammar::TerminalId;
use crate::lr::Choice;
use crate::support::{Budget, Exhausted, Id, IdVec, define_id};
use std::rc::Rc;

define_id! {
    /// A state of a [`Network`].
    pub(super) NodeId
}
define_id! {
    /// A set of terminals on which a move is made.
    pub(super) LabelId
}

impl NodeId {
    /// The one node after the end of the input.
    pub const FINAL: Self = Self(0);
}

impl LabelId {
    /// The label of one terminal.
    pub fn of(terminal: TerminalId) -> Self {
        Self(terminal.0)
    }
}

/// The terminals of each label. Those of single terminals come first.
pub(super) type Labels = IdVec<LabelId, Vec<TerminalId>>;

pub(super) fn terminal_labels(terminals: usize) -> Labels {
    (0..terminals).map(|index| vec![TerminalId::new(index)]).collect()
}

/// The ways out of a node.
#[derive(Default)]
pub(super) struct Edges {
    /// Those that read nothing.
    pub empty: Vec<NodeId>,
    pub moves: Vec<(LabelId, NodeId)>,
}

/// A regular superset of what can follow each action.
pub(super) trait Approximation {
    /// The node that accepts what can follow `choice` in `state`, the current terminal included.
    fn start(&mut self, state: StateId, choice: Choice) -> NodeId;
    /// The edges of `node`. Only a node from which [`NodeId::FINAL`] can be reached may have moves.
    fn edges(&mut self, node: NodeId, budget: &mut Budget) -> Result<Edges, Exhausted>;
    fn labels(&self) -> &Labels;
}

/// Making an edge costs about as much as following this many.
const EDGE_COST: usize = 12;

/// An [`Approximation`] that remembers its edges.
pub(super) struct Network<'a> {
    pub approximation: Box<dyn Approximation + 'a>,
    edges: Vec<Option<Rc<Edges>>>,
    /// For each node, the last closure that met it.
    met_in: Vec<u32>,
    closures: u32,
}

impl<'a> Network<'a> {
    pub fn new(approximation: Box<dyn Approximation + 'a>) -> Self {
        let edges = vec![Some(Rc::default())];
        Self { approximation, edges, met_in: vec![0], closures: 0 }
    }

    /// The nodes that empty edges lead to from `roots` and that have moves, with their edges.
    pub fn closure(
        &mut self,
        roots: &[NodeId],
        budget: &mut Budget,
    ) -> Result<Vec<(NodeId, Rc<Edges>)>, Exhausted> {
        self.closures += 1;
        let (mut pending, mut found) = (roots.to_vec(), Vec::new());
        while let Some(node) = pending.pop() {
            let index = node.index();
            if index >= self.edges.len() {
                self.edges.resize(2 * index, None);
                self.met_in.resize(2 * index, 0);
            }
            if std::mem::replace(&mut self.met_in.as_mut_slice()[index], self.closures)
                == self.closures
            {
                continue;
            }
            let edges = match &self.edges.as_slice()[index] {
                Some(known) => Rc::clone(known),
                None => {
                    let edges = Rc::new(self.approximation.edges(node, budget)?);
                    self.edges[index] = Some(Rc::clone(&edges));
                    budget.spend(EDGE_COST * (1 + edges.empty.len() + edges.moves.len()))?;
                    edges
                }
            };
            budget.spend(1 + edges.empty.len() + edges.moves.len())?;
            pending.extend_from_slice(&edges.empty);
            if !edges.moves.is_empty() {
                found.push((node, edges));
            }
        }
        Ok(found)
    }
}
