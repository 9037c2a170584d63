//! Steps over a chain of passing rules in one reduction, where a shortcut would cost too much. It is ours.
//!
//! Each rule of a chain pops one state and runs nothing, so the last of them does the work of all.
//! After an `Atom`, the new state reduces `Sum = Product` before `+`, and `Product = Atom` before `*`.
//!
//! Invariant: on each terminal, the parser comes to the state in which the chain would have ended.
//!
//! Such a state names only rules, and no state that depends on the one below. So many chains share it.

use super::chains::{Chain, ChainId};
use super::starts::StartLookaheads;
use crate::grammar::{ProductionId, TerminalId};
use crate::lr::Room;
use crate::lr::automaton::{Automaton, Reduce, State, StateId};
use crate::support::{Budget, Exhausted, FastMap, FastSet, Id, IdSet, IdVec, define_id};

/// The ends are worked out only if their sets of terminals take no more bytes than this.
const MOST_BYTES: u64 = 32 << 20;

define_id! {
    pub EndsId
}

/// The last rules of a chain, each with the terminals on which it is the last.
type Ends = Vec<(ProductionId, IdSet<TerminalId>)>;

pub struct ChainEnds<'a> {
    automaton: &'a Automaton,
    /// Each distinct pair of a first state and its ends.
    distinct: FastSet<(StateId, Ends)>,
    /// The pair of each chain.
    pub of: IdVec<ChainId, EndsId>,
}

impl<'a> ChainEnds<'a> {
    /// Each of `chains` must come after those that it leads to.
    pub fn new(
        automaton: &'a Automaton,
        lookaheads: &StartLookaheads,
        chains: &mut dyn Iterator<Item = &Chain>,
    ) -> Result<Self, Exhausted> {
        let mut found = Self { automaton, distinct: FastSet::default(), of: IdVec::new() };
        let (mut known, mut room) = (FastMap::default(), Budget::new(MOST_BYTES));
        for chain in chains {
            let mut key = (chain.state, Vec::new());
            for &(production, link) in &chain.links {
                key.1.push((production, found.of[link]));
            }
            let mut bytes = 0;
            let ends_id = *known.entry(key).or_insert_with_key(|(first, links)| {
                let ends = found.find_ends(lookaheads, *first, links);
                bytes = ends.iter().map(|(_, set)| Room::of_set(64 * set.words().len())).sum();
                EndsId::new(found.distinct.insert_full((*first, ends)).0)
            });
            room.spend(bytes)?;
            found.of.push(ends_id);
        }
        Ok(found)
    }

    fn find_ends(
        &self,
        lookaheads: &StartLookaheads,
        first: StateId,
        links: &[(ProductionId, EndsId)],
    ) -> Ends {
        let mut ends = Ends::new();
        let mut add = |last: ProductionId, terminals: IdSet<TerminalId>| match ends
            .iter_mut()
            .find(|end| end.0 == last)
        {
            Some(end) => _ = end.1.union_with(&terminals),
            None if terminals.is_empty() => {}
            None => ends.push((last, terminals)),
        };
        for reduce in &self.automaton.states[first].reductions {
            let Some(link) = links.iter().find(|link| link.0 == reduce.production) else {
                continue;
            };
            let (next, later) = &self.distinct[link.1.index()];
            let (mut rest, mut agreed) = (reduce.terminals.clone(), reduce.terminals.clone());
            lookaheads.keep_agreed(&mut agreed, first, *next);
            for (last, terminals) in later {
                let mut shared = terminals.clone();
                shared.intersect_with(&agreed);
                rest.subtract(&shared);
                add(*last, shared);
            }
            add(reduce.production, rest);
        }
        ends
    }

    /// The state that stands for the first of a chain.
    pub fn state(&self, ends_id: EndsId) -> State {
        let (first, ends) = &self.distinct[ends_id.index()];
        let mut state = self.automaton.states[*first].clone();
        for (_, terminals) in ends {
            state.reductions.iter_mut().for_each(|reduce| reduce.terminals.subtract(terminals));
        }
        state.reductions.retain(|reduce| !reduce.terminals.is_empty());
        for (production, terminals) in ends.iter().cloned() {
            state.reductions.push(Reduce { production, terminals, nonterminals: Vec::new() });
        }
        state
    }
}
