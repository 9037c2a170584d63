//! What the generator says of one grammar, in two steps: the quick one, and the whole.

use super::summary::{Summary, summaries};
use crate::cli::grammar_file::GrammarFile;
use crate::sources::identity;
use nlalr_core::frontend::nlg::lower_within_limits;
use nlalr_core::frontend::nlg::syntax::{FileId, Spliced};
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::{Resolution, Settled};
use nlalr_core::support::IdVec;
use nlalr_core::support::diagnostic::{Diagnostic, Span};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub marks: Vec<Mark>,
    spliced: Spliced,
    paths: IdVec<FileId, PathBuf>,
}

/// An alternative at which the parser looks past the next token.
pub struct Mark {
    pub span: Span,
    pub label: String,
    /// A line for each conflict.
    pub details: String,
}

impl Findings {
    fn new(file: &GrammarFile, diagnostics: Vec<Diagnostic>, marks: Vec<Mark>) -> Self {
        let paths = file.sources.files.iter().map(|file| identity(&file.path)).collect();
        Self { diagnostics, marks, spliced: file.sources.spliced.clone(), paths }
    }

    /// The faults of the text, and the rules if there is no error. It builds no automaton.
    pub fn of_text(file: &GrammarFile) -> (Self, Option<BTreeMap<String, Summary>>) {
        let (typed, log) =
            lower_within_limits::typed_files(&file.sources.spliced, &file.settings.lowering);
        (Self::new(file, log, Vec::new()), typed.as_ref().map(summaries))
    }

    /// All that `nlalr check` finds.
    pub fn of_automaton(file: &GrammarFile) -> Self {
        let mut log = Vec::new();
        let marks = file.check(&mut log).map(|analysis| match &analysis.result {
            Ok(built) => marks(analysis.language.grammar(), &built.settled),
            Err(refusal) => marks(analysis.language.grammar(), refusal.settled()),
        });
        Self::new(file, log, marks.unwrap_or_default())
    }

    /// Stands for an analysis that did not come to its end.
    pub fn of_failure() -> Self {
        let fault = Diagnostic::error("nlalr failed on this grammar; `nlalr check` may say why");
        Self { diagnostics: vec![fault], ..Self::default() }
    }

    pub fn locate(&self, span: Span) -> (&Path, Span) {
        let (file, span) = self.spliced.locate(span);
        (&self.paths[file], span)
    }
}

fn marks(grammar: &Grammar, settled: &[Settled]) -> Vec<Mark> {
    let mut at_stake = BTreeMap::<Span, Vec<&Settled>>::new();
    for one in settled.iter().filter(|one| one.by == Resolution::Trial || one.lookahead != Some(1))
    {
        let productions = one.choices.iter().filter_map(|choice| choice.production());
        let spans = productions.map(|id| grammar.productions[id].origin.alternative);
        for span in BTreeSet::from_iter(spans) {
            at_stake.entry(span).or_default().push(one);
        }
    }
    let mark = |(span, settled): (Span, Vec<&Settled>)| {
        let reach = settled.iter().try_fold(0, |most, one| Some(one.lookahead?.max(most)));
        let label = match reach {
            _ if settled.iter().any(|one| one.by == Resolution::Trial) => {
                "tries until one reading is left".into()
            }
            Some(tokens) => format!("looks {tokens} tokens ahead"),
            None => "looks ahead without bound".into(),
        };
        let details = Vec::from_iter(settled.iter().map(|one| one.describe(grammar))).join("\n");
        Mark { span, label, details }
    };
    at_stake.into_iter().map(mark).collect()
}
