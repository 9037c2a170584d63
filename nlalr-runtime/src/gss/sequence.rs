//! Sequences of actions that share their parts, and their lexicographic order.
//!
//! Invariant: a comparison never looks into a part that both sequences have in the same place, nor
//! twice into a pair of long parts that differ. In `((((x))))`, two readings may part at `x` and
//! meet again at each `)`; without the second rule that is quadratic.

use crate::tables::Choice;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::num::NonZeroU32;

/// Comparisons of fewer steps are not worth remembering.
const WORTH_A_NOTE: usize = 16;

/// Past this many notes, comparisons take more steps rather than more memory.
const MOST_NOTES: usize = 1 << 22;

/// The choice of an action that had no rival.
const NO_CHOICE: u16 = u16::MAX;

/// A sequence. Those made later have higher numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct SequenceId(NonZeroU32);

impl SequenceId {
    pub const EMPTY: Self = Self(NonZeroU32::MIN);
}

#[derive(Clone, Copy)]
enum Body {
    Action { rank: u16, choice: u16 },
    Pair(SequenceId, SequenceId),
}

#[derive(Clone, Copy)]
struct Sequence {
    body: Body,
    length: u32,
    /// The level of the node at which its last action is taken.
    level: u32,
}

/// How two sequences compare, within the length of the shorter.
#[derive(Clone, Copy)]
struct Note {
    pair: [SequenceId; 2],
    order: Ordering,
}

/// A hash table with linear probing, at most half full. `alloc` has none.
#[derive(Default)]
struct Notes {
    slots: Vec<Option<Note>>,
    count: usize,
}

impl Notes {
    /// The slot that has `pair`, or else the one for it.
    fn slot(&self, pair @ [left, right]: [SequenceId; 2]) -> usize {
        let hash = (u64::from(left.0.get()) << 32 | u64::from(right.0.get()))
            .wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let mut slot = (hash >> 32) as usize & (self.slots.len() - 1);
        while self.slots[slot].is_some_and(|note| note.pair != pair) {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    fn get(&self, left: SequenceId, right: SequenceId) -> Option<Ordering> {
        let slot = (self.count > 0).then(|| self.slot([left.min(right), left.max(right)]))?;
        self.slots[slot].map(|note| if left < right { note.order } else { note.order.reverse() })
    }

    fn insert(&mut self, [left, right]: [SequenceId; 2], order: Ordering) {
        if self.count == MOST_NOTES {
            return;
        }
        if 2 * self.count >= self.slots.len() {
            let larger = vec![None; (2 * self.slots.len()).max(64)];
            self.count = 0;
            for note in core::mem::replace(&mut self.slots, larger).into_iter().flatten() {
                self.insert(note.pair, note.order);
            }
        }
        let pair = [left.min(right), left.max(right)];
        let (slot, order) = (self.slot(pair), if left < right { order } else { order.reverse() });
        self.count += usize::from(self.slots[slot].replace(Note { pair, order }).is_none());
    }
}

#[derive(Default)]
pub struct Sequences {
    sequences: Vec<Sequence>,
    notes: Notes,
    /// What is still to come of each side, last first.
    rests: [Vec<SequenceId>; 2],
    /// Pairs that were in front together, and the count of actions at which the shorter ends.
    trail: Vec<([SequenceId; 2], u32)>,
}

impl Sequences {
    pub fn clear(&mut self) {
        self.sequences.clear();
        self.notes.slots.clear();
        self.notes.count = 0;
    }

    /// How much it holds.
    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&self.sequences[..]) + size_of_val(&self.notes.slots[..])
    }

    #[inline(always)]
    fn at(&self, id: SequenceId) -> &Sequence {
        &self.sequences[id.0.get() as usize - 2]
    }

    #[inline(always)]
    fn add(&mut self, body: Body, length: u32, level: u32) -> SequenceId {
        self.sequences.push(Sequence { body, length, level });
        SequenceId(SequenceId::EMPTY.0.saturating_add(self.sequences.len() as u32))
    }

    /// The sequence of one action.
    #[inline]
    pub fn action(&mut self, rank: u16, choice: Option<Choice>, level: u32) -> SequenceId {
        let choice = choice.map_or(NO_CHOICE, |choice| choice.0 as u16);
        self.add(Body::Action { rank, choice }, 1, level)
    }

    /// `first` followed by `second`.
    #[inline]
    pub fn join(&mut self, first: SequenceId, second: SequenceId) -> SequenceId {
        if first == SequenceId::EMPTY || second == SequenceId::EMPTY {
            return first.max(second);
        }
        let length = self.at(first).length.saturating_add(self.at(second).length);
        self.add(Body::Pair(first, second), length, self.at(second).level)
    }

    /// Appends the choices that `id` makes below `level`, last first. It stops after `most` parts.
    pub fn script(
        &mut self,
        id: SequenceId,
        level: u32,
        script: &mut Vec<Choice>,
        most: usize,
    ) -> bool {
        let mut pending = core::mem::take(&mut self.rests[0]);
        pending.clear();
        pending.extend((id != SequenceId::EMPTY).then_some(id));
        for _ in 0..most {
            let Some(id) = pending.pop() else { break };
            match self.at(id).body {
                Body::Pair(first, second) => pending.extend([first, second]),
                Body::Action { choice, .. } => {
                    let counts = choice != NO_CHOICE && self.at(id).level < level;
                    script.extend(counts.then_some(Choice(choice.into())));
                }
            }
        }
        self.rests[0] = pending;
        self.rests[0].is_empty()
    }

    /// The order of two sequences, and the steps that it took to find.
    pub fn compare(&mut self, sides: [SequenceId; 2]) -> (Ordering, usize) {
        for (rest, id) in self.rests.iter_mut().zip(sides) {
            rest.clear();
            rest.extend((id != SequenceId::EMPTY).then_some(id));
        }
        self.trail.clear();
        let (mut agreed, mut steps) = (0u32, 0);
        let order = loop {
            steps += 1;
            let (Some(&left), Some(&right)) = (self.rests[0].last(), self.rests[1].last()) else {
                return (self.rests[0].len().cmp(&self.rests[1].len()), steps);
            };
            let (one, other) = (*self.at(left), *self.at(right));
            let order = match (one.body, other.body) {
                _ if left == right => Some(Ordering::Equal),
                (Body::Action { rank, .. }, Body::Action { rank: rival, .. }) => {
                    Some(rank.cmp(&rival))
                }
                _ => self.notes.get(left, right),
            };
            match order {
                Some(Ordering::Equal) => {
                    self.rests.iter_mut().for_each(|rest| _ = rest.pop());
                    agreed = agreed.saturating_add(one.length);
                    while self.trail.pop_if(|&mut (_, end)| end <= agreed).is_some() {}
                }
                Some(order) => break order,
                None => {
                    let end = agreed.saturating_add(one.length.min(other.length));
                    self.trail.push(([left, right], end));
                    // The one that ends later may begin with the other.
                    let extent = |side: Sequence| (side.length > 1, side.level, side.length);
                    let (side, opened) =
                        if extent(one) > extent(other) { (0, one) } else { (1, other) };
                    if let Body::Pair(first, second) = opened.body {
                        self.rests[side].pop();
                        self.rests[side].extend([second, first]);
                    }
                }
            }
        };
        if steps >= WORTH_A_NOTE {
            // These are the pairs that hold the difference.
            for &(pair, _) in self.trail.iter().filter(|&&(_, end)| end > agreed) {
                self.notes.insert(pair, order);
            }
        }
        (order, steps)
    }
}
