//! The runtime's driver and lexer, on tables made here.

mod earley;
mod errors;
mod lexer;
mod linear;

use nlalr_core::automaton::Automaton;
use nlalr_core::interpret::Interpreter;
use nlalr_core::lexer::{LexerDfa, LexerSpec};
use nlalr_core::limits::Limits;
use nlalr_core::typed::{Tokens, TypedGrammar};
use nlalr_core::{lower, methods};
use std::path::PathBuf;

fn corpus() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../test-grammars/corpus")
}

/// A grammar with the built-in lexer, ready to run.
struct Subject {
    typed: TypedGrammar,
    automaton: Automaton,
    dfa: LexerDfa,
}

impl Subject {
    /// `None` if `method` refuses the grammar.
    fn new(text: &str, method: &str) -> Option<Self> {
        let (typed, diagnostics) = lower::typed_grammar(text, &Default::default());
        let (typed, limits) =
            (typed.unwrap_or_else(|| panic!("{diagnostics:?}")), Limits::default());
        let automaton =
            methods::build(&typed.bare, method.parse().unwrap(), &limits).ok()?.automaton;
        let dfa = nlalr_core::lexer::build(spec(&typed), &limits).unwrap();
        Some(Self { typed, automaton, dfa })
    }

    fn interpreter(&self) -> Interpreter<'_> {
        let interpreter = Interpreter::new(&self.typed.bare, &self.automaton).unwrap();
        interpreter.with_lexer(spec(&self.typed), &self.dfa).unwrap()
    }
}

fn spec(typed: &TypedGrammar) -> &LexerSpec {
    let Tokens::BuiltIn(spec) = &typed.tokens else { panic!("the lexer is external") };
    spec
}
