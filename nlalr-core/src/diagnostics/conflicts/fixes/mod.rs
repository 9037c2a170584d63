//! Edits that remove a conflict, lose no sentence and change no tree that the author already has.
//!
//! | Fix, cheapest first | Safe because |
//! |---|---|
//! | `#[inline]`, another method | The grammar is built again with it |
//! | A level, `#[prefer]` | It changes no other cell of the table, and a search finds no lost sentence |
//! | `#[try(..)]`, `#[try]` | It takes no action away, and reorders no trial that is already there |
//!
//! An ambiguity gets one fix for each of its two trees.

mod marks;
mod rebuilding;
mod rulings;

use super::finding::{Explanation, Finding, Verdict};
use super::grammar_text::GrammarText;
use super::trees::Comparison;
use crate::diagnostics::tuning::READING_COST;
use crate::grammar::{Grammar, Notation, ProductionId};
use crate::lr::{Choice, Conflict, Facts};
use crate::methods::{Built, Conflicts, Method, Refusal};
use crate::support::diagnostic::{Edit, Fix, Span};
use crate::support::limits::Limits;
use crate::support::{Budget, FastSet};
use std::cell::{OnceCell, RefCell};

/// With more causes than this, the whole grammar is marked.
const MANY_CAUSES: usize = 25;

struct Adviser<'a> {
    facts: &'a Facts<'a>,
    refused: &'a Conflicts,
    source: &'a GrammarText<'a>,
    limits: &'a Limits,
    /// What is left for checking the fixes that need it.
    budget: RefCell<Budget>,
    /// What a stronger method makes of the grammar.
    stronger: OnceCell<(Method, Result<Built, Refusal>)>,
}

/// Adds its fixes to each of the `explanations` of `refused`.
pub(super) fn advise(
    facts: &Facts,
    refused: &Conflicts,
    source: &GrammarText,
    limits: &Limits,
    explanations: &mut [Explanation],
) {
    let are_many = explanations.len() > MANY_CAUSES;
    let budget = RefCell::new(Budget::new(if are_many { 0 } else { limits.lookahead_work / 3 }));
    let adviser = Adviser { facts, refused, source, limits, budget, stronger: OnceCell::new() };
    let is_ambiguous = |explanation: &Explanation| {
        explanation.conflict.as_ref().is_some_and(|finding| finding.verdict == Verdict::Ambiguous)
    };
    let may_build = !explanations.iter().any(is_ambiguous);
    for Explanation { diagnostic, conflict } in explanations {
        let Some(finding) = conflict else { continue };
        let mut fixes = match finding.verdict {
            Verdict::Ambiguous => adviser.for_each_tree(finding),
            Verdict::Undecided => adviser.for_undecided(finding, may_build),
        };
        if are_many || fixes.is_empty() {
            fixes.insert(0, adviser.whole_grammar(are_many));
        }
        diagnostic.fixes = fixes;
    }
}

