//! Tai's NSLR(1) with Salomon and Cormack's corrections, as in section 6.2 of Hutton, "Noncanonical
//! Extensions of LR Parsing Methods".
//!
//! A state is a set of items, and the lookahead of a reduction to `A` is the visible part of
//! FOLLOW(A), whatever the state. A conflict on `X` adds the items `B -> . X ...` for the
//! nonterminals `B` of that lookahead, unless `X` is in NEEDED_FOLLOW(A) or UNRESOLVABLE(A).
//!
//! Departure: Hutton prints "X in NEEDED_FOLLOW(B) for some B of the lookahead". What makes an
//! expansion lose sentences is an `X` that follows `A` itself with no rule to begin, so we test `A`.
//!
//! The sets are computed as unions over all transitions on `A`. That equals their definition on the
//! grammar, less the rules that no start reaches.

use super::relations::{Relations, Symbols};
use super::scheme::{Behaviour, Member, Scheme};
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::automaton::StateId;
use crate::lr::{ItemId, Row, TransitionId, surviving_choices};
use crate::support::{FastMap, IdSet, IdVec, sorted, sorted_ids};

pub(super) struct Nslr<'a> {
    relations: &'a Relations<'a>,
    follow: IdVec<NonterminalId, Symbols>,
    /// NEEDED_FOLLOW and UNRESOLVABLE together.
    unexpandable: IdVec<NonterminalId, Symbols>,
    /// The states of the table with each kernel.
    states: FastMap<&'a [ItemId], Vec<StateId>>,
    has_rulings: bool,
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
        let (states, has_rulings) =
            (relations.table.machine.states_by_kernel(), relations.table.has_rulings());
        Self { relations, follow, unexpandable, states, has_rulings }
    }

    /// The states of the table that a member may stand for.
    fn homes<'m>(&'m self, kernel: &[ItemId], homes: &'m Option<Vec<StateId>>) -> &'m [StateId] {
        homes.as_ref().or_else(|| self.states.get(kernel)).map_or(&[], Vec::as_slice)
    }

    /// A member that may stand for `homes`, which are noted only if its kernel does not tell them.
    fn member(&self, kernel: Vec<ItemId>, homes: Vec<StateId>) -> Member {
        let states = &self.relations.table.machine.states;
        let is_pooled = homes.iter().any(|&home| states[home].kernel != kernel);
        Member::Items { kernel, homes: is_pooled.then(|| sorted_ids(homes)) }
    }

    /// The member entered by expanding the productions of `rules` that begin with `symbol`.
    pub fn expansion(
        &self,
        rules: &IdSet<NonterminalId>,
        symbol: Symbol,
        homes: &dyn Fn() -> Vec<StateId>,
    ) -> Vec<Member> {
        let facts = self.relations.facts;
        let productions = rules.iter().flat_map(|rule| facts.grammar.productions_of(rule));
        let items = productions.map(|&production| facts.initial_item[production]);
        let expecting = items.filter(|&item| facts.items[item].next == Some(symbol));
        let kernel = sorted_ids(expecting.map(ItemId::advanced).collect());
        let homes = if self.has_rulings { homes() } else { Vec::new() };
        if kernel.is_empty() { Vec::new() } else { vec![self.member(kernel, homes)] }
    }

    /// FOLLOW sets make up conflicts that no input has, and a declaration must not rule on those.
    /// Nor must it rule on items that only an expansion has brought together. So it rules only
    /// where it takes no action from any of the `states` that the member may stand for.
    fn apply_declarations(&self, states: &[StateId], row: &mut Row) {
        if states.is_empty() {
            return;
        }
        let rows = &self.relations.table.rows;
        for terminal in row.contested() {
            let survivors =
                surviving_choices(self.relations.facts.grammar, terminal, &row.choices(terminal));
            let loses_nothing = |&state: &StateId| {
                rows[state].choices(terminal).iter().all(|choice| survivors.contains(choice))
            };
            if states.iter().all(loses_nothing) {
                row.restrict(terminal, &survivors);
                row.errors.extend(survivors.is_empty().then_some(terminal));
            }
        }
    }
}

impl Scheme for Nslr<'_> {
    fn start(&self, start: StateId) -> Member {
        self.member(self.relations.table.machine.states[start].kernel.clone(), Vec::new())
    }

    fn behaviour(&self, member: &Member) -> Behaviour {
        let facts = self.relations.facts;
        let Member::Items { kernel, homes } = member else {
            unreachable!("this scheme makes only items")
        };
        let mut rules = facts.no_nonterminals();
        kernel
            .iter()
            .filter_map(|&item| facts.closure_rules(item))
            .for_each(|more| _ = rules.union_with(more));
        let predicted = rules.iter().flat_map(|rule| facts.grammar.productions_of(rule));
        let closure = predicted
            .map(|&production| facts.initial_item[production])
            .chain(kernel.iter().copied());
        let closure = sorted(closure.map(|item| (facts.items[item].next, item)).collect());

        let mut row =
            Row { shifts: facts.no_terminals(), reductions: Vec::new(), errors: Vec::new() };
        let (mut transitions, mut nonterminals) = (Vec::new(), Vec::new());
        for run in closure.chunk_by(|left, right| left.0 == right.0) {
            let Some(symbol) = run[0].0 else {
                for item in run.iter().map(|&(_, item)| &facts.items[item]) {
                    row.reductions.push((item.production, self.follow[item.lhs].terminals.clone()));
                    nonterminals.push(self.follow[item.lhs].nonterminals.clone());
                }
                continue;
            };
            if let Symbol::Terminal(terminal) = symbol {
                row.shifts.insert(terminal);
            }
            let targets = homes
                .iter()
                .flatten()
                .filter_map(|&home| self.relations.table.target(home, symbol));
            let advanced = run.iter().map(|(_, item)| item.advanced()).collect();
            transitions.push((symbol, self.member(advanced, targets.collect())));
        }
        self.apply_declarations(self.homes(kernel, homes), &mut row);
        Behaviour { kernel: kernel.clone(), transitions, row, nonterminals }
    }

    fn covers(
        &self,
        member: &Member,
        production: ProductionId,
        symbol: Symbol,
    ) -> Option<Vec<Member>> {
        let Member::Items { kernel, homes } = member else {
            unreachable!("this scheme makes only items")
        };
        let Relations { facts, table, .. } = self.relations;
        let rule = facts.grammar.productions[production].lhs;
        let covers = || {
            let homes = self.homes(kernel, homes).iter();
            let reducing =
                homes.filter(|&&home| table.machine.states[home].reductions.contains(&production));
            let transitions =
                reducing.filter_map(|&home| self.relations.covers(&[home], production, symbol));
            transitions.flatten().map(|[_, to]| to).collect()
        };
        let expandable = !self.unexpandable[rule].contains(symbol);
        expandable.then(|| self.expansion(&self.follow[rule].nonterminals, symbol, &covers))
    }
}
