//! A grammar with invisible empty rules before some terminals, and taking them out of its
//! automaton.
//!
//! Reducing such a marker is a choice between productions that would otherwise shift the terminal
//! together. It leads to a state that can only shift, so in the finished automaton the reduction
//! and that shift become one shift, into a state with the chosen productions alone.

use crate::grammar::{
    Grammar, GrammarParts, NonterminalId, Production, ProductionId, RuleKind, Symbol,
};
use crate::lr::automaton::{Action, Automaton, Item, ScannerId, State, StateId};
use crate::lr::{Facts, ItemId};
use crate::support::diagnostic::Span;
use crate::support::{FastSet, Id, IdVec, define_id, sort_by_key};

define_id! {
    /// An empty rule that stands before a terminal in some productions.
    pub(super) MarkerId
}

pub(super) struct Marked {
    pub grammar: Grammar,
    /// The markers' productions and nonterminals lie between the author's and the augmenting ones.
    first_production: u32,
    first_rule: u32,
    count: u32,
}

impl Marked {
    /// The grammar of `facts` with a marker at the dot of each of the `places`, which ascend.
    pub fn new(facts: &Facts, places: &[(ItemId, MarkerId)]) -> Self {
        let original = facts.grammar;
        let own = |count: usize| count - original.starts.len();
        let (first_production, first_rule) =
            (own(original.productions.len()), own(original.nonterminals.len()));
        // These states serve only as a proof, so each of their conflicts gets the whole search.
        let mut parts = GrammarParts { tries_all: false, ..original.parts() };
        let count = places.iter().map(|place| place.1.0 + 1).max().unwrap_or(0);
        for _ in 0..count {
            let lhs = parts.add_rule("", RuleKind::Marker, Span::default());
            parts.productions.push(Production { lhs, ..Production::default() });
        }
        for &(item, marker) in places.iter().rev() {
            let marker = Symbol::Nonterminal(NonterminalId::new(first_rule + marker.index()));
            parts.productions[facts.items[item].production]
                .rhs
                .insert(facts.items[item].dot as usize, marker);
        }
        Self {
            grammar: Grammar::new(parts),
            first_production: first_production as u32,
            first_rule: first_rule as u32,
            count,
        }
    }

    /// The marker that `production` reduces, if any.
    pub fn marker(&self, production: ProductionId) -> Option<MarkerId> {
        production
            .0
            .checked_sub(self.first_production)
            .filter(|&index| index < self.count)
            .map(MarkerId)
    }

    fn is_marker(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|rule| rule.0 >= self.first_rule)
    }

    fn before_dot(&self, item: Item) -> &[Symbol] {
        &self.grammar.productions[item.production].rhs[..item.dot as usize]
    }

    fn unmarked(&self, item: Item) -> Item {
        let dot =
            self.before_dot(item).iter().filter(|&&symbol| !self.is_marker(symbol)).count() as u32;
        let shift = if item.production.0 < self.first_production { 0 } else { self.count };
        Item { production: ProductionId(item.production.0 - shift), dot }
    }

    /// `automaton`, which is canonical and for this grammar, as one for the original grammar.
    pub fn strip(&self, automaton: &Automaton) -> Automaton {
        let is_kept = |state: &State| {
            !self.before_dot(state.kernel[0]).last().is_some_and(|&symbol| self.is_marker(symbol))
        };
        let mut number = IdVec::filled(automaton.states.len(), StateId(0));
        let kept: Vec<_> =
            automaton.states.entries().filter(|&(_, state)| is_kept(state)).collect();
        kept.iter()
            .enumerate()
            .for_each(|(index, &(state, _))| number[state] = StateId::new(index));

        let (mut states, mut scanners) = (IdVec::new(), FastSet::default());
        for (_, source) in kept {
            let shift_after = |production| {
                self.marker(production)?;
                let marked =
                    source.target(Symbol::Nonterminal(self.grammar.productions[production].lhs))?;
                automaton.states[marked].shifts.first().copied()
            };
            let mut state = source.clone();
            state.kernel.iter_mut().for_each(|item| *item = self.unmarked(*item));
            state.gotos.retain(|goto| !self.is_marker(Symbol::Nonterminal(goto.0)));
            state.shifts.extend(
                source.reductions.iter().filter_map(|reduce| shift_after(reduce.production)),
            );
            sort_by_key(&mut state.shifts, |shift| shift.0);
            state.reductions.retain(|reduce| self.marker(reduce.production).is_none());
            state.shifts.iter_mut().for_each(|shift| shift.1 = number[shift.1]);
            state.gotos.iter_mut().for_each(|goto| goto.1 = number[goto.1]);
            for (_, id) in &mut state.scans {
                let mut scanner = automaton.scanners[*id].clone();
                for choice in scanner.choices.iter_mut() {
                    *choice = match *choice {
                        Action::Shift(target) => Action::Shift(number[target]),
                        Action::Reduce(production) => shift_after(production)
                            .map_or(*choice, |(_, target)| Action::Shift(number[target])),
                        other => other,
                    };
                }
                *id = ScannerId::new(scanners.insert_full(scanner).0);
            }
            states.push(state);
        }
        let starts = automaton.starts.iter().map(|&start| number[start]).collect();
        Automaton {
            states,
            starts,
            scanners: scanners.into_iter().collect(),
            brackets: automaton.brackets.clone(),
            ..Automaton::default()
        }
    }
}
