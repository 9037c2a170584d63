//! The parser's tables as Rust.

use super::context::Context;
use super::statics::{Statics, fields};
use crate::backend::tables::Tables;

pub fn parser(out: &mut String, context: &Context<'_>, tables: &Tables) {
    let Context { prefix, runtime, .. } = context;
    let statics = &mut Statics { out, prefix, runtime };
    let scans = fields!(
        statics,
        tables.lookahead,
        [scans, choices, moves, tries, tries_to_the_end, steps_per_token, ranks, loops],
        inline[brackets]
    );
    // With `terminal_slots` inline, a grammar that keeps no token has no code to keep one.
    let mut fields = fields!(
        statics,
        tables,
        [
            actions, defaults, eager_reductions, start_lookaheads, sets, gotos, productions,
            nonterminal_slots, state_slots, located, token_parts, lexes_in_context
        ],
        inline [starts, terminal_slots]
    );
    let error_terminal = tables.error_terminal.map(|terminal| format!("{runtime}::{terminal:?}"));
    fields.extend([
        format!("codes: {runtime}::{:?}", tables.codes),
        format!("lookahead: {}", statics.record("ScanTables", &scans)),
        format!("names: &{:?}", Tables::names(&context.typed.bare)),
        format!("error_terminal: {}", statics.option(error_terminal)),
    ]);
    statics.accessor("tables", "ParseTables", &fields);
}
