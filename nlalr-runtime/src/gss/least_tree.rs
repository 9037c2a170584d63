//! The first way through a graph in the trial order. It is ours.
//!
//! Write each way as its sequence of shifts and reductions. Two ways to make one edge have the same
//! future, and neither begins with the other, so the least way to the top is made of the least way
//! to make each of its edges. Two ways first differ at a conflict, whose choices stand in the trial
//! order, so only choices need comparing.
//!
//! Two kinds of grammar need more, and for them the tables rank every action:
//! - Copies of one production, which `@not` makes, rank alike, and what comes later decides.
//! - If a rule derives itself, the least way to make an edge depends on the rules above it that
//!   cover the same tokens, since none of those may occur again.

use super::graph::{EdgeId, Frontier, Graph, NodeId};
use super::history::{Derivation, History, Link, TakenAction};
use super::sequence::{SequenceId, Sequences};
use crate::tables::Choice;
use alloc::vec::Vec;

/// An index into [`LeastTree::bans`] plus one, or 0 for the empty set.
type Bans = u32;

#[derive(Clone, Copy)]
enum Goal {
    /// A way from the base stack to this node.
    Stack(NodeId),
    /// A way to make this edge without any of these rules over the same tokens.
    Edge(EdgeId, Bans),
}

#[derive(Clone, Copy)]
enum Part {
    Goal(Goal),
    /// An action that is taken at this level.
    Action(TakenAction, u32),
}

/// A goal whose ways are being compared.
struct Frame {
    goal: Goal,
    /// The next way: an edge of the node, or a derivation of the edge.
    next: u32,
    /// The parts above this height are those still to come of the way in hand.
    floor: usize,
    /// The way in hand so far, unless it has failed.
    way: Option<SequenceId>,
    best: Option<SequenceId>,
}

/// What was found for a goal.
struct Answer {
    bans: Bans,
    best: Option<SequenceId>,
    earlier: Link,
}

/// The memory of the search, which the next one can use again.
#[derive(Default)]
pub struct LeastTree {
    sequences: Sequences,
    frames: Vec<Frame>,
    parts: Vec<Part>,
    /// For each node and then each edge, the list of its answers.
    first_answer: Vec<Link>,
    answers: Vec<Answer>,
    /// Sets of the classes of rules that derive themselves, each ascending.
    bans: Vec<Vec<u16>>,
}

impl LeastTree {
    /// Appends to `script`, last first, the choices below `level` of the least way to `frontier`.
    /// It fails if every way takes a loop, or if the allowance runs out.
    pub fn choose(
        &mut self,
        graph: &mut Graph<'_, History>,
        frontier: Frontier,
        level: u32,
        script: &mut Vec<Choice>,
    ) -> bool {
        self.sequences.clear();
        self.frames.clear();
        self.parts.clear();
        self.answers.clear();
        self.bans.clear();
        self.first_answer.clear();
        self.first_answer.resize(graph.store.nodes.len() + graph.store.edges.len(), 0);
        let mut best = None;
        for top in frontier.nodes() {
            let way = self.solve(graph, Goal::Stack(top));
            best = self.lesser(graph, best, way);
        }
        let Some(best) = best.filter(|_| graph.allowance > 0) else { return false };
        let is_whole = self.sequences.script(best, level, script, graph.allowance);
        is_whole || graph.spend(usize::MAX)
    }

    #[inline]
    fn bytes(&self) -> usize {
        let Self { sequences, frames, parts, first_answer, answers, .. } = self;
        let stacks = size_of_val(&frames[..]) + size_of_val(&parts[..]);
        sequences.bytes() + stacks + size_of_val(&first_answer[..]) + size_of_val(&answers[..])
    }

    fn solve(&mut self, graph: &mut Graph<'_, History>, goal: Goal) -> Option<SequenceId> {
        let mut found = self.open(graph, goal);
        while let Some(frame) = self.frames.last_mut() {
            if let Some(part) = found.take() {
                frame.way = frame.way.zip(part).map(|(way, part)| self.sequences.join(way, part));
            }
            if !graph.spend(1) {
                return None;
            }
            if frame.way.is_some() && self.parts.len() > frame.floor {
                found = match self.parts.pop()? {
                    Part::Goal(goal) => self.open(graph, goal),
                    Part::Action(step, level) => Some(Some(self.action(graph, step, level))),
                };
                continue;
            }
            let mut frame = self.frames.pop()?;
            self.parts.truncate(frame.floor);
            frame.best = self.lesser(graph, frame.best, frame.way);
            graph.check_memory(self.bytes());
            if frame.next != 0 {
                self.take_next_way(graph, &mut frame);
                self.frames.push(frame);
                continue;
            }
            let (index, bans) = slot(graph, frame.goal)?;
            let earlier = self.first_answer[index];
            self.answers.push(Answer { bans, best: frame.best, earlier });
            self.first_answer[index] = self.answers.len() as Link;
            found = Some(frame.best);
        }
        found?
    }

