//! Drops the rules and alternatives that no sentence uses.

use crate::grammar::{Grammar, GrammarParts, NonterminalId, Production, Symbol};
use crate::support::IdVec;

/// `parts` with only what the starts reach and what derives a sentence. The starts stay.
pub(super) fn useful(parts: GrammarParts) -> GrammarParts {
    let grammar = Grammar::new(parts.clone());
    let mut new_ids = IdVec::filled(parts.nonterminals.len(), None);
    let mut kept = IdVec::<NonterminalId, NonterminalId>::new();
    let mut keep = |rule: NonterminalId, kept: &mut IdVec<_, _>| {
        *new_ids[rule].get_or_insert_with(|| kept.push(rule))
    };
    let starts = parts.starts.iter().map(|&start| keep(start, &mut kept)).collect();
    let (mut productions, mut lhs) = (IdVec::new(), NonterminalId(0));
    while let Some(&rule) = kept.as_slice().get(lhs.0 as usize) {
        for original in grammar.productions_of(rule).iter().map(|&id| &parts.productions[id]) {
            let rhs = original.rhs.iter().map(|&symbol| match symbol {
                Symbol::Nonterminal(used) => Symbol::Nonterminal(keep(used, &mut kept)),
                Symbol::Terminal(_) => symbol,
            });
            productions.push(Production { lhs, rhs: rhs.collect(), ..original.clone() });
        }
        lhs.0 += 1;
    }
    let nonterminals = kept.iter().map(|&rule| parts.nonterminals[rule].clone()).collect();
    GrammarParts { nonterminals, productions, starts, ..parts }
}
