//! Bounds on work and size. They count work, never time, so every machine gives the same result.

/// The bounds that a user may raise.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Limits {
    /// How deep macros may instantiate one another.
    pub macro_depth: usize,
    /// States of the lexer's automaton.
    pub lexer_states: usize,

    /// States of the parser's automaton.
    pub parser_states: usize,
    /// Steps spent on building lookahead automata.
    pub lookahead_work: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            macro_depth: 200,
            lexer_states: 20_000,

            parser_states: 100_000,
            lookahead_work: 50_000_000,
        }
    }
}
