//! Running two parsers from a conflict, one for each of two actions, on an input made up on the
//! way.
//!
//! The idea is that of Isradisaikul and Myers, "Finding Counterexamples from Parsing Conflicts":
//! both parsers shift the same symbols, whole nonterminals where they can, and the stack below the
//! conflict is chosen only when a reduction needs it. When their stacks are equal, the input has
//! two trees.
//!
//! Departures: stacks hold states rather than items, and obey the declared choices. The search is
//! A* on the length of the whole sentence. A configuration that looks like many before it is put
//! back, or the search would drown in the ways to pile up operators.

use super::parse::{Move, Parse};
use super::shortest::{ENDLESS, Length, Shortest};
use super::tuning::{CONFIGURATION_COST, TOKEN_WEIGHT};
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Conflict};
use crate::support::{Budget, Exhausted, FastMap, IdSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
enum Transition {
    /// This state lies below both stacks.
    Deepen(StateId),
    Reduce {
        parser: usize,
        production: ProductionId,
    },
    Shift(Symbol),
}

#[derive(Clone, Copy, Default)]
struct Trail {
    /// The configuration before, and the step from it.
    from: Option<(usize, Transition)>,
    /// The length of the symbols on the stack at the conflict, and of those shifted since.
    length: Length,
    has_shifted: bool,
    /// The least that is still to come. Until the configuration is weighed, this is a guess from
    /// the one before: most never come to the head of the queue.
    to_come: Length,
    is_weighed: bool,
    /// How many like it were met before.
    lookalikes: Length,
}

struct Search<'a> {
    shortest: &'a Shortest<'a>,
    conflict: &'a Conflict,
    choices: [Choice; 2],
    met: FastMap<Configuration, Trail>,
    /// An estimate of the sentence, and an index in `met`. Among equals the latest goes first.
    queue: BinaryHeap<Reverse<(Length, Reverse<usize>)>>,
    completions: FastMap<Vec<StateId>, Length>,
    /// How many configurations have had the same deepest state and the same two on top.
    lookalikes: FastMap<[StateId; 3], Length>,
}

