//! Finds the syntax errors of an input and mends each. `parse_with_repair`, diagnoses and lossless
//! trees all stand on it. It runs no action: the parser is given the mended tokens afterwards.
//!
//! | File | Job |
//! |---|---|
//! | `tokens`, `trail` | Hold the tokens around an error, and the stacks before each |
//! | `planner` | Goes from one error to the next |
//! | `search`, `prices` | Find the cheapest edit |
//! | `likelihood`, `indentation` | Tell the search what the rest of the text suggests |
//! | `expectation` | Finds what could have come instead |
//! | `longest_sentence` | Stops at the first error, for `parse_prefix` |

pub mod expectation;
mod indentation;
mod likelihood;
pub mod longest_sentence;
mod planner;
mod prices;
mod search;
mod tokens;
mod trail;

use crate::lexer::lexical_error::LexicalError;
use crate::lexer::source::{ErrorOf, Lexeme, LexemeOf, Source};
use crate::lexer::source_text::SourceText;
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::vec::Vec;
use core::ops::Range;
use expectation::Expectation;
use planner::{Halt, Planner};
use search::Repair;
use tokens::{Input, Token, Tokens};
use trail::Site;

/// Only so many errors of one input list all that was expected, as such a list can take kilobytes.
pub const ERRORS_IN_FULL: usize = 1_000;

/// A token's kind and its place.
pub type Located<L> = (Terminal, Range<L>);

/// An edit of one token: an insertion, a deletion, or both.
pub struct Change<L> {
    /// An insertion sits at the end of the token before it.
    pub span: Range<L>,
    pub deleted: Option<Terminal>,
    pub inserted: Option<Terminal>,
}

/// What was done about one error.
pub struct Fix<L> {
    /// In the order of the input; none if no repair was found.
    pub changes: Vec<Change<L>>,
    /// Whether the input goes on well after them.
    pub convinces: bool,
    /// Whether several other tokens would do as well as the first that is inserted.
    pub is_guess: bool,
    /// If indentation has placed a closer, its opener.
    pub opener: Option<Located<L>>,
}

/// An input with all its repairs.
pub struct Mended<S: Source> {
    pub source: S,
    pub lexemes: Vec<LexemeOf<S>>,
    /// The tokens that were given up.
    pub deleted: Vec<Located<S::Location>>,
    /// Whether every error has a repair.
    pub is_complete: bool,
}

/// Tells when rounds of repair have ceased to get anywhere.
#[derive(Default)]
struct Progress {
    furthest: usize,
    idle_rounds: usize,
}

impl Progress {
    /// Records a round. Returns whether one of the latest got further than all before it.
    fn advances_to(&mut self, point: usize) -> bool {
        self.idle_rounds = if point > self.furthest { 0 } else { self.idle_rounds + 1 };
        self.furthest = self.furthest.max(point);
        self.idle_rounds <= prices::IDLE_ROUNDS
    }
}

/// An input on its way through repair. Call [`Recovery::next_error`] and [`Recovery::fix`] in turn.
pub struct Recovery<'a, S: Source> {
    planner: Planner<'a>,
    tokens: Tokens<'a, S>,
    deleted: Vec<Located<S::Location>>,
    halt: Option<Halt>,
    is_unmended: bool,
    /// The end of the furthest error so far.
    reached: Progress,
    /// Whether more text may follow, so that its end counts as an error.
    pub goes_on: bool,
}

impl<'a, S: Source> Recovery<'a, S> {
    /// `text` is that of `source`, if it is known.
    pub fn new(
        language: Language<'a>,
        text: Option<SourceText<'a, S::Location>>,
        source: S,
    ) -> Self {
        let (planner, tokens) = (Planner::new(language), Tokens::new(source, text));
        let (deleted, halt, is_unmended, reached, goes_on) = Default::default();
        Self { planner, tokens, deleted, halt, is_unmended, reached, goes_on }
    }

    /// Goes on to the next token that cannot come.
    pub fn next_error(&mut self) -> Option<Located<S::Location>> {
        while self.halt.is_none() {
            self.halt = self.planner.step(&mut self.tokens, self.goes_on).err();
        }
        let is_error = self.halt == Some(Halt::Error) && !self.is_unmended;
        is_error.then(|| self.located(self.planner.trail.error().token))
    }

    /// The token at which the bound on trials was passed, if it was.
    pub fn exhausted_at(&mut self) -> Option<Located<S::Location>> {
        (self.halt == Some(Halt::Exhausted)).then(|| self.located(self.planner.trail.error().token))
    }

    fn located(&mut self, token: Token) -> Located<S::Location> {
        match &self.tokens.node(token.after).lexeme {
            Some(lexeme) => (lexeme.terminal, lexeme.start.clone()..lexeme.end.clone()),
            None => (token.terminal, self.tokens.source.origin()..self.tokens.source.origin()),
        }
    }

    /// The token at `level` of the mended input.
    pub fn token_at(&mut self, level: usize) -> Located<S::Location> {
        match self.tokens.mended.get(level) {
            Some(lexeme) => (lexeme.terminal, lexeme.start.clone()..lexeme.end.clone()),
            None => self.located(self.planner.trail.sites[level - self.tokens.mended.len()].token),
        }
    }

    /// What could have come at the error.
    pub fn expectation(&mut self) -> Expectation {
        self.planner.expectation(self.planner.trail.error())
    }

