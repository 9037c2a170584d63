//! Minimising a lookahead automaton by Moore's refinement, and measuring how far it reads.

use crate::lr::automaton::{ScanMove, ScanStateId, ScanStates};
use crate::support::{Budget, Exhausted, FastSet, Graph, Id, IdVec};

/// The smallest automaton with the same decisions. State 0 stays first.
pub(super) fn minimize(states: ScanStates, budget: &mut Budget) -> Result<ScanStates, Exhausted> {
    let mut class = IdVec::filled(states.len(), ScanStateId(0));
    let mut class_count = 1;
    loop {
        let mut signatures = FastSet::default();
        let mut refined = IdVec::new();
        for (state, moves) in states.entries() {
            budget.spend(8 + 2 * moves.len())?;
            let moves = moves.iter().map(|&(terminal, step)| match step {
                ScanMove::Next(target) => (terminal, ScanMove::Next(class[target])),
                ScanMove::SkipGroup(target) => (terminal, ScanMove::SkipGroup(class[target])),
                ScanMove::Decide(_) => (terminal, step),
            });
            let signature = (class[state], moves.collect::<Vec<_>>());
            refined.push(ScanStateId::new(signatures.insert_full(signature).0));
        }
        // Classes are numbered by their first state, so a stable partition keeps its numbers.
        if signatures.len() == class_count {
            return Ok(signatures.into_iter().map(|(_, moves)| moves).collect());
        }
        (class, class_count) = (refined, signatures.len());
    }
}

/// The most tokens that the automaton reads, unless there is no bound.
pub(super) fn longest_scan(states: &ScanStates) -> Option<u32> {
    let mut edges = Vec::new();
    for (state, moves) in states.entries() {
        for &(_, step) in moves {
            match step {
                ScanMove::Next(target) => edges.push((state, target)),
                ScanMove::SkipGroup(_) => return None,
                ScanMove::Decide(_) => {}
            }
        }
    }
    let graph = Graph::new(states.len(), &edges);
    if !graph.nodes_on_cycles().is_empty() {
        return None;
    }
    let mut longest = IdVec::filled(states.len(), 0);
    for state in graph.components().order {
        let after = graph.successors(state).iter().map(|&next| longest[next]).max();
        longest[state] = 1 + after.unwrap_or(0);
    }
    Some(longest[ScanStateId(0)])
}
