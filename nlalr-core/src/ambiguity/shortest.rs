//! Shortest prefixes and completions of sentences, by Dijkstra's algorithm.

use super::parse::Move;
pub(super) use crate::grammar::shortest::{ENDLESS, Length};
use crate::grammar::shortest::{ShortestPhrases, Ties};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Facts, ItemId, Table};
use crate::support::{Budget, Exhausted, FastMap, IdSet, IdVec};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// For each nonterminal, how a phrase that must begin with certain terminals gets to the first:
/// the length of the phrase, and the item before the symbol that holds that terminal.
pub(super) type Openings = IdVec<NonterminalId, (Length, Option<ItemId>)>;

pub(super) struct Shortest<'a> {
    pub facts: &'a Facts<'a>,
    pub table: &'a Table,
    phrases: ShortestPhrases<'a>,
    /// The shortest that the symbols after each dot can be.
    rests: IdVec<ItemId, Length>,
    /// The least that must follow each nonterminal in a sentence.
    after: IdVec<NonterminalId, Length>,
    /// The shortest input that leads to each state, and the state before.
    pub prefixes: IdVec<StateId, (Length, Option<StateId>)>,
}

impl<'a> Shortest<'a> {
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Self {
        let (rests, after, prefixes) = Default::default();
        let phrases = ShortestPhrases::new(facts.grammar, Ties::First);
        let mut shortest = Self { facts, table, phrases, rests, after, prefixes };
        shortest.rests = IdVec::filled(facts.items.len(), 0);
        for (item, known) in facts.items.entries().rev() {
            let rest = |symbol| shortest.length(symbol) + shortest.rests[item.advanced()];
            shortest.rests[item] = known.next.map_or(0, rest).min(ENDLESS);
        }
        shortest.after = shortest.suffixes();
        shortest.prefixes = shortest.shortest_prefixes();
        shortest
    }

    /// The length of the shortest phrase of `symbol`.
    pub fn length(&self, symbol: Symbol) -> Length {
        self.phrases.length(symbol)
    }

    fn suffixes(&self) -> IdVec<NonterminalId, Length> {
        let grammar = self.facts.grammar;
        let mut after = IdVec::filled(grammar.nonterminals.len(), ENDLESS);
        let roots = grammar.starts.iter().map(|start| grammar.productions[start.production].lhs);
        let mut queue: BinaryHeap<_> = roots.map(|root| Reverse((0, root.0))).collect();
        while let Some(Reverse((length, rule))) = queue.pop() {
            if length >= after[NonterminalId(rule)] {
                continue;
            }
            after[NonterminalId(rule)] = length;
            for &production in grammar.productions_of(NonterminalId(rule)) {
                let mut item = self.facts.initial_item[production];
                while let Some(symbol) = self.facts.items[item].next {
                    item = item.advanced();
                    queue.extend(
                        symbol
                            .nonterminal()
                            .map(|rule| Reverse((length + self.rests[item], rule.0))),
                    );
                }
            }
        }
        after
    }

    fn shortest_prefixes(&self) -> IdVec<StateId, (Length, Option<StateId>)> {
        let machine = &self.table.machine;
        let mut prefixes = IdVec::filled(machine.states.len(), (ENDLESS, None));
        machine.starts.iter().for_each(|&start| prefixes[start].0 = 0);
        let mut queue: BinaryHeap<_> =
            machine.starts.iter().map(|start| Reverse((0, start.0))).collect();
        while let Some(Reverse((length, state))) = queue.pop() {
            let state = StateId(state);
            for (symbol, target) in machine.states[state].transitions() {
                let length = length + self.length(symbol);
                if length < prefixes[target].0 && self.table.target(state, symbol).is_some() {
                    prefixes[target] = (length, Some(state));
                    queue.push(Reverse((length, target.0)));
                }
            }
        }
        prefixes
    }

    /// The shortest way to finish a sentence from `stack`: its length, and the items to complete in
    /// turn. Below a stack that does not begin with an initial state, the length is a lower bound.
    pub fn completion(
        &self,
        stack: &[StateId],
        budget: &mut Budget,
    ) -> Result<(Length, Vec<ItemId>), Exhausted> {
        let (facts, machine) = (self.facts, &self.table.machine);
        // A state at a height of the stack, with the entry and the item that led to it.
        let mut reached = FastMap::<(usize, StateId), Option<(usize, ItemId)>>::default();
        let mut queue =
            BinaryHeap::from([Reverse((0, stack.len() - 1, Some(stack[stack.len() - 1]), None))]);
        while let Some(Reverse((length, height, state, mut way))) = queue.pop() {
            let Some(state) = state else {
                let mut items = Vec::new();
                while let Some((entry, item)) = way {
                    items.push(item);
                    way = reached[entry];
                }
                items.reverse();
                return Ok((length, items));
            };
            if reached.contains_key(&(height, state)) {
                continue;
            }
            let entry = reached.insert_full((height, state), way).0;
            budget.spend(2 + machine.states[state].kernel.len())?;
            for &item in &machine.states[state].kernel {
                let (lhs, dot) = (facts.items[item].lhs, facts.items[item].dot as usize);
                let (length, way) = (length + self.rests[item], Some((entry, item)));
                let origin = height.checked_sub(dot).map(|origin| &machine.states[stack[origin]]);
                queue.push(Reverse(
                    match origin.and_then(|state| state.target(Symbol::Nonterminal(lhs))) {
                        Some(target) => (length, height - dot + 1, Some(target), way),
                        None => (length + self.after[lhs], 0, None, way),
                    },
                ));
            }
        }
        Ok((ENDLESS, Vec::new()))
    }

