//! Tai's NSLR(1) with Salomon and Cormack's corrections, as in section 6.2 of Hutton, "Noncanonical
//! Extensions of LR Parsing Methods".
//!
//! A state is a set of items, and the lookahead of a reduction to `A` is the visible part of
//! FOLLOW(A), whatever the state. A conflict on `X` adds the items `B -> . X ...` for the
//! nonterminals `B` of that lookahead, unless `X` is in NEEDED_FOLLOW(A) or UNRESOLVABLE(A).
//!
//! The sets are computed as unions over all transitions on `A`. That equals their definition on the
//! grammar, less the rules that no start reaches.

use super::relations::{Relations, Symbols};
use super::scheme::{Behaviour, Member, Scheme};
use crate::automaton::StateId;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::{Facts, ItemId, Row, TransitionId, surviving_choices};
use crate::support::{FastMap, IdSet, IdVec, sorted, sorted_ids};

pub(super) struct Nslr<'a> {
    relations: &'a Relations<'a>,
    follow: IdVec<NonterminalId, Symbols>,
    /// NEEDED_FOLLOW and UNRESOLVABLE together.
    unexpandable: IdVec<NonterminalId, Symbols>,
    /// The states of the table with each kernel.
    states: FastMap<&'a [ItemId], Vec<StateId>>,
}

impl<'a> Nslr<'a> {
    pub fn new(relations: &'a Relations<'a>) -> Self {
        let facts = relations.facts;
        let by_rule = |sets: &IdVec<TransitionId, Symbols>| {
            let mut unions = IdVec::filled(facts.grammar.nonterminals.len(), Symbols::new(facts));
            let gotos = relations.table.machine.states.iter().flat_map(|state| &state.gotos);
            gotos.zip(sets.iter()).for_each(|(goto, set)| unions[goto.0].union_with(set));
            unions
        };
        let (follow, unexpandable) =
            (by_rule(&relations.derived), by_rule(&relations.totally_reduced));
        Self { relations, follow, unexpandable, states: relations.table.machine.states_by_kernel() }
    }

    /// FOLLOW sets make up conflicts that no input has, and a declaration must not rule on those.
    /// So it rules only where it does the same in every state of the table with this `kernel`.
    fn apply_declarations(&self, kernel: &[ItemId], row: &mut Row) {
        let Some(states) = self.states.get(kernel) else { return };
        let rows = &self.relations.table.rows;
        for terminal in row.contested() {
            let survivors =
                surviving_choices(self.relations.facts.grammar, terminal, &row.choices(terminal));
            let loses_nothing = |&state: &StateId| {
                rows[state].choices(terminal).iter().all(|it| survivors.contains(it))
            };
            if states.iter().all(loses_nothing) {
                row.restrict(terminal, &survivors);
                row.errors.extend(survivors.is_empty().then_some(terminal));
            }
        }
    }
}

/// The member entered by expanding the productions of `rules` that begin with `symbol`.
pub(super) fn expansion(
    facts: &Facts,
    rules: &IdSet<NonterminalId>,
    symbol: Symbol,
) -> Vec<Member> {
    let productions = rules.iter().flat_map(|rule| facts.grammar.productions_of(rule));
    let items = productions.map(|&production| facts.initial_item[production]);
    let expecting = items.filter(|&item| facts.items[item].next == Some(symbol));
    let kernel = sorted_ids(expecting.map(ItemId::advanced).collect());
    if kernel.is_empty() { Vec::new() } else { vec![Member::Items(kernel)] }
}

impl Scheme for Nslr<'_> {
    fn start(&self, start: StateId) -> Member {
        Member::Items(self.relations.table.machine.states[start].kernel.clone())
    }

    fn behaviour(&self, member: &Member) -> Behaviour {
        let facts = self.relations.facts;
        let Member::Items(kernel) = member else { unreachable!("this scheme makes only items") };
        let mut rules = facts.no_nonterminals();
        kernel
            .iter()
            .filter_map(|&it| facts.closure_rules(it))
            .for_each(|it| _ = rules.union_with(it));
        let predicted = rules.iter().flat_map(|rule| facts.grammar.productions_of(rule));
        let closure = predicted.map(|&it| facts.initial_item[it]).chain(kernel.iter().copied());
        let closure = sorted(closure.map(|item| (facts.items[item].next, item)).collect());

        let mut row =
            Row { shifts: facts.no_terminals(), reductions: Vec::new(), errors: Vec::new() };
        let (mut transitions, mut nonterminals) = (Vec::new(), Vec::new());
        for run in closure.chunk_by(|left, right| left.0 == right.0) {
            let Some(symbol) = run[0].0 else {
                for item in run.iter().map(|it| &facts.items[it.1]) {
                    row.reductions.push((item.production, self.follow[item.lhs].terminals.clone()));
                    nonterminals.push(self.follow[item.lhs].nonterminals.clone());
                }
                continue;
            };
            if let Symbol::Terminal(terminal) = symbol {
                row.shifts.insert(terminal);
            }
            transitions
                .push((symbol, Member::Items(run.iter().map(|it| it.1.advanced()).collect())));
        }
        self.apply_declarations(kernel, &mut row);
        Behaviour { kernel: kernel.clone(), transitions, row, nonterminals }
    }

    fn covers(&self, _: &Member, production: ProductionId, symbol: Symbol) -> Option<Vec<Member>> {
        let facts = self.relations.facts;
        let rule = facts.grammar.productions[production].lhs;
        let expandable = !self.unexpandable[rule].contains(symbol);
        expandable.then(|| expansion(facts, &self.follow[rule].nonterminals, symbol))
    }
}
