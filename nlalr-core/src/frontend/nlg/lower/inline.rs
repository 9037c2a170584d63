//! Substitutes inline rules, making one phrase for each combination of their alternatives.
//!
//! Unlike LALRPOP, we run inlined actions from left to right, and we stop where the combinations
//! would be too many: the parts then stay nonterminals, and lookahead has to tell them apart.

use super::actions::Recipe;
use super::budget::{BYTES_PER_COPY, ExpansionBudget, OVERHEAD};
use super::expanded::{
    Alternative, Builtin, Choices, Instance, InstanceId, Instances, Part, Restriction, Term,
};
use super::locations::{SOLID, Slot, place_empty_slots};
use crate::frontend::nlg::syntax::tree::{Pattern, Side};
use crate::frontend::nlg::typed::{Operand, Reduction, Step, StepId};
use crate::grammar::Preference;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::Limits;
use crate::support::{Id, IdVec, sort_by_key};

/// A phrase of more symbols and steps than this is not copied into others.
const LARGEST_INLINED_PHRASE: usize = 1000;

/// An alternative with its inline parts substituted.
///
/// If it has no symbols, `Start(0)` and `End(0)` stand for its own bounds.
#[derive(Clone)]
pub struct Phrase {
    pub terms: Vec<Occurrence>,
    pub restrictions: Vec<Restriction>,
    pub reduction: Reduction,
    pub alternative: Span,
    /// The alternatives of `#[inline]` rules in it.
    pub inlined: Vec<Span>,
    pub choices: Choices,
    /// The [`Alternative::position`] of its alternative.
    pub position: u32,
    /// Its place among the phrases of its instance, in the order of trials.
    pub place: usize,
}

/// A symbol of a phrase.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub term: Term,
    pub span: Span,
    /// The `#[try]` of the nearest alternative around it that has one.
    pub trial: Option<(Preference, Span)>,
    /// Where the outermost name that covers it is written.
    pub name: Option<Span>,
    /// Whether its alternative selects other symbols, so that no name further out covers it.
    pub is_aside: bool,
}

impl Phrase {
    fn size(&self) -> usize {
        self.terms.len() + self.reduction.steps.len() + self.inlined.len() + self.restrictions.len()
    }
}

pub type Phrases = IdVec<InstanceId, Vec<Phrase>>;

/// The phrases of each instance that has recipes. `order` lists the inline instances.
pub fn phrases(
    instances: &Instances,
    order: &[InstanceId],
    recipes: &IdVec<InstanceId, Option<Vec<Recipe>>>,
    limits: &Limits,
    budget: &mut ExpansionBudget,
) -> Result<Phrases, Diagnostic> {
    let Instances { instances, spellings, .. } = instances;
    let names = |occurrence: &Occurrence| {
        let own = match occurrence.term {
            Term::Terminal(id) => spellings[id].0.text().len(),
            Term::Instance(id) => instances[id].name.len(),
            Term::Error => 0,
        };
        (own + occurrence.name.map_or(0, |name| name.range().len())) / BYTES_PER_COPY
    };
    let mut inliner = Inliner {
        instances,
        ranks: IdVec::filled(instances.len(), None),
        phrases: instances.ids().map(|_| Vec::new()).collect(),
    };
    let others = instances.ids().filter(|&id| !instances[id].inline);
    for (rank, id) in order.iter().copied().chain(others).enumerate() {
        let (instance, Some(recipes)) = (&instances[id], &recipes[id]) else { continue };
        let mut phrases = Vec::new();
        for (alternative, &recipe) in instance.alternatives.iter().zip(recipes) {
            let mut picks = inliner.first_picks(alternative, limits);
            budget.most_inlined = budget.most_inlined.max(inliner.combinations(&picks));
            loop {
                let phrase = inliner.combine(alternative, recipe, &picks);
                let mut size = OVERHEAD + phrase.size().max(picks.len());
                if picks.iter().flatten().any(|pick| pick.phrase > 0) {
                    size += instance.name.len() / BYTES_PER_COPY
                        + phrase.terms.iter().map(names).sum::<usize>();
                }
                budget.spend(size, instance.owner)?;
                phrases.push(phrase);
                if !inliner.advance(&mut picks) {
                    break;
                }
            }
        }
        number_for_trials(&mut phrases);
        // A rule with no alternative stays a nonterminal, so that messages can point at it.
        let is_small = phrases.iter().all(|phrase| phrase.size() <= LARGEST_INLINED_PHRASE);
        if instance.inline && is_small && !phrases.is_empty() {
            inliner.ranks[id] = Some(rank as u32);
        }
        inliner.phrases[id] = phrases;
    }
    Ok(inliner.phrases)
}

