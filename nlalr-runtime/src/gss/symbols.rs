//! What the stacks of a frontier hold, for messages and repair.

use super::graph::{Frontier, Graph, NodeId};
use crate::tables::{Action, Nonterminal};
use core::iter::successors;
use core::ops::Range;

/// How far down a stack is looked into, which bounds the time for an error in a deep one.
const DEEPEST: usize = 128;

impl Graph<'_> {
    /// The nodes of one stack, from the top down.
    fn downwards(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        let below = |&node: &NodeId| (node.0 > 0).then(|| self.edge(self.node(node).edge).below);
        successors(Some(top), below)
    }

    /// The upper symbols of one stack from the top down, each as a range of the tokens that were shifted.
    pub fn symbols(&self, frontier: Frontier) -> impl Iterator<Item = Range<usize>> {
        let level = |node| self.node(node).level as usize;
        let nodes = || self.downwards(NodeId(frontier.first)).take(DEEPEST);
        nodes().zip(nodes().skip(1)).map(move |(above, below)| level(below)..level(above))
    }

    /// Whether `rule` can start `depth` symbols below the top of some stack.
    pub fn starts_below(&self, frontier: Frontier, depth: usize, rule: Nonterminal) -> bool {
        frontier.nodes().any(|top| self.starts_under(top, depth, rule))
    }

    fn starts_under(&self, node: NodeId, depth: usize, rule: Nonterminal) -> bool {
        if depth == 0 {
            return self.tables.goto(self.node(node).state, rule) != Action::Error;
        }
        self.edges(node).any(|edge| self.starts_under(edge.below, depth - 1, rule))
    }

    /// A number that frontiers share if their stacks are alike, and `seed` is. Nodes before the
    /// `shared`th are told apart by their numbers, and later ones by their states.
    pub fn fingerprint(&self, frontier: Frontier, shared: usize, seed: u64) -> u64 {
        let mix = |mixed: u64, value: u32| {
            (mixed.rotate_left(23) ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let mut mixed = mix(seed, self.height(frontier) as u32);
        for top in frontier.nodes() {
            for node in self.downwards(top).take(DEEPEST) {
                if (node.0 as usize) < shared {
                    mixed = mix(mixed, !node.0);
                    break;
                }
                mixed = mix(mixed, self.node(node).state.0);
            }
        }
        mixed
    }
}
