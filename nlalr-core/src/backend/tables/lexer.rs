//! Lays out the lexer's DFA for the runtime: sorts its states by kind, and finds the runs of bytes
//! that can be read a word at a time.

use super::lexer_extras::{self, Closers, Conditions, Lines, code, outcome};
use crate::grammar::TerminalId;
use crate::lexer::{Candidate, LexerDfa, LexerSpec, LexerStateId, Switch};
use crate::support::diagnostic::Diagnostic;
use crate::support::{IdVec, sort_by_key};
use nlalr_runtime::internal::{self as runtime, ModeSwitch, Outcome};

/// The arguments of the runtime's `Run::new`.
pub type RunBytes = ([u8; 8], bool);

/// The owner of the runtime's `LexerTables`, whose documentation describes the fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct LexerTables {
    pub modes: Vec<[u16; 256]>,
    pub classes: [u8; 256],
    pub class_count: usize,
    pub first_open: usize,
    pub transitions: Vec<u16>,
    pub runs: Vec<RunBytes>,
    pub blank: usize,
    pub outcomes: Vec<[u16; 2]>,
    pub switches: Vec<ModeSwitch>,
    pub conditions: Conditions,
    pub closers: Closers,
    pub layout: Option<Lines>,
    pub parts: Vec<[u16; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Dead,
    Closed,
    Open,
    Looping(RunBytes),
    Blank(RunBytes),
}

impl LexerTables {
    /// Encodes `dfa`.
    ///
    /// It fails if the DFA is too large for 16-bit numbers.
    pub fn new(spec: &LexerSpec, dfa: &LexerDfa) -> Result<Self, Diagnostic> {
        if u16::try_from(dfa.transitions.len().max(spec.entries.len() + 3).max(dfa.tests.len()))
            .is_err()
        {
            let message = "the lexer has more states than its tables can number";
            let note = "The tables hold 16-bit numbers; this limit cannot be raised.";
            return Err(Diagnostic::error(message).note(note));
        }
        let machine = Machine { spec, dfa, earlier: earlier_matches(spec, dfa) };
        let mut order: Vec<_> =
            dfa.transitions.ids().map(|state| (machine.kind(state), state)).collect();
        sort_by_key(&mut order, |&(kind, _)| kind);
        let mut numbers = IdVec::filled(order.len(), 0);
        order.iter().zip(0..=u16::MAX).for_each(|(&(_, state), number)| numbers[state] = number);

        let first_open = order.partition_point(|&(kind, _)| kind < Kind::Open);
        let rows = order[first_open..].iter().flat_map(|&(_, state)| &dfa.transitions[state]);
        let first_row =
            |&start| std::array::from_fn(|byte| numbers[machine.next(start, byte as u8)]);
        let run = |&(kind, _): &(Kind, _)| match kind {
            Kind::Looping(run) | Kind::Blank(run) => Some(run),
            _ => None,
        };
        let has_blank = matches!(order.last(), Some((Kind::Blank(_), _)));
        Ok(Self {
            modes: dfa.starts.iter().map(first_row).collect(),
            classes: dfa.classes,
            class_count: dfa.transitions[LexerStateId::DEAD].len(),
            first_open,
            transitions: rows.map(|&target| numbers[target]).collect(),
            runs: order.iter().filter_map(run).collect(),
            blank: if has_blank { order.len() - 1 } else { 0 },
            outcomes: order.iter().map(|&(_, state)| machine.outcome(state)).collect(),
            switches: switches(spec),
            conditions: Conditions::new(
                spec,
                dfa,
                &Vec::from_iter(order.iter().map(|&(_, state)| state)),
            ),
            closers: Closers::new(spec, dfa),
            layout: Lines::new(spec),
            parts: lexer_extras::parts(spec),
        })
    }

