//! The `.nlg` notation: `syntax` reads a tree, and `lower` makes a `typed` grammar of it.

pub mod lower;
pub mod lower_within_limits;
pub mod syntax;
pub mod typed;
