//! From an automaton to the tables that the runtime reads.
//!
//! The format is `nlalr_runtime::internal::ParseTables`. The passes, in order:
//! `starts` narrows lookaheads to each `pub` rule, `chains` and `chain_ends` step over unit rules that only
//! pass a value on, `rows` numbers the actions, and `matrix` packs the result.

mod chain_ends;
mod chains;
mod codes;
mod layout;
mod lexer;
mod lexer_extras;
mod lookahead;
mod matrix;
mod rows;
mod sets;
mod starts;
mod states;

pub use codes::terminal_code;
pub use layout::{Layout, SlotId};
pub use lexer::{LexerTables, RunBytes};
pub use lexer_extras::{Closers, Conditions, Lines};
pub use lookahead::ScanTables;
pub use matrix::Matrix;
pub use states::States;

use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::{Automaton, Item};
use crate::support::diagnostic::Diagnostic;
use matrix::{Row, TooLarge, narrow};
use nlalr_runtime::internal as runtime;
use rows::Rows;
use sets::SetPool;

/// Matrices with at most this many cells are left dense, which is the fastest to read.
pub const DENSE_CELLS: usize = 16_384;

/// The most cells of the rows of actions and gotos, and of those rows once they are packed.
const MOST_CELLS: usize = 32_000_000;
const MOST_PACKED_CELLS: usize = 8_000_000;

/// How many actions need a code, accepting and the error among them.
fn actions(grammar: &Grammar, automaton: &Automaton) -> usize {
    automaton.states.len() + grammar.productions.len() + automaton.scanners.len() + 2
}

/// The owner of a `ParseTables`, whose documentation describes the fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct Tables {
    pub codes: runtime::ActionCodes,
    pub starts: Vec<u16>,
    pub actions: Matrix,
    pub defaults: Vec<[u16; 2]>,
    pub eager_reductions: Vec<u16>,
    pub start_lookaheads: Vec<u16>,
    pub sets: Vec<u32>,
    pub gotos: Matrix,
    pub productions: Vec<[u16; 2]>,
    pub lookahead: ScanTables,
    pub terminal_slots: Vec<u16>,
    pub nonterminal_slots: Vec<u16>,
    pub state_slots: Vec<u16>,
    pub error_terminal: Option<runtime::Terminal>,
    pub located: bool,
    pub token_parts: u32,
    pub lexes_in_context: bool,
    /// The kernel of each state, for the glossary.
    pub(crate) kernels: Vec<Vec<Item>>,
}

