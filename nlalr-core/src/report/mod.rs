//! The automaton as one self-contained HTML page.
//!
//! The page reads without its script. That adds the search, and unfolds the long lists of a large
//! grammar, which are kept once each as numbers.

mod conflicts;
mod page;
mod scanners;
mod states;

use crate::explain::Explanation;
use crate::grammar::Grammar;
use crate::methods::{Built, Refusal, Settled};
use page::{Page, escape};

/// The page for what a method made of `grammar`, with the `explanations` of a refusal.
pub fn html(
    title: &str,
    grammar: &Grammar,
    outcome: &Result<Built, Refusal>,
    explanations: &[Explanation],
) -> String {
    let (automaton, settled, table) = match outcome {
        Ok(built) => (Some(&built.automaton), &built.settled[..], None),
        Err(Refusal::Conflicts(left)) => {
            (Some(&left.automaton), &left.settled[..], Some(&left.table))
        }
        Err(Refusal::Fault { .. }) => (None, &[][..], None),
    };
    let mut page = Page::new(grammar);
    let troubled = conflicts::write(&mut page, explanations, table);
    page.section("settled", "Settled conflicts", settled.len());
    settled.iter().for_each(|group| write_settled(&mut page, group));
    if let Some(automaton) = automaton {
        scanners::write(&mut page, automaton);
    }
    write_rules(&mut page);
    if let Some(automaton) = automaton {
        states::write(&mut page, automaton, &troubled);
    }
    page.finish(title, outcome.is_ok())
}

fn write_settled(page: &mut Page, settled: &Settled) {
    let productions = settled.choices.iter().filter_map(|choice| choice.production());
    let rule = productions.map(|it| page.rule_link(page.grammar.productions[it].lhs)).next();
    let text = escape(&settled.describe(page.grammar));
    page.push(&format!("<p class=entry>{}: {text}</p>\n", rule.unwrap_or_default()));
}

fn write_rules(page: &mut Page) {
    let grammar = page.grammar;
    let count = grammar.nonterminals.len() - grammar.starts.len();
    page.section("rules", "Rules", count);
    for rule in grammar.nonterminals.ids().take(count) {
        let public =
            if grammar.starts.iter().any(|it| it.nonterminal == rule) { "pub " } else { "" };
        let alternatives = grammar
            .productions_of(rule)
            .iter()
            .map(|&it| page.symbols(&grammar.productions[it].rhs, None));
        let alternatives = alternatives.collect::<Vec<_>>().join("\n  | ");
        let name = escape(&grammar.nonterminals[rule].name);
        page.push(&format!(
            "<pre class=entry id=r{}>{public}<b>{name}</b>\n  = {alternatives}</pre>\n",
            rule.0
        ));
    }
}
