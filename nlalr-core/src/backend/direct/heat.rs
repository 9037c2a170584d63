//! Which states get code.
//!
//! A small parser gets it for all. In a large one, a seeded random walk guesses which states real
//! inputs use most. It stays deep in the stack, where the recursive part of a language lies, and
//! takes names and numbers more often than punctuation, and that more often than keywords.

use super::machine::Machine;
use super::tuning::{CODE_BUDGET, SMALL_PARSER, WALK_HEIGHT, WALK_STEPS, WALKS};
use crate::grammar::{Grammar, TerminalId};
use crate::lr::automaton::{Action, StateId};
use crate::support::{IdSet, IdVec, Random, sort_by_key};

pub struct Choice {
    pub states: IdSet<StateId>,
    pub is_small: bool,
}

pub fn choose(grammar: &Grammar, machine: &Machine) -> Choice {
    let tabled = machine.after_operands();
    let mut order = Vec::from_iter(machine.twins.iter().filter(|twins| !tabled.contains(twins[0])));
    let total: usize = order.iter().map(|twins| 1 + machine.states[twins[0]].arms.len()).sum();
    if total > SMALL_PARSER {
        let visits = visits(grammar, machine);
        let heat = |twins: &[StateId]| twins.iter().map(|&state| visits[state]).sum::<usize>();
        order.retain(|twins| heat(twins) > 0);
        sort_by_key(&mut order, |twins| usize::MAX - heat(twins));
    }
    let (mut states, mut leaders, mut spent) =
        (IdSet::new(machine.states.len()), IdSet::new(machine.states.len()), 0);
    for twins in order {
        let node = &machine.states[twins[0]];
        // A shift into a state with no code needs no arm.
        let has_arm = |(action, _): &&(Action, _)| match *action {
            Action::Shift(target) => states.contains(target),
            _ => true,
        };
        spent += 1 + node.arms.iter().filter(has_arm).count();
        if node.entered_by.is_some() {
            spent +=
                machine.below(twins, 1).iter().filter(|&&below| leaders.contains(below)).count();
        }
        if spent > CODE_BUDGET && total > SMALL_PARSER {
            break;
        }
        leaders.insert(twins[0]);
        twins.iter().for_each(|&state| _ = states.insert(state));
    }
    Choice { states, is_small: total <= SMALL_PARSER }
}

fn visits(grammar: &Grammar, machine: &Machine) -> IdVec<StateId, usize> {
    let weight = |terminal: &crate::grammar::Terminal| match &terminal.text {
        None => 16,
        Some(text) if text.len() == 1 => 4,
        Some(_) => 1,
    };
    let weights: IdVec<TerminalId, usize> = grammar.terminals.iter().map(weight).collect();
    let mut visits = IdVec::filled(machine.states.len(), 0);
    let mut random = Random::default();
    let (mut shifts, mut reductions) = (Vec::new(), Vec::new());
    for walk in 0..WALKS {
        let mut stack = vec![machine.starts[walk % machine.starts.len()]];
        for _ in 0..WALK_STEPS {
            let top = stack[stack.len() - 1];
            visits[top] += 1;
            let (node, mut total) = (&machine.states[top], 0);
            let decided = node.arms.iter().map(|(action, terminals)| (*action, terminals[0]));
            for (action, terminal) in decided.chain(node.scanned.iter().copied()) {
                match action {
                    Action::Shift(target) => {
                        total += weights[terminal];
                        shifts.push((total, target));
                    }
                    Action::Reduce(production) => reductions.push(production),
                    Action::Accept | Action::Scan(_) => {}
                }
            }
            let reluctance = if stack.len() < WALK_HEIGHT { 8 } else { 64 };
            let drawn = random.below(total + if reductions.is_empty() { 0 } else { reluctance });
            let next = match shifts.iter().find(|&&(bound, _)| drawn < bound) {
                Some(&(_, target)) => Some(target),
                None => reductions.get(random.below(reductions.len())).and_then(|&production| {
                    let production = &grammar.productions[production];
                    stack.truncate(stack.len() - production.rhs.len());
                    machine.states[*stack.last()?].goto(production.lhs)
                }),
            };
            shifts.clear();
            reductions.clear();
            let Some(next) = next else { break };
            stack.push(next);
        }
    }
    visits
}
