//! The author's code, one function for each action.

use super::context::Context;
use super::text::{comment_safe, emit, listed};
use crate::frontend::nlg::syntax::line_starts_in_code;
use crate::frontend::nlg::typed::Action;
use crate::support::diagnostic::Span;

pub fn functions(out: &mut String, context: &Context<'_>, place: &dyn Fn(Span) -> (String, usize)) {
    let Context { typed, types, lent_lifetimes, .. } = context;
    for (id, Action { parameters, result, fallible, code, span }) in typed.actions.entries() {
        let mut declared = vec![context.declarations(&context.needs[id], code)];
        for parameter in parameters {
            declared.push(format!("{}: {}", parameter.pattern, types.texts[parameter.ty]));
        }
        let declared = listed(&declared);
        let result = match (&types.texts[*result], fallible) {
            (ty, true) => context.fallible(ty),
            (ty, false) => ty.clone(),
        };
        let (file_name, line) = place(*span);
        let hint = context.inline_hint();
        let name = &context.names.actions[id];
        emit!(out, "\n{hint}fn {name}{lent_lifetimes}({declared}) -> {result} {{");
        // Rust takes the braces of a body that is a block for needless, unless they span lines.
        let inside = code.strip_prefix('{');
        out.extend(inside.map(|_| "/**/ {\n"));
        marked_lines(out, inside.unwrap_or(code), &comment_safe(&file_name), line);
        emit!(out, "\n}}");
    }
}

/// Puts the grammar's name and line before each line of `code`, where rustc's messages show them.
fn marked_lines(out: &mut String, code: &str, file_name: &str, mut line: usize) {
    let mut start = 0;
    let ends = line_starts_in_code(code).into_iter().filter(|&offset| offset > 0);
    for end in ends.chain([code.len()]) {
        let piece = &code[start..end];
        // Indentation at a piece's start is outside every literal, so it can go.
        let text = piece.trim_start_matches([' ', '\t']);
        if !text.trim().is_empty() {
            *out += &format!("/* {file_name}:{line} */ {text}");
        }
        line += piece.matches('\n').count();
        start = end;
    }
}
