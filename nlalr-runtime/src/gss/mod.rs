//! The graph-structured stack of GLR parsing: the automaton on the kinds of tokens, with every action
//! of a conflict followed at once and no action of the grammar run. Trials, the place of an error,
//! `expected`, `!` and repair all use it. It is compiled once rather than for each parser.
//!
//! | File | Job |
//! |---|---|
//! | `graph`, `garbage` | Hold the stacks, which share their tops as well as their bottoms |
//! | `advance`, `leo`, `one_stack` | Move them over one token |
//! | `history`, `least_tree`, `sequence` | Note how each came about, and find the first in the trial order |
//! | `first_reading` | Finds it one reading at a time, where there are very many |
//! | `simulator`, `resumption` | Answer the driver's questions |
//! | `viable_prefix` | Tells which terminals can come next |
//! | `plain` | Spares the simplest parsers all of that |
//! | `completion` | Finds the fewest tokens that make a sentence of some stack |
//! | `symbols` | Shows the stacks to messages and repair |

mod advance;
mod completion;
mod first_reading;
mod garbage;
pub mod graph;
mod history;
mod least_tree;
mod leo;
mod one_stack;
mod plain;
mod resumption;
mod sequence;
pub mod simulator;
mod symbols;
pub mod viable_prefix;
