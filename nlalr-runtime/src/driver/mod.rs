//! The parsing loop.
//!
//! Source: Schmitz, "Noncanonical LALR(1) Parsing", definition 6, with the lookahead automata of
//! Farré and Fortes Gálvez, "A Bounded-Connect Construction for LR-Regular Parsers".
//!
//! Invariant: each typed stack holds, in order, the values of the symbols on the state stack that
//! have its slot. Without `#[eager]`, the lookahead is fetched before any action runs.
//!
//! Departure: Schmitz's input stack is used only once a nonterminal cannot be shifted at once, so a
//! canonical parse costs what it does in an LR parser.

mod checkpoint;
mod conflicts;
mod direct;
mod error_token;
mod tokens;
mod values;
mod window;

pub use direct::{Code, NoCode, Steps, Stopped};
pub use values::{Event, Failure, Operands, Stacks, broken, pop, singleton, top};

use crate::error::TRIAL_BOUND;
use crate::gss::simulator::Simulator;
use crate::lexer::source::{Lexeme, LexemeOf, Source};
use crate::tables::{Action, Nonterminal, ParseTables, Production};
use crate::tables::{Slot, Start, State, Terminal};
use alloc::vec;
use alloc::vec::Vec;
use conflicts::Undecided;
use direct::{Running, UNREAD};
use tokens::Tokens;

/// Parses `source` as the rule `start`, and leaves its value on `stacks`.
///
/// `tables` is a closure so that a generated parser's tables are constants in the loop. `reduce`
/// runs a production's action and returns its length and its left-hand side; as constants in the
/// arms of a `match`, those keep two loads off the loop's critical path.
pub fn parse<'t, S, V>(
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    start: Start,
    source: S,
    stacks: &mut V,
    reduce: impl FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
) -> Result<(), Failure<V>>
where
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
{
    parse_with_code(NoCode, tables, start, source, stacks, reduce)
}

/// [`parse`], with the code `C` in place of the tables where it has any.
pub fn parse_with_code<'t, C: Code, S, V>(
    _: C,
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    start: Start,
    source: S,
    stacks: &mut V,
    reduce: impl FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
) -> Result<(), Failure<V>>
where
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
{
    let states = vec![tables().initial(start); 64];
    let tokens = Tokens::new(source, tables(), &states[..1]);
    let (suspended, simulator) = Default::default();
    let mut driver =
        Driver { tables, start, tokens, stacks, reduce, states, height: 1, suspended, simulator };
    let is_settled = !tables().is_eager() || driver.reduce_eagerly()?;
    let mut lookahead = driver.tokens.first(tables(), start, &driver.states[..driver.height]);
    if !is_settled {
        lookahead = driver.recover(lookahead)?;
    }
    loop {
        match driver.run::<C>(lookahead)? {
            Stop::Accepted => return Ok(()),
            Stop::Rejected(token) => lookahead = driver.recover(token)?,
            Stop::Exhausted(token) => {
                return Err(driver.tokens.source.unexpected(token, vec![TRIAL_BOUND.into()]));
            }
        }
    }
}

/// Why the loop ended, and on which token.
enum Stop<X> {
    Accepted,
    /// There is an error, here or in the tokens that a decision rests on.
    Rejected(X),
    /// A trial passed the bound on its work.
    Exhausted(X),
}

/// A reduced nonterminal that waits in front of the input.
struct Suspended<L> {
    nonterminal: Nonterminal,
    span: Option<(L, L)>,
}

struct Driver<'v, T, S: Source, V, R> {
    tables: T,
    start: Start,
    tokens: Tokens<S>,
    stacks: &'v mut V,
    reduce: R,
    /// The stack is the first `height` of these, so that the loop can keep its height in a register.
    states: Vec<State>,
    height: usize,
    suspended: Vec<Suspended<S::Location>>,
    simulator: Simulator,
}

