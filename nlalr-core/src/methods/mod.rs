//! The constructions: from a bare grammar to an automaton, or to conflicts.
//!
//! Every method starts from the LALR(1) table, and works on its conflicts in one of three ways:
//!
//! | Folder | What it does | Methods |
//! |---|---|---|
//! | `split` | Refines the machine by left context | `lr1`, `elalr` |
//! | `regular` | Gives a conflict a lookahead automaton | `xlr`, `lrr`, `nested` |
//! | `noncanonical` | Suspends a reduction until more is reduced | `nslr`, `nlalr`, `lalr-t` |
//!
//! `auto` combines them. A `Draft` holds what has been settled so far, and what any method leaves
//! goes to `trials` where the grammar allows that.

mod auto;
mod build;
mod draft;
mod invariants;
mod loops;
mod method;
mod noncanonical;
mod outcome;
mod regular;
mod settled;
mod split;
mod trials;
mod tuning;

pub use build::{build, canonical_twin};
pub use draft::{Obstacle, OpenConflict, Resolution};
pub use method::Method;
pub use outcome::{Built, Conflicts, Refusal};
pub use settled::Settled;
