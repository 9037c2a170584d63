//! Checks of the invariants of [`Automaton`] that a construction alone does not guarantee.

use super::draft::Draft;
use crate::grammar::{Grammar, ProductionId, Symbol};
use crate::lr::automaton::{Action, Automaton, Item, Scanner, StateId};
use crate::lr::{Facts, ItemId, Table, TooLarge};
use crate::support::diagnostic::Diagnostic;
use crate::support::{Budget, Graph};

/// Steps for following the parser between two tokens. Only hidden left recursion needs any.
const PROGRESS_WORK: u64 = 5_000_000;

/// If a rule derives itself and declarations hide that ambiguity, the conflicts that show it.
/// Such a parser could go round the cycle for ever.
pub(super) fn hidden_cycle(facts: &Facts, table: &Table) -> Result<Option<Draft>, TooLarge> {
    if table.contested.is_empty() {
        return Ok(None);
    }
    let on_cycle = |item: &ItemId| {
        facts.items[*item].rest_nullable && facts.is_on_cycle(facts.items[*item].production)
    };
    let involved = |state: StateId| table.machine.states[state].kernel.iter().any(on_cycle);
    if !table.machine.states.ids().any(involved) {
        return Ok(None);
    }
    let mut draft = Draft::new(Table { contested: Vec::new(), ..table.undeclared(facts)? });
    if draft.open.iter().any(|open| involved(open.conflict.state)) {
        draft.open.retain(|open| involved(open.conflict.state));
    }
    Ok(Some(draft))
}

/// Checks that the parser never piles up empty phrases without end.
///
/// No rule derives itself, and no empty phrase is suspended. So a parser that does not stop goes
/// round a cycle of gotos on nullable nonterminals with one symbol in front all the while.
pub(super) fn check_progress(facts: &Facts, automaton: &Automaton) -> Result<(), Diagnostic> {
    let grammar = facts.grammar;
    let mut edges = Vec::new();
    for (id, state) in automaton.states.entries() {
        let nullable = state.gotos.iter().filter(|goto| facts.nullable.contains(goto.0));
        edges.extend(nullable.map(|goto| (id, goto.1)));
    }
    let mut budget = Budget::new(PROGRESS_WORK);
    for state in Graph::new(automaton.states.len(), &edges).nodes_on_cycles() {
        let terminals = grammar.terminals.ids().map(Symbol::Terminal);
        for front in terminals.chain(grammar.nonterminals.ids().map(Symbol::Nonterminal)) {
            if let Some(production) =
                endless_reduction(grammar, automaton, state, front, &mut budget)
            {
                return Err(endless(grammar, production, front));
            }
        }
    }
    Ok(())
}

/// Runs the parser from `state` until it pops that state or shifts `front`, trying every choice of
/// a scan. Returns a production that it may reduce for ever instead.
fn endless_reduction(
    grammar: &Grammar,
    automaton: &Automaton,
    state: StateId,
    front: Symbol,
    budget: &mut Budget,
) -> Option<ProductionId> {
    let mut stacks = vec![vec![state]];
    while let Some(stack) = stacks.pop() {
        let actions = match automaton.states[stack[stack.len() - 1]].action(front) {
            Some(Action::Scan(scanner)) => match &automaton.scanners[scanner] {
                // A trial ends with a shift, or finds that there is none.
                Scanner { states, .. } if states.iter().all(Vec::is_empty) => Vec::new(),
                Scanner { choices, .. } => choices.as_slice().to_vec(),
            },
            action => action.into_iter().collect(),
        };
        for action in actions {
            let Action::Reduce(production) = action else { continue };
            let body = &grammar.productions[production];
            let kept = &stack[..stack.len().saturating_sub(body.rhs.len())];
            let Some(&origin) = kept.last() else { continue };
            let goto = automaton.states[origin].target(Symbol::Nonterminal(body.lhs));
            let Some(target) = goto else { continue };
            if kept.contains(&target) || budget.spend(kept.len()).is_err() {
                return Some(production);
            }
            stacks.push([kept, &[target]].concat());
        }
    }
    None
}

fn endless(grammar: &Grammar, production: ProductionId, front: Symbol) -> Diagnostic {
    let production = &grammar.productions[production];
    let (rule, front) = (&grammar.nonterminals[production.lhs].name, grammar.display(front));
    Diagnostic::error(format!("the parser would reduce an empty `{rule}` before {front} for ever"))
        .primary(production.origin.alternative, "this reads no input, and leads back to itself")
        .note(format!(
            "A left-recursive rule begins with `{rule}`, which can be empty.\n\
             Let the shift win, or make `{rule}` read at least one token there."
        ))
}

/// Checks that every path into a state that reduces a production ends with its symbols.
///
/// By induction it is enough that a state reduces only its complete items, and that each kernel
/// item stands one symbol back in each predecessor.
pub(super) fn check_handles(grammar: &Grammar, automaton: &Automaton) -> Result<(), Diagnostic> {
    for state in automaton.states.iter() {
        let holds = |production, dot| dot == 0 || state.kernel.contains(&Item { production, dot });
        let mut reduced: Vec<_> = state.reductions.iter().map(|reduce| reduce.production).collect();
        let mut transitions: Vec<_> = state.transitions().collect();
        for &(terminal, scanner) in &state.scans {
            for &action in automaton.scanners[scanner].choices.iter() {
                match action {
                    Action::Shift(target) => transitions.push((Symbol::Terminal(terminal), target)),
                    Action::Reduce(production) => reduced.push(production),
                    Action::Accept | Action::Scan(_) => {}
                }
            }
        }
        reduced.retain(|&production| {
            !holds(production, grammar.productions[production].rhs.len() as u32)
        });
        for (symbol, target) in transitions {
            for &Item { production, dot } in &automaton.states[target].kernel {
                let rhs = &grammar.productions[production].rhs;
                if dot == 0 || rhs[dot as usize - 1] != symbol || !holds(production, dot - 1) {
                    reduced.push(production);
                }
            }
        }
        if let Some(&production) = reduced.first() {
            let span = grammar.productions[production].origin.alternative;
            return Err(Diagnostic::error("the parser would not be safe")
                .primary(span, "it could reduce this without its symbols on the stack")
                .note("This is a fault in nlalr. Please report it with the grammar."));
        }
    }
    Ok(())
}
