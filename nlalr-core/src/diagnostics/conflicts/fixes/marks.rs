//! Leaving a conflict to a trial, by marks on its alternatives.

use super::{Adviser, reductions};
use crate::diagnostics::conflicts::grammar_text::{attribute, on_alternative};
use crate::grammar::{Grammar, NonterminalId, Preference, ProductionId, RuleKind, Symbol};
use crate::lr::{Choice, Conflict, is_covered, trial_place};
use crate::support::diagnostic::{Fix, Span};
use crate::support::{FastMap, FastSet, sort_by_key};

/// With more alternatives of one rule to mark alike, the rule is marked.
const FEW_ALTERNATIVES: usize = 3;

/// With more edits, the grammar is marked.
const MOST_EDITS: usize = 6;

impl Adviser<'_> {
    /// Marks that cover `conflicts`, and put `winner` first in the first of them.
    pub(super) fn marks(&self, conflicts: &[Conflict], winner: Choice) -> Option<Fix> {
        // Declarations hide this conflict, so no mark would come into play.
        if self.refused.table.contested.is_empty() {
            return None;
        }
        let grammar = self.facts.grammar;
        let shifts = conflicts.iter().any(Conflict::has_shift);
        let are_operators = self.are_operators(conflicts);
        let mark = |production| match winner {
            Choice::Reduce(_) if are_operators => Some(Preference::Reduce),
            Choice::Reduce(first)
                if self.alternative_of(first) != self.alternative_of(production) =>
            {
                Some(Preference::Shift)
            }
            Choice::Reduce(_) if shifts => Some(Preference::Reduce),
            Choice::Reduce(_) => None,
            Choice::Shift => Some(Preference::Shift),
        };
        let unmarked =
            reductions(conflicts).into_iter().filter(|&id| grammar.productions[id].trial.is_none());
        let unmarked: Vec<_> = unmarked.collect();
        // The winner goes without a mark if it can, since a mark decides its other conflicts too.
        let attempts = [None, Some(Preference::Reduce), Some(Preference::Shift)].map(|fallback| {
            Vec::from_iter(unmarked.iter().filter_map(|&id| Some((id, mark(id).or(fallback)?))))
        });
        attempts.iter().find_map(|wanted| self.marking(conflicts, winner, wanted))
    }

    fn marking(
        &self,
        conflicts: &[Conflict],
        winner: Choice,
        wanted: &[(ProductionId, Preference)],
    ) -> Option<Fix> {
        let (mut alternatives, mut marked) = (FastMap::default(), self.facts.grammar.clone());
        for &(production, mark) in wanted {
            marked.productions[production].trial = Some((mark, Span::default()));
            for span in self.written_for(production) {
                (*alternatives.entry(span).or_insert(mark) == mark).then_some(())?;
            }
        }
        let mut by_rule = FastMap::<_, Vec<_>>::default();
        for (&span, &mark) in &alternatives {
            let (rule, alternative) = self.source.alternative(span)?;
            if attribute(&alternative.attributes, "try").is_none() {
                by_rule
                    .entry((rule.name.span, mark))
                    .or_insert_with(Vec::new)
                    .push((rule, alternative));
            }
        }
        let mut edits = Vec::new();
        for (&(_, mark), places) in &by_rule {
            let (rule, text) = (places[0].0, mark.attribute("try"));
            let is_free = |span| by_rule.keys().filter(|(other, _)| *other == span).count() == 1;
            if places.len() > FEW_ALTERNATIVES
                && attribute(&rule.attributes, "try").is_none()
                && is_free(rule.name.span)
            {
                edits.push(self.source.on_rule(rule, &text));
                alternatives
                    .extend(rule.alternatives.iter().map(|alternative| (alternative.span, mark)));
            } else {
                edits.extend(
                    places.iter().map(|(_, alternative)| on_alternative(alternative, &text)),
                );
            }
        }
        spread(&mut marked, &alternatives, &|rule| self.is_unwritten(rule));

        let order = |grammar: &Grammar, conflict: &Conflict| {
            let mut choices = conflict.choices.clone();
            sort_by_key(&mut choices, |&choice| trial_place(grammar, choice));
            choices
        };
        let grammar = self.facts.grammar;
        let mut tried = self
            .refused
            .table
            .conflicts
            .iter()
            .filter(|conflict| is_covered(grammar, &conflict.choices));
        let is_safe = conflicts.iter().all(|conflict| is_covered(&marked, &conflict.choices))
            && order(&marked, &conflicts[0])[0] == winner
            && tried.all(|conflict| order(grammar, conflict) == order(&marked, conflict));
        let message = match winner {
            Choice::Shift => "try reading on first".into(),
            Choice::Reduce(production) => match grammar.display_production(production) {
                whole if whole.len() <= 40 => format!("try ending `{whole}` first"),
                _ => format!("try ending `{}` first", grammar.rule_name(production)),
            },
        };
        (is_safe && (1..=MOST_EDITS).contains(&edits.len())).then(|| Fix::new(message, edits))
    }

    /// Whether `rule` is a repetition or a group, which takes the mark of the alternative that uses it.
    fn is_unwritten(&self, rule: NonterminalId) -> bool {
        matches!(self.facts.grammar.rule(rule).kind, RuleKind::Repetition | RuleKind::Group)
    }

    /// The alternatives whose marks reach `production`.
    fn written_for(&self, production: ProductionId) -> FastSet<Span> {
        let productions = &self.facts.grammar.productions;
        let (mut met, mut next) = (FastSet::from_iter([production]), 0);
        while let Some(&inner) = met.get_index(next) {
            next += 1;
            if self.is_unwritten(productions[inner].lhs) {
                let used = Symbol::Nonterminal(productions[inner].lhs);
                met.extend(
                    productions
                        .entries()
                        .filter(|(_, user)| user.rhs.contains(&used))
                        .map(|(id, _)| id),
                );
            }
        }
        met.retain(|&id| !self.is_unwritten(productions[id].lhs));
        met.iter().map(|&id| self.alternative_of(id)).collect()
    }
}

/// Gives the `marks` of alternatives to all productions that they reach.
fn spread(
    grammar: &mut Grammar,
    marks: &FastMap<Span, Preference>,
    is_unwritten: &dyn Fn(NonterminalId) -> bool,
) {
    let mut pending = Vec::new();
    for (id, production) in grammar.productions.entries() {
        let mut written =
            [&production.origin.alternative].into_iter().chain(&production.origin.inlined);
        pending.extend(written.find_map(|span| marks.get(span)).map(|&mark| (id, mark)));
    }
    let mut reached = FastSet::default();
    while let Some((id, mark)) = pending.pop() {
        let (mark, _) = *grammar.productions[id].trial.get_or_insert((mark, Span::default()));
        for rule in grammar.productions[id].rhs.iter().filter_map(|symbol| symbol.nonterminal()) {
            if is_unwritten(rule) && reached.insert(rule) {
                pending.extend(grammar.productions_of(rule).iter().map(|&inner| (inner, mark)));
            }
        }
    }
}
