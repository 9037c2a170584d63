//! `!` works under every method: in a list of items, just the wrong ones are lost.

use crate::errors::{flawed_input, true_error};
use crate::{Subject, corpus_grammars};
use fastrand::Rng;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::Method;

/// A grammar for lists of the sentences of `text`.
fn listed(text: &str) -> String {
    let start = text.split_once("pub ").and_then(|(_, rest)| rest.split_once(':')).unwrap().0;
    text.replace("pub ", "")
        + &format!("pub Records = (Record \"§\")*; Record: () = {{ {start}, ! }};")
}

fn check(item: &Grammar, subject: &Subject, case: &str, random: &mut Rng) {
    let interpreter = subject.interpreter();
    for _ in 0..15 {
        let (mut text, mut wrong) = (String::new(), Vec::new());
        for _ in 0..4 {
            let input = flawed_input(item, random);
            wrong.push(true_error(item, &input).is_some());
            text.extend(input.iter().flat_map(|&it| [&item.terminals[it].name, " "]).chain(["§ "]));
        }
        let outcome = interpreter.parse_text(0, &text);
        let tree =
            outcome.tree.unwrap_or_else(|| panic!("{case} on {text}")).display(&subject.typed.bare);
        let lost: Vec<_> = tree
            .split("(Record ")
            .skip(1)
            .filter(|it| !it.starts_with("\"§\""))
            .map(|it| it.starts_with('!'))
            .collect();
        assert_eq!(lost, wrong, "{case} on {text}: {tree}");
        assert_eq!(
            outcome.errors.len(),
            wrong.iter().filter(|&&it| it).count(),
            "{case} on {text}"
        );
    }
}

#[test]
fn only_the_wrong_items_are_lost() {
    let random = &mut Rng::with_seed(1);
    let mut counts = vec![0; Method::SURVEY.len()];
    for (name, text) in corpus_grammars() {
        let item = lower::typed_grammar(&text, &Default::default()).0.unwrap().bare;
        for (method, count) in Method::SURVEY.iter().zip(&mut counts) {
            if let Some(subject) = Subject::new(&listed(&text), &method.to_string()) {
                check(&item, &subject, &format!("{name} by {method}"), random);
                *count += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count >= 3), "{counts:?}");
}
