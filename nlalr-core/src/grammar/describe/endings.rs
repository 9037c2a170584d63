//! The fewest tokens that end each phrase which a state has begun.

use super::rules::Rules;
use crate::backend::tables::{Tables, terminal_code};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::support::{FastMap, Id, IdVec};

/// Longer endings are left out, as a few rules can make one of any length.
const MOST_TOKENS: u32 = 1 << 10;

/// What a token costs. One whose text would have to be made up costs 1 more.
const TOKEN: u32 = MOST_TOKENS;
const ENDLESS: u32 = TOKEN * MOST_TOKENS;

/// The cost and the tokens of the shortest phrase of each nonterminal.
struct Shortest<'r> {
    rules: &'r Rules<'r>,
    phrases: IdVec<NonterminalId, (u32, Vec<u16>)>,
}

impl Shortest<'_> {
    fn cost(&self, symbols: &[Symbol]) -> u32 {
        let (Rules { grammar, texts, .. }, mut sum) = (self.rules, 0);
        let is_input = |terminal: TerminalId| {
            terminal.index() < grammar.terminals.len() - grammar.token_parts
                && Some(terminal) != grammar.error_terminal
        };
        for &symbol in symbols {
            let cost = match symbol {
                Symbol::Terminal(own) if is_input(own) => TOKEN + u32::from(texts[own].is_none()),
                Symbol::Terminal(_) => ENDLESS,
                Symbol::Nonterminal(rule) => self.phrases[rule].0,
            };
            sum = ENDLESS.min(sum + cost);
        }
        sum
    }

    fn tokens(&self, symbols: &[Symbol]) -> Vec<u16> {
        let mut tokens = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => tokens.push(terminal_code(terminal) as u16),
                Symbol::Nonterminal(rule) => tokens.extend(&self.phrases[rule].1),
            }
        }
        tokens
    }
}

/// The `endings` and the `ending_tokens` of a glossary.
pub(super) fn endings(rules: &Rules, tables: &Tables) -> (Vec<[u16; 4]>, Vec<u16>) {
    let grammar = rules.grammar;
    let phrases = IdVec::filled(grammar.nonterminals.len(), (ENDLESS, Vec::new()));
    let (mut shortest, mut has_changed) = (Shortest { rules, phrases }, true);
    while std::mem::take(&mut has_changed) {
        for production in grammar.productions.iter().rev() {
            let cost = shortest.cost(&production.rhs);
            if cost < shortest.phrases[production.lhs].0 {
                shortest.phrases[production.lhs] = (cost, shortest.tokens(&production.rhs));
                has_changed = true;
            }
        }
    }

    let (mut endings, mut pool, mut known) = (Vec::new(), Vec::new(), FastMap::default());
    for (index, kernel) in tables.kernels.iter().enumerate() {
        let mut best = Vec::<([u16; 2], &[Symbol])>::new();
        for item in kernel {
            let production = &grammar.productions[item.production];
            let key = [item.dot as u16, production.lhs.0 as u16];
            let rest = &production.rhs[item.dot as usize..];
            match best.iter_mut().find(|(own, _)| *own == key) {
                Some((_, other)) if shortest.cost(rest) < shortest.cost(other) => *other = rest,
                None if shortest.cost(rest) < ENDLESS => best.push((key, rest)),
                _ => {}
            }
        }
        for ([dot, lhs], rest) in best {
            let start = *known.entry(shortest.tokens(rest)).or_insert_with_key(|tokens| {
                pool.push(tokens.len() as u16);
                pool.extend(tokens);
                (pool.len() - tokens.len() - 1) as u32
            });
            let state = tables.codes.state(index as u32).0 as u16;
            endings.extend(u16::try_from(start).map(|start| [state, dot, lhs, start]));
        }
    }
    (endings, pool)
}
