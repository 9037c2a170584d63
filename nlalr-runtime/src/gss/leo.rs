//! Runs of reductions with no choice in them. They make no nodes, and long ones are remembered.
//!
//! Source: Leo, "A General Context-Free Parsing Algorithm Running in Linear Time on Every LR(k)
//! Grammar Without Using Lookahead". In `List = Item "," List` before an optional `,`, each comma
//! may end the list, and finding that out reduces all of it. Done anew each time, that is quadratic.
//!
//! Invariant: a note rests only on nodes below the end of its block, which have one edge each.
//!
//! Departure: a run leaves a note only where it steps down into another block of nodes.

use super::graph::{EdgeId, Graph, NodeId};
use super::history::Recorder;
use crate::tables::{Action, State, Terminal};
use alloc::vec::Vec;

/// The nodes in a block, and the reductions after which a run is worth remembering.
const BLOCK: usize = 32;

/// How many empty phrases a run may pile up.
const EMPTY_PHRASES: usize = 4;

/// A state on top of a node.
type Top = (NodeId, State);

struct Note {
    from: Top,
    terminal: Terminal,
    to: Top,
}

/// Where the long runs so far have ended, by block.
#[derive(Default)]
pub struct LeoMemo {
    blocks: Vec<Vec<Note>>,
    trail: Vec<Top>,
}

impl LeoMemo {
    /// Forgets what rests on more than the lowest `count` nodes.
    #[inline]
    pub fn forget_above(&mut self, count: usize) {
        self.blocks.truncate(count / BLOCK);
    }

    fn recall(&mut self, from: Top, terminal: Terminal) -> Option<Top> {
        let mut notes = self.blocks.get(block(from.0)).into_iter().flatten();
        let known = notes.find(|note| (note.from, note.terminal) == (from, terminal));
        if known.is_none() {
            self.trail.push(from);
        }
        known.map(|note| note.to)
    }

    #[cold]
    fn remember(&mut self, terminal: Terminal, to: Top) {
        for &from in &self.trail {
            self.blocks.resize_with(self.blocks.len().max(block(from.0) + 1), Vec::new);
            self.blocks[block(from.0)].push(Note { from, terminal, to });
        }
    }
}

fn block(node: NodeId) -> usize {
    node.0 as usize / BLOCK
}

/// What comes of a top without a choice.
enum Next {
    Top(Top),
    /// It shifts, or there is more than one way on.
    Stop,
    Error,
}

impl<R: Recorder> Graph<'_, R> {
    /// The top to which `state` on `below` comes by the reductions that `terminal` forces; `None`
    /// if they end in an error.
    #[inline(always)]
    pub(super) fn descend(
        &mut self,
        below: NodeId,
        state: State,
        terminal: Terminal,
    ) -> Option<Top> {
        let (mut top, mut steps) = ((below, state), 0);
        if self.tables.lookahead.ranks_every_action() {
            return Some(top);
        }
        self.store.leo.trail.clear();
        let lives = loop {
            let next = match self.forced(top, terminal) {
                Next::Top(next) => next,
                Next::Stop => break true,
                Next::Error => break false,
            };
            steps += 1;
            let crosses = block(next.0) != block(top.0);
            top =
                if crosses { self.store.leo.recall(next, terminal).unwrap_or(next) } else { next };
        };
        if steps >= BLOCK {
            self.store.leo.remember(terminal, top);
        }
        self.spend(steps);
        lives.then_some(top)
    }

    /// The top after the next reduction that pops `state`.
    #[inline(always)]
    fn forced(&self, (mut below, state): Top, terminal: Terminal) -> Next {
        let tables = self.tables;
        let (mut pile, mut height) = ([state; 1 + EMPTY_PHRASES], 1);
        for _ in 0..4 * EMPTY_PHRASES {
            let (length, lhs) = match tables.action(self.start, pile[height - 1], terminal) {
                Action::Reduce(production) => tables.shape(production),
                Action::Error => return Next::Error,
                _ => break,
            };
            if length < height {
                height -= length;
                let (Action::Shift(next), true) =
                    (tables.goto(pile[height - 1], lhs), height < pile.len())
                else {
                    break;
                };
                pile[height] = next;
                height += 1;
                continue;
            }
            for _ in height..length {
                let edge = self.edge(self.node(below).edge);
                if edge.sibling != EdgeId::NONE || !self.is_final(below) {
                    return Next::Stop;
                }
                below = edge.below;
            }
            let Action::Shift(next) = tables.goto(self.node(below).state, lhs) else { break };
            return Next::Top((below, next));
        }
        Next::Stop
    }
}
