//! The Java example's grammar, interpreted: the trees that its marks choose, and what they cost.

mod linear;
mod readings;

use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::syntax::{Opened, Spliced};
use nlalr_core::frontend::nlg::typed::Tokens;
use nlalr_core::grammar::Grammar;
use nlalr_core::lexer;
use nlalr_core::methods::{self, Method};
use nlalr_core::support::limits::Limits;
use std::path::Path;

fn with_java(test: impl FnOnce(&Grammar, &Interpreter)) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-grammars/src/java");
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let files = Spliced::new(&read("grammar.nlg"), &mut |_, name| Opened::New(read(name), None));
    let (typed, diagnostics) = lower::typed_files(&files, &lower::Options::default());
    assert!(diagnostics.is_empty(), "{diagnostics:?}");
    let (typed, limits) = (typed.unwrap(), Limits::default());
    let Ok(built) = methods::build(&typed.bare, Method::Auto, &limits) else { panic!("refused") };
    assert!(built.warnings.is_empty(), "{:?}", built.warnings);
    let Tokens::BuiltIn(spec) = &typed.tokens else { panic!("the lexer is external") };
    let dfa = lexer::build(spec, &limits).unwrap();
    let parser = Interpreter::new(&typed.bare, &built.automaton).unwrap();
    test(&typed.bare, &parser.with_lexer(spec, &dfa).unwrap());
}

fn in_method(statements: &str) -> String {
    format!("class Main {{ void main() {{ {statements} }} }}")
}
