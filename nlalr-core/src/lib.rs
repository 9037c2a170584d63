//! From grammar text to parse tables, with no I/O and no global state.
//!
//! This crate is the inside of `nlalr-build` and moves in lockstep with it. Depend on that crate:
//! nothing here is a stable interface.

pub mod support;

pub mod diagnostic;
pub mod direct;
pub mod limits;

pub mod grammar;
pub mod typed;

pub mod lexer;
pub mod lower;
pub mod syntax;
#[cfg(feature = "tools")]
pub mod yacc;

pub mod automaton;
pub mod lr;
pub mod witness;

pub mod fitting;

pub mod methods;

pub mod explain;
#[cfg(feature = "tools")]
pub mod report;

#[cfg(feature = "tools")]
pub mod interpret;
pub mod tables;

pub mod clashes;
pub mod describe;
