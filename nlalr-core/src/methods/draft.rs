//! A table on its way to an automaton: which conflicts are settled, and which are open.

use super::split::{Aim, split_where_needed};
use super::{Method, Settler};
use crate::automaton::{
    Action, Automaton, Brackets, Reduce, ScanMove, ScanStateId, Scanner, ScannerId, State, StateId,
};
use crate::grammar::{Symbol, TerminalId};
use crate::limits::Limits;
use crate::lr::{Choice, Conflict, Facts, ItemId, Row, Table, TooLarge};
use crate::support::{FastMap, FastSet, Id, IdVec};

/// A conflict that is not settled.
#[derive(Clone, Debug)]
pub struct OpenConflict {
    /// The conflict.
    pub conflict: Conflict,
    /// What stood in the way.
    pub obstacle: Obstacle,
}

/// Why a conflict is not settled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The method looks no further than one token.
    OneToken,
    /// After these tokens the lookahead has two actions in one and the same place.
    LostTrack(Vec<TerminalId>),
    /// Two actions are alive after as many tokens as the method may look at.
    TooFar,
    /// [`Limits::lookahead_work`](crate::limits::Limits::lookahead_work) ran out.
    OutOfWork,
    /// Suspending the reduction leads to a conflict on a symbol that cannot be reduced further.
    TotallyReduced,
    /// A sentence has two trees.
    Ambiguity,
}

/// A lookahead automaton for one conflict.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    pub choices: Vec<Choice>,
    pub states: IdVec<ScanStateId, Vec<(TerminalId, ScanMove)>>,
    pub by: Method,
    /// How many tokens it reads at most.
    pub lookahead: Option<u32>,
}

/// A conflict without its state's number, which differs from one refinement to the next.
pub(super) type Site = (Vec<ItemId>, TerminalId);

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub table: Table,
    pub open: Vec<OpenConflict>,
    pub scans: FastMap<(StateId, TerminalId), Scan>,
    pub brackets: Vec<Brackets>,
    /// The conflicts that other states have done away with. Only their terminals and choices apply.
    pub avoided: Vec<(Conflict, Settler)>,
}

impl Draft {
    pub fn new(table: Table) -> Self {
        let open = table.conflicts.iter().cloned();
        let open = open.map(|conflict| OpenConflict { conflict, obstacle: Obstacle::OneToken });
        let (scans, brackets, avoided) = Default::default();
        Self { open: open.collect(), table, scans, brackets, avoided }
    }

    pub fn site(&self, conflict: &Conflict) -> Site {
        (self.table.machine.states[conflict.state].kernel.clone(), conflict.terminal)
    }

    /// The open conflicts that are not known to be ambiguities.
    pub fn hopeful(&self) -> Vec<&Conflict> {
        let hopeful = self.open.iter().filter(|open| open.obstacle != Obstacle::Ambiguity);
        hopeful.map(|open| &open.conflict).collect()
    }

    pub fn open_sites(&self) -> FastSet<Site> {
        self.open.iter().map(|open| self.site(&open.conflict)).collect()
    }

    /// A fresh draft for `table`, whose machine refines this one's.
    pub fn refined(&self, table: Table, by: Settler) -> Self {
        let mut draft = Self::new(table);
        let left = draft.open_sites();
        let gone = self.table.conflicts.iter().filter(|it| !left.contains(&self.site(it)));
        draft.avoided = self.avoided.clone();
        draft.avoided.extend(gone.map(|conflict| (conflict.clone(), by)));
        draft
    }

    /// This fresh draft, with its states split for `aim`.
    pub fn split(self, facts: &Facts, aim: Aim, limits: &Limits) -> Result<Self, TooLarge> {
        let table = split_where_needed(facts, &self.table, aim, limits)?;
        Ok(table.map(|table| self.refined(table, Settler::Splitting)).unwrap_or(self))
    }

