//! Deciding a conflict inside brackets at their opener, as hand-written parsers do. It is ours.
//!
//! In `[x = [[a]]] = c`, whether `a` is a pattern or a value depends on what follows one particular
//! closer. Seen from `a`, finding that closer means counting against the stack. Seen from the
//! opener, it is one step over the group. So where a conflict's lanes pass an opener that several
//! productions shift together, the parser chooses among them before the shift, and the conflict
//! never arises.
//!
//! Productions that only the inside of the group tells apart keep shifting together. So do those
//! whose opener a declaration rules on.

use super::lookahead;
use super::markers::{Marked, MarkerId};
use crate::grammar::{NonterminalId, Symbol};
use crate::lr::{Choice, Conflict, Facts, ItemId, Machine};
use crate::methods::draft::{Construction, Draft, OpenConflict};
use crate::methods::method::Method;
use crate::methods::regular::{self, Groups, Request};
use crate::methods::split::{self, Aim, Lanes};
use crate::methods::tuning::OPENER_ROUNDS;
use crate::support::limits::Limits;
use crate::support::{Budget, FastMap, FastSet, Id, IdSet, IdVec, sorted};

/// `draft` less the conflicts that vanish, with the automaton if all do. `None` if none does.
pub(super) fn decide_at_openers(
    facts: &Facts,
    draft: &Draft,
    limits: &Limits,
) -> Option<Construction> {
    let budget = &mut Budget::new(limits.lookahead_work);
    let mut places = rival_openers(facts, draft, limits)?;
    for _ in 0..OPENER_ROUNDS {
        if places.is_empty() {
            break;
        }
        let marked = Marked::new(facts, &places);
        let facts = &Facts::new(&marked.grammar);
        let mut lalr =
            Draft::new(draft.table.beside(facts, Machine::lr0(facts, limits).ok()?).ok()?);
        let pairs =
            budget.lend(budget.left() / 2, |budget| inseparable(facts, &marked, &mut lalr, budget));
        if !pairs.is_empty() {
            merge_markers(&mut places, pairs);
            continue;
        }
        let mut attempt = split::refine(facts, Draft::new(lalr.table), Aim::Lr1, limits).ok()?;
        lookahead::settle(facts, &mut attempt, limits);
        let mut choices = attempt.open.iter().flat_map(|open| &open.conflict.choices);
        if choices.any(|&choice| marker(&marked, choice).is_some()) {
            break;
        }
        let own_states = attempt.open.is_empty().then(|| marked.strip(&attempt.automaton(facts)));
        return Some(Construction { draft: as_seen_by_the_author(draft, &attempt), own_states });
    }
    None
}

fn marker(marked: &Marked, choice: Choice) -> Option<MarkerId> {
    marked.marker(choice.production()?)
}

/// The items on the lanes of the open conflicts that stand before a group which can hold itself,
/// ascending. Those with the same rule and the same symbols after their group share a marker, since
/// nothing after it tells them apart.
fn rival_openers(facts: &Facts, draft: &Draft, limits: &Limits) -> Option<Vec<(ItemId, MarkerId)>> {
    let (table, groups) = (&draft.table, Groups::find(facts).recursive_only(facts));
    if !facts.grammar.terminals.ids().any(|terminal| groups.opens(terminal)) {
        return None;
    }
    let ruled = table.contested.iter().filter(|cell| {
        cell.has_shift() && table.rows[cell.state].choices(cell.terminal) != cell.choices
    });
    let ruled = ruled.flat_map(|conflict| conflict.items(facts, &table.machine, Choice::Shift));
    let ruled = IdSet::of(facts.items.len(), ruled);
    let sequel = |item: ItemId| -> (NonterminalId, Symbol, &[Symbol]) {
        let rest = facts.rest(item);
        (facts.items[item].lhs, rest[0], &rest[groups.unit_length(rest)..])
    };
    let (mut markers, mut places) = (FastSet::default(), Vec::new());
    for state in Lanes::trace(facts, table, &draft.not_known_ambiguous(), limits)?.states {
        let entered_by = table.machine.accessing_symbol(facts, state).and_then(Symbol::terminal);
        if !entered_by.is_some_and(|terminal| groups.opens(terminal)) {
            continue;
        }
        let items: Vec<_> =
            table.machine.states[state].kernel.iter().map(|item| item.retreated()).collect();
        if items.iter().any(|&item| sequel(item) != sequel(items[0])) {
            let free = items.into_iter().filter(|item| !ruled.contains(*item));
            places.extend(
                free.map(|item| (item, MarkerId::new(markers.insert_full(sequel(item)).0))),
            );
        }
    }
    Some(sorted(places))
}

