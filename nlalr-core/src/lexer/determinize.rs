//! The subset construction, over the byte classes of the NFA.
//!
//! Rather than visit every NFA state once for each class, it deals each transition out to its classes
//! and closes each distinct set of targets once, which matters in an unoptimised build script. It
//! keeps every match of a state, as ties need that.

use super::dfa::{Candidate, LexerStateId};
use super::spec::{LexerSpec, ModeId};
use crate::support::limits::Limits;
use crate::support::{FastMap, FastSet, Id, IdVec, sorted_ids};
use regex_automata::nfa::thompson::{NFA, State, Transition};
use regex_automata::util::primitives::{PatternID, StateID};

/// NFA states and transitions that may be visited for each state that the DFA may have.
const WORK_PER_STATE: usize = 1500;

impl Id for StateID {
    #[inline(always)]
    fn new(index: usize) -> Self {
        Self::new_unchecked(index)
    }

    #[inline(always)]
    fn index(self) -> usize {
        self.as_usize()
    }
}

/// The steps of `state` that read a byte. The compiler makes no dense states.
pub fn transitions(state: &State) -> &[Transition] {
    match state {
        State::ByteRange { trans } => std::slice::from_ref(trans),
        State::Sparse(sparse) => &sparse.transitions,
        State::Dense(_) => unreachable!("regex-automata compiled a dense state"),
        _ => &[],
    }
}

/// Adds the states that `state` leads to.
fn successors(state: &State, found: &mut Vec<StateID>) {
    match state {
        State::Union { alternates } => found.extend_from_slice(alternates),
        State::BinaryUnion { alt1, alt2 } => found.extend_from_slice(&[*alt1, *alt2]),
        _ => found.extend(transitions(state).iter().map(|step| step.next)),
    }
}

/// A DFA whose states are sets of NFA states, numbered breadth first.
pub struct Subsets {
    pub classes: [u8; 256],
    pub transitions: IdVec<LexerStateId, Vec<LexerStateId>>,
    /// The entries that match on entering a state. A start state has none.
    pub matches: IdVec<LexerStateId, Vec<Candidate>>,
    pub starts: IdVec<ModeId, LexerStateId>,
    /// The state from which each was first reached.
    parents: IdVec<LexerStateId, Option<LexerStateId>>,
}

impl Subsets {
    /// A shortest text that leads to `state`, quoted, and readable where there is a choice.
    pub fn example(&self, mut state: LexerStateId, as_bytes: bool) -> String {
        let mut bytes = Vec::new();
        while let Some(parent) = self.parents[state] {
            let row = &self.transitions[parent];
            let mut readable_first = (b'a'..=b'z').chain(b'!'..=b'~').chain(0..=255);
            bytes.extend(
                readable_first.find(|&byte| row[self.classes[byte as usize] as usize] == state),
            );
            state = parent;
        }
        bytes.reverse();
        match as_bytes {
            true => format!("\"{}\"", bytes.escape_ascii()),
            false => format!("{:?}", String::from_utf8_lossy(&bytes)),
        }
    }
}

/// Pattern `i` of `nfa` is `patterns[i]`, and has no captures or anchors. The error is the pattern to
/// blame for the size.
pub fn determinize(
    nfa: &NFA,
    patterns: &[Candidate],
    spec: &LexerSpec,
    limits: &Limits,
) -> Result<Subsets, usize> {
    let classes = std::array::from_fn(|byte| nfa.byte_classes().get(byte as u8));
    let start = |pattern| nfa.start_pattern(PatternID::must(pattern));
    let starts = Vec::from_iter((0..patterns.len()).filter_map(start));
    let mut builder = Builder {
        states: nfa.states(),
        patterns,
        dfa: Subsets {
            classes,
            transitions: IdVec::new(),
            matches: IdVec::new(),
            starts: IdVec::new(),
            parents: IdVec::new(),
        },
        sets: FastSet::default(),
        by_targets: FastMap::default(),
        visited: IdVec::filled(nfa.states().len(), 0),
        round: 0,
        work: 0,
    };
    builder.state(&[], None, None);
    let mut roots = IdVec::<ModeId, _>::filled(spec.modes.len(), Vec::new());
    for (index, pattern) in patterns.iter().enumerate() {
        for &mode in &spec.entries[pattern.entry].modes {
            roots[mode].push(starts[index]);
        }
    }
    for (mode, roots) in roots.entries() {
        let start = builder.state(roots, Some(mode), None);
        builder.dfa.starts.push(start);
    }
    let mut buckets = vec![Vec::new(); classes[255] as usize + 1];
    while builder.dfa.transitions.len() < builder.sets.len() {
        if builder.sets.len() > limits.lexer_states
            || builder.work / WORK_PER_STATE > limits.lexer_states
        {
            return Err(builder.most_varied_pattern(&starts));
        }
        builder.add_row(&mut buckets);
    }
    Ok(builder.dfa)
}

