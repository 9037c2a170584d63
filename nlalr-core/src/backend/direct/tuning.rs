//! How much code a parser gets. More code parses faster, and takes rustc longer in the user's build.

/// Up to this many arms and states, all states get code, which is copied where that saves a jump or
/// a call.
pub const SMALL_PARSER: usize = 200;

/// The arms and states that get code in a larger parser. Each costs rustc about 20 ms, if actions
/// and spans are inlined.
pub const CODE_BUDGET: usize = 100;

/// Copies may add this many states to a small parser.
pub const COPYING_BUDGET: usize = 60;

/// One path passes at most this many states, which bounds the recursion here and in rustc.
pub const LONGEST_PATH: usize = 16;

/// So many states that act alike share their code. Fewer are better off with code of their own, in
/// which their gotos are known.
pub const LEAST_TWINS: usize = 5;

/// The random walks that guess which states are busiest, and the steps of each. More guess better,
/// and slow every build.
pub const WALKS: usize = 100;
pub const WALK_STEPS: usize = 400;

/// The height of the stack around which a walk stays. Lower walks favour a language's declarations,
/// and higher ones its expressions.
pub const WALK_HEIGHT: usize = 24;

/// The code for the tokens with one first byte has at most this many states of the lexer.
pub const MOST_TOKEN_STATES: usize = 120;

/// The head of that code, which is copied to each use to save a call, has at most this many.
pub const MOST_IN_HEAD: usize = 12;

/// The states of all copies of all heads. Far beyond it, LLVM takes minutes.
pub const LEXER_BUDGET: usize = 700;