    /// The answer for `goal` if it is known. Otherwise it gets a frame.
    #[inline]
    fn open(&mut self, graph: &mut Graph<'_, History>, goal: Goal) -> Option<Option<SequenceId>> {
        let Some((index, bans)) = slot(graph, goal) else { return Some(Some(SequenceId::EMPTY)) };
        let mut link = self.first_answer[index];
        while let Some(answer) = self.answers.get((link as usize).wrapping_sub(1)) {
            if answer.bans == bans {
                return Some(answer.best);
            }
            link = answer.earlier;
            graph.spend(1);
        }
        let next = match goal {
            Goal::Stack(node) => graph.node(node).edge.0,
            Goal::Edge(edge, _) => graph.store.recorder.first[edge.0 as usize - graph.base.len()],
        };
        let mut frame = Frame { goal, next, floor: self.parts.len(), way: None, best: None };
        self.take_next_way(graph, &mut frame);
        self.frames.push(frame);
        None
    }

    #[inline]
    fn take_next_way(&mut self, graph: &mut Graph<'_, History>, frame: &mut Frame) {
        frame.way = Some(SequenceId::EMPTY);
        match frame.goal {
            Goal::Stack(node) => {
                let (id, edge) = (EdgeId(frame.next), graph.edge(EdgeId(frame.next)));
                frame.next = edge.sibling.0;
                // An edge to a later node goes round a loop of empty phrases.
                frame.way = frame.way.filter(|_| edge.below < node);
                self.parts.extend([Goal::Edge(id, 0), Goal::Stack(edge.below)].map(Part::Goal));
            }
            Goal::Edge(edge, bans) => {
                let derivation = graph.store.recorder.derivations[frame.next as usize - 1];
                frame.next = derivation.other;
                match self.bans_below(graph, derivation.trace.step, bans) {
                    Some(bans) => self.push_parts(graph, edge, derivation, bans),
                    None => frame.way = None,
                }
            }
        }
    }

    /// Pushes the action of `derivation`, then the edges that it stands on from the top down.
    #[inline]
    fn push_parts(
        &mut self,
        graph: &Graph<'_, History>,
        id: EdgeId,
        derivation: Derivation,
        bans: Bans,
    ) {
        let span = |id| {
            let edge = graph.edge(id);
            (graph.node(edge.below).level, graph.node(edge.above).level)
        };
        let Derivation { trace, mut end, .. } = derivation;
        if trace.step.choice().is_some() || graph.tables.lookahead.ranks_every_action() {
            let (from, to) = span(id);
            self.parts.push(Part::Action(
                trace.step,
                if trace.step.production().is_some() { to } else { from },
            ));
        }
        let (lowest, mut link) = (self.parts.len(), trace.path);
        while let Some(&(edge, above)) =
            graph.store.recorder.paths.get((link as usize).wrapping_sub(1))
        {
            let bans = if bans != 0 && span(edge) == span(id) { bans } else { 0 };
            self.parts.push(Part::Goal(Goal::Edge(edge, bans)));
            link = above;
        }
        self.parts[lowest..].reverse();
        while end != graph.edge(id).below && end.0 as usize >= graph.base.len() {
            let edge = graph.node(end).edge;
            self.parts.push(Part::Goal(Goal::Edge(edge, 0)));
            end = graph.edge(edge).below;
        }
    }

    /// The bans on a child that covers all the tokens of `step`; `None` if `step` breaks `bans`.
    #[inline]
    fn bans_below(
        &mut self,
        graph: &mut Graph<'_, History>,
        step: TakenAction,
        bans: Bans,
    ) -> Option<Bans> {
        let tables = graph.tables;
        let class = |production| tables.lookahead.loop_class(tables.shape(production).1);
        let Some(class) = step.production().and_then(class) else { return Some(0) };
        let mut set = self.bans.get((bans as usize).wrapping_sub(1)).cloned().unwrap_or_default();
        let place = set.binary_search(&class).err()?;
        set.insert(place, class);
        graph.spend(self.bans.len() / 4);
        let known = self.bans.iter().position(|known| *known == set);
        let index = known.unwrap_or_else(|| {
            self.bans.push(set);
            self.bans.len() - 1
        });
        Some(index as Bans + 1)
    }

    #[inline]
    fn action(&mut self, graph: &Graph<'_, History>, step: TakenAction, level: u32) -> SequenceId {
        let by_choice = || step.choice().map_or(0, |choice| choice.0 as u16);
        let rank = graph.tables.lookahead.rank(step.production()).unwrap_or_else(by_choice);
        self.sequences.action(rank, step.choice(), level)
    }

    #[inline]
    fn lesser(
        &mut self,
        graph: &mut Graph<'_, History>,
        one: Option<SequenceId>,
        other: Option<SequenceId>,
    ) -> Option<SequenceId> {
        let (Some(first), Some(second)) = (one, other) else { return one.or(other) };
        let (order, steps) = self.sequences.compare([first, second]);
        graph.spend(steps);
        if order.is_le() { one } else { other }
    }
}

/// Where the answers for `goal` are listed, and its bans; `None` if it lies in the base stack.
#[inline(always)]
fn slot(graph: &Graph<'_, History>, goal: Goal) -> Option<(usize, Bans)> {
    let (id, offset, bans) = match goal {
        Goal::Stack(node) => (node.0, 0, 0),
        Goal::Edge(edge, bans) => (edge.0, graph.store.nodes.len(), bans),
    };
    Some(((id as usize).checked_sub(graph.base.len())? + offset, bans))
}
