//! The built-in lexer's tables as Rust.

use super::context::Context;
use super::statics::Statics;
use super::text::emit;
use crate::backend::tables::{Closers, Conditions, LexerTables, Lines};
use crate::lexer::LexerSpec;

pub fn tables(out: &mut String, context: &Context<'_>, spec: &LexerSpec, tables: &LexerTables) {
    let Context { typed, prefix, runtime, .. } = context;
    let mut statics = Statics { out, prefix, runtime };
    let run = |(edges, beyond_ascii): &(_, _)| {
        format!("{runtime}::Run::new({edges:?}, {beyond_ascii}),\n")
    };
    let switch = |switch| format!("{runtime}::{switch:?},\n");
    let slice =
        |lines: String| if lines.is_empty() { "&[]".into() } else { format!("&[\n{lines}]") };
    let literals = match typed.header.repair || typed.header.tokens {
        true => LexerTables::literals(spec, typed.bare.terminals.len()),
        false => Vec::new(),
    };
    let fields = [
        format!("modes: {}", statics.array("MODES", &tables.modes)),
        format!("classes: {}", statics.array("CLASSES", &tables.classes)),
        format!("class_count: {}", tables.class_count),
        format!("first_open: {}", tables.first_open),
        format!("transitions: {}", statics.array("TRANSITIONS", &tables.transitions)),
        format!("runs: {}", slice(tables.runs.iter().map(run).collect())),
        format!("blank: {}", tables.blank),
        format!("outcomes: {}", statics.array("OUTCOMES", &tables.outcomes)),
        format!("switches: {}", slice(tables.switches.iter().map(switch).collect())),
        format!(
            "conditions: {runtime}::Conditions {{ {} }}",
            conditions(&mut statics, &tables.conditions)
        ),
        format!("closers: {runtime}::Closers {{ {} }}", closers(&mut statics, &tables.closers)),
        match &tables.layout {
            Some(lines) => format!(
                "layout: {runtime}::Some({runtime}::Layout {{ {} }})",
                layout(&mut statics, lines)
            ),
            None => format!("layout: {runtime}::None"),
        },
        format!("parts: {}", statics.array("PARTS", &tables.parts)),
        format!("literals: &{literals:?}"),
    ];
    statics.accessor("lexer", "LexerTables", &fields);
    if typed.header.tokens {
        let grammar = &typed.bare;
        let whole = grammar.terminals.len() - grammar.token_parts;
        let mut names = vec![""; 2];
        let tokens = grammar
            .terminals
            .entries()
            .take(whole)
            .skip(1)
            .filter(|&(id, _)| Some(id) != grammar.error_terminal);
        names.extend(tokens.map(|(_, terminal)| terminal.name.as_str()));
        emit!(
            out,
            "fn {prefix}vocabulary() -> {runtime}::Vocabulary {{
{runtime}::Vocabulary {{ lexer: {prefix}lexer(), parser: {prefix}tables(), names: &{names:?} }}
}}"
        );
    }
}

fn conditions(statics: &mut Statics<'_>, conditions: &Conditions) -> String {
    format!(
        "lists: {}, candidates: {}, tests: {}, ranges: {}, contextual: {}",
        statics.array("CANDIDATE_LISTS", &conditions.lists),
        statics.array("CANDIDATES", &conditions.candidates),
        statics.array("TESTS", &conditions.tests),
        statics.array("TEST_RANGES", &conditions.ranges),
        conditions.contextual,
    )
}

fn closers(statics: &mut Statics<'_>, closers: &Closers) -> String {
    format!(
        "entries: {}, texts: {}, nodes: {}",
        statics.array("CLOSERS", &closers.entries),
        statics.array("CLOSER_TEXTS", &closers.texts),
        statics.array("GROUP_NODES", &closers.nodes),
    )
}

fn layout(
    statics: &mut Statics<'_>,
    Lines { newline, indent, dedent, brackets }: &Lines,
) -> String {
    let runtime = statics.runtime;
    format!(
        "newline: {runtime}::{newline:?}, indent: {runtime}::{indent:?}, \
         dedent: {runtime}::{dedent:?}, brackets: {}",
        statics.array("LAYOUT_BRACKETS", brackets),
    )
}
