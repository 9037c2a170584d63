//! Parse trees. They are flat, so that neither printing nor dropping one recurses.

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::support::{IdVec, define_id};

define_id! {
    /// A node of one [`Tree`].
    pub NodeId
}

/// A token, or a phrase made of other nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node<'a> {
    /// A token, or `!`.
    Token {
        /// Its kind.
        terminal: TerminalId,
        /// Its text in the input.
        text: &'a str,
    },
    /// A reduced production.
    Phrase {
        /// The production.
        production: ProductionId,
        /// One for each of its symbols.
        children: Vec<NodeId>,
    },
}

/// The parse tree of an input.
#[derive(Clone, Debug)]
pub struct Tree<'a> {
    /// The nodes.
    pub nodes: IdVec<NodeId, Node<'a>>,
    /// The node of the start rule.
    pub root: NodeId,
}

impl Tree<'_> {
    /// The tree on one line, as in `(Sum (Number "1") "+" (Number "2"))`.
    pub fn display(&self, grammar: &Grammar) -> String {
        let (mut line, mut pending) = (String::new(), vec![Some(self.root)]);
        while let Some(next) = pending.pop() {
            let Some(node) = next else {
                line.push(')');
                continue;
            };
            if node != self.root {
                line.push(' ');
            }
            match &self.nodes[node] {
                Node::Token { terminal, .. } if Some(*terminal) == grammar.error_terminal => {
                    line.push('!')
                }
                Node::Token { text, .. } => line += &format!("{text:?}"),
                Node::Phrase { production, children } => {
                    line.push('(');
                    line += &grammar.nonterminals[grammar.productions[*production].lhs].name;
                    pending.push(None);
                    pending.extend(children.iter().rev().copied().map(Some));
                }
            }
        }
        line
    }
}
