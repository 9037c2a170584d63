//! Where the lexer and the parser do not fit together. It takes both automata to tell.

mod modes;
mod phrases;
mod rivals;
mod samples;
mod swallowing;
mod ties;

use crate::grammar::{Grammar, TerminalId};
use crate::lexer::{LexerDfa, LexerSpec};
use crate::lr::automaton::Automaton;
use crate::support::diagnostic::Diagnostic;

/// A fault or a doubt, and the terminals that show it.
#[derive(Clone, Debug)]
pub struct Clash {
    /// The message.
    pub diagnostic: Diagnostic,
    /// The index of the start that a sentence belongs to; 0 for a tie.
    pub start: usize,
    /// A sentence that cannot be written, or the input before a tie. It may be empty.
    pub example: Vec<TerminalId>,
}

impl Clash {
    fn without_example(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, start: 0, example: Vec::new() }
    }
}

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
pub fn clashes(pair: Pair<'_>) -> Vec<Clash> {
    let errors = ties::errors(pair);
    if !errors.is_empty() {
        return errors;
    }
    let mut warnings = modes::warnings(pair).unwrap_or_default();
    warnings.extend(swallowing::warnings(pair));
    warnings
}
