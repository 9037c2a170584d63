//! The constructions: from a bare grammar to an automaton, or to conflicts.
//!
//! Every method starts from the LALR(1) table, and works on its conflicts in one of three ways:
//!
//! | Folder | What it does | Methods |
//! |---|---|---|
//! | `split` | Refines the machine by left context | `lr1`, `elalr` |
//! | `regular` | Gives a conflict a lookahead automaton | `xlr`, `lrr`, `nested` |
//! | `noncanonical` | Suspends a reduction until more is reduced | `nslr`, `nlalr`, `lalr-t` |
//!
//! `auto` combines them. A `Draft` holds what has been settled so far.

mod auto;
mod draft;
mod invariants;
mod method;
mod noncanonical;
mod outcome;
mod regular;
mod settled;
mod split;

use crate::automaton::Automaton;
use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::limits::Limits;
use crate::lr::{Facts, Machine, Table, TooLarge};
use crate::support::Budget;
use draft::Draft;
use split::Aim;

pub use draft::{Obstacle, OpenConflict};
pub use method::Method;
pub use outcome::{Built, Conflicts, Refusal};
pub use settled::{Settled, Settler};

/// Builds the automaton of `grammar` by `method`.
pub fn build(grammar: &Grammar, method: Method, limits: &Limits) -> Result<Built, Refusal> {
    let facts = Facts::new(grammar);
    let too_large = |fault| Refusal::too_large(grammar, method, limits, fault);
    let lalr = Table::new(&facts, Machine::lr0(&facts, limits).map_err(too_large)?);
    let (draft, own_states) = construct(&facts, lalr, method, limits).map_err(too_large)?;
    if !draft.open.is_empty() {
        return Err(Refusal::conflicts(&facts, method, draft));
    }
    if let Some(draft) = invariants::hidden_cycle(&facts, &draft.table) {
        return Err(Refusal::conflicts(&facts, method, draft));
    }
    let automaton = own_states.unwrap_or_else(|| draft.automaton(&facts));
    let refuse = |diagnostic: Diagnostic| Refusal::Fault {
        diagnostic,
        states: Some(automaton.states.len()),
    };
    if !draft.table.contested.is_empty() || automaton.is_noncanonical() {
        invariants::check_progress(&facts, &automaton).map_err(refuse)?;
    }
    if automaton.is_noncanonical() || !automaton.scanners.is_empty() {
        invariants::check_handles(grammar, &automaton).map_err(refuse)?;
    }
    let warnings = settled::idle_declarations(grammar, &draft.table);
    Ok(Built { automaton, settled: settled::summarize(grammar, &draft), warnings })
}

/// Runs `method`. An automaton whose states are not those of the draft's table comes beside it.
fn construct(
    facts: &Facts,
    lalr: Table,
    method: Method,
    limits: &Limits,
) -> Result<(Draft, Option<Automaton>), TooLarge> {
    let mut draft = Draft::new(lalr);
    if !matches!(method, Method::Auto | Method::Lalr | Method::Lr1 | Method::Elalr) {
        // On LALR(1) states a declaration can rule out a shift that some sentence needs.
        draft = draft.split(facts, Aim::Declarations, limits)?;
    }
    match method {
        Method::Auto => return auto::construct(facts, draft, limits),
        Method::Lalr => {}
        Method::Lr1 | Method::Elalr => {
            let mut table = Table::new(facts, split::canonical(facts, &draft.table, limits)?);
            if method == Method::Elalr {
                table = Table::new(facts, split::merge_aggregates(facts, &table, limits)?);
            }
            draft = draft.refined(table, Settler::Method(method));
        }
        Method::Xlr(_)
        | Method::Lrr(_)
        | Method::Nested(_)
        | Method::LrrAnchored(_)
        | Method::NestedAnchored(_) => {
            regular::settle(facts, &mut draft, method, &mut Budget::new(limits.lookahead_work));
        }
        Method::Nslr
        | Method::LalrT(_)
        | Method::LalrTNslr(_)
        | Method::Nlalr
        | Method::NlalrLeftmost
        | Method::NlalrItem
        | Method::NlalrTransition => {
            let outcome = noncanonical::construct(facts, &draft, method, limits)?;
            let automaton = draft.adopt(method, outcome);
            return Ok((draft, automaton));
        }
    }
    Ok((draft, None))
}
