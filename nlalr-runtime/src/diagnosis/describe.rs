//! From a plan of repairs to diagnoses.

use super::summary::{Class, Summary};
use super::{Advice, Diagnosis, Expected, Label, Problem};
use crate::error::Alternatives;
use crate::lexer::dfa::LexerTables;
use crate::lexer::page::Page;
use crate::lexer::text::Text;
use crate::lexer::tolerant::{Flaws, Tolerant};
use crate::machine::tables::Terminal;

use crate::repair::input::Cursor;
use crate::repair::plan::{Fix, Goal, Guide};
use crate::repair::results::advice;
use crate::repair::survey::Survey;
use crate::report::{Position, Positions, quoted};
use crate::source::Source;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// More bytes than a message quotes.
const QUOTED_BYTES: usize = 160;

/// The first `most` errors of `source`, whose text is `page` if that is known.
pub fn diagnose<S: Source>(
    guide: Guide<'_>,
    page: Option<Page<'_, S::Location>>,
    source: S,
    most: usize,
) -> Vec<Diagnosis<S::Location>> {
    let survey = Survey::new(guide, Goal::Diagnosis(most), page, source);
    describe(guide, page, None, &survey)
}

/// The first `most` errors of `text`.
pub fn diagnose_text<'t, X: Text>(
    guide: Guide<'_>,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    text: X,
    most: usize,
) -> Vec<Diagnosis> {
    let (page, source) = (Some(Page::of(text)), Tolerant::<_, (), _>::new(lexer, text));
    let survey = Survey::new(guide, Goal::Diagnosis(most), page, source);
    describe(guide, page, Some((lexer(), Tolerant::flaws)), &survey)
}

/// What can come after `text`, once its errors are mended.
pub fn expected_after<'t, X: Text>(
    guide: Guide<'_>,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    text: X,
) -> Expected {
    let mut source = Tolerant::<_, (), _>::new(lexer, text);
    source.goes_on = true;
    let Survey { input, plan, .. } =
        Survey::new(guide, Goal::Outlook, Some(Page::of(text)), source);
    let last = plan.fixes.last().filter(|fix| input.before(fix.culprit).terminal == Terminal::END);
    last.map(|fix| Summary::new(guide, &fix.sight, Terminal::END).expected(guide, &fix.sight))
        .unwrap_or_default()
}

/// The built-in lexer, and where its source keeps the flaws.
type Lexed<'a, S> = (&'a LexerTables<'a>, fn(&S) -> &Flaws);

/// The diagnoses of a survey.
pub(crate) fn describe<S: Source>(
    guide: Guide<'_>,
    page: Option<Page<'_, S::Location>>,
    lexed: Option<Lexed<'_, S>>,
    Survey { input, plan, first, .. }: &Survey<S>,
) -> Vec<Diagnosis<S::Location>> {
    let token = |cursor| {
        let lexeme = input.before(cursor);
        (lexeme.terminal, lexeme.start.clone()..lexeme.end.clone())
    };
    let positions = page
        .filter(|_| !plan.fixes.is_empty())
        .map(|page| Positions::in_bytes(page.bytes, page.is_utf8));
    let (lexer, flaws) = lexed.map(|(lexer, flaws)| (lexer, flaws(&input.source))).unzip();
    let mut describer = Describer {
        guide,
        page,
        positions,
        lexer,
        flaws,
        token: &token,
        prospects: BTreeMap::new(),
        indents: 0,
    };
    let mut diagnoses: Vec<_> =
        plan.fixes.iter().filter_map(|fix| describer.diagnosis(fix)).collect();
    // An input ends only once.
    if let Some(last) = diagnoses.iter().position(|diagnosis| diagnosis.is_unfinished) {
        diagnoses.truncate(last + 1);
    }
    let first =
        first.as_ref().and_then(|first| describe(guide, page, lexed, first).into_iter().next());
    if let (Some(page), Some(mut first)) = (page, first) {
        let start = |diagnosis: &Diagnosis<_>| (page.offset)(&diagnosis.span.start);
        let guessed =
            diagnoses.iter().take_while(|guessed| start(guessed) <= start(&first)).count();
        first.advice =
            diagnoses.drain(..guessed).next().map_or(first.advice, |guessed| guessed.advice);
        diagnoses.insert(0, first);
    }
    if plan.exhausted {
        let (_, span) = token(plan.last);
        diagnoses.push(too_many_readings(span));
    }
    diagnoses
}

pub(crate) fn too_many_readings<L>(span: Range<L>) -> Diagnosis<L> {
    Diagnosis::new(Problem::Limit, span, "too many readings: the bound on trials was passed".into())
}

