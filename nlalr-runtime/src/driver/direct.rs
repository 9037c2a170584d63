//! The steps that generated code takes in place of the table loop.
//!
//! Invariant: when the code returns, the stacks and the lookahead are those that the loop would have
//! had. So the code may stop anywhere, and leaves errors, scans, trials and recovery to the tables.

use super::{Driver, Failure, Stacks};
use crate::lexer::source::{Lexeme, LexemeOf, Source};
use crate::lexer::tables::Match;
use crate::tables::{Nonterminal, ParseTables, Production, State, Terminal};

/// Stands for a token that the code has left to the lexer.
pub(super) const UNREAD: Terminal = Terminal(u32::MAX);

/// The code for some states of one parser.
pub trait Code {
    /// Whether there is any.
    const EXISTS: bool;

    /// Whether it can go on from `state`.
    fn has(state: u32) -> bool;

    /// Parses on from `state`, which is not yet on the stack, for as long as it has code. It
    /// returns another such state, and the lookahead.
    fn run<P: Steps>(parser: &mut P, state: u32, token: P::Token) -> Stopped<P>;
}

/// Where [`Code::run`] stopped, or the error of an action.
pub type Stopped<P> = Result<(u32, <P as Steps>::Token), <P as Steps>::Failure>;

/// Leaves all to the tables.
pub struct NoCode;

impl Code for NoCode {
    const EXISTS: bool = false;

    fn has(_: u32) -> bool {
        false
    }

    fn run<P: Steps>(_: &mut P, state: u32, token: P::Token) -> Stopped<P> {
        Ok((state, token))
    }
}

/// A parser as [`Code`] sees it. The numbers are constants there, so little is left of each step.
pub trait Steps {
    /// A lookahead.
    type Token;
    /// The error of an action.
    type Failure;

    /// The kind of `token`.
    fn terminal(token: &Self::Token) -> u32;

    /// Keeps the value of `token` if that of `terminal` is kept, and calls the lexer for the next one.
    fn shift(&mut self, token: Self::Token, terminal: u32) -> Self::Token;

    /// The same, with a copy of the lexer in place of the call.
    fn shift_in_line(&mut self, token: Self::Token, terminal: u32) -> Self::Token;

    /// The same with no lexer. The code reads [`Steps::text`] itself, from the offset returned.
    fn shift_only(&mut self, token: Self::Token, terminal: u32) -> usize;

    /// The text of the built-in lexer.
    fn text(&self) -> &[u8];

    /// Makes the lookahead of what the code has found from `start` on.
    fn take(&mut self, start: usize, found: Match) -> Self::Token;

    /// The lookahead with which to leave if it has found nothing. The loop then calls the lexer.
    fn unread(&self) -> Self::Token;

    /// Runs the action of `production`. The stack of states is left to [`Steps::store`].
    fn reduce(&mut self, production: u32, lookahead: &Self::Token) -> Result<(), Self::Failure>;

    /// Takes `popped` states off the stack, and pushes `states`.
    fn store<const N: usize>(&mut self, popped: usize, states: [u32; N]);

    /// Where `state` shifts `token` to.
    fn target(&self, state: u32, token: &Self::Token) -> u32;

    /// Where the top state leads on `nonterminal`.
    fn goto(&self, nonterminal: u32) -> u32;
}

/// A driver with its height in a register.
pub(super) struct Running<'d, D> {
    pub driver: &'d mut D,
    pub height: usize,
}

// With no optimiser to fold the constants, each copy of a step would hold all its cases.
impl<'t, T, S, V, R> Steps for Running<'_, Driver<'_, T, S, V, R>>
where
    T: Fn() -> &'t ParseTables<'t> + Copy,
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
    R: FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
{
    type Token = LexemeOf<S>;
    type Failure = Failure<V>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn terminal(token: &Self::Token) -> u32 {
        token.terminal.0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift(&mut self, token: Self::Token, terminal: u32) -> Self::Token {
        self.driver.shift(token, Terminal(terminal));
        self.driver.call_lexer(self.height)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_in_line(&mut self, token: Self::Token, terminal: u32) -> Self::Token {
        self.driver.shift(token, Terminal(terminal));
        self.driver.next(self.height)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_only(&mut self, token: Self::Token, terminal: u32) -> usize {
        let end = S::offset(&token.end);
        self.driver.shift(token, Terminal(terminal));
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn text(&self) -> &[u8] {
        self.driver.tokens.source.text()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, start: usize, found: Match) -> Self::Token {
        self.driver.tokens.source.take(start, found)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn unread(&self) -> Self::Token {
        rarely();
        Lexeme::bare(UNREAD, self.driver.tokens.source.origin())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn reduce(&mut self, production: u32, lookahead: &Self::Token) -> Result<(), Self::Failure> {
        self.driver.place_if_empty(Production(production), lookahead);
        self.driver.run_action(Production(production)).map(drop)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store<const N: usize>(&mut self, popped: usize, states: [u32; N]) {
        let bottom = self.height - popped;
        if popped > 0 {
            self.driver.note_height(bottom);
        }
        self.height = bottom + N;
        if N > 0 {
            match self.driver.states.get_mut(bottom..).and_then(<[_]>::first_chunk_mut::<N>) {
                Some(free) => (0..N).for_each(|index| free[index] = State(states[index])),
                None => super::grow(&mut self.driver.states, bottom, &states),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn target(&self, state: u32, token: &Self::Token) -> u32 {
        (self.driver.tables)().action_code(State(state), token.terminal)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto(&self, nonterminal: u32) -> u32 {
        let below = self.driver.states[self.height - 1];
        (self.driver.tables)().goto_code(below, Nonterminal(nonterminal))
    }
}

/// Tells the optimiser that the way here is seldom taken.
#[cold]
#[inline(always)]
fn rarely() {}
