//! Runs the parser on what is known of its stack and its lookahead, and notes what is left to do.
//!
//! With `List = Item | List "," Item` and `Item = id`, the code after `","` shifts `id`, runs both actions
//! and is back at `","`. It has pushed and popped two states, and stored neither.
//!
//! States are pushed and popped here rather than at run time, and stored only before a jump. A goto
//! is followed here if all states that can lie below agree on it.

use super::heat::Choice;
use super::known::Known;
use super::machine::{Machine, Node};
use super::tuning::{COPYING_BUDGET, LONGEST_PATH};
use super::{Block, End, Instruction, Level, Path};
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::lr::automaton::{Action, StateId};
use crate::support::IdSet;

struct Planner<'a> {
    grammar: &'a Grammar,
    machine: &'a Machine,
    choice: &'a Choice,
    /// The first of each set of twins that needs a block, in the order in which they were met.
    heads: Vec<StateId>,
    is_head: IdSet<StateId>,
    /// The states of the block at hand.
    twins: &'a [StateId],
    /// The states whose code stands somewhere.
    written: IdSet<StateId>,
    copies: usize,
}

pub fn plan(grammar: &Grammar, machine: &Machine, choice: &Choice) -> Vec<Block> {
    let none = || IdSet::new(machine.states.len());
    let (heads, is_head, written) = (Vec::new(), none(), none());
    let mut planner =
        Planner { grammar, machine, choice, heads, is_head, twins: &[], written, copies: 0 };
    let (mut blocks, mut entries) = (Vec::new(), choice.states.iter());
    loop {
        // The tables must be able to get in, from the states that they act in.
        while blocks.len() == planner.heads.len() {
            let Some(state) = entries.next() else { return blocks };
            let is_tabled =
                |&below: &StateId| !planner.has_code(below) || machine.starts.contains(&below);
            let node = &machine.states[state];
            if node.predecessors.iter().any(is_tabled)
                || node.entered_by.is_none() && !choice.is_small
            {
                planner.ask_for(state);
            }
        }
        let state = planner.heads[blocks.len()];
        planner.twins = machine.twins(state);
        let head = if planner.twins.len() == 1 { Level::Known(state) } else { Level::Head };
        let path = planner.enter(state, Known::new(head), Vec::new());
        let Node { item, entered_by, .. } = machine.states[state];
        blocks.push(Block {
            states: planner.twins.to_vec(),
            shifts: entered_by.is_some(),
            item,
            path,
        });
    }
}

