//! What the author of a grammar is told: conflicts, warnings about the lexer, and the HTML report.

pub mod conflicts;
pub mod lexer;
#[cfg(feature = "tools")]
pub mod report;
mod tuning;

use crate::grammar::TerminalId;
use crate::support::diagnostic::Diagnostic;

/// A diagnostic, and an input that shows it.
#[derive(Clone, Debug)]
pub struct WithExample {
    /// The message.
    pub diagnostic: Diagnostic,
    /// The index of the start that the input belongs to.
    pub start: usize,
    /// A sentence that is lost, or the input before two entries of the lexer tie. It may be empty.
    pub example: Vec<TerminalId>,
}
