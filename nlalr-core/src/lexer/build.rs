//! The steps from a lexer's entries to its DFA, and the errors on the way.

use super::determinize::{Subsets, determinize};
use super::dfa::{Candidate, LexerDfa, TestId};
use super::minimize::minimize;
use super::next_character::{Branch, disguised};
use super::regex::NFA_BYTES_PER_STATE;
use super::spec::{Entry, LexerSpec, ModeId, Pattern};
use super::winners::{Winners, winners};
use super::{folding, group, regex};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::{Limits, REPORTED_FAULTS};
use crate::support::{FastSet, Id, IdVec, sort_by_key};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_syntax::hir::Hir;

const RAISING: &str =
    "help: if the size is meant, raise it with `Configuration::set_lexer_state_limit`";

/// Builds the minimal DFA in which the longest match wins, and then the highest priority.
///
/// # Errors
///
/// An invalid pattern, two entries that tie on some text, or too many states.
pub fn build(spec: &LexerSpec, limits: &Limits) -> Result<LexerDfa, Vec<Diagnostic>> {
    check_weight(spec, limits).map_err(|fault| vec![fault])?;
    // A fault in a piece would show again in each regex that uses it.
    let pieces = spec.pieces.iter().map(|(piece, span)| regex::read(piece, *span, spec.bytes));
    all_or_faults(&mut pieces.map(|read| read.map(|_| Vec::new())))?;
    let read = all_or_faults(&mut spec.entries.iter().map(|entry| regex::of_entry(entry, spec)))?;

    let (mut expressions, mut patterns) = (Vec::new(), Vec::new());
    let (mut tests, mut groups) = (FastSet::default(), IdVec::new());
    for ((id, entry), branches) in spec.entries.entries().zip(read) {
        groups.push(group_nodes(entry, &branches, limits).map_err(|fault| vec![fault])?);
        for (expression, test) in branches {
            let test = test.map(|test| TestId::new(tests.insert_full(test).0));
            expressions.push(expression);
            patterns.push(Candidate { entry: id, test });
        }
    }
    let too_large =
        |pattern: usize| vec![too_large(spec.entries[patterns[pattern].entry].span, limits)];
    let nfa = compile(&expressions, WhichCaptures::None, limits);
    let nfa = nfa.ok_or_else(|| too_large(largest(&expressions)))?;
    let subsets = determinize(&nfa, &patterns, spec, limits).map_err(too_large)?;
    let tests = tests.into_iter().collect();
    let Winners { accepts, candidates, ties } = winners(&subsets, spec, &tests)?;
    let Subsets { classes, transitions, starts, .. } = subsets;
    let dfa = minimize(LexerDfa {
        classes,
        transitions,
        accepts,
        candidates,
        starts,
        tests,
        groups,
        ties,
    });
    check_line_breaks(spec, &dfa).map_err(|fault| vec![fault])?;
    Ok(dfa)
}

fn all_or_faults(
    results: &mut dyn Iterator<Item = Result<Vec<Branch>, Diagnostic>>,
) -> Result<Vec<Vec<Branch>>, Vec<Diagnostic>> {
    let (mut all, mut faults) = (Vec::new(), Vec::new());
    while let Some(result) = results.next().filter(|_| faults.len() < REPORTED_FAULTS) {
        match result {
            Ok(branches) => all.push(branches),
            Err(fault) if faults.contains(&fault) => {}
            Err(fault) => faults.push(fault),
        }
    }
    sort_by_key(&mut faults, |fault| fault.labels[0].span);
    if faults.is_empty() { Ok(all) } else { Err(faults) }
}

fn group_nodes(
    entry: &Entry,
    branches: &[Branch],
    limits: &Limits,
) -> Result<Vec<[u32; 3]>, Diagnostic> {
    let Some((_, closer)) = entry.until.as_ref().filter(|(text, _)| text.contains("$1")) else {
        return Ok(Vec::new());
    };
    let opener = group::opener(branches, entry.span, *closer)?;
    let nfa = compile(&[opener], WhichCaptures::All, limits);
    nfa.map(|nfa| group::nodes(&nfa)).ok_or_else(|| too_large(entry.span, limits))
}

/// `layout` sees only the line breaks that are skipped.
fn check_line_breaks(spec: &LexerSpec, dfa: &LexerDfa) -> Result<(), Diagnostic> {
    let Some(layout) = &spec.layout else { return Ok(()) };
    let is_skipped = |text: &[u8]| {
        let mut winners = dfa.winners(dfa.walk(dfa.starts[ModeId(0)], text));
        winners.any(|winner| spec.entries[winner].terminal.is_none())
    };
    if is_skipped(b"\n") || is_skipped(b"\r\n") {
        return Ok(());
    }
    Err(Diagnostic::error("`layout` needs a lexer that skips line breaks")
        .primary(layout.span, "a line break counts where it is skipped as white space")
        .note(r#"help: add `r"\s+" => {}` to `match`, and let no terminal match a line break"#))
}

/// Refuses regexes that would take too long even to read.
fn check_weight(spec: &LexerSpec, limits: &Limits) -> Result<(), Diagnostic> {
    let (mut reading, mut folding) = (0, 0);
    let entries = spec.entries.iter().filter_map(|entry| match &entry.pattern {
        Pattern::Regex(regex) => Some((regex, entry.span)),
        Pattern::Literal(_) => None,
    });
    for (regex, span) in spec.pieces.iter().map(|(piece, span)| (piece, *span)).chain(entries) {
        reading += regex::weight(&regex.text);
        if reading > limits.lexer_states {
            return Err(too_large(span, limits));
        }
        folding += folding::weight(disguised(&regex.text).as_ref().unwrap_or(&regex.text));
        if folding > limits.lexer_states {
            return Err(over_limit(limits)
                .primary(span, "up to here, `(?i)` has too many characters to fold")
                .note("help: keep wide classes outside the flag, as in `(?i:word)[\\s\\S]`")
                .note(RAISING));
        }
    }
    Ok(())
}

fn compile(expressions: &[Hir], captures: WhichCaptures, limits: &Limits) -> Option<NFA> {
    regex::compile(expressions, captures, limits.lexer_states.saturating_mul(NFA_BYTES_PER_STATE))
}

/// The expression that is longest once its counted repetitions are written out.
fn largest(expressions: &[Hir]) -> usize {
    use regex_syntax::hir::HirKind;
    fn size(hir: &Hir) -> usize {
        let inner = hir.kind().subs().iter().map(size).fold(1, usize::saturating_add);
        match hir.kind() {
            HirKind::Literal(literal) => literal.0.len(),
            HirKind::Repetition(counts) => {
                inner.saturating_mul(counts.max.unwrap_or(counts.min).max(1) as usize)
            }
            _ => inner,
        }
    }
    (0..expressions.len()).max_by_key(|&index| size(&expressions[index])).unwrap_or(0)
}

fn over_limit(limits: &Limits) -> Diagnostic {
    Diagnostic::error(format!("the lexer exceeds the limit of {} states", limits.lexer_states))
}

fn too_large(span: Span, limits: &Limits) -> Diagnostic {
    over_limit(limits)
        .primary(span, "this terminal needs the most")
        .note(
            "help: counted repetitions such as `{40}` are the usual cause; \
             count in an action instead",
        )
        .note(RAISING)
}
