//! Text to a grammar. Each folder reads one notation.

pub mod nlg;
#[cfg(feature = "tools")]
pub mod yacc;
