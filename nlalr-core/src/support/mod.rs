//! Containers and graph algorithms that know nothing of grammars.

mod budget;
mod graph;
mod id;
mod id_set;
mod sort;

pub use budget::{Budget, Exhausted};
pub use graph::{Components, Graph};
pub(crate) use id::define_id;
pub use id::{Id, IdVec};
pub use id_set::IdSet;
pub use sort::{sort_by_key, sorted, sorted_ids};

/// A map that iterates in the order of insertion, and so numbers its keys.
pub type FastMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in the order of insertion, and so numbers its members.
pub type FastSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
