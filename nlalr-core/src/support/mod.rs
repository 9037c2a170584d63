//! What knows nothing of grammars: containers, graph algorithms, spans, diagnostics and limits.

mod budget;
pub mod diagnostic;
mod graph;
mod id;
mod id_set;
pub mod limits;
mod random;
mod sort;

pub use budget::{Budget, Exhausted};
pub use graph::{Components, Graph};
pub(crate) use id::define_id;
pub use id::{Id, IdVec};
pub use id_set::IdSet;
pub use random::Random;
pub use sort::{sort_by_key, sorted, sorted_ids};

/// A map that iterates in the order of insertion, and so numbers its keys.
pub type FastMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in the order of insertion, and so numbers its members.
pub type FastSet<K> = indexmap::IndexSet<K, rustc_hash::FxBuildHasher>;
