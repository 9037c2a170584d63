//! The code for an external lexer: converting its items, and telling its tokens apart.

use super::context::Context;
use super::text::{angled, emit, listed, where_clause};
use crate::backend::tables::{SlotId, terminal_code};
use crate::frontend::nlg::syntax::has_keyword;
use crate::frontend::nlg::typed::{ExternalTokens, TokenPattern, Tokens};
use crate::grammar::Symbol;

fn external<'a>(context: &Context<'a>) -> Option<&'a ExternalTokens> {
    match &context.typed.tokens {
        Tokens::External(external) => Some(external),
        Tokens::BuiltIn(_) => None,
    }
}

/// The signature of `to_triple`.
fn signature(context: &Context<'_>) -> String {
    let Context { prefix, location, token, .. } = context;
    format!(
        "fn to_triple(self) -> \
         {prefix}runtime::internal::Result<({location}, {token}, {location}), \
         {prefix}runtime::ParseError<{}>>",
        context.error_arguments()
    )
}

pub fn declare_trait(out: &mut String, context: &Context<'_>, attributes: &str) {
    if external(context).is_none() {
        return;
    }
    let (prefix, generics) = (context.prefix, &context.generics.public);
    let (declared, mut bounds) = (angled(&generics.declared), vec![generics.bounds.clone()]);
    // These bounds say nothing, but use the lifetimes that no token has.
    let lifetimes = context.typed.header.lifetimes.iter();
    bounds.extend(lifetimes.map(|lifetime| format!("{lifetime}: {lifetime}")));
    let bounds = where_clause(&listed(&bounds));
    // Restricted visibilities have no simple order, and none is wider than the crate.
    let public = context.typed.parsers.iter().any(|parser| parser.visibility == "pub");
    let visibility = if public { "pub" } else { "pub(crate)" };
    emit!(
        out,
        "/// What the parser takes as an item of its input.
{attributes}
{visibility} trait {prefix}ToTriple{declared}{bounds} {{
/// The token between its start and its end, or the lexer's error.
{};
}}",
        signature(context)
    );
}

pub fn implement_trait(out: &mut String, context: &Context<'_>) {
    let Some(external) = external(context) else { return };
    let Context { prefix, runtime, location, token, error, .. } = context;
    let [declared, arguments, bounds] = context.generics.public.written();
    let (item, triple) = match external.has_locations {
        true => (format!("({location}, {token}, {location})"), format!("{prefix}item")),
        false => (token.clone(), format!("((), {prefix}item, ())")),
    };
    let fallible = format!("{runtime}::Result<{item}, {error}>");
    let plain_body = format!("let {prefix}item = self;\n{runtime}::Ok({triple})");
    let fallible_body = format!(
        "match self {{\n{runtime}::Ok({prefix}item) => {runtime}::Ok({triple}),\n\
         {runtime}::Err({prefix}error) => \
         {runtime}::Err({prefix}runtime::ParseError::User {{ error: {prefix}error }}),\n}}"
    );
    for (ty, body) in [(item, plain_body), (fallible, fallible_body)] {
        emit!(out, "impl{declared} {prefix}ToTriple{arguments} for {ty}{bounds} {{");
        emit!(out, "#[inline]\n{} {{\n{body}\n}}\n}}", signature(context));
    }
}

/// `classify`, and a function for each terminal whose captures some action reads.
pub fn functions(out: &mut String, context: &Context<'_>) {
    let Some(ExternalTokens { patterns, .. }) = external(context) else { return };
    let Context { prefix, runtime, token, .. } = context;
    // A string literal does not match through a reference, and a binding cannot move out of one.
    let is_string = |pattern: &TokenPattern| pattern.pieces[0].starts_with('"');
    let star = if patterns.iter().any(is_string) { "*" } else { "" };
    let number = context.number();
    emit!(
        out,
        "#[inline]\nfn classify({prefix}token: &{token}) -> {number} {{\nmatch {star}{prefix}token {{"
    );
    for pattern in patterns {
        emit!(out, "{} => {},", guarded(pattern.pieces.join("_")), terminal_code(pattern.terminal));
    }
    emit!(out, "_ => 0,\n}}\n}}");

    for TokenPattern { terminal, pieces, ty } in patterns {
        if pieces.len() == 1 || context.layout.slot(Symbol::Terminal(*terminal)) == SlotId::NONE {
            continue;
        }
        let names: Vec<_> = (1..pieces.len()).map(|index| format!("{prefix}{index}")).collect();
        let rest: String = names.iter().zip(&pieces[1..]).flat_map(|(a, b)| [&a[..], b]).collect();
        emit!(
            out,
            "{}fn capture{}({prefix}token: {token}) -> {} {{\n\
             match {prefix}token {{\n{} => ({}),\n_ => {runtime}::broken(),\n}}\n}}",
            context.inline_hint(),
            terminal.0,
            context.types.texts[*ty],
            guarded(format!("{}{rest}", pieces[0])),
            names.join(", ")
        );
    }
}

/// `pattern` with a guard, so that Rust calls no later arm unreachable.
fn guarded(pattern: String) -> String {
    if has_keyword(&pattern, "if") { pattern } else { pattern + " if true" }
}
