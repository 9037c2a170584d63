//! How the methods share out their work. A step of work is about one edge that a lookahead follows.
//!
//! Giving a search more lets it settle harder conflicts, and makes the builds slower in which it fails.

/// The kinds of regular lookahead each get one of this many parts of the budget in the first pass.
/// With fewer parts, a kind that fails delays the later ones more.
pub const FIRST_PASS_PARTS: u64 = 15;

/// The share of each conflict in the first round of one kind. It grows fourfold with each round. A
/// smaller one is fairer to easy conflicts, and takes more rounds.
pub const FIRST_SHARE: u64 = 4_500;

/// The largest share in the first pass. Nearly every conflict is settled, or found hopeless, within it.
pub const QUICK_WORK: u64 = 300_000;

/// The work on one conflict in search of a counterexample: before the first kind of lookahead, before
/// the second, and once the grammar is sure to be refused. Most hopeless conflicts are ambiguities,
/// and finding one saves all further lookahead. On other conflicts the work is lost.
pub const SHORT_AMBIGUITY_SEARCH: u64 = 3_000;
pub const MEDIUM_AMBIGUITY_SEARCH: u64 = 30_000;
pub const LONG_AMBIGUITY_SEARCH: u64 = 1_000_000;

/// A proof that only spares a trial gets this many times less work than one that is needed. With a
/// lower discount, the parser has fewer trials.
pub const TRIAL_DISCOUNT: u64 = 15;

/// An automaton with more states is not built again only to spare trials.
pub const SMALL_MACHINE: usize = 300;

/// The most states that splitting may make of a small automaton, only to spare trials.
pub const SPLIT_SMALL_MACHINE: usize = 8 * SMALL_MACHINE;

/// A step that seldom helps may have this many times the states that there are, and this many more.
pub const STATE_GROWTH: usize = 4;
pub const SPARE_STATES: usize = 5_000;

/// How often a decision at openers merges its markers and builds the automaton again.
pub const OPENER_ROUNDS: usize = 4;

/// The most states of a lookahead automaton that runs before a trial. More states spare more trials,
/// and make the tables larger.
pub const FIRST_STAGE_STATES: usize = 24;

/// Merging split states stops after this much work for each state allowed. What is left unmerged is
/// still right, but makes the tables larger.
pub const MERGE_WORK_PER_STATE: usize = 200;
