//! Chooses the repair for one syntax error.
//!
//! Source: Baker, "Extending Lookahead for LR Parsers", section 7: among the edits that the left
//! context allows, take the one after which the input can be scanned furthest. No action runs.
//!
//! Invariant: the work is bounded, by the simulator's budget and by the constants here.
//!
//! Departures: edits may start a few tokens before the error, and several are combined if one is
//! not enough.

use crate::machine::simulator::{Input, Reach, Simulator};
use crate::machine::tables::{Slot, Terminal};
use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// How many tokens past the error the rivals have run after each round.
const ROUNDS: [usize; 6] = [4, 16, 64, 256, 1_024, 4_096];

/// A repair convinces once this many tokens of the input are shifted after it.
const CONVINCING: usize = 3;

/// The most tokens that a combined repair deletes.
const MOST_DELETED: usize = 3;

/// How many insertions a combined repair tries, in the input and at its end.
const TRIES: usize = 1_500;
const TRIES_AT_END: usize = 50_000;

/// An edit of one token: an insertion, a deletion, or both.
#[derive(Clone, Copy)]
pub struct Change {
    /// The token that is deleted, or before which one is inserted.
    pub position: usize,
    pub inserted: Option<Terminal>,
    pub deletes: bool,
}

/// The threads after `changes`, which start at `place` and follow one another.
pub fn apply(simulator: &mut Simulator<'_>, place: &Reach, changes: &[Change]) -> Reach {
    let mut reach = place.clone();
    for change in changes {
        if let Some(terminal) = change.inserted {
            reach.threads = simulator.shift(&reach.threads, terminal);
        }
        reach.position += usize::from(change.deletes);
    }
    reach
}

pub struct Search<'s, 'a, 'i> {
    pub simulator: &'s mut Simulator<'a>,
    pub input: &'s mut Input<'i>,
    pub kinds: &'s [Terminal],
    /// The terminals that may be inserted, those that this input uses most first.
    pub terminals: &'s [Terminal],
}

