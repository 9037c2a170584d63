//! Yang, "Extended LALR(1) Parsing": merge the similar LR(1) states that can be merged.
//!
//! The similarity graph has a vertex for each pair of similar states, with edges to the pairs of
//! their successors. Its strongly connected components, the aggregates, are merged whole or not at
//! all, successors first, and never taken apart again.
//!
//! Departures: a merge is checked against the classes merged so far, since two harmless pairs can
//! add up to a conflict (Yang's G5); and it must not change what a declaration decides.

use super::merger::Merger;
use crate::lr::automaton::StateId;
use crate::lr::{Facts, Machine, SizeGuard, Table, TooLarge};
use crate::support::limits::Limits;
use crate::support::{Components, FastSet, Graph, Id, IdSet, IdVec, define_id, sort_by_key};
use std::cmp::Reverse;

define_id! {
    /// A vertex of the similarity graph.
    PairId
}

/// Weights are counted for this many pairs at a time, which bounds the memory.
const BLOCK: usize = 2048;

/// The ELALR(1) machine for the canonical LR(1) `table`.
pub fn merge_aggregates(
    facts: &Facts,
    table: &Table,
    limits: &Limits,
) -> Result<Machine, TooLarge> {
    let machine = &table.machine;
    let mut guard = SizeGuard::new(limits, table.room);
    let mut spend =
        |work, state: StateId| guard.check(0, work, facts, machine.states[state].kernel[0]);

    let mut pairs = FastSet::default();
    for group in machine.states_by_kernel().into_values() {
        spend(group.len() * group.len() * 8, group[0])?;
        for (position, &left) in group.iter().enumerate() {
            pairs.extend(group[position + 1..].iter().map(|&right| (left, right)));
        }
    }
    let mut edges = Vec::new();
    for (vertex, &(left, right)) in pairs.iter().enumerate() {
        let before = edges.len();
        for (a, b) in machine.states[left].transitions().zip(machine.states[right].transitions()) {
            let successor = pairs.get_index_of(&(a.1.min(b.1), a.1.max(b.1)));
            edges.extend(successor.map(|to| (PairId::new(vertex), PairId::new(to))));
        }
        spend((1 + edges.len() - before) * pairs.len().div_ceil(BLOCK), left)?;
    }
    let similarity = Graph::new(pairs.len(), &edges);
    let Components { of: aggregate_of, mut order } = similarity.components();

    // A successor outweighs what leads to it, so this order is a reverse topological one.
    let weights = weights(pairs.len(), edges);
    sort_by_key(&mut order, |&pair| Reverse(weights[pair]));
    let mut merger = Merger::new(facts, table);
    let mut unmergeable = IdSet::new(pairs.len());
    for aggregate in order.chunk_by(|&left, &right| aggregate_of[left] == aggregate_of[right]) {
        let mut successors = aggregate.iter().flat_map(|&pair| similarity.successors(pair));
        if successors.any(|&successor| unmergeable.contains(successor))
            || !merger.try_merge(aggregate.iter().map(|pair| pairs[pair.index()]).collect())
        {
            aggregate.iter().for_each(|&pair| _ = unmergeable.insert(pair));
        }
    }
    Ok(merger.finish())
}

/// For each pair, how many pairs lead to it, itself included.
fn weights(pair_count: usize, mut edges: Vec<(PairId, PairId)>) -> IdVec<PairId, usize> {
    edges.iter_mut().for_each(|edge| *edge = (edge.1, edge.0));
    let reversed = Graph::new(pair_count, &edges);
    let mut weights = IdVec::filled(pair_count, 0);
    for first in (0..pair_count).step_by(BLOCK) {
        let width = BLOCK.min(pair_count - first);
        let mut ancestors = IdVec::filled(pair_count, IdSet::new(width));
        for offset in 0..width {
            ancestors[PairId::new(first + offset)].insert(PairId::new(offset));
        }
        reversed.close(&mut ancestors);
        ancestors.entries().for_each(|(pair, ancestors)| weights[pair] += ancestors.len());
    }
    weights
}
