//! Which of the entries that match in a state wins, and which tie.

use super::determinize::Subsets;
use super::dfa::{Candidate, LexerStateId, TestId, Tie};
use super::next_character::Test;
use super::spec::{EntryId, LexerSpec};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::REPORTED_FAULTS;
use crate::support::{FastSet, IdVec, sort_by_key};
use std::cmp::Reverse;

/// How many pairs of contextual entries may be left to the parser.
const MOST_TIES: usize = 4_000_000;

/// The fields of the same names in a `LexerDfa`.
#[derive(Default)]
pub struct Winners {
    pub accepts: IdVec<LexerStateId, Option<EntryId>>,
    pub candidates: IdVec<LexerStateId, Vec<Candidate>>,
    pub ties: Vec<Tie>,
}

/// Entries with the same effect, two skips say, may tie. So may contextual ones, for now.
pub fn winners(
    subsets: &Subsets,
    spec: &LexerSpec,
    tests: &IdVec<TestId, Test>,
) -> Result<Winners, Vec<Diagnostic>> {
    let (mut winners, mut faults, mut tied) = (Winners::default(), Vec::new(), FastSet::default());
    let entry = |candidate: &Candidate| &spec.entries[candidate.entry];
    let rank = |candidate: &Candidate| (entry(candidate).contextual, entry(candidate).priority);
    for (state, matches) in subsets.matches.entries() {
        let mut order = matches.clone();
        if order.len() > 1 {
            sort_by_key(&mut order, |candidate| Reverse(rank(candidate)));
        }
        let is_sure = |one: &Candidate| one.test.is_none() && !entry(one).contextual;
        let unsure = order.iter().position(is_sure).unwrap_or(order.len());
        for (index, one) in order.iter().enumerate().take(unsure + 1) {
            for other in order[index + 1..].iter().take_while(|other| rank(other) == rank(one)) {
                let both_tests = one.test.zip(other.test);
                if entry(one).acts_like(entry(other))
                    || both_tests.is_some_and(|(one, other)| !tests[one].overlaps(&tests[other]))
                    || faults.len() == REPORTED_FAULTS
                    || !tied.insert((one.entry, other.entry))
                {
                    continue;
                }
                let text = subsets.example(state, spec.bytes);
                let tie = Tie { entries: [one.entry, other.entry], text };
                if winners.ties.len() == MOST_TIES {
                    let limit = format!(
                        "note: the limit of {MOST_TIES} ties between contextual entries is passed"
                    );
                    return Err(vec![tie.fault(spec).note(limit)]);
                } else if entry(one).contextual && entry(one).terminal != entry(other).terminal {
                    winners.ties.push(tie);
                } else {
                    faults.push(tie.fault(spec).note(
                        "help: if no place takes both, `#[contextual]` on each lets the parser choose",
                    ));
                    break;
                }
            }
        }
        winners.accepts.push(order.get(unsure).map(|sure| sure.entry));
        order.truncate(unsure);
        winners.candidates.push(order);
    }
    if faults.is_empty() { Ok(winners) } else { Err(faults) }
}

impl Tie {
    /// The error, for where nothing tells the two apart.
    pub(crate) fn fault(&self, spec: &LexerSpec) -> Diagnostic {
        let [one, other] = self.entries.map(|id| spec.entries[id].span);
        Diagnostic::error(format!("two terminals both match {}", self.text))
            .primary(one.max(other), "")
            .secondary(one.min(other), "")
            .note("help: `match { A } else { B, _ }` lets A win over B")
    }
}
