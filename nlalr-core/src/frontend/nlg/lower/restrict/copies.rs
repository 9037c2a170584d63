//! Makes the copies that the `pub` rules lead to.

use super::Tokens;
use super::classes::Classes;
use super::edges::EdgeId;
use super::uses::ByClass;
use crate::frontend::nlg::lower::budget::{BYTES_PER_COPY, ExpansionBudget, OVERHEAD};
use crate::grammar::{NonterminalId, Production, ProductionId, Symbol, TerminalId};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastSet, Id, IdVec};

/// A grammar of copies. Some may derive nothing.
pub struct Copies {
    /// The original of each copy.
    pub rules: IdVec<NonterminalId, NonterminalId>,
    /// Only their symbols are filled in.
    pub productions: IdVec<ProductionId, Production>,
    pub originals: IdVec<ProductionId, ProductionId>,
    pub starts: Vec<NonterminalId>,
}

/// A rule with the number of a class for each edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Variant {
    rule: NonterminalId,
    /// `None` for the whole copy.
    start: Option<usize>,
    end: usize,
}

/// The last symbols of a production, with a variant chosen for each rule.
struct Tail {
    /// How many symbols stand before it.
    position: usize,
    /// The tokens that can come next there. No `@not` that reaches the place divides them.
    next: Tokens,
    /// The variant of its first symbol, if that is a rule.
    first: Option<Variant>,
}

impl Copies {
    pub fn new(
        classes: &Classes,
        by_class: &ByClass,
        budget: &mut ExpansionBudget,
    ) -> Result<Self, Diagnostic> {
        let grammar = classes.grammar;
        let mut variants = FastSet::default();
        let end_of_input = Tokens::of(grammar.terminals.len(), [TerminalId::END]);
        let (mut productions, mut originals, mut starts) = (IdVec::new(), IdVec::new(), Vec::new());
        for start in &grammar.starts {
            starts.push(number(whole(classes, start.nonterminal, &end_of_input), &mut variants));
        }
        let mut rules = IdVec::new();
        while let Some(&variant) = variants.get_index(rules.len()) {
            let (lhs, rule) = (rules.push(variant.rule), &grammar.nonterminals[variant.rule]);
            for &id in grammar.productions_of(variant.rule) {
                let original = &grammar.productions[id];
                let mut chosen = vec![None; original.rhs.len() + 1];
                let next = classes.of[EdgeId::end(variant.rule)][variant.end].clone();
                let mut pending = vec![Tail { position: original.rhs.len(), next, first: None }];
                while let Some(Tail { position, next, first }) = pending.pop() {
                    budget.spend_on_copies(1, rule)?;
                    chosen[position] = first;
                    if classes.bans(id, position).iter().any(|banned| banned.intersects(&next)) {
                        continue;
                    }
                    if let Some(position) = position.checked_sub(1) {
                        let by_class =
                            by_class[id][position] || (position == 0 && variant.start.is_some());
                        extend(
                            classes,
                            original.rhs[position],
                            position,
                            by_class,
                            &next,
                            &mut pending,
                        );
                        continue;
                    }
                    let start =
                        variant.start.map(|class| &classes.of[EdgeId::start(variant.rule)][class]);
                    if start.is_none_or(|start| start.intersects(&next)) {
                        budget.spend_on_copies(
                            OVERHEAD + original.rhs.len() + rule.name.len() / BYTES_PER_COPY,
                            rule,
                        )?;
                        let symbol = |(&symbol, chosen): (&Symbol, &Option<Variant>)| {
                            chosen.map_or(symbol, |used| {
                                Symbol::Nonterminal(number(used, &mut variants))
                            })
                        };
                        let rhs = original.rhs.iter().zip(&chosen).map(symbol).collect();
                        productions.push(Production { lhs, rhs, ..Production::default() });
                        originals.push(id);
                    }
                }
            }
        }
        Ok(Self { rules, productions, originals, starts })
    }
}

fn number(variant: Variant, variants: &mut FastSet<Variant>) -> NonterminalId {
    let (index, _) = variants.insert_full(variant);
    NonterminalId::new(index)
}

/// The whole copy of `rule` that is followed by one of `next`.
fn whole(classes: &Classes, rule: NonterminalId, next: &Tokens) -> Variant {
    let end = classes.of[EdgeId::end(rule)].iter().position(|class| class.intersects(next));
    Variant { rule, start: None, end: end.unwrap_or(0) }
}

/// Adds a tail for each way in which `symbol` can stand at `position`, before one of `after`.
fn extend(
    classes: &Classes,
    symbol: Symbol,
    position: usize,
    by_class: bool,
    after: &Tokens,
    tails: &mut Vec<Tail>,
) {
    let rule = match symbol {
        Symbol::Nonterminal(rule) => rule,
        Symbol::Terminal(terminal) => {
            let next = Tokens::of(classes.grammar.terminals.len(), [terminal]);
            return tails.push(Tail { position, next, first: None });
        }
    };
    let (whole, mut any) = (whole(classes, rule, after), classes.edges.first[rule].clone());
    if classes.edges.nullable.contains(rule) {
        any.union_with(after);
    }
    if !by_class || !classes.is_divided(rule) {
        return tails.push(Tail { position, next: any, first: Some(whole) });
    }
    for (index, class) in classes.of[EdgeId::start(rule)].iter().enumerate().rev() {
        let mut next = any.clone();
        next.intersect_with(class);
        if !next.is_empty() {
            tails.push(Tail {
                position,
                next,
                first: Some(Variant { start: Some(index), ..whole }),
            });
        }
    }
}
