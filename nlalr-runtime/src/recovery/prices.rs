//! Every number that tunes repair: what each edit costs, and how far and how long the search looks.
//!
//! The repair with the least sum of prices wins. A price of 16 stands for one bit of information.

/// What an edit costs.
pub type Price = i32;

pub const BIT: f32 = 16.0;

// The edit of one token costs what it does to the likelihood of the text, and these.

/// Inserting a word or a pattern is bolder than inserting punctuation, which is free.
pub const INSERTING_A_WORD: Price = 48;
pub const REPLACING_BY_PUNCTUATION: Price = 32;
pub const DELETING: Price = 16;
/// For each token between the edit and the error, where likelihood is known and where it is not.
pub const TOKEN_BACK: [Price; 2] = [8, 1];
/// Where likelihood is known, the first three prices count for so many times less.
pub const LIKELIHOOD_OUTWEIGHS: Price = 4;

/// Added to an edit after which the text is lexed in another mode, as when code becomes a string.
pub const CHANGING_THE_MODE: Price = 24;

/// The edit of a bracket that indentation calls for. It comes before any other.
pub const HINTED: Price = -500;

// A longer edit costs the first of these, and one of the others for each token.

/// More than any edit of one token.
pub const SEVERAL_TOKENS: Price = 800;
/// A token that an open phrase needs in order to end, or the first token inserted.
pub const NEEDED_TOKEN: Price = 40;
/// An opener or a line break, as at the end of the line that heads a block.
pub const OPENER: Price = 300;
pub const OTHER_TOKEN: Price = 700;
/// So high that two errors are not mended by giving up what lies between them.
pub const DELETED_TOKEN: Price = 800;

// An edit costs more if the input then runs into another error.

/// So high that a whole line is rather made up.
pub const NEXT_ERROR: Price = 2_000;
/// For each halving of the distance to that error.
pub const NEXT_ERROR_NEARER: Price = 100;
/// If the edit has opened a bracket that is still open there, as that is one more error in waiting.
pub const STILL_OPEN: Price = 1_000;
/// In place of the first, if it comes within [`CONVINCING`] tokens. A longer edit is then no repair.
pub const NEXT_ERROR_AT_ONCE: Price = 16_000;
/// In place of all those, if the edit mends the last line and the text then only ends too early.
pub const EARLY_END: Price = 700;

// The likelihood of a text goes by how often its tokens occur in a row.

/// How many tokens are counted together. More would need a longer text to learn from.
pub const ORDER: usize = 3;
/// The fewest tokens that are worth counting.
pub const FEWEST_TOKENS: usize = 64;
/// How many sightings a shorter context is worth. More would trust small counts less.
pub const SMOOTHING: f32 = 3.0;

// Distances, in tokens.

/// Repair looks this far before and after an error. More finds the lost brackets of longer blocks,
/// and lets more of a text bear on each error.
pub const REACH: usize = 8_192;
/// Any token this near before an error may be edited, as a mistake often shows a little late.
pub const BACKING_UP: usize = 6;
/// The most tokens that an edit inserts without an open phrase needing them.
pub const FREE_INSERTIONS: usize = 3;
/// An edit convinces if so many tokens of the input can follow it. Otherwise it is no advice, and
/// the next error counts as the same one.
pub const CONVINCING: usize = 3;
/// A token is not worth advising if more than the first number of others would do as well for the
/// second number of tokens.
pub const RIVALS: (usize, usize) = (3, 24);
/// The most brackets that are closed at the end of an input, if its parser has trials. A trial
/// through more would take hundreds of megabytes.
pub const CLOSERS_WITH_TRIALS: usize = 1 << 18;
/// How many of the earliest and of the latest hints of indentation are taken.
pub const HINTS: usize = 5;

// Work, in steps of the graph-structured stack. More finds longer repairs, more slowly.

/// What one search may spend on making longer edits, before and after it has a convincing one.
pub const MAKING_EDITS: [usize; 2] = [100_000, 20_000];
/// What it counts for holding one edit.
pub const ONE_EDIT: usize = 16;
/// What it may spend in all.
pub const ONE_SEARCH: usize = 1_000_000;
/// How many repairs in a row may get no further in the text, or at its end no lower in the stack.
pub const IDLE_ROUNDS: usize = 8;
/// What each token adds to the steps of all searches. They can save those of [`REACH`] tokens.
pub const PER_TOKEN: usize = 512;
