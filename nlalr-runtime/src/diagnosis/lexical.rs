//! The lexer's flaws in words.

use super::describe::Describer;
use super::{Diagnosis, Label, Problem};
use crate::lexer::dfa::Outcome;
use crate::lexer::flaw::{Cause, Flaw};
use crate::machine::tables::Terminal;
use crate::repair::sight::Sight;
use alloc::format;
use alloc::string::ToString;

impl<L: Clone> Describer<'_, L> {
    /// The diagnosis of `flaw` in the token that starts at `start`, and whether the message should
    /// go on to say what was expected.
    pub(super) fn lexical(
        &mut self,
        flaw: &Flaw,
        start: usize,
        sight: &Sight,
    ) -> Option<(Diagnosis<L>, bool)> {
        let (page, lexer, glossary) = (self.page?, self.lexer?, self.guide.glossary);
        let prospects =
            self.prospects.entry(flaw.state).or_insert_with(|| lexer.prospects(flaw.state));
        let fits =
            |&code: &u16| code == Outcome::SKIP || sight.height(Terminal(code.into())).is_some();
        let fitting = prospects.iter().copied().find(fits);
        let is_welcome = fitting.is_some() || prospects.is_empty();
        let label = match fitting.or(prospects.first().copied()) {
            None | Some(Outcome::SKIP) => "a comment",
            Some(code) => glossary.label(Terminal(code.into())),
        };
        let noun = ["a ", "an "].iter().find_map(|article| label.strip_prefix(article));
        let text = self.quote(flaw.span.clone())?;
        let (problem, message, expects) = match (flaw.cause, noun) {
            (Cause::Indentation(kind), _) => (Problem::Indentation, kind.to_string(), false),
            (Cause::OpenMode, _) => (Problem::Unterminated, "unexpected end of line".into(), true),
            (Cause::NeverClosed, _) => {
                let message = format!("the {text} at {} is never closed", self.position(start)?);
                (Problem::Unterminated, message, false)
            }
            (Cause::BadEscape, _) => {
                (Problem::BadEscape, format!("invalid escape {text} in {label}"), false)
            }
            (Cause::Unterminated, Some(noun)) => {
                let message =
                    format!("unterminated {noun} that starts at {}", self.position(start)?);
                (Problem::Unterminated, message, !is_welcome)
            }
            (Cause::Malformed, Some(noun)) => {
                (Problem::InvalidToken, format!("malformed {noun} {text}"), !is_welcome)
            }
            (Cause::Stray, _) => {
                (Problem::InvalidToken, format!("unexpected character {text}"), true)
            }
            (_, None) => (Problem::InvalidToken, format!("unexpected {text}"), true),
        };
        let span = (page.location)(flaw.span.start)..(page.location)(flaw.span.end);
        let mut diagnosis = Diagnosis::new(problem, span, message);
        diagnosis.is_unfinished = flaw.is_open && is_welcome;
        if flaw.cause == Cause::BadEscape {
            let span = (page.location)(start)..(page.location)(flaw.span.start);
            diagnosis.labels.push(Label { span, message: format!("{label} starts here") });
        }
        Some((diagnosis, expects))
    }
}
