//! Errors are reported at the first token that no sentence allows, however far a scan has read.

use crate::earley::Earley;
use crate::{Subject, corpus_grammars};
use fastrand::Rng;
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::backend::tables::{Layout, Tables};
use nlalr_core::grammar::{Grammar, TerminalId};
use nlalr_runtime::ParseError;

/// A sentence or the start of one, with a token or two changed.
pub fn flawed_input(grammar: &Grammar, random: &mut Rng) -> Vec<TerminalId> {
    let (mut earley, mut input) = (Earley::new(grammar), Vec::new());
    while let Some(next) = random.choice(earley.followers()).filter(|_| input.len() < 20) {
        if next == TerminalId::END {
            break;
        }
        input.push(next);
        earley.read(next);
    }
    for _ in 0..random.usize(..3) {
        let (place, other) =
            (random.usize(..=input.len()), random.u32(1..grammar.terminals.len() as u32));
        let end = input.len().min(place + random.usize(..2));
        input.splice(place..end, random.bool().then_some(TerminalId(other)));
    }
    input
}

/// The position of the first error in `input`, and what could stand there.
pub fn true_error(grammar: &Grammar, input: &[TerminalId]) -> Option<(usize, Vec<String>)> {
    let mut earley = Earley::new(grammar);
    for (position, terminal) in input.iter().chain([&TerminalId::END]).enumerate() {
        let mut followers = earley.followers();
        if !followers.contains(terminal) {
            followers.remove(&TerminalId::END);
            let names = followers.into_iter().map(|it| grammar.terminals[it].display.clone());
            return Some((position, names.collect()));
        }
        earley.read(*terminal);
    }
    None
}

fn check(subject: &Subject, name: &str, random: &mut Rng) {
    let Subject { typed, automaton, .. } = subject;
    let grammar = &typed.bare;
    let packed = Tables::new(grammar, automaton, &Layout::uniform(grammar), 0).unwrap();
    let (dense, packed) = (subject.interpreter(), Interpreter::from_tables(grammar, packed));
    for _ in 0..60 {
        let input = flawed_input(grammar, random);
        let (outcome, other) =
            (dense.parse_terminals(0, &input), packed.parse_terminals(0, &input));
        let words: Vec<_> = input.iter().map(|&it| &grammar.terminals[it].name).collect();
        let case = format!("{name} on {words:?}");
        assert_eq!((&outcome.errors, &outcome.trace), (&other.errors, &other.trace), "{case}");

        let reported = outcome.errors.first().map(|error| match error {
            ParseError::UnrecognizedToken { token, expected } => (token.0, expected.clone()),
            ParseError::UnrecognizedEof { location, expected } => (*location, expected.clone()),
            _ => panic!("{case}: {error}"),
        });
        let truth = true_error(grammar, &input);
        let positions = [&reported, &truth].map(|error| error.as_ref().map(|error| error.0));
        if automaton.is_noncanonical() {
            // Such a parser may shift past an error while a reduction waits, but it never errs early.
            assert!(
                reported.is_some() == truth.is_some() && positions[0] >= positions[1],
                "{case}"
            );
        } else if automaton.scanners.is_empty() {
            assert_eq!(positions[0], positions[1], "{case}");
        } else {
            assert_eq!(reported, truth, "{case}");
        }
    }
}

#[test]
fn errors_are_where_earley_finds_them_in_both_table_layouts() {
    let (random, mut with_lookahead) = (&mut Rng::with_seed(1), 0);
    for (name, text) in corpus_grammars() {
        for method in ["auto", "xlr", "nested", "nlalr"] {
            if let Some(subject) = Subject::new(&text, method) {
                with_lookahead += usize::from(!subject.automaton.scanners.is_empty());
                check(&subject, &format!("{name} by {method}"), random);
            }
        }
    }
    assert!(with_lookahead > 60, "{with_lookahead}");
}