    /// Appends the moves of the shortest phrase of each of `symbols`.
    pub fn derive(
        &self,
        symbols: &[Symbol],
        moves: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.derive_with(symbols, &mut |_| None, moves, budget)
    }

    /// As [`Self::derive`], but with any production that `pick` gives for a nonterminal.
    pub fn derive_with(
        &self,
        symbols: &[Symbol],
        pick: &mut dyn FnMut(NonterminalId) -> Option<ProductionId>,
        moves: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut pending: Vec<Result<Symbol, ProductionId>> =
            symbols.iter().rev().map(|&symbol| Ok(symbol)).collect();
        while let Some(task) = pending.pop() {
            budget.spend(4)?;
            match task {
                Err(production) => moves.push(Move::Reduce(production)),
                Ok(Symbol::Terminal(terminal)) => moves.push(Move::Shift(terminal)),
                Ok(Symbol::Nonterminal(rule)) => {
                    let shortest = self.phrases.production(rule).ok_or(Exhausted)?;
                    let production = pick(rule).unwrap_or(shortest);
                    pending.push(Err(production));
                    pending.extend(
                        self.facts.grammar.productions[production]
                            .rhs
                            .iter()
                            .rev()
                            .map(|&symbol| Ok(symbol)),
                    );
                }
            }
        }
        Ok(())
    }

    /// Appends the moves of the shortest phrase of `symbol` that begins with one of `first`.
    pub fn derive_beginning(
        &self,
        mut symbol: Symbol,
        first: &IdSet<TerminalId>,
        moves: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let mut spine = Vec::new();
        if symbol.nonterminal().is_some() {
            let openings = self.openings(first, budget)?;
            while let Symbol::Nonterminal(rule) = symbol {
                let item = openings[rule].1.ok_or(Exhausted)?;
                let known = &self.facts.items[item];
                let rhs = &self.facts.grammar.productions[known.production].rhs;
                self.derive(&rhs[..known.dot as usize], moves, budget)?;
                symbol = rhs[known.dot as usize];
                spine.push(item.advanced());
            }
        }
        self.derive(&[symbol], moves, budget)?;
        spine.into_iter().rev().try_for_each(|item| self.complete(item, moves, budget))
    }

    /// Appends the moves that read the rest of `item` and reduce it.
    pub fn complete(
        &self,
        item: ItemId,
        moves: &mut Vec<Move>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        self.derive(self.facts.rest(item), moves, budget)?;
        if moves.last() != Some(&Move::Shift(TerminalId::END)) {
            moves.push(Move::Reduce(self.facts.items[item].production));
        }
        Ok(())
    }

    pub fn openings(
        &self,
        first: &IdSet<TerminalId>,
        budget: &mut Budget,
    ) -> Result<Openings, Exhausted> {
        let facts = self.facts;
        budget.spend(facts.grammar.productions.len())?;
        let mut uses = IdVec::filled(self.after.len(), Vec::new());
        let mut queue = BinaryHeap::new();
        for (production, _, rhs) in facts.productions() {
            for (dot, &symbol) in facts.leading(rhs).iter().enumerate() {
                let item = ItemId(facts.initial_item[production].0 + dot as u32);
                match symbol {
                    Symbol::Terminal(terminal) if first.contains(terminal) => {
                        queue.push(Reverse((self.rests[item], item)))
                    }
                    Symbol::Terminal(_) => {}
                    Symbol::Nonterminal(rule) => uses[rule].push(item),
                }
            }
        }
        let mut openings: Openings = IdVec::filled(self.after.len(), (ENDLESS, None));
        while let Some(Reverse((length, item))) = queue.pop() {
            let rule = facts.items[item].lhs;
            if length < openings[rule].0 {
                openings[rule] = (length, Some(item));
                queue.extend(
                    uses[rule]
                        .iter()
                        .map(|&item| Reverse((length + self.rests[item.advanced()], item))),
                );
            }
        }
        Ok(openings)
    }
}
