//! The runtime's driver and lexer, on tables made here.

mod earley;
mod errors;
mod faults;
mod lexer;
mod lexing;
mod linear;
mod lossless;
mod names;
mod recovery;
mod shortcuts;

use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::typed::{Tokens, TypedGrammar};
use nlalr_core::lexer::{LexerDfa, LexerSpec};
use nlalr_core::lr::automaton::Automaton;
use nlalr_core::methods;
use nlalr_core::support::limits::Limits;
use std::fs;
use std::path::PathBuf;

fn corpus() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../test-grammars/corpus")
}

/// The path and the text of each grammar in the corpus.
fn corpus_grammars() -> Vec<(String, String)> {
    let folders = ["papers", "reports", "traps"].map(|folder| corpus().join(folder));
    let files = folders.iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut paths: Vec<_> = files.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "nlg"));
    paths.sort();
    paths
        .iter()
        .map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap()))
        .collect()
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
