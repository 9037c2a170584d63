//! Trees that need one particular action: a shortest one, and its neighbours. It is ours.
//!
//! Making a tree is a series of choices, each with a default that keeps it short. The other options
//! of all those choices are numbered in a row, and a neighbour takes the options with some numbers.

use super::parse::{Move, Parse};
use super::shortest::{Openings, Shortest};
use super::tuning::FREE_ENDINGS;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Facts, ItemId};
use crate::support::{Budget, Exhausted, FastMap, IdSet, IdVec};

/// A use of an action.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    /// `production` ends the symbol before the dot of `reader`, which goes on with `terminal`.
    Reduce { production: ProductionId, terminal: TerminalId, reader: ItemId },
    /// In `state`, the terminal after the dot of `item` is shifted.
    Shift { state: StateId, item: ItemId },
}

/// For each nonterminal that can end with a given one, its items before a symbol that does. The
/// first lies on a shortest way.
type Endings = FastMap<NonterminalId, Vec<ItemId>>;

/// Where the nonterminals stand.
pub struct Uses {
    /// For each, the items before it. The first lies on a shortest way from a start.
    items: IdVec<NonterminalId, Vec<ItemId>>,
    /// Empty until they are asked for.
    endings: IdVec<NonterminalId, Endings>,
}

impl Uses {
    pub fn new(facts: &Facts) -> Self {
        let grammar = facts.grammar;
        let mut uses = IdVec::filled(grammar.nonterminals.len(), Vec::new());
        let mut rules = Vec::from_iter(
            grammar.starts.iter().map(|start| grammar.productions[start.production].lhs),
        );
        let mut next = 0;
        while let Some(&rule) = rules.get(next) {
            next += 1;
            for &production in grammar.productions_of(rule) {
                let mut item = facts.initial_item[production];
                while let Some(symbol) = facts.items[item].next {
                    if let Symbol::Nonterminal(used) = symbol {
                        rules.extend(uses[used].is_empty().then_some(used));
                        uses[used].push(item);
                    }
                    item = item.advanced();
                }
            }
        }
        Self { endings: IdVec::filled(uses.len(), Endings::default()), items: uses }
    }

    /// Whether every phrase of `rule` becomes one of `outer`, by unit rules alone.
    pub fn is_only_within(&self, facts: &Facts, rule: NonterminalId, outer: NonterminalId) -> bool {
        let (mut rules, mut next) = (vec![rule], 0);
        while let Some(&rule) = rules.get(next) {
            next += 1;
            for &item in if rule == outer { &[][..] } else { &self.items[rule] } {
                let production = &facts.grammar.productions[facts.items[item].production];
                if production.rhs.len() > 1 {
                    return false;
                }
                if !rules.contains(&production.lhs) {
                    rules.push(production.lhs);
                }
            }
        }
        true
    }

    /// The items that can read `terminal` right after `production` has ended.
    pub fn readers(
        &mut self,
        facts: &Facts,
        production: ProductionId,
        terminal: TerminalId,
    ) -> Vec<ItemId> {
        let uses = &self.items;
        let lhs = facts.grammar.productions[production].lhs;
        let (endings, mut next) = (&mut self.endings[lhs], 0);
        if endings.is_empty() {
            endings.insert(lhs, Vec::new());
            while let Some((&rule, _)) = endings.get_index(next) {
                next += 1;
                for &item in
                    uses[rule].iter().filter(|item| facts.items[item.advanced()].rest_nullable)
                {
                    endings.entry(facts.items[item].lhs).or_default().push(item);
                }
            }
        }
        let items = endings.keys().flat_map(|&rule| &uses[rule]).map(|item| item.advanced());
        items
            .filter(|&item| {
                facts
                    .leading(facts.rest(item))
                    .iter()
                    .any(|&symbol| begins(facts, symbol, terminal))
            })
            .collect()
    }
}

pub struct Sampler<'a> {
    shortest: &'a Shortest<'a>,
    uses: &'a Uses,
    /// Empty until they are asked for.
    openings: IdVec<TerminalId, Openings>,
    deviations: Vec<usize>,
    /// How many options the latest tree has passed.
    pub options: usize,
    moves: Vec<Move>,
}

