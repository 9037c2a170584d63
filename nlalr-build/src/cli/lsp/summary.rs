//! What hovering tells of each rule, beyond its text.

use crate::cli::grammar_file::GrammarFile;
use nlalr_core::frontend::nlg::lower_within_limits;
use nlalr_core::frontend::nlg::typed::TypedGrammar;
use nlalr_core::grammar::shortest::{ENDLESS, ShortestPhrases, Ties};
use nlalr_core::grammar::{Grammar, NonterminalId, Symbol};
use nlalr_core::lr::Facts;
use std::collections::{BTreeMap, BTreeSet};

/// Longer lists of terminals are cut.
const MOST_TERMINALS: usize = 40;

pub struct Summary {
    pub ty: String,
    pub first: String,
    pub shortest: Option<String>,
}

/// Inlining leaves nothing of a rule, so this reads the grammar again without it.
pub fn summaries_with_inlined(file: &GrammarFile) -> Option<BTreeMap<String, Summary>> {
    let mut spliced = file.sources.spliced.clone();
    spliced.text = spliced.text.replace("#[inline]", "         ");
    let (typed, _) = lower_within_limits::typed_files(&spliced, &file.settings.lowering);
    typed.as_ref().map(summaries)
}

/// By name. Tiers and restrictions make several nonterminals of a rule, which are joined again.
pub fn summaries(typed: &TypedGrammar) -> BTreeMap<String, Summary> {
    let grammar = &typed.bare;
    let facts = Facts::new(grammar);
    let phrases = ShortestPhrases::new(grammar, Ties::First);
    let mut copies = BTreeMap::<&str, Vec<NonterminalId>>::new();
    for rule in typed.nonterminal_types.ids() {
        copies.entry(grammar.nonterminals[rule].name.trim_matches('`')).or_default().push(rule);
    }
    let summary = |(name, rules): (&str, Vec<NonterminalId>)| {
        let first = BTreeSet::from_iter(rules.iter().flat_map(|&rule| facts.first(rule).iter()));
        let first = first.into_iter().map(|id| grammar.terminals[id].display.as_str());
        let productive = rules.iter().filter(|&&rule| !grammar.productions_of(rule).is_empty());
        let shortest = productive.min_by_key(|&&rule| {
            (phrases.length(Symbol::Nonterminal(rule)), phrases.production(rule))
        });
        let ty = typed.types[typed.nonterminal_types[rules[0]]]
            .replace(&format!("{}runtime::", typed.prefix), "")
            .replace("alloc::vec::", "")
            .replace("core::option::", "");
        let shortest = shortest.map(|&rule| sentence(grammar, &phrases, rule));
        (name.into(), Summary { ty, first: listed(first.collect()), shortest })
    };
    copies.into_iter().map(summary).collect()
}

fn sentence(grammar: &Grammar, phrases: &ShortestPhrases, rule: NonterminalId) -> String {
    let symbol = Symbol::Nonterminal(rule);
    if phrases.length(symbol) == ENDLESS {
        return "…".into();
    }
    let terminals = phrases.terminals(&[symbol], MOST_TERMINALS + 1);
    listed(terminals.iter().map(|&id| grammar.terminals[id].display.as_str()).collect())
}

fn listed(mut terminals: Vec<&str>) -> String {
    if terminals.len() > MOST_TERMINALS {
        terminals.truncate(MOST_TERMINALS);
        terminals.push("…");
    }
    terminals.join(" ")
}
