//! Every method on random grammars. `NLALR_GRAMMARS=100000` makes a long run, and `NLALR_SEED`
//! moves its first seed; add `--release` and `--nocapture` for the counts.

use crate::generator::Generator;
use crate::knuth::Knuth;
use crate::oracle::Language;
use crate::support::{assert_parses, assert_two_trees, derivation, languages, try_grammar};
use nlalr_core::diagnostics::conflicts::{Finding, Verdict, explain};
use nlalr_core::grammar::Grammar;
use nlalr_core::lr::Facts;
use nlalr_core::lr::automaton::{Action, Scanner};
use nlalr_core::methods::{self, Built, Obstacle, Refusal};
use nlalr_core::support::limits::Limits;
use std::collections::{BTreeMap, BTreeSet};

/// Each method, with the least number of non-LALR(1) grammars in a thousand that it must take.
pub const METHODS: [(&str, u64); 24] = [
    ("lalr", 0),
    ("lr1", 16),
    ("elalr", 16),
    ("nslr", 40),
    ("lalr-t:1", 0),
    ("lalr-t:2", 48),
    ("lalr-t:3", 48),
    ("lalr-t-nslr:2", 60),
    ("nlalr", 60),
    ("nlalr-leftmost", 60),
    ("nlalr-item", 60),
    ("nlalr-transition", 72),
    ("xlr:1", 0),
    ("xlr:2", 72),
    ("xlr:3", 88),
    ("xlr", 100),
    ("lrr:1", 200),
    ("lrr:2", 200),
    ("lrr:3", 200),
    ("nested:1", 200),
    ("nested:2", 200),
    ("lrr-anchored:2", 200),
    ("nested-anchored:1", 200),
    ("auto", 250),
];

/// The second takes every grammar that the first takes.
const INCLUSIONS: [(&str, &str); 29] = [
    ("lalr", "elalr"),
    ("elalr", "lr1"),
    ("lr1", "elalr"),
    ("lalr", "nlalr"),
    ("lalr", "nlalr-leftmost"),
    ("lalr", "nlalr-item"),
    ("nslr", "nlalr"),
    ("nlalr-leftmost", "nlalr"),
    ("nlalr-item", "nlalr"),
    ("nlalr", "nlalr-transition"),
    ("lalr", "lalr-t:1"),
    ("lalr-t:1", "lalr"),
    ("lalr-t:1", "lalr-t:2"),
    ("lalr-t:2", "lalr-t:3"),
    ("lalr-t:2", "lalr-t-nslr:2"),
    ("nslr", "lalr-t-nslr:2"),
    ("lalr", "xlr:1"),
    ("xlr:1", "lalr"),
    ("xlr:2", "xlr:3"),
    ("xlr:3", "xlr"),
    ("xlr:2", "lrr:2"),
    ("xlr:3", "lrr:3"),
    ("xlr", "lrr:1"),
    ("lrr:1", "lrr:2"),
    ("lrr:2", "lrr:3"),
    ("lr1", "auto"),
    ("nlalr", "auto"),
    ("xlr", "auto"),
    ("lrr:1", "auto"),
];

pub fn seeds(usual_count: u64) -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = number("NLALR_SEED").unwrap_or(0);
    first..first + number("NLALR_GRAMMARS").unwrap_or(usual_count)
}

pub fn limits() -> Limits {
    Limits { lookahead_work: 1_000_000, parser_states: 5_000, ..Limits::default() }
}

fn build(grammar: &Grammar, method: &str) -> Result<Built, Refusal> {
    methods::build(grammar, method.parse().unwrap(), &limits())
}

/// The first grammar from `seed` that is `wanted`.
fn draw(seed: u64, declared: bool, wanted: impl Fn(&Grammar) -> bool) -> (String, Grammar) {
    let mut generator = Generator::new(seed);
    loop {
        let text = generator.grammar(declared);
        if let Some(grammar) = try_grammar(&text).filter(&wanted) {
            return (text, grammar);
        }
    }
}

fn ran_out(refusal: &Refusal) -> bool {
    match refusal {
        Refusal::Conflicts(left) => {
            left.open.iter().all(|open| open.obstacle == Obstacle::OutOfWork)
        }
        Refusal::Fault { states, .. } => states.is_none(),
    }
}

fn findings(grammar: &Grammar, refusal: &Refusal) -> Vec<Finding> {
    let explanations = explain(grammar, refusal, &limits());
    assert!(!explanations.is_empty());
    explanations.into_iter().filter_map(|explanation| explanation.conflict).collect()
}

/// Half the grammars are any at all. The others are not LALR(1), and either not plainly ambiguous
/// or taken by some method: that is where an unsound construction would show.
fn is_wanted(seed: u64, grammar: &Grammar) -> bool {
    let taken_by =
        |methods: &[&str]| build(grammar, methods[seed as usize / 10 % methods.len()]).is_ok();
    match seed % 10 {
        0..=4 => true,
        _ if build(grammar, "lalr").is_ok() => false,
        5 | 6 => Language::of(grammar, grammar.starts[0].nonterminal, 12).ambiguity().is_none(),
        7 => taken_by(&["nlalr-transition", "nlalr", "lalr-t-nslr:2", "nslr", "elalr"]),
        _ => taken_by(&["lrr:2", "nested:1", "xlr", "nested-anchored:1", "auto"]),
    }
}

