//! How likely some tokens are, going by the input around them: a trigram model.
//!
//! Source: Campbell, Hindle and Amaral, "Syntax Errors Just Aren't Natural", with the interpolated
//! counts of Chen and Goodman, "An Empirical Study of Smoothing Techniques for Language Modeling".
//!
//! Invariant: it depends only on the kinds of the tokens, never on what the actions read.
//!
//! Departure: the corpus is the input itself. A short one tells nothing, and is not counted.

use super::prices::{FEWEST_TOKENS, ORDER, SMOOTHING};
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::vec;
use alloc::vec::Vec;

pub struct Likelihood {
    /// The terminals of the language, those that the input uses most first.
    pub terminals: Vec<Terminal>,
    frequencies: Vec<u32>,
    total: usize,
    /// How often each short sequence occurs, by its hash; empty if the input is not counted.
    counters: Vec<u16>,
}

/// The information in something with this probability. The bits of a float are nearly its logarithm.
pub fn bits(probability: f32) -> f32 {
    (1f32.to_bits() as i32 - probability.to_bits() as i32) as f32 / (1 << 23) as f32
}

fn extend(hash: u32, terminal: Terminal) -> u32 {
    (hash.rotate_left(9) ^ (terminal.0 + 1)).wrapping_mul(0x9e37_79b1)
}

impl Likelihood {
    /// The model of `sample`, which has fewer than 2¹⁶ tokens.
    pub fn new(Language { tables, glossary, .. }: Language<'_>, sample: &[Terminal]) -> Self {
        let mut frequencies = vec![0_u32; tables.names.len()];
        sample.iter().for_each(|terminal| frequencies[terminal.0 as usize] += 1);
        let mut terminals = Vec::from_iter(tables.input_terminals());
        terminals.sort_by_cached_key(|&own| {
            (!frequencies[own.0 as usize], !glossary.is_delimiter(own), glossary.is_operator(own))
        });
        let mut model = Self { terminals, frequencies, total: sample.len(), counters: Vec::new() };
        if sample.len() >= FEWEST_TOKENS {
            model.counters = vec![0; (8 * sample.len()).next_power_of_two().min(1 << u16::BITS)];
            for window in sample.windows(ORDER) {
                let mut hash = extend(0, window[ORDER - 1]);
                for &earlier in window[..ORDER - 1].iter().rev() {
                    hash = extend(hash, earlier);
                    let counter = model.counter(hash);
                    model.counters[counter] = model.counters[counter].saturating_add(1);
                }
            }
        }
        model
    }

    pub fn is_counted(&self) -> bool {
        !self.counters.is_empty()
    }

    pub fn is_used(&self, terminal: Terminal) -> bool {
        self.frequencies[terminal.0 as usize] > 0
    }

    fn counter(&self, hash: u32) -> usize {
        (hash >> 16) as usize & (self.counters.len() - 1)
    }

    /// How probable `terminal` is, whatever stands before it.
    pub fn share(&self, terminal: Terminal) -> f32 {
        (self.frequencies[terminal.0 as usize] as f32 + 0.25) / self.total as f32
    }

    /// The information in `sequence`, once its first few tokens are known. If it `is_written` so in
    /// the input, that does not count, so that a mistake does not vouch for itself.
    pub fn information(&self, sequence: &[Terminal], is_written: bool) -> f32 {
        let count = |hash| u32::from(self.counters[self.counter(hash)]);
        let of_last = |window: &[Terminal]| {
            let last = window[ORDER - 1];
            let (mut whole, mut context, mut chance) = (extend(0, last), 0, self.share(last));
            for (length, &earlier) in window[..ORDER - 1].iter().rev().enumerate() {
                (whole, context) = (extend(whole, earlier), extend(context, earlier));
                let occasions =
                    if length == 0 { self.frequencies[earlier.0 as usize] } else { count(context) };
                let [seen, occasions] = [count(whole).min(occasions), occasions]
                    .map(|count| count.saturating_sub(is_written.into()) as f32);
                chance = (seen + SMOOTHING * chance) / (occasions + SMOOTHING);
            }
            bits(chance)
        };
        sequence.windows(ORDER).map(of_last).sum()
    }
}
