//! Putting a refusal into the author's words: one diagnostic for each cause, with an example.

mod causes;
mod fixes;
mod message;
mod trees;

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TerminalId};
use crate::limits::Limits;
use crate::lr::{Conflict, Facts};
use crate::methods::{Conflicts, Obstacle, OpenConflict, Refusal};
use crate::support::{Budget, sort_by_key};
use crate::witness::{Finder, Parse};
use causes::Cause;
use std::fmt;

/// Causes beyond this many are only counted.
const MOST_CAUSES: usize = 25;

/// How many conflicts of one cause are searched briefly for an ambiguity.
const GLANCES: usize = 32;

/// How many are searched at length.
const LONG_LOOKS: usize = 4;

/// One reason for a refusal.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The message.
    pub diagnostic: Diagnostic,
    /// What was found, if the reason is a conflict.
    pub conflict: Option<Finding>,
}

/// What is known of the conflicts with one cause.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Whether they are an ambiguity.
    pub verdict: Verdict,
    /// A sentence with two trees, or else an input that leads to the conflict, with its terminal.
    pub example: Vec<TerminalId>,
    /// The two trees, or else a sentence for each action that has one.
    pub parses: Vec<Parse>,
    /// The conflicts. The example is for the first.
    pub conflicts: Vec<Conflict>,
}

/// Whether a conflict is known to be an ambiguity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// A sentence has two trees that the declared choices allow.
    Ambiguous,
    /// No such sentence was found.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Ambiguous { "ambiguous" } else { "undecided" })
    }
}

/// Explains why `grammar` was refused. Ambiguities come first.
pub fn explain(grammar: &Grammar, refusal: &Refusal, limits: &Limits) -> Vec<Explanation> {
    match refusal {
        Refusal::Conflicts(conflicts) => explain_conflicts(grammar, conflicts, limits),
        Refusal::Fault { diagnostic, .. } => {
            vec![Explanation { diagnostic: diagnostic.clone(), conflict: None }]
        }
    }
}

fn explain_conflicts(grammar: &Grammar, refused: &Conflicts, limits: &Limits) -> Vec<Explanation> {
    let facts = Facts::new(grammar);
    let finder = Finder::new(&facts, &refused.table);
    let mut causes = causes::group(&facts, refused);
    let unexplained = causes.split_off(causes.len().min(MOST_CAUSES));
    let adviser = fixes::Adviser::new(&facts, refused, limits);
    let mut budget = Budget::new(limits.lookahead_work / 5);
    let mut explanations = Vec::new();
    for (done, cause) in causes.iter().enumerate() {
        let share =
            (2 * budget.left() / (causes.len() - done + 1) as u64).min(limits.lookahead_work / 12);
        let (subject, finding) =
            budget.lend(share, |budget| investigate(&finder, cause, limits, budget));
        let mut diagnostic = message::describe(&facts, refused, subject, &finding);
        diagnostic.notes.extend(adviser.advise(&finding).into_iter().map(message::paragraph));
        explanations.push(Explanation { diagnostic, conflict: Some(finding) });
    }
    sort_by_key(&mut explanations, |it| it.conflict.as_ref().map(|finding| finding.verdict));
    if let (Some(last), more @ 1..) = (explanations.last_mut(), unexplained.len()) {
        last.diagnostic.notes.push(format!("Conflicts with {more} more causes are not shown."));
    }
    explanations
}

/// The conflict of `cause` that has the best example, and what is found of it.
fn investigate<'a>(
    finder: &Finder,
    cause: &Cause<'a>,
    limits: &Limits,
    budget: &mut Budget,
) -> (&'a OpenConflict, Finding) {
    let finding = |subject: &'a OpenConflict, verdict, example, parses| {
        let others = cause.iter().filter(|open| open.conflict != subject.conflict);
        let conflicts =
            [&subject].into_iter().chain(others).map(|it| it.conflict.clone()).collect();
        (subject, Finding { verdict, example, parses, conflicts })
    };
    if cause[0].obstacle == Obstacle::Ambiguity {
        // This search has succeeded before, within a fifth of the limit.
        let budget = &mut Budget::new(limits.lookahead_work / 5);
        if let Some(parses) = finder.ambiguity(&cause[0].conflict, budget) {
            return finding(cause[0], Verdict::Ambiguous, parses[0].sentence(), parses.into());
        }
    }
    // A glance at each conflict, and then a long look at a few.
    let glances =
        cause.iter().map(|&open| (open, budget.left() / GLANCES as u64 / 4)).take(GLANCES);
    let few = cause.iter().step_by(cause.len().div_ceil(LONG_LOOKS));
    let share = budget.left() / 3 * 2 / few.len() as u64;
    let tries: Vec<_> = glances.chain(few.map(|&open| (open, share))).collect();
    for (open, share) in tries {
        if let Some(parses) = budget.lend(share, |budget| finder.ambiguity(&open.conflict, budget))
        {
            return finding(open, Verdict::Ambiguous, parses[0].sentence(), parses.into());
        }
    }
    let conflict = &cause[0].conflict;
    let parses = continuations(finder, conflict, budget);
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