    /// The successor of `state` on `byte`.
    pub(crate) fn next(&self, state: u16, byte: u8) -> u16 {
        let Some(row) = (state as usize).checked_sub(self.first_open) else { return 0 };
        self.transitions[row * self.class_count + self.classes[byte as usize] as usize]
    }

    /// What `LexerTables::literals` holds for a grammar with `terminal_count` terminals.
    pub fn literals(spec: &LexerSpec, terminal_count: usize) -> Vec<&str> {
        let mut texts = vec![None; terminal_count + 1];
        for entry in spec.entries.iter() {
            let text = entry.literal().unwrap_or_default();
            if let Some(terminal) = entry.terminal {
                let known = texts[code(terminal) as usize].get_or_insert(text);
                *known = if *known == text { text } else { "" };
            }
        }
        for cut in &spec.cuts {
            let mut rest = texts[code(cut.whole) as usize].unwrap_or_default();
            for part in &cut.parts {
                texts[code(part.terminal) as usize] = Some(rest);
                rest = &rest[part.length..];
            }
        }
        texts.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The runs as the runtime reads them.
    pub fn runs(&self) -> Vec<runtime::Run> {
        self.runs
            .iter()
            .map(|&(edges, beyond_ascii)| runtime::Run::new(edges, beyond_ascii))
            .collect()
    }

    /// The tables as the runtime reads them, with their [`LexerTables::runs`].
    pub fn view<'a>(&'a self, runs: &'a [runtime::Run]) -> runtime::LexerTables<'a> {
        runtime::LexerTables {
            modes: &self.modes,
            classes: &self.classes,
            class_count: self.class_count,
            first_open: self.first_open,
            transitions: &self.transitions,
            runs,
            blank: self.blank,
            outcomes: &self.outcomes,
            switches: &self.switches,
            conditions: self.conditions.view(),
            closers: self.closers.view(),
            layout: self.layout.as_ref().map(Lines::view),
            parts: &self.parts,
            literals: &[],
        }
    }
}

fn switches(spec: &LexerSpec) -> Vec<ModeSwitch> {
    if spec.entries.iter().all(|entry| entry.switch == Switch::STAY) {
        return Vec::new();
    }
    let encode = |Switch { pops, push }| ModeSwitch {
        pops,
        push: push.map_or(ModeSwitch::NO_MODE, |mode| mode.0 as u16),
        must_pop: push.is_some_and(|mode| spec.must_pop.contains(&mode)),
    };
    spec.entries.iter().map(|entry| encode(entry.switch)).collect()
}

/// The terminals of some matches.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Matches {
    None,
    Only(Option<TerminalId>),
    Several,
}

impl Matches {
    fn with(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, any) | (any, Self::None) => any,
            _ if self == other => self,
            _ => Self::Several,
        }
    }
}

/// What matches on the way to each state, itself included. Only a contextual lexer needs it.
fn earlier_matches(spec: &LexerSpec, dfa: &LexerDfa) -> IdVec<LexerStateId, Matches> {
    if !spec.is_contextual() {
        return IdVec::new();
    }
    let own = |state| {
        let each = dfa.winners(state).map(|entry| Matches::Only(spec.entries[entry].terminal));
        each.fold(Matches::None, Matches::with)
    };
    let mut matches: IdVec<LexerStateId, _> = dfa.transitions.ids().map(own).collect();
    let mut pending = Vec::from_iter(dfa.transitions.ids());
    while let Some(state) = pending.pop() {
        for &next in dfa.transitions[state].iter().filter(|&&next| next != LexerStateId::DEAD) {
            let joined = matches[next].with(matches[state]);
            if std::mem::replace(&mut matches[next], joined) != joined {
                pending.push(next);
            }
        }
    }
    matches
}

struct Machine<'a> {
    spec: &'a LexerSpec,
    dfa: &'a LexerDfa,
    earlier: IdVec<LexerStateId, Matches>,
}

