//! What the driver does at a syntax error: describe it, and go on through `!` if the grammar has it.
//!
//! On an LR(1) grammar, errors, dropped tokens and spans are those of LALRPOP. Beyond LR(1), a
//! trial has led the parser up to the error along the actions that get furthest. With reductions
//! suspended, `!` may itself be the lookahead that settles them.

use super::{Driver, Event, Failure, Stacks};
use crate::error::ErrorRecovery;
use crate::gss::simulator::Place;
use crate::lexer::source::{LexemeOf, Source, TripleOf, unexpected};
use crate::tables::{Action, ParseTables, Production, Slot, Terminal};
use alloc::string::String;
use alloc::vec::Vec;

impl<'t, T, S, V, R> Driver<'_, T, S, V, R>
where
    T: Fn() -> &'t ParseTables<'t> + Copy,
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
    R: FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
{
    /// Shifts `!` and returns the token to go on with, or gives up.
    #[cold]
    pub(super) fn recover(
        &mut self,
        mut lookahead: LexemeOf<S>,
    ) -> Result<LexemeOf<S>, Failure<V>> {
        let tables = (self.tables)();
        let place =
            Place::new(tables, self.start, &self.states[..self.height], self.tokens.position);
        let replayed = if tables.replays() { self.tokens.replay(place) } else { None };
        let (position, expected) =
            replayed.unwrap_or_else(|| (self.tokens.position, self.expected()));
        // A scan that an error misled may have stopped the parser before that error.
        let mut dropped_tokens = Vec::new();
        while tables.peeks() && self.tokens.position < position {
            dropped_tokens.extend(self.tokens.source.triple(lookahead).ok());
            lookahead = self.tokens.skip(tables, &mut |_| true);
        }
        let (Some(error_terminal), false) =
            (tables.error_terminal, lookahead.terminal == Terminal::FAULT)
        else {
            return Err(self.reject(lookahead, expected));
        };
        let (source, culprit) = (&self.tokens.source, dropped_tokens.len());
        let error = (tables.slot(error_terminal) != Slot::NONE)
            .then(|| source.unexpected(source.duplicate(&lookahead), expected.clone()));
        while let (false, Action::Reduce(production)) =
            (tables.suspends(), self.action_on(error_terminal))
        {
            let point = self.empty_point(&lookahead);
            self.reduce_fully(production, point)?;
        }

        // From here on, a contextual entry competes if the parse can resume with it.
        let place =
            Place::new(tables, self.start, &self.states[..self.height], self.tokens.position);
        let mut resumption = |next| self.simulator.resumption(place, error_terminal, next);
        if tables.lexes_in_context {
            let again = self.tokens.read_again(tables, &mut |next| resumption(next).is_some());
            lookahead = again.unwrap_or(lookahead);
        }
        let height = loop {
            if let Some(height) = resumption(lookahead.terminal) {
                break height;
            }
            match self.tokens.source.triple(lookahead) {
                Ok(token) => dropped_tokens.push(token),
                Err(end) => {
                    return Err(unexpected(
                        dropped_tokens.into_iter().nth(culprit).ok_or(end),
                        expected,
                    ));
                }
            }
            lookahead = self.tokens.skip(tables, &mut |next| resumption(next).is_some());
            if lookahead.terminal == Terminal::FAULT {
                let expected = self.expected();
                return Err(self.reject(lookahead, expected));
            }
        };

        let span = self.unwind(height, &dropped_tokens, &lookahead);
        if tables.peeks() {
            let place =
                Place::new(tables, self.start, &self.states[..height], self.tokens.position);
            self.tokens.lend(place, Some(error_terminal), |input| {
                self.simulator.script_error(place, error_terminal, input)
            });
        }
        if !self.shift_error(error_terminal, span)? {
            return Err(self.reject(lookahead, expected));
        }
        let recovery = error.map(|error| ErrorRecovery { error, dropped_tokens });
        self.stacks.operands().recoveries.extend(recovery);
        self.stacks.observe(Event::Shift(error_terminal));
        self.tokens.restart(tables, &self.states[..self.height]);
        Ok(lookahead)
    }

    /// The error that ends the parse at `lexeme`: the lexer's, if it has one there.
    fn reject(&mut self, lexeme: LexemeOf<S>, expected: Vec<String>) -> Failure<V> {
        let source = &mut self.tokens.source;
        let fault = if lexeme.terminal == Terminal::FAULT { source.take_fault() } else { None };
        fault.unwrap_or_else(|| source.unexpected(lexeme, expected))
    }

    fn expected(&mut self) -> Vec<String> {
        let stack = &self.states[..self.height];
        self.simulator.expected(Place::new(
            (self.tables)(),
            self.start,
            stack,
            self.tokens.position,
        ))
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

    /// Drops the suspended symbols and those above `height`, and returns the span of `!`.
    fn unwind(
        &mut self,
        height: usize,
        dropped: &[TripleOf<S>],
        lookahead: &LexemeOf<S>,
    ) -> (V::Location, V::Location) {
        while let Some(nonterminal) = self.resume() {
            self.discard(self.slot(nonterminal));
        }
        self.note_height(height);
        while self.height > height {
            self.height -= 1;
            let state = self.states[self.height];
            self.discard((self.tables)().slot_below(state));
        }
        let spans = &mut self.stacks.operands().spans;
        let (kept, popped) = spans.split_at(spans.len().min(height - 1));
        let start = (popped.first().map(|span| &span.0))
            .or(dropped.first().map(|token| &token.0))
            .or(kept.last().map(|span| &span.1))
            .cloned()
            .unwrap_or_else(|| self.tokens.source.origin());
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

    /// Makes the reductions before `!` and enters the state after it, if the script leads there.
    fn shift_error(
        &mut self,
        error_terminal: Terminal,
        span: (V::Location, V::Location),
    ) -> Result<bool, Failure<V>> {
        let tables = (self.tables)();
        loop {
            let mut action = self.action_on(error_terminal);
            if let Action::Scan(scan) = action
                && let Some(choice) = self.simulator.script.pop()
            {
                action = tables.chosen(scan, choice);
            }
            match action {
                Action::Shift(state) => break self.enter(state),
                Action::Reduce(production) => self.reduce_fully(production, span.0.clone())?,
                _ => return Ok(false),
            }
        }
        if tables.located {
            self.stacks.operands().spans.push(span);
        }
        Ok(true)
    }
}
