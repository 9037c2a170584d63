//! The syntax tree: a grammar file as written, with nothing looked up yet.

use crate::grammar::Associativity;
use crate::support::diagnostic::Span;
use std::fmt;

#[derive(Default)]
pub struct File {
    pub inner_attributes: Vec<String>,
    pub uses: Vec<String>,
    pub includes: Vec<Include>,
    pub header: Header,
    pub rules: Vec<Rule>,
    pub externs: Vec<Extern>,
    pub matches: Vec<Match>,
    pub layouts: Vec<Layout>,
    pub precedence: Vec<PrecedenceLine>,
}

/// `include "path";`
pub struct Include {
    pub path: Name,
    pub span: Span,
}

/// `grammar<'a, T>(name: Type) where ..;`
#[derive(Default)]
pub struct Header {
    pub span: Span,
    pub attributes: Vec<Attribute>,
    pub lifetimes: Vec<Name>,
    /// Type parameters, and constants with their types.
    pub generics: Vec<(Name, Option<String>)>,
    pub parameters: Vec<(Name, String)>,
    pub bounds: Vec<Bound>,
}

/// One bound on a type or a lifetime. `T: A + B` is two of them.
#[derive(Clone, Debug)]
pub struct Bound {
    /// What stands before the `:`.
    pub subject: String,
    /// A trait or a lifetime.
    pub bound: String,
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// A name or a literal. Literals are decoded.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Spelling {
    Word(String),
    Quoted(String),
    Regex(String),
}

impl Spelling {
    pub fn text(&self) -> &str {
        let (Self::Word(text) | Self::Quoted(text) | Self::Regex(text)) = self;
        text
    }

    /// How LALRPOP prints it, which shows in `expected` and orders inlining.
    pub fn canonical(&self) -> String {
        match self {
            Self::Regex(text) => format!("r#{text:?}#"),
            _ => self.to_string(),
        }
    }
}

/// As an author would write it.
impl fmt::Display for Spelling {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) => out.write_str(text),
            Self::Quoted(text) => write!(out, "{text:?}"),
            Self::Regex(text) if text.contains('"') => write!(out, "r#\"{text}\"#"),
            Self::Regex(text) => write!(out, "r\"{text}\""),
        }
    }
}

#[derive(Clone)]
pub struct Atom {
    pub spelling: Spelling,
    pub span: Span,
}

/// What stands inside `#[..]`, or one argument of that.
pub struct Attribute {
    pub key: Atom,
    pub value: AttributeValue,
    pub span: Span,
}

pub enum AttributeValue {
    /// `key`
    Absent,
    /// `key = "text"`
    Text(Name),
    /// `key(a, b)`
    List(Vec<Attribute>),
    /// `key a b`
    Sequence(Vec<Atom>),
}

/// A type in canonical spelling, cut where a symbol's type may have to be put in.
pub type Type = Vec<TypePiece>;

pub enum TypePiece {
    Text(String),
    /// A path of one name, which may be a macro's parameter.
    Name(Name),
    /// `#Symbol#`
    Of(Symbol),
}

pub struct Rule {
    /// The lines of its doc comments, if it is `pub`.
    pub documentation: Vec<String>,
    pub attributes: Vec<Attribute>,
    pub visibility: Option<Name>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<Type>,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub attributes: Vec<Attribute>,
    pub symbols: Vec<Symbol>,
    pub condition: Option<Condition>,
    pub action: Option<Action>,
    /// Its symbols, or the arrow if it has none.
    pub span: Span,
    /// The token after it.
    pub separator: Span,
}

/// `if Parameter == "text"`
pub struct Condition {
    pub parameter: Name,
    /// Whether `operand` is a regex to search for, as with `~~`.
    pub search: bool,
    pub negated: bool,
    pub operand: Name,
}

pub enum Action {
    Code(Code),
    /// `=>@L` or `=>@R`
    Location(Side, Span),
}

pub struct Code {
    pub text: String,
    pub fallible: bool,
    pub span: Span,
}

/// `@L` or `@R`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
}

pub struct Symbol {
    pub binding: Binding,
    pub kind: SymbolKind,
    /// The symbol without its binding.
    pub span: Span,
}

pub enum Binding {
    Plain,
    /// `<X>`
    Chosen,
    /// `<pattern:X>`
    Named(Pattern),
}

pub enum Pattern {
    Name { name: Name, mutable: bool },
    Tuple(Vec<Pattern>, Span),
}

impl Pattern {
    pub fn span(&self) -> Span {
        match self {
            Self::Name { name, .. } => name.span,
            Self::Tuple(_, span) => *span,
        }
    }

    /// Appends the names that it binds.
    pub fn names<'a>(&'a self, names: &mut Vec<&'a Name>) {
        match self {
            Self::Name { name, .. } => names.push(name),
            Self::Tuple(parts, _) => parts.iter().for_each(|part| part.names(names)),
        }
    }
}

pub enum SymbolKind {
    Atom(Spelling),
    Macro(Name, Vec<Symbol>),
    Group(Vec<Symbol>),
    /// `(A | B C)`. Each branch is a group.
    Choice(Vec<Symbol>),
    /// `@not(A, B)`. It stands only in an alternative or a group, with no binding.
    Not(Vec<Symbol>),
    Repeat(Box<Symbol>, Repeat),
    Location(Side),
    /// `!`
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

impl Repeat {
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Optional => "?",
            Self::Star => "*",
            Self::Plus => "+",
        }
    }
}

pub struct Extern {
    pub span: Span,
    /// `type Name = Type;`
    pub types: Vec<(Name, String)>,
    pub tokens: Option<TokenEnum>,
}

pub struct TokenEnum {
    pub ty: String,
    pub conversions: Vec<Conversion>,
}

/// `"name" => Token::Pattern(<Capture>)`
pub struct Conversion {
    pub attributes: Vec<Attribute>,
    pub terminal: Atom,
    /// The pattern, cut at each capture.
    pub pieces: Vec<String>,
    pub captures: Vec<String>,
}

/// `match Mode { .. } else { .. }`
pub struct Match {
    pub attributes: Vec<Attribute>,
    pub span: Span,
    pub mode: Option<Name>,
    pub blocks: Vec<MatchBlock>,
}

#[derive(Default)]
pub struct MatchBlock {
    pub entries: Vec<MatchEntry>,
    /// Where `_` stands, and its attributes.
    pub catch_all: Option<(Span, Vec<Attribute>)>,
    /// `let NAME = r"..";`
    pub pieces: Vec<(Name, Atom)>,
    /// `use Mode`
    pub shared: Vec<Name>,
}

pub struct MatchEntry {
    pub attributes: Vec<Attribute>,
    pub pattern: Atom,
    /// The terminal that it yields, or `None` for `=> {}`.
    pub terminal: Option<Atom>,
}

/// `layout { newline A; indent B; dedent C; brackets "(" ")"; }`
pub struct Layout {
    pub span: Span,
    /// The terminals of `newline`, `indent` and `dedent`.
    pub terminals: [Atom; 3],
    pub brackets: Vec<[Atom; 2]>,
}

pub struct PrecedenceLine {
    pub associativity: Associativity,
    pub operators: Vec<Atom>,
    pub span: Span,
}
