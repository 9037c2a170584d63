//! The text of a grammar, for advice that edits it.

use crate::frontend;
use crate::frontend::nlg::lower;
use crate::frontend::nlg::syntax::tree::{Alternative, Attribute, File, Rule};
use crate::frontend::nlg::syntax::{self, Spliced};
use crate::grammar::Grammar;
use crate::support::diagnostic::{Edit, Span, apply};
use std::cell::OnceCell;

/// A grammar as written.
pub struct GrammarText<'a> {
    pub(super) text: &'a str,
    options: &'a lower::Options,
    file: OnceCell<File>,
}

impl<'a> GrammarText<'a> {
    /// `text` is what the grammar was read from, with these `options`.
    pub fn new(text: &'a str, options: &'a lower::Options) -> Self {
        Self { text, options, file: OnceCell::new() }
    }

    /// Its syntax tree, which is empty for Bison's notation.
    pub(super) fn file(&self) -> &File {
        self.file.get_or_init(|| syntax::parse(self.text).unwrap_or_default())
    }

    /// What becomes of `grammar` after `edits`, unless they make it faulty or renumber its tokens.
    pub(super) fn edited(&self, grammar: &Grammar, edits: &[Edit]) -> Option<Grammar> {
        let files = Spliced::whole(&apply(self.text, edits));
        let read = frontend::read(&files, grammar.notation, self.options, &mut Vec::new())?;
        let mut edited = read.grammar().clone();
        edited.tries_all |= grammar.tries_all;
        let names = |grammar: &Grammar| {
            Vec::from_iter(grammar.terminals.iter().map(|terminal| terminal.display.clone()))
        };
        (names(&edited) == names(grammar)).then_some(edited)
    }

    /// The alternative whose symbols are just `span`, with its rule.
    pub(super) fn alternative(&self, span: Span) -> Option<(&Rule, &Alternative)> {
        self.around(span).filter(|(_, alternative)| alternative.span == span)
    }

    /// The alternative in which `span` lies, with its rule.
    pub(super) fn around(&self, span: Span) -> Option<(&Rule, &Alternative)> {
        self.file().rules.iter().find_map(|rule| {
            let mut alternatives = rule.alternatives.iter();
            Some((
                rule,
                alternatives.find(|alternative| alternative.span.to(span) == alternative.span)?,
            ))
        })
    }

    /// Puts `attribute` before `grammar`.
    pub(super) fn on_grammar(&self, attribute: &str) -> Edit {
        self.above(self.file().header.span.start, attribute)
    }

    /// Puts `attribute` before `rule`.
    pub(super) fn on_rule(&self, rule: &Rule, attribute: &str) -> Edit {
        self.above(rule.visibility.as_ref().unwrap_or(&rule.name).span.start, attribute)
    }

    /// Puts `line` before `offset`: on a line of its own, if a line begins there.
    pub(super) fn above(&self, offset: u32, line: &str) -> Edit {
        let before = &self.text[..offset as usize];
        let indent = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        match indent.trim().is_empty() {
            true => Edit::insertion(offset, format!("{line}\n{indent}")),
            false => Edit::insertion(offset, format!("{line} ")),
        }
    }

    /// The offset after the `;` that ends what reaches up to `end`.
    pub(super) fn after_semicolon(&self, end: u32) -> u32 {
        let (before, rest) = self.text.split_at(end as usize);
        if before.ends_with(';') {
            end
        } else {
            end + rest.find(';').map_or(0, |index| index as u32 + 1)
        }
    }

    /// The end of the line, if only a comment stands between `offset` and there. Else `offset`.
    pub(super) fn after_comment(&self, offset: u32) -> u32 {
        let line = self.text[offset as usize..].split('\n').next().unwrap_or_default();
        let block = line.trim().strip_prefix("/*").and_then(|rest| rest.strip_suffix("*/"));
        let is_comment = line.trim_start().starts_with("//")
            || block.is_some_and(|inner| !inner.contains("/*") && !inner.contains("*/"));
        offset + if is_comment { line.len() as u32 } else { 0 }
    }

    /// Whether `#[lossy]` stands on the alternative at `span`, on its rule or on the grammar.
    pub(super) fn allows_loss(&self, span: Span) -> bool {
        let is_lossy = |attributes: &[Attribute]| attribute(attributes, "lossy").is_some();
        self.text.contains("lossy")
            && (is_lossy(&self.file().header.attributes)
                || self.around(span).is_some_and(|(rule, alternative)| {
                    is_lossy(&rule.attributes) || is_lossy(&alternative.attributes)
                }))
    }
}

pub(super) fn attribute<'a>(attributes: &'a [Attribute], key: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name() == key)
}

/// Puts `attribute` before `alternative`.
pub(super) fn on_alternative(alternative: &Alternative, attribute: &str) -> Edit {
    Edit::insertion(alternative.span.start, format!("{attribute} "))
}
