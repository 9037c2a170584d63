//! Regular lookahead that keeps the outermost context where `lrr` keeps the innermost. It is ours.
//!
//! In `(a = b + c) => d`, what decides lies behind a whole expression. Once `lrr` is deep in that
//! expression, it no longer knows whether a default value or an assignment holds it, at any `h`.
//!
//! The strings of symbols that can complete a stack form a regular language, which the machine
//! gives exactly. Each nonterminal in such a string gets its own copy of a regular approximation,
//! as in Nederhof, "Practical Experiments with Regular Approximation of Context-Free Languages":
//! inside the copy a rule returns to any of its uses, but the copy as a whole returns to its anchor
//! alone. Up to `h` copies nest, where a rule calls one that cannot call it back.

use super::brackets::Groups;
use super::network::{Approximation, Edges, LabelId, Labels, NodeId, terminal_labels};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Facts, ItemId, Machine};
use crate::support::{Budget, Exhausted, FastMap, FastSet, Graph, Id, IdSet, IdVec};

/// Where a rule that is being read goes when it is complete.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    /// It began on the stack, `depth` symbols below `state`.
    Stack { state: StateId, depth: u32 },
    /// It is within a copy of `root`, the `depth`th from outside, which goes on at `anchor`.
    Copy { root: NonterminalId, anchor: NodeId, depth: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Final,
    Shifting(StateId),
    Entering(Context, NonterminalId),
    At(Context, ItemId),
    Leaving(Context, NonterminalId),
}

pub(super) struct Anchored<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    groups: &'a Groups,
    bound: u32,
    labels: Labels,
    /// For each nonterminal, the items just past its uses outside any group.
    uses: IdVec<NonterminalId, Vec<ItemId>>,
    /// Leads from each nonterminal to those that it uses so.
    calls: Graph<NonterminalId>,
    components: IdVec<NonterminalId, u32>,
    /// The nonterminals in the copy of each root.
    copies: FastMap<NonterminalId, IdSet<NonterminalId>>,
    nodes: FastSet<Node>,
}

impl<'a> Anchored<'a> {
    pub fn new(facts: &'a Facts<'a>, machine: &'a Machine, groups: &'a Groups, bound: u32) -> Self {
        let count = facts.grammar.nonterminals.len();
        let (mut uses, mut calls) = (IdVec::filled(count, Vec::new()), Vec::new());
        for (production, lhs, _) in facts.productions() {
            let mut item = facts.initial_item[production];
            while let Some(symbol) = facts.items[item].next {
                item.0 += groups.unit_length(facts.rest(item)) as u32;
                if let Symbol::Nonterminal(rule) = symbol {
                    uses[rule].push(item);
                    calls.push((lhs, rule));
                }
            }
        }
        let calls = Graph::new(count, &calls);
        let (components, copies) = (calls.components().of, FastMap::default());
        let labels = terminal_labels(facts.grammar.terminals.len());
        let nodes = FastSet::from_iter([Node::Final]);
        Self { facts, machine, groups, bound, labels, uses, calls, components, copies, nodes }
    }

    fn node(&mut self, node: Node) -> NodeId {
        NodeId::new(self.nodes.insert_full(node).0)
    }

    /// The ends of all alternatives of a rule are one node, so that tail calls share their copies.
    fn at(&mut self, context: Context, item: ItemId) -> NodeId {
        let item_facts = &self.facts.items[item];
        let complete = item_facts.next.is_none();
        self.node(if complete {
            Node::Leaving(context, item_facts.lhs)
        } else {
            Node::At(context, item)
        })
    }

    /// The context of `item`, which is in the closure of `state`.
    fn on_stack(&self, state: StateId, item: ItemId) -> Context {
        Context::Stack { state, depth: self.facts.items[item].dot }
    }

    fn read(&mut self, context: Context, item: ItemId, edges: &mut Edges) {
        let after = ItemId(item.0 + self.groups.unit_length(self.facts.rest(item)) as u32);
        let rule = match self.facts.items[item].next {
            None => return,
            Some(Symbol::Terminal(terminal)) => {
                let ends = terminal == TerminalId::END;
                let target = if ends { NodeId::FINAL } else { self.at(context, after) };
                return edges.moves.push((LabelId::of(terminal), target));
            }
            Some(Symbol::Nonterminal(rule)) => rule,
        };
        let depth = if let Context::Copy { depth, .. } = context { depth } else { 0 };
        let context = if depth > 0 && self.shares_copy(depth, self.facts.items[item].lhs, rule) {
            context
        } else {
            Context::Copy { root: rule, anchor: self.at(context, after), depth: depth + 1 }
        };
        edges.empty.push(self.node(Node::Entering(context, rule)));
    }

    /// Whether `callee` is read in the same copy as `caller`.
    fn shares_copy(&self, depth: u32, caller: NonterminalId, callee: NonterminalId) -> bool {
        depth == self.bound || self.components[callee] == self.components[caller]
    }

    fn leave(&mut self, context: Context, rule: NonterminalId, edges: &mut Edges) {
        match context {
            Context::Stack { state, depth: 0 } => {
                let target = self.machine.step(state, Symbol::Nonterminal(rule));
                for &item in &self.machine.states[target].kernel {
                    edges.empty.push(self.at(self.on_stack(state, item.retreated()), item));
                }
            }
            Context::Stack { state, depth } => {
                for &state in self.machine.predecessors(state) {
                    let context = Context::Stack { state, depth: depth - 1 };
                    edges.empty.push(self.node(Node::Leaving(context, rule)));
                }
            }
            Context::Copy { root, anchor, depth } => {
                edges.empty.extend((rule == root).then_some(anchor));
                let members = || IdSet::of(self.uses.len(), self.calls.reach(&[root]));
                self.copies.entry(root).or_insert_with(members);
                for item in self.uses[rule].clone() {
                    let caller = self.facts.items[item].lhs;
                    if self.copies[&root].contains(caller) && self.shares_copy(depth, caller, rule)
                    {
                        edges.empty.push(self.at(context, item));
                    }
                }
            }
        }
    }
}

impl Approximation for Anchored<'_> {
    fn start(&mut self, state: StateId, choice: Choice) -> NodeId {
        let Choice::Reduce(production) = choice else { return self.node(Node::Shifting(state)) };
        let item = self.facts.complete_item(production);
        self.at(self.on_stack(state, item), item)
    }

    fn edges(&mut self, node: NodeId, _: &mut Budget) -> Result<Edges, Exhausted> {
        let mut edges = Edges::default();
        match self.nodes[node.index()] {
            Node::Final => {}
            Node::Shifting(state) => {
                for &(_, target) in &self.machine.states[state].shifts {
                    for item in
                        self.machine.states[target].kernel.iter().map(|item| item.retreated())
                    {
                        self.read(self.on_stack(state, item), item, &mut edges);
                    }
                }
            }
            Node::Entering(context, rule) => {
                for &production in self.facts.grammar.productions_of(rule) {
                    edges.empty.push(self.at(context, self.facts.initial_item[production]));
                }
            }
            Node::At(context, item) => self.read(context, item, &mut edges),
            Node::Leaving(context, rule) => self.leave(context, rule, &mut edges),
        }
        Ok(edges)
    }

    fn labels(&self) -> &Labels {
        &self.labels
    }
}
