//! `auto`: for each conflict, the cheapest thing that settles it.
//!
//! It splits states until the parser acts as `lr1` does, and then takes the [`STEPS`] in order. Each
//! step has a budget of its own, so a conflict is sure to get all of them. A conflict that may be
//! tried gets far less work, since a trial settles it in any case.

mod lookahead;
mod markers;
mod openers;

use super::draft::{Construction, Draft, Obstacle, Resolution};
use super::method::Method;
use super::noncanonical;
use super::split::{self, Aim};
use crate::lr::{Facts, TooLarge, is_covered};
use crate::methods::tuning::{
    SMALL_MACHINE, SPARE_STATES, SPLIT_SMALL_MACHINE, STATE_GROWTH, TRIAL_DISCOUNT,
};
use crate::support::FastSet;
use crate::support::limits::Limits;

/// Each step ends the search with a parser, or leaves what it has learnt.
const STEPS: [fn(&mut Search) -> Option<Construction>; 4] =
    [look_ahead, decide_at_openers, look_ahead_by_lane, put_reductions_off];

struct Search<'a> {
    facts: &'a Facts<'a>,
    limits: &'a Limits,
    /// The draft with the fewest open conflicts.
    best: Draft,
    /// The one that it has replaced, which noncanonical states may suit better.
    former: Option<Draft>,
    /// What decisions at openers would leave. They cannot be combined with later steps.
    at_openers: Option<Draft>,
}

pub(super) fn construct(
    facts: &Facts,
    lalr: Draft,
    limits: &Limits,
) -> Result<Construction, TooLarge> {
    let best = split_by_context(facts, lalr, limits)?;
    let mut search = Search { facts, limits, best, former: None, at_openers: None };
    for step in STEPS {
        if search.best.not_known_ambiguous().is_empty() {
            break;
        }
        if let Some(construction) = step(&mut search) {
            return Ok(construction);
        }
    }
    let Search { best, at_openers, .. } = search;
    let fewer = |draft: &Draft| draft.uncovered_sites(facts) < best.uncovered_sites(facts);
    Ok(at_openers.filter(fewer).unwrap_or(best).into())
}

/// Ambiguities can make splitting multiply the states and still leave their conflicts. So where all
/// may be tried, it is done only if it is cheap, or as far as the declarations need it.
fn split_by_context(facts: &Facts, lalr: Draft, limits: &Limits) -> Result<Draft, TooLarge> {
    if !facts.grammar.tries_all {
        return split::refine(facts, lalr, Aim::Lr1, limits);
    }
    let states = lalr.table.machine.states.len();
    if states <= SMALL_MACHINE {
        let cheap = Limits {
            parser_states: limits.parser_states.min(SPLIT_SMALL_MACHINE),
            ..limits.clone()
        };
        if let Ok(draft) = split::refine(facts, lalr.clone(), Aim::Lr1, &cheap) {
            return Ok(draft);
        }
    }
    split::refine(facts, lalr, Aim::Declarations, limits)
}

impl Search<'_> {
    /// Whether a conflict is left that may not be tried and is not known to be an ambiguity.
    fn needs_proof(&self) -> bool {
        let needs_one = |draft: &Draft| {
            draft
                .not_known_ambiguous()
                .iter()
                .any(|conflict| !is_covered(self.facts.grammar, &conflict.choices))
        };
        needs_one(&self.best) && self.at_openers.as_ref().is_none_or(needs_one)
    }

    /// The limits for a step that seldom helps, which must not cost much more than those before.
    fn tighter_limits(&self) -> Limits {
        let states = STATE_GROWTH * self.best.table.machine.states.len() + SPARE_STATES;
        Limits {
            parser_states: self.limits.parser_states.min(states),
            lookahead_work: self.limits.lookahead_work / 2,
            ..self.limits.clone()
        }
    }

    /// The limits for building the automaton again, unless that would only spare trials and is costly.
    fn limits_for_rebuilding(&self) -> Option<Limits> {
        let mut limits = self.tighter_limits();
        if !self.needs_proof() {
            if self.best.has_ambiguity() || self.best.table.machine.states.len() > SMALL_MACHINE {
                return None;
            }
            limits.lookahead_work /= TRIAL_DISCOUNT;
        }
        Some(limits)
    }
}

