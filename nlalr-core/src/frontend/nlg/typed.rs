//! The typed, expanded grammar: a bare grammar, and the Rust that gives it values.
//!
//! Macros, repetition, tiers, inlining and `<>` are gone. Types are Rust text that is valid in the
//! generated module, which declares `extern crate alloc` and imports the runtime under
//! [`TypedGrammar::prefix`] followed by `runtime`.

pub use crate::frontend::nlg::syntax::tree::Bound;
use crate::grammar::{Grammar, NonterminalId, ProductionId, TerminalId};
use crate::lexer::LexerSpec;
use crate::support::diagnostic::Span;
use crate::support::{IdVec, define_id};

define_id! {
    /// A Rust type. Types that are spelled alike share an id.
    pub TypeId
}
define_id! {
    /// A piece of the author's code, kept once however often it is inlined.
    pub ActionId
}
define_id! {
    /// A step of one [`Reduction`].
    pub StepId
}

impl TypeId {
    /// The type `()`.
    pub const UNIT: Self = Self(0);
}

/// Everything that a `.nlg` file says.
#[derive(Clone, Debug)]
pub struct TypedGrammar {
    /// The grammar without its values.
    pub bare: Grammar,
    /// What starts each generated name: `__`, or something longer if the grammar's text has that.
    pub prefix: String,
    /// The declarations above the rules.
    pub header: Header,
    /// Where tokens come from.
    pub tokens: Tokens,
    /// The type of `@L` and `@R`.
    pub location_type: TypeId,
    /// The type in `ParseError::User`.
    pub error_type: TypeId,
    /// The type of `!`.
    pub recovery_type: TypeId,
    /// The text of each type, [`TypeId::UNIT`] first.
    pub types: IdVec<TypeId, String>,
    /// The type of each nonterminal but the augmenting ones.
    pub nonterminal_types: IdVec<NonterminalId, TypeId>,
    /// How each production but the augmenting ones computes its value.
    pub reductions: IdVec<ProductionId, Reduction>,
    /// The author's code.
    pub actions: IdVec<ActionId, Action>,
    /// One parser for each of [`Grammar::starts`], in that order.
    pub parsers: Vec<Parser>,
}

/// The declarations above the rules.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// What stands between `#![` and `]`, for each inner attribute.
    pub inner_attributes: Vec<String>,
    /// What stands between `use` and `;`, for each import.
    pub uses: Vec<String>,
    /// Lifetime parameters with their quote. With the built-in lexer, `'input` is the first.
    pub lifetimes: Vec<String>,
    /// Type parameters and constants.
    pub generics: Vec<Generic>,
    /// The bounds on the generics, and those of the `where` clause.
    pub bounds: Vec<Bound>,
    /// The declared parameters. The built-in lexer's `input` is not among them.
    pub parameters: Vec<Parameter>,
    /// The value of `#[method]`, not yet checked, and where it stands.
    pub method: Option<(String, Span)>,
    /// Whether `#[repair]` asks for automatic repair of syntax errors.
    pub repair: bool,
    /// `#[eager]`: a reduction that needs no lookahead is made before the next token is read.
    pub eager: bool,
    /// Whether `#[bytes]` makes the built-in lexer read a `&[u8]`.
    pub bytes: bool,
    /// Whether `#[tokens]` asks for the built-in lexer as a value.
    pub tokens: bool,
    /// Whether `#[tree]` asks for lossless trees.
    pub tree: bool,
    /// Whether `#[diagnose]` or `#[tree]` asks for errors in the words of the language.
    pub diagnose: bool,
}

impl Header {
    /// The type of the built-in lexer's input, and of its terminals.
    pub fn input_type(&self) -> &'static str {
        if self.bytes { "&'input [u8]" } else { "&'input str" }
    }

    /// The name of the runtime's type for the built-in lexer's tokens.
    pub fn token_name(&self) -> &'static str {
        if self.bytes { "ByteToken" } else { "Token" }
    }
}

/// A generic parameter that is no lifetime.
#[derive(Clone, Debug)]
pub struct Generic {
    /// Its name.
    pub name: String,
    /// Its type, if it is a constant.
    pub constant: Option<TypeId>,
}

