//! A diagnosis from a `ParseError` alone, for one that shows only after `!` has recovered from another.

use super::summary::Summary;
use super::{Diagnosis, Problem};
use crate::error::{EarlyEnd, ParseError};
use crate::recovery::expectation::Expectation;
use crate::report::headline;
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Display;

/// `error`, with the terminals that it expects named as the language does.
pub fn reword<T, E: Display>(
    language: Language<'_>,
    error: &ParseError<usize, T, E>,
    text: &str,
) -> Diagnosis {
    let (problem, expected) = match error {
        _ if error.passed_trial_bound() => (Problem::Limit, &[][..]),
        EarlyEnd { expected, .. } => (Problem::UnexpectedEnd, &expected[..]),
        ParseError::UnrecognizedToken { expected, .. } => (Problem::UnexpectedToken, &expected[..]),
        _ => (Problem::InvalidToken, &[][..]),
    };
    let is_expected = |terminal: &Terminal| {
        expected.iter().any(|name| name == language.tables.names[terminal.0 as usize])
    };
    let terminals =
        language.tables.input_terminals().filter(is_expected).map(|terminal| (terminal, 0));
    let terminals = Vec::from_iter(terminals);
    let operators = terminals
        .iter()
        .map(|&(terminal, _)| terminal)
        .filter(|&own| language.glossary.is_operator(own))
        .collect();
    let expectation = Expectation { terminals, operators, ..Expectation::default() };
    let (_, span) = headline(error, &[], text);
    let is_found = |&own: &Terminal| language.glossary.text(own) == text.get(span.clone());
    let found = language.tables.input_terminals().find(is_found).unwrap_or(Terminal::END);
    let summary = Summary::new(language, &expectation, found);
    let labels = Vec::from_iter(summary.things.iter().map(|thing| String::from(thing.label)));
    let (message, span) = headline(error, &labels, text);
    Diagnosis {
        expected: summary.expected(language, &expectation),
        ..Diagnosis::new(problem, span, message)
    }
}
