//! A table on its way to an automaton: which conflicts are settled, and which are open.

use super::method::Method;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::automaton::{
    Action, Automaton, Brackets, Reduce, ScanMove, ScanStates, Scanner, ScannerId, State, StateId,
};
use crate::lr::{Choice, Conflict, Facts, ItemId, Row, Table, is_covered};
use crate::support::{FastMap, FastSet, Id, IdVec, sorted};
use std::fmt;
use std::rc::Rc;

/// A conflict that is not settled.
#[derive(Clone, Debug)]
pub struct OpenConflict {
    /// The conflict.
    pub conflict: Conflict,
    /// What stood in the way.
    pub obstacle: Obstacle,
    /// The tokens after which a lookahead has lost track of it, if one has.
    pub lost_after: Option<Vec<TerminalId>>,
}

impl OpenConflict {
    pub(super) fn new(conflict: Conflict, obstacle: Obstacle) -> Self {
        Self { conflict, obstacle, lost_after: None }
    }

    pub(super) fn fail(&mut self, obstacle: Obstacle) {
        if let Obstacle::LostTrack(tokens) = std::mem::replace(&mut self.obstacle, obstacle) {
            self.lost_after = Some(tokens);
        }
    }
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
    /// [`Limits::lookahead_work`](crate::support::limits::Limits::lookahead_work) ran out.
    OutOfWork,
    /// Suspending the reduction leads to a conflict on a symbol that cannot be reduced further.
    TotallyReduced,
    /// A sentence has two trees.
    Ambiguity,
}

/// What settles a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Resolution {
    /// Precedence levels.
    Precedence,
    /// A `#[prefer]`.
    Preference,
    /// Splitting states by their left context.
    Splitting,
    /// A method.
    Method(Method),
    /// Running the competing stacks ahead on the input.
    Trial,
}

impl fmt::Display for Resolution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Precedence => formatter.pad("precedence"),
            Self::Preference => formatter.pad("prefer"),
            Self::Splitting => formatter.pad("splitting"),
            Self::Trial => formatter.pad("trial"),
            Self::Method(method) => method.fmt(formatter),
        }
    }
}

/// A lookahead automaton for one conflict.
#[derive(Clone, Debug)]
pub(super) struct Scan {
    /// Ascending, or for a trial in its order.
    pub choices: Vec<Choice>,
    pub states: ScanStates,
    pub by: Resolution,
    /// How many tokens it reads at most.
    pub lookahead: Option<u32>,
}

/// A conflict by its LR(0) state, which is the same in every refinement.
pub(super) type Site = (StateId, TerminalId);

#[derive(Clone, Debug)]
pub(super) struct Draft {
    pub table: Rc<Table>,
    pub open: Vec<OpenConflict>,
    pub scans: FastMap<(StateId, TerminalId), Scan>,
    pub brackets: Vec<Brackets>,
    /// For some open conflicts, an automaton that decides the common inputs.
    pub first_stages: FastMap<(StateId, TerminalId), ScanStates>,
    /// The conflicts that splitting has done away with. Only their terminals and choices apply.
    pub avoided: Vec<(Conflict, Resolution)>,
    /// The conflicts of the table that a parser with other states would not meet. No sentence has
    /// two trees that part at one of them.
    pub bypassed: Vec<(Conflict, Method)>,
}

/// What a method made.
pub(super) struct Construction {
    pub draft: Draft,
    /// The parser, if its states are not those of the draft's table.
    pub own_states: Option<Automaton>,
}

impl From<Draft> for Construction {
    fn from(draft: Draft) -> Self {
        Self { draft, own_states: None }
    }
}

impl Draft {
    pub fn new(table: impl Into<Rc<Table>>) -> Self {
        let table = table.into();
        let open = table.conflicts.iter().cloned();
        let open = open.map(|conflict| OpenConflict::new(conflict, Obstacle::OneToken));
        let (scans, brackets, first_stages, avoided, bypassed) = Default::default();
        Self { open: open.collect(), table, scans, brackets, first_stages, avoided, bypassed }
    }

    pub fn site(&self, conflict: &Conflict) -> Site {
        (self.table.machine.states[conflict.state].core, conflict.terminal)
    }

    /// The open conflicts that are not known to be ambiguities.
    pub fn not_known_ambiguous(&self) -> Vec<&Conflict> {
        let not_known_ambiguous =
            self.open.iter().filter(|open| open.obstacle != Obstacle::Ambiguity);
        not_known_ambiguous.map(|open| &open.conflict).collect()
    }

    pub fn has_ambiguity(&self) -> bool {
        self.open.iter().any(|open| open.obstacle == Obstacle::Ambiguity)
    }

    /// Whether it is sure to be refused.
    pub fn has_uncovered_ambiguity(&self, facts: &Facts) -> bool {
        self.uncovered(facts).any(|open| open.obstacle == Obstacle::Ambiguity)
    }

