//! Encodes the lookahead automata. Those that differ only in their choices share their states.

use super::matrix::{Matrix, TooLarge, cell, narrow};
use super::rows::{action_code, terminal_code};
use crate::automaton::{Automaton, ScanMove, ScanStateId};
use crate::support::FastMap;
use nlalr_runtime::internal::{self as runtime, ActionCodes, Move};

/// The owner of the runtime's `ScanTables`, whose documentation describes the fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct ScanTables {
    pub scans: Vec<[u32; 3]>,
    pub choices: Vec<u16>,
    pub moves: Matrix,
    pub brackets: Vec<i16>,
}

impl ScanTables {
    pub(super) fn new(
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
            choices.extend(scanner.choices.iter().map(|&it| action_code(codes, it) as u16));
            scans.push([first, first_choice, choices.len() as u32]);
        }
        let brackets = if skips { bracket_roles(automaton, columns) } else { Vec::new() };
        Ok(Self { scans, choices, moves: Matrix::new(&rows, columns, dense_cells), brackets })
    }

    pub(super) fn view(&self) -> runtime::ScanTables<'_> {
        let Self { scans, choices, moves, brackets } = self;
        runtime::ScanTables { scans, choices, moves: moves.view(), brackets }
    }

    pub(super) fn bytes(&self) -> usize {
        let Self { scans, choices, moves, brackets } = self;
        size_of_val(&scans[..])
            + size_of_val(&choices[..])
            + size_of_val(&brackets[..])
            + moves.bytes()
    }
}

fn bracket_roles(automaton: &Automaton, columns: usize) -> Vec<i16> {
    let mut roles = vec![0; columns];
    for (brackets, family) in automaton.brackets.iter().zip(1..) {
        brackets.openers.iter().for_each(|&it| roles[terminal_code(it) as usize] = family);
        brackets.closers.iter().for_each(|&it| roles[terminal_code(it) as usize] = -family);
    }
    roles
}
