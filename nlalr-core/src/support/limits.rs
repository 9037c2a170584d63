//! Bounds on work and size. They count work, never time, so every machine gives the same result.

/// Bytes in a grammar file.
pub const FILE_BYTES: usize = 4 << 20;

/// How deep groups, suffixes, macro arguments, types and attributes may nest as written.
pub const NESTING: usize = 100;

/// Faults in a grammar's text that one run reports.
pub const REPORTED_FAULTS: usize = 50;

/// What one table can number.
pub const TABLE_CODES: usize = u16::MAX as usize;

/// The bounds that a user may raise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// How deep macros may instantiate one another.
    pub macro_depth: usize,
    /// The size of the grammar once macros are expanded and rules inlined, roughly in symbols.
    pub expansion_size: usize,
    /// Productions that inlining may make of one alternative. Past it, the parts stay rules.
    pub inlined_productions: usize,
    /// States of the lexer's automaton.
    pub lexer_states: usize,

    /// States of the parser's automaton.
    pub parser_states: usize,
    /// Steps spent on one attempt at lookahead automata. Searches for examples take a share of it.
    pub lookahead_work: u64,
    /// Steps that the trials of a parser may take for each token of its input.
    pub trial_work: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            macro_depth: 200,
            expansion_size: 2_000_000,
            inlined_productions: 2048,
            lexer_states: 20_000,

            parser_states: 100_000,
            lookahead_work: 30_000_000,
            trial_work: 2_000,
        }
    }
}
