//! Entries that do not do what their author must have meant.

use super::dfa::LexerDfa;
use super::regex;
use super::spec::{Entry, LexerSpec, ModeId};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::REPORTED_FAULTS;
use crate::support::{FastSet, IdSet, sort_by_key};
use regex_syntax::hir::{Class, Hir, HirKind};

/// Warns of terminals that can match nothing, and of entries that never win in `dfa`.
pub fn lint(spec: &LexerSpec, dfa: &LexerDfa) -> Vec<Diagnostic> {
    let mut winners = IdSet::new(spec.entries.len());
    for winner in dfa.accepts.ids().flat_map(|state| dfa.winners(state)) {
        winners.insert(winner);
    }
    // A shared entry has a copy for each priority that it gets, and one that wins is enough.
    let winning = FastSet::from_iter(winners.iter().map(|winner| spec.entries[winner].span));
    let mut warnings = hidden_line_breaks(spec, dfa);
    warnings.extend(outrun_openers(spec, dfa));
    for entry in spec.entries.iter() {
        let Ok(branches) = regex::of_entry(entry, spec) else { continue };
        let can_be_empty = |(hir, _): &(Hir, _)| hir.properties().minimum_len() == Some(0);
        if !winning.contains(&entry.span) {
            warnings.extend(branches.first().map(|(hir, _)| never_wins(entry, hir, spec, dfa)));
        } else if entry.terminal.is_some() && branches.iter().any(can_be_empty) {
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

/// Warns where an entry such as a line comment matches an opener of `#[until]` along with its text.
fn outrun_openers(spec: &LexerSpec, dfa: &LexerDfa) -> Vec<Diagnostic> {
    let warning = |state| {
        let mut winners = dfa.winners(state).map(|winner| &spec.entries[winner]);
        let opener = winners.find(|entry| entry.until.is_some())?;
        let rival = &spec.entries[dfa.accepts[dfa.walk(state, b" a")]?];
        rival.until.is_none().then(|| {
            Diagnostic::warning("a longer match can win over this opener")
                .primary(opener.span, "only the opener counts towards the longest match")
                .secondary(rival.span, "this matches the opener and the text after it")
                .note("help: let the longer pattern match nothing that starts with the opener")
        })
    };
    dfa.accepts.ids().filter_map(warning).collect()
}

/// Under `layout`, warns of comments that take the line break behind them.
fn hidden_line_breaks(spec: &LexerSpec, dfa: &LexerDfa) -> Vec<Diagnostic> {
    let in_text = dfa
        .transitions
        .ids()
        .filter(|&state| spec.layout.is_some() && dfa.next(state, b'a') == state);
    let entries = in_text.filter_map(|state| dfa.accepts[dfa.next(state, b'\n')]);
    let skips = entries.map(|entry| &spec.entries[entry]).filter(|entry| {
        entry.terminal.is_none() && entry.until.is_none() && entry.modes.contains(&ModeId(0))
    });
    let warning = |entry: &Entry| {
        Diagnostic::warning("`layout` does not see the line breaks that this entry skips")
            .primary(entry.span, "it can match other text along with a line break")
            .note(
                "help: end a comment before its line break, and skip white space by another entry",
            )
    };
    skips.map(warning).collect()
}

fn never_wins(entry: &Entry, expression: &Hir, spec: &LexerSpec, dfa: &LexerDfa) -> Diagnostic {
    let warning = Diagnostic::warning("the lexer can never match this");
    let mut text = Vec::new();
    sample(expression, &mut text);
    let Some(winner) = dfa.accepts[dfa.walk(dfa.starts[entry.modes[0]], &text)] else {
        return warning.primary(entry.span, "a token has at least one character");
    };
    let (winner, text) = (&spec.entries[winner], String::from_utf8_lossy(&text));
    let warning = warning.primary(entry.span, "something else wins on all that it matches");
    if winner.priority == Entry::IMPLICIT {
        return warning.note(format!(
            "note: {text:?} is skipped as white space\n\
             help: once `match` has an entry that skips, such as `r\"[ \\t]+\" => {{}}`, \
             nothing else is skipped; `#[no_skip] match` skips nothing"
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
            text.extend(class.iter().next().map(|range| range.start()))
        }
        HirKind::Class(Class::Unicode(class)) => {
            text.extend(String::from_iter(class.iter().next().map(|range| range.start())).bytes());
        }
        HirKind::Repetition(repetition) if repetition.max != Some(0) => {
            let start = text.len();
            sample(&repetition.sub, text);
            let once = text.split_off(start);
            text.extend(once.repeat(repetition.min.max(1) as usize));
        }
        HirKind::Alternation(options) => {
            let mut solid =
                options.iter().filter(|option| option.properties().maximum_len() != Some(0));
            solid.next().into_iter().for_each(|option| sample(option, text));
        }
        HirKind::Capture(_) | HirKind::Concat(_) => {
            hir.kind().subs().iter().for_each(|part| sample(part, text));
        }
        _ => {}
    }
}
