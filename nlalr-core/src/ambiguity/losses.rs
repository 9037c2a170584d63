//! Searching for a sentence that is lost when declarations take actions away. It is ours.
//!
//! Such a sentence has a tree that needs one of those actions, and no other tree. So for each way to
//! use the action, some short trees are made, and their sentences are parsed again.
//!
//! One way needs no search. If `a + b` may not end before `*` in `(a + b) * c`, the tree can be
//! rotated into `a + (b * c)`. That holds if both phrases stand only where any operand may. Ordinary
//! operator tables have no other way, and so cost nearly nothing.

use super::parse::Parse;
use super::recogniser::Recogniser;
use super::samples::{Sampler, Use, Uses, before_dot};
use super::shortest::Shortest;
use super::tuning::{CROWD, MOST_STATES, SAMPLE_WORK};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::{Choice, Conflict, Facts, ItemId, Machine, Table};
use crate::support::{Budget, Exhausted, FastMap, FastSet, IdVec, Random};

/// A conflict, and those of its actions that are left.
pub struct Ruled<'a> {
    /// The conflict with all its actions.
    pub conflict: &'a Conflict,
    /// The actions that the declarations leave.
    pub left: Vec<Choice>,
}

impl<'a> Ruled<'a> {
    /// The cells of `table` in which a declaration rules an action out.
    pub fn all(table: &'a Table) -> impl Iterator<Item = Self> {
        let reachable =
            table.contested.iter().filter(|conflict| table.reachable.contains(conflict.state));
        let cells = reachable.map(|conflict| Self {
            conflict,
            left: table.rows[conflict.state].choices(conflict.terminal),
        });
        cells.filter(|cell| cell.left.len() < cell.conflict.choices.len())
    }
}

/// A use of an action that a declaration rules out.
#[derive(Clone, Copy)]
pub struct Suspect {
    /// The production whose declaration does so.
    pub production: ProductionId,
    /// The token on which it does.
    pub terminal: TerminalId,
    /// Whether it leaves no action at all.
    pub is_forbidden: bool,
    /// Whether the production ends so that a longer one of its own shape can read a tail, as `else`.
    is_before_tail: bool,
    used: Use,
}

/// Hands each sample to `judge` until that answers `false`, or there are none left, or each suspect
/// has had `most_samples`. Suspects that are not `wanted` are passed over.
///
/// It returns whether the declarations only group operators and attach tails.
pub fn sample_losses(
    facts: &Facts,
    table: &Table,
    ruled: &[Ruled],
    most_samples: usize,
    wanted: &dyn Fn(&Suspect) -> bool,
    judge: &mut dyn FnMut(&Suspect, Parse, &mut Budget) -> bool,
    budget: &mut Budget,
) -> bool {
    let mut uses = Uses::new(facts);
    let suspects = suspects(facts, &table.machine, ruled, &mut uses, budget);
    let is_familiar = budget.left() > 0 && suspects.iter().all(|suspect| suspect.is_before_tail);
    if !suspects.iter().any(wanted) {
        return is_familiar;
    }
    let shortest = Shortest::new(facts, table);
    let mut sampler = Sampler::new(&shortest, &uses);
    let (mut options, mut random) = (vec![0; suspects.len()], Random::default());
    for round in 0..most_samples {
        for (suspect, options) in
            suspects.iter().zip(&mut options).filter(|(suspect, _)| wanted(suspect))
        {
            // The shortest tree; then each neighbour, those behind the action first; then some further off.
            let deviations = match round {
                0 => Vec::new(),
                _ if *options > 2 * most_samples => vec![random.below(*options)],
                _ if round <= *options => vec![*options - round],
                _ => (0..2 + round % 2).map(|_| random.below(2 * *options)).collect(),
            };
            let goes_on = budget.lend(SAMPLE_WORK, |budget| {
                let sample = sampler.sample(suspect.used, deviations, budget);
                sample.map_or(true, |parse| judge(suspect, parse, budget))
            });
            if !goes_on || budget.left() == 0 {
                return is_familiar;
            }
            if round == 0 {
                *options = sampler.options;
            }
        }
    }
    is_familiar
}