impl<'a> Sampler<'a> {
    pub fn new(shortest: &'a Shortest<'a>, uses: &'a Uses) -> Self {
        let openings = IdVec::filled(shortest.facts.grammar.terminals.len(), Openings::new());
        let (deviations, moves) = Default::default();
        Self { shortest, uses, openings, deviations, options: 0, moves }
    }

    fn facts(&self) -> &'a Facts<'a> {
        self.shortest.facts
    }

    /// The tree for `used` that takes the options numbered `deviations`.
    pub fn sample(
        &mut self,
        used: Use,
        deviations: Vec<usize>,
        budget: &mut Budget,
    ) -> Result<Parse, Exhausted> {
        (self.deviations, self.options) = (deviations, 0);
        self.moves.clear();
        let (start, fork, choice) = match used {
            Use::Reduce { production, terminal, reader } => {
                self.around_reduction(production, terminal, reader, budget)?
            }
            Use::Shift { state, item } => self.around_shift(state, item, budget)?,
        };
        Ok(Parse { start, moves: self.moves.clone(), fork, choice })
    }

    /// One of `others` if a deviation falls on it.
    fn deviate<T: Copy>(&mut self, others: &[T]) -> Option<T> {
        let first = self.options;
        self.options += others.len();
        self.deviations.iter().find_map(|&option| others.get(option.checked_sub(first)?).copied())
    }

    fn around_reduction(
        &mut self,
        production: ProductionId,
        terminal: TerminalId,
        reader: ItemId,
        budget: &mut Budget,
    ) -> Result<(usize, usize, Choice), Exhausted> {
        let facts = self.facts();
        let mut outer = vec![reader.retreated()];
        while let [shortest, ref others @ ..] =
            self.uses.items[facts.items[outer[outer.len() - 1]].lhs][..]
        {
            outer.push(self.deviate(others).unwrap_or(shortest));
        }
        let inner = self.way_inward(outer[0], facts.grammar.productions[production].lhs);
        for &item in outer.iter().rev().chain(&inner) {
            self.phrases(before_dot(facts, item), budget)?;
        }
        self.finish(facts.initial_item[production], budget)?;
        let fork = self.moves.len() - 1;
        for item in inner.iter().rev() {
            self.shortest.complete(item.advanced(), &mut self.moves, budget)?;
        }
        self.finish_from(reader, terminal, budget)?;
        outer[1..].iter().try_for_each(|item| self.finish(item.advanced(), budget))?;
        let root = facts.items[outer[outer.len() - 1]].production;
        let start = facts
            .grammar
            .starts
            .iter()
            .position(|start| start.production == root)
            .ok_or(Exhausted)?;
        Ok((start, fork, Choice::Reduce(production)))
    }

    /// The items from the symbol after the dot of `outer` down to a `last` that ends it.
    fn way_inward(&mut self, outer: ItemId, last: NonterminalId) -> Vec<ItemId> {
        let (facts, uses) = (self.facts(), self.uses);
        let (endings, mut way) = (&uses.endings[last], Vec::new());
        while let Some(Symbol::Nonterminal(rule)) = facts.items[*way.last().unwrap_or(&outer)].next
        {
            let items = &endings[&rule];
            let shortest = items.first().copied().filter(|_| rule != last);
            let Some(item) = self.deviate(&items[shortest.iter().len()..]).or(shortest) else {
                break;
            };
            way.push(item);
        }
        way
    }