impl Machine<'_> {
    #[inline(always)]
    fn next(&self, state: LexerStateId, byte: u8) -> LexerStateId {
        self.dfa.next(state, byte)
    }

    fn outcome(&self, state: LexerStateId) -> [u16; 2] {
        let winner = match self.dfa.candidates[state][..] {
            [] => self.dfa.accepts[state],
            // With no rival, it is the token whatever the parser says, so the parser is not asked.
            [Candidate { entry, test: None }] if self.earlier[state] != Matches::Several => {
                Some(entry)
            }
            _ => None,
        };
        winner.map_or([Outcome::NO_MATCH, 0], |entry| outcome(self.spec, entry))
    }

    fn kind(&self, state: LexerStateId) -> Kind {
        let row = &self.dfa.transitions[state];
        if state == LexerStateId::DEAD {
            Kind::Dead
        } else if row.iter().all(|&target| target == LexerStateId::DEAD) {
            Kind::Closed
        } else if !row.contains(&state) {
            Kind::Open
        } else if self.is_blank(state) {
            Kind::Blank((self.widest_loops(state), false))
        } else {
            Kind::Looping((self.widest_loops(state), self.loops_beyond_ascii(state)))
        }
    }

    /// Whether, on ASCII, stopping in `state` and starting over is the same as going on: it only
    /// skips, and it loops on just the bytes that lead to it from a start.
    fn is_blank(&self, state: LexerStateId) -> bool {
        let entry = self.dfa.accepts[state].map(|entry| &self.spec.entries[entry]);
        let Some(entry) =
            entry.filter(|entry| entry.terminal.is_none() && entry.switch == Switch::STAY)
        else {
            return false;
        };
        let breaks_lines = [b'\n', b'\r'].iter().any(|&byte| self.next(state, byte) == state);
        if entry.until.is_some()
            || !self.dfa.candidates[state].is_empty()
            || (breaks_lines && self.spec.layout.is_some())
        {
            return false;
        }
        entry.modes.iter().map(|&mode| self.dfa.starts[mode]).all(|start| {
            (0..=u8::MAX).all(|byte| match (self.next(start, byte) == state, byte.is_ascii()) {
                (true, _) => self.next(state, byte) == state,
                (false, true) => self.next(state, byte) == LexerStateId::DEAD,
                (false, false) => true,
            })
        })
    }

    /// The edges of the four widest ranges of ASCII on which `state` loops.
    fn widest_loops(&self, state: LexerStateId) -> [u8; 8] {
        let mut ranges: Vec<[u8; 2]> = Vec::new();
        for byte in (0..0x80).filter(|&byte| self.next(state, byte) == state) {
            match ranges.last_mut() {
                Some([_, end]) if *end == byte => *end += 1,
                _ => ranges.push([byte, byte + 1]),
            }
        }
        sort_by_key(&mut ranges, |[start, end]| 0x80 - (end - start));
        std::array::from_fn(|index| ranges.get(index / 2).map_or(0x80, |range| range[index % 2]))
    }

    /// Whether every character beyond ASCII leads back to `state`.
    fn loops_beyond_ascii(&self, state: LexerStateId) -> bool {
        const CONTINUATION: std::ops::RangeInclusive<u8> = 0x80..=0xbf;
        if self.spec.bytes {
            return (0x80..=u8::MAX).all(|byte| self.next(state, byte) == state);
        }
        (0xc2..=0xf4).all(|lead: u8| {
            let mut range = match lead {
                0xe0 => 0xa0..=0xbf,
                0xed => 0x80..=0x9f,
                0xf0 => 0x90..=0xbf,
                0xf4 => 0x80..=0x8f,
                _ => CONTINUATION,
            };
            let middle = (1..lead.leading_ones()).try_fold(self.next(state, lead), |from, _| {
                let mut targets =
                    std::mem::replace(&mut range, CONTINUATION).map(|byte| self.next(from, byte));
                targets.next().filter(|&first| targets.all(|other| other == first))
            });
            middle == Some(state)
        })
    }
}