#[test]
fn every_method_agrees_with_the_oracle() {
    let seeds = seeds(1000);
    let (mut beyond_lalr, mut lalr, mut unfinished) = (BTreeMap::<_, u64>::new(), 0, 0);
    for seed in seeds.clone() {
        let (text, grammar) = draw(seed, false, |grammar| is_wanted(seed, grammar));
        let outcomes = BTreeMap::from(METHODS.map(|(method, _)| (method, build(&grammar, method))));
        lalr += u64::from(outcomes["lalr"].is_ok());
        let (mut oracle, mut checked) = (None, BTreeSet::new());
        for (method, outcome) in &outcomes {
            let context = format!("{method}, seed {seed}\n{text}");
            match outcome {
                Ok(built) => {
                    *beyond_lalr.entry(*method).or_default() +=
                        u64::from(outcomes["lalr"].is_err());
                    if checked.insert(format!("{:?}", built.automaton)) {
                        let oracle = oracle.get_or_insert_with(|| languages(&grammar, 200));
                        assert_parses(&grammar, &built.automaton, oracle, &context);
                    }
                }
                Err(Refusal::Fault { diagnostic, states: Some(_) }) => {
                    panic!("{diagnostic:?}: {context}")
                }
                Err(Refusal::Conflicts(left)) => assert!(!left.open.is_empty(), "{context}"),
                Err(_) => {}
            }
        }
        for (weaker, stronger) in INCLUSIONS {
            if let (Ok(_), Err(refusal)) = (&outcomes[weaker], &outcomes[stronger]) {
                assert!(
                    ran_out(refusal),
                    "{weaker} takes it and {stronger} does not, seed {seed}\n{text}"
                );
                unfinished += 1;
            }
        }
        if let (Ok(_), Ok(auto)) = (&outcomes["lr1"], &outcomes["auto"]) {
            assert!(
                auto.automaton.scanners.is_empty() && !auto.automaton.is_noncanonical(),
                "{text}"
            );
        }
        if let Ok(lalr) = &outcomes["lalr"] {
            for same in ["elalr", "nlalr", "auto"] {
                let states = outcomes[same].as_ref().unwrap().automaton.states.len();
                assert_eq!(states, lalr.automaton.states.len(), "{same}\n{text}");
            }
        }
    }
    let count = seeds.end - seeds.start;
    println!(
        "{count} grammars, {lalr} LALR(1), {unfinished} inclusions out of work; \
         others taken: {beyond_lalr:#?}"
    );
    for (method, per_thousand) in METHODS {
        assert!(beyond_lalr[method] >= per_thousand * count / 1000, "{method}: {beyond_lalr:?}");
    }
}

#[test]
fn deciding_at_openers_agrees_with_the_oracle() {
    let (seeds, mut early) = (seeds(150), 0);
    for seed in seeds.clone() {
        let text = Generator::new(seed).lookalike_brackets();
        let grammar = try_grammar(&text).unwrap();
        let Ok(Built { automaton, .. }) = build(&grammar, "auto") else { continue };
        assert_parses(&grammar, &automaton, &languages(&grammar, 400), &text);
        let shifts = |scanner: &Scanner| {
            scanner.choices.iter().filter(|it| matches!(it, Action::Shift(_))).count()
        };
        early += u64::from(automaton.scanners.iter().any(|scanner| shifts(scanner) > 1));
    }
    println!("{early} decide at an opener");
    assert!(early * 2 >= seeds.end - seeds.start, "{early}");
}

#[test]
fn verdicts_are_true_and_short_ambiguities_are_found() {
    let (mut ambiguous, mut missed) = (0, 0);
    for seed in seeds(600) {
        let declared = seed % 3 == 0;
        let method = if declared { "auto" } else { METHODS[seed as usize / 3 % METHODS.len()].0 };
        let (text, grammar) = draw(seed, declared, |grammar| build(grammar, method).is_err());
        let findings = findings(&grammar, &build(&grammar, method).unwrap_err());
        for finding in &findings {
            finding.parses.iter().for_each(|parse| _ = derivation(&grammar, parse));
            if finding.verdict == Verdict::Ambiguous {
                let trees = assert_two_trees(&grammar, &finding.example, &finding.parses);
                let allowed = Knuth::new(&grammar).trees(finding.parses[0].start, &finding.example);
                let hidden_cycle =
                    grammar.productions.ids().any(|it| Facts::new(&grammar).is_on_cycle(it));
                if let (Some(allowed), false) = (allowed, hidden_cycle) {
                    assert!(trees.iter().all(|tree| allowed.contains(tree)), "seed {seed}\n{text}");
                }
            }
        }
        if !declared
            && Language::of(&grammar, grammar.starts[0].nonterminal, 60).ambiguity().is_some()
        {
            ambiguous += 1;
            missed += usize::from(findings.iter().all(|it| it.verdict == Verdict::Undecided));
        }
    }
    println!("{ambiguous} ambiguous by the oracle, {missed} of them left undecided");
    assert!(ambiguous >= 100 && missed * 100 <= ambiguous, "{missed} of {ambiguous}");
}
