//! What the driver asks of the stacks: who wins a conflict, and where an error lies.

use super::first_reading::{self, Backtracked};
use super::graph::{Graph, Input, NodeId, Reach, Store};
use super::history::History;
use super::least_tree::LeastTree;
use super::plain;
use crate::tables::{Choice, ParseTables, Start, State};
use alloc::string::String;
use alloc::vec::Vec;

/// Choosing among the ways that a trial has recorded may take this many steps for each.
const CHOOSING_STEPS: usize = 8;

/// A trial turns to backtracking after so many steps, and so many more for each token. Less would
/// make more parsers read their whole input ahead.
const PATIENCE: usize = 4_096;
const PATIENCE_PER_TOKEN: usize = 128;

/// Where the parser stands.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    /// The automaton.
    pub tables: &'a ParseTables<'a>,
    /// The rule that is being parsed.
    pub start: Start,
    /// The states, bottom first.
    pub stack: &'a [State],
    /// The position of the lookahead.
    pub position: usize,
}

impl<'a> Place<'a> {
    /// A place of these parts.
    #[inline]
    pub fn new(
        tables: &'a ParseTables<'a>,
        start: Start,
        stack: &'a [State],
        position: usize,
    ) -> Self {
        Self { tables, start, stack, position }
    }
}

/// How a trial ended.
pub struct Trial {
    /// The position of the last token that it read.
    pub horizon: usize,
    /// Whether it passed the bound on its work.
    pub exhausted: bool,
}

/// What is kept from one question to the next. It allocates nothing before the first.
#[derive(Default)]
pub struct Simulator {
    /// How many states have stayed on the stack since the last question. The driver lowers it.
    pub unchanged: usize,
    /// The choices that the next conflicts must make, last first.
    pub script: Vec<Choice>,
    /// How many steps all trials have taken.
    pub steps: usize,
    /// How far the allowance is below the reserve, and the position up to which it was earned.
    debt: (usize, usize),
    /// The position whose tokens have paid for all backtracking so far.
    backtracked_until: usize,
    pub(super) trials: Store<History>,
    pub(super) least_tree: LeastTree,
    pub(super) errors: Store<()>,
    /// By terminal, a height up to which no part of the stack shifts `!` and then that terminal.
    pub(super) hopeless: Vec<usize>,
}

impl Simulator {
    /// Forgets what rests on states that have left the stack, which now has `height`.
    #[inline]
    pub(super) fn catch_up(&mut self, height: usize) {
        self.hopeless.iter_mut().for_each(|known| *known = self.unchanged.min(*known));
        self.trials.leo.forget_above(self.unchanged);
        self.errors.leo.forget_above(self.unchanged);
        self.unchanged = height;
    }

    /// Runs every action of the conflict at `place` until one stack is left, and scripts the least
    /// way to it. If all die and the grammar has `!`, it scripts the way to the error, by a reading
    /// that can shift `!` there if one can. Otherwise the script stays empty.
    pub fn trial(&mut self, place: Place<'_>, input: &mut Input<'_>) -> Trial {
        let Place { tables, start, stack, position } = place;
        self.catch_up(stack.len());
        let mut graph = Graph::new(tables, start, stack, &mut self.trials);
        let mut reach = Reach::new(graph.base(stack.len()), position);
        let (debt, earned_until) = self.debt;
        graph.allowance -= debt;
        graph.earn(position.saturating_sub(earned_until) + 1, reach.frontier);
        let mut spent = 0;
        let mut may_backtrack = tables.lookahead.tries && tables.lookahead.loops.is_empty();
        let (horizon, lives) = loop {
            let (before, horizon) = (graph.allowance, reach.position);
            let next = graph.step(reach, input);
            spent += 1 + before - graph.allowance;
            if spent > PATIENCE + PATIENCE_PER_TOKEN * (horizon - position)
                && horizon >= self.backtracked_until
                && core::mem::take(&mut may_backtrack)
            {
                let mut lone = Graph::new(tables, start, stack, &mut self.errors);
                lone.allowance = spent + first_reading::STEPS_PER_TOKEN * stack.len();
                let Backtracked { script, horizon, steps } = lone.backtrack(position, input);
                self.errors = Store::default();
                self.steps += steps;
                self.backtracked_until = position + steps / first_reading::STEPS_PER_TOKEN;
                if let Some(script) = script {
                    (self.script, self.steps) = (script, self.steps + spent);
                    return Trial { horizon, exhausted: false };
                }
            }
            let Some(next) = next else { break (horizon, false) };
            reach = next;
            if reach.accepted
                || graph.is_single(reach.frontier) && !tables.lookahead.tries_to_the_end
            {
                break (horizon, true);
            }
            graph.earn(1, reach.frontier);
        };

        let level = graph.node(NodeId(reach.frontier.first)).level;
        let goal = match tables.error_terminal {
            _ if lives => Some(reach.frontier),
            Some(error) if graph.allowance > 0 => {
                graph.advance(reach.frontier, error).or(Some(reach.frontier))
            }
            _ => None,
        };
        if let Some(goal) = goal.filter(|_| graph.allowance > 0) {
            let (left, credit) = (graph.allowance, spent.saturating_mul(CHOOSING_STEPS));
            graph.allowance = left.saturating_add(credit);
            if !self.least_tree.choose(&mut graph, goal, level, &mut self.script) {
                self.script.clear();
            }
            spent += left.saturating_add(credit) - graph.allowance;
            graph.allowance = graph.allowance.min(left);
        }
        self.debt = (tables.lookahead.reserve().saturating_sub(graph.allowance), horizon);
        self.steps += spent;
        let exhausted = graph.allowance == 0;
        if self.script.is_empty() {
            // Placing the error takes a graph of its own.
            (self.trials, self.least_tree) = Default::default();
        }
        Trial { horizon, exhausted }
    }

    /// The names of the terminals that the stack at `place` can shift.
    #[inline(always)]
    pub fn expected(&mut self, place: Place<'_>) -> Vec<String> {
        match place.tables.replays() || place.tables.error_terminal.is_some() {
            true => self.expected_by_graph(place),
            false => plain::expected(place),
        }
    }

    fn expected_by_graph(&mut self, place: Place<'_>) -> Vec<String> {
        let mut graph = self.plain_graph(place);
        graph.expected(graph.base(place.stack.len()))
    }

    /// A graph that records nothing. One token from one stack needs a bound only with trials.
    pub(super) fn plain_graph<'a>(&'a mut self, place: Place<'a>) -> Graph<'a> {
        self.catch_up(place.stack.len());
        let mut graph = Graph::new(place.tables, place.start, place.stack, &mut self.errors);
        if !place.tables.lookahead.tries {
            graph.allowance = usize::MAX;
        }
        graph
    }
}

/// The position of the first token from `place` on that no stack can shift, and the terminals that
/// could stand there; `None` if finding it passes the bound.
pub fn first_error(place: Place<'_>, input: &mut Input<'_>) -> Option<(usize, Vec<String>)> {
    let (Place { tables, start, stack, position }, mut store) = (place, Store::<()>::default());
    let mut graph = Graph::new(tables, start, stack, &mut store);
    let mut reach = Reach::new(graph.base(stack.len()), position);
    loop {
        graph.earn(1, reach.frontier);
        match graph.step(reach, input) {
            Some(next) if !next.accepted => reach = next,
            None if graph.allowance > 0 => break,
            _ => return None,
        }
    }
    graph.earn(usize::MAX, reach.frontier);
    Some((reach.position, graph.expected(reach.frontier)))
}
