//! Where an inlined symbol that derives nothing starts and ends, which is what `@L` and `@R` yield.
//!
//! It spans from the end of its left neighbour to the start of its right one. LALRPOP inlines one
//! rule at a time, so an empty symbol is a neighbour only to those that are inlined before it.

use crate::frontend::nlg::typed::Operand;
use crate::support::sort_by_key;

/// The rank of a part that has symbols. It is a neighbour to all.
pub const SOLID: u32 = u32::MAX;

/// One part of an alternative, once its own alternative is chosen.
pub struct Slot {
    /// For an empty part, its rule's place in the order of inlining.
    pub rank: u32,
    pub start: Operand,
    pub end: Operand,
}

/// Fills in the bounds of the empty slots. One with no neighbour keeps those that it has.
pub fn place_empty_slots(slots: &mut [Slot]) {
    let left = nearest_higher(slots, &mut (0..slots.len()));
    let right = nearest_higher(slots, &mut (0..slots.len()).rev());
    let mut empty: Vec<_> = (0..slots.len()).filter(|&index| slots[index].rank != SOLID).collect();
    sort_by_key(&mut empty, |&index| slots[index].rank);
    for &index in empty.iter().rev() {
        let before = left[index].map(|neighbour| slots[neighbour].end);
        let after = right[index].map(|neighbour| slots[neighbour].start);
        if let (Some(start), Some(end)) = (before.or(after), after.or(before)) {
            (slots[index].start, slots[index].end) = (start, end);
        }
    }
}

/// For each slot, the last of a higher rank that comes before it in `order`.
fn nearest_higher(slots: &[Slot], order: &mut dyn Iterator<Item = usize>) -> Vec<Option<usize>> {
    let (mut nearest, mut candidates) = (vec![None; slots.len()], Vec::<usize>::new());
    for index in order {
        while candidates.pop_if(|last| slots[*last].rank <= slots[index].rank).is_some() {}
        nearest[index] = candidates.last().copied();
        candidates.push(index);
    }
    nearest
}
