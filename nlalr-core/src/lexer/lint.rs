//! Entries that do not do what their author must have meant.

use super::{Entry, LexerDfa, LexerSpec, regex};
use crate::diagnostic::Diagnostic;
use crate::limits::REPORTED_FAULTS;
use crate::support::{IdSet, sort_by_key};
use regex_syntax::hir::{Class, Hir, HirKind};

/// Warns of terminals that can match nothing, and of entries that never win in `dfa`.
pub fn lint(spec: &LexerSpec, dfa: &LexerDfa) -> Vec<Diagnostic> {
    let mut winners = IdSet::new(spec.entries.len());
    for &winner in dfa.accepts.iter().flatten() {
        winners.insert(winner);
    }
    let mut warnings = Vec::new();
    for (id, entry) in spec.entries.entries() {
        let Ok(expression) = regex::of_entry(entry) else { continue };
        if !winners.contains(id) {
            warnings.push(never_wins(entry, &expression, spec, dfa));
        } else if entry.terminal.is_some() && expression.properties().minimum_len() == Some(0) {
            warnings.push(
                Diagnostic::warning("this terminal can match the empty string")
                    .primary(entry.span, "an empty match is no token")
                    .note(
                        "help: make it match at least one character, and put `?` after it in rules",
                    ),
            );
        }
    }
    sort_by_key(&mut warnings, |warning| warning.labels[0].span);
    warnings.dedup();
    warnings.truncate(REPORTED_FAULTS);
    warnings
}

fn never_wins(entry: &Entry, expression: &Hir, spec: &LexerSpec, dfa: &LexerDfa) -> Diagnostic {
    let warning = Diagnostic::warning("the lexer can never match this");
    let mut text = Vec::new();
    sample(expression, &mut text);
    let step = |state, &byte: &u8| dfa.transitions[state][dfa.classes[byte as usize] as usize];
    let Some(winner) = dfa.accepts[text.iter().fold(dfa.starts[entry.mode], step)] else {
        return warning.primary(entry.span, "a token has at least one character");
    };
    let (winner, text) = (&spec.entries[winner], String::from_utf8_lossy(&text));
    let warning = warning.primary(entry.span, "something else wins on all that it matches");
    if winner.is_implicit() {
        return warning.note(format!(
            "note: {text:?} is skipped as white space\n\
             help: once `match` has an entry that skips, such as `r\"[ \\t]+\" => {{}}`, \
             nothing else is skipped"
        ));
    }
    warning
        .secondary(winner.span, format!("this wins on {text:?}"))
        .note("help: in `match { .. } else { .. }` the earlier block wins")
}

/// Appends some text that `hir` matches, not empty if that can be helped.
fn sample(hir: &Hir, text: &mut Vec<u8>) {
    match hir.kind() {
        HirKind::Literal(literal) => text.extend_from_slice(&literal.0),
        HirKind::Class(Class::Bytes(class)) => {
            text.extend(class.iter().next().map(|it| it.start()))
        }
        HirKind::Class(Class::Unicode(class)) => {
            text.extend(String::from_iter(class.iter().next().map(|it| it.start())).bytes());
        }
        HirKind::Repetition(repetition) if repetition.max != Some(0) => {
            let start = text.len();
            sample(&repetition.sub, text);
            let once = text.split_off(start);
            text.extend(once.repeat(repetition.min.max(1) as usize));
        }
        HirKind::Alternation(options) => {
            let mut solid = options.iter().filter(|it| it.properties().maximum_len() != Some(0));
            solid.next().into_iter().for_each(|option| sample(option, text));
        }
        HirKind::Capture(_) | HirKind::Concat(_) => {
            hir.kind().subs().iter().for_each(|part| sample(part, text));
        }
        _ => {}
    }
}
