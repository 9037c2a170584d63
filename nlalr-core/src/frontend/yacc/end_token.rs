//! Rewrites a grammar whose rules name the end of the input.
//!
//! Bison's lexer yields that token for ever, so rules may read it any number of times, but nothing
//! after it. Our parsers read it once, to accept. Here it becomes an empty rule, and each rule that
//! reaches it is copied for the [`Stretch`]es it can have. The copies keep their names.
//!
//! Invariant: the trees of an input are Bison's, one for one, with that empty rule for the token.
//!
//! Departure: a choice between reading the token and reducing is one between two reductions here, so
//! precedence does not settle it.

use super::prune;
use crate::grammar::{
    GrammarParts, Nonterminal, NonterminalId, NonterminalKind, Origin, Production, ProductionId,
    RuleKind, Symbol, Terminal, TerminalId,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use crate::support::{FastMap, Graph, IdSet, IdVec};

/// Where a phrase lies relative to the end of the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stretch {
    /// It does not hold the end token.
    Before,
    /// Nothing follows it. It may hold the end token.
    Last(Place),
    /// It holds the first end token.
    Across(Place),
    /// It holds no other token.
    After,
}

/// What is on the stack below a phrase. Bison accepts when it reads the end token right above the
/// start rule, whatever other rule could go on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Bottom(NonterminalId),
    AboveStart,
    Higher,
}

/// `parts`, in which `end` stands for the end of the input, with no rule that names it.
pub(super) fn eliminate(
    mut parts: GrammarParts,
    end: TerminalId,
) -> Result<GrammarParts, Diagnostic> {
    let mut rules = IdVec::filled(parts.nonterminals.len(), Vec::new());
    parts.productions.entries().for_each(|(id, production)| rules[production.lhs].push(id));
    let reaches_end = users_of(&parts, Symbol::Terminal(end));
    if reaches_end.is_empty() {
        return Ok(parts);
    }
    let (ids, copies, productions) = Default::default();
    let mut copier = Copier { end, reaches_end, ids, copies, productions };
    let start = |&rule| copier.rule(Symbol::Nonterminal(rule), Stretch::Last(Place::Bottom(rule)));
    let starts = parts.starts.iter().map(start).collect();
    let (mut next, mut size) = (0, 0);
    while let Some(&(symbol, stretch)) = copier.copies.as_slice().get(next) {
        let lhs = NonterminalId(next as u32);
        next += 1;
        let Symbol::Nonterminal(rule) = symbol else {
            let origin = Origin { alternative: parts.terminals[end].span, ..Origin::default() };
            copier.productions.push(Production { lhs, origin, ..Production::default() });
            continue;
        };
        for original in rules[rule].iter().map(|&id| &parts.productions[id]) {
            for (cut, at_cut) in copier.cuts(&original.rhs, stretch) {
                size += original.rhs.len() + 1;
                if size > Limits::default().expansion_size {
                    let message = "the rules that read the end of the input are too large";
                    return Err(Diagnostic::error(message).primary(original.origin.alternative, ""));
                }
                if let Some(rhs) = copier.symbols(&original.rhs, cut, at_cut) {
                    copier.productions.push(Production { lhs, rhs, ..original.clone() });
                }
            }
        }
    }
    let Terminal { name, span, .. } = parts.terminals[end].clone();
    let marker = parts.add_rule(&name, RuleKind::Marker, span);
    let named = |&(symbol, _): &(Symbol, Stretch)| Nonterminal {
        kind: NonterminalKind::Copy,
        ..parts.nonterminals[symbol.nonterminal().unwrap_or(marker)].clone()
    };
    let nonterminals = copier.copies.iter().map(named).collect();
    let productions = copier.productions;
    Ok(prune::useful(GrammarParts { nonterminals, productions, starts, ..parts }))
}

