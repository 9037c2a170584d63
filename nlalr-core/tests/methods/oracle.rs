//! All short sentences of a grammar with their trees, by brute force. It knows nothing of LR
//! parsing.

use nlalr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use std::collections::BTreeMap;

pub type Sentence = Vec<TerminalId>;

/// The productions of a tree, in postorder.
pub type Tree = Vec<ProductionId>;

/// Sentences of one length, each with one tree or, if it has more, with two.
type Phrases = BTreeMap<Sentence, Vec<Tree>>;

/// The sentences of one start rule, up to some length.
pub struct Language {
    pub sentences: Phrases,
    /// Every sentence of at most this many tokens is listed.
    pub complete_to: usize,
}

impl Language {
    /// Lists ever longer sentences, until one is ambiguous or about `effort` phrases are known.
    pub fn of(grammar: &Grammar, start: NonterminalId, effort: usize) -> Self {
        let mut phrases: Vec<Vec<Phrases>> = Vec::new();
        let mut language = Self { sentences: Phrases::new(), complete_to: 0 };
        for length in 0..=16 {
            phrases.push(vec![Phrases::new(); grammar.nonterminals.len()]);
            while grow(grammar, &mut phrases, length) {}
            language.sentences.extend(phrases[length][start.0 as usize].clone());
            language.complete_to = length;
            let known: usize = phrases.iter().flatten().map(Phrases::len).sum();
            if known > effort || language.ambiguity().is_some() {
                break;
            }
        }
        language
    }

    pub fn ambiguity(&self) -> Option<&Sentence> {
        self.sentences.iter().find(|(_, trees)| trees.len() > 1).map(|(sentence, _)| sentence)
    }
}

/// Applies every production once, and tells whether that gave a new tree of `length` tokens.
fn grow(grammar: &Grammar, phrases: &mut [Vec<Phrases>], length: usize) -> bool {
    let mut grown = false;
    for (id, production) in grammar.productions.entries() {
        if production.rhs.contains(&Symbol::Terminal(TerminalId::END)) {
            continue;
        }
        for (sentence, mut tree) in concatenations(&production.rhs, phrases, length) {
            tree.push(id);
            let trees = phrases[length][production.lhs.0 as usize].entry(sentence).or_default();
            if trees.len() < 2 && !trees.contains(&tree) {
                trees.push(tree);
                grown = true;
            }
        }
    }
    grown
}

fn concatenations(
    symbols: &[Symbol],
    phrases: &[Vec<Phrases>],
    length: usize,
) -> Vec<(Sentence, Tree)> {
    let Some((&first, rest)) = symbols.split_first() else {
        return if length == 0 { vec![Default::default()] } else { Vec::new() };
    };
    let mut found = Vec::new();
    for taken in 0..=length {
        let token;
        let heads = match first {
            Symbol::Nonterminal(rule) => &phrases[taken][rule.0 as usize],
            Symbol::Terminal(_) if taken != 1 => continue,
            Symbol::Terminal(terminal) => {
                token = Phrases::from([(vec![terminal], vec![Tree::new()])]);
                &token
            }
        };
        if heads.is_empty() {
            continue;
        }
        for (tail, tail_tree) in concatenations(rest, phrases, length - taken) {
            for (head, trees) in heads {
                let join =
                    |tree: &Tree| ([&head[..], &tail].concat(), [&tree[..], &tail_tree].concat());
                found.extend(trees.iter().map(join));
            }
        }
    }
    found
}
