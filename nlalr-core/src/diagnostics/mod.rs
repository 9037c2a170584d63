//! What the author of a grammar is told: conflicts, warnings about the lexer, and the HTML report.

pub mod conflicts;
pub mod lexer;
#[cfg(feature = "tools")]
pub mod report;
