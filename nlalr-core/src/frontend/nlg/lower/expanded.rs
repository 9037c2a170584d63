//! A flat grammar: each use of a macro, group, suffix or location names a rule of its own.

use super::resolved::{Piece, SpellingId};
use super::shapes::Shape;
use crate::frontend::nlg::syntax::tree::{Code, Name, Pattern, Side, Spelling};
use crate::frontend::nlg::typed::Parser;
use crate::grammar::{LevelId, Preference};
use crate::support::diagnostic::Span;
use crate::support::{IdSet, IdVec, define_id};

define_id! {
    /// A rule of the flat grammar.
    pub InstanceId
}

pub struct Instances<'file> {
    pub instances: IdVec<InstanceId, Instance<'file>>,
    /// Each terminal as spelled, and its first use.
    pub spellings: IdVec<SpellingId, (&'file Spelling, Span)>,
    /// The `pub` rules.
    pub starts: Vec<(InstanceId, Parser)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Term {
    Terminal(SpellingId),
    /// `!`
    Error,
    Instance(InstanceId),
}

pub struct Instance<'file> {
    /// What messages call it.
    pub name: String,
    /// LALRPOP's name for it, by which inlining is ordered.
    pub sort_key: String,
    /// What it is an instance of. A tier counts as its whole rule here, also as an argument.
    pub shape: Shape,
    /// The first instance with that shape. To the author, they are one rule.
    pub original: InstanceId,
    /// Whether it is a tier of a rule, and not the loosest.
    pub is_tier: bool,
    /// Its definition, or else its first use.
    pub span: Span,
    /// The written rule that defines it, or else the one that first uses it.
    pub owner: &'file Name,
    pub inline: bool,

    pub ty: Option<Vec<Piece<Term>>>,
    pub alternatives: Vec<Alternative<'file>>,
}

impl Instance<'_> {
    /// Whether it has a definition, unlike a group, a suffix or a location.
    pub fn is_written(&self) -> bool {
        matches!(self.shape, Shape::Rule(..))
    }

    /// Whether it is a group with `|`.
    pub fn is_choice(&self) -> bool {
        matches!(self.shape, Shape::Choice(_))
    }

    /// The parts of all its alternatives.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Part<'_>> {
        self.alternatives.iter().flat_map(|alternative| &alternative.parts)
    }
}

pub struct Alternative<'file> {
    pub parts: Vec<Part<'file>>,
    pub restrictions: Vec<Restriction>,
    pub body: Body<'file>,
    pub span: Span,
    /// Trials take the lower first. For a written alternative, it is an offset in the file.
    pub position: u32,
    pub choices: Choices,
}

/// A `@not`. It is no part, so that values and locations take no notice of it.
#[derive(Clone, Copy)]
pub struct Restriction {
    /// How many symbols stand before it.
    pub position: usize,
    /// An instance that nothing derives, with an alternative for each terminal that is banned.
    pub banned: InstanceId,
}

/// What an alternative declares about its conflicts.
#[derive(Clone, Copy, Default)]
pub struct Choices {
    pub level: Option<(LevelId, Span)>,
    pub preference: Option<(Preference, Span)>,
    pub trial: Option<(Preference, Span)>,
}

impl Choices {
    /// These choices, completed from `inner` ones.
    pub fn or(self, inner: Self) -> Self {
        Self {
            level: self.level.or(inner.level),
            preference: self.preference.or(inner.preference),
            trial: self.trial.or(inner.trial),
        }
    }
}

pub struct Part<'file> {
    pub term: Term,
    /// Whether the alternative's value is made from it.
    pub selected: bool,
    pub pattern: Option<&'file Pattern>,
    pub span: Span,
}

/// How an alternative makes its value from its selected parts.
#[derive(Clone, Copy)]
pub enum Body<'file> {
    Default,
    Code(&'file Code),
    Builtin(Builtin),
}

/// The values of locations and suffixes.
#[derive(Clone, Copy)]
pub enum Builtin {
    Location(Side),
    Some,
    None,
    EmptyList,
    Singleton,
    Append,
}

impl Instances<'_> {
    /// The instances that the `pub` rules lead to.
    pub fn reachable(&self) -> IdSet<InstanceId> {
        let mut reached = IdSet::new(self.instances.len());
        let mut pending: Vec<_> = self.starts.iter().map(|start| Term::Instance(start.0)).collect();
        while let Some(term) = pending.pop() {
            if let Term::Instance(id) = term
                && reached.insert(id)
            {
                pending.extend(self.instances[id].parts().map(|part| part.term));
            }
        }
        reached
    }
}
