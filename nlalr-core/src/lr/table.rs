//! A machine's actions after the declared choices, and the conflicts that are left.

use super::{
    Choice, Facts, ItemId, Lookaheads, Machine, MachineState, Room, TooLarge, surviving_choices,
};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::support::limits::Limits;
use crate::support::{IdSet, IdVec};

/// The bytes that all stages together keep for a transition or a kernel item, and for a pair in one
/// of the relations behind the lookaheads.
const TRANSITION_BYTES: usize = 20;
const RELATION_BYTES: usize = 12;

/// The same for a cell with several actions and for each of those, and again if they stay several.
const CONTESTED_BYTES: [usize; 2] = [64, 8];
const CONFLICT_BYTES: [usize; 2] = [600, 64];

/// A terminal on which a state has several actions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The terminal.
    pub terminal: TerminalId,
    /// The actions, ascending.
    pub choices: Vec<Choice>,
}

/// The terminals on which a state takes each of its actions. The sets may overlap.
#[derive(Clone, Debug)]
pub struct Row {
    /// Those that it shifts.
    pub shifts: IdSet<TerminalId>,
    /// Its reductions, ascending, with their lookaheads.
    pub reductions: Vec<(ProductionId, IdSet<TerminalId>)>,
    /// Those that `nonassoc` forbids, ascending.
    pub errors: Vec<TerminalId>,
}

impl Row {
    /// The row of `state` if its reductions have these `lookaheads`, before any declared choice.
    pub fn new(facts: &Facts, state: &MachineState, lookaheads: Vec<IdSet<TerminalId>>) -> Self {
        let reductions = state.reductions.iter().copied().zip(lookaheads).collect();
        Self { shifts: state.shifted(facts), reductions, errors: Vec::new() }
    }

    /// The actions on `terminal`, ascending.
    pub fn choices(&self, terminal: TerminalId) -> Vec<Choice> {
        let mut choices = Vec::new();
        if self.shifts.contains(terminal) {
            choices.push(Choice::Shift);
        }
        for (production, lookahead) in &self.reductions {
            if lookahead.contains(terminal) {
                choices.push(Choice::Reduce(*production));
            }
        }
        choices
    }

    /// The terminals with more than one action, ascending.
    pub fn contested(&self) -> Vec<TerminalId> {
        if self.reductions.is_empty() {
            return Vec::new();
        }
        let (mut taken, mut contested) = (self.shifts.clone(), self.shifts.clone());
        contested.clear();
        for (_, lookahead) in &self.reductions {
            if taken.intersects(lookahead) {
                let mut both = taken.clone();
                both.intersect_with(lookahead);
                contested.union_with(&both);
            }
            taken.union_with(lookahead);
        }
        contested.iter().collect()
    }

    /// Drops every action on `terminal` but those `kept`, which ascend.
    pub fn restrict(&mut self, terminal: TerminalId, kept: &[Choice]) {
        if !kept.contains(&Choice::Shift) {
            self.shifts.remove(terminal);
        }
        for (production, lookahead) in &mut self.reductions {
            if kept.binary_search(&Choice::Reduce(*production)).is_err() {
                lookahead.remove(terminal);
            }
        }
    }

    /// Applies the declared choices on the contested `terminal`, and returns the actions that it had.
    pub fn declare(&mut self, facts: &Facts, terminal: TerminalId) -> Vec<Choice> {
        let choices = self.choices(terminal);
        let survivors = surviving_choices(facts.grammar, terminal, &choices);
        self.restrict(terminal, &survivors);
        if survivors.is_empty() {
            self.errors.push(terminal);
        }
        choices
    }
}

/// A machine with its lookaheads and actions. With its conflicts, it is a nondeterministic parser
/// for the trees that the declared choices allow.
#[derive(Clone, Debug)]
pub struct Table {
    /// The machine.
    pub machine: Machine,
    /// Its lookaheads, before the declared choices.
    pub lookaheads: Lookaheads,
    /// Its actions, after them.
    pub rows: IdVec<StateId, Row>,
    /// The states that can still be reached after them.
    pub reachable: IdSet<StateId>,
    /// The conflicts of all states before the declared choices, ascending.
    pub contested: Vec<Conflict>,
    /// The conflicts of the reachable states after the declared choices, ascending.
    pub conflicts: Vec<Conflict>,
    /// What it leaves for all that is built while it is kept.
    pub room: Room,
}

impl Table {
    /// The LALR(1) table.
    pub fn lalr(facts: &Facts, limits: &Limits) -> Result<Self, TooLarge> {
        Self::new(facts, Machine::lr0(facts, limits)?, Room::new(limits))
    }

