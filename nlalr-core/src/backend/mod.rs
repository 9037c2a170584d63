//! An automaton to something that runs: tables, plans for direct code, Rust, and the interpreter.

pub mod describe;
pub mod direct;
#[cfg(feature = "tools")]
pub mod interpret;
pub mod listing;
pub mod rust;
pub mod tables;
