//! Running two parsers from a conflict, one for each of two actions, on an input made up on the way.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts": both
//! parsers shift the same symbols, whole nonterminals where they can, and the stack below the conflict
//! is chosen only when a reduction needs it. When their stacks are equal, the input has two trees.
//!
//! Departures: stacks hold states rather than items, and obey the declared choices. The search is A*
//! on the length of the whole sentence.

use super::shortest::{ENDLESS, Length, Shortest};
use super::{Move, Parse};
use crate::automaton::StateId;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::{Choice, Conflict};
use crate::support::{Budget, Exhausted, FastMap, IdSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A token weighs as much as this many states on the stacks. States count so that runs of empty
/// phrases end.
const TOKEN_WEIGHT: Length = 4;

/// Keeping a configuration costs about this many steps of a completion.
const CONFIGURATION_COST: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The parsers meet again.
    OneSentence,
    /// Both have read the conflict's terminal.
    OnePrefix,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// Both begin with the deepest state chosen so far.
    stacks: [Vec<StateId>; 2],
    /// What each parser must do next, if that is fixed. The second acts once the first will shift.
    bound: [Option<Choice>; 2],
    /// The terminals that may come next after the reductions just made; `None` after a shift.
    next: Option<IdSet<TerminalId>>,
}

#[derive(Clone, Copy)]
enum Step {
    /// This state lies below both stacks.
    Deepen(StateId),
    Reduce {
        parser: usize,
        production: ProductionId,
    },
    Shift(Symbol),
}

struct Trail {
    /// The configuration before, and the step from it.
    from: Option<(usize, Step)>,
    /// The length of the symbols on the stack at the conflict, and of those shifted since.
    length: Length,
    has_shifted: bool,
}

struct Search<'a> {
    shortest: &'a Shortest<'a>,
    conflict: &'a Conflict,
    choices: [Choice; 2],
    met: FastMap<Configuration, Trail>,
    /// An estimate of the sentence, and an index in `met`. Among equals the latest goes first.
    queue: BinaryHeap<Reverse<(Length, Reverse<usize>)>>,
    completions: FastMap<Vec<StateId>, Length>,
}

pub(super) fn run(
    shortest: &Shortest,
    conflict: &Conflict,
    choices: [Choice; 2],
    goal: Goal,
    budget: &mut Budget,
) -> Option<[Parse; 2]> {
    let (met, queue, completions) = Default::default();
    Search { shortest, conflict, choices, met, queue, completions }.run(goal, budget).ok()?
}