    /// Takes in what a noncanonical `method` made of the open conflicts.
    pub fn adopt(
        &mut self,
        method: Method,
        outcome: Result<Automaton, Vec<Conflict>>,
    ) -> Option<Automaton> {
        let left = outcome.as_ref().err().map_or(&[][..], Vec::as_slice);
        let cell = |conflict: &Conflict| (conflict.state, conflict.terminal);
        let mut obstacles = FastMap::default();
        for OpenConflict { conflict, obstacle } in std::mem::take(&mut self.open) {
            if left.binary_search_by_key(&cell(&conflict), cell).is_err() {
                self.avoided.push((conflict, Settler::Method(method)));
            } else if obstacle != Obstacle::OneToken {
                obstacles.insert(cell(&conflict), obstacle);
            }
        }
        for conflict in left {
            let obstacle =
                obstacles.swap_remove(&cell(conflict)).unwrap_or(Obstacle::TotallyReduced);
            self.open.push(OpenConflict { conflict: conflict.clone(), obstacle });
        }
        outcome.ok()
    }

    /// The reachable states of the table, in order.
    pub fn automaton(&self, facts: &Facts) -> Automaton {
        let Table { machine, rows, reachable, .. } = &self.table;
        let mut number = IdVec::filled(machine.states.len(), StateId(0));
        reachable.iter().enumerate().for_each(|(index, state)| number[state] = StateId::new(index));
        let mut assembly = Assembly::default();
        let mut scanned = self.table.conflicts.iter().peekable();
        for id in reachable.iter() {
            let (source, mut row) = (&machine.states[id], rows[id].clone());
            let mut scans = Vec::new();
            while let Some(&Conflict { terminal, .. }) = scanned.next_if(|it| it.state == id) {
                if let Some(scan) = self.scans.get(&(id, terminal)) {
                    let shifted = source.target(Symbol::Terminal(terminal)).map(|to| number[to]);
                    scans.push((terminal, assembly.scanner(scan, shifted)));
                    row.restrict(terminal, &[]);
                }
            }
            let mut shifts = Vec::with_capacity(source.shifts.len());
            for &(terminal, target) in &source.shifts {
                if row.shifts.contains(terminal) {
                    shifts.push((terminal, number[target]));
                }
            }
            let gotos = source.gotos.iter().map(|&(rule, to)| (rule, number[to])).collect();
            assembly.push(State {
                shifts,
                gotos,
                scans,
                ..reducing_state(facts, &source.kernel, row)
            });
        }
        assembly.finish(machine.starts.iter().map(|&start| number[start]).collect(), &self.brackets)
    }
}

/// A state with the reductions of `row` and no other action yet.
pub(super) fn reducing_state(facts: &Facts, kernel: &[ItemId], row: Row) -> State {
    let reduce =
        |(production, terminals)| Reduce { production, terminals, nonterminals: Vec::new() };
    State {
        kernel: kernel.iter().map(|&item| facts.item(item)).collect(),
        reductions: row.reductions.into_iter().map(reduce).collect(),
        errors: row.errors,
        ..State::default()
    }
}

/// An automaton being put together.
#[derive(Default)]
pub(super) struct Assembly {
    states: IdVec<StateId, State>,
    scanners: FastSet<Scanner>,
}

impl Assembly {
    /// The scanner for `scan` in a state whose shift leads to `shifted`.
    pub fn scanner(&mut self, scan: &Scan, shifted: Option<StateId>) -> ScannerId {
        let action = |choice: &Choice| match *choice {
            Choice::Reduce(production) => Action::Reduce(production),
            Choice::Shift if scan.states[ScanStateId(0)][0].0 == TerminalId::END => Action::Accept,
            Choice::Shift => Action::Shift(shifted.expect("a state that can shift has a target")),
        };
        let choices = scan.choices.iter().map(action).collect();
        ScannerId::new(
            self.scanners.insert_full(Scanner { choices, states: scan.states.clone() }).0,
        )
    }

    pub fn push(&mut self, mut state: State) {
        state.reductions.retain(|it| !it.terminals.is_empty() || !it.nonterminals.is_empty());
        self.states.push(state);
    }

    /// Keeps those of the `brackets` that a scanner steps over.
    pub fn finish(self, starts: Vec<StateId>, brackets: &[Brackets]) -> Automaton {
        let moves = self.scanners.iter().flat_map(|scanner| scanner.states.iter().flatten());
        let skips = moves.filter(|it| matches!(it.1, ScanMove::SkipGroup(_)));
        let skipped: FastSet<TerminalId> = skips.map(|it| it.0).collect();
        let mut brackets = brackets.to_vec();
        brackets.retain(|pair| pair.openers.iter().any(|opener| skipped.contains(opener)));
        let scanners = self.scanners.into_iter().collect();
        Automaton { states: self.states, starts, scanners, brackets }
    }
}
