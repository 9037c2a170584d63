//! Steps over chains of unit rules that only pass a value on, such as operator tiers.
//!
//! Source: Anderson, Eve and Horning, "Efficient LR(1) Parsers". A goto that would start a chain
//! leads instead to a new state that does, on each terminal, what the chain would end by doing.
//!
//! With `Sum = Product | Sum + Product` and `Product = Atom | Product * Atom`, the state after an
//! `Atom` would reduce twice before `+`. The new one shifts `+` and `*` at once.
//!
//! Invariant: on a terminal that ends in an error, the new state still reduces as the first of the
//! chain did, so errors and `expected` do not change.
//!
//! Departure: new states cost table space, so the longest chains get them first, up to a budget.
//! The others get [`ChainEnds`].

use super::chain_ends::ChainEnds;
use super::layout::Layout;
use super::starts::StartLookaheads;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::{Action, Automaton, Reduce, State, StateId};
use crate::support::{FastSet, Id, IdSet, define_id, sort_by_key};
use std::borrow::Cow;

/// Longer chains are cut, which bounds the recursion here.
const LONGEST: usize = 48;

define_id! {
    pub ChainId
}

/// A state, and where each of its passing reductions leads over one particular state below.
#[derive(PartialEq, Eq, Hash)]
pub struct Chain {
    pub state: StateId,
    pub links: Vec<(ProductionId, ChainId)>,
    length: usize,
}

/// The automaton's states with their gotos redirected, followed by at most `room` new ones.
/// Shortcuts may add `budget` cells.
pub fn bypass<'a>(
    grammar: &Grammar,
    automaton: &'a Automaton,
    layout: &Layout,
    lookaheads: &mut StartLookaheads,
    room: usize,
    budget: usize,
) -> Vec<Cow<'a, State>> {
    let mut states: Vec<_> = automaton.states.iter().map(Cow::Borrowed).collect();
    let suspends = automaton.is_noncanonical();
    let mut finder =
        Finder { grammar, automaton, layout, suspends, chains: FastSet::default(), known: vec![] };
    let mut uses = Vec::new();
    for (source, state) in automaton.states.entries().filter(|_| !layout.passing.is_empty()) {
        finder.known = vec![None; state.gotos.len()];
        for (index, &(_, target)) in state.gotos.iter().enumerate() {
            if finder.starts_chain(target) {
                uses.push((source, index, finder.chain(state, index, 0)));
            }
        }
    }

    let chains = &finder.chains;
    let mut order: Vec<usize> =
        (0..chains.len()).filter(|&chain| chains[chain].length > 0).collect();
    sort_by_key(&mut order, |&chain| usize::MAX - chains[chain].length);
    let (mut shortcuts, mut merged, mut spent) = (vec![None; chains.len()], Vec::new(), 0);
    for index in order {
        if spent >= budget || merged.len() == room {
            break;
        }
        let mut shortcut = Shortcut { finder: &finder, lookaheads, parts: Vec::new() };
        let Some((state, parts)) = shortcut.build(ChainId::new(index)) else { continue };
        let reduced: usize =
            state.reductions.iter().rev().skip(1).map(|reduce| reduce.terminals.len()).sum();
        spent += 4 + state.shifts.len() + state.gotos.len() + reduced;
        shortcuts[index] = Some(StateId::new(states.len() + merged.len()));
        lookaheads.duplicate(chains[index].state);
        merged.push((state, parts));
    }

    if spent >= budget
        && let Ok(found) = ChainEnds::new(automaton, lookaheads, &mut chains.iter())
    {
        let mut made = vec![None; chains.len()];
        for &(_, _, id) in &uses {
            let (chain, ends_id) = (&chains[id.index()], found.of[id]);
            if shortcuts[id.index()].is_some() || chain.length < 2 {
                continue;
            }
            if made[ends_id.index()].is_none() && merged.len() < room {
                made[ends_id.index()] = Some(StateId::new(states.len() + merged.len()));
                lookaheads.duplicate(chain.state);
                merged.push((found.state(ends_id), vec![chain.state]));
            }
            shortcuts[id.index()] = made[ends_id.index()];
        }
    }

    for (source, index, chain) in uses {
        if let Some(shortcut) = shortcuts[chain.index()] {
            states[source.index()].to_mut().gotos[index].1 = shortcut;
        }
    }
    for (mut state, parts) in merged {
        state.gotos = parts.iter().flat_map(|part| states[part.index()].gotos.clone()).collect();
        states.push(Cow::Owned(state));
    }
    states
}

struct Finder<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    layout: &'a Layout,
    suspends: bool,
    chains: FastSet<Chain>,
    /// The chain of each goto of the state at hand.
    known: Vec<Option<ChainId>>,
}

