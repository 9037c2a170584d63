//! Insertion-ordered maps with a cheap hash. SipHash is the dearest part of an unoptimised lookup.

use std::hash::{BuildHasherDefault, Hasher};

/// A map that iterates in insertion order.
pub type FastMap<K, V> = indexmap::IndexMap<K, V, BuildHasherDefault<FastHasher>>;

/// A set that iterates in insertion order.
pub type FastSet<K> = indexmap::IndexSet<K, BuildHasherDefault<FastHasher>>;

/// A multiplicative hash for keys made of small integers.
#[derive(Clone, Copy, Debug, Default)]
pub struct FastHasher(u64);

impl Hasher for FastHasher {
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 ^ (self.0 >> 29)
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let [a, b, c, d, e, f, g, h, rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([*a, *b, *c, *d, *e, *f, *g, *h]));
            bytes = rest;
        }
        while let [byte, rest @ ..] = bytes {
            self.write_u64(*byte as u64);
            bytes = rest;
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = (self.0 ^ (self.0 >> 32) ^ word).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
