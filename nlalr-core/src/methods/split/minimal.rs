//! Splitting only the states whose left context matters, with the aim of Denny and Malloy's
//! IELR(1).
//!
//! With `S = a A x | a B y | b A y | b B x`, `A = c` and `B = c`, LALR(1) has one state after `c`, where
//! both rules end before `x` and `y`. That state alone needs a copy for `a` and one for `b`.
//!
//! Invariant: from [`Aim::Lr1`] on, the result acts as the canonical LR(1) parser does on every
//! sentence, declared choices included.
//!
//! The way there is ours. From each conflict whose outcome may depend on the context, its terminal
//! is traced back through the kernel items that can pass it on. LR(1) states are built for those
//! terminals and items alone, and then merged again wherever that changes nothing.

use super::lr1::{Flows, KernelSets};
use super::merger::Merger;
use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;
use crate::lr::{Choice, Conflict, Facts, ItemId, Machine, SizeGuard, Table, TooLarge};
use crate::methods::draft::{Draft, Resolution};
use crate::methods::tuning::MERGE_WORK_PER_STATE;
use crate::support::limits::Limits;
use crate::support::{FastSet, IdSet, IdVec, sorted};

/// Which conflicts are worth splitting for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// Those where a declaration rules out the shift, which may have no rival in some contexts.
    Declarations,
    /// Also those that one token might then settle.
    Lr1,
    /// Also those that will stay in some context, so that lookahead meets only that context.
    Lookahead,
}

/// The fresh `draft`, with its states split for `aim`.
pub fn refine(facts: &Facts, draft: Draft, aim: Aim, limits: &Limits) -> Result<Draft, TooLarge> {
    let table = split_where_needed(facts, &draft.table, aim, limits)?;
    Ok(table.map(|table| draft.refined(table, Resolution::Splitting)).unwrap_or(draft))
}

/// The refinement of `table`, unless no state needs splitting.
pub fn split_where_needed(
    facts: &Facts,
    table: &Table,
    aim: Aim,
    limits: &Limits,
) -> Result<Option<Table>, TooLarge> {
    let terminals = sorted(sensitive(table, aim).map(|conflict| conflict.terminal).collect());
    // Tracking many terminals at once can multiply states that merging would only remove again.
    let mut batches = if terminals.is_empty() { Vec::new() } else { vec![&terminals[..]] };
    let mut refined = None;
    while let Some(batch) = batches.pop() {
        let current = refined.as_ref().unwrap_or(table);
        let roomy = 4 * current.machine.states.len() + 2000;
        // Only states are rationed: wide ones cost as much for half of the batch as for all of it.
        let cap = if batch.len() == 1 { usize::MAX } else { roomy };
        let mut flows = Flows::new(facts, current)?;
        let mut guard = SizeGuard::new(limits, flows.room).at_most(cap);
        let conflicts = sensitive(current, aim)
            .filter(|conflict| batch.binary_search(&conflict.terminal).is_ok());
        let masks = trace_back(facts, &current.machine, &mut flows, conflicts.collect());
        let unfolded = flows.unfold(&masks, &mut guard);
        drop((flows, masks));
        match unfolded {
            Ok(unfolded) if unfolded.states.len() == current.machine.states.len() => {}
            Ok(unfolded) => {
                let merged = merge_greedily(facts, &current.beside(facts, unfolded)?, limits);
                // Merging starts afresh, so it can find a better partition with no more states.
                if !merged.is_isomorphic(&current.machine) {
                    drop(refined);
                    refined = Some(table.beside(facts, merged)?);
                }
            }
            Err(too_large) if batch.len() == 1 => return Err(too_large),
            Err(_) => batches.extend(batch.chunks(batch.len().div_ceil(2))),
        }
    }
    Ok(refined)
}

/// The conflicts whose outcome may differ where some of their reductions do not apply.
fn sensitive(table: &Table, aim: Aim) -> impl Iterator<Item = &Conflict> {
    table.contested.iter().filter(move |conflict| {
        match table.rows[conflict.state].choices(conflict.terminal)[..] {
            [Choice::Shift] => false,
            [Choice::Shift, _] => aim == Aim::Lookahead,
            [Choice::Shift, ..] => aim != Aim::Declarations,
            _ => aim != Aim::Declarations || conflict.has_shift(),
        }
    })
}

/// For each kernel item, the terminals whose presence in its lookahead can reach a conflict.
fn trace_back(
    facts: &Facts,
    machine: &Machine,
    flows: &mut Flows,
    conflicts: Vec<&Conflict>,
) -> IdVec<StateId, KernelSets> {
    let mut tracer = Tracer {
        masks: IdVec::filled(machine.states.len(), Vec::new()),
        pending: FastSet::default(),
        facts,
        machine,
    };
    for conflict in conflicts {
        let terminal = IdSet::of(facts.grammar.terminals.len(), [conflict.terminal]);
        for production in conflict.reductions() {
            tracer.demand(flows, conflict.state, facts.complete_item(production), terminal.clone());
        }
    }
    while !tracer.pending.is_empty() {
        for (state, position) in std::mem::take(&mut tracer.pending) {
            let item = machine.states[state].kernel[position];
            let mask = tracer.masks[state][position].clone();
            for &predecessor in machine.predecessors(state) {
                tracer.demand(flows, predecessor, item.retreated(), mask.clone());
            }
        }
    }
    tracer.masks
}

struct Tracer<'a> {
    facts: &'a Facts<'a>,
    machine: &'a Machine,
    masks: IdVec<StateId, KernelSets>,
    /// The kernel items whose masks have grown, as a state and a position.
    pending: FastSet<(StateId, usize)>,
}

impl Tracer<'_> {
    /// Notes that it matters which of the `terminals` are in the lookahead of `item` in `state`.
    fn demand(
        &mut self,
        flows: &mut Flows,
        state: StateId,
        item: ItemId,
        mut terminals: IdSet<TerminalId>,
    ) {
        let (spontaneous, sources) = flows.origin(state, item);
        if let Some(always_there) = spontaneous {
            terminals.subtract(always_there);
        }
        if terminals.is_empty() {
            return;
        }
        for position in sources {
            let masks = &mut self.masks[state];
            masks
                .resize_with(self.machine.states[state].kernel.len(), || self.facts.no_terminals());
            if masks[position].union_with(&terminals) {
                self.pending.insert((state, position));
            }
        }
    }
}

/// Merges each state into the first similar one that will have it.
fn merge_greedily(facts: &Facts, table: &Table, limits: &Limits) -> Machine {
    let mut merger = Merger::new(facts, table);
    let allowed = limits.parser_states.saturating_mul(MERGE_WORK_PER_STATE);
    for group in table.machine.states_by_kernel().into_values() {
        let mut apart = Vec::new();
        for state in group {
            if merger.work > allowed {
                return merger.finish();
            }
            if !apart.iter().any(|&other| merger.try_merge(vec![(other, state)])) {
                apart.push(state);
            }
        }
    }
    merger.finish()
}
