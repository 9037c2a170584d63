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

/// Leaps are made only if their sets of terminals take no more bytes than this.
const MOST_BYTES: u64 = 32 << 20;

define_id! {
    pub LeapId
}

/// The last rules of a chain, each with the terminals on which it is the last.
type Ends = Vec<(ProductionId, IdSet<TerminalId>)>;

pub struct Leaps<'a> {
    automaton: &'a Automaton,
    /// The first state of each leap, and its ends.
    leaps: FastSet<(StateId, Ends)>,
    /// The leap of each chain.
    pub of: IdVec<ChainId, LeapId>,
}

impl<'a> Leaps<'a> {
    /// Each of `chains` must come after those that it leads to.
    pub fn new(
        automaton: &'a Automaton,
        lookaheads: &StartLookaheads,
        chains: &mut dyn Iterator<Item = &Chain>,
    ) -> Result<Self, Exhausted> {
        let mut leaps = Self { automaton, leaps: FastSet::default(), of: IdVec::new() };
        let (mut known, mut room) = (FastMap::default(), Budget::new(MOST_BYTES));
        for chain in chains {
            let mut key = (chain.state, Vec::new());
            for &(production, link) in &chain.links {
                key.1.push((production, leaps.of[link]));
            }
            let mut bytes = 0;
            let leap = *known.entry(key).or_insert_with_key(|(first, links)| {
                let ends = leaps.find_ends(lookaheads, *first, links);
                bytes = ends.iter().map(|(_, set)| Room::of_set(64 * set.words().len())).sum();
                LeapId::new(leaps.leaps.insert_full((*first, ends)).0)
            });
            room.spend(bytes)?;
            leaps.of.push(leap);
        }
        Ok(leaps)
    }

    fn find_ends(
        &self,
        lookaheads: &StartLookaheads,
        first: StateId,
        links: &[(ProductionId, LeapId)],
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
            let (next, later) = &self.leaps[link.1.index()];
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
    pub fn state(&self, leap: LeapId) -> State {
        let (first, ends) = &self.leaps[leap.index()];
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
