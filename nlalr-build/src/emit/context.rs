//! The names and pieces of signatures that all parts of a module share.

use super::text::mentions;
use nlalr_core::support::IdVec;
use nlalr_core::tables::{Layout, SlotId};
use nlalr_core::typed::{Action, ActionId, Tokens, TypedGrammar};

/// Up to this many productions, reductions are inlined into the parser's loop. Beyond it, rustc's
/// time grows faster than the parser's speed.
const INLINED_PRODUCTIONS: usize = 150;

/// A parameter of the grammar, or the built-in lexer's `input`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Parameter<'a> {
    pub name: &'a str,
    pub ty: &'a str,
}

/// `name: Type, ` for each parameter, as the author wrote it.
pub fn public_declarations(parameters: &[Parameter<'_>]) -> String {
    parameters.iter().map(|Parameter { name, ty }| format!("{name}: {ty}, ")).collect()
}

/// `name: Type, ` for each parameter. `&'a mut` loses its lifetime, since every action gets a
/// short loan of it.
pub fn declarations(parameters: &[Parameter<'_>]) -> String {
    let declare = |Parameter { name, ty }: &Parameter<'_>| match ty
        .strip_prefix("&'")
        .and_then(|rest| rest.split_once(' '))
    {
        Some((_, rest)) if rest.starts_with("mut ") => format!("{name}: &{rest}, "),
        _ => format!("{name}: {ty}, "),
    };
    parameters.iter().map(declare).collect()
}

/// `name, ` for each parameter.
pub fn arguments(parameters: &[Parameter<'_>]) -> String {
    parameters.iter().flat_map(|parameter| [parameter.name, ", "]).collect()
}

pub struct Context<'a> {
    pub typed: &'a TypedGrammar,
    pub layout: Layout,
    /// What starts every generated name.
    pub prefix: &'a str,
    /// The name of the runtime's internal module.
    pub runtime: String,
    /// Each generic parameter, followed by a comma.
    pub generics: String,
    /// Those of them that the value stacks take, and the lifetimes among those.
    pub stack_generics: String,
    pub kept_lifetimes: Vec<&'a String>,
    /// The lifetimes that only parameters have. Each function declares them for itself, so that a
    /// `&mut`, even behind an alias, can be lent for one call.
    pub lent_lifetimes: String,
    /// The `where` clause.
    pub bounds: String,
    /// The type of the value stacks, with its arguments, as types and expressions both take it.
    pub stacks: String,
    /// The types of a location, a token and the author's error.
    pub location: &'a str,
    pub token: String,
    pub error: &'a str,
    /// The parameters in the order in which `parse` takes them.
    pub parameters: Vec<Parameter<'a>>,
    /// The parameters that each action can see and names.
    pub needs: IdVec<ActionId, Vec<Parameter<'a>>>,
    /// Whether reductions are inlined into the loop.
    pub inlines: bool,
}

impl<'a> Context<'a> {
    pub fn new(typed: &'a TypedGrammar) -> Self {
        let TypedGrammar { header, prefix, types, .. } = typed;
        let (kept, lent): (Vec<_>, Vec<_>) =
            header.lifetimes.iter().partition(|it| is_kept(typed, it));
        let generics = listed(header.lifetimes.iter().chain(&header.type_parameters));
        let stack_generics = listed(kept.iter().copied().chain(&header.type_parameters));
        let mut parameters: Vec<_> = header
            .parameters
            .iter()
            .map(|it| Parameter { name: &it.pattern, ty: &types[it.ty] })
            .collect();
        let token = match &typed.tokens {
            Tokens::External(external) => types[external.token_type].clone(),
            Tokens::BuiltIn(_) => {
                parameters.push(Parameter { name: "input", ty: "&'input str" });
                format!("{prefix}runtime::lexer::Token<'input>")
            }
        };
        let needed_by = |action: &Action| {
            let hidden = |name| action.parameters.iter().any(|own| mentions(&own.pattern, name));
            let named = |it: &Parameter<'a>| mentions(&action.code, it.name) && !hidden(it.name);
            parameters.iter().copied().filter(named).collect()
        };
        Self {
            typed,
            layout: Layout::of(typed),
            prefix,
            runtime: format!("{prefix}rt"),
            stacks: format!("{prefix}Stacks::<{stack_generics}>"),
            stack_generics,
            lent_lifetimes: listed(lent),
            kept_lifetimes: kept,
            generics,
            bounds: format!("where {}", listed(&header.bounds)),
            location: &types[typed.location_type],
            token,
            error: &types[typed.error_type],
            needs: typed.actions.iter().map(needed_by).collect(),
            parameters,
            inlines: typed.reductions.len() <= INLINED_PRODUCTIONS,
        }
    }

    /// The three arguments of `ParseError`.
    pub fn error_arguments(&self) -> String {
        format!("{}, {}, {}", self.location, self.token, self.error)
    }

    /// The type of a `value` or else a parse error, inside the `impl` of the stacks.
    pub fn fallible(&self, value: &str) -> String {
        format!("{runtime}::Result<{value}, {runtime}::Failure<Self>>", runtime = self.runtime)
    }

    /// The type of a token on the stack.
    pub fn token_value(&self) -> &str {
        match self.typed.tokens {
            Tokens::External(_) => &self.token,
            Tokens::BuiltIn(_) => "&'input str",
        }
    }

    /// The field of the stacks that holds `slot`.
    pub fn field(slot: SlotId) -> String {
        match slot {
            SlotId::TOKENS => "operands.tokens".into(),
            SlotId::RECOVERIES => "operands.recoveries".into(),
            SlotId(number) => format!("s{number}"),
        }
    }

    /// The attribute for a small function that the loop calls.
    pub fn inline_hint(&self) -> &'static str {
        if self.inlines { "#[inline] " } else { "" }
    }
}

fn listed<'a>(items: impl IntoIterator<Item = &'a String>) -> String {
    items.into_iter().flat_map(|item| [item, ", "]).collect()
}

/// Whether `lifetime` occurs anywhere but in the grammar's parameters.
fn is_kept(typed: &TypedGrammar, lifetime: &str) -> bool {
    let mut types = vec![typed.location_type, typed.error_type];
    types.extend(typed.nonterminal_types.iter());
    for action in typed.actions.iter() {
        types.extend(action.parameters.iter().map(|it| it.ty).chain([action.result]));
    }
    match &typed.tokens {
        Tokens::BuiltIn(_) if lifetime == "'input" => return true,
        Tokens::BuiltIn(_) => {}
        Tokens::External(it) => {
            types.extend(it.patterns.iter().map(|it| it.ty).chain([it.token_type]))
        }
    }
    let mut texts = types.iter().map(|&ty| &typed.types[ty]).chain(&typed.header.bounds);
    texts.any(|text| mentions(text, lifetime))
}
