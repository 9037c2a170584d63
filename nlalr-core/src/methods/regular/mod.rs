//! Regular lookahead: a finite automaton reads ahead until only one action of a conflict is alive.
//!
//! Each method supplies a nondeterministic automaton that accepts, for each action, at least all
//! that can follow it. The rest is shared:
//!
//! ```text
//! xlr | lrr | anchored -> network -> subsets -> minimize -> Scan
//!                                 \-> pairs (is it hopeless?)
//! ```
//!
//! The automata ignore declared choices. They accept more for it, so no sentence is lost.

mod anchored;
mod brackets;
mod lrr;
mod minimize;
mod network;
mod pairs;
mod subsets;
mod xlr;

use super::draft::{Draft, Obstacle, OpenConflict, Resolution, Scan};
use super::method::Method;
use crate::lr::{Conflict, Facts, is_covered};
use crate::methods::tuning::{FIRST_SHARE, QUICK_WORK};
use crate::support::{Budget, Exhausted, FastMap};
use network::{Approximation, MUCH_WORK, Network};
use subsets::Subsets;

pub(super) use brackets::Groups;

/// What to try, and on which open conflicts.
pub(super) struct Request<'a> {
    pub method: Method,
    pub wanted: &'a dyn Fn(&Conflict) -> bool,
    /// The largest share that a conflict may get.
    pub most_each: u64,
}

impl Request<'_> {
    pub fn all(method: Method) -> Self {
        Self { method, wanted: &|_| true, most_each: u64::MAX }
    }
}

/// Gives a scan to each conflict that the request can settle.
///
/// The budget is handed out in rounds of equal shares, so a hard conflict cannot starve an easy one.
/// The same actions in one state count as one conflict on whatever tokens they meet, since most of
/// the work for one token serves the others too.
pub(super) fn settle(facts: &Facts, draft: &mut Draft, request: &Request, budget: &mut Budget) {
    let mut waiting = contenders(facts, draft, request);
    if waiting.is_empty() {
        return;
    }
    let method = request.method;
    let groups = match method {
        Method::Nested(_) => Groups::find(facts),
        Method::NestedAnchored(_) => Groups::find(facts).recursive_only(facts),
        _ => Groups::none(facts),
    };
    if !groups.brackets.is_empty() {
        draft.brackets = groups.brackets.clone();
    }
    let machine = &draft.table.machine;
    let approximation: Box<dyn Approximation> = match method {
        Method::Lrr(depth) | Method::Nested(depth) => {
            Box::new(lrr::ItemGraph::new(facts, machine, &groups, depth))
        }
        Method::LrrAnchored(depth) | Method::NestedAnchored(depth) => {
            Box::new(anchored::Anchored::new(facts, machine, &groups, depth))
        }
        _ => Box::new(xlr::ReduceArcs::new(facts, &draft.table)),
    };
    // A grammar that is sure to be refused does without a proof, and so does a conflict that may be tried.
    let may_try =
        |indices: &Vec<usize>| is_covered(facts.grammar, &draft.open[indices[0]].conflict.choices);
    let work = match budget.left() {
        left if draft.has_uncovered_ambiguity(facts) => left,
        left if waiting.iter().all(may_try) => left.saturating_mul(2),
        left => left.max(MUCH_WORK),
    };
    let mut builder = ScanBuilder {
        method,
        network: Network::new(approximation, work),
        subsets: Subsets::new(&groups, facts.grammar.terminals.len()),
    };

    let mut is_open = vec![true; draft.open.len()];
    let (everyone, mut share) = (waiting.concat(), FIRST_SHARE);
    while !waiting.is_empty() && share <= request.most_each && budget.left() > 0 {
        let fair = share.min(budget.left().div_ceil(waiting.len() as u64));
        let mut starves = |index: usize, budget: &mut Budget| {
            let conflict = &draft.open[index].conflict;
            match builder.attempt(conflict, fair > QUICK_WORK, budget) {
                Ok(scan) => {
                    draft.scans.insert((conflict.state, conflict.terminal), scan);
                    is_open[index] = false;
                }
                Err(Obstacle::OutOfWork) => return true,
                Err(found) => draft.open[index].fail(found),
            }
            false
        };
        waiting.retain_mut(|indices| {
            budget.lend(fair, |budget| indices.retain(|&index| starves(index, budget)));
            !indices.is_empty()
        });
        share = share.saturating_mul(4);
    }
    for index in waiting.concat() {
        draft.open[index].fail(Obstacle::OutOfWork);
    }

    // With `!`, no verdict of an automaton is trusted, so a first stage would be idle.
    if method == Method::Lrr(1) && facts.grammar.error_terminal.is_none() {
        for index in everyone.into_iter().filter(|&index| is_open[index]) {
            let conflict = &draft.open[index].conflict;
            if is_covered(facts.grammar, &conflict.choices)
                && let Some(states) = builder.subsets.first_stage(&mut builder.network, conflict)
            {
                draft.first_stages.insert((conflict.state, conflict.terminal), states);
            }
        }
    }
    let mut is_open = is_open.into_iter();
    draft.open.retain(|_| is_open.next() == Some(true));
}

/// The indices of the wanted open conflicts, grouped by state and actions.
fn contenders(facts: &Facts, draft: &Draft, request: &Request) -> Vec<Vec<usize>> {
    let (mut groups, mut endless) = (FastMap::<_, Vec<usize>>::default(), None);
    for (index, OpenConflict { conflict, obstacle, .. }) in draft.open.iter().enumerate() {
        if *obstacle == Obstacle::Ambiguity || !(request.wanted)(conflict) {
            continue;
        }
        // A misled scan could choose an empty phrase again and again, and a trial cannot.
        let needs_trial = is_covered(facts.grammar, &conflict.choices)
            && endless
                .get_or_insert_with(|| draft.table.behind_empty_cycles())
                .contains(conflict.state);
        if !needs_trial {
            groups.entry((conflict.state, &conflict.choices)).or_default().push(index);
        }
    }
    groups.into_values().collect()
}

/// What the conflicts of one table share.
struct ScanBuilder<'a> {
    method: Method,
    network: Network<'a>,
    subsets: Subsets<'a>,
}

impl From<Exhausted> for Obstacle {
    fn from(_: Exhausted) -> Self {
        Self::OutOfWork
    }
}

impl ScanBuilder<'_> {
    fn attempt(
        &mut self,
        conflict: &Conflict,
        thorough: bool,
        budget: &mut Budget,
    ) -> Result<Scan, Obstacle> {
        // Even a first step is costly in a wide state, and many conflicts may still be waiting.
        if budget.left() == 0 {
            return Err(Obstacle::OutOfWork);
        }
        let network = &mut self.network;
        match self.method {
            Method::Xlr(Some(tokens)) => pairs::check_within(network, conflict, tokens, budget)?,
            Method::Xlr(None) => pairs::check_disjoint(network, conflict, budget)?,
            // Subsets can multiply for long before they show that a conflict is hopeless. Pairs
            // cannot, but there can be too many of them where the subsets are few.
            _ if thorough => {
                let check = |budget: &mut _| pairs::check_disjoint(network, conflict, budget);
                if let Err(lost @ Obstacle::LostTrack(_)) = budget.lend(budget.left() / 4, check) {
                    return Err(lost);
                }
            }
            _ => {}
        }
        let states = self.subsets.scanner(network, conflict, budget)?;
        let lookahead = minimize::longest_scan(&states);
        Ok(Scan {
            choices: conflict.choices.clone(),
            states,
            by: Resolution::Method(self.method),
            lookahead,
        })
    }
}
