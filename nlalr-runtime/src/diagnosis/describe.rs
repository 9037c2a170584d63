//! Puts each error of an input in words.

use super::summary::Summary;
use super::{Diagnosis, Expected, Label, Problem};
use crate::error::Alternatives;
use crate::lexer::lexical_error::{Cause, LexicalError};
use crate::lexer::source::Source;
use crate::lexer::source_text::SourceText;
use crate::lexer::tables::{LexerTables, Outcome};
use crate::lexer::text::Text;
use crate::lexer::tolerant::TolerantLexer;
use crate::recovery::expectation::Expectation;
use crate::recovery::{ERRORS_IN_FULL, Fix, Located, Recovery};
use crate::report::{Position, Positions, quoted};
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cell::OnceCell;
use core::ops::Range;

/// More bytes than a message quotes.
const QUOTED_BYTES: usize = 160;

/// The diagnoses of more errors would take hundreds of megabytes.
const MOST_ERRORS: usize = 400_000;

/// The first `most` errors of `source`, whose `text` may be known.
pub fn diagnose<S: Source>(
    language: Language<'_>,
    text: Option<SourceText<'_, S::Location>>,
    source: S,
    most: usize,
) -> Vec<Diagnosis<S::Location>> {
    Describer::new(language, text, None).describe(&mut Recovery::new(language, text, source), most)
}

/// The first `most` errors of `text`.
pub fn diagnose_text<'t, X: Text>(
    language: Language<'_>,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    text: X,
    most: usize,
) -> Vec<Diagnosis> {
    let (source, text) = (TolerantLexer::<_, (), _>::new(lexer, text), Some(SourceText::of(text)));
    let recovery = &mut Recovery::new(language, text, source);
    Describer::new(language, text, Some(lexer())).describe(recovery, most)
}

/// What can come after `text`, once its errors are mended.
pub fn expected_after<'t, X: Text>(
    language: Language<'_>,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    text: X,
) -> Expected {
    let mut source = TolerantLexer::<_, (), _>::new(lexer, text);
    source.goes_on = true;
    let mut recovery = Recovery::new(language, Some(SourceText::of(text)), source);
    recovery.goes_on = true;
    while let Some((terminal, _)) = recovery.next_error() {
        if terminal == Terminal::END {
            let expectation = recovery.expectation();
            return Summary::new(language, &expectation, terminal).expected(language, &expectation);
        }
        recovery.fix();
    }
    Expected::default()
}

pub(crate) fn too_many_readings<L>(span: Range<L>) -> Diagnosis<L> {
    Diagnosis::new(Problem::Limit, span, "too many readings: the bound on trials was passed".into())
}

/// All that is known of one error.
pub(super) struct SyntaxError<L> {
    pub found: Located<L>,
    pub expectation: Expectation,
    lexical: Option<LexicalError>,
    /// A longer token that the text at the error may be the rest of, and what could come in its place.
    longer: Option<(LexicalError, Expectation)>,
    opener: Option<Located<L>>,
    pub fix: Fix<L>,
}

pub(crate) struct Describer<'a, L> {
    pub(super) language: Language<'a>,
    pub(super) text: Option<SourceText<'a, L>>,
    pub(super) lexer: Option<&'a LexerTables<'a>>,
    /// The matches that each state of the lexer leads to, once that has been asked.
    pub(super) matches: BTreeMap<usize, Vec<Outcome>>,
    positions: OnceCell<Positions<'a>>,
    /// How many indents the repairs so far have deleted, less the dedents.
    indents: isize,
}

impl<'a, L: Clone> Describer<'a, L> {
    /// `lexer` is the built-in one, if the tokens come from it.
    pub fn new(
        language: Language<'a>,
        text: Option<SourceText<'a, L>>,
        lexer: Option<&'a LexerTables<'a>>,
    ) -> Self {
        let (matches, positions, indents) = Default::default();
        Self { language, text, lexer, matches, positions, indents }
    }

