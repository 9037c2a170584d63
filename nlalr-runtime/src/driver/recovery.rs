//! What the driver does at a syntax error: describe it, and go on through `!` if the grammar has it.
//!
//! On an LR(1) grammar, errors, dropped tokens and spans are those of LALRPOP. With lookahead, the
//! parser first walks up to the error along the actions that get furthest. With reductions
//! suspended, `!` may itself be the lookahead that settles them.

use super::{Driver, Event, Failure, Stacks};
use crate::error::ErrorRecovery;
use crate::machine::resumption::{self, Resumption};
use crate::machine::simulator::Simulator;
use crate::machine::tables::{Action, ParseTables, Production, Slot, Terminal};
use crate::source::{LexemeOf, Source};
use alloc::string::String;
use alloc::vec::Vec;

impl<'t, T, S, V, R> Driver<'_, T, S, V, R>
where
    T: Fn() -> &'t ParseTables<'t> + Copy,
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
    R: FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
{
    /// A scan has seen an error ahead. Recovery must start there, so this scripts the way to it.
    #[cold]
    pub(super) fn approach_error(
        &mut self,
        lookahead: LexemeOf<S>,
    ) -> Result<LexemeOf<S>, Failure<V>> {
        let tables = (self.tables)();
        if let (true, Some(error_terminal)) = (tables.peeks(), tables.error_terminal) {
            let (stack, position) = (&self.states[..self.height], self.tokens.position);
            let mut simulator = Simulator::new(tables, self.start, stack);
            self.script = self.tokens.simulate(|input| {
                resumption::approach(&mut simulator, stack.len(), position, input, error_terminal)
            });
            if !self.script.is_empty() {
                return Ok(lookahead);
            }
        }
        self.recover(lookahead)
    }

    /// Shifts `!` and returns the token to go on with, or gives up.
    #[cold]
    pub(super) fn recover(
        &mut self,
        mut lookahead: LexemeOf<S>,
    ) -> Result<LexemeOf<S>, Failure<V>> {
        let tables = (self.tables)();
        let error = self.describe(&lookahead)?;
        let Some(error_terminal) = tables.error_terminal else { return Err(error) };
        while let (false, Action::Reduce(production)) =
            (tables.suspends(), self.action_on(error_terminal))
        {
            let point = self.empty_point(&lookahead);
            self.reduce_fully(production, point)?;
        }

        let mut dropped_tokens = Vec::new();
        let Resumption { height, script } = loop {
            if let Some(resumption) = self.resumption(error_terminal, lookahead.terminal) {
                break resumption;
            }
            let Some(token) = self.tokens.source.triple(&lookahead) else { return Err(error) };
            dropped_tokens.push(token);
            lookahead = self.tokens.skip(tables);
            if lookahead.terminal == Terminal::FAULT {
                return Err(self.fault(&lookahead));
            }
        };

        let recovery = ErrorRecovery { error, dropped_tokens };
        let span = self.unwind(height, &recovery, &lookahead);
        self.script = script;
        self.shift_error(error_terminal, recovery, span)?;
        self.tokens.restart(tables, &self.states[..self.height]);
        Ok(lookahead)
    }

    /// The syntax error at hand, or as `Err` a lexer's error, from which there is no recovery.
    fn describe(&mut self, lookahead: &LexemeOf<S>) -> Result<Failure<V>, Failure<V>> {
        let tables = (self.tables)();
        let replayed = if tables.replays() { self.tokens.replay(tables, self.start) } else { None };
        let (position, expected) =
            replayed.unwrap_or_else(|| (self.tokens.position, self.expected()));
        let culprit = self.tokens.ahead(position).unwrap_or(lookahead);
        let error = self.tokens.source.unexpected(culprit, expected);
        match culprit.terminal {
            Terminal::FAULT => Err(self.tokens.source.take_fault().unwrap_or(error)),
            _ => Ok(error),
        }
    }

    fn fault(&mut self, lexeme: &LexemeOf<S>) -> Failure<V> {
        let expected = self.expected();
        let source = &mut self.tokens.source;
        source.take_fault().unwrap_or_else(|| source.unexpected(lexeme, expected))
    }

    fn expected(&mut self) -> Vec<String> {
        let tables = (self.tables)();
        let mut simulator = Simulator::new(tables, self.start, &self.states[..self.height]);
        if tables.error_terminal.is_some() {
            return self.search.expected(&mut simulator, self.height);
        }
        simulator.expected(&[simulator.base(self.height)])
    }

    fn action_on(&self, terminal: Terminal) -> Action {
        (self.tables)().action(self.start, self.states[self.height - 1], terminal)
    }

    fn reduce_fully(
        &mut self,
        production: Production,
        point: V::Location,
    ) -> Result<(), Failure<V>> {
        let lhs = self.reduce_at(production, Some(point))?;
        self.settle(lhs).map(drop)
    }

    fn resumption(&mut self, error_terminal: Terminal, next: Terminal) -> Option<Resumption> {
        let (stack, position) = (&self.states[..self.height], self.tokens.position);
        let mut simulator = Simulator::new((self.tables)(), self.start, stack);
        self.tokens.simulate(|input| {
            self.search.find(&mut simulator, stack.len(), error_terminal, (position, next), input)
        })
    }

    /// Drops the suspended symbols and those above `height`, and returns the span of `!`.
    fn unwind(
        &mut self,
        height: usize,
        recovery: &ErrorRecovery<V::Location, V::Token, V::Error>,
        lookahead: &LexemeOf<S>,
    ) -> (V::Location, V::Location) {
        while let Some(nonterminal) = self.resume() {
            self.discard(self.slot(nonterminal));
        }
        self.search.unchanged = height;
        while self.height > height {
            self.height -= 1;
            let state = self.states[self.height];
            self.discard((self.tables)().slot_below(state));
        }
        let spans = &mut self.stacks.operands().spans;
        let (kept, popped) = spans.split_at(spans.len().min(height - 1));
        let dropped = &recovery.dropped_tokens;
        let start = (popped.first().map(|span| &span.0))
            .or(dropped.first().map(|token| &token.0))
            .or(kept.last().map(|span| &span.1))
            .cloned()
            .unwrap_or_default();
        let end = (dropped.last().map(|token| &token.2))
            .or(popped.last().map(|span| &span.1))
            .or((lookahead.terminal != Terminal::END).then_some(&lookahead.start))
            .unwrap_or(&start)
            .clone();
        spans.truncate(height - 1);
        (start, end)
    }

    fn discard(&mut self, slot: Slot) {
        match slot {
            Slot::NONE => {}
            Slot::TOKENS => drop(self.stacks.operands().tokens.pop()),
            Slot::RECOVERIES => drop(self.stacks.operands().recoveries.pop()),
            typed => self.stacks.discard(typed),
        }
    }

    fn shift_error(
        &mut self,
        error_terminal: Terminal,
        recovery: ErrorRecovery<V::Location, V::Token, V::Error>,
        span: (V::Location, V::Location),
    ) -> Result<(), Failure<V>> {
        let tables = (self.tables)();
        loop {
            let mut action = self.action_on(error_terminal);
            if let Action::Scan(scan) = action
                && let Some(choice) = self.script.pop()
            {
                action = tables.chosen(scan, choice);
            }
            match action {
                Action::Shift(state) => break self.enter(state),
                Action::Reduce(production) => self.reduce_fully(production, span.0.clone())?,
                _ => return Err(recovery.error),
            }
        }
        let operands = self.stacks.operands();
        if tables.located {
            operands.spans.push(span);
        }
        if tables.slot(error_terminal) != Slot::NONE {
            operands.recoveries.push(recovery);
        }
        self.stacks.observe(Event::Shift(error_terminal));
        Ok(())
    }
}
