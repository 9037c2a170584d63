//! Every method makes typed parsers that give the right values and spans.

use crate::corpus::Bare;
use crate::workshop::Workshop;
use std::fs;

/// Each method with a grammar that shows it off, for those that the corpus's table leaves out.
const OTHER_CASES: [(&str, &str); 10] = [
    ("papers/yang_g3", "elalr"),
    ("papers/yang_g5", "elalr"),
    ("papers/hutton_g3", "lalr-t:2"),
    ("papers/hutton_g7", "lalr-t-nslr:1"),
    ("papers/baker_ada", "xlr:2"),
    ("papers/baker_g1", "lrr:2"),
    ("papers/yang_g2", "auto"),
    ("traps/noncanonical_and_regular", "auto"),
    ("traps/skipped_empty_phrase", "auto"),
    ("traps/skipped_empty_phrase_in_option", "auto"),
];

/// Tuples against nested patterns, for `nested`.
const ARROWS: &str = r#"
    S: () = { "id", "(" Values ")", "(" Patterns ")" "=>" S };
    Values: () = { S, Values "and" S };
    Pattern: () = { "id", "(" Patterns ")" };
    Patterns: () = { Pattern, Patterns "and" Pattern };
"#;

fn corpus(name: &str) -> String {
    fs::read_to_string(format!("{}/corpus/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The text of each grammar with each method that is known to take it.
fn cases() -> Vec<(String, String)> {
    let table = corpus("papers/expected.tsv");
    let mut rows = table.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let methods = rows.next().unwrap();
    let mut cases = vec![(ARROWS.into(), "nested".into())];
    for row in rows {
        let accepted =
            methods.iter().zip(&row).skip(4).filter(|(_, cell)| !["no", "-"].contains(cell));
        let grammar = corpus(&format!("papers/{}.nlg", row[0]));
        cases.extend(accepted.map(|(method, _)| (grammar.clone(), method.to_string())));
    }
    cases.extend(OTHER_CASES.map(|(name, method)| (corpus(&format!("{name}.nlg")), method.into())));
    cases
}

#[test]
fn compiled_parsers_rebuild_random_derivations() {
    let (workshop, random) = (Workshop::new(), &mut fastrand::Rng::with_seed(1));
    let (mut modules, mut arms, mut input) = (Vec::new(), String::new(), String::new());
    let mut expected = Vec::new();
    for (grammar, method) in cases() {
        let (bare, index) = (Bare::read(&grammar), modules.len());
        let name = format!("parser{index}");
        let module = workshop.generate(&name, &bare.decorated(&method));
        let module = module.unwrap_or_else(|error| panic!("{method}:\n{grammar}\n{error}"));
        // Methods often agree, and a parser need only be compiled once.
        let module = module[module.find("#[").unwrap()..].replace(&name, "");
        if modules.contains(&module) {
            continue;
        }
        modules.push(module);
        arms += &format!(
            "\"{index}\" => {{ mod m {{ include!(\"{name}.rs\"); }} m::SParser::new().parse(text) }}\n"
        );
        for _ in 0..40 {
            let (sentence, value) = bare.sentence(random);
            input += &format!("{index}:{sentence}\n");
            expected
                .push((format!("{method} on {sentence:?}:\n{grammar}"), format!("Ok({value:?})")));
        }
    }
    let program = format!(
        r#"fn main() {{
            for line in std::fs::read_to_string("input").unwrap().lines() {{
                let (parser, text) = line.split_once(':').unwrap();
                println!("{{:?}}", match parser {{ {arms} _ => unreachable!() }});
            }}
        }}"#
    );
    workshop
        .compile("rustc", &program, &["--edition=2024"])
        .unwrap_or_else(|error| panic!("{error}"));
    let output = workshop.run(&input);
    assert_eq!(output.lines().count(), expected.len());
    for (line, (case, value)) in output.lines().zip(&expected) {
        assert_eq!(line, value, "{case}");
    }
}
