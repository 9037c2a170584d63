//! What every method starts from: the LR(0) machine, its lookaheads and its table of actions.
//!
//! ```text
//! Facts -> Machine -> Lookaheads -> Table
//! ```
//!
//! A [`Machine`] is the LR(0) machine or any refinement of it. The later stages work on all alike,
//! so a method that splits states only has to produce another machine.

pub mod automaton;
mod declared;

mod lookaheads;
mod lr0;
mod machine;
mod table;

pub use crate::grammar::{Facts, ItemFacts, ItemId};
pub use declared::{Choice, Ruling, is_covered, ruling, surviving_choices, trial_place};
pub use lookaheads::{Lookaheads, TransitionId};
pub use machine::{Machine, MachineState, Room, SizeGuard, TooLarge};
pub use table::{Conflict, Row, Table};
