//! The steps from a lexer's entries to its DFA, and the errors on the way.

use super::determinize::{Subsets, determinize};
use super::minimize::minimize;
use super::{EntryId, LexerDfa, LexerSpec, LexerStateId, Pattern, folding, regex};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limits, REPORTED_FAULTS};
use crate::support::{Id, IdVec, sort_by_key};
use regex_automata::nfa::thompson::{Compiler, Config, NFA, WhichCaptures};
use regex_syntax::hir::Hir;

const RAISING: &str =
    "help: if the size is meant, raise it with `Configuration::set_lexer_state_limit`";

/// Builds the minimal DFA in which the longest match wins, and then the highest priority.
///
/// # Errors
///
/// An invalid pattern, two entries that tie on some text, or too many states.
pub fn build(spec: &LexerSpec, limits: &Limits) -> Result<LexerDfa, Vec<Diagnostic>> {
    let too_large = |entry| vec![too_large(spec, entry, limits)];
    check_weight(spec, limits).map_err(|fault| vec![fault])?;
    let (mut expressions, mut faults) = (Vec::new(), Vec::new());
    for entry in spec.entries.iter() {
        match regex::of_entry(entry) {
            Ok(expression) => expressions.push(expression),
            Err(fault) if faults.contains(&fault) => {}
            Err(fault) => faults.push(fault),
        }
        if faults.len() == REPORTED_FAULTS {
            break;
        }
    }
    if !faults.is_empty() {
        sort_by_key(&mut faults, |fault| fault.labels[0].span);
        return Err(faults);
    }
    let nfa = compile(&expressions, limits).ok_or_else(|| too_large(largest(&expressions)))?;
    let subsets = determinize(&nfa, spec, limits).map_err(too_large)?;
    let accepts = winners(&subsets, spec)?;
    let Subsets { classes, transitions, starts, .. } = subsets;
    Ok(minimize(&LexerDfa { classes, transitions, accepts, starts }))
}

/// Refuses regexes that would take too long even to read.
fn check_weight(spec: &LexerSpec, limits: &Limits) -> Result<(), Diagnostic> {
    let (mut reading, mut folding) = (0, 0);
    for (id, entry) in spec.entries.entries() {
        let Pattern::Regex(text) = &entry.pattern else { continue };
        reading += regex::weight(text);
        if reading > limits.lexer_states {
            return Err(too_large(spec, id, limits));
        }
        folding += folding::weight(text);
        if folding > limits.lexer_states {
            return Err(over_limit(limits)
                .primary(entry.span, "up to here, `(?i)` has too many characters to fold")
                .note("help: keep wide classes outside the flag, as in `(?i:word)[\\s\\S]`")
                .note(RAISING));
        }
    }
    Ok(())
}

fn compile(expressions: &[Hir], limits: &Limits) -> Option<NFA> {
    let bytes = limits.lexer_states.saturating_mul(regex::NFA_BYTES_PER_STATE);
    let config = Config::new().which_captures(WhichCaptures::None).nfa_size_limit(Some(bytes));
    Compiler::new().configure(config).build_many_from_hir(expressions).ok()
}

/// The entry that is longest once its counted repetitions are written out.
fn largest(expressions: &[Hir]) -> EntryId {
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
    EntryId::new((0..expressions.len()).max_by_key(|&index| size(&expressions[index])).unwrap_or(0))
}

fn over_limit(limits: &Limits) -> Diagnostic {
    Diagnostic::error(format!("the lexer exceeds the limit of {} states", limits.lexer_states))
}

fn too_large(spec: &LexerSpec, entry: EntryId, limits: &Limits) -> Diagnostic {
    over_limit(limits)
        .primary(spec.entries[entry].span, "this terminal needs the most")
        .note(
            "help: counted repetitions such as `{40}` are the usual cause; \
             count in an action instead",
        )
        .note(RAISING)
}

/// The entry that wins in each state. Entries with the same effect, two skips say, may tie.
fn winners(
    subsets: &Subsets,
    spec: &LexerSpec,
) -> Result<IdVec<LexerStateId, Option<EntryId>>, Vec<Diagnostic>> {
    let (mut accepts, mut tied, mut faults) = (IdVec::new(), Vec::new(), Vec::new());
    let effect = |id: EntryId| (spec.entries[id].terminal, spec.entries[id].switch);
    for (state, matches) in subsets.matches.entries() {
        let best = matches.iter().map(|&id| spec.entries[id].priority).max();
        let mut rivals = matches.iter().filter(|&&id| Some(spec.entries[id].priority) == best);
        let winner = rivals.next().copied();
        accepts.push(winner);
        if let Some(winner) = winner
            && let Some(&rival) = rivals.find(|&&rival| effect(rival) != effect(winner))
            && faults.len() < REPORTED_FAULTS
            && !tied.contains(&(winner, rival))
        {
            tied.push((winner, rival));
            let [one, other] = [winner, rival].map(|id| spec.entries[id].span);
            faults.push(
                Diagnostic::error(format!("two terminals both match {:?}", subsets.example(state)))
                    .primary(one.max(other), "")
                    .secondary(one.min(other), "")
                    .note("help: `match { A } else { B, _ }` lets A win over B"),
            );
        }
    }
    if faults.is_empty() { Ok(accepts) } else { Err(faults) }
}
