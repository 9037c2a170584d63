//! Containers and graph algorithms that know nothing of grammars.

mod hash;
mod id;
mod id_set;

pub use hash::{FastHasher, FastMap, FastSet};
pub(crate) use id::define_id;
pub use id::{Id, IdVec};
pub use id_set::IdSet;