    fn around_shift(
        &mut self,
        state: StateId,
        mut item: ItemId,
        budget: &mut Budget,
    ) -> Result<(usize, usize, Choice), Exhausted> {
        let (facts, machine) = (self.facts(), &self.shortest.table.machine);
        let mut stack = vec![state];
        while let Some(shortest) = self.shortest.prefixes[stack[stack.len() - 1]].1 {
            stack.push(
                self.deviate(machine.predecessors(stack[stack.len() - 1])).unwrap_or(shortest),
            );
        }
        stack.reverse();
        let start = machine.starts.iter().position(|&start| start == stack[0]).ok_or(Exhausted)?;
        let symbols: Vec<_> =
            stack.iter().filter_map(|&state| machine.accessing_symbol(facts, state)).collect();
        self.phrases(&symbols, budget)?;
        let fork = self.moves.len();
        let mut endings = 0;
        loop {
            self.finish(item, budget)?;
            stack.truncate(stack.len() - facts.items[item].dot as usize);
            let lhs = Symbol::Nonterminal(facts.items[item].lhs);
            let Some(top) = machine.states[stack[stack.len() - 1]].target(lhs) else {
                return Ok((start, fork, Choice::Shift));
            };
            stack.push(top);
            item = match machine.states[top].kernel[..] {
                [only] => only,
                ref several => {
                    endings += 1;
                    let next = self.deviate(several).filter(|_| endings <= FREE_ENDINGS);
                    let Some(next) = next else { break };
                    next
                }
            };
        }
        let (_, items) = self.shortest.completion(&stack, budget)?;
        items.into_iter().try_for_each(|item| self.finish(item, budget))?;
        Ok((start, fork, Choice::Shift))
    }

    /// Reads the rest of `item` and reduces it.
    fn finish(&mut self, item: ItemId, budget: &mut Budget) -> Result<(), Exhausted> {
        self.phrases(self.facts().rest(item), budget)?;
        if self.moves.last() != Some(&Move::Shift(TerminalId::END)) {
            self.moves.push(Move::Reduce(self.facts().items[item].production));
        }
        Ok(())
    }

    /// The same, beginning with `terminal`.
    fn finish_from(
        &mut self,
        item: ItemId,
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let (facts, shortest) = (self.facts(), self.shortest);
        if self.openings[terminal].is_empty() {
            let first = IdSet::of(facts.grammar.terminals.len(), [terminal]);
            self.openings[terminal] = shortest.openings(&first, budget)?;
        }
        let holders = |item: ItemId| {
            let leading = facts.leading(facts.rest(item)).iter().zip(item.0..);
            leading
                .filter(move |&(&symbol, _)| begins(facts, symbol, terminal))
                .map(|(_, item)| ItemId(item))
        };
        let (mut from, mut spine) = (item, vec![holders(item).next().ok_or(Exhausted)?]);
        loop {
            let holder = spine[spine.len() - 1];
            shortest.derive(
                &facts.rest(from)[..(holder.0 - from.0) as usize],
                &mut self.moves,
                budget,
            )?;
            let Some(Symbol::Nonterminal(rule)) = facts.items[holder].next else { break };
            let productions = facts.grammar.productions_of(rule).iter();
            let others: Vec<_> = productions
                .flat_map(|&production| holders(facts.initial_item[production]))
                .collect();
            let next =
                self.deviate(&others).or(self.openings[terminal][rule].1).ok_or(Exhausted)?;
            from = facts.initial_item[facts.items[next].production];
            spine.push(next);
        }
        self.moves.push(Move::Shift(terminal));
        spine.iter().rev().try_for_each(|item| self.finish(item.advanced(), budget))
    }

    fn phrases(&mut self, symbols: &[Symbol], budget: &mut Budget) -> Result<(), Exhausted> {
        let (shortest, mut moves) = (self.shortest, std::mem::take(&mut self.moves));
        let pick = &mut |rule| {
            let productions = shortest.facts.grammar.productions_of(rule);
            self.deviate(if productions.len() > 1 { productions } else { &[] })
        };
        let outcome = shortest.derive_with(symbols, pick, &mut moves, budget);
        self.moves = moves;
        outcome
    }
}

fn begins(facts: &Facts, symbol: Symbol, terminal: TerminalId) -> bool {
    match symbol {
        Symbol::Terminal(own) => own == terminal,
        Symbol::Nonterminal(rule) => facts.first(rule).contains(terminal),
    }
}

pub fn before_dot<'g>(facts: &Facts<'g>, item: ItemId) -> &'g [Symbol] {
    let item = &facts.items[item];
    &facts.grammar.productions[item.production].rhs[..item.dot as usize]
}
