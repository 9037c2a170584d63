//! `a`, some `b`s and at most as many `c`s: a grammar that only noncanonical parsing takes.

use std::ops::Range;

nlalr_runtime::nlalr_mod!(grammar, "/counting/grammar.rs");
pub use grammar::SentenceParser;

#[derive(Debug, PartialEq)]
pub enum Sentence {
    Surplus(Lead, Surplus),
    Balanced(Lead, Balanced),
}

/// The leading `a`, and the rule that took it.
#[derive(Debug, PartialEq)]
pub struct Lead {
    pub rule: char,
    pub span: Range<usize>,
}

/// `extra` unmatched `b`s before the matched ones.
#[derive(Debug, PartialEq)]
pub struct Surplus {
    pub extra: usize,
    pub inner: Balanced,
}

/// As many `b`s as `c`s.
#[derive(Debug, PartialEq)]
pub struct Balanced {
    pub pairs: usize,
    pub span: Range<usize>,
}
