//! The tables of what a lexer may have besides its DFA. Each is empty unless it is used.

use super::terminal_code;
use crate::grammar::TerminalId;
use crate::lexer::{Candidate, EntryId, LexerDfa, LexerSpec, LexerStateId};
use crate::support::FastMap;
use nlalr_runtime::internal::{self as runtime, Outcome};

/// The owner of the runtime's `Conditions`, whose documentation describes the fields.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs)]
pub struct Conditions {
    pub lists: Vec<u32>,
    pub candidates: Vec<[u16; 4]>,
    pub tests: Vec<[u32; 3]>,
    pub ranges: Vec<[u32; 2]>,
    pub contextual: bool,
}

/// The owner of the runtime's `Closers`.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs)]
pub struct Closers {
    pub entries: Vec<[u32; 3]>,
    pub texts: Vec<u8>,
    pub nodes: Vec<[u32; 3]>,
}

/// The owner of the runtime's `Layout`.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct Lines {
    pub newline: Outcome,
    pub indent: Outcome,
    pub dedent: Outcome,
    pub brackets: Vec<i8>,
}

pub(super) fn code(terminal: TerminalId) -> u16 {
    terminal_code(terminal) as u16
}

pub(super) fn outcome(spec: &LexerSpec, entry: EntryId) -> [u16; 2] {
    [spec.entries[entry].terminal.map_or(Outcome::SKIP, code), entry.0 as u16]
}

impl Conditions {
    /// `order` lists the states as the runtime numbers them.
    pub(super) fn new(spec: &LexerSpec, dfa: &LexerDfa, order: &[LexerStateId]) -> Self {
        let mut conditions = Self { contextual: spec.is_contextual(), ..Self::default() };
        if dfa.candidates.iter().all(Vec::is_empty) {
            return conditions;
        }
        let Self { lists, candidates, tests, ranges, .. } = &mut conditions;
        let end = [Outcome::NO_MATCH, 0, 0, 0];
        candidates.push(end);
        let mut known = FastMap::default();
        for &state in order {
            let (own, sure) = (&dfa.candidates[state], dfa.accepts[state]);
            let add = || {
                let start = candidates.len() as u32;
                for Candidate { entry, test } in
                    own.iter().copied().chain(sure.map(|entry| Candidate { entry, test: None }))
                {
                    let [terminal, number] = outcome(spec, entry);
                    let test = test.map_or(0, |test| test.0 as u16 + 1);
                    let asked =
                        spec.entries[entry].terminal.filter(|_| spec.entries[entry].contextual);
                    let asked = asked.map_or(0, |asked| code(spec.first_part(asked)));
                    candidates.push([terminal, number, test, asked]);
                }
                candidates.push(end);
                start
            };
            lists.push(if own.is_empty() {
                0
            } else {
                *known.entry((own, sure)).or_insert_with(add)
            });
        }
        for test in dfa.tests.iter() {
            let flags = (u32::from(test.negated) * runtime::Conditions::NEGATED)
                | (u32::from(test.with_end) * runtime::Conditions::WITH_END)
                | (u32::from(test.bytewise) * runtime::Conditions::BYTEWISE);
            tests.push([ranges.len() as u32, (ranges.len() + test.ranges.len()) as u32, flags]);
            ranges.extend(&test.ranges);
        }
        conditions
    }

    pub(crate) fn view(&self) -> runtime::Conditions<'_> {
        let Self { lists, candidates, tests, ranges, contextual } = self;
        runtime::Conditions { lists, candidates, tests, ranges, contextual: *contextual }
    }
}

impl Closers {
    pub(super) fn new(spec: &LexerSpec, dfa: &LexerDfa) -> Self {
        let mut closers = Self::default();
        if spec.entries.iter().all(|entry| entry.until.is_none()) {
            return closers;
        }
        let Self { entries, texts, nodes } = &mut closers;
        for (entry, group) in spec.entries.iter().zip(dfa.groups.iter()) {
            let Some((closer, _)) = &entry.until else {
                entries.push([0; 3]);
                continue;
            };
            let (start, base) = (texts.len() as u32, nodes.len() as u32);
            let pieces = Vec::from_iter(closer.split("$1").map(str::as_bytes));
            texts.extend(pieces.join(&runtime::Closers::GROUP));
            entries.push([start, texts.len() as u32, if group.is_empty() { 0 } else { base + 1 }]);
            let moved = |node: u32| if node == 0 { 0 } else { base + node };
            nodes.extend(
                group
                    .iter()
                    .map(|&[operation, next, other]| [operation, moved(next), moved(other)]),
            );
        }
        closers
    }

    pub(crate) fn view(&self) -> runtime::Closers<'_> {
        runtime::Closers { entries: &self.entries, texts: &self.texts, nodes: &self.nodes }
    }
}

impl Lines {
    pub(super) fn new(spec: &LexerSpec) -> Option<Self> {
        let layout = spec.layout.as_ref()?;
        let [newline, indent, dedent] = std::array::from_fn(|index| Outcome {
            terminal: code(layout.terminals[index]),
            entry: (spec.entries.len() + index) as u16,
        });
        let mut brackets = Vec::new();
        for &(terminal, role) in &layout.brackets {
            brackets.resize(brackets.len().max(code(terminal) as usize + 1), 0);
            brackets[code(terminal) as usize] = role;
        }
        Some(Self { newline, indent, dedent, brackets })
    }

    pub(crate) fn view(&self) -> runtime::Layout<'_> {
        let Self { newline, indent, dedent, ref brackets } = *self;
        runtime::Layout { newline, indent, dedent, brackets }
    }
}

/// What the runtime's `LexerTables::parts` holds. The parts are the last terminals.
pub(super) fn parts(spec: &LexerSpec) -> Vec<[u16; 2]> {
    let all = spec.cuts.iter().flat_map(|cut| &cut.parts);
    let mut table =
        vec![[0; 2]; all.map(|part| code(part.terminal) as usize + 1).max().unwrap_or(0)];
    for cut in &spec.cuts {
        let mut next = 0;
        for part in cut.parts.iter().rev() {
            table[code(part.terminal) as usize] = [next, part.length as u16];
            next = code(part.terminal);
        }
        table[code(cut.whole) as usize] = [next, 0];
    }
    table
}
