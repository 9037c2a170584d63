//! Running ahead: the automaton on the kinds of tokens, with every action of a conflict followed at
//! once and no action of the grammar run. Trials, placing an error, `expected`, recovery and repair
//! all use this one engine. It is compiled once rather than for each parser.
//!
//! | File | Job |
//! |---|---|
//! | `graph` | Holds the stacks, which share their tops as well as their bottoms |
//! | `advance`, `descent`, `lone` | Move them over one token |
//! | `history`, `least`, `sequence` | Note how each came about, and find the first in the trial order |
//! | `backtracking` | Finds it one reading at a time, where there are very many |
//! | `foresight`, `resumption` | Answer the driver's questions |
//! | `prefix` | Answers those of a contextual lexer |
//! | `plain` | Spares the simplest parsers all of that |
//! | `completion` | Finds the fewest tokens that make a sentence of some stack |
//! | `symbols` | Shows the stacks to messages and repair |

mod advance;
mod backtracking;
mod completion;
mod descent;
pub mod foresight;
pub mod graph;
mod history;
mod least;
mod lone;
mod plain;
pub mod prefix;
mod resumption;
mod sequence;
mod symbols;
