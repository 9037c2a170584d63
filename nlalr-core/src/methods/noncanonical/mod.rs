//! Noncanonical parsing: suspend a reduction, reduce what lies to its right, and decide on that.
//!
//! A state is a set of members, each a guess at what a canonical parser would be doing. The methods
//! differ in what a member is and what it knows of its lookahead; each is a [`Scheme`]. `states`
//! builds the automaton for any of them, and `blame` traces what fails back to a conflict.

mod blame;
mod hutton;
mod nslr;
mod relations;
mod scheme;
mod schmitz;
mod states;

use super::draft::Draft;
use super::method::Method;
use crate::lr::automaton::Automaton;
use crate::lr::{Conflict, Facts, SizeGuard, TooLarge};
use crate::support::limits::Limits;
use relations::Relations;
use scheme::Scheme;
use schmitz::{Schmitz, Variant};

/// The automaton that `method` makes of `draft`, with its scans; or the conflicts left, ascending.
/// If none is left, the grammar is unambiguous, but these states would not keep to its declarations.
pub(super) fn construct(
    facts: &Facts,
    draft: &Draft,
    method: Method,
    limits: &Limits,
) -> Result<Result<Automaton, Vec<Conflict>>, TooLarge> {
    // Where nothing is suspended, all but these two have the states and lookaheads of the table.
    if draft.open.is_empty() && !matches!(method, Method::Nslr | Method::NlalrTransition) {
        return Ok(Ok(draft.automaton(facts)));
    }
    let relations = Relations::new(facts, &draft.table)?;
    let schmitz = |variant| Box::new(Schmitz { relations: &relations, variant });
    let scheme: Box<dyn Scheme> = match method {
        Method::Nslr => Box::new(nslr::Nslr::new(&relations)),
        Method::LalrT(phrases) => Box::new(hutton::Hutton::bounded(&relations, phrases)),
        Method::LalrTNslr(phrases) => Box::new(hutton::Hutton::hybrid(&relations, phrases)),
        Method::NlalrLeftmost => schmitz(Variant::Leftmost),
        Method::NlalrItem => schmitz(Variant::ItemBased),
        Method::NlalrTransition => schmitz(Variant::TransitionBased),
        _ => schmitz(Variant::StateBased),
    };
    let Some(states) =
        states::construct(facts, draft, &*scheme, SizeGuard::new(limits, relations.room))?
    else {
        return Ok(Err(draft.open.iter().map(|open| open.conflict.clone()).collect()));
    };
    if states.iter().any(|sketch| !sketch.failures.is_empty()) {
        return Ok(Err(blame::conflicts(facts, draft, &states)));
    }
    let oversteps = states.iter().any(|sketch| sketch.oversteps);
    Ok(if oversteps { Err(Vec::new()) } else { Ok(states::assemble(draft, states)) })
}
