//! The struct of value stacks, and the function that hands it to the driver.

use super::context::Context;
use super::text::{emit, listed};

/// What starts the name of a stack's twin.
const WAITING: &str = "waiting_";

/// With `suspends`, each stack has a twin for the values that wait in front of the input.
pub fn define(out: &mut String, context: &Context<'_>, suspends: bool) {
    let Context { typed, prefix, runtime, stacks, location, token, error, .. } = context;
    let [generics, _, bounds] = context.generics.stacks.written();
    emit!(out, "struct {prefix}Stacks{generics}{bounds} {{\noperands: {runtime}::Operands<Self>,");
    for (name, ty) in fields(context, suspends) {
        emit!(out, "{name}: {runtime}::Vec<{ty}>,");
    }
    // The named types are here so that the struct infers their outlives bounds.
    let marked = listed(&[&context.generics.marker, &context.error_arguments()]);
    emit!(
        out,
        "marker: {runtime}::PhantomData<fn() -> ({marked})>,
}}
impl{generics} {runtime}::Stacks for {stacks}{bounds} {{
type Location = {location};
type Token = {token};
type Error = {error};
type Value = {};
#[inline(always)]
fn operands(&mut self) -> &mut {runtime}::Operands<Self> {{
&mut self.operands
}}",
        context.token_value(),
    );
    if typed.bare.error_terminal.is_some() {
        for_each_slot(out, context, "discard", |stack| {
            format!("{{\nlet {prefix}value = self.{stack}.pop();\n}}")
        });
    }
    if suspends {
        let shift = |from: &str, to: &str, slot: &str| {
            format!("self.{to}{slot}.push({runtime}::pop(&mut self.{from}{slot})),")
        };
        for_each_slot(out, context, "suspend", |slot| shift("", WAITING, slot));
        for_each_slot(out, context, "resume", |slot| shift(WAITING, "", slot));
    }
    emit!(out, "}}");
}

/// The name and the item type of each stack.
fn fields<'a>(context: &'a Context<'_>, suspends: bool) -> impl Iterator<Item = (String, &'a str)> {
    let kinds = if suspends { &["", WAITING][..] } else { &[""] };
    context.layout.stacks.iter().flat_map(move |&(slot, ty)| {
        kinds.iter().map(move |kind| {
            (format!("{kind}{}", context.field(slot)), &context.types.texts[ty][..])
        })
    })
}

fn for_each_slot(
    out: &mut String,
    context: &Context<'_>,
    name: &str,
    arm: impl Fn(&str) -> String,
) {
    let Context { prefix, runtime, .. } = context;
    let hint = context.inline_hint();
    emit!(
        out,
        "{hint}fn {name}(&mut self, {prefix}slot: {runtime}::Slot) {{\nmatch {prefix}slot.0 {{"
    );
    for (slot, _) in &context.layout.stacks {
        emit!(out, "{} => {}", slot.0, arm(context.field(*slot)));
    }
    emit!(out, "_ => {{}}\n}}\n}}");
}

/// `parse`, which all `pub` rules share so that the driver is compiled once.
pub fn parse_function(out: &mut String, context: &Context<'_>, suspends: bool) {
    let Context { prefix, runtime, location, token, error, .. } = context;
    let stacks: String = fields(context, suspends)
        .map(|(name, _)| format!("{name}: {runtime}::Vec::new(),\n"))
        .collect();
    let (value, result) = (context.token_value(), context.fallible("Self"));
    let (declared, passed) =
        (context.declarations(&context.parameters, ""), context.arguments(&context.parameters));
    let number = context.number();
    let parameters =
        listed(&[format!("{prefix}start: {number}, {prefix}source: {prefix}S"), declared]);
    let generics = listed(&[listed(&context.generics.lent), format!("{prefix}S")]);
    let passed = listed(&[format!("{prefix}production"), passed]);
    let types = format!("Location = {location}, Token = {token}, Error = {error}, Value = {value}");
    let operands = format!("operands: {runtime}::Default::default()");
    let code = context.code();
    let input = format!("{code}, {prefix}tables, {runtime}::Start({prefix}start), {prefix}source");
    let reduce = format!(
        "#[inline(always)] |{prefix}stacks: &mut Self, {prefix}production| \
         {prefix}stacks.reduce({passed})"
    );
    emit!(
        out,
        "fn parse<{generics}>({parameters}) -> {result}
where {prefix}S: {runtime}::Source<{types}> {{
let mut {prefix}stacks = Self {{
{operands},
{stacks}marker: {runtime}::PhantomData,
}};
{runtime}::parse_with_code({input}, &mut {prefix}stacks, {reduce})?;
{runtime}::Ok({prefix}stacks)
}}"
    );
}
