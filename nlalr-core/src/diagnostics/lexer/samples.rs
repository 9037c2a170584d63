//! A short, readable text for each terminal.

use crate::grammar::TerminalId;
use crate::lexer::{EntryId, LexerDfa, LexerSpec, LexerStateId, ModeId, TestId};
use crate::support::{IdSet, IdVec};

#[derive(Clone)]
pub struct Sample {
    pub text: Vec<u8>,
    /// The entry that matches it. `layout`'s terminals have none.
    pub entry: Option<EntryId>,
    /// What that entry asks of the next character.
    pub test: Option<TestId>,
    /// Whether it is lexed in the first mode.
    pub is_outermost: bool,
    /// Whether a blank is skipped where it is lexed.
    pub is_spaced: bool,
}

impl Sample {
    /// The text as it is written after a token with this `test`: behind a blank, if one may come.
    pub fn written(&self, dfa: &LexerDfa, test: Option<TestId>) -> Vec<u8> {
        [&b" "[..usize::from(self.is_spaced && passes(dfa, test, b" "))], &self.text].concat()
    }
}

/// Whether `text` may come after a token with this `test`.
pub fn passes(dfa: &LexerDfa, test: Option<TestId>, text: &[u8]) -> bool {
    test.map(|test| &dfa.tests[test]).is_none_or(|test| match test.bytewise {
        true => test.passes(text.first().copied().map(u32::from)),
        false => test.passes(String::from_utf8_lossy(text).chars().next().map(u32::from)),
    })
}

/// A state of the DFA, with the index of the one before it and the byte between.
struct Reached {
    state: LexerStateId,
    before: usize,
    byte: u8,
}

/// `None` for a terminal that the lexer never yields.
pub fn samples(
    spec: &LexerSpec,
    dfa: &LexerDfa,
    terminals: usize,
) -> IdVec<TerminalId, Option<Sample>> {
    let mut samples = IdVec::filled(terminals, None);
    let (mut classes, mut seen) =
        ([false; 256], IdSet::of(dfa.transitions.len(), [LexerStateId::DEAD]));
    let mut bytes = Vec::from_iter(
        (b'a'..=b'z').chain(b'1'..=b'9').chain(b'!'..=b'~').chain([b' ']).chain(0..=255),
    );
    bytes.retain(|&byte| {
        !std::mem::replace(&mut classes[dfa.classes[byte as usize] as usize], true)
    });
    for (mode, &start) in dfa.starts.entries() {
        let is_spaced = dfa.accepts[dfa.next(start, b' ')]
            .is_some_and(|entry| spec.entries[entry].terminal.is_none());
        let (mut reached, mut index) = (vec![Reached { state: start, before: 0, byte: 0 }], 0);
        while let Some(&Reached { state, .. }) = reached.get(index) {
            for id in dfa.winners(state) {
                let entry = &spec.entries[id];
                let Some(terminal) = entry.terminal.filter(|&terminal| samples[terminal].is_none())
                else {
                    continue;
                };
                let path = std::iter::successors(Some(index), |&later| Some(reached[later].before));
                let mut text: Vec<_> =
                    path.take_while(|&step| step > 0).map(|step| reached[step].byte).collect();
                text.reverse();
                text.extend(
                    entry
                        .until
                        .iter()
                        .flat_map(|(closer, _)| closer.replace("$1", "").into_bytes()),
                );
                let candidate = dfa.candidates[state].iter().find(|one| one.entry == id);
                let is_conditional = dfa.accepts[state] != Some(id) && entry.until.is_none();
                let test =
                    candidate.and_then(|candidate| candidate.test).filter(|_| is_conditional);
                samples[terminal] = Some(Sample {
                    text,
                    entry: Some(id),
                    test,
                    is_outermost: mode == ModeId(0),
                    is_spaced,
                });
            }
            for &byte in &bytes {
                if seen.insert(dfa.next(state, byte)) {
                    reached.push(Reached { state: dfa.next(state, byte), before: index, byte });
                }
            }
            index += 1;
        }
    }
    if let Some(layout) = &spec.layout {
        for (terminal, text) in layout.terminals.into_iter().zip(["\n", " ", ""]) {
            samples[terminal] = Some(Sample {
                text: text.into(),
                entry: None,
                test: None,
                is_outermost: false,
                is_spaced: false,
            });
        }
    }
    samples
}
