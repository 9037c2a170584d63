//! Looks for a stack that can shift either of two terminals, from its top downwards.
//!
//! Invariant: a search node holds a state of the stack, and for each terminal how its reductions
//! stand when they have come down to that state. There are finitely many.

use super::Machine;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::{Action, StateId};
use crate::support::{FastMap, FastSet};

/// With more empty phrases piled up, the terminal is taken to be shifted in the end.
const TALLEST_PILE: usize = 12;
const MOST_PILES: usize = 10_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    Shifted,
    /// A reduction to this rule pops the state, and this many below it.
    Popping(NonterminalId, usize),
}

/// The symbols of a stack just after a shift, or at the start, that accepts both `terminals`.
pub fn accepting_both(machine: &Machine<'_>, terminals: [TerminalId; 2]) -> Option<Vec<Symbol>> {
    // Each node, with the index of the one above it.
    let mut nodes = FastMap::<(StateId, [Progress; 2]), Option<usize>>::default();
    let add = |nodes: &mut FastMap<_, _>, state, [ones, others]: [Vec<Progress>; 2], above| {
        for (&one, &other) in
            ones.iter().flat_map(|one| others.iter().map(move |other| (one, other)))
        {
            nodes.entry((state, [one, other])).or_insert(above);
        }
    };
    for &top in &machine.order {
        if machine.ways[top].is_none_or(|(symbol, _)| symbol.terminal().is_some()) {
            add(&mut nodes, top, terminals.map(|terminal| run(machine, vec![top], terminal)), None);
        }
    }
    let mut index = 0;
    while let Some((&(state, progress), _)) = nodes.get_index(index) {
        if progress == [Progress::Shifted; 2] {
            let above = std::iter::successors(nodes[index], |&node| nodes[node]);
            let states =
                above.filter_map(|node| nodes.get_index(node)).map(|(&(state, _), _)| state);
            let mut symbols = machine.viable_prefix(state);
            symbols
                .extend(states.filter_map(|state| machine.ways[state]).map(|(symbol, _)| symbol));
            return Some(symbols);
        }
        for &below in &machine.predecessors[state] {
            let further = [0, 1].map(|side| match progress[side] {
                Progress::Shifted => vec![Progress::Shifted],
                Progress::Popping(rule, 0) => {
                    match machine.automaton.states[below].target(Symbol::Nonterminal(rule)) {
                        Some(top) => run(machine, vec![below, top], terminals[side]),
                        None => Vec::new(),
                    }
                }
                Progress::Popping(rule, left) => vec![Progress::Popping(rule, left - 1)],
            });
            add(&mut nodes, below, further, Some(index));
        }
        index += 1;
    }
    None
}

/// What `terminal` can come to on `pile`, by the time that its lowest state is popped.
fn run(machine: &Machine<'_>, pile: Vec<StateId>, terminal: TerminalId) -> Vec<Progress> {
    let (mut piles, mut outcomes) = (FastSet::from_iter([pile]), Vec::new());
    let mut index = 0;
    while let Some(pile) = piles.get_index(index).cloned() {
        for action in machine.automaton.choices(pile[pile.len() - 1], terminal) {
            let (Action::Reduce(id), true) =
                (action, pile.len() < TALLEST_PILE && index < MOST_PILES)
            else {
                return vec![Progress::Shifted];
            };
            let production = &machine.grammar.productions[id];
            if let Some(left) = production.rhs.len().checked_sub(pile.len()) {
                outcomes.push(Progress::Popping(production.lhs, left));
                continue;
            }
            let kept = &pile[..pile.len() - production.rhs.len()];
            let top = machine.automaton.states[kept[kept.len() - 1]]
                .target(Symbol::Nonterminal(production.lhs));
            piles.extend(top.map(|top| [kept, &[top]].concat()));
        }
        index += 1;
    }
    outcomes
}