    /// The error as a parser reports it, if need be without its list of what was `expected`.
    pub fn parse_error(&mut self, lists_expected: bool) -> ErrorOf<S> {
        let site = self.planner.trail.error();
        let node = self.tokens.node(site.token.after);
        if let Some(fault) = node.complaint.as_mut().and_then(|complaint| complaint.fault.take()) {
            return fault;
        }
        let expected = lists_expected.then(|| self.planner.stacks.graph().expected(site.frontier));
        let (lexeme, source) = (node.lexeme.take(), &self.tokens.source);
        let end = || Lexeme::bare(Terminal::END, source.origin());
        let found = lexeme.as_ref().map_or_else(end, |lexeme| source.duplicate(lexeme));
        let error = source.unexpected(found, expected.unwrap_or_default());
        self.tokens.node(site.token.after).lexeme = lexeme;
        error
    }

    /// What the lexer knows to be wrong at the error.
    pub fn lexical_error(&mut self) -> Option<LexicalError> {
        let node = self.tokens.node(self.planner.trail.error().token.after);
        node.complaint.as_ref()?.error.clone()
    }

    /// If the error looks like the rest of a longer token than the one before it, as in `1e`: what is
    /// wrong with that token, and what could have come in its place.
    pub fn longer_token(&mut self) -> Option<(LexicalError, Expectation)> {
        let (sites, found) = (&self.planner.trail.sites, self.planner.trail.error().token);
        let site = sites[sites.len().checked_sub(2)?];
        let Token { start, end, .. } = Some(site.token).filter(|own| own.end == found.start)?;
        let until = if found.terminal == Terminal::FAULT { found.start } else { found.end };
        let bookmark = self.tokens.node(site.cursor).bookmark;
        let error = self.tokens.source.longer_token(bookmark, start..end, until)?;
        Some((error, self.planner.expectation(site)))
    }

    /// Mends the error, and those that come so soon after a repair that they count as the same.
    pub fn fix(&mut self) -> Fix<S::Location> {
        let mut fix = Fix { changes: Vec::new(), convinces: false, is_guess: false, opener: None };
        let has_trials = self.planner.language.tables.lookahead.tries;
        let mut rounds_at_end =
            0..if has_trials { prices::CLOSERS_WITH_TRIALS } else { usize::MAX };
        let (mut is_ending, mut descent) = (false, Progress::default());
        loop {
            let Site { token, frontier, .. } = self.planner.trail.error();
            let is_end = token.terminal == Terminal::END;
            if is_end && self.goes_on {
                break;
            }
            // An inserted token can make the lexer yield another error in the same place.
            let may_search = !is_ending && self.reached.advances_to(token.end);
            let found = if may_search { self.planner.search(&mut self.tokens) } else { None };
            is_ending = is_end && found.is_none();
            // Each round at the end of the input ends a phrase, unless a mark in the grammar misleads it.
            let depth = usize::MAX - self.planner.stacks.graph().height(frontier);
            let is_endless =
                is_ending && !(descent.advances_to(depth) && rounds_at_end.next().is_some());
            let Some(repair) = found.or_else(|| self.planner.last_resort().filter(|_| !is_endless))
            else {
                self.is_unmended = true;
                break;
            };
            (fix.convinces, fix.is_guess) = (repair.convinces, repair.is_guess);
            self.apply(&repair, &mut fix.changes);
            fix.opener = fix.opener.or(repair.opener.map(|level| self.token_at(level)));
            let mut tokens = 0..if repair.convinces { 1 } else { prices::CONVINCING };
            self.halt =
                tokens.find_map(|_| self.planner.step(&mut self.tokens, self.goes_on).err());
            if self.halt != Some(Halt::Error) {
                break;
            }
        }
        fix
    }

    fn apply(&mut self, repair: &Repair, changes: &mut Vec<Change<S::Location>>) {
        let (_, here) = self.located(self.planner.trail.sites[repair.site].token);
        let deleted = Vec::from_iter(repair.deleted.iter().map(|&token| self.located(token)));
        self.planner.settle(&mut self.tokens, repair.site);
        self.planner.apply(repair);
        self.planner.cursor = self.tokens.keep_only(repair.resume);
        let replaced = match (&repair.inserted[..], &deleted[..]) {
            ([_], [only]) => Some(only.clone()),
            _ => None,
        };
        let point = self.tokens.mended.last().map_or(here.start, |before| before.end.clone());
        for &terminal in &repair.inserted {
            let (deleted, span) = replaced.clone().unzip();
            let Range { start, end } = span.unwrap_or(point.clone()..point.clone());
            changes.push(Change {
                span: start.clone()..end.clone(),
                deleted,
                inserted: Some(terminal),
            });
            self.tokens.mended.push(Lexeme { terminal, start, end, raw: None });
        }
        for (terminal, span) in deleted.iter().filter(|_| replaced.is_none()).cloned() {
            changes.push(Change { span, deleted: Some(terminal), inserted: None });
        }
        self.deleted.extend(deleted);
    }

    /// Mends the errors that are left.
    pub fn finish(mut self) -> Mended<S> {
        while self.next_error().is_some() {
            self.fix();
        }
        let Self { mut planner, mut tokens, deleted, is_unmended, .. } = self;
        let mut last = planner.trail.error().token;
        planner.settle(&mut tokens, planner.trail.sites.len());
        // Past the bound on trials, the parser itself will say what is wrong.
        while last.terminal != Terminal::END && !planner.language.tables.lexes_in_context {
            last = tokens.read(last.after, &mut |_| true);
            tokens.keep(last.after);
        }
        let Tokens { source, mended: mut lexemes, is_stuck, .. } = tokens;
        if let Some(last) = lexemes.last_mut().filter(|last| last.terminal != Terminal::END) {
            last.terminal = Terminal::FAULT;
        }
        Mended { source, lexemes, deleted, is_complete: !is_unmended && !is_stuck }
    }
}