pub(super) fn run(
    shortest: &Shortest,
    conflict: &Conflict,
    choices: [Choice; 2],
    goal: Goal,
    budget: &mut Budget,
) -> Option<[Parse; 2]> {
    let (met, queue, completions, lookalikes) = Default::default();
    Search { shortest, conflict, choices, met, queue, completions, lookalikes }
        .run(goal, budget)
        .ok()?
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
        self.offer(first, Trail::default(), budget)?;
        while let Some(Reverse((_, Reverse(index)))) = self.queue.pop() {
            if !self.met[index].is_weighed {
                self.weigh(index, budget)?;
                continue;
            }
            let configuration = self.configuration(index);
            let owed =
                configuration.bound.iter().any(|choice| matches!(choice, Some(Choice::Reduce(_))));
            let arrived = match goal {
                Goal::OneSentence => configuration.stacks[0] == configuration.stacks[1] && !owed,
                Goal::OnePrefix => self.met[index].has_shifted,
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
        mut trail: Trail,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let [left, right] = &configuration.stacks;
        budget.spend(CONFIGURATION_COST + left.len() + right.len())?;
        if !self.met.contains_key(&configuration) {
            let ends = [left[0], left[left.len() - 1], right[right.len() - 1]];
            trail.lookalikes =
                *self.lookalikes.entry(ends).and_modify(|count| *count += 1).or_default();
            let index = self.met.insert_full(configuration, trail).0;
            self.enqueue(index);
        }
        Ok(())
    }

    fn enqueue(&mut self, index: usize) {
        let ([left, right], trail) = (&self.configuration(index).stacks, self.met[index]);
        let length = self.shortest.prefixes[left[0]].0 + trail.length + trail.to_come;
        let estimate =
            TOKEN_WEIGHT * length + (left.len() + right.len()) as Length + trail.lookalikes;
        if length < ENDLESS {
            self.queue.push(Reverse((estimate, Reverse(index))));
        }
    }

    fn configuration(&self, index: usize) -> &Configuration {
        self.met.get_index(index).expect("the queue and the trails hold indices").0
    }

    /// Works out what is still to come, and queues the configuration again.
    fn weigh(&mut self, index: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut to_come = 0;
        for (parser, mut stack) in self.configuration(index).stacks.clone().into_iter().enumerate()
        {
            let must_shift = self.choices[parser] == Choice::Shift && !self.met[index].has_shifted;
            if must_shift {
                stack.extend(
                    self.shortest
                        .table
                        .target(self.conflict.state, Symbol::Terminal(self.conflict.terminal)),
                );
            }
            to_come = to_come.max(self.completion(&stack, budget)? + Length::from(must_shift));
        }
        self.met[index] = Trail { to_come, is_weighed: true, ..self.met[index] };
        self.enqueue(index);
        Ok(())
    }

    /// The least that must follow `stack`. The stacks on the way there are remembered too, or a
    /// chain of unit rules would be walked again from each of its links.
    fn completion(&mut self, stack: &[StateId], budget: &mut Budget) -> Result<Length, Exhausted> {
        if let Some(&known) = self.completions.get(stack) {
            return Ok(known);
        }
        let Shortest { facts, table, .. } = self.shortest;
        let (length, items) = self.shortest.completion(stack, budget)?;
        self.completions.insert(stack.into(), length);
        let mut stack = stack.to_vec();
        for item in
            items.iter().map(|&item| &facts.items[item]).take_while(|item| item.next.is_none())
        {
            stack.truncate(stack.len().saturating_sub(item.dot as usize));
            let goto = |&top| table.target(top, Symbol::Nonterminal(item.lhs));
            let Some(target) = stack.last().and_then(goto) else { break };
            stack.push(target);
            if self.completions.insert(stack.clone(), length).is_some() {
                break;
            }
        }
        Ok(length)
    }

    fn take(
        &mut self,
        from: usize,
        step: Transition,
        to: Configuration,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Shortest { facts, table, .. } = self.shortest;
        let added = match step {
            Transition::Deepen(_) => table.machine.accessing_symbol(facts, to.stacks[0][1]),
            Transition::Reduce { .. } => None,
            Transition::Shift(symbol) => Some(symbol),
        };
        let shifts = matches!(step, Transition::Shift(_));
        let added =
            added.map_or(0, |symbol| self.shortest.length(symbol)).max(Length::from(shifts));
        let mut trail = Trail { from: Some((from, step)), is_weighed: false, ..self.met[from] };
        trail.length += added;
        trail.has_shifted |= shifts;
        trail.to_come = trail.to_come.saturating_sub(if shifts { added } else { 0 });
        self.offer(to, trail, budget)
    }

    fn expand(&mut self, index: usize, budget: &mut Budget) -> Result<(), Exhausted> {
        let mut configuration = self.configuration(index).clone();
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
            return self.take(index, Transition::Reduce { parser, production }, to, budget);
        }
        let bottom = stack[0];
        to.bound[parser] = Some(Choice::Reduce(production));
        let symbol = table.machine.accessing_symbol(facts, bottom);
        for &below in table.machine.predecessors(bottom) {
            if symbol.is_some_and(|symbol| table.target(below, symbol).is_some()) {
                let mut deeper = to.clone();
                deeper.stacks.iter_mut().for_each(|stack| stack.insert(0, below));
                self.take(index, Transition::Deepen(below), deeper, budget)?;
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
                Transition::Shift(symbol),
                Configuration { stacks, bound: [None; 2], next: None },
                budget,
            )?;
        }
        Ok(())
    }

    /// The whole parse of one `parser` through the configuration at `index`.
    fn parse(&self, index: usize, parser: usize, budget: &mut Budget) -> Result<Parse, Exhausted> {
        let shortest @ Shortest { facts, table, .. } = self.shortest;

        let mut steps: Vec<_> =
            std::iter::successors(self.met[index].from, |&(earlier, _)| self.met[earlier].from)
                .collect();
        steps.reverse();

        let stack = &self.configuration(index).stacks[parser];
        let before = |state: &StateId| shortest.prefixes[*state].1;
        let mut below: Vec<_> = std::iter::successors(before(&stack[0]), before).collect();
        below.reverse();
        let deepened = steps.iter().rev().filter_map(|&(_, step)| {
            if let Transition::Deepen(state) = step { Some(state) } else { None }
        });
        let path: Vec<_> =
            below.iter().copied().chain(deepened).chain([self.conflict.state]).collect();
        let symbols: Vec<_> =
            path.iter().filter_map(|&state| table.machine.accessing_symbol(facts, state)).collect();
        let mut moves = Vec::new();
        shortest.derive(&symbols, &mut moves, budget)?;
        let fork = moves.len();

        let anything = IdSet::of(facts.grammar.terminals.len(), facts.grammar.terminals.ids());
        for (from, step) in steps {
            match step {
                Transition::Reduce { parser: owner, production } if owner == parser => {
                    moves.push(Move::Reduce(production))
                }
                Transition::Shift(symbol) => {
                    let first = self.configuration(from).next.as_ref().unwrap_or(&anything);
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
