//! Putting a refusal into the author's words: one diagnostic for each cause, with an example and
//! its fixes. And warnings for the sentences that declarations lose, and for trees that nothing ranks.

mod causes;
mod finding;
mod fixes;
mod grammar_text;
mod instances;
mod losses;
mod message;
mod reasons;
mod trees;

pub use finding::{Explanation, Finding, Verdict};
#[cfg(feature = "tools")]
pub use fixes::first_fixes;
pub use grammar_text::GrammarText;
pub use instances::unranked_instances;
pub use losses::losses;

use crate::ambiguity::{Finder, Parse};
use crate::diagnostics::tuning::{LONG_SEARCHES, MOST_CAUSES, SHORT_SEARCHES};
use crate::grammar::Grammar;
use crate::lr::{Conflict, Facts};
use crate::methods::{Conflicts, Obstacle, OpenConflict, Refusal};
use crate::support::Budget;
use crate::support::limits::Limits;
use causes::Cause;

/// Explains why `grammar` was refused, the most widespread cause first.
pub fn explain(grammar: &Grammar, refusal: &Refusal, limits: &Limits) -> Vec<Explanation> {
    match refusal {
        Refusal::Conflicts(conflicts) => explain_conflicts(grammar, conflicts, limits),
        Refusal::Fault { diagnostic, .. } => {
            vec![Explanation { diagnostic: diagnostic.clone(), conflict: None }]
        }
    }
}

/// As [`explain`], with the fixes for each conflict.
pub fn explain_and_advise(
    grammar: &Grammar,
    refusal: &Refusal,
    source: &GrammarText,
    limits: &Limits,
) -> Vec<Explanation> {
    let mut explanations = explain(grammar, refusal, limits);
    if let Refusal::Conflicts(refused) = refusal {
        fixes::advise(&Facts::new(grammar), refused, source, limits, &mut explanations);
    }
    explanations
}

fn explain_conflicts(grammar: &Grammar, refused: &Conflicts, limits: &Limits) -> Vec<Explanation> {
    let facts = Facts::new(grammar);
    let finder = Finder::new(&facts, &refused.table);
    let mut causes = causes::group(&facts, refused);
    let unexplained = causes.split_off(causes.len().min(MOST_CAUSES));
    let reasons = reasons::Reasons::new(&facts, refused);
    let mut budget = Budget::new(limits.lookahead_work / 5);
    let mut explanations = Vec::new();
    for (done, cause) in causes.iter().enumerate() {
        let share =
            (2 * budget.left() / (causes.len() - done + 1) as u64).min(limits.lookahead_work / 12);
        let (subject, finding) =
            budget.lend(share, |budget| investigate(&facts, &finder, cause, limits, budget));
        let diagnostic = message::describe(&facts, refused, &reasons, subject, &finding);
        explanations.push(Explanation { diagnostic, conflict: Some(finding) });
    }
    if let (Some(last), more @ 1..) = (explanations.last_mut(), unexplained.len()) {
        last.diagnostic.notes.push(format!("Conflicts with {more} more causes are not shown."));
    }
    explanations
}

/// The conflict of `cause` that has the best example, and what is found of it.
fn investigate<'a>(
    facts: &Facts,
    finder: &Finder,
    cause: &Cause<'a>,
    limits: &Limits,
    budget: &mut Budget,
) -> (&'a OpenConflict, Finding) {
    let finding = |subject: &'a OpenConflict, verdict, example, parses| {
        let others = cause.iter().filter(|open| open.conflict != subject.conflict);
        let conflicts =
            [&subject].into_iter().chain(others).map(|open| open.conflict.clone()).collect();
        (subject, Finding { verdict, example, parses, conflicts })
    };
    if cause[0].obstacle == Obstacle::Ambiguity {
        // A search like this has succeeded before, within as many steps.
        let budget = &mut Budget::new(limits.lookahead_work / 30);
        if let Some(parses) = finder.ambiguity(&causes::essence(facts, &cause[0].conflict), budget)
        {
            return finding(cause[0], Verdict::Ambiguous, parses[0].sentence(), parses.into());
        }
    }
    // A glance at each conflict, and then a long look at a few.
    let glances = cause
        .iter()
        .map(|&open| (open, budget.left() / SHORT_SEARCHES as u64 / 4))
        .take(SHORT_SEARCHES);
    let few = cause.iter().step_by(cause.len().div_ceil(LONG_SEARCHES));
    let share = budget.left() / 3 * 2 / few.len() as u64;
    let tries: Vec<_> = glances.chain(few.map(|&open| (open, share))).collect();
    for (open, share) in tries {
        if let Some(parses) = budget
            .lend(share, |budget| finder.ambiguity(&causes::essence(facts, &open.conflict), budget))
        {
            return finding(open, Verdict::Ambiguous, parses[0].sentence(), parses.into());
        }
    }
    let conflict = &cause[0].conflict;
    let parses = continuations(finder, conflict, budget);
    for (index, one) in parses.iter().enumerate() {
        let is_twin = |other: &&Parse| {
            (other.start, other.sentence()) == (one.start, one.sentence())
                && other.moves != one.moves
        };
        if let Some(other) = parses[index + 1..].iter().find(is_twin) {
            return finding(
                cause[0],
                Verdict::Ambiguous,
                one.sentence(),
                vec![one.clone(), other.clone()],
            );
        }
    }
    let example = parses.first().map_or(Vec::new(), |parse| {
        parse.sentence().into_iter().take(parse.prefix_length() + 1).collect()
    });
    finding(cause[0], Verdict::Undecided, example, parses)
}

/// A sentence for each action of `conflict`, with a shared prefix where one is found.
fn continuations(finder: &Finder, conflict: &Conflict, budget: &mut Budget) -> Vec<Parse> {
    let mut find = |choices| {
        budget.lend(budget.left() / 2, |budget| finder.continuations(conflict, choices, budget))
    };
    let mut parses = Vec::new();
    if let [first, second, ..] = conflict.choices[..] {
        parses.extend(find([first, second]).into_iter().flatten());
    }
    for &choice in &conflict.choices[parses.len()..] {
        parses.extend(find([choice; 2]).map(|[parse, _]| parse));
    }
    parses
}
