//! The shortest phrase of each nonterminal.
//!
//! Source: Knuth, "A Generalization of Dijkstra's Algorithm".
//!
//! Invariant: a production enters the queue once the lengths of all its symbols are final. So the
//! chosen productions never lead in a circle.

use super::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::IdVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A sum of the lengths of terminals. Sums stop at [`ENDLESS`].
pub type Length = u64;

/// The length of a symbol that has no phrase, or none short enough to count.
pub const ENDLESS: Length = 1 << 40;

/// The length of recovery's `!` in an example. It is no input, so examples avoid it.
const ERROR_LENGTH: Length = 20;

/// Which production wins among equally short ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ties {
    /// The one that is written first.
    First,
    /// The one that is written last.
    Last,
}

/// The shortest phrase of each symbol.
#[derive(Debug)]
pub struct ShortestPhrases<'g> {
    grammar: &'g Grammar,
    terminals: IdVec<TerminalId, Length>,
    nonterminals: IdVec<NonterminalId, (Length, ProductionId)>,
}

impl<'g> ShortestPhrases<'g> {
    /// The phrases with the fewest tokens, as examples show them.
    pub fn new(grammar: &'g Grammar, ties: Ties) -> Self {
        let length = |terminal| match grammar.error_terminal == Some(terminal) {
            true => ERROR_LENGTH,
            false => 1,
        };
        Self::weighted(grammar, grammar.terminals.ids().map(length).collect(), ties)
    }

    /// The shortest phrases, where each terminal has the length that `terminals` gives it.
    pub fn weighted(
        grammar: &'g Grammar,
        terminals: IdVec<TerminalId, Length>,
        ties: Ties,
    ) -> Self {
        // This is its own inverse.
        let order = |number: u32| if ties == Ties::First { number } else { !number };
        let mut uses = IdVec::filled(grammar.nonterminals.len(), Vec::new());
        // For each production, the length so far and how many of its symbols have none yet.
        let mut partial = IdVec::<ProductionId, (Length, usize)>::new();
        let mut queue = BinaryHeap::new();
        for (id, production) in grammar.productions.entries() {
            let (mut length, mut unknown) = (0, 0);
            for &symbol in &production.rhs {
                match symbol {
                    Symbol::Terminal(terminal) => {
                        length = ENDLESS.min(length + terminals[terminal])
                    }
                    Symbol::Nonterminal(used) => {
                        uses[used].push(id);
                        unknown += 1;
                    }
                }
            }
            partial.push((length, unknown));
            if unknown == 0 {
                queue.push(Reverse((length, order(id.0))));
            }
        }
        let mut nonterminals = IdVec::filled(uses.len(), (ENDLESS, ProductionId(0)));
        while let Some(Reverse((length, number))) = queue.pop() {
            let production = ProductionId(order(number));
            let lhs = grammar.productions[production].lhs;
            if length >= nonterminals[lhs].0 {
                continue;
            }
            nonterminals[lhs] = (length, production);
            for &user in &uses[lhs] {
                partial[user] = (ENDLESS.min(partial[user].0 + length), partial[user].1 - 1);
                if partial[user].1 == 0 {
                    queue.push(Reverse((partial[user].0, order(user.0))));
                }
            }
        }
        Self { grammar, terminals, nonterminals }
    }

    /// The length of the shortest phrase of `symbol`.
    pub fn length(&self, symbol: Symbol) -> Length {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal].0,
        }
    }

    /// The length of the shortest phrases of `symbols`, one after another.
    pub fn total(&self, symbols: &[Symbol]) -> Length {
        symbols.iter().fold(0, |sum, &symbol| ENDLESS.min(sum + self.length(symbol)))
    }

    /// The production of the shortest phrase of `nonterminal`, unless that is endless.
    pub fn production(&self, nonterminal: NonterminalId) -> Option<ProductionId> {
        let (length, production) = self.nonterminals[nonterminal];
        (length < ENDLESS).then_some(production)
    }

    /// The first `most` terminals of the shortest phrases of `symbols`. They stop at an endless one.
    pub fn terminals(&self, symbols: &[Symbol], most: usize) -> Vec<TerminalId> {
        let (mut terminals, mut pending) = (Vec::new(), symbols.to_vec());
        pending.reverse();
        while let Some(symbol) = pending.pop().filter(|_| terminals.len() < most) {
            match symbol {
                Symbol::Terminal(terminal) => terminals.push(terminal),
                // An empty phrase can have a huge tree.
                _ if self.length(symbol) == 0 => {}
                Symbol::Nonterminal(nonterminal) => {
                    let Some(production) = self.production(nonterminal) else { break };
                    pending.extend(self.grammar.productions[production].rhs.iter().rev());
                }
            }
        }
        terminals
    }
}
