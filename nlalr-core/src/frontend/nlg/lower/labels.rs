//! Reads `#[label]`, which says what messages call a rule or a terminal.

use super::attributes;

use crate::frontend::nlg::syntax::tree::{Attribute, File, Name, Spelling};
use crate::support::diagnostic::Diagnostic;

/// The labels of a file. The first one for a symbol counts.
#[derive(Default)]
pub struct Labels<'file> {
    rules: Vec<(&'file Name, String)>,
    terminals: Vec<(&'file Spelling, String)>,
}

pub fn read<'file>(file: &'file File, log: &mut Vec<Diagnostic>) -> Labels<'file> {
    let mut labels = Labels::default();
    let mut label = |list: &[Attribute]| {
        attributes::read(list, "label", r#"`#[label = "an expression"]`"#, log, |label| {
            label.text().map(|label| label.text.clone()).filter(|label| !label.is_empty())
        })
    };
    for rule in &file.rules {
        labels.rules.extend(label(&rule.attributes).map(|label| (&rule.name, label)));
    }
    for entry in super::lexer_spec::written_entries(file) {
        let spelling = &entry.terminal.as_ref().unwrap_or(&entry.pattern).spelling;
        labels.terminals.extend(label(&entry.attributes).map(|label| (spelling, label)));
    }
    for entry in
        file.externs.iter().flat_map(|block| &block.tokens).flat_map(|tokens| &tokens.conversions)
    {
        let spelling = &entry.terminal.spelling;
        labels.terminals.extend(label(&entry.attributes).map(|label| (spelling, label)));
    }
    labels
}

impl Labels<'_> {
    pub fn of_rule(&self, name: &Name) -> Option<String> {
        self.rules.iter().find(|(own, _)| own.span == name.span).map(|(_, label)| label.clone())
    }

    pub fn of_terminal(&self, spelling: &Spelling) -> Option<String> {
        self.terminals.iter().find(|(own, _)| *own == spelling).map(|(_, label)| label.clone())
    }
}
