//! Where the lexer and the parser do not fit together. It takes both automata to tell.

mod modes;
mod phrases;
mod rivals;
mod samples;
mod swallowing;
mod ties;

use super::WithExample;
use crate::grammar::Grammar;
use crate::lexer::{LexerDfa, LexerSpec};
use crate::lr::automaton::Automaton;

/// A lexer and a parser.
#[derive(Clone, Copy)]
pub struct Pair<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its parser.
    pub automaton: &'a Automaton,
    /// Its lexer's entries.
    pub spec: &'a LexerSpec,
    /// Their DFA.
    pub dfa: &'a LexerDfa,
}

/// Errors for the contextual entries that tie somewhere; or else warnings of terminals that a
/// mode lacks, and of sentences that the lexer makes impossible to write.
pub fn check(pair: Pair<'_>) -> Vec<WithExample> {
    let errors = ties::errors(pair);
    if !errors.is_empty() {
        return errors;
    }
    let mut warnings = modes::warnings(pair).unwrap_or_default();
    warnings.extend(swallowing::warnings(pair));
    warnings
}
