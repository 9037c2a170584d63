//! An earlier stack, from which to find where an error really is.
//!
//! A lookahead automaton only approximates what can follow. On a wrong input it may choose an
//! action that fails before a rival would have, and then the parser's stack says the wrong thing.
//!
//! Invariant: every scan made before the older checkpoint read only tokens that have since been
//! shifted, so a replay from there meets every rival that matters. A copy of a deep stack is paid
//! for by as many tokens, which keeps the cost constant for each.

use super::window::Window;
use crate::tables::State;
use alloc::vec::Vec;

/// The least number of tokens between two checkpoints, and the deepest stack that is copied freely.
const INTERVAL: usize = 256;

/// The stack as it was before a token was first looked at.
pub struct Checkpoint {
    /// The states, bottom first.
    pub stack: Vec<State>,
    /// The position of the token.
    pub position: usize,
    horizon: usize,
}

/// The checkpoint to replay from, and the one that will replace it.
#[derive(Default)]
pub struct Checkpoints {
    /// The checkpoint to replay from. There is none while errors come thick on a deep stack.
    pub older: Option<Checkpoint>,
    /// The position at which to call [`Checkpoints::roll`].
    pub due: usize,
    newer: Option<Checkpoint>,
    /// The position before which no deep stack may be copied for a restart.
    next_restart: usize,
}

impl Checkpoints {
    /// Starts afresh: nothing before `position` will be replayed.
    pub fn restart(&mut self, stack: &[State], position: usize, window: &mut Window) {
        window.forget_before(position);
        (self.older, self.newer) = (None, None);
        self.due = position + INTERVAL.max(stack.len());
        if stack.len() <= INTERVAL || position >= self.next_restart {
            self.older = Some(Checkpoint { stack: stack.to_vec(), position, horizon: 0 });
            self.next_restart = position + stack.len();
        }
    }

    /// Moves the checkpoints on if that is safe, and lets `window` forget what lies behind them.
    #[cold]
    pub fn roll(&mut self, stack: &[State], position: usize, window: &mut Window) {
        self.due = position + INTERVAL.max(stack.len());
        if let Some(newer) = self.newer.take_if(|newer| newer.horizon < position) {
            window.forget_before(newer.position);
            self.older = Some(newer);
        }
        let horizon = window.horizon();
        self.newer.get_or_insert_with(|| Checkpoint { stack: stack.to_vec(), position, horizon });
    }
}
