//! Directed graphs over dense ids, and closures of sets along their edges.
//!
//! Components are found as in Tarjan, "Depth-first search and linear graph algorithms", with an
//! explicit stack, since the depth of a grammar is the author's choice.

use super::{Id, IdSet, IdVec};

/// A directed graph whose nodes are the ids below a bound.
#[derive(Clone, Debug)]
pub struct Graph<I> {
    /// The successors of node `n` are `targets[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<u32>,
    targets: Vec<I>,
}

/// The strongly connected components of a [`Graph`].
#[derive(Clone, Debug)]
pub struct Components<I> {
    /// Each node's component. No edge leads to a component with a higher number.
    pub of: IdVec<I, u32>,
    /// The nodes, by ascending component.
    pub order: Vec<I>,
}

impl<I: Id> Graph<I> {
    /// The graph with these `edges` between `node_count` nodes.
    pub fn new(node_count: usize, edges: &[(I, I)]) -> Self {
        let mut offsets = vec![0u32; node_count + 2];
        let slots = offsets.as_mut_slice();
        for edge in edges {
            slots[edge.0.index() + 2] += 1;
        }
        for node in 2..node_count + 2 {
            slots[node] += slots[node - 1];
        }
        let mut targets = vec![I::new(0); edges.len()];
        for &(from, to) in edges {
            targets.as_mut_slice()[slots[from.index() + 1] as usize] = to;
            slots[from.index() + 1] += 1;
        }
        offsets.pop();
        Self { offsets, targets }
    }

    /// Where the edges from `node` lead.
    #[inline(always)]
    pub fn successors(&self, node: I) -> &[I] {
        let offsets = self.offsets.as_slice();
        &self.targets[offsets[node.index()] as usize..offsets[node.index() + 1] as usize]
    }

    /// `roots` and all that they lead to, nearest first.
    pub fn reach(&self, roots: &[I]) -> Vec<I> {
        let mut seen = IdSet::new(self.offsets.len());
        let mut found: Vec<I> = roots.iter().copied().filter(|&root| seen.insert(root)).collect();
        let mut next = 0;
        while next < found.len() {
            for &successor in self.successors(found[next]) {
                if seen.insert(successor) {
                    found.push(successor);
                }
            }
            next += 1;
        }
        found
    }

    /// The strongly connected components.
    pub fn components(&self) -> Components<I> {
        const OPEN: u32 = u32::MAX;
        let count = self.offsets.len() - 1;
        let (offsets, targets) = (self.offsets.as_slice(), self.targets.as_slice());
        let mut of = IdVec::filled(count, OPEN);
        // The least height in `open` that a node is known to reach; 0 before it is met.
        let mut low = IdVec::<I, usize>::filled(count, 0);
        let (mut order, mut open, mut path) = (Vec::with_capacity(count), Vec::new(), Vec::new());
        let mut finished = 0;
        for root in 0..count {
            if low[I::new(root)] == 0 {
                path.push((I::new(root), offsets[root], 0));
            }
            while let Some((node, edge, height)) = path.last_mut() {
                let node = *node;
                if *height == 0 {
                    open.push(node);
                    (*height, low[node]) = (open.len(), open.len());
                }
                if *edge == offsets[node.index() + 1] {
                    if low[node] == *height {
                        for member in open.drain(*height - 1..) {
                            of[member] = finished;
                            order.push(member);
                        }
                        finished += 1;
                    }
                    path.pop();
                    continue;
                }
                let next = targets[*edge as usize];
                if low[next] == 0 {
                    path.push((next, offsets[next.index()], 0));
                    continue;
                }
                *edge += 1;
                if of[next] == OPEN && low[next] < low[node] {
                    low[node] = low[next];
                }
            }
        }
        Components { of, order }
    }

    /// The nodes that lead back to themselves.
    pub fn nodes_on_cycles(&self) -> Vec<I> {
        let Components { of, mut order } = self.components();
        order.retain(|&node| self.successors(node).iter().any(|&next| of[next] == of[node]));
        order
    }

    /// Adds to each node's set the sets of all the nodes that it leads to.
    pub fn close<T: Id>(&self, sets: &mut IdVec<I, IdSet<T>>) {
        let Components { of, order } = self.components();
        for component in order.chunk_by(|&left, &right| of[left] == of[right]) {
            let mut union = std::mem::replace(&mut sets[component[0]], IdSet::new(0));
            for &member in component {
                for &next in self.successors(member) {
                    if next.index() != component[0].index() {
                        union.union_with(&sets[next]);
                    }
                }
            }
            for &member in &component[1..] {
                sets[member] = union.clone();
            }
            sets[component[0]] = union;
        }
    }
}
