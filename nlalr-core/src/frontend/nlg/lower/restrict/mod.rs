//! Says what each `@not` says with plain productions, so that no later stage knows of it.
//!
//! A rule has two *edges*, its start and its end. At each, the tokens that can come next fall into
//! *classes*: two tokens share a class unless some `@not` that reaches the edge bans just one of
//! them. A copy of a rule stands for a class at each edge, and an edge with one class makes no copies.
//!
//! With `Statement = Block | @not("{") Value` and `Value = Object | Value "+" Value | id`, the statement
//! gets a copy of `Value` that has no `Object`, and whose left operand is that copy again.
//!
//! Invariant: a copy, followed by a token of its end's class, has exactly those trees of its rule
//! that satisfy their `@not`s and where the next token at the start is of its start's class. The
//! input fixes all classes, so each such tree of the grammar is one tree of the result.
//!
//! No LR(1) conflict is added. Copies for different ends are reduced on different tokens, and copies
//! for different starts begin with different tokens. To keep the result small, most uses of a rule
//! take a *whole* copy, with any start; `uses` sees to it that this never competes with the others.

mod classes;
mod copies;
pub(super) mod edges;
mod uses;

use super::budget::ExpansionBudget;
use crate::frontend::nlg::typed::TypedGrammar;
use crate::grammar::{
    Grammar, GrammarParts, NonterminalId, NonterminalKind, Production, ProductionId, Symbol,
    TerminalId,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::{IdSet, IdVec, sort_by_key};
use classes::Classes;
use copies::Copies;
use std::rc::Rc;

/// One `@not` in one production.
pub struct Ban {
    pub production: ProductionId,
    /// How many symbols stand before it.
    pub position: usize,
    pub terminals: Rc<Tokens>,
}

pub type Tokens = IdSet<TerminalId>;

/// Rewrites `typed` so that it obeys `bans`.
pub fn apply(
    typed: &mut TypedGrammar,
    bans: &[Ban],
    budget: &mut ExpansionBudget,
) -> Result<(), Diagnostic> {
    budget.spend_on_sets("`@not`", typed.bare.nonterminals.len(), &typed.bare)?;
    let classes = Classes::new(&typed.bare, bans, budget)?;
    let by_class = uses::by_class(&classes, budget)?;
    let copies = Copies::new(&classes, &by_class, budget)?;
    replace_rules(typed, &copies)
}

/// Keeps the copies that are part of some tree, in the order of their originals.
fn replace_rules(typed: &mut TypedGrammar, copies: &Copies) -> Result<(), Diagnostic> {
    let old = &typed.bare;
    let productive = crate::grammar::deriving(copies.rules.len(), &copies.productions, true);
    if let Some(&start) = copies.starts.iter().find(|&&start| productive[start].is_empty()) {
        let rule = &old.nonterminals[copies.rules[start]];
        return Err(Diagnostic::error(format!("the `pub` rule `{}` matches no input", rule.name))
            .primary(rule.span, "each of its sentences breaks a `@not`"));
    }
    let (mut kept, mut seen) = (Vec::new(), IdSet::new(copies.rules.len()));
    let mut pending = copies.starts.clone();
    while let Some(copy) = pending.pop() {
        if seen.insert(copy) {
            kept.push(copy);
            let symbols = productive[copy].iter().flat_map(|&id| &copies.productions[id].rhs);
            pending.extend(symbols.filter_map(|symbol| symbol.nonterminal()));
        }
    }
    sort_by_key(&mut kept, |&copy| (copies.rules[copy], copy));

    let mut parts = GrammarParts { nonterminals: IdVec::new(), ..old.without_productions() };
    let mut ids = IdVec::filled(copies.rules.len(), NonterminalId::default());
    let mut previous = None;
    for &copy in &kept {
        let mut nonterminal = old.nonterminals[copies.rules[copy]].clone();
        if previous.replace(copies.rules[copy]) == Some(copies.rules[copy]) {
            nonterminal.kind = NonterminalKind::Copy;
        }
        ids[copy] = parts.nonterminals.push(nonterminal);
    }
    let renamed = |&symbol: &Symbol| {
        symbol.nonterminal().map_or(symbol, |copy| Symbol::Nonterminal(ids[copy]))
    };
    let mut reductions = IdVec::new();
    for &id in kept.iter().flat_map(|&copy| &productive[copy]) {
        let (Production { lhs, rhs, .. }, original) =
            (&copies.productions[id], copies.originals[id]);
        let (lhs, rhs) = (ids[*lhs], rhs.iter().map(renamed).collect());
        parts.productions.push(Production { lhs, rhs, ..old.productions[original].clone() });
        reductions.push(typed.reductions[original].clone());
    }
    parts.starts = copies.starts.iter().map(|&start| ids[start]).collect();
    let bare = Grammar::new(parts);
    typed.nonterminal_types =
        kept.iter().map(|&copy| typed.nonterminal_types[copies.rules[copy]]).collect();
    (typed.bare, typed.reductions) = (bare, reductions);
    Ok(())
}
