//! Says what each `#[also]` says with plain productions, so that no method knows of it.
//!
//! A token that may be read as another terminal gets a copy of each production that has that one.
//! A token that may be split always reaches the parser in *parts*, each a terminal of its own:
//!
//! ```text
//! Type = NAME "<" Type ">"      is also spelled with >₁ and with >₂ for ">"
//! Expr = Expr ">>" Term         is also spelled with the *token rule*  ">>" = >₁ >₂
//! ```
//!
//! So `a > > b` has no parse. The whole terminal stays, for `expected` and for repair to insert.
//!
//! A trial meets a token rule before the alternative that uses it. So the rule takes the place of what
//! that alternative would do next: one that ends there lends it its mark and its rank, and one that
//! reads on puts it before every unmarked reduction.
//!
//! Invariant: a part stands for a terminal only where the parts beside it could stand too. Otherwise
//! `Expr ">" Term` would compete for every `>₁`, though no `Term` begins with `>₂`.

mod neighbours;
mod readings;
mod spellings;

pub use readings::{Token, tokens};

use super::budget::{ExpansionBudget, OVERHEAD};
use super::restrict::Ban;
use crate::frontend::nlg::typed::TypedGrammar;
use crate::grammar::{Grammar, Production, ProductionId, Symbol};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, Id, IdVec};
use spellings::Spellings;
use std::rc::Rc;

/// Rewrites `typed` and its `bans` so that each of `tokens` has all its readings.
pub fn apply(
    typed: &mut TypedGrammar,
    bans: &mut Vec<Ban>,
    tokens: &[Token],
    budget: &mut ExpansionBudget,
) -> Result<(), Diagnostic> {
    budget.spend_on_sets("`#[also]`", typed.bare.nonterminals.len(), &typed.bare)?;
    let (old, reductions) = (typed.bare.clone(), std::mem::take(&mut typed.reductions));
    let mut spellings = Spellings::new(&old, tokens, typed);
    let mut copies = IdVec::<ProductionId, _>::new();
    for (id, reduction) in reductions.entries() {
        let original = &old.productions[id];
        let ways = (0..original.rhs.len()).map(|position| spellings.at(id, position));
        let ways: Vec<Vec<Symbol>> = ways.collect::<Result<_, _>>()?;
        let count = ways.iter().map(Vec::len).fold(1, usize::saturating_mul);
        let size = (count - 1).saturating_mul(OVERHEAD + ways.len().max(reduction.steps.len()));
        budget.spend_on_copies_by("`#[also]`", size, &old.nonterminals[original.lhs])?;
        let first = spellings.parts.productions.len();
        for mut number in 0..count {
            let mut pick = |ways: &Vec<Symbol>| {
                let way = ways[number % ways.len()];
                number /= ways.len();
                way
            };
            let rhs = ways.iter().map(&mut pick).collect();
            spellings.parts.productions.push(Production {
                rhs,
                rank: spellings::rank(original),
                ..original.clone()
            });
            spellings.typed.reductions.push(reduction.clone());
        }
        copies.push(first..first + count);
    }
    let mut respelled = FastMap::default();
    for Ban { production, position, terminals } in std::mem::take(bans) {
        let (rule, copies) =
            (&old.nonterminals[old.productions[production].lhs], &copies[production]);
        budget.spend_on_copies_by("`#[also]`", copies.len() - 1, rule)?;
        let terminals =
            respelled.entry(terminals).or_insert_with_key(|own| Rc::new(spellings.banned(own)));
        let copy = |index| Ban {
            production: ProductionId::new(index),
            position,
            terminals: terminals.clone(),
        };
        bans.extend(copies.clone().map(copy));
    }
    typed.bare = Grammar::new(spellings.parts);

    Ok(())
}
