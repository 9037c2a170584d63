//! The driver's input: a source, and the tokens that were peeked at but not yet reached.
//!
//! Each token is read with the stacks that come before it, which a contextual lexer may ask.

use super::Event;
use super::checkpoint::{Checkpoint, Checkpoints};
use super::window::Window;
use crate::gss::graph::Input;
use crate::gss::simulator::{self, Place, Simulator, Trial};
use crate::gss::viable_prefix::{ViablePrefix, ViablePrefixes};
use crate::lexer::bookmark::Bookmark;
use crate::lexer::source::{Context, LexemeOf, Source};
use crate::tables::{Choice, ParseTables, Scan, Start, State, Terminal};
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

/// Everything but `source` is idle unless the tables call for replays or for contexts.
pub struct Tokens<S: Source> {
    pub source: S,
    /// The position of the lookahead.
    pub position: usize,
    pub prefixes: ViablePrefixes,
    /// The tokens after the lookahead.
    peeked: VecDeque<LexemeOf<S>>,
    window: Window,
    checkpoints: Checkpoints,
    /// Where the source stood before its latest token, if recovery may want that read again.
    before_latest: Option<Bookmark>,
}

impl<S: Source> Tokens<S> {
    #[inline(always)]
    pub fn new(source: S, tables: &ParseTables<'_>, stack: &[State]) -> Self {
        let (prefixes, peeked, window, checkpoints, before_latest) = Default::default();
        let mut tokens =
            Self { source, position: 0, prefixes, peeked, window, checkpoints, before_latest };
        tokens.restart(tables, stack);
        tokens
    }

    /// Makes sure that nothing before the lookahead is replayed.
    #[inline(always)]
    pub fn restart(&mut self, tables: &ParseTables<'_>, stack: &[State]) {
        if tables.replays() {
            self.checkpoints.restart(stack, self.position, &mut self.window);
        }
    }

    /// The first token.
    #[inline]
    pub fn first(
        &mut self,
        tables: &ParseTables<'_>,
        start: Start,
        stack: &[State],
    ) -> LexemeOf<S> {
        let Some(lexeme) = self.source.take_first() else {
            let place = Place::new(tables, start, stack, 0);
            return match tables.lexes_in_context {
                true => self.read_aside(tables, &mut |terminal| {
                    ViablePrefixes::default().accepts(place, terminal)
                }),
                false => self.read_aside(tables, &mut |_| true),
            };
        };
        if tables.replays() {
            self.window.push(lexeme.terminal);
        }
        lexeme
    }

    /// Reads a token outside the loop. It is not inlined, so the loop has the only copy of the lexer
    /// that is tuned to its caller.
    #[inline(never)]
    fn read_aside(&mut self, tables: &ParseTables<'_>, context: &mut Context<'_>) -> LexemeOf<S> {
        self.read(tables, |_, terminal| context(terminal))
    }

    /// The token after the lookahead, which has just been shifted onto `states[..height]`.
    #[inline(always)]
    pub fn next(
        &mut self,
        tables: &ParseTables<'_>,
        start: Start,
        states: &[State],
        height: usize,
    ) -> LexemeOf<S> {
        if tables.replays() {
            self.position += 1;
            if self.position >= self.checkpoints.due {
                self.checkpoints.roll(&states[..height], self.position, &mut self.window);
            }
        }
        self.read(tables, |prefixes, terminal| {
            prefixes.accepts(Place::new(tables, start, &states[..height], 0), terminal)
        })
    }

    /// The token after the lookahead, which is being dropped.
    #[inline]
    pub fn skip(&mut self, tables: &ParseTables<'_>, context: &mut Context<'_>) -> LexemeOf<S> {
        self.position += usize::from(tables.replays());
        if tables.lexes_in_context {
            self.read_aside(tables, context)
        } else {
            self.read_aside(tables, &mut |_| true)
        }
    }

    /// The lookahead as it is lexed in another `context`, unless that cannot change it.
    pub fn read_again(
        &mut self,
        tables: &ParseTables<'_>,
        context: &mut Context<'_>,
    ) -> Option<LexemeOf<S>> {
        self.source.rewind(self.before_latest.filter(|_| self.peeked.is_empty())?);
        self.window.pop();
        Some(self.read_aside(tables, context))
    }

