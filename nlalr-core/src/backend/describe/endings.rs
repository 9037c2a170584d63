//! The fewest tokens that end each phrase which a state has begun.

use super::rules::Rules;
use crate::backend::tables::{Tables, terminal_code};
use crate::grammar::shortest::{ENDLESS, Length, ShortestPhrases, Ties};
use crate::grammar::{Symbol, Terminal};
use crate::support::FastMap;

/// Longer endings are left out, as a few rules can make one of any length.
const MOST_TOKENS: Length = 1 << 10;

/// What a token costs. One whose text would have to be made up costs 1 more.
const TOKEN: Length = MOST_TOKENS;

/// The `endings` and the `ending_tokens` of a glossary.
pub(super) fn endings(rules: &Rules, tables: &Tables) -> (Vec<[u16; 4]>, Vec<u16>) {
    let grammar = rules.grammar;
    let cost = |(id, terminal): (_, &Terminal)| match terminal.is_part()
        || Some(id) == grammar.error_terminal
    {
        true => ENDLESS,
        false => TOKEN + Length::from(terminal.text.is_none()),
    };
    let shortest = ShortestPhrases::weighted(
        grammar,
        grammar.terminals.entries().map(cost).collect(),
        Ties::Last,
    );

    let (mut endings, mut pool, mut known) = (Vec::new(), Vec::new(), FastMap::default());
    for (index, kernel) in tables.kernels.iter().enumerate() {
        let mut best = Vec::<([u16; 2], &[Symbol])>::new();
        for item in kernel {
            let production = &grammar.productions[item.production];
            let key = [item.dot as u16, production.lhs.0 as u16];
            let rest = &production.rhs[item.dot as usize..];
            match best.iter_mut().find(|(own, _)| *own == key) {
                Some((_, other)) if shortest.total(rest) < shortest.total(other) => *other = rest,
                None if shortest.total(rest) < TOKEN * MOST_TOKENS => best.push((key, rest)),
                _ => {}
            }
        }
        for ([dot, lhs], rest) in best {
            let tokens = shortest.terminals(rest, usize::MAX).into_iter();
            let tokens = Vec::from_iter(tokens.map(|terminal| terminal_code(terminal) as u16));
            let start = *known.entry(tokens).or_insert_with_key(|tokens| {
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
