//! The built-in lexer's tables as Rust.

use super::context::Context;
use super::statics::{Statics, fields};
use super::text::emit;
use crate::backend::tables::{LexerTables, Lines};
use crate::lexer::LexerSpec;

pub fn tables(out: &mut String, context: &Context<'_>, spec: &LexerSpec, tables: &LexerTables) {
    let Context { typed, prefix, runtime, .. } = context;
    let statics = &mut Statics { out, prefix, runtime };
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
    let conditions =
        fields!(statics, tables.conditions, [lists, candidates, tests, ranges, contextual]);
    let closers = fields!(statics, tables.closers, [entries, texts, nodes]);
    let layout = tables.layout.as_ref().map(|lines @ Lines { newline, indent, dedent, .. }| {
        let mut fields = fields!(statics, lines, [brackets]);
        fields.push(format!("newline: {runtime}::{newline:?}"));
        fields.push(format!("indent: {runtime}::{indent:?}"));
        fields.push(format!("dedent: {runtime}::{dedent:?}"));
        statics.record("Layout", &fields)
    });
    let mut fields = fields!(
        statics,
        tables,
        [modes, class_count, first_open, transitions, blank, outcomes, parts]
    );
    fields.extend([
        format!("classes: {}", statics.array("CLASSES", &tables.classes)),
        format!("runs: {}", slice(tables.runs.iter().map(run).collect())),
        format!("switches: {}", slice(tables.switches.iter().map(switch).collect())),
        format!("conditions: {}", statics.record("Conditions", &conditions)),
        format!("closers: {}", statics.record("Closers", &closers)),
        format!("layout: {}", statics.option(layout)),
        format!("literals: &{literals:?}"),
    ]);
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