impl Search<'_, '_, '_> {
    /// The repair for the error at `places[0]`; the other places lie before it, latest first.
    /// `hurried` says that the last repair did not help, so the input may well be rubbish.
    pub fn best(&mut self, places: &[Reach], hurried: bool) -> Option<Vec<Change>> {
        let error = places[0].position;
        let at_end = self.kinds[error] == Terminal::END;
        let mark = self.simulator.mark();
        let single = self.single(places).map(|(change, reach)| {
            let resumed = error + usize::from(change.deletes && change.position == error);
            // A stray character is an error of its own, and says nothing against this repair.
            let ends_well = reach.accepted || self.kinds[reach.position] == Terminal::FAULT;
            (change, if ends_well { usize::MAX } else { reach.position - resumed })
        });
        let shifted = single.map_or(0, |(_, shifted)| shifted);
        let combined = match shifted {
            CONVINCING.. => None,
            _ if at_end => self.combined(&places[0], TRIES_AT_END, usize::MAX),
            0 if hurried => None,
            0 => self.combined(&places[0], TRIES, usize::MAX),
            _ => self.combined(&places[0], TRIES, 2),
        };
        self.simulator.release(mark);
        let deletion = Change { position: error, inserted: None, deletes: true };
        let single = single.filter(|_| shifted > 0).map(|(change, _)| change);
        combined.or_else(|| Some(vec![single.or((!at_end).then_some(deletion))?]))
    }

    /// The edit of one token that gets furthest past the error.
    fn single(&mut self, places: &[Reach]) -> Option<(Change, Reach)> {
        let error = places[0].position;
        let mut rivals = self.candidates(places);
        for length in ROUNDS {
            for (_, reach) in &mut rivals {
                *reach = self.simulator.run(reach.clone(), self.input, error + length, usize::MAX);
            }
            let distance = |reach: &Reach| reach.position + usize::from(reach.accepted);
            let furthest =
                rivals.iter().map(|(_, reach)| distance(reach)).max().filter(|&it| it > error)?;
            let mut kept: Vec<(Change, Reach)> = Vec::new();
            for rival in rivals.into_iter().filter(|(_, reach)| distance(reach) == furthest) {
                if !kept.iter().any(|(_, reach)| self.simulator.same_future(reach, &rival.1)) {
                    kept.push(rival);
                }
            }
            rivals = kept;
            if rivals.len() == 1 || furthest < error + length {
                break;
            }
        }
        rivals.into_iter().next()
    }

    /// Every edit of one token that the left context allows, the likeliest first.
    fn candidates(&mut self, places: &[Reach]) -> Vec<(Change, Reach)> {
        let mut candidates = Vec::new();
        for place in places {
            let (position, found) = (place.position, self.kinds[place.position]);
            let mut add = |inserted, deletes, threads: &[_]| {
                let reach = Reach::new(threads.to_vec(), position + usize::from(deletes));
                candidates.push((Change { position, inserted, deletes }, reach));
            };
            if found != Terminal::END {
                add(None, true, &place.threads);
            }
            for &terminal in self.terminals {
                let threads = self.simulator.shift(&place.threads, terminal);
                if !threads.is_empty() {
                    add(Some(terminal), false, &threads);
                    if found != Terminal::END && found != terminal {
                        add(Some(terminal), true, &threads);
                    }
                }
            }
        }
        let tables = self.simulator.tables;
        let is_content = |terminal: Terminal| {
            let name = tables.names[terminal.0 as usize];
            tables.slot(terminal) != Slot::NONE
                || name.bytes().any(|byte| byte.is_ascii_alphanumeric())
        };
        // Making up content is the boldest guess, and adding punctuation the mildest.
        candidates.sort_by_key(|(change, _)| match change.inserted {
            Some(terminal) => (is_content(terminal), 2 * u8::from(change.deletes)),
            None => (false, 1),
        });
        candidates
    }

    /// Insertions at the error, then deletions, after which the input goes on convincingly. Short
    /// stacks are tried first, since an open phrase is usually what needs closing.
    fn combined(&mut self, error: &Reach, tries: usize, most_edits: usize) -> Option<Vec<Change>> {
        let position = error.position;
        let deletable = self.kinds[position..]
            .iter()
            .take(MOST_DELETED)
            .filter(|&&it| it != Terminal::END)
            .count();
        // Each holds its threads, the terminal last inserted with the node before, and their count.
        let mut nodes = vec![(error.threads.clone(), None, 0)];
        let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
        let mut tried = 0;
        while let Some(Reverse((cost, index, deleted))) = queue.pop() {
            let (threads, _, inserted) = nodes[index].clone();
            let from = Reach::new(threads.clone(), position + deleted);
            let until = from.position + CONVINCING;
            let reach = self.simulator.run(from, self.input, until, usize::MAX);
            if (reach.accepted || reach.position == until) && inserted + deleted > 0 {
                let path = core::iter::successors(nodes[index].1, |&(_, before): &(_, usize)| {
                    nodes[before].1
                });
                let mut changes: Vec<_> = path
                    .map(|(terminal, _)| Change {
                        position,
                        inserted: Some(terminal),
                        deletes: false,
                    })
                    .collect();
                changes.reverse();
                let deletion = |position| Change { position, inserted: None, deletes: true };
                changes.extend((position..position + deleted).map(deletion));
                return Some(changes);
            }
            if inserted + deleted >= most_edits {
                continue;
            }
            if deleted < deletable {
                queue.push(Reverse((cost + 4, index, deleted + 1)));
            }
            for &terminal in self.terminals.iter().filter(|_| deleted == 0 && tried < tries) {
                let shifted = self.simulator.shift(&threads, terminal);
                if let Some(thread) = shifted.first() {
                    let growth = thread.height as isize - error.threads[0].height as isize;
                    queue.push(Reverse((2 * growth + inserted as isize + 1, nodes.len(), 0)));
                    nodes.push((shifted, Some((terminal, index)), inserted + 1));
                }
            }
            tried += self.terminals.len();
        }
        None
    }
}