impl Adviser<'_> {
    fn for_each_tree(&self, finding: &Finding) -> Vec<Fix> {
        let [first, second] = &finding.parses[..] else { return Vec::new() };
        let brackets = Comparison::new(self.facts.grammar, [first, second]).bracketed();
        let fix = |side: usize| {
            let (conflicts, choice) = (&finding.conflicts[..], finding.parses[side].choice);
            let mut fix = (self.inlining_operators(conflicts, choice))
                .or_else(|| self.level(conflicts, choice))
                .or_else(|| self.preference(conflicts, choice))
                .or_else(|| self.marks(conflicts, choice))?;
            let tree = match &brackets {
                Some(brackets) if brackets[side].chars().count() <= 60 => {
                    format!("`{}`", brackets[side])
                }
                _ => ["the first tree", "the other tree"][side].into(),
            };
            fix.message = format!("for {tree}, {}", fix.message);
            Some(fix)
        };
        // An operator mostly groups to the left. Otherwise the longer phrase is mostly meant.
        let conflict = &finding.conflicts[0];
        let grammar = self.facts.grammar;
        let is_ranked_before = |id: &ProductionId| grammar.productions[*id].precedence.is_some();
        let is_new_operator = conflict.reductions().iter().any(is_ranked_before)
            && grammar.terminals[conflict.terminal].precedence.is_none();
        let order = if self.are_operators(&finding.conflicts) && !is_new_operator {
            [1, 0]
        } else {
            [0, 1]
        };
        let mut fixes: Vec<_> = order.into_iter().filter_map(fix).collect();
        fixes.dedup_by(|one, other| one.edits == other.edits);
        fixes
    }

    fn for_undecided(&self, finding: &Finding, may_build: bool) -> Vec<Fix> {
        let conflicts = &finding.conflicts[..];
        let proof = self.method(conflicts, may_build).or_else(|| self.inlining(conflicts));
        proof.into_iter().chain(self.marks(conflicts, conflicts[0].choices[0])).collect()
    }

    fn whole_grammar(&self, are_many: bool) -> Fix {
        let reason = if are_many { "the causes are many, so " } else { "" };
        let order = "a shift comes first, then the earlier alternative";
        match self.facts.grammar.notation {
            Notation::Nlg => Fix::new(
                format!("{reason}leave every conflict to a trial: {order}"),
                vec![self.source.on_grammar("#[try]")],
            ),
            Notation::Yacc => Fix::new(
                format!("{reason}`--try` leaves every conflict to a trial: {order}"),
                Vec::new(),
            ),
        }
    }

    /// The grammar after `edits`, while the budget lasts.
    fn edited(&self, edits: &[Edit]) -> Option<Grammar> {
        self.budget.borrow_mut().spend(READING_COST * self.source.text.len()).ok()?;
        self.source.edited(self.facts.grammar, edits)
    }

    fn alternative_of(&self, production: ProductionId) -> Span {
        self.facts.grammar.productions[production].origin.alternative
    }
}

/// The productions that `conflicts` may reduce.
fn reductions(conflicts: &[Conflict]) -> FastSet<ProductionId> {
    conflicts
        .iter()
        .flat_map(|conflict| &conflict.choices)
        .filter_map(|choice: &Choice| choice.production())
        .collect()
}

/// The first fixes of `explanations` that may be applied together, each with its explanation.
///
/// A fix that was checked on the whole grammar goes alone, since another could undo what the check
/// found. Marks go together if they concern different alternatives, and `#[try]` goes last.
#[cfg(feature = "tools")]
pub fn first_fixes<'a>(
    grammar: &Grammar,
    explanations: &'a [Explanation],
) -> Vec<(&'a Explanation, &'a Fix)> {
    let offers = explanations.iter().filter_map(|explanation| {
        Some((explanation, explanation.diagnostic.fixes.iter().find(|fix| !fix.edits.is_empty())?))
    });
    let begins =
        |fix: &Fix, attribute| fix.edits.iter().all(|edit| edit.text.starts_with(attribute));
    let (marks, others): (Vec<_>, Vec<_>) = offers.partition(|(_, fix)| begins(fix, "#[try("));
    let checked = others.iter().find(|(_, fix)| !begins(fix, "#[try]"));
    if checked.is_some() || marks.is_empty() {
        return checked.or(others.first()).into_iter().copied().collect();
    }
    let mut taken = FastSet::default();
    let is_apart = |&(explanation, fix): &(&Explanation, &Fix)| {
        let ending = explanation.conflict.iter().flat_map(|finding| reductions(&finding.conflicts));
        let ending =
            ending.map(|production| grammar.productions[production].origin.alternative.start);
        let places: FastSet<_> =
            ending.chain(fix.edits.iter().map(|edit| edit.span.start)).collect();
        let is_apart = taken.is_disjoint(&places);
        taken.extend(places.into_iter().filter(|_| is_apart));
        is_apart
    };
    marks.into_iter().filter(is_apart).collect()
}
