//! Encodes the lookahead automata. Those that differ only in their choices share their states.

use super::codes::{action_code, terminal_code};
use super::matrix::{Matrix, TooLarge, cell, narrow};
use crate::grammar::Grammar;
use crate::lr::automaton::{Action, Automaton, ScanMove, ScanStateId};
use crate::lr::{Choice, trial_place};
use crate::support::{FastMap, sorted};
use nlalr_runtime::internal::{self as runtime, ActionCodes, Move};

/// The owner of the runtime's `ScanTables`, whose documentation describes the fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct ScanTables {
    pub scans: Vec<[u32; 3]>,
    pub choices: Vec<u16>,
    pub moves: Matrix,
    pub brackets: Vec<i16>,
    pub tries: bool,
    pub tries_to_the_end: bool,
    pub steps_per_token: usize,
    pub ranks: Vec<u16>,
    pub loops: Vec<u16>,
}

impl ScanTables {
    pub(super) fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        codes: ActionCodes,
        columns: usize,
        dense_cells: usize,
    ) -> Result<Self, TooLarge> {
        let (mut scans, mut choices, mut rows) = (Vec::new(), Vec::new(), Vec::new());
        let (mut first_states, mut skips) = (FastMap::default(), false);
        for scanner in automaton.scanners.iter() {
            let first = *first_states.entry(&scanner.states).or_insert(rows.len() as u32);
            let state = |state: ScanStateId| runtime::ScanState(first + state.0);
            let is_new = first as usize == rows.len();
            for moves in scanner.states.iter().filter(|_| is_new) {
                let mut row = Vec::with_capacity(moves.len());
                for &(terminal, step) in moves {
                    skips |= matches!(step, ScanMove::SkipGroup(_));
                    let step = match step {
                        ScanMove::Decide(choice) => Move::Decide(runtime::Choice(choice.0)),
                        ScanMove::Next(next) => Move::Next(state(next)),
                        ScanMove::SkipGroup(next) => Move::SkipGroup(state(next)),
                    };
                    let code = narrow(step.encode() as usize, "lookahead states")?;
                    row.push(cell(terminal_code(terminal), code.into()));
                }
                rows.push(row);
            }
            let first_choice = choices.len() as u32;
            choices.extend(scanner.choices.iter().map(|&action| action_code(codes, action) as u16));
            scans.push([first, first_choice, choices.len() as u32]);
        }
        let brackets = if skips { bracket_roles(automaton, columns) } else { Vec::new() };
        let moves = Matrix::new(&rows, columns, dense_cells);
        let ranks =
            if ranks_every_action(grammar, automaton) { ranks(grammar) } else { Vec::new() };
        let loops = automaton.loops.iter().map(|class| class.map_or(0, |rule| rule.0 as u16 + 1));
        Ok(Self {
            scans,
            choices,
            moves,
            brackets,
            tries: automaton.tries(),
            tries_to_the_end: automaton.tries_to_the_end,
            steps_per_token: automaton.trial_work as usize,
            ranks,
            loops: loops.collect(),
        })
    }

    pub(super) fn view(&self) -> runtime::ScanTables<'_> {
        let Self { scans, choices, moves, brackets, ranks, loops, .. } = self;
        let Self { tries, tries_to_the_end, steps_per_token, .. } = *self;
        let moves = moves.view();
        runtime::ScanTables {
            scans,
            choices,
            moves,
            brackets,
            tries,
            tries_to_the_end,
            steps_per_token,
            ranks,
            loops,
        }
    }

    #[cfg(feature = "tools")]
    pub(super) fn bytes(&self) -> usize {
        let Self { scans, choices, moves, brackets, ranks, loops, .. } = self;
        size_of_val(&scans[..])
            + size_of_val(&choices[..])
            + size_of_val(&brackets[..])
            + size_of_val(&ranks[..])
            + size_of_val(&loops[..])
            + moves.bytes()
    }
}

/// Whether trials must see every reduction: a rule derives itself, or two choices rank alike.
pub(super) fn ranks_every_action(grammar: &Grammar, automaton: &Automaton) -> bool {
    let ties = |pair: &[Action]| match *pair {
        [Action::Reduce(one), Action::Reduce(other)] => {
            trial_place(grammar, Choice::Reduce(one)) == trial_place(grammar, Choice::Reduce(other))
        }
        _ => false,
    };
    let mut trials = automaton.scanners.iter().filter(|scanner| scanner.tries);
    !automaton.loops.is_empty()
        || trials.any(|scanner| scanner.choices.as_slice().windows(2).any(ties))
}

fn ranks(grammar: &Grammar) -> Vec<u16> {
    let choices = grammar.productions.ids().map(Choice::Reduce).chain([Choice::Shift]);
    let places: Vec<_> = choices.map(|choice| trial_place(grammar, choice)).collect();
    let order = sorted(places.clone());
    places.iter().map(|place| order.partition_point(|other| other < place) as u16).collect()
}

fn bracket_roles(automaton: &Automaton, columns: usize) -> Vec<i16> {
    let mut roles = vec![0; columns];
    for (brackets, family) in automaton.brackets.iter().zip(1..) {
        brackets.openers.iter().for_each(|&opener| roles[terminal_code(opener) as usize] = family);
        brackets.closers.iter().for_each(|&closer| roles[terminal_code(closer) as usize] = -family);
    }
    roles
}