struct Builder<'nfa> {
    states: &'nfa [State],
    patterns: &'nfa [Candidate],
    dfa: Subsets,
    /// Each DFA state's NFA states that read or match, ascending. A start state also has its mode,
    /// which keeps transitions from leading to it.
    sets: FastSet<(Vec<StateID>, Option<ModeId>)>,
    /// The DFA state for each set of targets, before its closure.
    by_targets: FastMap<Vec<StateID>, LexerStateId>,
    /// For each NFA state, the last round in which a closure met it.
    visited: IdVec<StateID, u32>,
    round: u32,
    work: usize,
}

impl Builder<'_> {
    /// Adds the transitions of the first state that has none.
    fn add_row(&mut self, buckets: &mut [Vec<StateID>]) {
        let source = LexerStateId::new(self.dfa.transitions.len());
        let (classes, mut work) = (&self.dfa.classes, buckets.len());
        for &member in &self.sets[source.index()].0 {
            for &Transition { start, end, next } in transitions(&self.states[member.as_usize()]) {
                let (mut class, last) =
                    (classes[start as usize] as usize, classes[end as usize] as usize);
                work += 1 + last - class;
                while class <= last {
                    buckets[class].push(next);
                    class += 1;
                }
            }
        }
        self.work += work;
        let mut row = vec![LexerStateId::DEAD; buckets.len()];
        for class in 0..buckets.len() {
            let targets = &buckets[class];
            if targets.is_empty() {
                continue;
            }
            row[class] = if class > 0 && *targets == buckets[class - 1] {
                row[class - 1]
            } else if let Some(&known) = self.by_targets.get(targets) {
                known
            } else {
                let state = self.state(targets, None, Some(source));
                self.by_targets.insert(targets.clone(), state);
                state
            };
        }
        buckets.iter_mut().for_each(Vec::clear);
        self.dfa.transitions.push(row);
    }

    /// The DFA state for the closure of `roots`.
    fn state(
        &mut self,
        roots: &[StateID],
        start_of: Option<ModeId>,
        parent: Option<LexerStateId>,
    ) -> LexerStateId {
        self.round += 1;
        let (mut pending, mut members) = (roots.to_vec(), Vec::new());
        while let Some(member) = pending.pop() {
            self.work += 8;
            if std::mem::replace(&mut self.visited[member], self.round) == self.round {
                continue;
            }
            match &self.states[member.as_usize()] {
                State::Match { .. } if start_of.is_some() => {}
                fork @ (State::Union { .. } | State::BinaryUnion { .. }) => {
                    successors(fork, &mut pending)
                }
                _ => members.push(member),
            }
        }
        let (index, is_new) = self.sets.insert_full((sorted_ids(members), start_of));
        if is_new {
            let mut matches = Vec::new();
            for &member in &self.sets[index].0 {
                if let State::Match { pattern_id } = self.states[member.as_usize()] {
                    matches.push(self.patterns[pattern_id.as_usize()]);
                }
            }
            self.dfa.matches.push(matches);
            self.dfa.parents.push(parent);
        }
        LexerStateId::new(index)
    }

    /// The pattern whose NFA states occur in the most combinations.
    fn most_varied_pattern(&self, starts: &[StateID]) -> usize {
        let mut owners = IdVec::filled(self.visited.len(), None);
        for (pattern, &start) in starts.iter().enumerate() {
            let mut pending = vec![start];
            while let Some(member) = pending.pop() {
                if owners[member].replace(pattern).is_none() {
                    successors(&self.states[member.as_usize()], &mut pending);
                }
            }
        }
        let (mut seen, mut counts) = (FastSet::default(), vec![0u32; self.patterns.len()]);
        for (members, _) in &self.sets {
            for own in members.chunk_by(|&a, &b| owners[a] == owners[b]) {
                if let (Some(pattern), true) = (owners[own[0]], seen.insert(own.to_vec())) {
                    counts[pattern] += 1;
                }
            }
        }
        (0..counts.len()).max_by_key(|&pattern| counts[pattern]).unwrap_or_default()
    }
}
