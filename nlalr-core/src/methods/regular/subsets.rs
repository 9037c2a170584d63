//! The subset construction of Farré and Fortes Gálvez, section 3.4, over any [`Network`].
//!
//! A state holds, for each action still alive, the nodes that it may be in. A terminal on which one
//! action alone can move decides. Two actions in one node can never be told apart: that is the
//! inadequacy condition of their section 3.3.
//!
//! States are shared by all conflicts, which often differ only in their first token.

use super::brackets::Groups;
use super::network::{Network, NodeId};
use crate::automaton::{ChoiceId, ScanMove, ScanStateId};
use crate::grammar::TerminalId;
use crate::lr::Conflict;
use crate::methods::Obstacle;
use crate::support::{Budget, Exhausted, FastMap, Id, IdVec, sorted_ids};

pub(super) type ScanStates = IdVec<ScanStateId, Vec<(TerminalId, ScanMove)>>;

/// Keeping a subset costs about as much as following this many edges.
const SUBSET_COST: usize = 100;

/// For each action, the nodes just entered, ascending.
type Subset = Vec<Vec<NodeId>>;

#[derive(Clone, Copy)]
enum Step {
    Decide(ChoiceId),
    /// Go on in the subset at this index.
    Continue(usize),
}

struct Expansion {
    /// Whether two actions share a node.
    inadequate: bool,
    steps: Vec<(TerminalId, Step)>,
}

pub(super) struct Subsets<'a> {
    groups: &'a Groups,
    terminals: usize,
    subsets: FastMap<Subset, Option<Expansion>>,
}

impl<'a> Subsets<'a> {
    pub fn new(groups: &'a Groups, terminals: usize) -> Self {
        Self { groups, terminals, subsets: FastMap::default() }
    }

    fn intern(&mut self, subset: Subset) -> usize {
        let entry = self.subsets.entry(subset);
        let index = entry.index();
        entry.or_insert(None);
        index
    }

    /// The lookahead automaton for `conflict`.
    pub fn scanner(
        &mut self,
        network: &mut Network,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Result<ScanStates, Obstacle> {
        let start = |&choice| vec![network.approximation.start(conflict.state, choice)];
        let root = self.intern(conflict.choices.iter().map(start).collect());
        // Each subset met, with the state and the terminal that first led to it.
        let mut met = FastMap::<usize, (usize, TerminalId)>::default();
        let mut states = ScanStates::new();
        let mut subset = root;
        loop {
            if self.subsets[subset].is_none() {
                self.subsets[subset] =
                    Some(self.expand(network, subset, states.is_empty(), budget)?);
            }
            let expansion = self.subsets[subset].as_ref().expect("it was just expanded");
            if expansion.inadequate {
                return Err(Obstacle::LostTrack(way_to(states.len(), &met)));
            }
            budget.spend(1 + expansion.steps.len())?;
            let mut moves = Vec::new();
            for &(terminal, step) in &expansion.steps {
                let next = match step {
                    _ if states.is_empty() && terminal != conflict.terminal => continue,
                    Step::Decide(choice) => {
                        moves.push((terminal, ScanMove::Decide(choice)));
                        continue;
                    }
                    Step::Continue(next) => met.entry(next),
                };
                let target = ScanStateId::new(1 + next.index());
                next.or_insert((states.len(), terminal));
                let skips = self.groups.opens(terminal);
                moves.push((
                    terminal,
                    if skips { ScanMove::SkipGroup(target) } else { ScanMove::Next(target) },
                ));
            }
            states.push(moves);
            match met.get_index(states.len() - 1) {
                Some((&next, _)) => subset = next,
                None => return Ok(states),
            }
        }
    }

    /// At the root, a shared node may have nothing to do with the conflict's terminal.
    fn expand(
        &mut self,
        network: &mut Network,
        index: usize,
        is_root: bool,
        budget: &mut Budget,
    ) -> Result<Expansion, Exhausted> {
        let subset = self.subsets.get_index(index).expect("the subset is interned").0.clone();
        let mut inadequate = subset.iter().filter(|it| it.contains(&NodeId::FINAL)).count() > 1;
        budget.spend(SUBSET_COST)?;
        let mut bundles = Vec::new();
        network.forget_occupants();
        for (choice, roots) in subset.iter().enumerate() {
            let closure = network.closure(roots, budget)?;
            inadequate |= closure.meets_occupant && !is_root;
            bundles
                .extend(closure.moves.into_iter().map(|(label, targets)| (choice, label, targets)));
        }
        if inadequate {
            return Ok(Expansion { inadequate, steps: Vec::new() });
        }

        // Terminals that take the same bundles of moves, such as most keywords, share one step.
        let labels = network.approximation.labels();
        let size: usize = bundles.iter().map(|bundle| labels[bundle.1].len()).sum();
        budget.spend(3 * size + self.terminals / 4)?;
        let mut taken = IdVec::<TerminalId, _>::filled(self.terminals, Vec::new());
        for (position, (_, label, _)) in bundles.iter().enumerate() {
            for &terminal in &labels[*label] {
                taken[terminal].push(position);
            }
        }
        let (mut known, mut steps) = (FastMap::default(), Vec::new());
        for (terminal, positions) in taken.entries().filter(|it| !it.1.is_empty()) {
            let (first, last) =
                (bundles[positions[0]].0, bundles[positions[positions.len() - 1]].0);
            if first == last {
                steps.push((terminal, Step::Decide(ChoiceId::new(first))));
                continue;
            }
            if !known.contains_key(positions) {
                let mut next = vec![Vec::new(); subset.len()];
                for (choice, _, targets) in positions.iter().map(|&position| &bundles[position]) {
                    budget.spend(4 * targets.len())?;
                    next[*choice].extend_from_slice(targets);
                }
                known.insert(positions, self.intern(next.into_iter().map(sorted_ids).collect()));
            }
            steps.push((terminal, Step::Continue(known[positions])));
        }
        Ok(Expansion { inadequate, steps })
    }
}

/// The terminals that lead to the scanner's `state`.
fn way_to(mut state: usize, met: &FastMap<usize, (usize, TerminalId)>) -> Vec<TerminalId> {
    let mut terminals = Vec::new();
    while state > 0 {
        let (from, terminal) = met[state - 1];
        terminals.insert(0, terminal);
        state = from;
    }
    terminals
}