/// The rules that derive a form with `symbol` in it.
fn users_of(parts: &GrammarParts, symbol: Symbol) -> IdSet<NonterminalId> {
    let (mut direct, mut edges) = (Vec::new(), Vec::new());
    for Production { lhs, rhs, .. } in parts.productions.iter() {
        direct.extend(rhs.contains(&symbol).then_some(*lhs));
        edges.extend(rhs.iter().filter_map(|used| Some((used.nonterminal()?, *lhs))));
    }
    let count = parts.nonterminals.len();
    IdSet::of(count, Graph::new(count, &edges).reach(&direct))
}

struct Copier {
    end: TerminalId,
    reaches_end: IdSet<NonterminalId>,
    ids: FastMap<(Symbol, Stretch), NonterminalId>,
    copies: IdVec<NonterminalId, (Symbol, Stretch)>,
    productions: IdVec<ProductionId, Production>,
}

impl Copier {
    fn can_end(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => terminal == self.end,
            Symbol::Nonterminal(rule) => self.reaches_end.contains(rule),
        }
    }

    /// The ways to spread `stretch` over `rhs`, each as a position and the stretch there. What is
    /// left of it lies before the end, and what is right of it after.
    fn cuts(&self, rhs: &[Symbol], stretch: Stretch) -> Vec<(usize, Stretch)> {
        let (place, is_last) = match stretch {
            Stretch::Before => return vec![(rhs.len(), stretch)],
            Stretch::After => return vec![(0, stretch)],
            Stretch::Last(_) if rhs.is_empty() => return vec![(0, stretch)],
            Stretch::Last(place) => (place, true),
            Stretch::Across(place) => (place, false),
        };
        let is_on_start = matches!(place, Place::Bottom(start) if rhs.first() == Some(&Symbol::Nonterminal(start)));
        let cut = |at: usize| {
            let place = match at {
                0 => place,
                1 if is_on_start => Place::AboveStart,
                _ => Place::Higher,
            };
            if is_last && at + 1 == rhs.len() {
                return Some((at, Stretch::Last(place)));
            }
            let accepts_first = at == 0 && is_on_start;
            (self.can_end(rhs[at]) && !accepts_first).then_some((at, Stretch::Across(place)))
        };
        (0..rhs.len()).filter_map(cut).collect()
    }

    fn symbols(&mut self, rhs: &[Symbol], cut: usize, at_cut: Stretch) -> Option<Vec<Symbol>> {
        let stretch = |at: usize| match at.cmp(&cut) {
            std::cmp::Ordering::Less => Stretch::Before,
            std::cmp::Ordering::Equal => at_cut,
            std::cmp::Ordering::Greater => Stretch::After,
        };
        rhs.iter().enumerate().map(|(at, &symbol)| self.symbol(symbol, stretch(at))).collect()
    }

    /// What stands for `symbol` in `stretch`, if it can lie there.
    fn symbol(&mut self, symbol: Symbol, stretch: Stretch) -> Option<Symbol> {
        let stretch = match (symbol, self.can_end(symbol), stretch) {
            (Symbol::Terminal(_), false, Stretch::After) => return None,
            (Symbol::Terminal(_), false, _) => return Some(symbol),
            (
                Symbol::Terminal(_),
                true,
                Stretch::Before
                | Stretch::Last(Place::AboveStart)
                | Stretch::Across(Place::AboveStart),
            ) => return None,
            (Symbol::Terminal(_), true, _) => Stretch::After,
            (Symbol::Nonterminal(_), false, Stretch::Last(_)) => Stretch::Before,
            (Symbol::Nonterminal(_), _, _) => stretch,
        };
        Some(Symbol::Nonterminal(self.rule(symbol, stretch)))
    }

    fn rule(&mut self, symbol: Symbol, stretch: Stretch) -> NonterminalId {
        *self.ids.entry((symbol, stretch)).or_insert_with(|| self.copies.push((symbol, stretch)))
    }
}
