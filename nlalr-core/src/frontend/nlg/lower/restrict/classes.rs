//! Divides the tokens at each edge by the `@not`s that reach it.

use super::edges::{EdgeId, Edges};
use super::{Ban, Tokens};
use crate::frontend::nlg::lower::budget::ExpansionBudget;
use crate::grammar::{Grammar, NonterminalId, ProductionId};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, IdSet, IdVec};

pub struct Classes<'pass> {
    pub grammar: &'pass Grammar,
    pub edges: Edges,
    pub of: IdVec<EdgeId, Vec<Tokens>>,
    bans: FastMap<(ProductionId, usize), Vec<&'pass Tokens>>,
}

/// Whether some but not all of `tokens` are in `part`.
pub fn divides(part: &Tokens, tokens: &Tokens) -> bool {
    let words = || part.words().iter().zip(tokens.words());
    part.intersects(tokens) && words().any(|(part, tokens)| tokens & !part != 0)
}

impl<'pass> Classes<'pass> {
    pub fn new(
        grammar: &'pass Grammar,
        bans: &'pass [Ban],
        budget: &mut ExpansionBudget,
    ) -> Result<Self, Diagnostic> {
        let edges = Edges::new(grammar);
        let mut of: IdVec<EdgeId, _> = edges.next.iter().map(|next| vec![next.clone()]).collect();
        let mut placed = FastMap::<_, Vec<_>>::default();
        let mut sources = FastMap::<&Tokens, (NonterminalId, Vec<EdgeId>)>::default();
        for Ban { production: id, position, terminals } in bans {
            let production = &grammar.productions[*id];
            placed.entry((*id, *position)).or_default().push(&**terminals);
            let (_, pending) = sources.entry(terminals).or_insert((production.lhs, Vec::new()));
            pending.extend(EdgeId::at(production, *position));
        }
        for (banned, (rule, mut pending)) in sources {
            let mut seen = IdSet::new(of.len());
            while let Some(edge) = pending.pop() {
                if seen.insert(edge) && divides(banned, &edges.next[edge]) {
                    let onward = edges.onward.successors(edge);
                    budget.spend_on_copies(
                        of[edge].len() + onward.len(),
                        &grammar.nonterminals[rule],
                    )?;
                    budget.spend_on_sets("`@not`", 1, grammar)?;
                    refine(&mut of[edge], banned);
                    pending.extend_from_slice(onward);
                }
            }
        }
        Ok(Self { grammar, edges, of, bans: placed })
    }

    /// What each `@not` bans that stands `position` symbols into `production`.
    pub fn bans(&self, production: ProductionId, position: usize) -> &[&'pass Tokens] {
        self.bans.get(&(production, position)).map_or(&[], Vec::as_slice)
    }

    /// Whether `rule` has several classes at its start.
    pub fn is_divided(&self, rule: NonterminalId) -> bool {
        self.of[EdgeId::start(rule)].len() > 1
    }
}

fn refine(classes: &mut Vec<Tokens>, banned: &Tokens) {
    for index in 0..classes.len() {
        if divides(banned, &classes[index]) {
            let mut part = classes[index].clone();
            part.intersect_with(banned);
            classes[index].subtract(banned);
            classes.push(part);
        }
    }
}
