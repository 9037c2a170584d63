//! Decides which uses of a rule take a copy for each class of its start, and which the whole copy.
//!
//! A use goes by class if a `@not` before it has to know the class. A parser that expected both
//! kinds of copy in one state could not tell which to reduce, so there all uses go by class. Items
//! share a state only if what one has read ends with what the other has, and that stands in for the
//! automaton, which does not exist yet. It errs towards more copies, never towards a conflict.

use super::classes::{Classes, divides};
use super::edges::EdgeId;
use crate::frontend::nlg::lower::budget::ExpansionBudget;
use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, IdSet, IdVec};

/// How many of the symbols that two items have read are compared.
const COMPARED_SYMBOLS: usize = 4;

/// How many steps of a search cost as much as one symbol.
const STEPS_PER_SYMBOL: usize = 32;

/// For each symbol of each production, whether it goes by class. In a copy that is not whole, the
/// first symbol does so anyway.
pub type ByClass = IdVec<ProductionId, Vec<bool>>;

#[derive(Clone, Copy)]
struct Use {
    production: ProductionId,
    position: usize,
    rule: NonterminalId,
}

pub fn by_class(classes: &Classes, budget: &mut ExpansionBudget) -> Result<ByClass, Diagnostic> {
    let grammar = classes.grammar;
    let by_class =
        grammar.productions.iter().map(|production| vec![false; production.rhs.len()]).collect();
    let mut search = Search {
        classes,
        by_class,
        leading: IdVec::filled(grammar.nonterminals.len(), Vec::new()),
        steps: 0,
    };
    let mut after = FastMap::<&[Symbol], Vec<Use>>::default();
    for &production in grammar.nonterminals.ids().flat_map(|rule| grammar.productions_of(rule)) {
        let (lhs, rhs) =
            (grammar.productions[production].lhs, &grammar.productions[production].rhs);
        for (position, symbol) in rhs.iter().enumerate() {
            let Symbol::Nonterminal(rule) = *symbol else { continue };
            let one = Use { production, position, rule };
            search.by_class[production][position] = needs_class(classes, one);
            match &rhs[position.saturating_sub(COMPARED_SYMBOLS)..position] {
                [] => search.leading[lhs].push(one),
                read => after.entry(read).or_default().push(one),
            }
        }
    }
    let mut states = Vec::new();
    for start in &grammar.starts {
        // A parser has one rule to accept, so that stays whole. Only the end of the input follows it.
        states.push(search.leading[start.nonterminal].clone());
    }
    for read in after.keys() {
        let tails = (0..read.len()).filter_map(|skipped| after.get(&read[skipped..]));
        let state: Vec<Use> = tails.flatten().copied().collect();
        budget.spend_on_copies(
            state.len() / STEPS_PER_SYMBOL,
            &grammar.nonterminals[state[0].rule],
        )?;
        states.push(state);
    }
    let mut changed = grammar.nonterminals.ids().any(|rule| classes.is_divided(rule));
    while std::mem::take(&mut changed) {
        for state in states.iter().filter(|state| !state.is_empty()) {
            let mut expected = IdSet::new(grammar.nonterminals.len());
            search.visit(state, &mut expected);
            changed |= !expected.is_empty() && search.visit(state, &mut expected);
            let symbols = search.steps / STEPS_PER_SYMBOL;
            search.steps %= STEPS_PER_SYMBOL;
            budget.spend_on_copies(symbols, &grammar.nonterminals[state[0].rule])?;
        }
    }
    Ok(search.by_class)
}

/// Whether a `@not` just before `one`, or at the end of the symbol before it, divides its start.
fn needs_class(classes: &Classes, one: Use) -> bool {
    let mut next = classes.edges.next[EdgeId::start(one.rule)].clone();
    let before = classes.grammar.productions[one.production].rhs[..one.position].last();
    let mut dividers = classes.bans(one.production, one.position).to_vec();
    if let Some(&Symbol::Nonterminal(before)) = before {
        next.intersect_with(&classes.edges.next[EdgeId::end(before)]);
        dividers.extend(&classes.of[EdgeId::end(before)]);
    }
    dividers.iter().any(|part| divides(part, &next))
}

struct Search<'pass> {
    classes: &'pass Classes<'pass>,
    by_class: ByClass,
    /// For each rule, the uses that its productions begin with.
    leading: IdVec<NonterminalId, Vec<Use>>,
    steps: usize,
}

impl Search<'_> {
    /// Goes through all that a state expects. A use of a rule that was known to be `expected` by
    /// class goes by class from now on; the result tells whether that is news. Then `expected` is set.
    fn visit(&mut self, state: &[Use], expected: &mut IdSet<NonterminalId>) -> bool {
        let rules = self.leading.len();
        let (mut whole, mut divided, mut changed) = (IdSet::new(rules), IdSet::new(rules), false);
        let mut pending: Vec<_> = state.iter().map(|&one| (one, false)).collect();
        while let Some((Use { production, position, rule }, is_in_divided)) = pending.pop() {
            self.steps += 1;
            let own = &mut self.by_class[production][position];
            if !is_in_divided && !*own && expected.contains(rule) {
                (*own, changed) = (true, true);
            }
            let by_class = (is_in_divided || *own) && self.classes.is_divided(rule);
            if (if by_class { &mut divided } else { &mut whole }).insert(rule) {
                pending.extend(self.leading[rule].iter().map(|&one| (one, by_class)));
            }
        }
        *expected = divided;
        changed
    }
}
