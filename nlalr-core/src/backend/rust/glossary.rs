//! The glossary as Rust, for a grammar that repairs or diagnoses.

use super::context::Context;
use super::statics::{Statics, fields};
use super::text::emit;
use crate::backend::describe::Glossary;
use crate::backend::tables::Tables;

/// With a `twin`, its tables hide those of the parser from repair.
pub fn define(out: &mut String, context: &Context<'_>, glossary: &Glossary, twin: Option<&Tables>) {
    let Context { prefix, runtime, .. } = context;
    let statics = &mut Statics { out, prefix, runtime };
    let fields = fields!(
        statics,
        glossary,
        [phrases, firsts, endings, ending_tokens],
        inline [labels, texts, delimiters, signs, operators, pairs, readings, cuts, phrase_labels, layout]
    );
    statics.accessor("glossary", "Glossary", &fields);
    emit!(
        out,
        "fn {prefix}language({prefix}start: {}) -> {runtime}::Language<'static> {{",
        context.number()
    );
    twin.into_iter().for_each(|tables| super::tables::parser(out, context, tables));
    let fields = format!("tables: {prefix}tables(), glossary: {prefix}glossary()");
    emit!(out, "{runtime}::Language {{ {fields}, start: {runtime}::Start({prefix}start) }}\n}}");
}