impl Planner<'_> {
    fn has_code(&self, state: StateId) -> bool {
        let node = &self.machine.states[state];
        self.choice.states.contains(state) && !node.arms.is_empty() && !node.predecessors.is_empty()
    }

    fn ask_for(&mut self, state: StateId) {
        let first = self.machine.twins(state)[0];
        if self.has_code(state) && self.is_head.insert(first) {
            self.heads.push(first);
        }
    }

    /// Pushes `state` and goes on in it, here or in its own block.
    fn go_on(&mut self, state: StateId, mut known: Known, steps: Vec<Instruction>) -> Path {
        known.push(state);
        if !self.has_code(state) {
            return known.leave(steps);
        }
        let (node, twins) = (&self.machine.states[state], self.machine.twins(state));
        let is_only_use = node.predecessors.len() == 1
            && twins.len() == 1
            && !self.written.contains(state)
            && !self.is_head.contains(state)
            && (self.choice.is_small || node.entered_by.is_some());
        let is_copied = self.choice.is_small
            && self.copies < COPYING_BUDGET
            && (node.entered_by.is_none() || node.arms.len() == 1 || node.predecessors.len() == 1);
        let has_room = known.passed.len() < LONGEST_PATH && !known.passed.contains(&state);
        if (is_only_use || is_copied) && has_room {
            self.copies += usize::from(!is_only_use);
            return self.enter(state, known, steps);
        }
        self.ask_for(state);
        known.hand_on(steps, End::Jump(state))
    }

    /// The code of `state`, or of one of its twins, which is on top of the stack.
    fn enter(&mut self, state: StateId, mut known: Known, mut steps: Vec<Instruction>) -> Path {
        self.written.insert(state);
        known.passed.push(state);
        self.shift(state, &mut known, &mut steps);
        let choices = self.choices(state, &known);
        if let [(action, terminals)] = &choices[..]
            && known.lookahead.as_ref().is_some_and(|set| set.len() == terminals.len())
        {
            return self.act(*action, terminals, known, steps);
        }
        if choices.is_empty() {
            return known.leave(steps);
        }

        // Operands of one token join again, so that what follows them is written once.
        let operand = |(action, _): &(Action, Vec<TerminalId>)| self.operand(*action);
        let rule = choices
            .iter()
            .find_map(operand)
            .map(|(_, production)| self.grammar.productions[production].lhs);
        let (mut arms, mut joined, mut followers) = (Vec::new(), None, Vec::new());
        for (action, terminals) in choices {
            let mut narrowed = known.clone();
            narrowed.lookahead = Some(terminals.clone());
            let path = match self.operand(action) {
                Some((target, production))
                    if Some(self.grammar.productions[production].lhs) == rule =>
                {
                    let mut steps = Vec::new();
                    narrowed.push(target);
                    self.shift(target, &mut narrowed, &mut steps);
                    let (_, next) = &self.machine.states[target].arms[0];
                    let arm = (
                        next.clone(),
                        Path { steps: vec![Instruction::Reduce(production)], end: End::Join },
                    );
                    followers.extend(
                        next.iter().filter(|&next| !followers.contains(next)).collect::<Vec<_>>(),
                    );
                    let otherwise = Box::new(narrowed.clone().leave(Vec::new()));
                    narrowed.pop(1);
                    joined = Some(narrowed);
                    Path { steps, end: End::Branch { arms: vec![arm], otherwise, joined: None } }
                }
                _ => self.act(action, &terminals, narrowed, Vec::new()),
            };
            arms.push((terminals, path));
        }
        let joined = joined.zip(rule).map(|(mut known, rule)| {
            known.lookahead = Some(followers);
            let exposed = self.exposed(&known, 0);
            Box::new(self.goto(rule, &exposed, known, Vec::new()))
        });
        Path {
            steps,
            end: End::Branch { arms, otherwise: Box::new(known.leave(Vec::new())), joined },
        }
    }

    /// Shifts the terminal that leads into `state`, if one does.
    fn shift(&self, state: StateId, known: &mut Known, steps: &mut Vec<Instruction>) {
        if let Some(terminal) = self.machine.states[state].entered_by {
            if self.machine.reads_stack {
                known.store(steps);
            }
            steps.push(Instruction::Shift(terminal));
            known.lookahead = None;
        }
    }

    /// The arms of `state` that can be taken and have code. Shifts into twins share one.
    fn choices(&self, state: StateId, known: &Known) -> Vec<(Action, Vec<TerminalId>)> {
        let mut choices: Vec<(Action, Vec<TerminalId>)> = Vec::new();
        let class = |action| match action {
            Action::Shift(target) => Action::Shift(self.machine.twins(target)[0]),
            _ => action,
        };
        let is_possible = |terminal: &TerminalId| {
            known.lookahead.as_ref().is_none_or(|set| set.contains(terminal))
        };
        for (action, terminals) in &self.machine.states[state].arms {
            let terminals = Vec::from_iter(terminals.iter().copied().filter(is_possible));
            if terminals.is_empty()
                || matches!(*action, Action::Shift(target) if !self.has_code(target))
            {
                continue;
            }
            match choices.iter_mut().find(|(other, _)| class(*other) == class(*action)) {
                Some((_, shared)) => shared.extend(terminals),
                None => choices.push((*action, terminals)),
            }
        }
        choices
    }

    /// The state and the production, if `action` shifts a token that is a whole phrase.
    fn operand(&self, action: Action) -> Option<(StateId, ProductionId)> {
        let (Action::Shift(target), true) = (action, self.choice.is_small) else { return None };
        let [(Action::Reduce(production), _)] = self.machine.states[target].arms[..] else {
            return None;
        };
        (self.grammar.productions[production].rhs.len() == 1).then_some((target, production))
    }

    fn act(
        &mut self,
        action: Action,
        terminals: &[TerminalId],
        mut known: Known,
        mut steps: Vec<Instruction>,
    ) -> Path {
        match action {
            Action::Shift(target) if terminals.len() == 1 => self.go_on(target, known, steps),
            Action::Shift(target) => {
                self.ask_for(target);
                let end = End::Shift(known.top(), target);
                known.finish(steps, end)
            }
            Action::Reduce(id) => {
                let production = &self.grammar.productions[id];
                let exposed = self.exposed(&known, production.rhs.len());
                steps.push(Instruction::Reduce(id));
                known.pop(production.rhs.len());
                self.goto(production.lhs, &exposed, known, steps)
            }
            Action::Accept | Action::Scan(_) => known.leave(steps),
        }
    }

    /// The states that can lie `depth` below the top.
    fn exposed(&self, known: &Known, depth: usize) -> Vec<StateId> {
        let height = known.stack.len();
        let (level, rest) =
            (known.stack[height.saturating_sub(depth + 1)], (depth + 1).saturating_sub(height));
        match level {
            Level::Known(state) => self.machine.below(&[state], rest),
            Level::Head => self.machine.below(self.twins, rest),
        }
    }

    fn goto(
        &mut self,
        rule: NonterminalId,
        exposed: &[StateId],
        mut known: Known,
        steps: Vec<Instruction>,
    ) -> Path {
        let targets = Vec::from_iter(
            exposed.iter().filter_map(|&state| self.machine.states[state].goto(rule)),
        );
        match targets[..] {
            [first, ..] if targets.iter().all(|&other| other == first) => {
                if let ([], &[only]) = (&known.stack[..], exposed) {
                    known.stack.push(Level::Known(only));
                }
                self.go_on(first, known, steps)
            }
            _ if !targets.iter().any(|&target| self.has_code(target)) => {
                known.finish(steps, End::LeaveBy(rule))
            }
            _ => {
                targets.into_iter().for_each(|target| self.ask_for(target));
                known.finish(steps, End::Goto(rule))
            }
        }
    }
}
