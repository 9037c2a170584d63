//! Farré and Fortes Gálvez, "A Bounded-Connect Construction for LR-regular Parsers".
//!
//! The lookahead walks the graph of kernel items. Its position is a sequence of at most `h`
//! subgraphs, one for each rule that it has descended into. Until the sequence overflows, the walk
//! follows right contexts exactly; a token adds at most one subgraph, so every LALR(h) grammar is
//! taken. Empty phrases are skipped and add none.
//!
//! Departures:
//! - The first move of a shift skips no empty phrase. That would be another action of the conflict.
//! - A subgraph records whether its reference node belongs to the same rule or predicts it. The
//!   paper leaves that open where an item is both, as in `E -> E + E`.
//! - With bracket pairs, a whole group counts as one terminal. That is the method `nested`.

use super::brackets::Groups;
use super::network::{Approximation, Edges, LabelId, Labels, MANY_EDGES, NodeId, terminal_labels};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Facts, ItemId, Machine};
use crate::support::{Budget, Exhausted, FastMap, FastSet, Id, IdSet, IdVec};

/// A node of the kernel-item graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    item: ItemId,
}

/// A left-hand reference node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Reference {
    place: Place,
    /// Whether the ε-skip from the connected subgraph went down into another rule to get here.
    lower: bool,
}

/// The paths from a reference node to the current position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Subgraph {
    reference: Reference,
    position: Place,
    /// Whether the reference predicts the position's rule, rather than being an earlier dot in it.
    predicted: bool,
}

/// The paper's sequences are `At`. The other nodes split its functions into steps that are shared.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Final,
    Start(StateId, Choice),
    /// The connected subgraphs, outermost first, and the current one.
    At(Vec<Subgraph>, Subgraph),
    /// About to enter a rule that the reference predicts.
    Descent(Vec<Subgraph>, Reference),
    /// Just past a nonterminal that the reference predicts.
    Ascent(Vec<Subgraph>, Reference, NonterminalId),
}

/// Whether a move may skip empty phrases before its terminal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Skip {
    Empty,
    Nothing,
}

pub(super) struct ItemGraph<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    groups: &'a Groups,
    /// The paper's `h`.
    bound: usize,
    labels: Labels,
    /// By [`Skip`], for each nonterminal, the terminals that can be all of it.
    sole_terminals: [IdVec<NonterminalId, Option<LabelId>>; 2],
    /// For each nonterminal, its items before a unit that only empty phrases precede and more
    /// follows.
    entries: IdVec<NonterminalId, Vec<ItemId>>,
    nodes: FastSet<Node>,
    /// Whether one node had too many edges to list. No more are made then.
    is_overgrown: bool,
}

impl<'a> ItemGraph<'a> {
    pub fn new(facts: &'a Facts<'a>, machine: &'a Machine, groups: &'a Groups, bound: u32) -> Self {
        let mut labels = terminal_labels(facts.grammar.terminals.len());
        let mut known = FastMap::default();
        let after_unit =
            |rhs: &'a [Symbol], start: usize| &rhs[start + groups.unit_length(&rhs[start..])..];
        let sole_terminals = [Skip::Empty, Skip::Nothing].map(|skip| {
            let sets = facts.gather_terminals(&|rhs| {
                let leading = facts.leading(rhs);
                let leading =
                    if skip == Skip::Empty { leading } else { &leading[..leading.len().min(1)] };
                let alone = |&start: &usize| {
                    after_unit(rhs, start).iter().all(|&symbol| facts.is_nullable(symbol))
                };
                &leading[(0..leading.len()).find(alone).unwrap_or(leading.len())..]
            });
            let label = |set: &IdSet<TerminalId>| {
                let new = || labels.push(set.iter().collect());
                (!set.is_empty()).then(|| *known.entry(set.clone()).or_insert_with(new))
            };
            sets.iter().map(label).collect()
        });
        let mut entries = IdVec::filled(facts.grammar.nonterminals.len(), Vec::new());
        for (production, lhs, rhs) in facts.productions() {
            let goes_on = |&start: &usize| {
                after_unit(rhs, start).iter().any(|&symbol| facts.is_visible(symbol))
            };
            let starts = (0..facts.leading(rhs).len()).filter(goes_on);
            entries[lhs]
                .extend(starts.map(|dot| ItemId(facts.initial_item[production].0 + dot as u32)));
        }
        let nodes = FastSet::from_iter([Node::Final]);
        Self {
            facts,
            machine,
            groups,
            bound: bound as usize,
            labels,
            sole_terminals,
            entries,
            nodes,
            is_overgrown: false,
        }
    }

