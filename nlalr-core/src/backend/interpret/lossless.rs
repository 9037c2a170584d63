//! Diagnoses and lossless trees, as a parser with `#[tree]` makes them.

use super::latin1::Latin1;
use super::{Interpreter, SyntaxError};
use crate::backend::describe::{Glossary, Rules, Shapes};
use nlalr_runtime::diagnosis::Diagnosis;
use nlalr_runtime::internal::{self as runtime, Language, SourceText};
use nlalr_runtime::tree::{Syntax, Tree};

/// The number of a kind in [`Shapes::kinds`].
#[derive(Clone, Copy, Debug)]
pub struct KindNumber(pub usize);

impl Syntax for KindNumber {
    type Text = str;

    fn from_number(number: u16) -> Option<Self> {
        Some(Self(number.into()))
    }
}

impl Interpreter<'_> {
    /// The glossary that diagnoses and trees take.
    pub fn glossary(&self, rules: &Rules) -> Glossary {
        Glossary::new(rules, self.twin.as_ref().unwrap_or(&self.tables))
    }

    fn with_language<R>(
        &self,
        glossary: &Glossary,
        start: usize,
        work: impl FnOnce(Language<'_>) -> R,
    ) -> R {
        let (tables, start) = (
            &self.twin.as_ref().unwrap_or(&self.tables).view(&self.names),
            runtime::Start(start as u32),
        );
        glossary.lend(|glossary| work(Language { tables, glossary, start }))
    }

    /// The first `most` errors of `text`, which is taken as [`Interpreter::parse_text`] does.
    pub fn diagnose(
        &self,
        glossary: &Glossary,
        start: usize,
        text: &str,
        most: usize,
    ) -> Vec<Diagnosis> {
        self.with_language(glossary, start, |language| {
            let Some(lexer) = &self.lexer else {
                return runtime::diagnose(
                    language,
                    Some(SourceText::of(text)),
                    super::source(self.words(text)),
                    most,
                );
            };
            let runs = lexer.runs();
            let view = lexer.view(&runs);
            if !self.reads_bytes {
                return runtime::diagnose_text(language, || &view, text, most);
            }
            let bytes = Latin1::new(text);
            let diagnoses = runtime::diagnose_text(language, || &view, &bytes, most).into_iter();
            diagnoses
                .map(|diagnosis| diagnosis.map_location(|index| bytes.offsets[index]))
                .collect()
        })
    }

    /// A diagnosis for each of the `errors` that [`Interpreter::parse_text`] found in `text`. After the
    /// first, `!` may have gone another way than repair; then the error is put in words as it is.
    pub fn explain(
        &self,
        glossary: &Glossary,
        start: usize,
        text: &str,
        errors: &[SyntaxError<'_>],
    ) -> Vec<Diagnosis> {
        let most = if errors.len() == 1 { 1 } else { usize::MAX };
        let mut found = self.diagnose(glossary, start, text, most).into_iter().peekable();
        let explain = |(index, error): (usize, &SyntaxError<'_>)| {
            let plain = self
                .with_language(glossary, start, |language| runtime::reword(language, error, text));
            while index > 0 && found.next_if(|next| next.span.start < plain.span.start).is_some() {}
            let is_same = |next: &Diagnosis| index == 0 || next.span.start == plain.span.start;
            found.next_if(is_same).filter(|_| !error.passed_trial_bound()).unwrap_or(plain)
        };
        errors.iter().enumerate().map(explain).collect()
    }

    /// The tree of `text`. With `#[bytes]` its offsets count the characters of `text`, so the tree
    /// holds only kinds and spans, and no text.
    pub fn lossless(
        &self,
        glossary: &Glossary,
        shapes: &Shapes,
        start: usize,
        text: &str,
    ) -> Tree<'static, KindNumber> {
        self.with_language(glossary, start, |language| {
            let (zeros, shapes) = (vec![0; self.names.len()], shapes.view());
            let tables = self.tables.view(&self.names).without_values(&zeros);
            let Some(lexer) = &self.lexer else {
                return runtime::tree_of_tokens(
                    language,
                    &tables,
                    &shapes,
                    (text, ""),
                    super::source(self.words(text)),
                );
            };
            let runs = lexer.runs();
            let view = lexer.view(&runs);
            match self.reads_bytes {
                true => runtime::tree(
                    runtime::NoCode,
                    language,
                    || &tables,
                    || &view,
                    || &shapes,
                    (&Latin1::new(text), ""),
                ),
                false => runtime::tree(
                    runtime::NoCode,
                    language,
                    || &tables,
                    || &view,
                    || &shapes,
                    (text, ""),
                ),
            }
        })
    }
}
