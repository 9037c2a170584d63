//! The shortest phrases that take a small automaton over terminals from one state to another.
//!
//! Source: the product of a grammar and an automaton, by Bar-Hillel, Perles and Shamir, "On Formal
//! Properties of Simple Phrase Structure Grammars".
//!
//! Departure: the product is never built. Lengths are relaxed until none gets shorter.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::{Budget, Exhausted, IdSet, IdVec};

/// No longer phrase is looked for.
const LONGEST: usize = 200;

/// For each terminal, the pairs of states that it leads from and to.
pub type Moves = IdVec<TerminalId, Vec<[usize; 2]>>;

#[derive(Clone)]
struct Best {
    ends: [usize; 2],
    length: usize,
    production: ProductionId,
    /// The state before each symbol, and after the last.
    states: Vec<usize>,
}

pub struct Phrases<'g> {
    grammar: &'g Grammar,
    best: IdVec<NonterminalId, Vec<Best>>,
}

impl<'g> Phrases<'g> {
    pub fn new(
        grammar: &'g Grammar,
        states: usize,
        moves: &Moves,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut phrases =
            Self { grammar, best: IdVec::filled(grammar.nonterminals.len(), Vec::new()) };
        let mut users = IdVec::<NonterminalId, _>::filled(grammar.nonterminals.len(), Vec::new());
        for (id, production) in grammar.productions.entries() {
            production
                .rhs
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
                .for_each(|used| users[used].push(id));
        }
        let mut pending = std::collections::VecDeque::from_iter(grammar.productions.ids().rev());
        let mut waiting = IdSet::of(grammar.productions.len(), grammar.productions.ids());
        let mut table = Vec::new();
        while let Some(id) = pending.pop_front() {
            waiting.remove(id);
            let mut improved = false;
            for from in 0..states {
                improved |= phrases.relax(id, from, states, moves, &mut table, budget)?;
            }
            if improved {
                pending.extend(
                    users[grammar.productions[id].lhs].iter().filter(|&&user| waiting.insert(user)),
                );
            }
        }
        Ok(phrases)
    }

    /// Takes in the phrases of production `id` that start in `from`. `table` holds, by position and
    /// state, the least length so far and the state before.
    fn relax(
        &mut self,
        id: ProductionId,
        from: usize,
        states: usize,
        moves: &Moves,
        table: &mut Vec<(usize, usize)>,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let production = &self.grammar.productions[id];
        table.clear();
        table.resize(states, (LONGEST, 0));
        table[from] = (0, 0);
        for (position, &symbol) in production.rhs.iter().enumerate() {
            let (row, mut lives) = (position * states, false);
            table.resize(row + 2 * states, (LONGEST, 0));
            let mut take = |[before, after]: [usize; 2], length: usize| {
                let ((so_far, _), (known, _)) = (table[row + before], table[row + states + after]);
                if so_far + length < known {
                    (table[row + states + after], lives) = ((so_far + length, before), true);
                }
            };
            match symbol {
                Symbol::Terminal(terminal) => {
                    moves[terminal].iter().for_each(|&ends| take(ends, 1))
                }
                Symbol::Nonterminal(rule) => {
                    self.best[rule].iter().for_each(|best| take(best.ends, best.length))
                }
            }
            budget.spend(states * states)?;
            if !lives {
                return Ok(false);
            }
        }
        let mut improved = false;
        for to in 0..states {
            let ((length, _), known) =
                (table[production.rhs.len() * states + to], &mut self.best[production.lhs]);
            if length == LONGEST
                || known.iter().any(|best| best.ends == [from, to] && best.length <= length)
            {
                continue;
            }
            let mut path = vec![to; production.rhs.len() + 1];
            for position in (0..production.rhs.len()).rev() {
                (_, path[position]) = table[(position + 1) * states + path[position + 1]];
            }
            known.retain(|best| best.ends != [from, to]);
            known.push(Best { ends: [from, to], length, production: id, states: path });
            improved = true;
        }
        Ok(improved)
    }

    /// The terminals of the shortest phrase of `symbol` between `ends`, each with the state after it.
    pub fn phrase(&self, symbol: Symbol, ends: [usize; 2]) -> Option<Vec<(TerminalId, usize)>> {
        let (mut phrase, mut pending) = (Vec::new(), vec![(symbol, ends)]);
        while let Some((symbol, ends @ [_, after])) = pending.pop() {
            match symbol {
                Symbol::Terminal(terminal) => phrase.push((terminal, after)),
                Symbol::Nonterminal(rule) => {
                    let best = self.best[rule].iter().find(|best| best.ends == ends)?;
                    let symbols = self.grammar.productions[best.production].rhs.iter();
                    let parts = symbols.zip(best.states.windows(2)).filter(|_| best.length > 0);
                    pending.extend(parts.rev().map(|(&symbol, ends)| (symbol, [ends[0], ends[1]])));
                }
            }
        }
        Some(phrase)
    }
}
