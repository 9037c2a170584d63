//! Which items declare which of the grammar's generics.
//!
//! The value stacks take all types and constants, and the lifetimes that values have. Any other
//! lifetime is *lent*: each function declares it for itself, so that a `&mut`, even behind an alias,
//! can be lent for one call.

use super::text::{angled, listed, mentions, where_clause};
use super::types::Types;
use crate::frontend::nlg::typed::{Bound, Generic, Tokens, TypedGrammar};

/// The generics of an item, as lists.
pub struct Generics {
    pub declared: String,
    pub arguments: String,
    pub bounds: String,
}

impl Generics {
    /// Its declarations, arguments and bounds as they stand in an item's head.
    pub fn written(&self) -> [String; 3] {
        [angled(&self.declared), angled(&self.arguments), where_clause(&self.bounds)]
    }
}

pub struct Plan<'a> {
    /// Those of `parse` and of the token trait.
    pub public: Generics,
    pub stacks: Generics,
    /// A list of types that uses all the generics of the stacks.
    pub marker: String,
    pub lent: Vec<&'a str>,
    /// A list of types that imply, in a function's signature, what the grammar's parameters imply
    /// and what its bounds say of lent lifetimes.
    pub phantom: String,
}

impl<'a> Plan<'a> {
    pub fn new(typed: &'a TypedGrammar, types: &Types) -> Self {
        let header = &typed.header;
        let lifetimes: Vec<&str> = header.lifetimes.iter().map(String::as_str).collect();
        let (kept, lent): (Vec<_>, Vec<_>) =
            lifetimes.iter().partition(|name| is_kept(typed, name));
        let bounds = [&header.bounds[..], &implied_by_bounds(typed)].concat();
        let generics = |lifetimes: &[&str], left_out: &[&str]| {
            let (mut declared, mut arguments) = (vec![listed(lifetimes)], lifetimes.to_vec());
            for Generic { name, constant } in &header.generics {
                arguments.push(name);
                declared.push(match constant {
                    Some(ty) => format!("const {name}: {}", types.texts[*ty]),
                    None => name.clone(),
                });
            }
            let bounds = bounds.iter().filter(|bound| !left_out.contains(&bound.bound.as_str()));
            let bounds = bounds.map(|Bound { subject, bound }| format!("{subject}: {bound}"));
            Generics {
                declared: listed(&declared),
                arguments: listed(&arguments),
                bounds: listed(&Vec::from_iter(bounds)),
            }
        };
        let references =
            |names: &[&str]| Vec::from_iter(names.iter().map(|name| format!("&{name} ()")));
        let (mut marker, mut phantom) = (references(&kept), references(&lent));
        marker.extend(type_parameters(typed).map(|name| format!("*const {name}")));
        for Bound { subject, bound } in
            bounds.iter().filter(|bound| lent.contains(&bound.bound.as_str()))
        {
            phantom.push(match subject.starts_with('\'') {
                true => format!("&{bound} &{subject} ()"),
                false => format!("&{bound} ({subject})"),
            });
        }
        for parameter in &header.parameters {
            let ty = &types.texts[parameter.ty];
            if !mentions(ty, "impl")
                && lifetimes.iter().chain(&["'static"]).any(|name| mentions(ty, name))
            {
                phantom.push(ty.clone());
            }
        }
        Self {
            public: generics(&lifetimes, &[]),
            stacks: generics(&kept, &lent),
            marker: listed(&marker),
            lent,
            phantom: listed(&phantom),
        }
    }
}

fn type_parameters(typed: &TypedGrammar) -> impl Iterator<Item = &String> {
    let types = typed.header.generics.iter().filter(|generic| generic.constant.is_none());
    types.map(|generic| &generic.name)
}

/// `where &'a T: Trait` needs `T: 'a`. A function gets that from its parameters, but a struct or a
/// trait has to say it.
fn implied_by_bounds(typed: &TypedGrammar) -> Vec<Bound> {
    let mut implied = Vec::new();
    let texts = typed.header.bounds.iter().flat_map(|Bound { subject, bound }| [subject, bound]);
    for reference in texts.flat_map(|text| text.split('&').skip(1)) {
        let Some((lifetime, referent)) = reference.split_once(' ') else { continue };
        let referent = referent.trim_start_matches("mut ").trim_start_matches('[');
        let referent = referent.split([',', '>', ')', ']', ';']).next().unwrap_or_default();
        if typed.header.lifetimes.iter().any(|name| name == lifetime)
            && type_parameters(typed).any(|name| name == referent)
        {
            implied.push(Bound { subject: referent.into(), bound: lifetime.into() });
        }
    }
    implied
}

/// Whether `lifetime` occurs anywhere but in the grammar's parameters, and as what something outlives.
fn is_kept(typed: &TypedGrammar, lifetime: &str) -> bool {
    let mut types = vec![typed.location_type, typed.error_type];
    types.extend(typed.nonterminal_types.iter());
    for action in typed.actions.iter() {
        types.extend(action.parameters.iter().map(|parameter| parameter.ty).chain([action.result]));
    }
    match &typed.tokens {
        Tokens::BuiltIn(_) if lifetime == "'input" => return true,
        Tokens::BuiltIn(_) => {}
        Tokens::External(tokens) => types
            .extend(tokens.patterns.iter().map(|pattern| pattern.ty).chain([tokens.token_type])),
    }
    let keeps = |Bound { subject, bound }: &Bound| {
        mentions(subject, lifetime)
            || (mentions(bound, lifetime) && (bound != lifetime || subject.starts_with("for<")))
    };
    types.iter().any(|&ty| mentions(&typed.types[ty], lifetime))
        || typed.header.bounds.iter().any(keeps)
}
