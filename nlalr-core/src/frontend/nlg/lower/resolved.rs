//! Rules in which every name is looked up and every attribute is read.

use crate::frontend::nlg::syntax::tree::{self, Action, Binding, Repeat, Side, Spelling};
use crate::grammar::Preference;
use crate::support::diagnostic::Span;
use crate::support::{FastMap, IdVec, define_id};

define_id! {
    /// A written rule or macro, or one tier of a rule.
    pub RuleId
}
define_id! {
    /// A terminal as rules spell it. It need not be declared, nor outlive macro expansion.
    pub SpellingId
}

pub struct Rules<'file> {
    pub rules: IdVec<RuleId, Rule<'file>>,
    /// Each terminal and its first use, in the order of [`SpellingId`].
    pub spellings: FastMap<&'file Spelling, Span>,
}

#[derive(Clone)]
pub struct Rule<'file> {
    pub written: &'file tree::Rule,
    /// For each tier but the loosest, its level and its whole rule.
    pub tier: Option<(u32, RuleId)>,
    pub inline: bool,
    /// `#[try]`, for the alternatives that have none.
    pub trial: Option<(Preference, Span)>,
    pub ty: Option<Vec<Piece<Symbol<'file>>>>,
    pub alternatives: Vec<Alternative<'file>>,
}

/// A piece of a type.
#[derive(Clone)]
pub enum Piece<S> {
    Text(String),
    /// The type of a symbol.
    Of(S),
}

#[derive(Clone, Default)]
pub struct Alternative<'file> {
    pub symbols: Vec<Symbol<'file>>,
    /// The condition, and the position of the parameter that it tests.
    pub condition: Option<(&'file tree::Condition, usize)>,
    pub action: Option<&'file Action>,
    pub span: Span,
    /// The offset in the file by which trials order it.
    pub position: u32,
    /// `#[precedence]`
    pub tier: Option<(u32, Span)>,
    /// `#[assoc]`
    pub association: Option<(Association, Span)>,
    /// `#[prec]`
    pub operator: Option<(Operator<'file>, Span)>,
    /// `#[prefer]`
    pub preference: Option<(Preference, Span)>,
    /// `#[try]`
    pub trial: Option<(Preference, Span)>,
}

/// Which of an alternative's references to its own rule stay on its tier.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Association {
    Left,
    Right,
    None,
    All,
}

/// The argument of `#[prec]`.
#[derive(Clone, Copy)]
pub enum Operator<'file> {
    Spelled(&'file Spelling),
    Parameter(usize),
}

#[derive(Clone)]
pub struct Symbol<'file> {
    pub binding: &'file Binding,
    pub kind: SymbolKind<'file>,
    pub span: Span,
}

#[derive(Clone)]
pub enum SymbolKind<'file> {
    Terminal(SpellingId),
    /// A rule, with arguments if it is a macro.
    Rule(RuleId, Vec<Symbol<'file>>),
    Parameter(usize),
    Group(Vec<Symbol<'file>>),
    /// Its branches, which are groups.
    Choice(Vec<Symbol<'file>>),
    /// `@not`
    Not(Vec<Symbol<'file>>),
    Repeat(Box<Symbol<'file>>, Repeat),
    Location(Side),
    /// `!`, or a stand-in for a name that was reported.
    Error,
}
