//! Random grammars. `NLALR_GRAMMARS=100000` makes a long run, and `NLALR_SEED` moves its first seed;
//! add `--release` and `--nocapture` for the counts.

use crate::earley::Earley;
use crate::generator::Model;
use crate::knuth::Knuth;
use crate::oracle::{Actions, Oracle, place};
use crate::{spell, try_grammar};
use fastrand::Rng;
use nlalr_core::backend::interpret::{Interpreter, Outcome, TraceEvent};
use nlalr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use nlalr_core::methods::{self, Method, Refusal};
use nlalr_core::support::limits::Limits;
use nlalr_runtime::ParseError;
use std::collections::{BTreeMap, BTreeSet};

/// Walks along what Earley's algorithm allows, with now and then a token that it may not.
fn inputs(grammar: &Grammar, random: &mut Rng) -> BTreeSet<Vec<TerminalId>> {
    let mut inputs = BTreeSet::from([Vec::new()]);
    for _ in 0..6 {
        let (mut earley, mut input) = (Earley::new(grammar), Vec::new());
        while input.len() < 7 {
            let mut followers = earley.followers();
            if followers.remove(&TerminalId::END) || random.u8(..4) == 0 {
                inputs.insert(input.clone());
            }
            let any = random.choice(Vec::from_iter(grammar.terminals.ids().skip(1)));
            let Some(next) = random.choice(followers).filter(|_| random.u8(..12) > 0).or(any)
            else {
                break;
            };
            input.push(next);
            earley.read(next);
        }
        inputs.insert(input);
    }
    inputs
}

fn actions(outcome: &Outcome) -> Actions {
    let action = |step: &TraceEvent| match *step {
        TraceEvent::Shift(Symbol::Terminal(_)) => Some(None),
        TraceEvent::Reduce(production) => Some(Some(production)),
        _ => None,
    };
    outcome.trace.iter().filter_map(action).collect()
}

fn assert_error_is_earleys(
    grammar: &Grammar,
    input: &[TerminalId],
    outcome: &Outcome,
    exact: bool,
    case: &str,
) {
    let (position, expected) = match &outcome.errors[0] {
        ParseError::UnrecognizedToken { token: (start, ..), expected } => (*start, expected),
        ParseError::UnrecognizedEof { location, expected } => (*location, expected),
        other => panic!("{other}: {case}"),
    };
    let mut earley = Earley::new(grammar);
    input[..position].iter().for_each(|&terminal| earley.read(terminal));
    let mut followers = earley.followers();
    assert!(!followers.is_empty(), "the error is late: {case}");
    assert!(
        !followers.contains(input.get(position).unwrap_or(&TerminalId::END)),
        "the error is early: {case}"
    );
    followers.remove(&TerminalId::END);
    let names = followers.into_iter().map(|id| grammar.terminals[id].display.clone());
    assert!(!exact || *expected == Vec::from_iter(names), "{expected:?}: {case}");
}

#[test]
fn the_tree_is_the_least_and_errors_are_where_earley_finds_them() {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let (first, count) =
        (number("NLALR_SEED").unwrap_or(0), number("NLALR_GRAMMARS").unwrap_or(1500));
    let mut counts = BTreeMap::<&str, u64>::new();
    for seed in first..first + count {
        let random = &mut Rng::with_seed(seed);
        let (model, grammar, plain) = loop {
            let model = Model::new(random);
            if let [Some(grammar), Some(plain)] =
                [true, false].map(|bans| try_grammar(&model.text(bans)))
            {
                break (model, grammar, plain);
            }
        };
        check(
            &model,
            &grammar,
            &plain,
            random,
            &mut |what| *counts.entry(what).or_default() += 1,
            seed,
        );
    }
    println!("{counts:#?}");
    for (what, per_thousand) in [
        ("grammars with trials", 400),
        ("grammars with loops", 50),
        ("inputs with several trees", 600),
        ("inputs with several trees under @not", 60),
        ("inputs with several trees under declarations", 50),
        ("errors", 2000),
    ] {
        assert!(counts[what] >= per_thousand * count / 1000, "{counts:#?}");
    }
}

