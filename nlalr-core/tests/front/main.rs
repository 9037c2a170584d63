//! What grammar texts mean: their productions, values, types and lexers.
//!
//! The wording of errors is held by the snapshots of `nlalr-build`.

mod any_text;
mod branches;
mod growth;
mod lexer;
mod lowering;
mod marks;
mod mutations;
mod restrictions;
mod restrictions_at_random;
mod show;