    #[inline(always)]
    fn read(
        &mut self,
        tables: &ParseTables<'_>,
        mut accepts: impl FnMut(&mut ViablePrefixes, Terminal) -> bool,
    ) -> LexemeOf<S> {
        if tables.peeks()
            && let Some(lexeme) = self.peeked.pop_front()
        {
            return lexeme;
        }
        if tables.lexes_in_context && tables.error_terminal.is_some() {
            self.before_latest = self.source.bookmark();
        }
        let lexeme = self.source.next_in(&mut |terminal| accepts(&mut self.prefixes, terminal));
        if tables.replays() {
            self.window.push(lexeme.terminal);
        }
        lexeme
    }

    /// Runs `scan` from the lookahead.
    #[inline(always)]
    pub fn scan(&mut self, place: Place<'_>, scan: Scan) -> (Option<Choice>, Event) {
        let position = self.position;
        let (window, mut peeker) = self.peeker(place, None);
        let verdict = window.scan(&place.tables.lookahead, scan, position, &mut || peeker.peek());
        let tokens = verdict.horizon - position + 1;
        (verdict.choice, Event::Scan { tokens, steps: window.steps() })
    }

    /// Runs a trial from the lookahead.
    pub fn trial(&mut self, simulator: &mut Simulator, place: Place<'_>) -> (Trial, Event) {
        let trial = self.lend(place, None, |input| simulator.trial(place, input));
        self.window.extend_horizon(trial.horizon);
        let tokens = trial.horizon - self.position + 1;
        (trial, Event::Trial { tokens, steps: simulator.steps })
    }

    /// Lends the input to stacks that run ahead from `place`, having shifted `error` if there is one.
    pub fn lend<R>(
        &mut self,
        place: Place<'_>,
        error: Option<Terminal>,
        run: impl FnOnce(&mut Input<'_>) -> R,
    ) -> R {
        let (window, mut peeker) = self.peeker(place, error);
        run(&mut |position| window.get(position, &mut || peeker.peek()))
    }

    #[inline(always)]
    fn peeker<'a>(
        &'a mut self,
        place: Place<'a>,
        error: Option<Terminal>,
    ) -> (&'a mut Window, Peeker<'a, S>) {
        let Self { source, position, prefixes, peeked, window, before_latest, .. } = self;
        let mut context = None;
        if place.tables.lexes_in_context {
            let mut prefix = prefixes.grow(place);
            error.into_iter().for_each(|error| prefix.push(error));
            prefix.passed = 0;
            context = Some((prefix, window.get(*position, &mut || Terminal::FAULT)));
        }
        (window, Peeker { source, peeked, before_latest, context })
    }

    /// The position of the furthest token that any choice of actions reaches, and the terminals
    /// that could stand there; `None` if no replay gets as far as the parser itself.
    pub fn replay(&mut self, place: Place<'_>) -> Option<(usize, Vec<String>)> {
        let Checkpoint { stack, position, .. } = self.checkpoints.older.take()?;
        let Place { tables, start, .. } = place;
        let error = self.lend(place, None, |input| {
            simulator::first_error(Place::new(tables, start, &stack, position), input)
        });
        error.filter(|&(position, _)| position >= self.position)
    }
}

/// Reads tokens beyond the lookahead.
struct Peeker<'a, S: Source> {
    source: &'a mut S,
    peeked: &'a mut VecDeque<LexemeOf<S>>,
    before_latest: &'a mut Option<Bookmark>,
    /// For a contextual lexer: stacks that catch up only when it asks, and the lookahead.
    context: Option<(ViablePrefix<'a>, Terminal)>,
}

impl<S: Source> Peeker<'_, S> {
    #[inline(always)]
    fn peek(&mut self) -> Terminal {
        let Self { source, peeked, before_latest, context } = self;
        if context.is_some() {
            **before_latest = source.bookmark();
        }
        let mut lexeme = source.next_in(&mut |terminal| {
            let Some((prefix, lookahead)) = context else { return true };
            while prefix.passed <= peeked.len() {
                prefix.push(
                    prefix.passed.checked_sub(1).map_or(*lookahead, |index| peeked[index].terminal),
                );
            }
            prefix.accepts(terminal)
        });
        // An error is better than a token that may be the wrong one.
        if context.as_ref().is_some_and(|(prefix, _)| prefix.is_exhausted()) {
            lexeme.terminal = Terminal::FAULT;
        }
        let terminal = lexeme.terminal;
        peeked.push_back(lexeme);
        terminal
    }
}