/// Turns places within an alternative into places within the instance.
fn number_for_trials(phrases: &mut [Phrase]) {
    let mut order = Vec::from_iter(0..phrases.len());
    sort_by_key(&mut order, |&index| (phrases[index].position, phrases[index].place));
    for (place, index) in order.into_iter().enumerate() {
        phrases[index].place = place;
    }
}

/// The phrase that stands for an inlined part.
#[derive(Clone, Copy)]
struct Pick {
    instance: InstanceId,
    rank: u32,
    phrase: usize,
}

struct Inliner<'pass> {
    instances: &'pass IdVec<InstanceId, Instance<'pass>>,
    /// For each instance that is to be substituted, its place in the order of inlining.
    ranks: IdVec<InstanceId, Option<u32>>,
    phrases: Phrases,
}

impl Inliner<'_> {
    /// The first combination, with `None` for each part that stays a symbol.
    fn first_picks(&self, alternative: &Alternative, limits: &Limits) -> Vec<Option<Pick>> {
        let first = |part: &Part| match part.term {
            Term::Instance(instance) => {
                Some(Pick { instance, rank: self.ranks[instance]?, phrase: 0 })
            }
            _ => None,
        };
        let mut picks: Vec<_> = alternative.parts.iter().map(first).collect();
        let count = |pick: &Pick| self.phrases[pick.instance].len();
        if self.combinations(&picks) > limits.inlined_productions {
            picks.iter_mut().for_each(|pick| *pick = pick.filter(|pick| count(pick) == 1));
        }
        picks
    }

    fn combinations(&self, picks: &[Option<Pick>]) -> usize {
        let counts = picks.iter().flatten().map(|pick| self.phrases[pick.instance].len());
        counts.fold(1, usize::saturating_mul)
    }

    /// Moves on to the next combination, if there is one.
    fn advance(&self, picks: &mut [Option<Pick>]) -> bool {
        picks.iter_mut().rev().flatten().any(|pick| {
            pick.phrase = (pick.phrase + 1) % self.phrases[pick.instance].len();
            pick.phrase > 0
        })
    }

    fn phrase(&self, pick: Pick) -> &Phrase {
        &self.phrases[pick.instance][pick.phrase]
    }

    fn slots(&self, picks: &[Option<Pick>]) -> Vec<Slot> {
        let (mut slots, mut offset, mut any_empty) = (Vec::with_capacity(picks.len()), 0, false);
        for &pick in picks {
            let length = pick.map_or(1, |pick| self.phrase(pick).terms.len());
            let (rank, first, last) = match pick {
                Some(pick) if length == 0 => (pick.rank, 0, 0),
                _ => (SOLID, offset, offset + length - 1),
            };
            slots.push(Slot { rank, start: Operand::Start(first), end: Operand::End(last) });
            any_empty |= length == 0;
            offset += length;
        }
        if any_empty {
            place_empty_slots(&mut slots);
        }
        slots
    }

    fn combine(&self, alternative: &Alternative, recipe: Recipe, picks: &[Option<Pick>]) -> Phrase {
        let mut whole = Phrase {
            terms: Vec::new(),
            restrictions: Vec::new(),
            reduction: Reduction { steps: Vec::new(), result: Operand::Unit },
            alternative: alternative.span,
            inlined: Vec::new(),
            choices: Choices::default(),
            position: alternative.position,
            place: 0,
        };
        let mut values = Vec::new();
        let mut offsets = vec![0];
        let selects = alternative.parts.iter().any(|part| part.selected);
        for ((part, pick), slot) in alternative.parts.iter().zip(picks).zip(self.slots(picks)) {
            let value = match *pick {
                Some(pick) => self.splice(pick, part.span, &slot, &mut whole),
                None => {
                    whole.terms.push(Occurrence {
                        term: part.term,
                        span: part.span,
                        trial: None,
                        name: None,
                        is_aside: false,
                    });
                    Operand::Symbol(whole.terms.len() - 1)
                }
            };
            if part.selected {
                values.push(value);
            }
            for occurrence in &mut whole.terms[offsets[offsets.len() - 1]..] {
                if let (Some(Pattern::Name { name, .. }), false) =
                    (part.pattern, occurrence.is_aside)
                {
                    occurrence.name = Some(name.span);
                }
                occurrence.is_aside |= selects && !part.selected;
            }
            offsets.push(whole.terms.len());
        }
        for &own in &alternative.restrictions {
            whole.restrictions.push(Restriction { position: offsets[own.position], ..own });
        }
        for occurrence in &mut whole.terms {
            occurrence.trial = occurrence.trial.or(alternative.choices.trial);
        }
        whole.choices = alternative.choices.or(whole.choices);
        whole.reduction.result = apply(recipe, values, &mut whole.reduction.steps);
        whole
    }

    /// Appends the picked phrase, used at `span`, to `whole`, and returns its value.
    fn splice(&self, pick: Pick, span: Span, slot: &Slot, whole: &mut Phrase) -> Operand {
        let (phrase, is_written) = (self.phrase(pick), self.instances[pick.instance].is_written());
        let (terms, steps) = (whole.terms.len(), whole.reduction.steps.len());
        let moved = |operand| match operand {
            Operand::Start(_) if phrase.terms.is_empty() => slot.start,
            Operand::End(_) if phrase.terms.is_empty() => slot.end,
            Operand::Start(position) => Operand::Start(terms + position),
            Operand::End(position) => Operand::End(terms + position),
            Operand::Symbol(position) => Operand::Symbol(terms + position),
            Operand::Step(step) => Operand::Step(StepId::new(steps + step.index())),
            Operand::Unit | Operand::Here => operand,
        };
        for step in &phrase.reduction.steps {
            let mut step = step.clone();
            step.for_each_operand(&mut |operand| *operand = moved(*operand));
            whole.reduction.steps.push(step);
        }
        // Groups and suffixes are shared, so their own spans may lie in another rule.
        for &own in &phrase.terms {
            let is_here = is_written || span.to(own.span) == span;
            whole.terms.push(if is_here { own } else { Occurrence { span, ..own } });
        }
        for &own in &phrase.restrictions {
            whole.restrictions.push(Restriction { position: terms + own.position, ..own });
        }
        whole.place = whole.place * self.phrases[pick.instance].len() + phrase.place;
        whole.inlined.extend(is_written.then_some(phrase.alternative));
        whole.inlined.extend_from_slice(&phrase.inlined);
        whole.choices = phrase.choices.or(whole.choices);
        moved(phrase.reduction.result)
    }
}

fn apply(recipe: Recipe, values: Vec<Operand>, steps: &mut Vec<Step>) -> Operand {
    steps.push(match recipe {
        Recipe::Unit => return Operand::Unit,
        Recipe::Pass(position) => return values[position],
        // `@L` looks ahead, to where its empty phrase ends.
        Recipe::Builtin(Builtin::Location(Side::Left)) => return Operand::End(0),
        Recipe::Builtin(Builtin::Location(Side::Right)) => return Operand::Start(0),
        Recipe::Tuple => Step::Tuple(values),
        Recipe::Call(action) => Step::Call(action, values),
        Recipe::Builtin(Builtin::Some) => Step::Some(values[0]),
        Recipe::Builtin(Builtin::None) => Step::None,
        Recipe::Builtin(Builtin::EmptyList) => Step::EmptyList,
        Recipe::Builtin(Builtin::Singleton) => Step::Singleton(values[0]),
        Recipe::Builtin(Builtin::Append) => Step::Append(values[0], values[1]),
    });
    Operand::Step(StepId::new(steps.len() - 1))
}