    /// The first `most` errors that `recovery` meets.
    pub fn describe<S: Source<Location = L>>(
        mut self,
        recovery: &mut Recovery<'_, S>,
        most: usize,
    ) -> Vec<Diagnosis<L>> {
        let mut diagnoses = Vec::<Diagnosis<L>>::new();
        // An input ends only once.
        while diagnoses.len() < most && !diagnoses.last().is_some_and(|last| last.is_unfinished) {
            let Some(found) = recovery.next_error() else {
                diagnoses.extend(recovery.exhausted_at().map(|(_, span)| too_many_readings(span)));
                break;
            };
            if diagnoses.len() == MOST_ERRORS {
                let message = "too many errors: those from here on are left out";
                diagnoses.push(Diagnosis::new(Problem::Limit, found.1, message.into()));
                break;
            }
            let (expectation, lexical) = (recovery.expectation(), recovery.lexical_error());
            let is_explained = lexical.as_ref().is_some_and(|error| error.cause != Cause::Stray);
            let longer = if is_explained { None } else { recovery.longer_token() };
            let opener = expectation.open.clone().map(|levels| {
                let [(_, first), (terminal, last)] =
                    [*levels.start(), *levels.end()].map(|level| recovery.token_at(level));
                (terminal, first.start..last.end)
            });
            let fix = recovery.fix();
            let opener = fix.opener.clone().or(opener);
            let error = SyntaxError { found, expectation, lexical, longer, opener, fix };
            if !self.is_echo(&error.fix) {
                diagnoses.push(self.diagnosis(&error, diagnoses.len() < ERRORS_IN_FULL));
            }
        }
        diagnoses
    }

    pub(super) fn position(&self, offset: usize) -> Option<Position> {
        let SourceText { bytes, is_utf8, .. } = self.text?;
        Some(self.positions.get_or_init(|| Positions::in_bytes(bytes, is_utf8)).of(offset))
    }

    pub(super) fn quote(&self, span: Range<usize>) -> Option<String> {
        Some(quoted(&self.text?.decoded(span.start..span.end.min(span.start + QUOTED_BYTES))))
    }

    pub(super) fn offsets(&self, span: &Range<L>) -> Option<Range<usize>> {
        self.text.map(|text| (text.offset)(&span.start)..(text.offset)(&span.end))
    }

    /// A token as its author would know it.
    pub(super) fn name(&self, terminal: Terminal, span: &Range<L>) -> String {
        let glossary = self.language.glossary;
        if glossary.layout().is_some_and(|[_, blocks @ ..]| blocks.contains(&terminal)) {
            return "change of indentation".into();
        }
        let is_written =
            |offsets: &Range<usize>| !glossary.is_layout(terminal) && !offsets.is_empty();
        let quote = self.offsets(span).filter(is_written).and_then(|offsets| self.quote(offsets));
        quote.unwrap_or_else(|| without_article(glossary.label(terminal)).replace(" the ", " "))
    }

    /// Whether `fix` only ends a block whose start an earlier one deleted or made up.
    fn is_echo(&mut self, fix: &Fix<L>) -> bool {
        let Some([_, indent, dedent]) = self.language.glossary.layout() else { return false };
        let before = self.indents;
        let mut only_blocks = !fix.changes.is_empty();
        for change in &fix.changes {
            for (terminal, sign) in [(change.deleted, 1), (change.inserted, -1)] {
                match terminal {
                    Some(terminal) if terminal == indent => self.indents += sign,
                    Some(terminal) if terminal == dedent => self.indents -= sign,
                    other => only_blocks &= other.is_none(),
                }
            }
        }
        only_blocks && self.indents.abs() < before.abs()
    }

    fn diagnosis(&mut self, error: &SyntaxError<L>, lists_expected: bool) -> Diagnosis<L> {
        let SyntaxError { found, expectation, lexical, longer, .. } = error;
        let longer = longer.as_ref().and_then(|(error, before)| self.longer_token(error, before));
        let (mut diagnosis, expects) = match longer {
            Some(diagnosis) if diagnosis.problem != Problem::UnexpectedToken => (diagnosis, false),
            _ => {
                let lexical = lexical.as_ref().and_then(|error| self.lexical(error, expectation));
                let (mut diagnosis, expects) =
                    lexical.unwrap_or_else(|| (self.unexpected(found), true));
                diagnosis.is_unfinished |= longer.is_some_and(|longer| longer.is_unfinished);
                (diagnosis, expects)
            }
        };
        let summary = Summary::new(self.language, expectation, found.0);
        diagnosis.expected.end = expectation.height(Terminal::END).is_some();
        if lists_expected {
            diagnosis.expected = summary.expected(self.language, expectation);
        }
        if expects {
            self.say_what_is_expected(&mut diagnosis, error, &summary);
            diagnosis.advice = self.advice(error, &summary);
        }
        diagnosis.message.shrink_to_fit();
        diagnosis
    }

