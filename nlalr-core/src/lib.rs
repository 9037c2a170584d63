//! From grammar text to parse tables, with no I/O and no global state.
//!
//! This crate is the inside of `nlalr-build` and moves in lockstep with it. Depend on that crate:
//! nothing here is a stable interface.

pub mod ambiguity;
pub mod backend;
pub mod diagnostics;
pub mod frontend;
pub mod grammar;
pub mod lexer;
pub mod lr;
pub mod methods;
pub mod pipeline;
pub mod support;
