//! A repair in words, where it is more than a guess.

use super::Advice;
use super::describe::{Describer, SyntaxError};
use super::summary::{Class, Summary, Thing};
use crate::recovery::Change;
use crate::report::advice;
use crate::tables::Terminal;
use alloc::format;
use alloc::string::String;

impl<L: Clone> Describer<'_, L> {
    pub(super) fn advice(
        &self,
        error: &SyntaxError<L>,
        summary: &Summary<'_>,
    ) -> Option<Advice<L>> {
        let (SyntaxError { expectation, fix, .. }, glossary) = (error, self.language.glossary);
        let ([change], true) = (&fix.changes[..], fix.convinces) else { return None };
        let Change { span, deleted, inserted } = change;
        let is_layout = |terminal| glossary.is_layout(terminal);
        if deleted.is_some_and(is_layout)
            || inserted.is_some_and(is_layout)
            || expectation.terminals.iter().all(|&(expected, _)| is_layout(expected))
        {
            return None;
        }
        // The edit must not depend on which rules have a name that a message can use.
        let phrases = expectation.phrases.clone();
        let whole = Summary::with_phrases(self.language, expectation, error.found.0, phrases);
        let is_example = self.any_phrase(error, change, &whole).is_some();
        if fix.is_guess && !is_example {
            return None;
        }
        let offsets = self.offsets(span);
        let is_wide = offsets.as_ref().is_none_or(|offsets| !offsets.is_empty());
        let found = deleted.filter(|_| is_wide).map(|terminal| self.name(terminal, span));
        let wanted: Option<String> =
            inserted.map(|own| match self.any_phrase(error, change, summary) {
                _ if !is_example => glossary.label(own).into(),
                Some(phrase) => phrase.label.into(),
                None => format!("something like {}", glossary.label(own)),
            });
        let replacement =
            inserted.map_or(Some(""), |inserted| glossary.text(inserted).filter(|_| !is_example));
        let written = self.text.zip(offsets.clone()).map(|(text, span)| &text.bytes[span]);
        if written.is_some() && written == replacement.map(str::as_bytes) {
            return None;
        }
        let position = offsets.and_then(|offsets| self.position(offsets.start));
        let message = advice(found.as_deref(), wanted.as_deref(), position)?;
        Some(Advice { span: span.clone(), replacement: replacement.map(String::from), message })
    }

    /// What `change` inserts one example of, where any would do as well.
    fn any_phrase<'s, 'a>(
        &self,
        SyntaxError { found: (next, at), expectation, fix, .. }: &SyntaxError<L>,
        change: &Change<L>,
        summary: &'s Summary<'a>,
    ) -> Option<&'s Thing<'a>> {
        let (glossary, inserted, replaces) =
            (self.language.glossary, change.inserted?, change.deleted.is_some());
        let between =
            self.text?.bytes.get(self.offsets(&change.span)?.end..self.offsets(at)?.start);
        let is_at_error = between.is_none_or(|between| between.trim_ascii().is_empty());
        if !is_at_error || glossary.opens(inserted) || !replaces && glossary.is_operator(*next) {
            return None;
        }
        let is_operand = glossary.text(inserted).is_none()
            || expectation.height(Terminal::END).is_none() && summary.things.len() == 1;
        summary.things.iter().find(|thing| {
            let is_any = match thing.class {
                Class::Operators => fix.is_guess && !replaces,
                class => class == Class::Phrase && is_operand,
            };
            is_any && thing.terminals.len() > 1 && thing.terminals.contains(&inserted)
        })
    }
}