impl<'t, T, S, V, R> Driver<'_, T, S, V, R>
where
    T: Fn() -> &'t ParseTables<'t> + Copy,
    S: Source<Location = V::Location, Token = V::Token, Error = V::Error, Value = V::Value>,
    V: Stacks,
    R: FnMut(&mut V, u32) -> Result<(u32, u32), Failure<V>>,
{
    #[inline(never)]
    fn run<C: Code>(
        &mut self,
        Lexeme { terminal, start, end, raw }: LexemeOf<S>,
    ) -> Result<Stop<LexemeOf<S>>, Failure<V>> {
        // As a parameter, it would stay in the caller's memory.
        let mut lookahead = Lexeme { terminal, start, end, raw };
        let tables = (self.tables)();
        let (start, mut height) = (self.start, self.height);
        let mut state = self.states[height - 1];
        let stop = loop {
            let mut action = tables.action(start, state, lookahead.terminal);
            if let (true, Action::Scan(scan)) = (tables.peeks(), action) {
                action = match self.decide(scan, height) {
                    Ok(choice) => tables.chosen(scan, choice),
                    Err(Undecided::Error) => break Stop::Rejected(lookahead),
                    Err(Undecided::Exhausted) => break Stop::Exhausted(lookahead),
                };
            }
            let has_code = const { C::EXISTS && S::EARNS_CODE };
            state = match action {
                Action::Shift(next) if has_code && C::has(next.0) => next,
                Action::Shift(next) => {
                    state = next;
                    self.push(&mut height, state);
                    let terminal = lookahead.terminal;
                    self.shift(lookahead, terminal);
                    if tables.is_eager() {
                        self.height = height;
                        let is_settled = self.reduce_eagerly()?;
                        (height, state) = (self.height, self.states[self.height - 1]);
                        if !is_settled {
                            break Stop::Rejected(self.call_lexer(height));
                        }
                    }
                    lookahead = self.next(height);
                    continue;
                }
                Action::Reduce(production) => {
                    self.place_if_empty(production, &lookahead);
                    let lhs = self.reduce(production, &mut height)?;
                    let Action::Shift(next) = tables.goto(self.states[height - 1], lhs) else {
                        self.height = height;
                        if !(tables.suspends() && self.settle(lhs)?) {
                            return Ok(Stop::Rejected(lookahead));
                        }
                        height = self.height;
                        state = self.states[height - 1];
                        continue;
                    };
                    self.stacks.observe(Event::Goto(lhs));
                    next
                }
                Action::Accept => break Stop::Accepted,
                Action::Scan(_) | Action::Error => break Stop::Rejected(lookahead),
            };
            if const { C::EXISTS && S::EARNS_CODE } && C::has(state.0) {
                let mut parser = Running { driver: self, height };
                (state.0, lookahead) = C::run(&mut parser, state.0, lookahead)?;
                height = parser.height;
                if lookahead.terminal == UNREAD {
                    lookahead = self.call_lexer(height);
                }
            }
            self.push(&mut height, state);
        };
        self.height = height;
        Ok(stop)
    }

    #[inline(always)]
    fn push(&mut self, height: &mut usize, state: State) {
        match self.states.get_mut(*height) {
            Some(free) => *free = state,
            None => grow(&mut self.states, *height, &[state.0]),
        }
        *height += 1;
    }

    #[inline(always)]
    fn next(&mut self, height: usize) -> LexemeOf<S> {
        self.tokens.next((self.tables)(), self.start, &self.states, height)
    }

    /// [`Self::next`] as a call. If that returned the token, the lookahead would have to live in memory.
    #[inline(always)]
    fn call_lexer(&mut self, height: usize) -> LexemeOf<S> {
        let mut token = None;
        self.read_into(&mut token, height);
        let Some(Lexeme { terminal, start, end, raw }) = token else { broken() };
        Lexeme { terminal, start, end, raw }
    }

    #[inline(never)]
    fn read_into(&mut self, token: &mut Option<LexemeOf<S>>, height: usize) {
        *token = Some(self.next(height));
    }

    /// `like` is a terminal with the slot of `lexeme`, which the caller may have as a constant.
    #[inline(always)]
    fn shift(&mut self, lexeme: LexemeOf<S>, like: Terminal) {
        let (tables, terminal) = ((self.tables)(), lexeme.terminal);
        self.stacks.shifted(terminal, [&lexeme.start, &lexeme.end], lexeme.raw.is_some());
        let operands = self.stacks.operands();
        if tables.located {
            operands.spans.push((lexeme.start.clone(), lexeme.end.clone()));
        }
        if tables.slot(like) != Slot::NONE
            && let Some(value) = self.tokens.source.value(lexeme)
        {
            operands.tokens.push(value);
        }
        self.stacks.observe(Event::Shift(terminal));
    }

    #[inline(always)]
    fn place_if_empty(&mut self, production: Production, lookahead: &LexemeOf<S>) {
        if (self.tables)().located && (self.tables)().shape(production).0 == 0 {
            let point = self.empty_point(lookahead);
            self.push_empty_span(point);
        }
    }

    /// Where an empty reduction sits.
    #[inline(always)]
    fn empty_point(&mut self, lookahead: &LexemeOf<S>) -> V::Location {
        if lookahead.terminal != Terminal::END {
            return lookahead.start.clone();
        }
        self.last_end()
    }

    #[inline(always)]
    fn last_end(&mut self) -> V::Location {
        let last = self.stacks.operands().spans.last();
        last.map_or_else(|| self.tokens.source.origin(), |(_, end)| end.clone())
    }

    #[inline(always)]
    fn push_empty_span(&mut self, point: V::Location) {
        self.stacks.operands().spans.push((point.clone(), point));
    }

    /// Runs the action and pops the states. The new value and span stay on their stacks.
    #[inline(always)]
    fn reduce(
        &mut self,
        production: Production,
        height: &mut usize,
    ) -> Result<Nonterminal, Failure<V>> {
        let (length, lhs) = self.run_action(production)?;
        *height -= length;
        self.note_height(*height);
        Ok(lhs)
    }

    /// Replaces the values and spans of `production`, and returns its length and its left-hand side.
    #[inline(always)]
    fn run_action(&mut self, production: Production) -> Result<(usize, Nonterminal), Failure<V>> {
        let (length, lhs) = (self.reduce)(self.stacks, production.0)?;
        let length = length as usize;
        if (self.tables)().located && length > 1 {
            let spans = &mut self.stacks.operands().spans;
            let end = pop(spans).1;
            spans.truncate(spans.len() + 2 - length);
            top(spans).1 = end;
        }
        self.stacks.observe(Event::Reduce(production));
        Ok((length, Nonterminal(lhs)))
    }

    /// Tells those who remember things about the stack that it has been down to `height`.
    #[inline(always)]
    fn note_height(&mut self, height: usize) {
        let tables = (self.tables)();
        if tables.error_terminal.is_some() || tables.lookahead.tries {
            self.simulator.unchanged = self.simulator.unchanged.min(height);
        }
        if tables.lexes_in_context {
            self.tokens.prefixes.unchanged = self.tokens.prefixes.unchanged.min(height);
        }
    }

    /// [`Self::reduce`] outside the loop. An empty reduction sits at `point`.
    #[inline]
    fn reduce_at(
        &mut self,
        production: Production,
        point: Option<V::Location>,
    ) -> Result<Nonterminal, Failure<V>> {
        let tables = (self.tables)();
        if let Some(point) = point.filter(|_| tables.located && tables.shape(production).0 == 0) {
            self.push_empty_span(point);
        }
        let mut height = self.height;
        let lhs = self.reduce(production, &mut height)?;
        self.height = height;
        Ok(lhs)
    }

    /// Makes the reductions that need no lookahead. It returns what [`Self::settle`] does.
    fn reduce_eagerly(&mut self) -> Result<bool, Failure<V>> {
        let tables = (self.tables)();
        while let Action::Reduce(production) = tables.eager_action(self.states[self.height - 1]) {
            let point = self.last_end();
            let lhs = self.reduce_at(production, Some(point))?;
            if !self.settle(lhs)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn enter(&mut self, state: State) {
        let mut height = self.height;
        self.push(&mut height, state);
        self.height = height;
    }

    /// Acts on `front` and on what it lets be reduced, until the token is in front again. On an
    /// error, it returns `false` and leaves the nonterminals suspended.
    fn settle(&mut self, mut front: Nonterminal) -> Result<bool, Failure<V>> {
        loop {
            match (self.tables)().goto(self.states[self.height - 1], front) {
                Action::Shift(state) => {
                    self.enter(state);
                    self.stacks.observe(Event::Goto(front));
                    let Some(next) = self.resume() else { return Ok(true) };
                    front = next;
                }
                Action::Reduce(production) => {
                    let point = self.suspend(front);
                    front = self.reduce_at(production, point)?;
                }
                _ => {
                    self.suspend(front);
                    return Ok(false);
                }
            }
        }
    }

    /// Moves `nonterminal` to the input stack, and returns its start.
    #[inline(always)]
    fn suspend(&mut self, nonterminal: Nonterminal) -> Option<V::Location> {
        self.stacks.suspend(self.slot(nonterminal));
        let span = self.stacks.operands().spans.pop();
        let start = span.as_ref().map(|span| span.0.clone());
        self.suspended.push(Suspended { nonterminal, span });
        start
    }

    #[inline(always)]
    fn resume(&mut self) -> Option<Nonterminal> {
        let Suspended { nonterminal, span } = self.suspended.pop()?;
        self.stacks.resume(self.slot(nonterminal));
        if let Some(span) = span {
            self.stacks.operands().spans.push(span);
        }
        Some(nonterminal)
    }

    #[inline(always)]
    fn slot(&self, nonterminal: Nonterminal) -> Slot {
        Slot((self.tables)().nonterminal_slots[nonterminal.0 as usize] as u32)
    }
}

/// Puts `more` above the lowest `height` of `states`, and makes room for as many again.
#[cold]
fn grow(states: &mut Vec<State>, height: usize, more: &[u32]) {
    states.truncate(height);
    states.extend(more.iter().map(|&state| State(state)));
    states.resize(states.len() * 2, states[0]);
}