/// Regular lookahead of each kind in turn.
fn look_ahead(search: &mut Search) -> Option<Construction> {
    lookahead::settle(search.facts, &mut search.best, search.limits);
    None
}

/// The same, with conflicts inside brackets decided at the opener.
fn decide_at_openers(search: &mut Search) -> Option<Construction> {
    let (draft, limits) = (&search.best, search.limits_for_rebuilding()?);
    let construction = openers::decide_at_openers(search.facts, draft, &limits)?;
    if construction.own_states.is_some() {
        return Some(construction);
    }
    search.at_openers = Some(construction.draft);
    None
}

/// The same, on states that are split by the way to the conflict.
fn look_ahead_by_lane(search: &mut Search) -> Option<Construction> {
    let (facts, limits) = (search.facts, search.limits_for_rebuilding()?);
    let mut unfolded = unfold(facts, &search.best, &limits)?;
    lookahead::settle(facts, &mut unfolded, &limits);
    if unfolded.open.is_empty()
        || unfolded.uncovered_sites(facts) < search.best.uncovered_sites(facts)
    {
        search.former = Some(std::mem::replace(&mut search.best, unfolded));
    }
    None
}

/// A fresh draft whose states are split for the open conflicts of `draft`, if any are.
fn unfold(facts: &Facts, draft: &Draft, limits: &Limits) -> Option<Draft> {
    let split =
        split::split_where_needed(facts, &draft.table, Aim::Lookahead, limits).ok().flatten();
    let split = split.map(|table| draft.refined(table, Resolution::Splitting));
    let current = split.as_ref().unwrap_or(draft);
    let sites: FastSet<_> =
        draft.not_known_ambiguous().into_iter().map(|conflict| draft.site(conflict)).collect();
    let conflicts = current.table.conflicts.iter();
    let conflicts: Vec<_> =
        conflicts.filter(|conflict| sites.contains(&current.site(conflict))).collect();
    let machine = &current.table.machine;
    let lanes = split::Lanes::trace(facts, &current.table, &conflicts, limits);
    match lanes.and_then(|lanes| lanes.unfold(facts, &current.table, limits)) {
        Some(unfolded) if unfolded.states.len() > machine.states.len() => {
            let table = current.table.beside(facts, unfolded).ok();
            table.map(|table| current.refined(table, Resolution::Splitting)).or(split)
        }
        _ => split,
    }
}

/// Noncanonical states. They come last since they alone run actions out of order.
fn put_reductions_off(search: &mut Search) -> Option<Construction> {
    if !search.needs_proof() {
        return None;
    }
    let (facts, tighter) = (search.facts, search.tighter_limits());
    // A scan can leave a state with a conflict on a nonterminal that suspending would have avoided.
    let oldest = search.former.as_ref().unwrap_or(&search.best);
    let unscanned = (!oldest.scans.is_empty())
        .then(|| oldest.refined(oldest.table.clone(), Resolution::Splitting));
    let drafts = [Some(&search.best), search.former.as_ref(), unscanned.as_ref()];
    let methods = [(Method::Nlalr, search.limits), (Method::NlalrTransition, &tighter)];
    let attempts = methods
        .iter()
        .flat_map(|method| drafts.iter().flatten().map(move |draft| (method, *draft)));
    // With an ambiguity, all that is left to learn is which other conflicts to report.
    let is_refused = search.best.has_uncovered_ambiguity(facts);

    let (mut proof, mut report) = (None, None);
    for (&(method, limits), draft) in attempts.take(if is_refused { 1 } else { usize::MAX }) {
        let Ok(outcome) = noncanonical::construct(facts, draft, method, limits) else { continue };
        let is_best = std::ptr::eq(draft, &search.best);
        let construction = draft.clone().adopt(method, outcome);
        if construction.own_states.is_some() {
            return Some(construction);
        } else if construction.draft.uncovered_sites(facts) == 0 {
            proof.get_or_insert(construction.draft);
        } else if is_best && report.is_none() {
            // These states also fail where a scan or a declaration has settled the matter.
            let mut left = construction.draft;
            left.open.retain(|open| open.obstacle != Obstacle::TotallyReduced);
            report = (left.uncovered_sites(facts) > 0).then_some(left);
        }
    }
    if let Some(draft) = proof.or(report) {
        search.best = draft;
    }
    None
}