fn check(
    model: &Model,
    grammar: &Grammar,
    plain: &Grammar,
    random: &mut Rng,
    count: &mut dyn FnMut(&'static str),
    seed: u64,
) {
    let text = model.text(true);
    // Little work leaves lookahead automata unfinished, and none leaves everything to trials.
    let limits =
        Limits { lookahead_work: [0, 30_000, 1_000_000][random.usize(..3)], ..Limits::default() };
    let method =
        [Method::Lr1, Method::Lrr(1), Method::Auto, Method::Auto, Method::Auto][random.usize(..5)];
    let built = match methods::build(grammar, method, &limits) {
        Ok(built) => built,
        Err(refusal) => {
            let is_endless = model.is_declared && matches!(refusal, Refusal::Fault { .. });
            assert!(is_endless || !grammar.tries_all, "refused, seed {seed}\n{text}");
            return count("grammars refused");
        }
    };
    let automaton = &built.automaton;
    if automaton.is_noncanonical() {
        return count("grammars without trials, and noncanonical");
    }
    count(if automaton.tries() { "grammars with trials" } else { "grammars without trials" });
    if !automaton.loops.is_empty() {
        count("grammars with loops");
    }
    // Declarations rule on the conflicts that `@not` leaves, so then the oracle must see its copies.
    let source = if model.is_declared { grammar } else { plain };
    let plain_text = model.text(false);
    let written = |side: &Grammar, id: ProductionId| {
        let text = if std::ptr::eq(side, plain) { &plain_text } else { &text };
        text[..side.productions[id].origin.alternative.start as usize].matches('\n').count() - 1
    };
    let bans = |id, dot: usize, next: TerminalId| {
        !model.is_declared
            && model.alternatives[written(plain, id)].bans[dot] == Some(&plain.terminals[next].name)
    };
    let (parser, knuth) = (
        Interpreter::new(grammar, automaton).unwrap(),
        model.is_declared.then(|| Knuth::new(grammar)),
    );
    for input in inputs(grammar, random) {
        let case = format!("{method} on `{}`, seed {seed}\n{text}", spell(grammar, &input));
        let outcome = parser.parse_terminals(0, &input);
        let same = |&id: &TerminalId| {
            source
                .terminals
                .ids()
                .find(|&other| source.terminals[other].name == grammar.terminals[id].name)
        };
        let Some(same_input) = input.iter().map(same).collect::<Option<Vec<_>>>() else { continue };
        let oracle =
            Oracle { grammar: source, input: &same_input, bans: &bans, patience: 20_000.into() };
        let Some(trees) = oracle.trees(knuth.as_ref()) else {
            count("inputs with too many trees to list");
            continue;
        };
        let spelled =
            |grammar: &Grammar, tree: &Actions| {
                Vec::from_iter(tree.iter().map(|&action| {
                    (place(grammar, action).0, action.map(|id| written(grammar, id)))
                }))
            };
        let found = outcome.tree.as_ref().map(|_| spelled(grammar, &actions(&outcome)));
        assert_eq!(found, trees.first().map(|tree| spelled(source, tree)), "{case}");
        match trees.len() {
            0 if model.is_declared => {}
            0 => {
                assert_error_is_earleys(
                    grammar,
                    &input,
                    &outcome,
                    !automaton.scanners.is_empty(),
                    &case,
                );
                count("errors");
            }
            1 => count("inputs with one tree"),
            _ if model.is_declared => count("inputs with several trees under declarations"),
            _ if model.has_bans() => count("inputs with several trees under @not"),
            _ => count("inputs with several trees"),
        }
    }
}

#[test]
fn a_loop_that_declarations_keep_out_of_reach_is_no_reason_to_refuse() {
    let text = r#"#[try] grammar; precedence { left "a"; }
        pub S: () = { "a" "a" S A, "a", S "a" "a" }; A: () = { A, S, #[try(shift)] "a" S "a" A };"#;
    assert!(methods::build(&try_grammar(text).unwrap(), Method::Auto, &Limits::default()).is_ok());
}
