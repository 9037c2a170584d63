//! Rules that derive themselves. Such a grammar gives some input endlessly many trees, so it builds
//! only with trials, and then no tree takes the loop.

use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::{Facts, Table};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, Graph, IdSet, IdVec};

/// The loops among the rules that a parser uses.
pub(super) struct Loops {
    /// For each rule on a loop, the rule that it is a copy of, or itself.
    pub classes: IdVec<NonterminalId, Option<NonterminalId>>,
    /// One production of each loop.
    steps: Vec<ProductionId>,
    /// Whether a rule derives itself behind an empty phrase, and so in another state.
    pub is_hidden: bool,
}

impl Loops {
    /// `None` if there is no loop.
    pub fn find(facts: &Facts, table: &Table) -> Option<Self> {
        let grammar = facts.grammar;
        let mut used = facts.no_nonterminals();
        for state in table.reachable.iter() {
            table.machine.states[state].gotos.iter().for_each(|&(rule, _)| _ = used.insert(rule));
        }
        // To the author, a copy that `@not` has made is the rule itself.
        let mut original: IdVec<NonterminalId, _> = grammar.nonterminals.ids().collect();
        let mut owners = FastMap::default();
        for production in grammar.productions.iter() {
            let owner = *owners.entry(production.rank).or_insert(production.lhs);
            original[production.lhs] = original[production.lhs].min(original[owner]);
        }
        let mut steps = Vec::new();
        for (production, lhs, rhs) in facts.productions() {
            for position in facts.sole_positions(rhs).filter(|_| used.contains(lhs)) {
                if let Symbol::Nonterminal(rule) = rhs[position] {
                    steps.push((original[lhs], original[rule], production, position));
                }
            }
        }
        let edges: Vec<_> = steps.iter().map(|&(from, to, ..)| (from, to)).collect();
        let component = Graph::new(original.len(), &edges).components().of;
        steps.retain(|&(from, to, ..)| component[from] == component[to]);
        let on_loop = IdSet::of(original.len(), steps.iter().map(|&(from, ..)| from));
        let is_hidden = steps.iter().any(|&(.., position)| position > 0);
        let mut shown = vec![false; original.len()];
        steps.retain(|&(from, ..)| !std::mem::replace(&mut shown[component[from] as usize], true));
        (!steps.is_empty()).then(|| Self {
            classes: original.iter().map(|rule| on_loop.contains(*rule).then_some(*rule)).collect(),
            steps: steps.into_iter().map(|(_, _, production, _)| production).collect(),
            is_hidden,
        })
    }

    /// A warning for each loop.
    pub fn warnings(&self, facts: &Facts) -> Vec<Diagnostic> {
        let warn = |&production: &ProductionId| {
            let rule = facts.grammar.rule_name(production);
            let span = facts.grammar.productions[production].origin.alternative;
            Diagnostic::warning(format!("`{rule}` derives itself"))
                .primary(span, format!("this can lead back to `{rule}` with nothing more read"))
                .note("No tree takes the loop, but watching for it slows the parser down.")
        };
        self.steps.iter().map(warn).collect()
    }
}
