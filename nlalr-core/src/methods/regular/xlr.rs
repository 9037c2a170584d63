//! Baker, "Extending Lookahead for LR Parsers": the LR machine with reduce-arcs.
//!
//! A reduce-arc leads from a state that reduces to each state that the next shift may enter after
//! any chain of reductions. With them the machine scans tokens without a stack, and accepts a
//! superset of the language.
//!
//! Departures: the sets IN of algorithm 6.3 are closed along DeRemer and Pennello's relations, as
//! Baker foresees. They flow as he defines them; step 3 has its two sets swapped. Arcs are made
//! only for the states that a conflict leads to, which is the pruning of his section 7.

use super::network::{Approximation, Edges, LabelId, Labels, NodeId, terminal_labels};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Facts, Table, TransitionId};
use crate::support::{Budget, Exhausted, FastSet, Id, IdSet, IdVec};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Final,
    /// A state with all its arcs.
    State(StateId),
    /// A state with the arcs of one action.
    Action(StateId, Choice),
}

pub(super) struct ReduceArcs<'a> {
    facts: &'a Facts<'a>,
    table: &'a Table,
    labels: Labels,
    nodes: FastSet<Node>,
    /// Baker's IN: the states that the first shift after each transition may enter.
    entered: Option<IdVec<TransitionId, IdSet<StateId>>>,
}

impl<'a> ReduceArcs<'a> {
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Self {
        let labels = terminal_labels(facts.grammar.terminals.len());
        Self { facts, table, labels, nodes: FastSet::from_iter([Node::Final]), entered: None }
    }

    fn node(&mut self, node: Node) -> NodeId {
        NodeId::new(self.nodes.insert_full(node).0)
    }

    /// Where the reduce-arcs of `production` lead from `state`.
    fn reduce_arcs(
        &mut self,
        state: StateId,
        production: ProductionId,
        budget: &mut Budget,
    ) -> Result<IdSet<StateId>, Exhausted> {
        let Table { machine, lookaheads, .. } = self.table;
        let count = machine.states.len();
        if self.entered.is_none() {
            budget.spend((count + lookaheads.entered.len()) * count / 64)?;
        }
        let entered = self.entered.get_or_insert_with(|| {
            let shifted = |state: StateId| machine.states[state].shifts.iter().map(|shift| shift.1);
            lookaheads.follow(
                machine.states.ids().map(|state| IdSet::of(count, shifted(state))).collect(),
            )
        });
        let body = &self.facts.grammar.productions[production];
        let mut targets = IdSet::new(count);
        for origin in machine.origins(state, body.rhs.len()) {
            budget.spend(1 + count / 256)?;
            targets.union_with(&entered[lookaheads.transition(machine, origin, body.lhs)]);
        }
        Ok(targets)
    }
}

impl Approximation for ReduceArcs<'_> {
    fn start(&mut self, state: StateId, choice: Choice) -> NodeId {
        self.node(Node::Action(state, choice))
    }

    fn edges(&mut self, node: NodeId, budget: &mut Budget) -> Result<Edges, Exhausted> {
        let machine = &self.table.machine;
        let mut edges = Edges::default();
        let targets: Vec<StateId> = match self.nodes[node.index()] {
            Node::Final => Vec::new(),
            Node::State(state) => {
                let reductions = machine.states[state]
                    .reductions
                    .iter()
                    .map(|&production| Choice::Reduce(production));
                let choices = reductions.chain([Choice::Shift]);
                edges.empty = choices.map(|choice| self.start(state, choice)).collect();
                Vec::new()
            }
            Node::Action(state, Choice::Shift) => {
                machine.states[state].shifts.iter().map(|shift| shift.1).collect()
            }
            Node::Action(state, Choice::Reduce(production)) => {
                self.reduce_arcs(state, production, budget)?.iter().collect()
            }
        };
        for target in targets {
            if let Some(Symbol::Terminal(terminal)) = machine.accessing_symbol(self.facts, target) {
                let node =
                    if terminal == TerminalId::END { Node::Final } else { Node::State(target) };
                edges.moves.push((LabelId::of(terminal), self.node(node)));
            }
        }
        Ok(edges)
    }

    fn labels(&self) -> &Labels {
        &self.labels
    }
}
