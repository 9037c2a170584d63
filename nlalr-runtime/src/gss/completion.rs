//! The fewest tokens that make a sentence of some stack.
//!
//! Source: Dijkstra's algorithm. A step ends a phrase that the top state has begun, takes its symbols
//! off the stack, and goes to the state after it. After `if ( a`, the steps add nothing for the
//! operand, `) ;` for the statement, and `}` for the block around it.
//!
//! Invariant: a phrase is taken down to a node only once, so the work is linear in the stacks.
//!
//! Departures: lookahead is not asked, so a declaration may forbid the result. The caller tries it.
//! And a deep stack is completed a stretch at a time, so the search holds little.

use super::graph::{Frontier, Graph, NodeId};
use crate::tables::glossary::{Ending, Glossary};
use crate::tables::{Action, Terminal};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A completion stops once it has ended a phrase that began this many tokens before those that are
/// whole. More would find the shortest for deeper stacks, with more memory.
const STRETCH: u32 = 256;

/// A phrase on its way down a stack. Its `ending` counts the symbols that are still on `node`.
#[derive(Clone, Copy)]
struct Descent<'g> {
    node: NodeId,
    ending: Ending<'g>,
    before: Option<usize>,
    /// In a noncanonical parser, the step whose phrase waits in front of the input.
    suspended: Option<usize>,
}

#[derive(Default)]
struct Descents<'g> {
    all: Vec<Descent<'g>>,
    /// How many tokens lead to each, and its index.
    queue: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'g> Descents<'g> {
    fn push(&mut self, length: usize, step: Descent<'g>) {
        self.queue.push(Reverse((length + step.ending.tokens().len(), self.all.len())));
        self.all.push(step);
    }

    fn tokens(&self, last: usize) -> Vec<Terminal> {
        let path = core::iter::successors(Some(last), |&index| self.all[index].before);
        let mut tokens = Vec::new();
        path.for_each(|index| tokens.extend(self.all[index].ending.tokens().rev()));
        tokens.reverse();
        tokens
    }
}

impl Graph<'_> {
    /// The first of those tokens, without the end of the input; none if the allowance runs out.
    pub fn completion(&mut self, from: Frontier, glossary: &Glossary<'_>) -> Vec<Terminal> {
        let mark = self.mark();
        let tokens = self.search_completion(from, glossary);
        self.release(mark);
        tokens.unwrap_or_default()
    }

    fn search_completion(
        &mut self,
        from: Frontier,
        glossary: &Glossary<'_>,
    ) -> Option<Vec<Terminal>> {
        let (mut steps, mut seen, mut whole_from) =
            (Descents::default(), BTreeSet::new(), u32::MAX);
        for node in from.nodes() {
            for ending in glossary.endings(self.node(node).state) {
                steps.push(0, Descent { node, ending, before: None, suspended: None });
            }
        }
        while let Some(Reverse((length, index))) = steps.queue.pop() {
            let Descent { node, ending: own @ Ending { begun, rule, .. }, suspended, .. } =
                steps.all[index];
            if own.tokens().next_back() == Some(Terminal::END) {
                let mut tokens = steps.tokens(index);
                tokens.pop();
                return Some(tokens);
            }
            let key = u64::from(node.0) << 32 | (begun as u64) << 16 | u64::from(rule.0);
            if !self.spend(1) {
                break;
            }
            if suspended.is_none() && !seen.insert(key) {
                continue;
            }
            let mut go = |node, ending, suspended| {
                steps.push(length, Descent { node, ending, before: Some(index), suspended });
            };
            let here = self.node(node);
            if begun > 0 {
                let ending = Ending::whole(begun - 1, rule);
                self.edges(node).for_each(|edge| go(edge.below, ending, suspended));
                continue;
            }
            if length == 0 || whole_from == u32::MAX {
                whole_from = whole_from.min(here.level);
            } else if here.level + STRETCH < whole_from {
                return Some(steps.tokens(index));
            }
            match (self.tables.goto(here.state, rule), suspended) {
                (Action::Shift(state), None) => {
                    let top = self.stack(node, state, here.level);
                    glossary.endings(state).for_each(|ending| go(top, ending, None));
                }
                (Action::Shift(state), Some(waiting)) => {
                    let Descent { ending, suspended, .. } = steps.all[waiting];
                    let node = self.stack(node, state, here.level);
                    let ending = Ending::whole(0, ending.rule);
                    steps.push(length, Descent { node, ending, before: Some(index), suspended });
                }
                (Action::Reduce(production), _) => {
                    let (begun, rule) = self.tables.shape(production);
                    go(node, Ending::whole(begun, rule), Some(index));
                }
                _ => {}
            }
        }
        None
    }

    /// The first way to end a phrase that the top of `frontier` has begun.
    pub fn ending<'g>(&self, frontier: Frontier, glossary: &Glossary<'g>) -> Option<Ending<'g>> {
        glossary.endings(self.node(NodeId(frontier.first)).state).next()
    }
}
