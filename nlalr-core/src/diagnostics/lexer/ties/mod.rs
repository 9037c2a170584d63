//! Two contextual entries may match one text, as long as no input lets both come next.
//!
//! Where the parser has one stack, that is decided exactly. Where lookahead or a trial keeps several,
//! it cannot be decided in general, and a tie that is not ruled out is refused.

mod one_stack;
mod several_stacks;

use super::Pair;
use crate::diagnostics::WithExample;
use crate::grammar::shortest::{ShortestPhrases, Ties};
use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::{Automaton, StateId};
use crate::support::IdVec;
use crate::support::limits::REPORTED_FAULTS;

/// A canonical automaton that can be walked backwards.
struct Machine<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each state but the initial ones: the symbol before it, and the state before that on a
    /// shortest way.
    ways: IdVec<StateId, Option<(Symbol, StateId)>>,
    /// The states, nearest first.
    order: Vec<StateId>,
}

impl<'a> Machine<'a> {
    fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let count = automaton.states.len();
        let (predecessors, ways) = (IdVec::filled(count, Vec::new()), IdVec::filled(count, None));
        let mut machine =
            Self { grammar, automaton, predecessors, ways, order: automaton.starts.clone() };
        let mut index = 0;
        while let Some(&state) = machine.order.get(index) {
            for (symbol, next) in automaton.successors(&automaton.states[state]) {
                machine.predecessors[next].push(state);
                if machine.ways[next].is_none() {
                    machine.ways[next] = Some((symbol, state));
                    machine.order.push(next);
                }
            }
            index += 1;
        }
        machine
    }

    /// A shortest viable prefix that leads to `state`.
    fn viable_prefix(&self, state: StateId) -> Vec<Symbol> {
        let steps = std::iter::successors(self.ways[state], |&(_, before)| self.ways[before]);
        let mut symbols: Vec<_> = steps.map(|(symbol, _)| symbol).collect();
        symbols.reverse();
        symbols
    }
}

/// An example is cut after this many tokens.
const LONGEST_EXAMPLE: usize = 1000;

pub fn errors(Pair { grammar, automaton, spec, dfa }: Pair<'_>) -> Vec<WithExample> {
    if dfa.ties.is_empty() {
        return Vec::new();
    }
    let (machine, phrases) =
        (Machine::new(grammar, automaton), ShortestPhrases::new(grammar, Ties::Last));
    let mut forks = None;
    let mut errors = Vec::new();
    for tie in &dfa.ties {
        let terminals = tie
            .entries
            .map(|entry| spec.first_part(spec.entries[entry].terminal.unwrap_or_default()));
        let (symbols, verdict) = match one_stack::accepting_both(&machine, terminals) {
            Some(symbols) => (symbols, "both can come"),
            None => match forks
                .get_or_insert_with(|| several_stacks::Forks::new(&machine))
                .accepting_both(terminals)
            {
                Some(symbols) => (symbols, "the parser has several readings, and both may come"),
                None => continue,
            },
        };
        let example = phrases.terminals(&symbols, LONGEST_EXAMPLE);
        let names = grammar.tokens(&example);
        let place = if names.is_empty() {
            "at the start".into()
        } else {
            format!("after `{}`", names.join(" "))
        };
        let mut diagnostic = tie.fault(spec);
        diagnostic.notes.insert(0, format!("note: they are contextual, but {place} {verdict}"));
        errors.push(WithExample { diagnostic, start: 0, example });
        if errors.len() == REPORTED_FAULTS {
            break;
        }
    }
    errors
}
