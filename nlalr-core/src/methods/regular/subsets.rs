//! The subset construction of Farré and Fortes Gálvez, section 3.4, over any [`Network`].
//!
//! A state holds, for each action still alive, the nodes that it may be in. A terminal on which one
//! action alone can move decides. Two actions in one node can never be told apart: that is the
//! inadequacy condition of their section 3.3.
//!
//! States are shared by all conflicts, which often differ only in their first token. So is what is
//! found out about a state: its finished automaton, or the way from it to an inadequate one.

use super::brackets::Groups;
use super::minimize::minimize;
use super::network::{Network, NodeId};
use crate::grammar::TerminalId;
use crate::lr::Conflict;
use crate::lr::automaton::{ChoiceId, ScanMove, ScanStateId, ScanStates};
use crate::methods::draft::Obstacle;
use crate::methods::tuning::FIRST_STAGE_STATES;
use crate::support::{Budget, Exhausted, FastMap, FastSet, Id, IdVec, sorted};

/// Keeping a subset costs about as much as following this many edges.
const SUBSET_COST: usize = 100;

/// For each action, the nodes just entered, ascending.
type Subset = Vec<Vec<NodeId>>;

#[derive(Clone, Copy)]
enum Target {
    Decide(ChoiceId),
    /// Go on in the subset at this index.
    Continue(usize),
}

struct Expansion {
    /// Whether two actions share a node.
    inadequate: bool,
    steps: Vec<(TerminalId, Target)>,
}

pub(super) struct Subsets<'a> {
    groups: &'a Groups,
    terminals: usize,
    subsets: FastMap<Subset, Option<Expansion>>,
    /// For some subsets, the next transition towards an inadequate one.
    towards_inadequate: FastMap<usize, (TerminalId, usize)>,
    /// The automata so far, by their second subset and whether a group is skipped to get there.
    finished: FastMap<(usize, bool), ScanStates>,
}

impl<'a> Subsets<'a> {
    pub fn new(groups: &'a Groups, terminals: usize) -> Self {
        let (subsets, towards_inadequate, finished) = Default::default();
        Self { groups, terminals, subsets, towards_inadequate, finished }
    }

    fn intern(&mut self, subset: Subset) -> usize {
        let entry = self.subsets.entry(subset);
        let index = entry.index();
        entry.or_insert(None);
        index
    }

    fn root(&mut self, network: &mut Network, conflict: &Conflict) -> usize {
        let start = |&choice| vec![network.approximation.start(conflict.state, choice)];
        self.intern(conflict.choices.iter().map(start).collect())
    }

    fn onwards(&self, terminal: TerminalId, index: usize) -> ScanMove {
        let target = ScanStateId::new(1 + index);
        if self.groups.opens(terminal) {
            ScanMove::SkipGroup(target)
        } else {
            ScanMove::Next(target)
        }
    }

    /// The smallest lookahead automaton for `conflict`.
    pub fn scanner(
        &mut self,
        network: &mut Network,
        conflict: &Conflict,
        budget: &mut Budget,
    ) -> Result<ScanStates, Obstacle> {
        let (root, terminal) = (self.root(network, conflict), conflict.terminal);
        if self.subsets[root].is_none() {
            self.subsets[root] = Some(self.expand(network, root, true, budget)?);
        }
        let second = match self.first_step(root, terminal) {
            Some(Target::Continue(second)) => second,
            Some(Target::Decide(choice)) => {
                return Ok(vec![vec![(terminal, ScanMove::Decide(choice))]].into());
            }
            None => return Ok(vec![Vec::new()].into()),
        };
        let key = (second, self.groups.opens(terminal));
        if !self.finished.contains_key(&key) {
            let states = self.explore(network, terminal, second, budget)?;
            self.finished.insert(key, minimize(states, budget)?);
        }
        let mut states = self.finished[&key].clone();
        budget.spend(states.iter().map(Vec::len).sum::<usize>() / 4)?;
        states[ScanStateId(0)][0].0 = terminal;
        Ok(states)
    }

    fn first_step(&self, root: usize, terminal: TerminalId) -> Option<Target> {
        let steps = &self.subsets[root].as_ref()?.steps;
        Some(steps[steps.binary_search_by_key(&terminal, |&(terminal, _)| terminal).ok()?].1)
    }