impl Finder<'_> {
    /// A state that acts on suspended nonterminals must be entered for real. So must one at which
    /// recovery may resume, since that looks at the stack long after the chain has ended.
    fn can_merge(&self, state: StateId) -> bool {
        let state = &self.automaton.states[state];
        let on_error =
            self.grammar.error_terminal.and_then(|error| state.action(Symbol::Terminal(error)));
        let resumes =
            on_error.is_some_and(|action| self.suspends || !matches!(action, Action::Reduce(_)));
        !resumes
            && !state.noncanonical
            && state.reductions.iter().all(|reduce| reduce.nonterminals.is_empty())
    }

    fn starts_chain(&self, state: StateId) -> bool {
        let passes = |reduce: &Reduce| self.layout.passing.contains(reduce.production);
        self.automaton.states[state].reductions.iter().any(passes) && self.can_merge(state)
    }

    fn chain(&mut self, below: &State, goto: usize, depth: usize) -> ChainId {
        if let Some(known) = self.known[goto] {
            return known;
        }
        let state = below.gotos[goto].1;
        let mut chain = Chain { state, links: Vec::new(), length: 0 };
        for &Reduce { production, .. } in &self.automaton.states[state].reductions {
            let lhs = self.grammar.productions[production].lhs;
            if depth < LONGEST
                && self.layout.passing.contains(production)
                && let Ok(next) = below.gotos.binary_search_by_key(&lhs, |goto| goto.0)
                && self.can_merge(below.gotos[next].1)
            {
                let link = self.chain(below, next, depth + 1);
                if self.chains[link.index()].length < LONGEST {
                    chain.length = chain.length.max(self.chains[link.index()].length + 1);
                    chain.links.push((production, link));
                }
            }
        }
        let id = ChainId::new(self.chains.insert_full(chain).0);
        self.known[goto] = Some(id);
        id
    }
}

struct Shortcut<'a> {
    finder: &'a Finder<'a>,
    lookaheads: &'a StartLookaheads,
    /// The states whose actions it has taken over, and whose gotos it therefore needs.
    parts: Vec<StateId>,
}

impl Shortcut<'_> {
    /// The new state and its parts, unless two of those disagree on a goto.
    fn build(&mut self, chain: ChainId) -> Option<(State, Vec<StateId>)> {
        let (automaton, chain) = (self.finder.automaton, &self.finder.chains[chain.index()]);
        let mut state = automaton.states[chain.state].clone();
        self.parts.push(chain.state);
        for &(production, link) in &chain.links {
            let index =
                state.reductions.iter().position(|reduce| reduce.production == production)?;
            let terminals = state.reductions[index].terminals.clone();
            let taken = self.take_over(&mut state, chain.state, link, terminals);
            state.reductions[index].terminals.subtract(&taken);
        }
        sort_by_key(&mut state.reductions, |reduce| reduce.terminals.len());

        state.gotos =
            self.parts.iter().flat_map(|&part| automaton.states[part].gotos.clone()).collect();
        let mut columns = IdSet::<NonterminalId>::new(self.finder.grammar.nonterminals.len());
        let agree = state.gotos.iter().all(|goto| columns.insert(goto.0));
        agree.then(|| (state, std::mem::take(&mut self.parts)))
    }

    /// Gives `shortcut` the actions in which `chain` ends on `terminals`, and returns the terminals
    /// that have one.
    fn take_over(
        &mut self,
        shortcut: &mut State,
        first: StateId,
        chain: ChainId,
        mut terminals: IdSet<TerminalId>,
    ) -> IdSet<TerminalId> {
        let chain = &self.finder.chains[chain.index()];
        let state = &self.finder.automaton.states[chain.state];
        let mut taken = IdSet::new(self.finder.grammar.terminals.len());
        if terminals.is_empty() {
            return taken;
        }
        if !self.parts.contains(&chain.state) {
            self.parts.push(chain.state);
        }
        let mut take = |terminal| terminals.contains(terminal) && taken.insert(terminal);
        shortcut.shifts.extend(state.shifts.iter().filter(|&&(terminal, _)| take(terminal)));
        shortcut.scans.extend(state.scans.iter().filter(|&&(terminal, _)| take(terminal)));
        self.lookaheads.keep_agreed(&mut terminals, first, chain.state);
        for reduce in &state.reductions {
            let mut shared = reduce.terminals.clone();
            shared.intersect_with(&terminals);
            if let Some(link) = chain.links.iter().find(|link| link.0 == reduce.production) {
                taken.union_with(&self.take_over(shortcut, first, link.1, shared));
            } else if taken.union_with(&shared) {
                shortcut.reductions.push(Reduce { terminals: shared, ..reduce.clone() });
            }
        }
        taken
    }
}
