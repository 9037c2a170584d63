//! Frees the nodes of stacks that have died, by copying the others.

use super::graph::{Edge, EdgeId, Frontier, Graph, Node, NodeId};
use alloc::vec;
use alloc::vec::Vec;

impl Graph<'_> {
    /// How many nodes it has.
    pub fn size(&self) -> usize {
        self.base.len() + self.store.nodes.len()
    }

    /// Keeps only the stacks of `frontiers`, and renumbers those. The nodes keep their order.
    pub fn collect_garbage(&mut self, frontiers: &mut [&mut Frontier]) {
        let (base, mut is_live) = (self.base.len(), vec![false; self.size()]);
        is_live[..base].fill(true);
        let mut pending = Vec::from_iter(frontiers.iter().flat_map(|frontier| frontier.nodes()));
        while let Some(node) = pending.pop() {
            if !core::mem::replace(&mut is_live[node.0 as usize], true) {
                pending.extend(self.edges(node).map(|edge| edge.below));
            }
        }
        let count =
            |live: &mut u32, &own: &bool| Some(core::mem::replace(live, *live + u32::from(own)));
        let numbers = Vec::from_iter(is_live.iter().chain([&false]).scan(0, count));
        let moved = |node: NodeId| NodeId(numbers[node.0 as usize]);

        let (mut nodes, mut edges) = (Vec::new(), Vec::new());
        for node in
            (base..self.size()).filter(|&node| is_live[node]).map(|node| NodeId(node as u32))
        {
            nodes.push(Node { edge: EdgeId((base + edges.len()) as u32), ..self.node(node) });
            for Edge { above, below, sibling } in self.edges(node) {
                let next = EdgeId((base + edges.len() + 1) as u32);
                let sibling = if sibling == EdgeId::NONE { sibling } else { next };
                edges.push(Edge { above: moved(above), below: moved(below), sibling });
            }
        }
        (self.store.nodes, self.store.edges) = (nodes, edges);
        self.store.leo.forget_above(base);
        for Frontier { first, end } in frontiers.iter_mut().map(|frontier| &mut **frontier) {
            (*first, *end) = (numbers[*first as usize], numbers[*end as usize]);
        }
    }
}
