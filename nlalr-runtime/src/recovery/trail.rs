//! The tokens that the stacks have been taken over, and the brackets that are open among them.

use super::tokens::{Cursor, Token};
use crate::gss::graph::{Frontier, Graph};
use crate::tables::Terminal;
use crate::tables::glossary::Glossary;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// A token of the input, and what came before it.
#[derive(Clone, Copy)]
pub struct Site {
    pub frontier: Frontier,
    pub cursor: Cursor,
    pub token: Token,
}

/// The level of a token is its index in the mended input, and the level of the stacks before it.
#[derive(Default)]
pub struct Trail {
    /// By level, each terminal, inserted ones too.
    pub terminals: Vec<Terminal>,
    /// By level, the indentation of each token's line.
    pub margins: Vec<u32>,
    /// The last tokens, which a repair may still edit. At an error, the very last is the one that
    /// cannot be shifted.
    pub sites: VecDeque<Site>,
}

impl Trail {
    pub fn push(&mut self, terminal: Terminal, margin: Option<u32>) {
        self.terminals.push(terminal);
        self.margins.push(margin.or(self.margins.last().copied()).unwrap_or(0));
    }

    /// The level of the first site.
    pub fn settled(&self) -> usize {
        self.terminals.len() - self.sites.len()
    }

    /// The site of the error.
    pub fn error(&self) -> Site {
        self.sites[self.sites.len() - 1]
    }

    /// The levels of the openers that were still open when the stacks shifted the token that led to
    /// `frontier`, innermost first.
    pub fn openers(
        &self,
        graph: &Graph<'_>,
        glossary: &Glossary<'_>,
        frontier: Frontier,
    ) -> impl Iterator<Item = usize> {
        let mut closers = Vec::new();
        let tokens = graph.symbols(frontier).skip(1).filter(|symbol| symbol.len() == 1);
        tokens.map(|token| token.start).filter(move |&level| {
            let own = self.terminals[level];
            let closes = |&closer: &Terminal| glossary.brackets().any(|pair| pair == [own, closer]);
            let closed = closers.iter().rposition(closes).map(|index| closers.remove(index));
            closers.extend(glossary.closes(own).then_some(own));
            closed.is_none() && glossary.opens(own)
        })
    }
}
