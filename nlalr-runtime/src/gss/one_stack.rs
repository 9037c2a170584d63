//! Most of the time there is one stack and one action. Then a token needs none of the bookkeeping of
//! a round. Repair takes every token of the input this way, and each edit that it tries.

use super::graph::{Edge, EdgeId, Frontier, Graph, Node, NodeId};
use crate::tables::{Action, Scan, State, Terminal};

/// Longer runs of reductions are left to the round, which remembers them.
const MOST_REDUCTIONS: usize = 24;

impl Graph<'_> {
    /// What [`Graph::advance`] gives.
    #[inline]
    pub fn pass_token(&mut self, from: Frontier, terminal: Terminal) -> Option<Frontier> {
        if self.is_single(from) {
            let count = self.store.nodes.len();
            let edges = self.store.edges.len();
            let outcome = self.alone(NodeId(from.first), terminal, MOST_REDUCTIONS, |_| None);
            if let Some(Some(top)) = outcome {
                return Some(Frontier { first: top.0, end: top.0 + 1 });
            }
            self.store.nodes.truncate(count);
            self.store.edges.truncate(edges);
            if outcome.is_some() {
                return None;
            }
        }
        self.advance(from, terminal)
    }

    /// False if the top state alone tells that `terminal` cannot come.
    #[inline(always)]
    pub fn may_shift(&self, from: Frontier, terminal: Terminal) -> bool {
        let state = self.node(NodeId(from.first)).state;
        from.first + 1 != from.end
            || self.tables.action(self.start, state, terminal) != Action::Error
    }

    /// The top after `terminal`, if there is one; `None` if that takes more than `most` reductions, or
    /// a conflict that `decide` leaves open.
    #[inline]
    pub(super) fn alone(
        &mut self,
        top: NodeId,
        terminal: Terminal,
        most: usize,
        mut decide: impl FnMut(Scan) -> Option<Action>,
    ) -> Option<Option<NodeId>> {
        let (tables, Node { mut state, level, .. }) = (self.tables, self.node(top));
        // Once `state` comes from a reduction, it stands on `below` and has no node yet.
        let (mut below, mut is_loose) = (top, false);
        for steps in 0..most {
            let action = match tables.action(self.start, state, terminal) {
                Action::Scan(scan) => decide(scan)?,
                action => action,
            };
            match action {
                Action::Error => {
                    self.spend(steps);
                    return Some(None);
                }
                Action::Shift(_) | Action::Accept => {
                    let next = if let Action::Shift(next) = action { next } else { self.base[0] };
                    let below = if is_loose { self.stack(below, state, level) } else { below };
                    let top = self.stack(below, next, level + 1);
                    return Some(self.spend(steps + 1).then_some(top));
                }
                Action::Reduce(production) => {
                    let (length, lhs) = tables.shape(production);
                    if is_loose && length == 0 {
                        below = self.stack(below, state, level);
                    }
                    for _ in usize::from(is_loose)..length {
                        below = self.edge(self.node(below).edge).below;
                    }
                    let Action::Shift(next) = tables.goto(self.node(below).state, lhs) else {
                        break;
                    };
                    (state, is_loose) = (next, true);
                }
                Action::Scan(_) => break,
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn stack(&mut self, below: NodeId, state: State, level: u32) -> NodeId {
        let (base, height) = (self.base.len(), self.node(below).height + 1);
        let above = NodeId((base + self.store.nodes.len()) as u32);
        let edge = EdgeId((base + self.store.edges.len()) as u32);
        self.store.nodes.push(Node { state, edge, level, height, forked: false });
        self.store.edges.push(Edge { above, below, sibling: EdgeId::NONE });
        above
    }
}