fn suspects(
    facts: &Facts,
    machine: &Machine,
    ruled: &[Ruled],
    known: &mut Uses,
    budget: &mut Budget,
) -> Vec<Suspect> {
    let (mut suspects, mut shapes) = (
        Vec::new(),
        Shapes { facts, kinds: IdVec::filled(facts.grammar.nonterminals.len(), None) },
    );
    let mut states = FastMap::<(ProductionId, TerminalId), usize>::default();
    for Ruled { conflict, left } in ruled {
        let (&Conflict { state, terminal, .. }, is_forbidden) = (*conflict, left.is_empty());
        let loses_shift = conflict.has_shift() && !left.contains(&Choice::Shift);
        for production in conflict.reductions() {
            let earlier =
                *states.entry((production, terminal)).and_modify(|count| *count += 1).or_default();
            let mut uses = Vec::new();
            if earlier == 0 && !left.contains(&Choice::Reduce(production)) {
                let readers = known.readers(facts, production, terminal).into_iter();
                uses.extend(
                    readers
                        .map(|reader| (vec![reader], Use::Reduce { production, terminal, reader })),
                );
            }
            if earlier < MOST_STATES && loses_shift {
                let items = conflict.items(facts, machine, Choice::Shift).into_iter();
                uses.extend(items.map(|item| {
                    (machine.kernel_sources(facts, state, item), Use::Shift { state, item })
                }));
            }
            if budget.spend(uses.len()).is_err() {
                return suspects;
            }
            for (items, used) in uses {
                let (is_before_tail, is_inner) = match used {
                    Use::Reduce { reader, .. } => {
                        let own = &facts.grammar.productions[production].rhs;
                        (before_dot(facts, reader) == own, false)
                    }
                    // The operand may be that of `if E else E`, around which nothing rotates.
                    Use::Shift { .. } => {
                        let mut kernel =
                            machine.states[state].kernel.iter().map(|&id| &facts.items[id]);
                        (false, kernel.any(|item| item.dot > 1 && item.next.is_some()))
                    }
                };
                if is_inner
                    || !items
                        .iter()
                        .all(|&item| shapes.is_harmless(known, production, item, is_forbidden))
                {
                    suspects.push(Suspect {
                        production,
                        terminal,
                        is_forbidden,
                        is_before_tail,
                        used,
                    });
                }
            }
        }
    }
    suspects
}

/// Tells operators by their shape.
struct Shapes<'a> {
    facts: &'a Facts<'a>,
    /// For some rules, themselves and those that they are by unit rules.
    kinds: IdVec<NonterminalId, Option<FastSet<NonterminalId>>>,
}

impl Shapes<'_> {
    /// Whether `item` is an infix or postfix operator on the last operand of `production`, so that a
    /// ruling between them only chooses a grouping, or forbids the chain that it is meant to.
    fn is_harmless(
        &mut self,
        uses: &Uses,
        production: ProductionId,
        item: ItemId,
        is_forbidden: bool,
    ) -> bool {
        let (grammar, item) = (self.facts.grammar, &self.facts.items[item]);
        let (first, second) =
            (&grammar.productions[production], &grammar.productions[item.production]);
        let Some(&last @ Symbol::Nonterminal(operand)) = first.rhs.last() else { return false };
        let kinds = self.kinds[operand].get_or_insert_with(|| {
            let (mut kinds, mut next) = (FastSet::from_iter([operand]), 0);
            while let Some(&rule) = kinds.get_index(next) {
                next += 1;
                for &unit in grammar.productions_of(rule) {
                    if let [Symbol::Nonterminal(only)] = grammar.productions[unit].rhs[..] {
                        kinds.insert(only);
                    }
                }
            }
            kinds
        });
        let has_own_level =
            second.precedence_attribute.is_some() && second.precedence != first.precedence;
        item.dot == 1
            && second.rhs[0] == last
            && kinds.contains(&first.lhs)
            && kinds.contains(&second.lhs)
            && !(is_forbidden && has_own_level)
            && uses.is_only_within(self.facts, first.lhs, operand)
            && uses.is_only_within(self.facts, second.lhs, operand)
    }
}

/// What [`short_loss`] has seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Survey {
    /// A lost input.
    Loss,
    /// No loss.
    Clear,
    /// No loss, but so many readings of each input that it has not come far.
    Crowded,
}

/// Goes through all inputs, shortest first, for one that `before` accepts and `after` does not.
/// It fails if the budget runs out on a single token, since then it has seen next to nothing.
pub fn short_loss<'a>(
    facts: &Facts,
    [before, after]: [&mut Recogniser<'a>; 2],
    budget: &mut Budget,
) -> Result<Survey, Exhausted> {
    let starts = 0..facts.grammar.starts.len();
    let mut met: FastSet<_> =
        starts.map(|start| (before.initial(start), after.initial(start))).collect();
    let (mut next, mut survey) = (0, Survey::Clear);
    while let Some((old, new)) =
        met.get_index(next).cloned().filter(|_| budget.left() > 2 * SAMPLE_WORK)
    {
        next += 1;
        if old.len() > CROWD {
            survey = Survey::Crowded;
        }
        for terminal in facts.grammar.terminals.ids() {
            let stacks = budget.lend(SAMPLE_WORK, |budget| {
                let old = before.advance(&old, terminal, budget)?;
                let new = if old.is_empty() {
                    Vec::new()
                } else {
                    after.advance(&new, terminal, budget)?
                };
                Ok((old, new))
            });
            match stacks {
                Err(Exhausted) if budget.left() == 0 => return Ok(survey),
                Err(Exhausted) => return Err(Exhausted),
                Ok((old, _)) if old.is_empty() => {}
                Ok((_, new)) if new.is_empty() => return Ok(Survey::Loss),
                Ok(stacks) if terminal != TerminalId::END => _ = met.insert(stacks),
                Ok(_) => {}
            }
        }
    }
    Ok(survey)
}
