//! The grammars of `test-grammars/corpus`, and every cell of their `expected.tsv`.

use crate::generator::Deriver;
use crate::support::{
    assert_parses, assert_two_trees, build, grammar, languages, parse, sentence, spell,
};
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::diagnostics::conflicts::{Finding, Verdict, explain};
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::{Built, Method, Refusal};
use nlalr_core::support::limits::Limits;
use std::collections::BTreeMap;

fn read(path: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../test-grammars/corpus/{path}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn load(name: &str) -> Grammar {
    grammar(&read(&format!("{name}.nlg")))
}

fn rows(folder: &str) -> Vec<BTreeMap<String, String>> {
    let text = read(&format!("{folder}/expected.tsv"));
    let cells = |line: &str| line.split('\t').map(String::from).collect::<Vec<_>>();
    let header = cells(text.lines().next().unwrap());
    text.lines().skip(1).map(|line| header.iter().cloned().zip(cells(line)).collect()).collect()
}

fn states(outcome: &Result<Built, Refusal>) -> usize {
    outcome
        .as_ref()
        .map_or_else(|refusal| refusal.states().unwrap(), |it| it.automaton.states.len())
}

fn lookahead(built: &Built) -> String {
    let longest = built.settled.iter().try_fold(1, |longest, it| Some(it.lookahead?.max(longest)));
    longest.map_or("unbounded".into(), |tokens| tokens.to_string())
}

fn findings(grammar: &Grammar) -> Vec<Finding> {
    let explanations = explain(grammar, &build(grammar, "auto").unwrap_err(), &Limits::default());
    explanations.into_iter().map(|explanation| explanation.conflict.unwrap()).collect()
}

/// Every method that takes `grammar` parses it as the oracle does.
fn assert_no_method_misparses(grammar: &Grammar, name: &str) {
    let oracle = languages(grammar, 1000);
    for method in Method::SURVEY.map(|method| method.to_string()) {
        if let Ok(built) = build(grammar, &method) {
            assert_parses(grammar, &built.automaton, &oracle, &format!("{name}, {method}"));
        }
    }
}

#[test]
fn papers() {
    let rows = rows("papers");
    assert_eq!(rows.len(), 26);
    for row in rows {
        let name = &row["grammar"];
        let grammar = load(&format!("papers/{name}"));
        for (column, expected) in row.iter().filter(|cell| cell.0 != "grammar" && cell.1 != "-") {
            let found = match column.as_str() {
                "lr0_states" => states(&build(&grammar, "lalr")).to_string(),
                "lr1_states" => states(&build(&grammar, "lr1")).to_string(),
                "elalr_states" => states(&build(&grammar, "elalr")).to_string(),
                "xlr" | "lrr:1" => build(&grammar, column).map_or("no".into(), |it| lookahead(&it)),
                method => build(&grammar, method).map_or("no", |_| "yes").into(),
            };
            assert_eq!(&found, expected, "{name}, {column}");
        }
        assert_eq!(build(&grammar, "elalr").is_ok(), row["lr1"] == "yes", "{name}");
        assert_no_method_misparses(&grammar, name);
    }
}

#[test]
fn reports() {
    let rows = rows("reports");
    assert_eq!(rows.len(), 27);
    for row in rows {
        let name = &row["grammar"];
        let grammar = load(&format!("reports/{name}"));
        assert_no_method_misparses(&grammar, name);
        if row["verdict"] == "ambiguous" {
            let [finding] = &findings(&grammar)[..] else { panic!("{name} has one cause") };
            assert_eq!(finding.verdict, Verdict::Ambiguous, "{name}");
            assert_two_trees(&grammar, &finding.example, &finding.parses);
            continue;
        }
        let built = build(&grammar, "auto").unwrap();
        assert!(!built.automaton.is_noncanonical(), "{name}");
        match row["enough"].split_once(", ") {
            Some((method, tokens)) => {
                let lookahead = lookahead(&build(&grammar, method).unwrap());
                assert_eq!(format!("{lookahead} tokens"), tokens, "{name}");
            }
            None if row["enough"] == "nested:1" => {
                assert!(
                    build(&grammar, "nested").is_ok() && build(&grammar, "lrr:3").is_err(),
                    "{name}"
                );
            }
            None => assert_eq!(
                built.automaton.scanners.is_empty(),
                row["enough"] == "split states",
                "{name}"
            ),
        }
    }
}

#[test]
fn traps() {
    for name in
        ["noncanonical_and_regular", "skipped_empty_phrase", "skipped_empty_phrase_in_option"]
    {
        let grammar = load(&format!("traps/{name}"));
        assert!(build(&grammar, "auto").is_ok(), "{name}");
        assert_no_method_misparses(&grammar, name);
    }
    let mixed = build(&load("traps/noncanonical_and_regular"), "auto").unwrap().automaton;
    assert!(mixed.is_noncanonical() && mixed.scanners.len() == 1);

    let ambiguous = load("traps/ambiguous_yet_accepted");
    assert_no_method_misparses(&ambiguous, "ambiguous_yet_accepted");
    assert_eq!(spell(&ambiguous, &findings(&ambiguous)[0].example), "c a a c");
}

#[test]
fn sketches_of_real_languages_give_back_random_trees() {
    for name in [
        "attributes_with_any_tokens",
        "declarations_casts_lambdas",
        "patterns_or_expressions",
        "short_declarations",
        "targets_and_soft_keyword",
    ] {
        let grammar = load(&format!("sketches/{name}"));
        let automaton = build(&grammar, "auto").unwrap().automaton;
        assert!(!automaton.scanners.is_empty() && !automaton.is_noncanonical(), "{name}");
        let (parser, mut deriver) =
            (Interpreter::new(&grammar, &automaton).unwrap(), Deriver::new(&grammar, 0));
        for choices in 0..2000 {
            let (sentence, tree) = deriver.derive(choices);
            assert_eq!(
                parse(&grammar, &parser, 0, &sentence),
                Some(tree),
                "{name}: {}",
                spell(&grammar, &sentence)
            );
        }
    }
}

#[test]
fn palindromes_are_undecided_with_a_shared_prefix() {
    for name in ["papers/schmitz_g2", "papers/hutton_g6"] {
        let [finding] = &findings(&load(name))[..] else { panic!("{name} has one cause") };
        assert_eq!((finding.verdict, finding.parses.len()), (Verdict::Undecided, 2));
        assert!(finding.parses.iter().all(|parse| parse.sentence().starts_with(&finding.example)));
    }
}

#[test]
fn schmitz_table_1() {
    let grammar = load("papers/schmitz_g1");
    let parser = Interpreter::new(&grammar, &build(&grammar, "nlalr").unwrap().automaton).unwrap();
    let trace = parser.parse_terminals(0, &sentence(&grammar, "a a a")).trace;
    let steps: Vec<_> = trace.iter().map(|step| step.display(&grammar).replace('"', "")).collect();
    assert_eq!(
        steps.join("; "),
        "shift a; shift a; shift a; reduce A = a; reduce A = a; reduce B = a; shift B; shift A; \
         reduce C = A; shift C; shift A; reduce C = C A; shift C; reduce S = B C; shift S"
    );
}

#[test]
fn schmitz_java_has_six_noncanonical_states_and_one_for_names() {
    let automaton = build(&load("papers/schmitz_java_unit"), "nlalr").unwrap().automaton;
    let canonical = states(&build(&load("papers/schmitz_java_unit"), "lalr"));
    assert_eq!(automaton.states.len() - canonical, 7);
}

#[test]
fn html_forms_need_the_three_states_of_figure_8() {
    let built = build(&load("papers/farre_forms"), "lrr:1").unwrap();
    let sizes: Vec<_> = built.automaton.scanners.iter().map(|it| it.states.len()).collect();
    assert_eq!((sizes, built.settled[0].scanner_states), (vec![3], 3));
}

#[test]
fn hutton_bounded_phrases() {
    let (g3, g7) = (load("papers/hutton_g3"), load("papers/hutton_g7"));
    assert!(build(&g3, "lalr-t:1").is_err() && build(&g3, "lalr-t:2").is_ok());
    for phrases in [1, 2, 3, 20] {
        assert!(build(&g7, &format!("lalr-t:{phrases}")).is_err());
        assert!(build(&g7, &format!("lalr-t-nslr:{phrases}")).is_ok());
    }
}

#[test]
fn baker_bounded_lookahead() {
    let (ada, g3) = (load("papers/baker_ada"), load("papers/baker_g3"));
    assert!(build(&ada, "xlr:1").is_err() && build(&ada, "xlr:2").is_ok());
    assert!(build(&g3, "xlr:50").is_err() && build(&g3, "xlr").is_ok());
}

#[test]
fn nested_does_not_look_inside_brackets() {
    assert!(build(&load("reports/sexpr_clauses"), "lrr").is_ok());
    let text = r#"grammar; pub S: () = { A "(" X ")", B "(" Y ")" };
        A: () = "a"; B: () = "a"; X: () = "x"; Y: () = "y";"#;
    assert!(build(&grammar(text), "nested").is_err() && build(&grammar(text), "auto").is_ok());
}
