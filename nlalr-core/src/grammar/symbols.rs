//! What a front end knows of each symbol. Later stages decide by these facts; a name is only shown.

use super::{LevelId, TerminalId};
use crate::support::define_id;
use crate::support::diagnostic::Span;

define_id! {
    /// A rule as its author sees it. Its tiers and its copies are nonterminals of their own.
    pub RuleId
}

/// What is known of a terminal.
#[derive(Clone, Debug, Default)]
pub struct Terminal {
    /// Its name without quotes, as in examples and in the input of `nlalr parse`: `+`, `NUM`.
    pub name: String,
    /// Its name in messages and in `expected`: `"+"`, `NUM`, `r#"[0-9]+"#`.
    pub display: String,
    /// How it comes into the grammar.
    pub kind: TerminalKind,
    /// Its text, if it is a fixed text and not a pattern. Its tokens may differ in case and blanks.
    pub text: Option<String>,
    /// What its `#[label]` calls it.
    pub label: Option<String>,
    /// Its declaration or first use.
    pub span: Span,
    /// Its declared precedence.
    pub precedence: Option<LevelId>,
}

/// How a terminal comes into the grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TerminalKind {
    /// By a name: `NUM`. So do the end of the input and the terminal of recovery.
    #[default]
    Named,
    /// In quotes: `"+"`.
    Quoted,
    /// As a regex with no name.
    Regex,
    /// As the first part of a token that `#[also]` splits.
    FirstPart,
    /// As a later part of such a token.
    LaterPart,
}

impl Terminal {
    /// Whether it is a part of a token that `#[also]` splits.
    pub fn is_part(&self) -> bool {
        matches!(self.kind, TerminalKind::FirstPart | TerminalKind::LaterPart)
    }
}

/// What is known of a nonterminal.
#[derive(Clone, Debug, Default)]
pub struct Nonterminal {
    /// Its name as the author spelled it: `Expr`, `Item+`, `Comma<Expr>`. Need not be unique.
    pub name: String,
    /// Its definition, or the first use of a repetition.
    pub span: Span,
    /// The rule that it belongs to.
    pub rule: RuleId,
    /// What it is to that rule.
    pub kind: NonterminalKind,
}

/// What a nonterminal is to its rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NonterminalKind {
    /// The rule itself.
    #[default]
    Whole,
    /// A tighter `#[precedence]` level of it.
    Tier,
    /// A copy for some contexts, as `@not` makes them.
    Copy,
    /// The `S'` of `S' -> S END`.
    Augmenting,
}

/// A rule as its author sees it.
#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// Its name, without the arguments of a macro.
    pub name: String,
    /// What it is.
    pub kind: RuleKind,
    /// What its `#[label]` calls it.
    pub label: Option<String>,
}

/// What a rule is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum RuleKind {
    /// A rule with a definition and no parameters.
    #[default]
    Written,
    /// A macro with its arguments.
    Instance(MacroInstance),
    /// `X*` or `X+`.
    Repetition,
    /// A group or an `X?` that was not inlined.
    Group,
    /// The other spellings that `#[also]` gives a terminal.
    Spelling,
    /// An empty rule that marks a place, such as that of an action in the middle of a Bison rule.
    Marker,
}

/// What is known of a macro's instance.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MacroInstance {
    /// The first instance of the same macro.
    pub first: RuleId,
    /// Those of its arguments that are terminals.
    pub arguments: Vec<TerminalId>,
    /// Whether the macro declares its value to be a vector.
    pub is_vector: bool,
}
