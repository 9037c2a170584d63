//! Trials, against a list of all trees and against Earley's algorithm.

mod cases;
#[path = "../driver/earley.rs"]
mod earley;
mod generator;
#[expect(dead_code)]
#[path = "../methods/knuth.rs"]
mod knuth;
mod linear;
mod oracle;
mod properties;

use nlalr_core::backend::interpret::{Interpreter, TraceEvent};
use nlalr_core::diagnostics::conflicts::explain;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::grammar::{Grammar, Symbol, TerminalId};
use nlalr_core::lexer::{LexerDfa, LexerSpec};
use nlalr_core::methods::{self, Built, Method};
use nlalr_core::support::limits::Limits;

fn try_grammar(text: &str) -> Option<Grammar> {
    lower::typed_grammar(text, &lower::Options::default()).0.map(|typed| typed.bare)
}

fn lexer(text: &str) -> (LexerDfa, LexerSpec) {
    let typed = lower::typed_grammar(text, &lower::Options::default()).0.unwrap();
    let spec = typed.tokens.built_in().unwrap().clone();
    (nlalr_core::lexer::build(&spec, &Limits::default()).unwrap(), spec)
}

/// A grammar that builds, with input as names of terminals.
struct Subject {
    grammar: Grammar,
    built: Built,
}

impl Subject {
    fn new(text: &str) -> Self {
        let grammar = try_grammar(text).unwrap_or_else(|| panic!("{text}"));
        let built = methods::build(&grammar, Method::Auto, &Limits::default());
        let reasons = |refusal| {
            let explanations = explain(&grammar, &refusal, &Limits::default()).into_iter();
            Vec::from_iter(explanations.map(|explanation| explanation.diagnostic.message))
        };
        Self {
            built: built.unwrap_or_else(|refusal| panic!("{text}{:#?}", reasons(refusal))),
            grammar,
        }
    }

    /// A file of the corpus, as `--try` takes it.
    fn tried(name: &str) -> Self {
        Self::new(&corpus(name).replacen("grammar;", "#[try] grammar;", 1))
    }

    fn parser(&self) -> Interpreter<'_> {
        Interpreter::new(&self.grammar, &self.built.automaton).unwrap()
    }

    /// The rule of each phrase in the tree of `input`, with the tokens at which it starts and ends.
    fn phrases(&self, input: &str) -> Option<Vec<(&str, usize, usize)>> {
        let parser = self.parser();
        let outcome = parser.parse_text(0, input);
        let (mut starts, mut end, mut phrases) = (Vec::new(), 0, Vec::new());
        for step in outcome.trace {
            match step {
                TraceEvent::Shift(Symbol::Terminal(_)) => {
                    starts.push(end);
                    end += 1;
                }
                TraceEvent::Reduce(id) => {
                    let first = starts.len() - self.grammar.productions[id].rhs.len();
                    let start = starts.drain(first..).next().unwrap_or(end);
                    starts.push(start);
                    phrases.push((self.grammar.rule_name(id), start, end));
                }
                _ => {}
            }
        }
        outcome.errors.is_empty().then_some(phrases)
    }

    /// The tree of `input` on one line, or its first error.
    fn tree(&self, input: &str) -> String {
        let parser = self.parser();
        let outcome = parser.parse_text(0, input);
        match (outcome.errors.first(), outcome.tree) {
            (None, Some(tree)) => tree.display(&self.grammar).replace('"', ""),
            (error, _) => error.unwrap().to_string(),
        }
    }
}

fn corpus(name: &str) -> String {
    let root = env!("CARGO_MANIFEST_DIR");
    std::fs::read_to_string(format!("{root}/../test-grammars/corpus/{name}.nlg")).unwrap()
}

fn spell(grammar: &Grammar, input: &[TerminalId]) -> String {
    input.iter().map(|&id| grammar.terminals[id].name.as_str()).collect::<Vec<_>>().join(" ")
}
