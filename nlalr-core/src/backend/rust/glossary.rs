//! The glossary as Rust, for a grammar that repairs or diagnoses.

use super::context::Context;
use super::statics::Statics;
use super::text::emit;
use crate::backend::tables::Tables;
use crate::grammar::describe::Glossary;

/// With a `twin`, its tables hide those of the parser from repair.
pub fn define(out: &mut String, context: &Context<'_>, glossary: &Glossary, twin: Option<&Tables>) {
    let Context { prefix, runtime, .. } = context;
    let mut statics = Statics { out, prefix, runtime };
    let fields = [
        format!("labels: &{:?}", glossary.labels),
        format!("texts: &{:?}", glossary.texts),
        format!("delimiters: &{:?}", glossary.delimiters),
        format!("signs: &{:?}", glossary.signs),
        format!("operators: &{:?}", glossary.operators),
        format!("pairs: &{:?}", glossary.pairs),
        format!("readings: &{:?}", glossary.readings),
        format!("cuts: &{:?}", glossary.cuts),
        format!("phrases: {}", statics.array("PHRASES", &glossary.phrases)),
        format!("phrase_labels: &{:?}", glossary.phrase_labels),
        format!("firsts: {}", statics.array("FIRSTS", &glossary.firsts)),
        format!("layout: &{:?}", glossary.layout),
        format!("endings: {}", statics.array("ENDINGS", &glossary.endings)),
        format!("ending_tokens: {}", statics.array("ENDING_TOKENS", &glossary.ending_tokens)),
    ];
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
