//! The lexer's errors in words.

use super::describe::{Describer, without_article};
use super::{Diagnosis, Label, Problem};
use crate::lexer::lexical_error::{Cause, LexicalError};
use crate::lexer::tables::Outcome;
use crate::recovery::expectation::Expectation;
use crate::tables::Terminal;
use alloc::string::ToString;
use alloc::{format, vec};

/// The token that the text was meant to be.
struct Meant<'a> {
    label: &'a str,
    has_one_text: bool,
    /// Whether it could have come.
    fits: bool,
}

impl<'a, L: Clone> Describer<'a, L> {
    fn meant(&mut self, error: &LexicalError, expectation: &Expectation) -> Option<Meant<'a>> {
        let (lexer, glossary) = (self.lexer?, self.language.glossary);
        let matches = self
            .matches
            .entry(error.state)
            .or_insert_with(|| lexer.matches_from(vec![error.state]));
        let mut terminals = matches.iter().map(|found| found.terminal);
        let fits = |&code: &u16| {
            code == Outcome::SKIP || expectation.height(Terminal(code.into())).is_some()
        };
        let fitting = terminals.clone().find(fits);
        let fits = fitting.is_some() || matches.is_empty();
        Some(match fitting.or(terminals.next()).filter(|&code| code != Outcome::SKIP) {
            Some(code) => {
                let terminal = Terminal(code.into());
                let has_one_text = glossary.text(terminal).is_some();
                Meant { label: glossary.label(terminal), has_one_text, fits }
            }
            None => Meant { label: "a comment", has_one_text: false, fits },
        })
    }

    /// The diagnosis of `error` in a longer token, if that could have come. One with a fixed text only
    /// tells whether the input is unfinished, and has [`Problem::UnexpectedToken`].
    pub(super) fn longer_token(
        &mut self,
        error: &LexicalError,
        before: &Expectation,
    ) -> Option<Diagnosis<L>> {
        let meant = self.meant(error, before).filter(|meant| meant.fits)?;
        let (diagnosis, _) = self.lexical(error, before)?;
        let problem = if meant.has_one_text { Problem::UnexpectedToken } else { diagnosis.problem };
        Some(Diagnosis { problem, ..diagnosis })
    }

    /// The diagnosis of `error`, and whether its message should go on to say what was expected.
    pub(super) fn lexical(
        &mut self,
        error: &LexicalError,
        expectation: &Expectation,
    ) -> Option<(Diagnosis<L>, bool)> {
        let Meant { label, has_one_text, fits } = self.meant(error, expectation)?;
        let (noun, location) = (without_article(label), self.text?.location);
        let (text, start) = (self.quote(error.span.clone())?, self.position(error.start)?);
        let (problem, message, expects) = match error.cause {
            Cause::LeftOpen => return None,
            Cause::Indentation(kind) => (Problem::Indentation, kind.to_string(), false),
            Cause::OpenMode => (Problem::Unterminated, "unexpected end of line".into(), true),
            Cause::NeverClosed => {
                (Problem::Unterminated, format!("the {text} at {start} is never closed"), false)
            }
            Cause::BadEscape => {
                (Problem::BadEscape, format!("invalid escape {text} in {label}"), false)
            }
            Cause::Stray => (Problem::InvalidToken, format!("unexpected character {text}"), true),
            _ if has_one_text => (Problem::InvalidToken, format!("unexpected {text}"), true),
            Cause::Unterminated => (
                Problem::Unterminated,
                format!("unterminated {noun} that starts at {start}"),
                !fits,
            ),
            Cause::Malformed => (Problem::InvalidToken, format!("malformed {noun} {text}"), !fits),
        };
        let span = location(error.span.start)..location(error.span.end);
        let mut diagnosis = Diagnosis::new(problem, span, message);
        diagnosis.is_unfinished = error.is_open && fits;
        if error.cause == Cause::BadEscape {
            let span = location(error.start)..location(error.span.start);
            diagnosis.labels = vec![Label { span, message: format!("{label} starts here") }];
        }
        Some((diagnosis, expects))
    }
}