    fn node(&mut self, node: Node) -> NodeId {
        NodeId::new(self.nodes.insert_full(node).0)
    }

    /// `from` with its dot moved over `count` symbols.
    fn walk(&self, from: Place, count: usize) -> Place {
        let symbols = &self.facts.rest(from.item)[..count];
        let state =
            symbols.iter().fold(from.state, |state, &symbol| self.machine.step(state, symbol));
        Place { state, item: ItemId(from.item.0 + count as u32) }
    }

    /// The item `item`, which `state` predicts with its dot in front.
    fn enter(&self, state: StateId, item: ItemId) -> Place {
        let dot = self.facts.items[item].dot;
        self.walk(Place { state, item: ItemId(item.0 - dot) }, dot as usize)
    }

    /// The move from `from` on one terminal that makes up the next symbol or group.
    fn read(&self, from: Place, skip: Skip) -> Option<(LabelId, Place)> {
        let label = match self.facts.items[from.item].next? {
            Symbol::Terminal(terminal) => LabelId::of(terminal),
            Symbol::Nonterminal(rule) => self.sole_terminals[skip as usize][rule]?,
        };
        Some((label, self.walk(from, self.groups.unit_length(self.facts.rest(from.item)))))
    }

    /// The ε-skip: where empty phrases lead from `from`, along its rule or down into others.
    fn skip_empty(&self, from: Place) -> FastSet<Reference> {
        let mut found = FastSet::from_iter([Reference { place: from, lower: false }]);
        let mut next = 0;
        while let Some(&Reference { place, lower }) = found.get_index(next) {
            next += 1;
            let gotos = &self.machine.states[place.state].gotos;
            for &(_, state) in gotos.iter().filter(|goto| self.facts.nullable.contains(goto.0)) {
                for (place, predicted) in self.successors(place, state) {
                    found.insert(Reference { place, lower: lower || predicted });
                }
            }
        }
        found
    }

    /// The paper's δ: the places of the successor `state` that `from` leads to, each with whether
    /// `from` predicts it.
    fn successors(&self, from: Place, state: StateId) -> Vec<(Place, bool)> {
        let mut successors = Vec::new();
        for &item in &self.machine.states[state].kernel {
            if item == from.item.advanced() {
                successors.push((Place { state, item }, false));
            }
            let facts = &self.facts.items[item];
            if facts.dot == 1 && self.facts.predicts(from.item, facts.lhs) {
                successors.push((Place { state, item }, true));
            }
        }
        successors
    }

    /// The first subset of the paper's Θ: moves along the current rule.
    fn move_along(&mut self, outer: &[Subgraph], current: Subgraph, skip: Skip, edges: &mut Edges) {
        let leading = self.facts.leading(self.facts.rest(current.position.item)).len();
        for skipped in 0..if skip == Skip::Empty { leading } else { leading.min(1) } {
            if let Some((label, position)) = self.read(self.walk(current.position, skipped), skip) {
                let ends = label == LabelId::of(TerminalId::END);
                let node = if ends {
                    Node::Final
                } else {
                    Node::At(outer.into(), Subgraph { position, ..current })
                };
                edges.moves.push((label, self.node(node)));
            }
        }
    }

    /// The sequence to which a subgraph at `reference` is connected, cut to leave room for it.
    fn connect(
        &self,
        outer: &[Subgraph],
        current: Subgraph,
        mut reference: Reference,
    ) -> (Vec<Subgraph>, Reference) {
        let mut outer = [outer, &[current]].concat();
        if outer.len() >= self.bound {
            outer.remove(0);
            outer.first_mut().map_or(&mut reference, |first| &mut first.reference).lower = false;
        }
        (outer, reference)
    }

    /// The second subset of Θ: moves into a rule in which the lookahead will go on.
    fn move_down(
        &mut self,
        outer: &[Subgraph],
        reference: Reference,
        skip: Skip,
        edges: &mut Edges,
    ) {
        let Some(rules) = self.facts.closure_rules(reference.place.item) else { return };
        let entries: Vec<ItemId> =
            rules.iter().flat_map(|rule| &self.entries[rule]).copied().collect();
        for item in entries {
            if skip == Skip::Nothing && self.facts.items[item].dot > 0 {
                continue;
            }
            if let Some((label, position)) =
                self.read(self.enter(reference.place.state, item), skip)
            {
                let node =
                    Node::At(outer.into(), Subgraph { reference, position, predicted: true });
                edges.moves.push((label, self.node(node)));
            }
        }
    }