    /// At how many sites it has an open conflict that may not be tried.
    pub fn uncovered_sites(&self, facts: &Facts) -> usize {
        self.uncovered(facts).map(|open| self.site(&open.conflict)).collect::<FastSet<_>>().len()
    }

    fn uncovered(&self, facts: &Facts) -> impl Iterator<Item = &OpenConflict> {
        self.open.iter().filter(|open| !is_covered(facts.grammar, &open.conflict.choices))
    }

    pub fn tries(&self) -> bool {
        self.scans.values().any(|scan| scan.by == Resolution::Trial)
    }

    /// A fresh draft for `table`, whose machine refines this one's.
    pub fn refined(&self, table: impl Into<Rc<Table>>, by: Resolution) -> Self {
        let mut draft = Self::new(table);
        let left: FastSet<_> = draft.open.iter().map(|open| draft.site(&open.conflict)).collect();
        let gone =
            self.table.conflicts.iter().filter(|conflict| !left.contains(&self.site(conflict)));
        draft.avoided = self.avoided.clone();
        draft.avoided.extend(gone.map(|conflict| (conflict.clone(), by)));
        draft
    }

    /// Takes in what a noncanonical `method` made of the open conflicts.
    pub fn adopt(
        mut self,
        method: Method,
        outcome: Result<Automaton, Vec<Conflict>>,
    ) -> Construction {
        let left = outcome.as_ref().err().map_or(&[][..], Vec::as_slice);
        let cell = |conflict: &Conflict| (conflict.state, conflict.terminal);
        let mut known = FastMap::default();
        for open in std::mem::take(&mut self.open) {
            if left.binary_search_by_key(&cell(&open.conflict), cell).is_err() {
                self.bypassed.push((open.conflict, method));
            } else if open.obstacle != Obstacle::OneToken {
                known.insert(cell(&open.conflict), open);
            }
        }
        for conflict in left {
            let fresh = || OpenConflict::new(conflict.clone(), Obstacle::TotallyReduced);
            self.open.push(known.swap_remove(&cell(conflict)).unwrap_or_else(fresh));
        }
        Construction { draft: self, own_states: outcome.ok() }
    }

    /// The reachable states of the table, in order.
    pub fn automaton(&self, facts: &Facts) -> Automaton {
        let Table { machine, rows, reachable, .. } = &*self.table;
        let mut number = IdVec::filled(machine.states.len(), StateId(0));
        reachable.iter().enumerate().for_each(|(index, state)| number[state] = StateId::new(index));
        let mut assembly = Assembly::default();
        let mut scanned = IdVec::filled(machine.states.len(), Vec::new());
        self.scans.keys().for_each(|&(state, terminal)| scanned[state].push(terminal));
        for id in reachable.iter() {
            let (source, mut row) = (&machine.states[id], rows[id].clone());
            let mut scans = Vec::new();
            for terminal in sorted(std::mem::take(&mut scanned[id])) {
                let shifted = source.target(Symbol::Terminal(terminal)).map(|to| number[to]);
                scans.push((
                    terminal,
                    assembly.scanner(&self.scans[&(id, terminal)], terminal, shifted),
                ));
                row.restrict(terminal, &[]);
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
    /// The scanner for `scan` in a state whose shift of `terminal` leads to `shifted`.
    pub fn scanner(
        &mut self,
        scan: &Scan,
        terminal: TerminalId,
        shifted: Option<StateId>,
    ) -> ScannerId {
        let action = |choice: &Choice| match *choice {
            Choice::Reduce(production) => Action::Reduce(production),
            Choice::Shift if terminal == TerminalId::END => Action::Accept,
            Choice::Shift => Action::Shift(shifted.expect("a state that can shift has a target")),
        };
        let choices = scan.choices.iter().map(action).collect();
        let scanner =
            Scanner { choices, states: scan.states.clone(), tries: scan.by == Resolution::Trial };
        ScannerId::new(self.scanners.insert_full(scanner).0)
    }

    pub fn push(&mut self, mut state: State) {
        state
            .reductions
            .retain(|reduce| !reduce.terminals.is_empty() || !reduce.nonterminals.is_empty());
        self.states.push(state);
    }

    /// Keeps those of the `brackets` that a scanner steps over.
    pub fn finish(self, starts: Vec<StateId>, brackets: &[Brackets]) -> Automaton {
        let moves = self.scanners.iter().flat_map(|scanner| scanner.states.iter().flatten());
        let skips = moves.filter(|(_, step)| matches!(step, ScanMove::SkipGroup(_)));
        let skipped: FastSet<TerminalId> = skips.map(|&(opener, _)| opener).collect();
        let mut brackets = brackets.to_vec();
        brackets.retain(|pair| pair.openers.iter().any(|opener| skipped.contains(opener)));
        let scanners = self.scanners.into_iter().collect();
        Automaton { states: self.states, starts, scanners, brackets, ..Automaton::default() }
    }
}