pub(super) struct Describer<'a, L> {
    pub guide: Guide<'a>,
    pub page: Option<Page<'a, L>>,
    pub lexer: Option<&'a LexerTables<'a>>,
    /// The terminals that each state of the lexer leads to, once that has been asked.
    pub prospects: BTreeMap<usize, Vec<u16>>,
    positions: Option<Positions<'a>>,
    flaws: Option<&'a Flaws>,
    /// The token that ends at a cursor.
    token: &'a dyn Fn(Cursor) -> (Terminal, Range<L>),
    /// How many indents the repairs so far have deleted, less the dedents.
    indents: isize,
}

impl<L: Clone> Describer<'_, L> {
    pub fn position(&self, offset: usize) -> Option<Position> {
        Some(self.positions.as_ref()?.of(offset))
    }

    pub fn quote(&self, span: Range<usize>) -> Option<String> {
        Some(quoted(&self.page?.decoded(span.start..span.end.min(span.start + QUOTED_BYTES))))
    }

    fn offsets(&self, span: &Range<L>) -> Option<Range<usize>> {
        self.page.map(|page| (page.offset)(&span.start)..(page.offset)(&span.end))
    }

    /// A token as its author would know it.
    fn name(&self, terminal: Terminal, span: &Range<L>) -> String {
        let glossary = self.guide.glossary;
        if glossary.layout().is_some_and(|[_, blocks @ ..]| blocks.contains(&terminal)) {
            return "change of indentation".into();
        }
        let offsets = self.offsets(span).filter(|_| !glossary.is_layout(terminal));
        offsets.and_then(|offsets| self.quote(offsets)).unwrap_or_else(|| {
            let label = glossary.label(terminal);
            ["a ", "an ", "the "]
                .iter()
                .find_map(|article| label.strip_prefix(article))
                .unwrap_or(label)
                .replace(" the ", " ")
        })
    }

    /// Whether `fix` only ends a block whose start an earlier one deleted or made up.
    fn is_echo(&mut self, fix: &Fix) -> bool {
        let Some([_, indent, dedent]) = self.guide.glossary.layout() else { return false };
        let before = self.indents;
        let mut only_blocks = !fix.changes.is_empty();
        for change in &fix.changes {
            let deleted =
                change.deletes.then(|| (self.token)(change.resume)).map(|(terminal, _)| terminal);
            for (terminal, sign) in [(deleted, 1), (change.inserted, -1)] {
                match terminal {
                    Some(terminal) if terminal == indent => self.indents += sign,
                    Some(terminal) if terminal == dedent => self.indents -= sign,
                    other => only_blocks &= other.is_none(),
                }
            }
        }
        only_blocks && self.indents.abs() < before.abs()
    }

    fn diagnosis(&mut self, fix: &Fix) -> Option<Diagnosis<L>> {
        if self.is_echo(fix) {
            return None;
        }
        let ((terminal, mut span), glossary) = ((self.token)(fix.culprit), self.guide.glossary);
        let start = self.offsets(&span).map(|offsets| offsets.start);
        let flaw = start
            .filter(|_| terminal == Terminal::FAULT)
            .and_then(|start| Some((self.flaws?.at.get(&start)?, start)));
        let lexical = flaw.and_then(|(flaw, start)| self.lexical(flaw, start, &fix.sight));
        let (mut diagnosis, expects) = lexical.unwrap_or_else(|| {
            if let (Some(page), Some(lexer)) = (self.page, self.lexer) {
                span.end = (page.location)((page.offset)(&span.end) + lexer.length_after(terminal));
            }
            let is_end = terminal == Terminal::END
                || self.page.is_some_and(|page| start == Some(page.bytes.len()));
            let (problem, found) = match terminal {
                _ if is_end => (Problem::UnexpectedEnd, "end of input".into()),
                Terminal::FAULT => (Problem::InvalidToken, self.name(terminal, &span)),
                _ => (Problem::UnexpectedToken, self.name(terminal, &span)),
            };
            let diagnosis = Diagnosis::new(problem, span, format!("unexpected {found}"));
            (Diagnosis { is_unfinished: is_end, ..diagnosis }, true)
        });
        let summary = Summary::new(self.guide, &fix.sight, terminal);
        diagnosis.expected = summary.expected(self.guide, &fix.sight);
        if !expects {
            return Some(diagnosis);
        }

        let named = summary.headline();
        if named.is_empty() {
            // Only `!` can follow, or nothing that the declarations allow.
            diagnosis.message += "; no valid input goes on from here";
            diagnosis.is_unfinished = false;
        } else {
            let labels = Vec::from_iter(named.iter().map(|thing| String::from(thing.label)));
            diagnosis.message += &format!("; expected {}", Alternatives(&labels));
        }
        if let others @ [_, ..] = &diagnosis.expected.summary[summary.named..] {
            diagnosis.notes.push(format!("{} could also come here", Alternatives(others)));
        }
        let bracket = fix.sight.open.and_then(|(cursor, _)| self.offsets(&(self.token)(cursor).1));
        let mode = self.flaws.and_then(|flaws| flaws.left_open.clone()).filter(|opener| {
            diagnosis.is_unfinished && bracket.is_none_or(|bracket| bracket.end <= opener.start)
        });
        if let (Some(opener), Some(page)) = (mode, self.page) {
            let (name, position) = (self.quote(opener.clone())?, self.position(opener.start)?);
            diagnosis.message += &format!("; the {name} at {position} is still open");
            let span = (page.location)(opener.start)..(page.location)(opener.end);
            diagnosis.labels.push(Label { span, message: format!("this {name} is never closed") });
        } else if let Some((cursor, closer)) = fix.sight.open {
            let (opener, span) = (self.token)(cursor);
            let position = self.offsets(&span).and_then(|offsets| self.position(offsets.start));
            let at = position.map(|position| format!(" at {position}")).unwrap_or_default();
            let name = self.name(opener, &span);
            if named.last().is_some_and(|thing| thing.terminals == [closer]) {
                diagnosis.message += &format!(" to close the {name}{at}");
            } else if diagnosis.is_unfinished {
                diagnosis.message += &format!("; the {name}{at} is still open");
            }
            let message = format!("this {name} is open until its {}", glossary.label(closer));
            diagnosis.labels.push(Label { span, message });
        }
        diagnosis.advice = self.advice(fix, &summary);
        Some(diagnosis)
    }

    fn advice(&self, fix: &Fix, summary: &Summary<'_>) -> Option<Advice<L>> {
        let ([change], true, glossary) = (&fix.changes[..], fix.convinces, self.guide.glossary)
        else {
            return None;
        };
        let is_layout = |terminal| glossary.is_layout(terminal);
        let (terminal, mut span) = (self.token)(Cursor(change.resume.0.max(1)));
        if change.deletes && is_layout(terminal)
            || change.inserted.is_some_and(is_layout)
            || fix.sight.terminals.iter().all(|&(expected, _)| is_layout(expected))
        {
            return None;
        }
        let is_wide = self.offsets(&span).is_none_or(|offsets| !offsets.is_empty());
        let found = (change.deletes && is_wide).then(|| self.name(terminal, &span));
        if found.is_none() && change.inserted.is_none() {
            return None;
        }
        if !change.deletes {
            let point = if change.resume.0 == 0 { span.start } else { span.end };
            span = point.clone()..point;
        }
        // Where any phrase would do, the token that was tried for it is no better than another.
        let (next, culprit) = (self.token)(fix.culprit);
        let is_at_culprit =
            self.offsets(&span).zip(self.offsets(&culprit)).is_some_and(|(own, culprit)| {
                self.page.is_some_and(|page| {
                    page.bytes
                        .get(own.end..culprit.start)
                        .is_none_or(|gap| gap.trim_ascii().is_empty())
                })
            });
        let phrase = change
            .inserted
            .filter(|&inserted| {
                is_at_culprit
                    && !glossary.opens(inserted)
                    && (change.deletes || !glossary.is_operator(next))
            })
            .and_then(|inserted| {
                let is_operand = glossary.text(inserted).is_none()
                    || fix.sight.height(Terminal::END).is_none() && summary.things.len() == 1;
                summary.things.iter().find(|thing| {
                    let is_any = match thing.class {
                        Class::Operators => fix.is_arbitrary && !change.deletes,
                        class => class == Class::Phrase && is_operand,
                    };
                    is_any && thing.terminals.len() > 1 && thing.terminals.contains(&inserted)
                })
            });
        if fix.is_arbitrary && phrase.is_none() {
            return None;
        }
        let wanted = phrase
            .map(|thing| thing.label)
            .or(change.inserted.map(|inserted| glossary.label(inserted)));
        let replacement = change
            .inserted
            .map_or(Some(""), |inserted| glossary.text(inserted).filter(|_| phrase.is_none()));
        let position = self.offsets(&span).and_then(|offsets| self.position(offsets.start));
        Some(Advice {
            span,
            replacement: replacement.map(String::from),
            message: advice(found.as_deref(), wanted, position),
        })
    }
}