impl Search<'_> {
    fn run(&mut self, goal: Goal, budget: &mut Budget) -> Result<Option<[Parse; 2]>, Exhausted> {
        let first = Configuration {
            stacks: [vec![self.conflict.state], vec![self.conflict.state]],
            bound: self.choices.map(Some),
            next: Some(IdSet::of(
                self.shortest.facts.grammar.terminals.len(),
                [self.conflict.terminal],
            )),
        };
        self.offer(first, Trail { from: None, length: 0, has_shifted: false }, budget)?;
        while let Some(Reverse((_, Reverse(index)))) = self.queue.pop() {
            let (configuration, trail) =
                self.met.get_index(index).expect("the queue holds indices");
            let owed = configuration.bound.iter().any(|it| matches!(it, Some(Choice::Reduce(_))));
            let arrived = match goal {
                Goal::OneSentence => configuration.stacks[0] == configuration.stacks[1] && !owed,
                Goal::OnePrefix => trail.has_shifted,
            };
            if arrived {
                let parses = [self.parse(index, 0, budget)?, self.parse(index, 1, budget)?];
                let Shortest { facts, table, .. } = self.shortest;
                let shows = goal == Goal::OnePrefix
                    || parses[0].moves != parses[1].moves
                        && parses[0].sentence() == parses[1].sentence();
                if shows && parses.iter().all(|parse| parse.is_allowed(facts, table)) {
                    return Ok(Some(parses));
                }
            }
            self.expand(index, budget)?;
        }
        Ok(None)
    }

    fn offer(
        &mut self,
        configuration: Configuration,
        trail: Trail,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let height = configuration.stacks[0].len() + configuration.stacks[1].len();
        budget.spend(CONFIGURATION_COST + height)?;
        if self.met.contains_key(&configuration) {
            return Ok(());
        }
        let mut to_come = 0;
        for stack in &configuration.stacks {
            if !self.completions.contains_key(stack) {
                self.completions.insert(stack.clone(), self.shortest.completion(stack, budget)?.0);
            }
            to_come = self.completions[stack].max(to_come);
        }
        let length = self.shortest.prefixes[configuration.stacks[0][0]].0 + trail.length + to_come;
        if length < ENDLESS {
            self.queue
                .push(Reverse((TOKEN_WEIGHT * length + height as Length, Reverse(self.met.len()))));
            self.met.insert(configuration, trail);
        }
        Ok(())
    }

    fn take(
        &mut self,
        from: usize,
        step: Step,
        to: Configuration,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Shortest { facts, table, .. } = self.shortest;
        let added = match step {
            Step::Deepen(_) => table.machine.accessing_symbol(facts, to.stacks[0][1]),
            Step::Reduce { .. } => None,
            Step::Shift(symbol) => Some(symbol),
        };
        let shifts = matches!(step, Step::Shift(_));
        let added =
            added.map_or(0, |symbol| self.shortest.length(symbol)).max(Length::from(shifts));
        let Trail { length, has_shifted, .. } = self.met[from];
        let trail = Trail {
            from: Some((from, step)),
            length: length + added,
            has_shifted: has_shifted || shifts,
        };
        self.offer(to, trail, budget)
    }

    fn expand(&mut self, index: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut configuration =
            self.met.get_index(index).expect("the queue holds indices").0.clone();
        for parser in 0..2 {
            let top = configuration.stacks[parser][configuration.stacks[parser].len() - 1];
            match configuration.bound[parser] {
                Some(Choice::Shift) => {}
                Some(Choice::Reduce(production)) => {
                    return self.reduce(index, configuration, parser, production, budget);
                }
                None => {
                    for &(production, _) in &self.shortest.table.rows[top].reductions {
                        self.reduce(index, configuration.clone(), parser, production, budget)?;
                    }
                    configuration.bound[parser] = Some(Choice::Shift);
                }
            }
        }
        self.shift(index, &configuration, budget)
    }

    fn reduce(
        &mut self,
        index: usize,
        mut to: Configuration,
        parser: usize,
        production: ProductionId,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Shortest { facts, table, .. } = self.shortest;
        let stack = &mut to.stacks[parser];
        let (top, body) = (stack[stack.len() - 1], &facts.grammar.productions[production]);
        let position = table.machine.states[top].reduction_position(production);
        let lookahead = &table.rows[top].reductions[position].1;
        let next = to.next.get_or_insert_with(|| lookahead.clone());
        next.intersect_with(lookahead);
        if next.is_empty() {
            return Ok(());
        }
        if body.rhs.len() < stack.len() {
            stack.truncate(stack.len() - body.rhs.len());
            stack.push(table.machine.step(stack[stack.len() - 1], Symbol::Nonterminal(body.lhs)));
            to.bound[parser] = None;
            return self.take(index, Step::Reduce { parser, production }, to, budget);
        }
        let bottom = stack[0];
        to.bound[parser] = Some(Choice::Reduce(production));
        let symbol = table.machine.accessing_symbol(facts, bottom);
        for &below in table.machine.predecessors(bottom) {
            if symbol.is_some_and(|symbol| table.target(below, symbol).is_some()) {
                let mut deeper = to.clone();
                deeper.stacks.iter_mut().for_each(|stack| stack.insert(0, below));
                self.take(index, Step::Deepen(below), deeper, budget)?;
            }
        }
        Ok(())
    }

    fn shift(
        &mut self,
        index: usize,
        from: &Configuration,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Shortest { facts, table, .. } = self.shortest;
        let tops = [0, 1].map(|parser| from.stacks[parser][from.stacks[parser].len() - 1]);
        let states = &table.machine.states;
        budget.spend(states[tops[0]].shifts.len() / 4)?;
        for (symbol, _) in states[tops[0]].transitions() {
            let possible = match (symbol, &from.next) {
                (Symbol::Terminal(terminal), Some(next)) => next.contains(terminal),
                (Symbol::Nonterminal(rule), Some(next)) => next.intersects(facts.first(rule)),
                (_, None) => facts.is_visible(symbol),
            };
            let targets =
                if possible { tops.map(|top| table.target(top, symbol)) } else { continue };
            let [Some(left), Some(right)] = targets else { continue };
            // If both only enter one and the same rule, shifting that rule whole does as well.
            let enters_one_rule =
                matches!(states[left].kernel[..], [item] if facts.items[item].dot == 1);
            if left == right && enters_one_rule && self.met[index].has_shifted {
                continue;
            }
            let stacks =
                [[&from.stacks[0][..], &[left]].concat(), [&from.stacks[1][..], &[right]].concat()];
            self.take(
                index,
                Step::Shift(symbol),
                Configuration { stacks, bound: [None; 2], next: None },
                budget,
            )?;
        }
        Ok(())
    }

    /// The whole parse of one `parser` through the configuration at `index`.
    fn parse(&self, index: usize, parser: usize, budget: &mut Budget) -> Result<Parse, Exhausted> {
        let shortest @ Shortest { facts, table, .. } = self.shortest;
        let configuration = |index| self.met.get_index(index).expect("trails hold indices").0;
        let mut steps: Vec<_> =
            std::iter::successors(self.met[index].from, |it| self.met[it.0].from).collect();
        steps.reverse();

        let stack = &configuration(index).stacks[parser];
        let before = |state: &StateId| shortest.prefixes[*state].1;
        let mut below: Vec<_> = std::iter::successors(before(&stack[0]), before).collect();
        below.reverse();
        let deepened = steps
            .iter()
            .rev()
            .filter_map(|it| if let Step::Deepen(state) = it.1 { Some(state) } else { None });
        let path: Vec<_> =
            below.iter().copied().chain(deepened).chain([self.conflict.state]).collect();
        let symbols: Vec<_> =
            path.iter().filter_map(|&it| table.machine.accessing_symbol(facts, it)).collect();
        let mut moves = Vec::new();
        shortest.derive(&symbols, &mut moves, budget)?;
        let fork = moves.len();

        let anything = IdSet::of(facts.grammar.terminals.len(), facts.grammar.terminals.ids());
        for (from, step) in steps {
            match step {
                Step::Reduce { parser: owner, production } if owner == parser => {
                    moves.push(Move::Reduce(production))
                }
                Step::Shift(symbol) => {
                    let first = configuration(from).next.as_ref().unwrap_or(&anything);
                    shortest.derive_beginning(symbol, first, &mut moves, budget)?;
                }
                _ => {}
            }
        }
        for item in shortest.completion(&[&below[..], stack].concat(), budget)?.1 {
            shortest.complete(item, &mut moves, budget)?;
        }
        let start =
            table.machine.starts.iter().position(|&start| start == path[0]).ok_or(Exhausted)?;
        Ok(Parse { start, moves, fork, choice: self.choices[parser] })
    }
}