impl Tables {
    /// Encodes `automaton`. Matrices of more than `dense_cells` cells are packed.
    ///
    /// It fails if the automaton is too large for 16-bit codes.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        layout: &Layout,
        dense_cells: usize,
    ) -> Result<Self, Diagnostic> {
        Self::of(&States::new(grammar, automaton, layout), dense_cells, false)
    }

    /// Encodes `states`. `for_code` numbers them with no gaps, so that a `match` can jump by them.
    pub fn of(states: &States<'_>, dense_cells: usize, for_code: bool) -> Result<Self, Diagnostic> {
        let grammar = states.grammar;
        let too_large = |TooLarge(what)| {
            let span = grammar.nonterminals[grammar.starts[0].nonterminal].span;
            Diagnostic::error(format!("the parser has more {what} than its tables can number"))
                .primary(span, "in the parser for this rule")
                .note("The tables hold 16-bit numbers, in at most 8 million cells; this limit cannot be raised.")
                .note("help: if optional parts multiply the alternatives, `Configuration::set_inlining_limit` or `--inlining-limit` keeps them rules")
        };
        Self::encode(states, dense_cells, for_code).map_err(too_large)
    }

    /// Whether the counts of `automaton` stay far below all that makes [`Tables::new`] fail.
    #[cfg(feature = "tools")]
    pub fn fit_easily(grammar: &Grammar, automaton: &Automaton) -> bool {
        let scan_states: usize =
            automaton.scanners.iter().map(|scanner| scanner.states.len()).sum();
        let symbols = grammar.terminals.len() + grammar.nonterminals.len();
        // The code of a lookahead state has two bits for the kind of move.
        actions(grammar, automaton).max(symbols).max(4 * scan_states)
            < crate::support::limits::TABLE_CODES / 2
            && automaton.actions().iter().sum::<usize>() < MOST_PACKED_CELLS / 4
    }

    fn encode(states: &States<'_>, dense_cells: usize, for_code: bool) -> Result<Self, TooLarge> {
        let &States { grammar, automaton, layout, ref states, ref lookaheads } = states;
        narrow(grammar.terminals.len() + grammar.nonterminals.len(), "symbols")?;
        let columns = grammar.terminals.len() + 1;
        let widest = columns.max(grammar.nonterminals.len());
        // If both matrices can be dense with rows of one length, a state can be its row's offset.
        let stride = if states.len() * widest <= dense_cells && !for_code { widest } else { 1 };
        let matrix = |rows: &[Row], columns| match stride {
            1 => Matrix::new(rows, columns, dense_cells),
            _ => Matrix::dense(rows, stride, 1),
        };
        let codes = runtime::ActionCodes {
            states: states.len() as u32,
            stride: stride as u32,
            productions: grammar.productions.len() as u32,
        };
        let last_scan = runtime::Action::Scan(runtime::Scan(automaton.scanners.len() as u32));
        narrow(codes.encode(last_scan) as usize, "states, productions and lookahead automata")?;

        let mut sets = SetPool::new(columns);
        let with_defaults = states.len() * columns > dense_cells;
        let rows = Rows::new(states, codes, with_defaults.then_some(&mut sets))?;
        let start_lookaheads = lookaheads.encode(&mut sets)?;
        let suspends = rows.reduces_on_nonterminals;
        let recovers = grammar.error_terminal.is_some();
        let slot = |symbol| layout.slot(symbol).0 as u16;
        let terminals = grammar.terminals.ids().map(Symbol::Terminal);
        let nonterminals = grammar.nonterminals.ids().map(Symbol::Nonterminal);
        let (actions, gotos) =
            (matrix(&rows.actions, columns), matrix(&rows.gotos, grammar.nonterminals.len()));
        if actions.bytes() + gotos.bytes() > MOST_PACKED_CELLS * size_of::<u32>() {
            return Err(TooLarge("actions"));
        }
        Ok(Self {
            codes,
            starts: automaton.starts.iter().map(|state| state.0 as u16).collect(),
            actions,
            defaults: rows.defaults,
            eager_reductions: if layout.eager {
                rows::sole_reductions(states, codes)
            } else {
                vec![]
            },
            start_lookaheads,
            sets: sets.into_words(),
            gotos,
            productions: (grammar.productions.iter())
                .map(|body| {
                    Ok([narrow(body.rhs.len(), "symbols in an alternative")?, body.lhs.0 as u16])
                })
                .collect::<Result<_, _>>()?,
            lookahead: ScanTables::new(grammar, automaton, codes, columns, dense_cells)?,
            terminal_slots: [SlotId::NONE.0 as u16]
                .into_iter()
                .chain(terminals.map(slot))
                .collect(),
            nonterminal_slots: if suspends { nonterminals.map(slot).collect() } else { vec![] },
            state_slots: if recovers {
                rows::state_slots(states, automaton, layout)
            } else {
                vec![]
            },
            error_terminal: grammar
                .error_terminal
                .map(|error| runtime::Terminal(terminal_code(error))),
            located: layout.located,
            token_parts: grammar.token_parts as u32,
            lexes_in_context: grammar.lexes_in_context,
            kernels: states.iter().map(|state| state.kernel.clone()).collect(),
        })
    }

    /// What `ParseTables::names` holds for `grammar`.
    pub fn names(grammar: &Grammar) -> Vec<&str> {
        [""].into_iter()
            .chain(grammar.terminals.iter().map(|terminal| terminal.display.as_str()))
            .collect()
    }

    /// The tables as the runtime reads them, with the [`Tables::names`] of their grammar.
    pub fn view<'a>(&'a self, names: &'a [&'a str]) -> runtime::ParseTables<'a> {
        runtime::ParseTables {
            codes: self.codes,
            starts: &self.starts,
            actions: self.actions.view(),
            defaults: &self.defaults,
            eager_reductions: &self.eager_reductions,
            start_lookaheads: &self.start_lookaheads,
            sets: &self.sets,
            gotos: self.gotos.view(),
            productions: &self.productions,
            lookahead: self.lookahead.view(),
            names,
            terminal_slots: &self.terminal_slots,
            nonterminal_slots: &self.nonterminal_slots,
            state_slots: &self.state_slots,
            error_terminal: self.error_terminal,
            located: self.located,
            token_parts: self.token_parts,
            lexes_in_context: self.lexes_in_context,
        }
    }

    /// The size of the automaton's tables in a compiled parser.
    #[cfg(feature = "tools")]
    pub fn bytes(&self) -> usize {
        self.actions.bytes()
            + self.gotos.bytes()
            + self.lookahead.bytes()
            + size_of_val(&self.defaults[..])
            + size_of_val(&self.start_lookaheads[..])
            + size_of_val(&self.sets[..])
            + size_of_val(&self.productions[..])
    }
}
