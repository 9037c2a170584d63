//! The terminals that can stand on either side of a symbol.

use crate::frontend::nlg::lower::restrict::edges::{EdgeId, Edges};
use crate::grammar::{Grammar, ProductionId, TerminalId};

/// What comes next, in the grammar and in its mirror image.
pub struct Neighbours<'g> {
    grammar: &'g Grammar,
    forward: Edges,
    mirror: Grammar,
    backward: Edges,
}

impl<'g> Neighbours<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut parts = grammar.parts();
        parts.productions.iter_mut().for_each(|production| production.rhs.reverse());
        let mirror = Grammar::new(parts);
        Self { grammar, forward: Edges::new(grammar), backward: Edges::new(&mirror), mirror }
    }

    /// Whether `terminal` can follow the symbol at `position`.
    pub fn follows(&self, production: ProductionId, position: usize, terminal: TerminalId) -> bool {
        is_next(
            &self.forward,
            EdgeId::at(&self.grammar.productions[production], position + 1),
            terminal,
        )
    }

    /// Whether `terminal` can precede it.
    pub fn precedes(
        &self,
        production: ProductionId,
        position: usize,
        terminal: TerminalId,
    ) -> bool {
        let production = &self.mirror.productions[production];
        is_next(&self.backward, EdgeId::at(production, production.rhs.len() - position), terminal)
    }
}

fn is_next(edges: &Edges, place: Result<EdgeId, TerminalId>, terminal: TerminalId) -> bool {
    place.map_or_else(|next| next == terminal, |edge| edges.next[edge].contains(terminal))
}
