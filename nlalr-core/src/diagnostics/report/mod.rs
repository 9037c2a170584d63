//! A grammar and its automaton as one self-contained HTML page.
//!
//! The page reads without its script. That adds the search, and unfolds the long lists of a large
//! grammar, which are kept once each as numbers.

mod conflicts;
mod diagrams;
mod page;
mod rules;
mod scanners;
mod states;
mod summary;

use crate::diagnostics::conflicts::Explanation;
use crate::frontend::nlg::syntax;
use crate::grammar::Grammar;
use crate::methods::{Built, Refusal};
use page::Page;

/// The page for what a method made of `grammar`, with the `explanations` of a refusal. `text`
/// is what the grammar was read from.
pub fn html(
    title: &str,
    text: &str,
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
    let written = syntax::parse(text).map(|file| file.rules).unwrap_or_default();
    let mut page = Page::new(grammar, rules::entries(grammar, &written));
    if automaton.is_some() {
        summary::counts(&mut page, settled, explanations.len());
    }
    let troubled = conflicts::write(&mut page, explanations, table);
    summary::tables(&mut page, settled);
    rules::write(&mut page, text, &written);
    if let Some(automaton) = automaton {
        scanners::write(&mut page, automaton);
        states::write(&mut page, automaton, &troubled);
    }
    page.finish(title, outcome.is_ok())
}
