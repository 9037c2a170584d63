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
    pub fn is_allowed(&self, facts: &Facts, table: &Table) -> bool {
        self.ruled_out_on(facts, table).is_some_and(|terminals| terminals.is_empty())
    }

    /// Whether `table` rules out some of these moves, and only ones before `terminal`.
    pub fn is_ruled_out_only_on(&self, facts: &Facts, table: &Table, terminal: TerminalId) -> bool {
        let terminals = self.ruled_out_on(facts, table).unwrap_or_default();
        !terminals.is_empty() && terminals.iter().all(|&other| other == terminal)
    }

    /// Whether `table` rules out just one of these moves.
    pub fn is_ruled_out_once(&self, facts: &Facts, table: &Table) -> bool {
        self.ruled_out_on(facts, table).is_some_and(|terminals| terminals.len() == 1)
    }

    /// The token in front at each move that `table` does not have; `None` if this is no tree.
    fn ruled_out_on(&self, facts: &Facts, table: &Table) -> Option<Vec<TerminalId>> {
        let (mut stack, mut terminals) = (vec![table.machine.starts[self.start]], Vec::new());
        let mut input = tokens(&self.moves).peekable();
        for &step in &self.moves {
            let (top, front) = (*stack.last()?, input.peek().copied().unwrap_or(TerminalId::END));
            let (choice, symbol) = match step {
                Move::Shift(_) => (Choice::Shift, Symbol::Terminal(input.next().unwrap_or(front))),
                Move::Reduce(id) => {
                    let production = &facts.grammar.productions[id];
                    stack.truncate(stack.len().checked_sub(production.rhs.len())?);
                    (Choice::Reduce(id), Symbol::Nonterminal(production.lhs))
                }
            };
            if !table.rows[top].choices(front).contains(&choice) {
                terminals.push(front);
            }
            stack.push(table.machine.states[*stack.last()?].target(symbol)?);
        }
        (self.moves.last() == Some(&Move::Shift(TerminalId::END))).then_some(terminals)
    }
}
