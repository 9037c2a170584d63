//! The `.nlg` notation: `syntax` reads a tree, and `lower` makes a `typed` grammar of it.

pub mod fitting;
pub mod lower;
pub mod syntax;
pub mod typed;
