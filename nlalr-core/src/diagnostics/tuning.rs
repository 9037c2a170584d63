//! How hard diagnostics search. More effort finds more examples, fixes and warnings, and the author
//! waits longer. The searches for warnings run on every build that succeeds, so theirs is the least.

/// Causes of conflicts beyond this many are only counted.
pub const MOST_CAUSES: usize = 100;

/// How many conflicts of one cause are searched for an ambiguity briefly, and how many at length.
pub const SHORT_SEARCHES: usize = 32;
pub const LONG_SEARCHES: usize = 4;

/// The steps spent on one conflict in search of a tree that a declaration rules out.
pub const RIVAL_WORK: u64 = 100_000;

/// Checking a fix costs about this many steps for each byte that is read again, and for each state
/// that is built again.
pub const READING_COST: usize = 4;
pub const STATE_COST: usize = 2_000;

/// The samples for each way to use an action that a fix takes away.
pub const FIX_SAMPLES: usize = 150;

/// The steps for those samples, and again for going through all short inputs.
pub const FIX_WORK: u64 = 200_000;

/// The samples for each way to use an action that a declaration rules out.
pub const LOSS_SAMPLES: usize = 16;

/// That search takes this many steps, and this many more for each state of the parser.
pub const LOSS_WORK: u64 = 2_400;
pub const LOSS_WORK_PER_STATE: u64 = 20;

/// For the instances of a macro that nothing ranks: the pairs of actions that are looked at in one
/// conflict, the steps in search of two trees for one pair, and those for all.
pub const INSTANCE_PAIRS: usize = 200;
pub const INSTANCE_PAIR_WORK: u64 = 30_000;
pub const INSTANCE_WORK: u64 = 600_000;

/// The steps for finding the modes of the lexer at each place of a grammar.
pub const MODE_WORK: u64 = 500_000;

/// The steps for finding sentences in which a longer match swallows a token.
pub const SWALLOWING_WORK: u64 = 20_000_000;

/// The steps for showing that two contextual entries never tie. After them, any two states after one
/// terminal are taken to be a pair, which refuses more grammars.
pub const TIE_WORK: u64 = 5_000_000;
