//! Matches that count only before certain characters, or only where the parser can use them.

use super::source::Context;
use super::tables::Outcome;
use crate::tables::Terminal;

/// The entries that match in each state, where some of them are conditional.
#[derive(Clone, Copy, Debug)]
pub struct Conditions<'a> {
    /// Empty, or by state where its candidates start; 0 if its outcome says it all.
    pub lists: &'a [u32],
    /// Best first: a terminal, an entry, one past the index of its test or 0, and the terminal
    /// that the parser must accept or 0. [`Outcome::NO_MATCH`] ends a list.
    pub candidates: &'a [[u16; 4]],
    /// For each test of the next character: its range in `ranges`, and its flags.
    pub tests: &'a [[u32; 3]],
    /// The first and the last of some characters, ascending within a test.
    pub ranges: &'a [[u32; 2]],
    /// Whether any entry is contextual.
    pub contextual: bool,
}

impl Conditions<'_> {
    /// The test passes on the characters outside its ranges.
    pub const NEGATED: u32 = 1;
    /// The ranges count the end of the input in.
    pub const WITH_END: u32 = 2;
    /// The ranges are of bytes.
    pub const BYTEWISE: u32 = 4;

    /// Whether `state` has candidates.
    #[inline(always)]
    pub fn apply_to(&self, state: usize) -> bool {
        !self.lists.is_empty() && self.lists[state] != 0
    }

    /// The best candidate of `state` that may end a token before `rest`.
    #[inline]
    pub(super) fn winner(
        &self,
        state: usize,
        rest: &[u8],
        context: &mut Context<'_>,
    ) -> Option<Outcome> {
        for &[terminal, entry, test, asked] in &self.candidates[self.lists[state] as usize..] {
            if terminal == Outcome::NO_MATCH {
                break;
            }
            if (test == 0 || self.passes(test as usize - 1, rest))
                && (asked == 0 || context(Terminal(asked as u32)))
            {
                return Some(Outcome { terminal, entry });
            }
        }
        None
    }

    fn passes(&self, test: usize, rest: &[u8]) -> bool {
        let [first, end, flags] = self.tests[test];
        let ranges = &self.ranges[first as usize..end as usize];
        let holds = |code: u32| {
            let index = ranges.partition_point(|&[_, last]| last < code);
            ranges.get(index).is_some_and(|&[first, _]| first <= code)
        };
        let is_inside = match rest.first() {
            None => flags & Self::WITH_END != 0,
            Some(&byte) if byte.is_ascii() || flags & Self::BYTEWISE != 0 => holds(byte as u32),
            Some(&byte) => {
                let encoded = rest.get(..byte.leading_ones() as usize).unwrap_or_default();
                let character = core::str::from_utf8(encoded).unwrap_or_default().chars().next();
                character.is_some_and(|character| holds(character as u32))
            }
        };
        is_inside != (flags & Self::NEGATED != 0)
    }
}
