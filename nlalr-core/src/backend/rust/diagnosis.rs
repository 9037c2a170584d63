//! The methods that `#[diagnose]` and `#[tree]` give a parser with the built-in lexer. They run no
//! action, so they take none of the grammar's parameters.

use super::context::Context;
use super::text::emit;

pub fn methods(out: &mut String, context: &Context<'_>, visibility: &str, index: usize) {
    let Context { typed, prefix, runtime, .. } = context;
    let (text, module) = (&context.types.input, format!("{prefix}runtime::diagnosis"));
    let arguments = format!("{prefix}language({index}), {prefix}lexer, input");
    emit!(
        out,
        "/// Every syntax error of `input`, in the words of the language.
#[inline]
{visibility} fn diagnose<'input>(&self, input: {text}) -> {runtime}::Vec<{module}::Diagnosis> {{
{runtime}::diagnose_text({arguments}, !0)
}}
/// Whether `input` is no sentence, but only because it ends too early.
#[inline]
{visibility} fn is_unfinished<'input>(&self, input: {text}) -> {prefix}core::primitive::bool {{
{runtime}::diagnose_text({arguments}, 1).first().is_some_and(|{prefix}first| {prefix}first.is_unfinished)
}}
/// What can come after `input`, once its errors are mended. For a place in a text, give the text up to there.
#[inline]
{visibility} fn expected_after<'input>(&self, input: {text}) -> {module}::Expected {{
{runtime}::expected_after({arguments})
}}"
    );
    if typed.header.tree {
        emit!(
            out,
            "/// The lossless tree of any `input`, with its errors. It runs no action.
{visibility} fn parse_tree<'input>(&self, input: {text}) -> tree::Tree<'input> {{
{prefix}tree({index}, input)
}}"
        );
    }
}