    /// The table of `machine`, unless it needs more `room`.
    pub fn new(facts: &Facts, machine: Machine, mut room: Room) -> Result<Self, TooLarge> {
        // The lookaheads of the transitions are dropped as soon as those of the reductions are known.
        let (set, pairs) = (Room::of_set(facts.grammar.terminals.len()), related_pairs(facts));
        let mut peak = room;
        for state in machine.states.iter() {
            let size = state.kernel.len() + state.shifts.len() + state.gotos.len();
            let related: usize = state.gotos.iter().map(|goto| pairs[goto.0]).sum();
            let sets = 2 + 3 * state.reductions.len();
            let bytes = size * TRANSITION_BYTES + related * RELATION_BYTES + sets * set;
            room.take(bytes, facts, state)?;
            peak.take(bytes + state.gotos.len() * set, facts, state)?;
        }
        let lookaheads = Lookaheads::new(facts, &machine);
        let (mut rows, mut contested) = (IdVec::new(), Vec::new());
        for (state, body) in machine.states.entries() {
            let mut row = Row::new(facts, body, lookaheads.of[state].clone());
            for terminal in row.contested() {
                let choices = row.declare(facts, terminal);
                room.take(CONTESTED_BYTES[0] + CONTESTED_BYTES[1] * choices.len(), facts, body)?;
                contested.push(Conflict { state, terminal, choices: choices.to_vec() });
            }
            rows.push(row);
        }
        let (reachable, mut conflicts) = (reachable_states(&machine, &rows), Vec::new());
        for &Conflict { state, terminal, .. } in &contested {
            let choices = rows[state].choices(terminal);
            if choices.len() > 1 && reachable.contains(state) {
                let bytes = CONFLICT_BYTES[0] + CONFLICT_BYTES[1] * choices.len();
                room.take(bytes, facts, &machine.states[state])?;
                conflicts.push(Conflict { state, terminal, choices });
            }
        }
        Ok(Self { machine, lookaheads, rows, reachable, contested, conflicts, room })
    }

    /// The table of `machine`, which refines this one's.
    pub fn beside(&self, facts: &Facts, machine: Machine) -> Result<Self, TooLarge> {
        Self::new(facts, machine, self.room)
    }

    /// Whether a declaration rules out any action.
    pub fn has_rulings(&self) -> bool {
        let is_ruled = |conflict: &Conflict| {
            self.rows[conflict.state].choices(conflict.terminal) != conflict.choices
        };
        self.contested.iter().any(is_ruled)
    }

    /// This table as it would be with no declaration.
    pub fn undeclared(&self, facts: &Facts) -> Result<Self, TooLarge> {
        let mut grammar = facts.grammar.clone();
        for production in grammar.productions.iter_mut() {
            (production.precedence, production.preference) = (None, None);
        }
        self.beside(&Facts::new(&grammar), self.machine.clone())
    }

    /// The states that empty phrases lead to from a cycle of such phrases. Only in them can a
    /// parser pile up empty phrases without end.
    pub fn behind_empty_cycles(&self) -> IdSet<StateId> {
        let reads = &self.lookaheads.reads;
        IdSet::of(self.rows.len(), reads.reach(&reads.nodes_on_cycles()))
    }

    /// Where `symbol` leads from `state`, unless a declaration has ruled that out.
    pub fn target(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let allowed =
            symbol.terminal().is_none_or(|terminal| self.rows[state].shifts.contains(terminal));
        if allowed { self.machine.states[state].target(symbol) } else { None }
    }
}

impl Conflict {
    /// Whether one of its actions is a shift.
    pub fn has_shift(&self) -> bool {
        self.choices.first() == Some(&Choice::Shift)
    }

    /// The productions that it may reduce, ascending.
    pub fn reductions(&self) -> Vec<ProductionId> {
        self.choices.iter().filter_map(|choice| choice.production()).collect()
    }

    /// Each two of its actions.
    pub fn pairs(&self) -> impl Iterator<Item = [Choice; 2]> {
        let with_earlier = move |last: usize| {
            self.choices[..last].iter().map(move |&first| [first, self.choices[last]])
        };
        (0..self.choices.len()).flat_map(with_earlier)
    }

    /// The items of the state's closure that call for `choice`.
    pub fn items(&self, facts: &Facts, machine: &Machine, choice: Choice) -> Vec<ItemId> {
        match choice {
            Choice::Shift => {
                let target = machine.step(self.state, Symbol::Terminal(self.terminal));
                machine.states[target].kernel.iter().map(|item| item.retreated()).collect()
            }
            Choice::Reduce(production) => vec![facts.complete_item(production)],
        }
    }
}

/// How many pairs a transition on each rule adds to `lookback` and `includes`.
fn related_pairs(facts: &Facts) -> IdVec<NonterminalId, usize> {
    let mut pairs = IdVec::filled(facts.grammar.nonterminals.len(), 0);
    for (id, item) in facts.items.entries() {
        pairs[item.lhs] += match item.next {
            Some(Symbol::Terminal(_)) => 0,
            Some(_) => usize::from(facts.items[id.advanced()].rest_nullable),
            None => 1,
        };
    }
    pairs
}

fn reachable_states(machine: &Machine, rows: &IdVec<StateId, Row>) -> IdSet<StateId> {
    let mut pending = machine.starts.clone();
    let mut reachable = IdSet::of(machine.states.len(), pending.iter().copied());
    while let Some(state) = pending.pop() {
        let allowed = &rows[state].shifts;
        for &(terminal, target) in &machine.states[state].shifts {
            if allowed.contains(terminal) && reachable.insert(target) {
                pending.push(target);
            }
        }
        for &(_, target) in &machine.states[state].gotos {
            if reachable.insert(target) {
                pending.push(target);
            }
        }
    }
    reachable
}
