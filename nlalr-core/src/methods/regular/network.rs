//! A nondeterministic automaton for right contexts, explored only as far as conflicts need.

use crate::grammar::TerminalId;
use crate::lr::Choice;
use crate::lr::automaton::StateId;
use crate::support::{Budget, Exhausted, Id, IdVec, define_id};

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

/// A network for a proof that is needed may have this many edges, however little work it is given.
pub(super) const MANY_EDGES: usize = 3_000_000;
pub(super) const MUCH_WORK: u64 = (MANY_EDGES * EDGE_COST) as u64;

/// What empty edges lead to from some nodes.
pub(super) struct Closure {
    /// The targets of its moves, by label.
    pub moves: Vec<(LabelId, Vec<NodeId>)>,
    /// Whether a node with moves is also in an earlier closure, since the occupants were forgotten.
    pub meets_occupant: bool,
}

/// An [`Approximation`] that remembers its edges.
pub(super) struct Network<'a> {
    pub approximation: Box<dyn Approximation + 'a>,
    edges: IdVec<NodeId, Option<Edges>>,
    /// For each node, the number of the last closure that met it.
    met_in: IdVec<NodeId, u32>,
    closures: u32,
    last_forgotten: u32,
    /// Empty between closures.
    targets: IdVec<LabelId, Vec<NodeId>>,
    /// The edges that may still be made. A conflict pays for a node only once that is made, and only
    /// as far as its share goes, so the shares alone do not bound them.
    room: Budget,
}

impl<'a> Network<'a> {
    /// A network that stops growing once its edges are worth `work` steps.
    pub fn new(approximation: Box<dyn Approximation + 'a>, work: u64) -> Self {
        let room = Budget::new(work / EDGE_COST as u64);
        let targets = IdVec::filled(approximation.labels().len(), Vec::new());
        let (edges, met_in) = Default::default();
        Self { approximation, edges, met_in, closures: 0, last_forgotten: 0, targets, room }
    }

    pub fn forget_occupants(&mut self) {
        self.last_forgotten = self.closures;
    }

    pub fn closure(&mut self, roots: &[NodeId], budget: &mut Budget) -> Result<Closure, Exhausted> {
        self.closures += 1;
        let (mut labels, mut meets_occupant) = (Vec::new(), false);
        let mut pending = roots.to_vec();
        let mut outcome = Ok(());
        while let (Some(node), Ok(())) = (pending.pop(), outcome) {
            while node.index() >= self.edges.len() {
                self.edges.push(None);
                self.met_in.push(0);
            }
            let last_met = std::mem::replace(&mut self.met_in[node], self.closures);
            if last_met == self.closures {
                continue;
            }
            if self.edges[node].is_none() {
                outcome = self.explore(node, budget);
            }
            let Some(edges) = &self.edges[node] else { continue };
            outcome = budget.spend(1 + edges.empty.len() + edges.moves.len());
            pending.extend_from_slice(&edges.empty);
            for &(label, target) in &edges.moves {
                meets_occupant |= last_met > self.last_forgotten;
                if self.targets[label].is_empty() {
                    labels.push(label);
                }
                self.targets[label].push(target);
            }
        }
        let moves = labels
            .into_iter()
            .map(|label| (label, std::mem::take(&mut self.targets[label])))
            .collect();
        outcome.map(|()| Closure { moves, meets_occupant })
    }

    fn explore(&mut self, node: NodeId, budget: &mut Budget) -> Result<(), Exhausted> {
        self.room.spend(1)?;
        let edges = self.edges[node].insert(self.approximation.edges(node, budget)?);
        self.room.spend(edges.empty.len() + edges.moves.len())?;
        budget.spend(EDGE_COST * (1 + edges.empty.len() + edges.moves.len()))
    }
}
