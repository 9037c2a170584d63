//! Lowers a grammar with as much inlining as a parser has room for.
//!
//! Inlining shows in trees, in locations and in the order of actions. So it backs off only where
//! the grammar would otherwise be refused for its size.

use crate::frontend::nlg::lower::{self, Lowered, Options};
use crate::frontend::nlg::syntax::Spliced;
use crate::frontend::nlg::typed::TypedGrammar;
use crate::grammar::Grammar;
use crate::lr::{Facts, Table};
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{Limits, TABLE_CODES};

/// Each attempt lets an alternative become this many times fewer productions than the last made.
const RETREAT: usize = 8;

/// Inlining is not to blame where no alternative became more productions than this.
const FEW_PRODUCTIONS: usize = 16;

/// As [`lower::typed_files`], with a lower [`Limits::inlined_productions`] if only that fits.
pub fn typed_files(files: &Spliced, options: &Options) -> (Option<TypedGrammar>, Vec<Diagnostic>) {
    let is_too_large = |attempt: &Lowered| match &attempt.grammar {
        Some(typed) => outgrows_tables(&typed.bare, &options.limits),
        None => attempt.is_exhausted,
    };
    let mut attempt = lower::attempt(files, options);
    let mut leaner = options.clone();
    while attempt.most_inlined > FEW_PRODUCTIONS && is_too_large(&attempt) {
        leaner.limits.inlined_productions = (attempt.most_inlined / RETREAT).max(FEW_PRODUCTIONS);
        drop(attempt);
        attempt = lower::attempt(files, &leaner);
    }
    (attempt.grammar, attempt.diagnostics)
}

/// Whether even the LALR(1) parser, which is the smallest, passes a limit.
fn outgrows_tables(grammar: &Grammar, limits: &Limits) -> bool {
    let symbols: usize = grammar.productions.iter().map(|production| production.rhs.len()).sum();
    let codes = |table: Table| table.reachable.len() + grammar.productions.len();
    symbols > TABLE_CODES.min(limits.parser_states) / 4
        && Table::lalr(&Facts::new(grammar), limits)
            .map_or(true, |table| codes(table) > TABLE_CODES)
}
