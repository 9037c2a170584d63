//! Canonical LR(1), from Knuth, "On the Translation of Languages from Left to Right".
//!
//! An LR(1) state is an LR(0) state with a lookahead set for each kernel item, so the LR(1) machine
//! is the LR(0) machine unfolded by those sets. How they flow through a closure is worked out once
//! for each LR(0) state, not for each copy. A mask can confine the sets to the terminals that
//! matter.

use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;
use crate::lr::{Facts, ItemId, Machine, Room, SizeGuard, Table, TooLarge};
use crate::support::limits::Limits;
use crate::support::{FastSet, Graph, Id, IdSet, IdVec, define_id};

define_id! {
    /// The position of a goto in its state.
    GotoPosition
}
define_id! {
    /// The position of an item in its kernel.
    KernelPosition
}

/// A set of terminals for each kernel item of a state, or none at all if they are all empty.
pub(super) type KernelSets = Vec<IdSet<TerminalId>>;

/// The canonical LR(1) machine.
pub fn canonical(facts: &Facts, lalr: &Table, limits: &Limits) -> Result<Machine, TooLarge> {
    let mut flows = Flows::new(facts, lalr)?;
    let all = IdSet::of(facts.grammar.terminals.len(), facts.grammar.terminals.ids());
    let masks = lalr.machine.states.iter().map(|state| vec![all.clone(); state.kernel.len()]);
    flows.unfold(&masks.collect(), &mut SizeGuard::new(limits, flows.room))
}

/// Where the lookaheads of the closure items of one state come from, by left-hand side.
struct Flow {
    /// The terminals that the state itself supplies.
    spontaneous: IdVec<GotoPosition, IdSet<TerminalId>>,
    /// The kernel items that pass their lookaheads on.
    sources: IdVec<GotoPosition, IdSet<KernelPosition>>,
}

/// How lookaheads pass from state to state.
pub(super) struct Flows<'a> {
    facts: &'a Facts<'a>,
    table: &'a Table,
    flows: IdVec<StateId, Option<Flow>>,
    /// What is left beside the flows and a mask for each kernel item.
    pub room: Room,
}

impl<'a> Flows<'a> {
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Result<Self, TooLarge> {
        let (mut room, set) = (table.room, Room::of_set(facts.grammar.terminals.len()));
        for state in table.machine.states.iter() {
            let flow = state.gotos.len() * (set + Room::of_set(state.kernel.len()));
            room.take(flow + state.kernel.len() * set, facts, state)?;
        }
        Ok(Self { facts, table, flows: table.machine.states.ids().map(|_| None).collect(), room })
    }

    /// The lookahead of `item` in `state` is the returned terminals, if any, together with the
    /// lookaheads of the kernel items at the returned positions.
    pub fn origin(
        &mut self,
        state: StateId,
        item: ItemId,
    ) -> (Option<&IdSet<TerminalId>>, Vec<usize>) {
        let body = &self.table.machine.states[state];
        let rule = self.facts.items[item].lhs;
        let Some(goto) = body.goto_position(rule).filter(|_| self.facts.items[item].dot == 0)
        else {
            return (None, body.kernel_position(item).into_iter().collect());
        };
        let flow =
            self.flows[state].get_or_insert_with(|| Flow::new(self.facts, self.table, state));
        let goto = GotoPosition::new(goto);
        (Some(&flow.spontaneous[goto]), flow.sources[goto].iter().map(Id::index).collect())
    }

    /// Splits each state by the LR(1) lookaheads of its kernel items, as far as `masks` admit them.
    pub fn unfold(
        &mut self,
        masks: &IdVec<StateId, KernelSets>,
        guard: &mut SizeGuard,
    ) -> Result<Machine, TooLarge> {
        let (facts, machine) = (self.facts, &self.table.machine);
        let mut tags = FastSet::<KernelSets>::from_iter([Vec::new()]);
        let item_cost = 4 + facts.no_terminals().words().len();
        let mut step = |from: StateId, tag: u32, to: StateId| {
            if masks[to].is_empty() {
                return (0, 0);
            }
            let before = &tags[tag as usize];
            let mut after = Vec::with_capacity(masks[to].len());
            for (item, mask) in machine.states[to].kernel.iter().zip(&masks[to]) {
                let (spontaneous, sources) = self.origin(from, item.retreated());
                let mut lookahead = spontaneous.cloned().unwrap_or_else(|| facts.no_terminals());
                for source in sources.into_iter().filter_map(|position| before.get(position)) {
                    lookahead.union_with(source);
                }
                lookahead.intersect_with(mask);
                after.push(lookahead);
            }
            (tags.insert_full(after).0 as u32, item_cost * masks[to].len())
        };
        machine.unfold(facts, guard, &mut step)
    }
}

impl Flow {
    fn new(facts: &Facts, table: &Table, state: StateId) -> Self {
        let body = &table.machine.states[state];
        let mut spontaneous = IdVec::<GotoPosition, _>::new();
        let mut sources = IdVec::filled(body.gotos.len(), IdSet::new(body.kernel.len()));
        let mut inherits = Vec::new();
        for &(_, target) in &body.gotos {
            let goto = spontaneous.push(table.lookaheads.read[target].clone());
            let kernel = &table.machine.states[target].kernel;
            for &item in kernel.iter().filter(|&&item| facts.items[item].rest_nullable) {
                if let Some(position) = body.kernel_position(item.retreated()) {
                    sources[goto].insert(KernelPosition::new(position));
                } else if let Some(parent) = body.goto_position(facts.items[item].lhs) {
                    inherits.push((goto, GotoPosition::new(parent)));
                }
            }
        }
        let inherits = Graph::new(body.gotos.len(), &inherits);
        inherits.close(&mut spontaneous);
        inherits.close(&mut sources);
        Self { spontaneous, sources }
    }
}
