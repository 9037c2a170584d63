//! Numbers each state's actions as the runtime does.

use super::codes::{action_code, terminal_code};
use super::layout::Layout;
use super::matrix::{Row, TooLarge, cell};
use super::sets::SetPool;
use crate::grammar::TerminalId;
use crate::lr::automaton::{Action, Automaton, State};
use crate::support::Id;
use nlalr_runtime::internal::ActionCodes;
use std::borrow::Cow;

#[derive(Default)]
pub struct Rows {
    pub actions: Vec<Row>,
    pub defaults: Vec<[u16; 2]>,
    pub gotos: Vec<Row>,
    pub reduces_on_nonterminals: bool,
}

impl Rows {
    /// With `default_sets`, each state's commonest reduction is left out of its row.
    pub fn new(
        states: &[Cow<'_, State>],
        codes: ActionCodes,
        mut default_sets: Option<&mut SetPool>,
    ) -> Result<Self, TooLarge> {
        let (mut rows, mut cells) = (Self::default(), 0);
        for state in states {
            let mut actions = Vec::with_capacity(state.shifts.len());
            for &(terminal, target) in &state.shifts {
                let accepts = terminal.0 == TerminalId::END.0;
                let action = if accepts { Action::Accept } else { Action::Shift(target) };
                actions.push(cell(terminal_code(terminal), action_code(codes, action)));
            }
            for &(terminal, scanner) in &state.scans {
                actions
                    .push(cell(terminal_code(terminal), action_code(codes, Action::Scan(scanner))));
            }
            let mut gotos = Vec::with_capacity(state.gotos.len());
            for &(nonterminal, target) in &state.gotos {
                gotos.push(cell(nonterminal.0, action_code(codes, Action::Shift(target))));
            }

            let commonest = state.reductions.iter().max_by_key(|reduce| reduce.terminals.len());
            let mut default = [0, 0];
            for reduce in &state.reductions {
                let code = action_code(codes, Action::Reduce(reduce.production));
                match &mut default_sets {
                    Some(sets)
                        if commonest.is_some_and(|commonest| std::ptr::eq(commonest, reduce)) =>
                    {
                        default = [code as u16, sets.intern(&reduce.terminals)?];
                    }
                    _ => actions.extend(
                        reduce.terminals.iter().map(|terminal| cell(terminal_code(terminal), code)),
                    ),
                }
                gotos.extend(reduce.nonterminals.iter().map(|rule| cell(rule.0, code)));
                rows.reduces_on_nonterminals |= !reduce.nonterminals.is_empty();
            }
            cells += actions.len() + gotos.len();
            if cells > super::MOST_CELLS {
                return Err(TooLarge("actions"));
            }
            actions.shrink_to_fit();
            rows.actions.push(actions);
            rows.gotos.push(gotos);
            rows.defaults.push(default);
        }
        if rows.defaults.iter().all(|default| default[0] == 0) {
            rows.defaults.clear();
        }
        Ok(rows)
    }
}

/// For each state, the code of its reduction if no terminal makes it do anything else; otherwise 0.
pub fn sole_reductions(states: &[Cow<'_, State>], codes: ActionCodes) -> Vec<u16> {
    let sole = |state: &Cow<'_, State>| match &state.reductions[..] {
        [only] if state.shifts.is_empty() && state.scans.is_empty() && state.errors.is_empty() => {
            action_code(codes, Action::Reduce(only.production)) as u16
        }
        _ => 0,
    };
    states.iter().map(sole).collect()
}

/// The slot of the symbol that leads into each state.
pub fn state_slots(states: &[Cow<'_, State>], automaton: &Automaton, layout: &Layout) -> Vec<u16> {
    let mut slots = vec![0; states.len()];
    for (symbol, target) in states.iter().flat_map(|state| automaton.successors(state)) {
        slots[target.index()] = layout.slot(symbol).0 as u16;
    }
    slots
}
