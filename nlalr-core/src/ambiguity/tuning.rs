//! How the searches spend their steps. A wider search finds more counterexamples, and a narrower one
//! gets further within the same budget.

/// How many pairs of the actions of one conflict are searched for an ambiguity.
pub const MOST_PAIRS: usize = 64;

/// A token weighs as much as this many states on the stacks. More gives shorter examples; states
/// count so that runs of empty phrases end.
pub const TOKEN_WEIGHT: u64 = 6;

/// What keeping a configuration or a stack costs, in steps. They make a budget bound memory too.
pub const CONFIGURATION_COST: usize = 20;
pub const STACK_COST: usize = 4;

/// A shift is tried in at most this many of the states that lose it to one reduction.
pub const MOST_STATES: usize = 3;

/// The steps that one sample may take. More allows longer sentences, and fewer of them.
pub const SAMPLE_WORK: u64 = 5_000;

/// How many of the phrases around a shift may end in another way than the shortest.
pub const FREE_ENDINGS: usize = 2;

/// More stacks than this after a short input show a very ambiguous grammar, for which a search that
/// finds no loss is trusted less.
pub const CROWD: usize = 8;
