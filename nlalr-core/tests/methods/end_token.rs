//! Bison's end token, against a search through the derivations of the grammar as written.

use crate::generator::Generator;
use crate::support::{build, grammar};
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::frontend::yacc;
use nlalr_core::grammar::Grammar;
use std::collections::BTreeSet;

fn tree(grammar: &Grammar, method: &str, input: &str) -> Option<String> {
    let parser = Interpreter::new(grammar, &build(grammar, method).unwrap().automaton).unwrap();
    parser.parse_text(0, input).tree.map(|tree| tree.display(grammar))
}

#[test]
fn every_spelling_is_the_end_of_the_input() {
    for (declaration, used) in [
        ("%token E 0", "E"),
        ("%token <t> A 10 E 0x00 \"the end\" B", "\"the end\""),
        ("%token E 0", "YYEOF"),
        ("%left E 0", "E"),
        ("", "YYEOF"),
        ("", r"'\0'"),
    ] {
        let grammar = yacc::read(&format!("{declaration} %% s: 'a' {used} | 'a' 'a';")).unwrap();
        assert!(tree(&grammar, "lalr", "a").is_some(), "{declaration} {used}");
    }
    assert_eq!(tree(&yacc::read("%token E 10 %% s: 'a' E;").unwrap(), "lalr", "a"), None);
}

#[test]
fn a_last_line_needs_no_terminator() {
    let text = "%token E 0 %left '+' %% s: | s l; l: t | e t; t: ';' | E; e: e '+' e | 'n';";
    let grammar = yacc::read(text).unwrap();
    assert_eq!(tree(&grammar, "lalr", ";").unwrap(), r#"(s (s) (l (t ";")))"#);
    assert_eq!(
        tree(&grammar, "lalr", "n + n + n").unwrap(),
        r#"(s (s) (l (e (e (e "n") "+" (e "n")) "+" (e "n")) (t (E))))"#
    );
}

/// Whether `rules` derive `input` and then any number of `E`, by the ends that each rule can reach
/// from each position. Reading `E` leads from the end of the input to there again.
fn derives(rules: &[(char, String)], input: &[char]) -> bool {
    let mut spans = BTreeSet::new();
    loop {
        let known = spans.len();
        for ((name, body), start) in
            rules.iter().flat_map(|rule| (0..=input.len()).map(move |at| (rule, at)))
        {
            let ends = body.chars().fold(vec![start], |reached, symbol| {
                let reaches = |from: usize, to: usize| match symbol {
                    'E' => from == input.len() && to == from,
                    'a' | 'b' => input.get(from) == Some(&symbol) && to == from + 1,
                    _ => spans.contains(&(symbol, from, to)),
                };
                (0..=input.len())
                    .filter(|&to| reached.iter().any(|&from| reaches(from, to)))
                    .collect()
            });
            spans.extend(ends.into_iter().map(|end| (*name, start, end)));
        }
        if spans.len() == known {
            return spans.contains(&('X', 0, input.len()));
        }
    }
}

#[test]
fn random_grammars_and_their_imports_take_what_they_derive() {
    let mut sentences = 0;
    for seed in 0..1500 {
        let mut random = Generator::new(seed);
        let rules = Vec::from_iter("XXYYZZ".chars().map(|name| {
            let symbols = (0..random.below(4)).map(|_| char::from(b"aabbEEXYZ"[random.below(9)]));
            (name, String::from_iter(symbols))
        }));
        let written = rules.iter().map(|(name, body)| {
            format!("{name}:{};", String::from_iter(body.chars().flat_map(|symbol| [' ', symbol])))
        });
        // No rule goes on from `s`, so accepting cuts no derivation short.
        let text = format!("%token a b E 0 %% s: X; {}", String::from_iter(written));
        let inputs = (1..32u32).map(|bits| {
            Vec::from_iter(
                (0..bits.ilog2()).map(|bit| if bits >> bit & 1 == 0 { 'a' } else { 'b' }),
            )
        });
        let Ok(read) = yacc::read(&text) else {
            assert!(!inputs.clone().any(|input| derives(&rules, &input)), "{text}");
            continue;
        };
        for grammar in [grammar(&yacc::import(&read)), read] {
            let Ok(built) = build(&grammar, "lr1") else { continue };
            let parser = Interpreter::new(&grammar, &built.automaton).unwrap();
            for input in inputs.clone() {
                let words = String::from_iter(input.iter().flat_map(|&symbol| [symbol, ' ']));
                let is_taken = parser.parse_text(0, &words).tree.is_some();
                assert_eq!(is_taken, derives(&rules, &input), "{text} on {words}");
                sentences += usize::from(is_taken);
            }
        }
    }
    assert!(sentences > 1000, "{sentences}");
}
