//! What a method returns.

use super::draft::{Draft, OpenConflict};
use super::method::Method;
use super::settled::{self, Settled};
use crate::grammar::Grammar;
use crate::lr::automaton::Automaton;
use crate::lr::{Facts, Table, TooLarge};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::Limits;
use std::rc::Rc;

/// A parser, and how its conflicts were settled.
#[derive(Clone, Debug)]
pub struct Built {
    /// The parser.
    pub automaton: Automaton,
    /// The canonical table behind it.
    pub table: Table,
    /// The conflicts of the LALR(1) table, each with what settled it.
    pub settled: Vec<Settled>,
    /// The declarations that settle nothing, and the rules that derive themselves.
    pub warnings: Vec<Diagnostic>,
}

/// Why there is no parser. [`explain`](crate::diagnostics::conflicts::explain) puts it into words.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// Conflicts are left.
    Conflicts(Box<Conflicts>),
    /// A limit was passed, or the declared choices make a parser that does not stop.
    Fault {
        /// What happened.
        diagnostic: Diagnostic,
        /// The number of states, if the construction got that far.
        states: Option<usize>,
    },
}

/// The conflicts that a method left, and the table that they are in.
#[derive(Clone, Debug)]
pub struct Conflicts {
    /// The method.
    pub method: Method,
    /// The table.
    pub table: Table,
    /// The conflicts, ascending.
    pub open: Vec<OpenConflict>,
    /// The conflicts that were settled.
    pub settled: Vec<Settled>,
    /// For reports: the table's reachable states in order, with all the actions of each conflict.
    pub automaton: Automaton,
}

impl Refusal {
    /// The number of states, if the construction got that far.
    pub fn states(&self) -> Option<usize> {
        match self {
            Self::Conflicts(conflicts) => Some(conflicts.automaton.states.len()),
            Self::Fault { states, .. } => *states,
        }
    }

    /// The conflicts that were settled all the same.
    pub fn settled(&self) -> &[Settled] {
        match self {
            Self::Conflicts(conflicts) => &conflicts.settled,
            Self::Fault { .. } => &[],
        }
    }

    pub(super) fn conflicts(facts: &Facts, method: Method, draft: Draft) -> Self {
        let (settled, automaton) =
            (settled::summarize(facts.grammar, &draft), draft.automaton(facts));
        let Draft { table, open, .. } = draft;
        Self::Conflicts(Box::new(Conflicts {
            method,
            table: Rc::unwrap_or_clone(table),
            open,
            settled,
            automaton,
        }))
    }

    pub(super) fn too_large(
        grammar: &Grammar,
        method: Method,
        limits: &Limits,
        at: TooLarge,
    ) -> Self {
        let production = &grammar.productions[at.production];
        let rule = &grammar.nonterminals[production.lhs].name;
        let mut diagnostic = Diagnostic::error(format!(
            "the automaton outgrows the limit `parser_states` ({}) in the rule `{rule}`",
            limits.parser_states
        ))
        .primary(production.origin.alternative, "the construction had come this far")
        .note("A state with very many items, transitions or conflicts counts as several.")
        .note(
            "`Configuration::set_parser_state_limit` or `--parser-state-limit` raises the limit.",
        );
        if !matches!(method, Method::Auto | Method::Lalr) {
            diagnostic =
                diagnostic.note(format!("`{method}` can need far more states than `auto`."));
        }
        Self::Fault { diagnostic, states: None }
    }
}
