//! The built-in lexer: from its entries to a DFA over bytes.

mod ascii;
mod build;
mod condition;
mod determinize;
mod dfa;
pub(crate) mod fixed_text;
mod folding;
mod group;
mod lint;
mod minimize;
mod next_character;
pub(crate) mod notation;
mod regex;
mod spec;
mod winners;

pub use build::build;
pub(crate) use condition::Search;
pub use dfa::{Candidate, LexerDfa, LexerStateId, TestId, Tie};
pub use lint::lint;
pub use next_character::Test;
pub(crate) use regex::within;
pub use spec::{Cut, Entry, EntryId, Layout, LexerSpec, ModeId, Part, Pattern, Regex, Switch};
