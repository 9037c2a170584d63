//! A parse tree, as the moves of a shift-reduce parser.

use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::lr::{Choice, Facts, Table};

/// One step of a [`Parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// A leaf.
    Shift(TerminalId),
    /// A node, after all its children.
    Reduce(ProductionId),
}

/// A tree of a whole sentence, in postorder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    /// The position of its root among the grammar's starts.
    pub start: usize,
    /// Its moves. The last shifts the end of the input.
    pub moves: Vec<Move>,
    /// The position of the move that is made at the conflict.
    pub fork: usize,
    /// Which action of the conflict that is.
    pub choice: Choice,
}

fn tokens(moves: &[Move]) -> impl Iterator<Item = TerminalId> {
    moves.iter().filter_map(|step| match *step {
        Move::Shift(terminal) if terminal != TerminalId::END => Some(terminal),
        _ => None,
    })
}

impl Parse {
    /// Its leaves.
    pub fn sentence(&self) -> Vec<TerminalId> {
        tokens(&self.moves).collect()
    }

    /// How many leaves come before the conflict.
    pub fn prefix_length(&self) -> usize {
        tokens(&self.moves[..self.fork]).count()
    }

    /// Whether `table` can make these moves on this sentence, and then accepts.
    pub(super) fn is_allowed(&self, facts: &Facts, table: &Table) -> bool {
        let mut stack = vec![table.machine.starts[self.start]];
        let mut input = tokens(&self.moves).peekable();
        for &step in &self.moves {
            let front = input.peek().copied().unwrap_or(TerminalId::END);
            let symbol = match step {
                Move::Shift(_) => Symbol::Terminal(input.next().unwrap_or(front)),
                Move::Reduce(production) => {
                    let choices = table.rows[stack[stack.len() - 1]].choices(front);
                    if !choices.contains(&Choice::Reduce(production)) {
                        return false;
                    }
                    let production = &facts.grammar.productions[production];
                    stack.truncate(stack.len() - production.rhs.len());
                    Symbol::Nonterminal(production.lhs)
                }
            };
            match table.target(stack[stack.len() - 1], symbol) {
                Some(target) => stack.push(target),
                None => return false,
            }
        }
        self.moves.last() == Some(&Move::Shift(TerminalId::END))
    }
}
