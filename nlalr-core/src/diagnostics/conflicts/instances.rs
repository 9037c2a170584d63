//! Warnings for trials between the instances of one macro's alternative.
//!
//! Such instances have one mark and one place in the file, so the author has not ranked them. The one
//! that is mentioned first wins.

use super::message::two_trees;
use crate::ambiguity::Finder;
use crate::diagnostics::tuning::{INSTANCE_PAIR_WORK, INSTANCE_PAIRS, INSTANCE_WORK};
use crate::grammar::Grammar;
use crate::lr::{Choice, Conflict, Facts, trial_place};
use crate::methods::Built;
use crate::support::diagnostic::Diagnostic;
use crate::support::{Budget, FastMap};

/// A warning for each alternative whose instances give some input two trees.
pub fn unranked_instances(grammar: &Grammar, built: &Built) -> Vec<Diagnostic> {
    let mut rivals = FastMap::default();
    for conflict in built.table.conflicts.iter().filter(|_| built.automaton.tries()) {
        for pair in conflict.pairs().take(INSTANCE_PAIRS) {
            let [Choice::Reduce(one), Choice::Reduce(other)] = pair else { continue };
            let places = pair.map(|choice| trial_place(grammar, choice));
            let [span, others] = [one, other].map(|id| grammar.productions[id].origin.alternative);
            let rules =
                [one, other].map(|id| grammar.nonterminals[grammar.productions[id].lhs].rule);
            if (span, places[0].0) == (others, places[1].0) && rules[0] != rules[1] {
                let ordered = if places[0] < places[1] { [one, other] } else { [other, one] };
                rivals.entry((conflict.state, ordered, conflict.terminal)).or_insert(span);
            }
        }
    }
    if rivals.is_empty() {
        return Vec::new();
    }
    let facts = &Facts::new(grammar);
    let (finder, budget) = (Finder::new(facts, &built.table), &mut Budget::new(INSTANCE_WORK));
    let mut warnings = FastMap::default();
    for ((state, ordered, terminal), span) in rivals {
        let conflict = Conflict { state, terminal, choices: ordered.map(Choice::Reduce).into() };
        if !warnings.contains_key(&span)
            && let Some([first, second]) =
                budget.lend(INSTANCE_PAIR_WORK, |budget| finder.ambiguity(&conflict, budget))
        {
            let [winner, loser] = ordered.map(|id| grammar.rule_name(id));
            let warning = Diagnostic::warning(format!(
                "nothing ranks `{winner}` against `{loser}`"
            ))
            .primary(span, format!("a trial takes `{winner}`, only because it is used first"));
            let help = "help: a mark cannot rank its own instances; give what they have in common \
                        an alternative outside the macro, or make the macro `#[inline]`";
            warnings.insert(span, two_trees(grammar, [&first, &second], |_| warning).note(help));
        }
    }
    warnings.into_values().collect()
}
