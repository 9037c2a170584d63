//! Plans code for the states and tokens that earn it. The tables do the rest.
//!
//! Source: Pennello, "Very Fast LR Parsing", for states as code. The rest is ours.
//!
//! Invariant: the code makes the table loop's shifts and reductions, on the same lookaheads. Where it
//! has no arm it leaves, with the stack that the loop would have had.
//!
//! | File | Job |
//! |---|---|
//! | `machine` | The states as code needs them |
//! | `heat` | Guesses which are used most, and chooses within the budget |
//! | `blocks`, `known` | Follows the chosen ones while the stack is known |
//! | `order` | Makes most jumps go forward |
//! | `unroll`, `reads` | Turns the lexer's DFA into code, and gives each state the part that it needs |
//! | `tuning` | The budgets |

mod blocks;
mod heat;
mod known;
mod machine;
mod order;
mod reads;
mod tuning;
mod unroll;

pub use reads::{Firsts, Lane, Reads, Token};
pub use unroll::{Bytes, Walk};

use crate::backend::tables::States;
use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::lr::automaton::{Automaton, Item, StateId};
use machine::Machine;

/// The code of one parser.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    /// The places that can be jumped to.
    pub blocks: Vec<Block>,
    /// How many states the parser has.
    pub states: usize,
    /// Whether it is small enough for each shift to have a lexer of its own.
    pub is_small: bool,
    /// Whether tokens must pass through the driver, which keeps them or looks at the stack for them.
    pub reads_stack: bool,
}

/// The code from one state on. That state is not yet on the stack, and if a terminal leads into it,
/// that terminal is still the lookahead.
#[derive(Clone, Debug)]
pub struct Block {
    /// The state, and those that act alike.
    pub states: Vec<StateId>,
    /// Whether a terminal leads into them.
    pub shifts: bool,
    /// The production that it is furthest into, and how far.
    pub item: Option<Item>,
    /// What it does.
    pub path: Path,
}

/// Steps with no test between them.
#[derive(Clone, Debug)]
pub struct Path {
    /// The steps.
    pub steps: Vec<Instruction>,
    /// What follows them.
    pub end: End,
}

/// A step of the parser.
#[derive(Clone, Debug)]
pub enum Instruction {
    /// Shifts the lookahead, which is this terminal, and reads a token.
    Shift(TerminalId),
    /// Runs an action.
    Reduce(ProductionId),
    /// Brings the stack of states up to date.
    Store {
        /// How many to take off.
        popped: usize,
        /// What to push then.
        states: Vec<Level>,
    },
}

/// A state on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// This one.
    Known(StateId),
    /// The one by which the block was entered.
    Head,
}

/// Some terminals, and the path that they choose.
pub type Arm = (Vec<TerminalId>, Path);

/// The end of a [`Path`].
#[derive(Clone, Debug)]
pub enum End {
    /// Goes on by the lookahead.
    Branch {
        /// The path for each set of terminals.
        arms: Vec<Arm>,
        /// The path for all others.
        otherwise: Box<Path>,
        /// What follows the paths that end in [`End::Join`].
        joined: Option<Box<Path>>,
    },
    /// Goes on after the innermost branch that has a path for it.
    Join,
    /// Goes to the block of the state to which the first shifts the lookahead: the second, or a twin.
    Shift(Level, StateId),
    /// Goes to the block of a state.
    Jump(StateId),
    /// Goes to the block of the state that the top of the stack leads to, if it has one.
    Goto(NonterminalId),
    /// Lets the tables act in this state.
    Leave(Level),
    /// Lets them act in the state that the top of the stack leads to.
    LeaveBy(NonterminalId),
}

impl Path {
    /// Visits this path and all that branch from it.
    fn visit(&self, visitor: &mut dyn FnMut(&Self)) {
        visitor(self);
        if let End::Branch { arms, joined, .. } = &self.end {
            let paths = arms.iter().map(|(_, path)| path).chain(joined.as_deref());
            paths.for_each(|path| path.visit(visitor));
        }
    }
}

impl Plan {
    /// Whether planning for `automaton` takes a fair amount of memory. It lists every action.
    pub fn is_affordable(automaton: &Automaton) -> bool {
        let [moves, reductions] = automaton.actions();
        80 * moves + 8 * reductions < 128 << 20
    }

    /// The parser must be canonical: only the tables can suspend a reduction.
    pub fn new(states: &States<'_>) -> Self {
        let machine = Machine::new(states);
        let choice = heat::choose(states.grammar, &machine);
        let mut blocks = blocks::plan(states.grammar, &machine, &choice);
        if choice.is_small {
            blocks = order::forward(blocks);
        }
        Self {
            blocks,
            states: machine.states.len(),
            is_small: choice.is_small,
            reads_stack: machine.reads_stack,
        }
    }
}