/// The pairs of markers that what follows the group does not tell apart. `None` is an unmarked
/// shift. Uses up the open conflicts of `draft`.
fn inseparable(
    facts: &Facts,
    marked: &Marked,
    draft: &mut Draft,
    budget: &mut Budget,
) -> Vec<[Option<MarkerId>; 2]> {
    for OpenConflict { mut conflict, obstacle, .. } in std::mem::take(&mut draft.open) {
        conflict
            .choices
            .retain(|&choice| choice == Choice::Shift || marker(marked, choice).is_some());
        let pairs = conflict.pairs().map(|pair| Conflict { choices: pair.into(), ..conflict });
        draft.open.extend(pairs.map(|conflict| OpenConflict::new(conflict, obstacle.clone())));
    }
    for method in [Method::Nested(1), Method::NestedAnchored(1)] {
        budget.lend(budget.left() / 2, |budget| {
            regular::settle(facts, draft, &Request::all(method), budget)
        });
    }
    let pairs = draft.open.iter().map(|open| &open.conflict.choices);
    pairs.map(|pair| [marker(marked, pair[0]), marker(marked, pair[1])]).collect()
}

/// Makes each of the `pairs` one marker, or none if it holds a `None`.
fn merge_markers(places: &mut Vec<(ItemId, MarkerId)>, pairs: Vec<[Option<MarkerId>; 2]>) {
    let count = places.iter().map(|place| place.1.index() + 1).max().unwrap_or(0);
    let mut merged_into: IdVec<_, _> = (0..count).map(|index| Some(MarkerId::new(index))).collect();
    let resolve = |merged_into: &IdVec<MarkerId, _>, mut marker: Option<MarkerId>| {
        while let Some(own) = marker
            && merged_into[own] != marker
        {
            marker = merged_into[own];
        }
        marker
    };
    for pair in pairs {
        let [left, right] = pair.map(|marker| resolve(&merged_into, marker));
        if let Some(later) = left.max(right) {
            merged_into[later] = left.min(right);
        }
    }
    *places = places
        .iter()
        .filter_map(|&(item, marker)| Some((item, resolve(&merged_into, Some(marker))?)))
        .collect();
}

/// `draft` with each of its conflicts as `attempt` has left it: open, scanned, or gone. If any is
/// open, the parser can only have the states of `draft`, so it keeps its own scans.
fn as_seen_by_the_author(draft: &Draft, attempt: &Draft) -> Draft {
    let (mut view, by) = (draft.clone(), Method::Nested(1));
    if !attempt.open.is_empty() {
        let open: FastSet<_> = attempt
            .open
            .iter()
            .map(|open| (open.conflict.terminal, &open.conflict.choices))
            .collect();
        let is_open = |conflict: &Conflict| {
            open.iter().any(|&(terminal, choices)| {
                terminal == conflict.terminal
                    && choices.iter().all(|choice| conflict.choices.contains(choice))
            })
        };
        let (open, gone): (Vec<_>, Vec<_>) =
            draft.open.iter().cloned().partition(|open| is_open(&open.conflict));
        if !open.is_empty() {
            view.open = open;
            view.bypassed.extend(gone.into_iter().map(|open| (open.conflict, by)));
        }
        return view;
    }
    let scans: FastMap<_, _> = attempt
        .scans
        .iter()
        .map(|(&(_, terminal), scan)| ((terminal, &scan.choices), scan))
        .collect();
    view.open.clear();
    for conflict in &draft.table.conflicts {
        let cell = (conflict.state, conflict.terminal);
        if let Some(&scan) = scans.get(&(conflict.terminal, &conflict.choices)) {
            view.scans.insert(cell, scan.clone());
        } else {
            view.scans.swap_remove(&cell);
            view.bypassed.push((conflict.clone(), by));
        }
    }
    view
}