    /// The automaton that goes to the subset `second` on the terminal `first`.
    fn explore(
        &mut self,
        network: &mut Network,
        first: TerminalId,
        second: usize,
        budget: &mut Budget,
    ) -> Result<ScanStates, Obstacle> {
        // Each subset met, with the one before it and the terminal that first led to it.
        let mut met = FastMap::from_iter([(second, (None, first))]);
        let mut states = ScanStates::from(vec![vec![(first, self.onwards(first, 0))]]);
        while let Some((&subset, _)) = met.get_index(states.len() - 1) {
            if self.subsets[subset].is_none() {
                self.subsets[subset] = Some(self.expand(network, subset, false, budget)?);
            }
            let expansion = self.subsets[subset].as_ref().expect("it was just expanded");
            if expansion.inadequate || self.towards_inadequate.contains_key(&subset) {
                let mut last = subset;
                while let (Some(before), terminal) = met[&last] {
                    self.towards_inadequate.insert(before, (terminal, last));
                    last = before;
                }
                let way = std::iter::successors(Some((first, second)), |(_, at)| {
                    self.towards_inadequate.get(at).copied()
                });
                return Err(Obstacle::LostTrack(way.map(|(terminal, _)| terminal).collect()));
            }
            budget.spend(1 + expansion.steps.len())?;
            let mut moves = Vec::with_capacity(expansion.steps.len());
            for &(terminal, step) in &expansion.steps {
                moves.push(match step {
                    Target::Decide(choice) => (terminal, ScanMove::Decide(choice)),
                    Target::Continue(next) => {
                        let entry = met.entry(next);
                        let index = entry.index();
                        entry.or_insert((Some(subset), terminal));
                        (terminal, self.onwards(terminal, index))
                    }
                });
            }
            states.push(moves);
        }
        Ok(states)
    }

    /// The part near the root that has been explored for `conflict`, if it ever decides. Like the
    /// first stage of Parr, Harwell and Fisher, "Adaptive LL(*) Parsing", it spares most trials.
    pub fn first_stage(
        &mut self,
        network: &mut Network,
        conflict: &Conflict,
    ) -> Option<ScanStates> {
        let (root, first) = (self.root(network, conflict), conflict.terminal);
        let Target::Continue(second) = self.first_step(root, first)? else { return None };
        let steps =
            |subset: usize| self.subsets[subset].as_ref().map_or(&[][..], |known| &known.steps);
        let mut met = FastSet::from_iter([second]);
        let mut states = ScanStates::from(vec![vec![(first, self.onwards(first, 0))]]);
        while let Some(&subset) = met.get_index(states.len() - 1) {
            let mut moves = Vec::new();
            for &(terminal, step) in steps(subset) {
                match step {
                    Target::Decide(choice) => moves.push((terminal, ScanMove::Decide(choice))),
                    Target::Continue(next) => {
                        if met.len() < FIRST_STAGE_STATES && !steps(next).is_empty() {
                            met.insert(next);
                        }
                        moves.extend(
                            met.get_index_of(&next)
                                .map(|index| (terminal, self.onwards(terminal, index))),
                        );
                    }
                }
            }
            states.push(moves);
        }
        let decides = states.iter().flatten().any(|(_, step)| matches!(step, ScanMove::Decide(_)));
        decides.then_some(states)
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
        let mut inadequate =
            subset.iter().filter(|nodes| nodes.contains(&NodeId::FINAL)).count() > 1;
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
        for (terminal, positions) in taken.entries().filter(|(_, positions)| !positions.is_empty())
        {
            let (first, last) =
                (bundles[positions[0]].0, bundles[positions[positions.len() - 1]].0);
            if first == last {
                steps.push((terminal, Target::Decide(ChoiceId::new(first))));
                continue;
            }
            if !known.contains_key(positions) {
                let mut next = vec![Vec::new(); subset.len()];
                for (choice, _, targets) in positions.iter().map(|&position| &bundles[position]) {
                    budget.spend(4 * targets.len())?;
                    next[*choice].extend_from_slice(targets);
                }
                known.insert(positions, self.intern(next.into_iter().map(sorted).collect()));
            }
            steps.push((terminal, Target::Continue(known[positions])));
        }
        Ok(Expansion { inadequate, steps })
    }
}