    /// Leaves the rule of `place`, from anywhere that it may have been entered.
    fn leave_unconnected(&mut self, place: Place, edges: &mut Edges) {
        let item = self.facts.items[place.item];
        for state in self.machine.origins(place.state, item.dot as usize) {
            if edges.empty.len() > MANY_EDGES {
                return;
            }
            let kernel = &self.machine.states[state].kernel;
            for &source in kernel.iter().filter(|&&source| self.facts.predicts(source, item.lhs)) {
                let reference = Reference { place: Place { state, item: source }, lower: false };
                edges.empty.push(self.node(Node::Ascent(Vec::new(), reference, item.lhs)));
            }
        }
    }

    /// The first half of the paper's θ: finds the references from which the current rule was
    /// entered.
    fn leave(&mut self, outer: &[Subgraph], current: Subgraph, edges: &mut Edges) {
        let (left, rule) = (current.reference.place, self.facts.items[current.position.item].lhs);
        if current.predicted {
            edges.empty.push(self.node(Node::Ascent(outer.into(), current.reference, rule)));
        } else if let Some(connected) = outer.last() {
            for reference in self.skip_empty(connected.position) {
                let Place { state, item } = reference.place;
                if self.facts.predicts(item, rule) && self.enter(state, left.item) == left {
                    edges.empty.push(self.node(Node::Ascent(outer.into(), reference, rule)));
                }
            }
        } else {
            self.leave_unconnected(left, edges);
        }
    }

    /// The second half of θ: steps over `rule`, and resumes the connected subgraph at its level.
    fn ascend(
        &mut self,
        outer: &[Subgraph],
        reference: Reference,
        rule: NonterminalId,
        edges: &mut Edges,
    ) {
        let state = self.machine.step(reference.place.state, Symbol::Nonterminal(rule));
        for (position, predicted) in self.successors(reference.place, state) {
            let node = match outer.split_last() {
                Some((&connected, rest)) if !predicted && !reference.lower => {
                    Node::At(rest.into(), Subgraph { position, ..connected })
                }
                _ => Node::At(outer.into(), Subgraph { reference, position, predicted }),
            };
            edges.empty.push(self.node(node));
        }
    }
}

impl Approximation for ItemGraph<'_> {
    fn start(&mut self, state: StateId, choice: Choice) -> NodeId {
        self.node(Node::Start(state, choice))
    }

    fn edges(&mut self, node: NodeId, budget: &mut Budget) -> Result<Edges, Exhausted> {
        if self.is_overgrown {
            return Err(Exhausted);
        }
        let mut edges = Edges::default();
        let node = self.nodes[node.index()].clone();
        let connected = match &node {
            Node::At(outer, _) | Node::Descent(outer, _) | Node::Ascent(outer, ..) => outer.len(),
            Node::Final | Node::Start(..) => 0,
        };
        match node {
            Node::Final => {}
            Node::Start(state, Choice::Shift) => {
                for &item in &self.machine.states[state].kernel {
                    let position = Place { state, item };
                    let reference = Reference { place: position, lower: false };
                    let current = Subgraph { reference, position, predicted: false };
                    self.move_along(&[], current, Skip::Nothing, &mut edges);
                    let (outer, reference) = self.connect(&[], current, reference);
                    self.move_down(&outer, reference, Skip::Nothing, &mut edges);
                    if edges.moves.len() > MANY_EDGES {
                        break;
                    }
                }
            }
            Node::Start(state, Choice::Reduce(production)) => {
                let item = self.facts.complete_item(production);
                self.leave_unconnected(Place { state, item }, &mut edges);
            }
            Node::At(outer, current) => {
                self.move_along(&outer, current, Skip::Empty, &mut edges);
                let item = self.facts.items[current.position.item];
                if let Some(Symbol::Nonterminal(_)) = item.next {
                    for reference in self.skip_empty(current.position) {
                        let (outer, reference) = self.connect(&outer, current, reference);
                        edges.empty.push(self.node(Node::Descent(outer, reference)));
                    }
                }
                if item.rest_nullable {
                    self.leave(&outer, current, &mut edges);
                }
            }
            Node::Descent(outer, reference) => {
                self.move_down(&outer, reference, Skip::Empty, &mut edges)
            }
            Node::Ascent(outer, reference, rule) => {
                self.ascend(&outer, reference, rule, &mut edges)
            }
        }
        self.is_overgrown = edges.empty.len() + edges.moves.len() > MANY_EDGES;
        if self.is_overgrown {
            return Err(Exhausted);
        }
        // Each target holds a copy of the sequence.
        budget.spend(4 * connected * (edges.empty.len() + edges.moves.len()))?;
        Ok(edges)
    }

    fn labels(&self) -> &Labels {
        &self.labels
    }
}
