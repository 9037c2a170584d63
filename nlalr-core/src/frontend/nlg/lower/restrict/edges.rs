//! The tokens that can come next at the start and at the end of each rule, were there no `@not`.

use super::Tokens;
use crate::grammar::{Facts, Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::support::{Graph, Id, IdSet, IdVec, define_id};

define_id! {
    /// The start or the end of a rule.
    pub EdgeId
}

impl EdgeId {
    pub fn start(rule: NonterminalId) -> Self {
        Self::new(2 * rule.index())
    }

    pub fn end(rule: NonterminalId) -> Self {
        Self::new(2 * rule.index() + 1)
    }

    /// The edge that lies `position` symbols into `production`, or else the terminal there.
    pub fn at(production: &Production, position: usize) -> Result<Self, TerminalId> {
        match production.rhs.get(position) {
            Some(&Symbol::Terminal(terminal)) => Err(terminal),
            Some(&Symbol::Nonterminal(rule)) => Ok(Self::start(rule)),
            None => Ok(Self::end(production.lhs)),
        }
    }
}

pub struct Edges {
    pub nullable: IdSet<NonterminalId>,
    /// The tokens that a rule's own phrases begin with.
    pub first: IdVec<NonterminalId, Tokens>,
    pub next: IdVec<EdgeId, Tokens>,
    /// From each edge to those that can lie at the same place, and are nearer to the next token.
    pub onward: Graph<EdgeId>,
}

impl Edges {
    pub fn new(grammar: &Grammar) -> Self {
        let (rules, none) = (grammar.nonterminals.len(), Tokens::new(grammar.terminals.len()));
        let facts = Facts::new(grammar);
        let first = facts.gather_terminals(&|rhs| facts.leading(rhs));
        let (mut next, mut onward) = (IdVec::filled(2 * rules, none), Vec::new());
        for &id in grammar.nonterminals.ids().flat_map(|rule| grammar.productions_of(rule)) {
            let production @ Production { lhs, rhs, .. } = &grammar.productions[id];
            let ends = rhs.iter().map(|symbol| symbol.nonterminal().map(EdgeId::end));
            for (position, edge) in [Some(EdgeId::start(*lhs))].into_iter().chain(ends).enumerate()
            {
                match (edge, EdgeId::at(production, position)) {
                    (Some(edge), Ok(other)) => onward.push((edge, other)),
                    (Some(edge), Err(terminal)) => drop(next[edge].insert(terminal)),
                    (None, _) => {}
                }
            }
        }

        let onward = Graph::new(2 * rules, &onward);
        onward.close(&mut next);
        Self { nullable: facts.nullable, first, next, onward }
    }
}
