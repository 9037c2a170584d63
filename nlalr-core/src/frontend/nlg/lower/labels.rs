//! Reads `#[label]`, which says what messages call a rule or a terminal.

use super::attributes;
use crate::frontend::nlg::syntax::tree::{Attribute, File};
use crate::support::diagnostic::Diagnostic;

/// Each name that has a label, with that label. A terminal is named as in `expected`.
pub fn read(file: &File, log: &mut Vec<Diagnostic>) -> Vec<(String, String)> {
    let mut labels = Vec::new();
    let mut add = |list: &[Attribute], name: &dyn Fn() -> String| {
        let label =
            attributes::read(list, "label", r#"`#[label = "an expression"]`"#, log, |label| {
                label.text().filter(|label| !label.text.is_empty())
            });
        labels.extend(label.map(|label| (name(), label.text.clone())));
    };
    for rule in &file.rules {
        add(&rule.attributes, &|| rule.name.text.clone());
    }
    for entry in file.matches.iter().flat_map(|mode| &mode.blocks).flat_map(|block| &block.entries)
    {
        add(&entry.attributes, &|| {
            entry.terminal.as_ref().unwrap_or(&entry.pattern).spelling.canonical()
        });
    }
    for entry in
        file.externs.iter().flat_map(|block| &block.tokens).flat_map(|tokens| &tokens.conversions)
    {
        add(&entry.attributes, &|| entry.terminal.spelling.canonical());
    }
    labels
}