    /// The diagnosis of a token that cannot come, so far without what could.
    fn unexpected(&self, (terminal, span): &Located<L>) -> Diagnosis<L> {
        let (terminal, mut span) = (*terminal, span.clone());
        if let (Some(text), Some(lexer)) = (self.text, self.lexer) {
            span.end = (text.location)((text.offset)(&span.end) + lexer.length_after(terminal));
        }
        let is_end = terminal == Terminal::END
            || self.text.is_some_and(|text| (text.offset)(&span.start) == text.bytes.len());
        let (problem, found) = match terminal {
            _ if is_end => (Problem::UnexpectedEnd, "end of input".into()),
            Terminal::FAULT => (Problem::InvalidToken, self.name(terminal, &span)),
            _ => (Problem::UnexpectedToken, self.name(terminal, &span)),
        };
        Diagnosis {
            is_unfinished: is_end,
            ..Diagnosis::new(problem, span, format!("unexpected {found}"))
        }
    }

    fn say_what_is_expected(
        &self,
        diagnosis: &mut Diagnosis<L>,
        SyntaxError { found, expectation, lexical, opener, .. }: &SyntaxError<L>,
        summary: &Summary<'_>,
    ) {
        let (glossary, named) = (self.language.glossary, summary.headline());
        // The lexer's mode or its priorities can hide a terminal behind its own text.
        let written =
            self.text.zip(self.offsets(&diagnosis.span)).map(|(text, span)| &text.bytes[span]);
        let is_hidden = |&(own, _): &(Terminal, usize)| {
            glossary.text(own).is_some_and(|text| Some(text.as_bytes()) == written)
        };
        if expectation.terminals.iter().any(is_hidden) {
            diagnosis.message += &match found.0 {
                Terminal::FAULT => {
                    "; the grammar allows it here, but its lexer cannot read it".into()
                }
                read => format!(
                    "; the grammar allows it here, but its lexer reads {}",
                    glossary.label(read)
                ),
            };
            return;
        }
        if named.is_empty() {
            // Only `!` can follow, or nothing that the declarations allow.
            diagnosis.message += "; no valid input goes on from here";
            diagnosis.is_unfinished = false;
        } else {
            let labels = Vec::from_iter(named.iter().map(|thing| thing.label));
            diagnosis.message += &format!("; expected {}", Alternatives(&labels));
        }
        let others =
            Vec::from_iter(summary.things[summary.named..].iter().map(|thing| thing.label));
        if !others.is_empty() {
            diagnosis.notes = vec![format!("{} could also come here", Alternatives(&others))];
        }

        let bracket = opener.as_ref().and_then(|(_, span)| self.offsets(span));
        let mode = lexical.as_ref().filter(|error| {
            let is_inner = bracket.as_ref().is_none_or(|own| own.end <= error.span.start);
            error.cause == Cause::LeftOpen && is_inner && !error.span.is_empty()
        });
        let mode = mode.zip(self.text).map(|(LexicalError { span, .. }, text)| {
            (Terminal::FAULT, (text.location)(span.start)..(text.location)(span.end))
        });
        let Some((opener, span)) = mode.or(opener.clone()) else { return };
        let closer = expectation.closer(glossary, opener).or(glossary.closers_of(opener).next());
        let position = self.offsets(&span).and_then(|offsets| self.position(offsets.start));
        let at = position.map(|position| format!(" at {position}")).unwrap_or_default();
        let name = self.name(opener, &span);
        if named.last().is_some_and(|thing| thing.terminals == closer.as_slice()) {
            diagnosis.message += &format!(" to close the {name}{at}");
        } else if diagnosis.is_unfinished {
            diagnosis.message += &format!("; the {name}{at} is still open");
        }
        let message = match closer {
            Some(closer) => format!("this {name} is open until its {}", glossary.label(closer)),
            None => format!("this {name} is never closed"),
        };
        diagnosis.labels = vec![Label { span, message }];
    }
}

pub(super) fn without_article(label: &str) -> &str {
    ["a ", "an ", "the "].iter().find_map(|article| label.strip_prefix(article)).unwrap_or(label)
}
