//! Whether a parser takes a sentence, with every action of a conflict followed.
//!
//! Stacks share their bottoms only, which is enough for the short sentences of messages. Where
//! empty phrases can pile up there are endlessly many, and the budget runs out.

use super::tuning::STACK_COST;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::{Action, Automaton, StateId};
use crate::lr::{Machine, Row};
use crate::support::{Budget, Exhausted, FastSet, Id, IdVec, define_id, sorted};

define_id! {
    /// A stack of one [`Recogniser`]. Equal stacks have equal ids.
    pub StackId
}

/// What gives the actions.
#[derive(Clone, Copy)]
pub enum Parser<'a> {
    /// A machine, with the rows of its table or others.
    Rows(&'a Machine, &'a IdVec<StateId, Row>),
    /// A finished automaton.
    Automaton(&'a Automaton),
}

/// Runs a parser.
pub struct Recogniser<'a> {
    grammar: &'a Grammar,
    parser: Parser<'a>,
    /// The top state of each stack, and the rest.
    stacks: FastSet<(StateId, Option<StackId>)>,
    /// Whether `nonassoc` has stopped a stack of the latest sentence.
    pub was_forbidden: bool,
}

impl<'a> Recogniser<'a> {
    /// A recogniser for `parser`.
    pub fn new(grammar: &'a Grammar, parser: Parser<'a>) -> Self {
        Self { grammar, parser, stacks: FastSet::default(), was_forbidden: false }
    }

    /// Whether some choice of actions accepts `sentence` as the start with this index.
    pub fn accepts(
        &mut self,
        start: usize,
        sentence: &[TerminalId],
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        self.was_forbidden = false;
        let mut stacks = self.initial(start);
        for &terminal in sentence.iter().chain(&[TerminalId::END]) {
            stacks = self.advance(&stacks, terminal, budget)?;
        }
        Ok(!stacks.is_empty())
    }

    /// The stack before any input.
    pub fn initial(&mut self, start: usize) -> Vec<StackId> {
        let state = match self.parser {
            Parser::Rows(machine, _) => machine.starts[start],
            Parser::Automaton(automaton) => automaton.starts[start],
        };
        vec![self.push(None, state)]
    }

    /// The stacks after `terminal`, ascending.
    pub fn advance(
        &mut self,
        stacks: &[StackId],
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Result<Vec<StackId>, Exhausted> {
        let (mut met, mut shifted) = (FastSet::from_iter(stacks.iter().copied()), Vec::new());
        let mut next = 0;
        while let Some(&stack) = met.get_index(next) {
            next += 1;
            budget.spend(STACK_COST)?;
            for action in self.actions(self.top(stack), terminal) {
                match action {
                    Action::Shift(state) => shifted.push(self.push(Some(stack), state)),
                    Action::Reduce(production) => met.extend(self.reduce(stack, production)),
                    Action::Accept | Action::Scan(_) => shifted.push(stack),
                }
            }
        }
        Ok(sorted(shifted))
    }

    fn top(&self, stack: StackId) -> StateId {
        self.stacks[stack.index()].0
    }

    fn push(&mut self, below: Option<StackId>, state: StateId) -> StackId {
        StackId::new(self.stacks.insert_full((state, below)).0)
    }

    fn actions(&mut self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        let symbol = Symbol::Terminal(terminal);
        match self.parser {
            Parser::Rows(machine, rows) => {
                self.was_forbidden |= rows[state].errors.contains(&terminal);
                let shift = || Action::Shift(machine.step(state, symbol));
                let choices = rows[state].choices(terminal).into_iter();
                choices
                    .map(|choice| choice.production().map_or_else(shift, Action::Reduce))
                    .collect()
            }
            Parser::Automaton(automaton) => automaton.choices(state, terminal),
        }
    }

    /// Reduces, and goes on until no nonterminal is left in front of the input.
    fn reduce(&mut self, mut stack: StackId, production: ProductionId) -> Option<StackId> {
        let (mut action, mut front) = (Action::Reduce(production), Vec::new());
        loop {
            match action {
                Action::Reduce(production) => {
                    let production = &self.grammar.productions[production];
                    for _ in &production.rhs {
                        stack = self.stacks[stack.index()].1?;
                    }
                    front.push(Symbol::Nonterminal(production.lhs));
                }
                Action::Shift(state) => {
                    stack = self.push(Some(stack), state);
                    front.pop();
                }
                Action::Accept | Action::Scan(_) => return None,
            }
            let Some(&symbol) = front.last() else { return Some(stack) };
            action = match self.parser {
                Parser::Rows(machine, _) => Action::Shift(machine.step(self.top(stack), symbol)),
                Parser::Automaton(automaton) => automaton.states[self.top(stack)].action(symbol)?,
            };
        }
    }
}
