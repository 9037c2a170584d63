//! Splitting states by the way in which a conflict was approached.
//!
//! LR(1) splitting tells contexts apart by the next token alone. Longer lookahead can also fail
//! because two contexts share a state and differ only later. So walk back from the conflict with
//! the kernel items that each action stems from. As long as those differ, what lies deeper in the
//! stack bears on the actions differently: such transitions form the conflict's lanes, after
//! Pager's lane tracing. Each way through the lanes gets states of its own, with cycles unrolled
//! once.

use crate::lr::automaton::StateId;
use crate::lr::{Conflict, Facts, ItemId, Machine, SizeGuard, Table};
use crate::support::limits::Limits;
use crate::support::{FastSet, Graph, sorted};

/// The lanes of some conflicts.
pub struct Lanes {
    /// The states of the conflicts and on their lanes.
    pub states: FastSet<StateId>,
    transitions: FastSet<(StateId, StateId)>,
}

impl Lanes {
    /// The lanes of `conflicts`, unless finding them passes `limits`.
    pub fn trace(
        facts: &Facts,
        Table { machine, room, .. }: &Table,
        conflicts: &[&Conflict],
        limits: &Limits,
    ) -> Option<Self> {
        let sources = |state, items: &mut dyn Iterator<Item = ItemId>| {
            sorted(items.flat_map(|item| machine.kernel_sources(facts, state, item)).collect())
        };
        // A state, and for each action the kernel items that it stems from.
        let mut visits = FastSet::<(StateId, Vec<Vec<ItemId>>)>::default();
        let mut guard = SizeGuard::new(limits, *room);
        for conflict in conflicts {
            let items =
                conflict.choices.iter().map(|&choice| conflict.items(facts, machine, choice));
            let stems = items.map(|items| sources(conflict.state, &mut items.into_iter()));
            let stems: Vec<Vec<_>> = stems.collect();
            let (work, place) = (stems.iter().map(Vec::len).sum::<usize>() / 2, stems[0][0]);
            if visits.insert((conflict.state, stems)) {
                guard.check(0, work, facts, place).ok()?;
            }
        }
        let mut transitions = FastSet::default();
        let mut next = 0;
        while let Some((state, stems)) = visits.get_index(next).cloned() {
            next += 1;
            for &earlier in machine.predecessors(state) {
                let back = |items: &Vec<ItemId>| {
                    sources(earlier, &mut items.iter().map(|item| item.retreated()))
                };
                let stems: Vec<_> = stems.iter().map(back).collect();
                let work = 10 * stems.iter().map(Vec::len).sum::<usize>();
                guard.check(0, work, facts, stems[0][0]).ok()?;
                if stems.iter().any(|items| *items != stems[0]) {
                    transitions.insert((earlier, state));
                    visits.insert((earlier, stems));
                }
            }
        }
        Some(Self { states: visits.into_iter().map(|visit| visit.0).collect(), transitions })
    }

    /// The machine with states of its own for each way through the lanes, unless that passes
    /// `limits`.
    pub fn unfold(
        &self,
        facts: &Facts,
        Table { machine, room, .. }: &Table,
        limits: &Limits,
    ) -> Option<Machine> {
        let edges: Vec<_> = self.transitions.iter().copied().collect();
        let component = Graph::new(machine.states.len(), &edges).components().of;
        let mut ways = FastSet::default();
        let mut step = |from: StateId, way: u32, to: StateId| {
            if !self.transitions.contains(&(from, to)) {
                (0, 0)
            } else if way != 0 && component[from] == component[to] {
                (way, 0)
            } else {
                (1 + ways.insert_full((way, from)).0 as u32, 0)
            }
        };
        machine.unfold(facts, &mut SizeGuard::new(limits, *room), &mut step).ok()
    }
}
