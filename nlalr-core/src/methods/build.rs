//! Running a method, and making sure of what it returns.

use super::draft::{Construction, Draft, Resolution};
use super::loops::Loops;
use super::method::Method;
use super::outcome::{Built, Refusal};
use super::split::{self, Aim};
use super::{auto, invariants, noncanonical, regular, settled, trials};
use crate::grammar::Grammar;
use crate::lr::automaton::Automaton;
use crate::lr::{Facts, Table, TooLarge};
use crate::support::Budget;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use std::rc::Rc;

/// Builds the automaton of `grammar` by `method`.
pub fn build(grammar: &Grammar, method: Method, limits: &Limits) -> Result<Built, Refusal> {
    let facts = &Facts::new(grammar);
    let too_large = |fault| Refusal::too_large(grammar, method, limits, fault);
    let lalr = Table::lalr(facts, limits).map_err(too_large)?;
    let Construction { mut draft, own_states } =
        construct(facts, lalr, method, limits).map_err(too_large)?;
    // Noncanonical states may shift a token that cannot come, so they cannot guide a lexer. They
    // still prove that the trials which take their place have one winner.
    let own_states = own_states.filter(|own| !(grammar.lexes_in_context && own.is_noncanonical()));
    if own_states.is_none() {
        trials::settle(facts, &mut draft);
    }
    if !draft.open.is_empty() {
        return Err(Refusal::conflicts(facts, method, draft));
    }

    let may_try = own_states.is_none() && (grammar.tries_all || draft.tries());
    let loops = may_try.then(|| Loops::find(facts, &draft.table)).flatten();
    if let Some(loops) = &loops {
        trials::watch_loops(facts, &mut draft, loops);
    } else if !may_try
        && let Some(draft) = invariants::hidden_cycle(facts, &draft.table).map_err(too_large)?
    {
        return Err(Refusal::conflicts(facts, method, draft));
    }

    let mut automaton = own_states.unwrap_or_else(|| draft.automaton(facts));
    automaton.trial_work = limits.trial_work;
    let mut warnings = settled::idle_declarations(grammar, &draft.table);
    if let Some(loops) = loops {
        warnings.extend(loops.warnings(facts));
        // A declaration could rule out a tree and leave its twin that takes a hidden loop.
        automaton.tries_to_the_end = loops.is_hidden && draft.table.has_rulings();
        automaton.loops = loops.classes;
    }
    let refuse = |diagnostic: Diagnostic| Refusal::Fault {
        diagnostic,
        states: Some(automaton.states.len()),
    };
    if !draft.table.contested.is_empty() || automaton.is_noncanonical() {
        invariants::check_progress(facts, &automaton).map_err(refuse)?;
    }
    if automaton.is_noncanonical() || !automaton.scanners.is_empty() {
        invariants::check_handles(grammar, &automaton).map_err(refuse)?;
    }
    let settled = settled::summarize(grammar, &draft);
    Ok(Built { automaton, table: Rc::unwrap_or_clone(draft.table), settled, warnings })
}

/// If `automaton` is noncanonical, and so may notice an error late, one for the same sentences that
/// does not. It is the one that a contextual lexer would get.
pub fn canonical_twin(
    grammar: &Grammar,
    automaton: &Automaton,
    method: Method,
    limits: &Limits,
) -> Option<Automaton> {
    let mut grammar = automaton.is_noncanonical().then(|| grammar.clone())?;
    grammar.lexes_in_context = true;
    Some(build(&grammar, method, limits).ok()?.automaton)
}

fn construct(
    facts: &Facts,
    lalr: Table,
    method: Method,
    limits: &Limits,
) -> Result<Construction, TooLarge> {
    let mut draft = Draft::new(lalr);
    if !matches!(method, Method::Auto | Method::Lalr | Method::Lr1 | Method::Elalr) {
        // On LALR(1) states a declaration can rule out a shift that some sentence needs.
        draft = split::refine(facts, draft, Aim::Declarations, limits)?;
    }
    match method {
        Method::Auto => return auto::construct(facts, draft, limits),
        Method::Lalr => {}
        Method::Lr1 | Method::Elalr => {
            let mut table =
                draft.table.beside(facts, split::canonical(facts, &draft.table, limits)?)?;
            if method == Method::Elalr {
                let merged = split::merge_aggregates(facts, &table, limits)?;
                drop(table);
                table = draft.table.beside(facts, merged)?;
            }
            draft = draft.refined(table, Resolution::Method(method));
        }
        Method::Xlr(_)
        | Method::Lrr(_)
        | Method::Nested(_)
        | Method::LrrAnchored(_)
        | Method::NestedAnchored(_) => {
            let budget = &mut Budget::new(limits.lookahead_work);
            regular::settle(facts, &mut draft, &regular::Request::all(method), budget);
        }
        Method::Nslr
        | Method::LalrT(_)
        | Method::LalrTNslr(_)
        | Method::Nlalr
        | Method::NlalrLeftmost
        | Method::NlalrItem
        | Method::NlalrTransition => {
            let outcome = noncanonical::construct(facts, &draft, method, limits)?;
            return Ok(draft.adopt(method, outcome));
        }
    }
    Ok(draft.into())
}
