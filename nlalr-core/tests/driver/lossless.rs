//! Diagnoses and lossless trees under every kind of automaton.

use crate::earley::Earley;
use crate::errors::{flawed_input, true_error};
use crate::{Subject, corpus_grammars};
use fastrand::Rng;
use nlalr_core::backend::describe::{Rules, Shapes};
use nlalr_core::backend::interpret::{Event, Interpreter};
use nlalr_core::grammar::TerminalId;
use nlalr_core::methods::canonical_twin;

/// Holds each diagnosis against Earley's algorithm. Returns the trees of the valid inputs.
fn check(subject: &Subject, method: &str, name: &str) -> Vec<Vec<(usize, usize, usize)>> {
    let (grammar, random, mut trees) = (&subject.typed.bare, &mut Rng::with_seed(1), Vec::new());
    let (interpreter, rules) =
        (Interpreter::new(grammar, &subject.automaton).unwrap(), Rules::new(grammar, None));
    let twin =
        canonical_twin(grammar, &subject.automaton, method.parse().unwrap(), &Default::default());
    let interpreter = interpreter.with_twin(twin.as_ref()).unwrap();
    let (glossary, shapes) = (interpreter.glossary(&rules), Shapes::new(&rules));
    for _ in 0..20 {
        let input = flawed_input(grammar, random);
        let words = Vec::from_iter(
            input.iter().map(|&terminal| format!("{} ", grammar.terminals[terminal].display)),
        );
        let text = words.concat();
        if text.split_whitespace().count() != input.len() {
            continue;
        }
        let (tree, case) =
            (interpreter.lossless(&glossary, &shapes, 0, &text), format!("{name} on {text}"));
        let mut end = 0;
        for event in tree.root().walk() {
            if let Event::Leaf(leaf) = event {
                assert_eq!(
                    std::mem::replace(&mut end, leaf.span().end),
                    leaf.span().start,
                    "{case}"
                );
            }
        }
        assert_eq!(end, text.len(), "{case}");
        let Some((position, names)) = true_error(grammar, &input) else {
            assert!(tree.errors().is_empty(), "{case}");
            let nodes = tree.root().descendants();
            trees.push(
                nodes
                    .map(|node| (node.number().into(), node.span().start, node.span().end))
                    .collect(),
            );
            continue;
        };
        let (first, mut earley) = (&tree.errors()[0], Earley::new(grammar));
        input[..position].iter().for_each(|&terminal| earley.read(terminal));
        let can_end = earley.followers().contains(&TerminalId::END);
        let found = (
            text[..first.span.start].split_whitespace().count(),
            &first.expected.terminals,
            first.expected.end,
        );
        assert_eq!(found, (position, &names, can_end), "{case}");
    }
    trees
}

#[test]
fn the_expected_set_is_exact_and_the_tree_the_same_under_every_method() {
    let mut noncanonical = 0;
    for (name, text) in corpus_grammars() {
        let mut known = None;
        for method in ["auto", "lalr", "xlr", "nested", "nlalr", "nslr"] {
            if let Some(subject) = Subject::new(&text, method) {
                noncanonical += usize::from(subject.automaton.is_noncanonical());
                let trees = check(&subject, method, &format!("{name} by {method}"));
                assert_eq!(*known.get_or_insert(trees.clone()), trees, "{name} by {method}");
            }
        }
    }
    assert!(noncanonical > 10, "{noncanonical}");
}

/// Whether some `length` tokens or fewer make a sentence.
fn ends_within(earley: &Earley<'_>, length: usize) -> bool {
    let goes_on = |&terminal: &TerminalId| {
        let mut next = earley.clone();
        next.read(terminal);
        ends_within(&next, length - 1)
    };
    let followers = earley.followers();
    followers.contains(&TerminalId::END) || length > 0 && followers.iter().any(goes_on)
}

/// There is no twin here, as with `#[repair]` alone.
#[test]
fn a_start_of_a_sentence_gets_its_shortest_completion() {
    let (random, mut counts) = (&mut Rng::with_seed(1), [0; 2]);
    for (name, source) in corpus_grammars() {
        for subject in ["auto", "nlalr"].iter().filter_map(|method| Subject::new(&source, method)) {
            let (grammar, mut text) = (&subject.typed.bare, String::new());
            let interpreter = Interpreter::new(grammar, &subject.automaton).unwrap();
            let (rules, mut earley) = (Rules::new(grammar, None), Earley::new(grammar));
            let (glossary, shapes) = (interpreter.glossary(&rules), Shapes::new(&rules));
            for _ in 0..12 {
                let mut followers = earley.followers();
                followers.remove(&TerminalId::END);
                let is_word = |&own: &TerminalId| !grammar.terminals[own].display.contains(' ');
                let Some(next) = random.choice(followers).filter(is_word) else { break };
                earley.read(next);
                text += &format!("{} ", grammar.terminals[next].display);
                let tree = interpreter.lossless(&glossary, &shapes, 0, &text);
                let added = tree.leaves().filter(|leaf| leaf.is_missing()).count();
                match tree.nodes().find(|node| node.is_skipped()) {
                    Some(skipped) => assert_eq!(skipped.span().end + 1, text.len(), "{name}"),
                    None if added == 0 => assert!(ends_within(&earley, 0), "{name} on {text}"),
                    None => assert!(!ends_within(&earley, (added - 1).min(2)), "{name} on {text}"),
                }
                counts[usize::from(subject.automaton.is_noncanonical())] += usize::from(added > 1);
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}