/// `pattern: ty` in a function's signature.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// A name for a grammar parameter; for an action also `mut name` or a tuple pattern.
    pub pattern: String,
    /// Its type.
    pub ty: TypeId,
}

/// The parser of a `pub` rule.
#[derive(Clone, Debug)]
pub struct Parser {
    /// The Rust name of its struct, such as `ExprParser`.
    pub name: String,
    /// `pub`, `pub(crate)` and so on.
    pub visibility: String,
    /// The lines of the rule's doc comments.
    pub documentation: Vec<String>,
}

/// Where tokens come from.
#[derive(Clone, Debug)]
pub enum Tokens {
    /// The built-in lexer. Every terminal but `!` yields a part of the input.
    BuiltIn(LexerSpec),
    /// The caller's iterator.
    External(ExternalTokens),
}

impl Tokens {
    /// The built-in lexer, if that is where they come from.
    pub fn built_in(&self) -> Option<&LexerSpec> {
        if let Self::BuiltIn(spec) = self { Some(spec) } else { None }
    }
}

/// The `enum` of an `extern` block.
#[derive(Clone, Debug)]
pub struct ExternalTokens {
    /// The type of a token.
    pub token_type: TypeId,
    /// Whether `Location` is declared, so that items are triples.
    pub has_locations: bool,
    /// The entries in declaration order. The first that matches wins.
    pub patterns: Vec<TokenPattern>,
}

/// One entry of an `extern` block.
#[derive(Clone, Debug)]
pub struct TokenPattern {
    /// The terminal that it recognises.
    pub terminal: TerminalId,
    /// The Rust pattern, cut at each `<T>`. No capture yields the whole token, one yields its
    /// value, and several yield a tuple.
    pub pieces: Vec<String>,
    /// The type of what it yields.
    pub ty: TypeId,
}

/// A function whose body the author wrote.
#[derive(Clone, Debug)]
pub struct Action {
    /// Its arguments, after the grammar's parameters.
    pub parameters: Vec<Parameter>,
    /// The type of its value; for a fallible action, the type inside `Ok`.
    pub result: TypeId,
    /// Whether it was written with `=>?`.
    pub fallible: bool,
    /// The body with `<>` replaced. It may end in a line comment.
    pub code: String,
    /// Where the body is written. `code` has the same line breaks.
    pub span: Span,
}

/// How a production computes its value: the steps in order, then `result`.
///
/// Each symbol and each step is an operand at most once.
#[derive(Clone, Debug)]
pub struct Reduction {
    /// The inlined actions from left to right, then the production's own.
    pub steps: Vec<Step>,
    /// The value of the left-hand side.
    pub result: Operand,
}

/// A value at hand during a reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// `()`.
    Unit,
    /// The value of the right-hand side's symbol at this position.
    Symbol(usize),
    /// The value of an earlier step.
    Step(StepId),
    /// Where the symbol at this position starts.
    Start(usize),
    /// Where the symbol at this position ends.
    End(usize),
    /// The point at which a production with no symbols is reduced.
    Here,
}

/// One computation in a reduction. Only a call has effects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Runs the author's code.
    Call(ActionId, Vec<Operand>),
    /// A tuple of two or more values.
    Tuple(Vec<Operand>),
    /// `Some(value)`.
    Some(Operand),
    /// `None`.
    None,
    /// An empty `Vec`.
    EmptyList,
    /// A `Vec` of one item.
    Singleton(Operand),
    /// A `Vec`, with an item pushed on it.
    Append(Operand, Operand),
}

impl Step {
    pub(crate) fn for_each_operand(&mut self, visit: &mut dyn FnMut(&mut Operand)) {
        match self {
            Self::Call(_, operands) | Self::Tuple(operands) => operands.iter_mut().for_each(visit),
            Self::Some(operand) | Self::Singleton(operand) => visit(operand),
            Self::Append(list, item) => [list, item].into_iter().for_each(visit),
            Self::None | Self::EmptyList => {}
        }
    }
}
