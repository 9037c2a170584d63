//! Grouping conflicts by their cause.
//!
//! Conflicts have one cause if the same alternatives may end in them, and the same rules go on or
//! the same token comes. So does a conflict with only some of those actions, since the same marks
//! remove it, and one of the same rules on just the same tokens. All conflicts between the operators of one rule are one cause: its missing levels.

use crate::grammar::{NonterminalId, RuleKind, Symbol, TerminalId};
use crate::lr::{Choice, Conflict, Facts, ItemId, Machine};
use crate::methods::{Conflicts, Obstacle, OpenConflict};
use crate::support::diagnostic::Span;
use crate::support::{FastMap, FastSet, sort_by_key, sorted};
use std::cmp::Reverse;

/// Conflicts with one cause, known ambiguities first.
pub(super) type Cause<'a> = Vec<&'a OpenConflict>;

#[derive(Default)]
struct Cluster<'a> {
    /// The alternatives that may end, ascending; none for the operators of a rule.
    ending: Vec<Span>,
    /// The rules that may go on.
    going_on: FastSet<NonterminalId>,
    terminals: FastSet<TerminalId>,
    is_loop: bool,
    conflicts: Cause<'a>,
}

impl Cluster<'_> {
    fn takes_in(&self, other: &Self) -> bool {
        let has_its_ends = !other.ending.is_empty()
            && other.ending.iter().all(|span| self.ending.binary_search(span).is_ok());
        let shares_token = !self.terminals.is_disjoint(&other.terminals);
        has_its_ends
            && self.is_loop == other.is_loop
            && (other.going_on.is_empty()
                || !self.going_on.is_disjoint(&other.going_on)
                || shares_token && !self.going_on.is_empty())
    }
}

/// The causes, the most widespread first, and otherwise in the order of the text.
pub(super) fn group<'a>(facts: &Facts, refused: &'a Conflicts) -> Vec<Cause<'a>> {
    let (grammar, machine) = (facts.grammar, &refused.table.machine);
    let ending = |conflict: &Conflict| {
        sorted(
            conflict
                .reductions()
                .into_iter()
                .map(|id| grammar.productions[id].origin.alternative)
                .collect(),
        )
    };
    let mut clusters = FastMap::<_, Cluster>::default();
    for open in &refused.open {
        let conflict = &essence(facts, &open.conflict);
        let sources = going_on(facts, machine, conflict);
        let steps = Conflict { choices: loop_steps(facts, conflict), ..*conflict };
        let key = match operand(facts, conflict, &sources) {
            _ if !steps.choices.is_empty() => (ending(&steps), Vec::new()),
            Some(rule) => (Vec::new(), vec![rule]),
            None => (
                ending(conflict),
                sorted(sources.iter().map(|&item| facts.items[item].lhs).collect()),
            ),
        };
        let cluster = clusters.entry(key).or_insert_with_key(|(ending, rules)| Cluster {
            ending: ending.clone(),
            going_on: rules.iter().copied().collect(),
            is_loop: !steps.choices.is_empty(),
            ..Cluster::default()
        });
        cluster.terminals.insert(open.conflict.terminal);
        cluster.conflicts.push(open);
    }
    let mut alike = FastMap::<_, Cluster>::default();
    for ((_, going_on), cluster) in clusters {
        let reductions = cluster.conflicts[0].conflict.reductions().into_iter();
        let rules = sorted(reductions.map(|id| grammar.productions[id].lhs).collect());
        let key = (
            rules,
            going_on,
            sorted(cluster.terminals.iter().copied().collect()),
            cluster.ending.is_empty(),
        );
        match alike.get_mut(&key) {
            Some(first) => {
                first.ending = sorted([std::mem::take(&mut first.ending), cluster.ending].concat());
                first.conflicts.extend(cluster.conflicts);
            }
            None => _ = alike.insert(key, cluster),
        }
    }
    let mut clusters: Vec<_> = alike.into_values().collect();
    sort_by_key(&mut clusters, |cluster| Reverse((cluster.ending.len(), cluster.going_on.len())));
    let mut leaders = Vec::<Cluster>::new();
    for cluster in clusters {
        match leaders.iter_mut().find(|leader| leader.takes_in(&cluster)) {
            Some(leader) => leader.conflicts.extend(cluster.conflicts),
            None => leaders.push(cluster),
        }
    }
    let rank = |open: &&OpenConflict| {
        (
            open.obstacle != Obstacle::Ambiguity,
            Reverse(open.conflict.choices.len()),
            ending(&open.conflict),
        )
    };
    let mut causes: Vec<Cause> = leaders.into_iter().map(|leader| leader.conflicts).collect();
    for cause in &mut causes {
        let mut ranked: Vec<_> = cause.iter().map(|open| (rank(open), *open)).collect();
        sort_by_key(&mut ranked, |((is_open, actions, spans), _)| {
            (*is_open, *actions, spans.first().copied())
        });
        *cause = ranked.into_iter().map(|(_, open)| open).collect();
    }
    sort_by_key(&mut causes, |cause| (Reverse(cause.len()), ending(&cause[0].conflict)));
    causes
}

/// The actions of `conflict` by which a rule derives itself.
fn loop_steps(facts: &Facts, conflict: &Conflict) -> Vec<Choice> {
    let is_step = |choice: &Choice| choice.production().is_some_and(|id| facts.is_on_cycle(id));
    conflict.choices.iter().copied().filter(is_step).collect()
}

/// `conflict` without such actions, if it is one even so. A loop is a cause of its own, and takes
/// part in every conflict of its rules.
pub(super) fn essence(facts: &Facts, conflict: &Conflict) -> Conflict {
    let steps = loop_steps(facts, conflict);
    let choices: Vec<_> =
        conflict.choices.iter().copied().filter(|choice| !steps.contains(choice)).collect();
    if choices.len() > 1 { Conflict { choices, ..*conflict } } else { conflict.clone() }
}

/// The kernel items on whose account `conflict` can shift.
pub(super) fn going_on(facts: &Facts, machine: &Machine, conflict: &Conflict) -> Vec<ItemId> {
    let items = if conflict.has_shift() {
        conflict.items(facts, machine, Choice::Shift)
    } else {
        Vec::new()
    };
    sorted(
        items
            .into_iter()
            .flat_map(|item| machine.kernel_sources(facts, conflict.state, item))
            .collect(),
    )
}

/// The rule of the operand, if `conflict` is between an operator before it and one after it.
pub(super) fn operand(
    facts: &Facts,
    conflict: &Conflict,
    going_on: &[ItemId],
) -> Option<NonterminalId> {
    let (grammar, [Choice::Shift, Choice::Reduce(ending)]) = (facts.grammar, &conflict.choices[..])
    else {
        return None;
    };
    let [_, .., last @ Symbol::Nonterminal(rule)] = grammar.productions[*ending].rhs[..] else {
        return None;
    };
    let is_infix = |item: &ItemId| {
        let item = &facts.items[*item];
        item.dot == 1 && grammar.productions[item.production].rhs[0] == last
    };
    (grammar.rule(rule).kind != RuleKind::Repetition && going_on.iter().all(is_infix))
        .then_some(rule)
}
