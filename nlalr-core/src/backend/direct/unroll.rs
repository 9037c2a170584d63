//! The lexer's DFA as code, from one first byte on.
//!
//! Invariant: the code finds the lexer's own token or gives up, and then the lexer is called. It gives
//! up on whatever is rare or needs a memory: comments, tests, closers, most text beyond ASCII.
//!
//! A match that could read far beyond its end in vain gets no code, so lexing stays linear.

use super::tuning::{MOST_IN_HEAD, MOST_TOKEN_STATES};
use crate::backend::tables::{LexerTables, RunBytes};
use nlalr_runtime::internal::Outcome;

/// Ranges of bytes.
pub type Bytes = Vec<[u8; 2]>;

/// The code from one state of the DFA on.
#[derive(Clone, Debug, PartialEq)]
pub enum Walk {
    /// Reads on in a state.
    State {
        /// Its number.
        number: u16,
        /// The bytes that it can pass many at a time.
        run: Option<RunBytes>,
        /// What each further byte leads to.
        arms: Vec<(Bytes, Walk)>,
        /// The terminal and the entry that match if no arm does.
        outcome: Option<[u16; 2]>,
    },
    /// Returns to a state that encloses this.
    Back(u16),
    /// Leaves the token to the lexer.
    GiveUp,
    /// Leaves it to the whole of the code that this is the head of.
    Restart,
}

impl Walk {
    /// The part that is worth a copy wherever it is used, and its states.
    pub(super) fn head(&self) -> (Self, usize) {
        let mut states = 0;
        let head = self.up_to_a_run(&mut states);
        if states > MOST_IN_HEAD { (Self::Restart, 1) } else { (head, states) }
    }

    /// After a run it keeps only what ends the token, such as a quote.
    fn up_to_a_run(&self, states: &mut usize) -> Self {
        let &Self::State { number, run, ref arms, outcome } = self else { return self.clone() };
        *states += 1;
        let mut kept = Vec::new();
        for (bytes, next) in arms {
            let goes_on = |arms: &[_], run: &Option<_>| !arms.is_empty() || run.is_some();
            let next = match next {
                Self::State { arms, run: own, .. } if run.is_some() && goes_on(arms, own) => {
                    Self::Restart
                }
                _ => next.up_to_a_run(states),
            };
            kept.push((bytes.clone(), next));
        }
        Self::State { number, run, arms: kept, outcome }
    }
}

/// The code from `state` on, if it can have any.
pub fn unroll(lexer: &LexerTables, state: u16) -> Option<Walk> {
    let mut unroller =
        Unroller { lexer, path: Vec::new(), states: 0, loops_unmatched: false, unmatches: false };
    let walk = unroller.walk(state)?;
    let reads_in_vain = unroller.loops_unmatched && unroller.unmatches;
    (!reads_in_vain && unroller.states > 0).then_some(walk)
}

/// The bytes that `target` sends to each state but the dead one. No range spans the end of ASCII.
pub fn grouped(target: impl Fn(u8) -> u16) -> Vec<(Bytes, u16)> {
    let mut groups: Vec<(Bytes, u16)> = Vec::new();
    for byte in (0..=u8::MAX).filter(|&byte| target(byte) != 0) {
        match groups.iter_mut().find(|(_, state)| *state == target(byte)) {
            None => groups.push((vec![[byte; 2]], target(byte))),
            Some((ranges, _)) => match ranges.last_mut() {
                Some([_, last]) if *last + 1 == byte && byte != 0x80 => *last = byte,
                _ => ranges.push([byte; 2]),
            },
        }
    }
    groups
}

struct Unroller<'a> {
    lexer: &'a LexerTables,
    /// The enclosing states, and whether each matches.
    path: Vec<(u16, bool)>,
    states: usize,
    /// Whether it can read on for long with no match.
    loops_unmatched: bool,
    /// Whether it can come to a loop with no match after a match.
    unmatches: bool,
}

impl Unroller<'_> {
    fn walk(&mut self, number: u16) -> Option<Walk> {
        let lexer = self.lexer;
        if let Some(index) = self.path.iter().position(|&(state, _)| state == number) {
            let matches = |states: &[(u16, bool)]| states.iter().any(|&(_, matches)| matches);
            self.loops_unmatched |= !matches(&self.path[index..]);
            self.unmatches |= matches(&self.path) && !self.path[index].1;
            return Some(Walk::Back(number));
        }
        let [terminal, entry] = lexer.outcomes[number as usize];
        let matches = terminal != Outcome::NO_MATCH;
        let has_closer = matches && lexer.closers.view().apply_to(entry);
        if terminal == Outcome::SKIP
            || has_closer
            || lexer.conditions.view().apply_to(number as usize)
        {
            return Some(Walk::GiveUp);
        }
        self.states += 1;
        if self.states > MOST_TOKEN_STATES {
            return None;
        }
        self.path.push((number, matches));
        let first_looping = lexer.outcomes.len() - lexer.runs.len();
        let run = (number as usize).checked_sub(first_looping).map(|index| lexer.runs[index]);
        if run.is_some() {
            // The loop has no arm, but it counts.
            self.walk(number);
        }
        let is_passed = |byte: u8| {
            run.is_some_and(|(edges, beyond_ascii)| match byte.is_ascii() {
                true => edges.iter().filter(|&&edge| edge <= byte).count() % 2 == 1,
                false => beyond_ascii,
            })
        };
        let (mut arms, mut beyond_ascii) = (Vec::new(), false);
        for (mut bytes, next) in
            grouped(|byte| if is_passed(byte) { 0 } else { lexer.next(number, byte) })
        {
            beyond_ascii |= bytes.iter().any(|[first, _]| !first.is_ascii());
            bytes.retain(|[first, _]| first.is_ascii());
            if !bytes.is_empty() {
                arms.push((bytes, self.walk(next)?));
            }
        }
        self.path.pop();
        if beyond_ascii && matches {
            arms.push((vec![[0x80, u8::MAX]], Walk::GiveUp));
        }
        Some(Walk::State { number, run, arms, outcome: matches.then_some([terminal, entry]) })
    }
}
