//! Whole grammars: each builds with trials alone and after its fixes, and takes its own sentences.

use crate::advice::fixed;
use crate::generator::Deriver;
use crate::support::{build, grammar, parse, spell};
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::support::limits::Limits;
use std::path::Path;

fn check_folder(folder: &Path) {
    let paths = std::fs::read_dir(folder).unwrap().map(|file| file.unwrap().path());
    let paths = Vec::from_iter(
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "nlg")),
    );
    assert!(!paths.is_empty());
    for path in paths {
        let text = std::fs::read_to_string(&path).unwrap();
        let (mut tried, fixed) = (grammar(&text), grammar(&fixed(&text, &Limits::default())));
        tried.tries_all = true;
        let parsers = [&tried, &fixed].map(|side| {
            let built = build(side, "auto").ok();
            let built = built.unwrap_or_else(|| panic!("{} is refused", path.display()));
            Interpreter::new(side, &built.automaton).unwrap()
        });
        let may_lose_sentences = !tried.levels.is_empty()
            || tried.productions.iter().any(|production| production.preference.is_some());
        let (mut deriver, mut most_steps) = (Deriver::new(&tried, 0), 0);
        for choices in (0..600).map(|round| round / 2) {
            let (sentence, _) = deriver.derive(choices);
            let case = || format!("{}: {}", path.display(), spell(&tried, &sentence));
            let takes_it = parse(&tried, &parsers[0], 0, &sentence).is_some();
            assert!(takes_it || may_lose_sentences, "{}", case());
            assert_eq!(
                parse(&fixed, &parsers[1], 0, &sentence).is_some(),
                takes_it,
                "after the fixes of {}",
                case()
            );
            most_steps = most_steps
                .max(parsers[0].parse_terminals(0, &sentence).trial_steps / (1 + sentence.len()));
        }
        println!("{}: at most {most_steps} steps of trials for a token", path.display());
    }
}

#[test]
fn the_choices() {
    check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-grammars/corpus/choices"));
}

#[test]
#[ignore = "needs `NLALR_MANUALS` to name a folder of grammars"]
fn grammars_from_elsewhere() {
    check_folder(Path::new(&std::env::var("NLALR_MANUALS").unwrap()));
}
