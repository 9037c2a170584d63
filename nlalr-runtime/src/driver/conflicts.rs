//! What the driver does where one token does not decide: scan, or run a trial.

use super::{Driver, Failure, Stacks};
use crate::gss::simulator::Place;
use crate::lexer::source::Source;
use crate::tables::{Choice, ParseTables, Scan};

/// Why a conflict was not decided.
pub(super) enum Undecided {
    Error,
    Exhausted,
}

impl<'t, T, S, V, R> Driver<'_, T, S, V, R>
where
    T: Fn() -> &'t ParseTables<'t> + Copy,
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
    R: FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
{
    /// The choice at a conflict: the one that a trial has scripted, a scan's, or a new trial's.
    #[inline(never)]
    pub(super) fn decide(&mut self, scan: Scan, height: usize) -> Result<Choice, Undecided> {
        let tables = (self.tables)();
        if tables.runs_trials()
            && let Some(choice) = self.simulator.script.pop()
        {
            return Ok(choice);
        }
        let recovers = tables.error_terminal.is_some();
        if !recovers && let Some(choice) = self.scan(scan, height) {
            return Ok(choice);
        }
        if !tables.runs_trials() {
            return Err(Undecided::Error);
        }
        let place = Place::new(tables, self.start, &self.states[..height], self.tokens.position);
        let (trial, event) = self.tokens.trial(&mut self.simulator, place);
        self.stacks.observe(event);
        match self.simulator.script.pop() {
            Some(choice) => Ok(choice),
            None if !trial.exhausted => Err(Undecided::Error),
            None if tables.lookahead.tries => self.scan(scan, height).ok_or(Undecided::Exhausted),
            None => self.scan(scan, height).ok_or(Undecided::Error),
        }
    }

    #[inline(always)]
    fn scan(&mut self, scan: Scan, height: usize) -> Option<Choice> {
        let tables = (self.tables)();
        let place = Place::new(tables, self.start, &self.states[..height], self.tokens.position);
        let (choice, event) = self.tokens.scan(place, scan);
        if choice.is_some() || !tables.lookahead.tries {
            self.stacks.observe(event);
        }
        choice
    }
}
