//! Canonical LR(1) straight from its definition, as the measure of what declared choices allow.
//! It shares no code with the constructions, and tries every action that the declarations leave.

use crate::oracle::Tree;
use nlalr_core::grammar::{Associativity, Grammar, Preference, ProductionId, Symbol, TerminalId};
use std::collections::BTreeSet;

/// A production, a dot and a lookahead.
type Item = (ProductionId, usize, TerminalId);
type State = BTreeSet<Item>;

pub struct Knuth<'g> {
    grammar: &'g Grammar,
    /// For each nonterminal, the terminals that begin it, and `None` if it can be empty.
    first: Vec<BTreeSet<Option<TerminalId>>>,
}

impl<'g> Knuth<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut knuth = Self { grammar, first: vec![BTreeSet::new(); grammar.nonterminals.len()] };
        loop {
            let before = knuth.first.clone();
            for &id in grammar.nonterminals.ids().flat_map(|rule| grammar.productions_of(rule)) {
                let first = knuth.first_of(&grammar.productions[id].rhs);
                knuth.first[grammar.productions[id].lhs.0 as usize].extend(first);
            }
            if knuth.first == before {
                return knuth;
            }
        }
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TerminalId>> {
        let mut first = match symbols.first() {
            None => return [None].into(),
            Some(&Symbol::Terminal(terminal)) => return [Some(terminal)].into(),
            Some(Symbol::Nonterminal(rule)) => self.first[rule.0 as usize].clone(),
        };
        if first.remove(&None) {
            first.extend(self.first_of(&symbols[1..]));
        }
        first
    }

    fn close(&self, mut pending: Vec<Item>) -> State {
        let mut state = State::new();
        while let Some(item @ (production, dot, lookahead)) = pending.pop() {
            let rest = &self.grammar.productions[production].rhs[dot..];
            if let (true, [Symbol::Nonterminal(rule), after @ ..]) = (state.insert(item), rest) {
                for next in self.first_of(after) {
                    let productions = self.grammar.productions_of(*rule).iter();
                    pending.extend(productions.map(|&it| (it, 0, next.unwrap_or(lookahead))));
                }
            }
        }
        state
    }

    fn goto(&self, state: &State, symbol: Symbol) -> State {
        let expects =
            |item: &&Item| self.grammar.productions[item.0].rhs.get(item.1) == Some(&symbol);
        self.close(state.iter().filter(expects).map(|item| (item.0, item.1 + 1, item.2)).collect())
    }

    /// Whether the shift of `terminal` survives meeting `production`, and whether that does.
    fn duel(&self, production: ProductionId, terminal: TerminalId) -> (bool, bool) {
        let production = &self.grammar.productions[production];
        if let Some((preference, _)) = production.preference {
            return (preference == Preference::Shift, preference == Preference::Reduce);
        }
        match (production.precedence, self.grammar.terminals[terminal].precedence) {
            (Some(rule), Some(token)) if rule != token => (token > rule, rule > token),
            (Some(level), Some(_)) => match self.grammar.levels[level].associativity {
                Associativity::Left => (false, true),
                Associativity::Right => (true, false),
                Associativity::Nonassociative => (false, false),
                Associativity::Unspecified => (true, true),
            },
            _ => (true, true),
        }
    }

    /// The trees of `input` that the declared choices allow. `None` if there are too many tries.
    pub fn trees(&self, start: usize, input: &[TerminalId]) -> Option<Vec<Tree>> {
        let initial = self.close(vec![(self.grammar.starts[start].production, 0, TerminalId::END)]);
        let (mut runs, mut trees) = (vec![(vec![initial], 0, Tree::new())], Vec::new());
        for _ in 0..400 {
            let Some((stack, position, tree)) = runs.pop() else { return Some(trees) };
            let (top, next) =
                (stack.last()?, input.get(position).copied().unwrap_or(TerminalId::END));
            let shifted = self.goto(top, Symbol::Terminal(next));
            let mut shifts = !shifted.is_empty();
            for &(id, dot, lookahead) in top {
                let production = &self.grammar.productions[id];
                if lookahead != next || dot < production.rhs.len() {
                    continue;
                }
                let (shift_survives, reduces) =
                    if shifted.is_empty() { (false, true) } else { self.duel(id, next) };
                shifts &= shift_survives;
                if reduces {
                    let mut stack = stack[..stack.len() - dot].to_vec();
                    stack.push(self.goto(stack.last()?, Symbol::Nonterminal(production.lhs)));
                    runs.push((stack, position, [&tree[..], &[id]].concat()));
                }
            }
            if shifts && next == TerminalId::END {
                trees.push(tree);
            } else if shifts {
                runs.push(([stack, vec![shifted]].concat(), position + 1, tree));
            }
        }
        None
    }
}
