//! Building and running parsers, and comparing them with the oracle.

use crate::oracle::{Language, Sentence, Tree};
use nlalr_core::ambiguity::{Move, Parse};
use nlalr_core::backend::interpret::{self, Interpreter, Node, NodeId, TraceEvent};
use nlalr_core::frontend::nlg::lower;
use nlalr_core::grammar::{Grammar, Symbol, TerminalId};
use nlalr_core::lr::automaton::Automaton;
use nlalr_core::methods::{self, Built, Refusal};
use nlalr_core::support::limits::Limits;
use std::collections::BTreeSet;

pub fn try_grammar(text: &str) -> Option<Grammar> {
    lower::typed_grammar(text, &lower::Options::default()).0.map(|typed| typed.bare)
}

pub fn grammar(text: &str) -> Grammar {
    let (typed, diagnostics) = lower::typed_grammar(text, &lower::Options::default());
    typed.unwrap_or_else(|| panic!("{diagnostics:#?}\n{text}")).bare
}

pub fn build(grammar: &Grammar, method: &str) -> Result<Built, Refusal> {
    methods::build(grammar, method.parse().unwrap(), &Limits::default())
}

/// The terminals named by the words of `text`.
pub fn sentence(grammar: &Grammar, text: &str) -> Sentence {
    let terminal =
        |word| grammar.terminals.ids().find(|&id| grammar.terminals[id].name == word).unwrap();
    text.split_whitespace().map(terminal).collect()
}

pub fn spell(grammar: &Grammar, sentence: &[TerminalId]) -> String {
    sentence.iter().map(|&id| grammar.terminals[id].name.as_str()).collect::<Vec<_>>().join(" ")
}

/// The tree that `parser` builds, once its leaves and Schmitz's count of steps are checked.
pub fn parse(
    grammar: &Grammar,
    parser: &Interpreter,
    start: usize,
    input: &[TerminalId],
) -> Option<Tree> {
    let outcome = parser.parse_terminals(start, input);
    let tree = outcome.tree?;
    let (mut productions, mut leaves) = (Tree::new(), Sentence::new());
    flatten(grammar, &tree, tree.root, &mut productions, &mut leaves);
    assert_eq!(leaves, input);
    let steps = outcome
        .trace
        .iter()
        .filter(|step| !matches!(step, TraceEvent::Peek(_) | TraceEvent::Try(_)))
        .count();
    assert_eq!(steps, 2 * productions.len() + input.len(), "{:?}", outcome.trace);
    Some(productions)
}

fn flatten(
    grammar: &Grammar,
    tree: &interpret::Tree,
    node: NodeId,
    productions: &mut Tree,
    leaves: &mut Sentence,
) -> Symbol {
    match &tree.nodes[node] {
        Node::Token { terminal, text } => {
            assert_eq!(*text, grammar.terminals[*terminal].name);
            leaves.push(*terminal);
            Symbol::Terminal(*terminal)
        }
        Node::Phrase { production, children } => {
            let symbols: Vec<_> = children
                .iter()
                .map(|&it| flatten(grammar, tree, it, productions, leaves))
                .collect();
            assert_eq!(symbols, grammar.productions[*production].rhs);
            productions.push(*production);
            Symbol::Nonterminal(grammar.productions[*production].lhs)
        }
    }
}

/// The sentences of each start, each with inputs to try: all those, and many near them.
pub fn languages(grammar: &Grammar, effort: usize) -> Vec<(Language, BTreeSet<Sentence>)> {
    let terminals: Vec<_> = grammar.terminals.ids().skip(1).collect();
    let with_inputs = |language: Language| {
        let mut inputs: BTreeSet<_> = language.sentences.keys().cloned().collect();
        let sampled = language.sentences.keys().step_by(1 + language.sentences.len() * 40 / effort);
        for (number, sentence) in sampled.chain([&Sentence::new()]).enumerate() {
            for position in 0..=sentence.len() {
                let (before, after) = sentence.split_at(position);
                let other = terminals
                    .iter()
                    .cycle()
                    .skip(number + position)
                    .take(1)
                    .copied()
                    .collect::<Vec<_>>();
                let rest = after.get(1..).unwrap_or_default();
                inputs.extend([before.to_vec(), [before, rest].concat()]);
                inputs.extend([after, rest].map(|tail| [before, &other, tail].concat()));
            }
        }
        (language, inputs)
    };
    grammar
        .starts
        .iter()
        .map(|start| with_inputs(Language::of(grammar, start.nonterminal, effort)))
        .collect()
}

/// Checks that `automaton` takes exactly the sentences, and builds their one tree.
pub fn assert_parses(
    grammar: &Grammar,
    automaton: &Automaton,
    languages: &[(Language, BTreeSet<Sentence>)],
    context: &str,
) {
    let parser = Interpreter::new(grammar, automaton).unwrap();
    for (start, (language, inputs)) in languages.iter().enumerate() {
        let ambiguity = language.ambiguity().map(|sentence| spell(grammar, sentence));
        assert_eq!(ambiguity, None, "an ambiguous grammar was accepted: {context}");
        for input in inputs {
            let tree = parse(grammar, &parser, start, input);
            if input.len() <= language.complete_to {
                let expected = language.sentences.get(input).map(|trees| &trees[0]);
                assert_eq!(tree.as_ref(), expected, "on `{}`: {context}", spell(grammar, input));
            }
        }
    }
}

/// The productions of an example's `parse`, once it is checked to be a derivation from its start.
pub fn derivation(grammar: &Grammar, parse: &Parse) -> Tree {
    let (mut symbols, mut tree) = (Vec::new(), Tree::new());
    for &step in &parse.moves {
        match step {
            Move::Shift(terminal) => symbols.push(Symbol::Terminal(terminal)),
            Move::Reduce(id) => {
                let production = &grammar.productions[id];
                assert_eq!(symbols.split_off(symbols.len() - production.rhs.len()), production.rhs);
                symbols.push(Symbol::Nonterminal(production.lhs));
                tree.push(id);
            }
        }
    }
    assert_eq!(symbols, grammar.productions[grammar.starts[parse.start].production].rhs);
    tree
}

/// Checks that `parses` are two different trees of `example`.
pub fn assert_two_trees(grammar: &Grammar, example: &[TerminalId], parses: &[Parse]) -> [Tree; 2] {
    let [first, second] = parses else { panic!("{parses:?}") };
    assert_eq!(
        (&first.sentence()[..], &second.sentence()[..], first.start),
        (example, example, second.start)
    );
    let trees = [derivation(grammar, first), derivation(grammar, second)];
    assert_ne!(trees[0], trees[1]);
    trees
}
