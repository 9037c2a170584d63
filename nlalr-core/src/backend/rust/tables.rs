//! The parser's tables as Rust.

use super::context::Context;
use super::statics::Statics;
use crate::backend::tables::{ScanTables, Tables};

pub fn parser(out: &mut String, context: &Context<'_>, tables: &Tables) {
    let Context { prefix, runtime, .. } = context;
    let mut statics = Statics { out, prefix, runtime };
    let fields = [
        format!("codes: {runtime}::{:?}", tables.codes),
        format!("starts: &{:?}", tables.starts),
        format!("actions: {}", statics.matrix("ACTIONS", &tables.actions)),
        format!("defaults: {}", statics.array("DEFAULTS", &tables.defaults)),
        format!("eager_reductions: {}", statics.array("EAGER", &tables.eager_reductions)),
        format!(
            "start_lookaheads: {}",
            statics.array("START_LOOKAHEADS", &tables.start_lookaheads)
        ),
        format!("sets: {}", statics.array("SETS", &tables.sets)),
        format!("gotos: {}", statics.matrix("GOTOS", &tables.gotos)),
        format!("productions: {}", statics.array("PRODUCTIONS", &tables.productions)),
        format!("lookahead: {}", scans(&mut statics, &tables.lookahead)),
        format!("names: &{:?}", Tables::names(&context.typed.bare)),
        // Constant, so that a grammar that keeps no token has no code to keep one.
        format!("terminal_slots: &{:?}", tables.terminal_slots),
        format!("nonterminal_slots: {}", statics.array("RULE_SLOTS", &tables.nonterminal_slots)),
        format!("state_slots: {}", statics.array("STATE_SLOTS", &tables.state_slots)),
        match tables.error_terminal {
            Some(terminal) => format!("error_terminal: {runtime}::Some({runtime}::{terminal:?})"),
            None => format!("error_terminal: {runtime}::None"),
        },
        format!("located: {}", tables.located),
        format!("token_parts: {}", tables.token_parts),
        format!("lexes_in_context: {}", tables.lexes_in_context),
    ];
    statics.accessor("tables", "ParseTables", &fields);
}

fn scans(statics: &mut Statics<'_>, lookahead: &ScanTables) -> String {
    let fields = [
        format!("scans: {}", statics.array("SCANS", &lookahead.scans)),
        format!("choices: {}", statics.array("CHOICES", &lookahead.choices)),
        format!("moves: {}", statics.matrix("MOVES", &lookahead.moves)),
        format!("brackets: &{:?}", lookahead.brackets),
        format!("tries: {}", lookahead.tries),
        format!("tries_to_the_end: {}", lookahead.tries_to_the_end),
        format!("steps_per_token: {}", lookahead.steps_per_token),
        format!("ranks: {}", statics.array("RANKS", &lookahead.ranks)),
        format!("loops: {}", statics.array("LOOPS", &lookahead.loops)),
    ];
    statics.record("ScanTables", &fields)
}
