//! The names and pieces of signatures that all parts of a module share.

use super::generics::Plan;
use super::names::Names;
use super::text::{angled, listed, mentions};
use super::types::Types;
use crate::backend::tables::{Layout, SlotId};
use crate::frontend::nlg::typed::{Action, ActionId, Tokens, TypedGrammar};
use crate::support::IdVec;

/// Up to this many productions, reductions are inlined into the parser's loop. Beyond it, rustc's
/// time grows faster than the parser's speed.
const INLINED_PRODUCTIONS: usize = 150;

/// A parameter of the grammar, or the built-in lexer's `input`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Parameter<'a> {
    pub name: &'a str,
    pub ty: &'a str,
}

/// `name: Type` for each parameter, as the author wrote it.
pub fn public_declarations(parameters: &[Parameter<'_>]) -> String {
    listed(&Vec::from_iter(parameters.iter().map(|Parameter { name, ty }| format!("{name}: {ty}"))))
}

impl<'a> Parameter<'a> {
    /// The lifetime of its type and what follows that, if it is a reference that names one.
    fn reference(&self) -> Option<(&'a str, &'a str)> {
        self.ty.strip_prefix('&').filter(|rest| rest.starts_with('\''))?.split_once(' ')
    }
}

pub struct Context<'a> {
    pub typed: &'a TypedGrammar,
    pub layout: Layout,
    pub names: Names,
    /// What starts every generated name.
    pub prefix: &'a str,
    /// The name of the runtime's internal module.
    pub runtime: String,
    pub types: &'a Types,
    pub generics: Plan<'a>,
    /// The generics of a function that has the lent lifetimes only.
    pub lent_lifetimes: String,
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
    /// Whether states get code.
    pub has_code: bool,
    /// The runtime as the crate knows it.
    pub runtime_crate: String,
}

impl<'a> Context<'a> {
    pub fn new(
        typed: &'a TypedGrammar,
        types: &'a Types,
        runtime_crate: &str,
        has_code: bool,
    ) -> Self {
        let TypedGrammar { header, prefix, .. } = typed;
        let (generics, texts) = (Plan::new(typed, types), &types.texts);
        let mut parameters: Vec<_> = header
            .parameters
            .iter()
            .map(|parameter| Parameter { name: &parameter.pattern, ty: &texts[parameter.ty] })
            .collect();
        let token = match &typed.tokens {
            Tokens::External(external) => texts[external.token_type].clone(),
            Tokens::BuiltIn(_) => {
                parameters.push(Parameter { name: "input", ty: &types.input });
                format!("{prefix}runtime::lexer::{}<'input>", header.token_name())
            }
        };
        let needed_by = |action: &Action| {
            let hidden = |name| action.parameters.iter().any(|own| mentions(&own.pattern, name));
            let named = |parameter: &Parameter<'a>| {
                mentions(&action.code, parameter.name) && !hidden(parameter.name)
            };
            parameters.iter().copied().filter(named).collect()
        };
        let layout = Layout::of(typed);
        Self {
            typed,
            names: Names::new(typed, &layout),
            layout,
            prefix,
            runtime: format!("{prefix}rt"),
            stacks: match generics.stacks.arguments.as_str() {
                "" => format!("{prefix}Stacks"),
                arguments => format!("{prefix}Stacks::<{arguments}>"),
            },
            lent_lifetimes: angled(&listed(&generics.lent)),
            types,
            generics,
            location: &texts[typed.location_type],
            token,
            error: &texts[typed.error_type],
            needs: typed.actions.iter().map(needed_by).collect(),
            parameters,
            has_code,
            runtime_crate: runtime_crate.replace('-', "_"),
            inlines: typed.reductions.len() <= INLINED_PRODUCTIONS,
        }
    }

    /// `name: Type` for each of `parameters` and for the phantom, in a function that holds the
    /// author's `code`. A `&'a mut` is a short loan, so it loses its lifetime unless `code` needs it.
    pub fn declarations(&self, parameters: &[Parameter<'_>], code: &str) -> String {
        let declare = |parameter: &Parameter<'_>| match parameter.reference() {
            Some((lifetime, rest))
                if rest.starts_with("mut ") && !self.needs_lifetime(code, lifetime) =>
            {
                format!("{}: &{rest}", parameter.name)
            }
            _ => public_declarations(&[*parameter]),
        };
        let mut declared: Vec<_> = parameters.iter().map(declare).collect();
        if !self.generics.phantom.is_empty() {
            declared
                .push(format!("_: {}::PhantomData<({},)>", self.runtime, self.generics.phantom));
        }
        listed(&declared)
    }

    /// What a caller passes for [`Self::declarations`].
    pub fn arguments(&self, parameters: &[Parameter<'_>]) -> String {
        let mut passed = Vec::from_iter(parameters.iter().map(|parameter| parameter.name));
        let phantom = format!("{}::PhantomData", self.runtime);
        if !self.generics.phantom.is_empty() {
            passed.push(&phantom);
        }
        listed(&passed)
    }

    /// Whether `code` may rely on a loan having this `lifetime`. One that stands deeper in some
    /// parameter may be unable to shrink, so it is kept only where `code` spells the loan out.
    fn needs_lifetime(&self, code: &str, lifetime: &str) -> bool {
        let is_deep = |one: &Parameter<'_>| {
            mentions(one.reference().map_or(one.ty, |(_, rest)| rest), lifetime)
        };
        self.generics.lent.contains(&lifetime)
            && mentions(code, lifetime)
            && (!self.parameters.iter().any(is_deep) || code.contains(&format!("&{lifetime} mut")))
    }

    /// What the driver takes as the code of the states.
    pub fn code(&self) -> String {
        let Self { prefix, runtime, .. } = self;
        if self.has_code { format!("{prefix}code::States") } else { format!("{runtime}::NoCode") }
    }

    /// The type of a number in the tables.
    pub fn number(&self) -> String {
        format!("{}core::primitive::u32", self.prefix)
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
            Tokens::BuiltIn(_) => &self.types.input,
        }
    }

    /// The field of the stacks that holds `slot`.
    pub fn field(&self, slot: SlotId) -> &str {
        &self.names.stacks[slot]
    }

    /// The attribute for a small function that the loop calls.
    pub fn inline_hint(&self) -> &'static str {
        if self.inlines { "#[inline]\n" } else { "" }
    }
}
