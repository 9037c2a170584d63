//! Makes random grammars until enough of them build with LALRPOP, and inputs for each.
//!
//! `GRAMMARS` and `SEED` in the environment choose how many and which.

mod grammar;

use grammar::Grammar;
use std::path::PathBuf;
use std::{env, fs};

const INPUTS_PER_START: usize = 150;

fn setting(name: &str, default: u64) -> u64 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

fn main() {
    let out = PathBuf::from(env::var("OUT_DIR").unwrap());
    let random = &mut fastrand::Rng::with_seed(setting("SEED", 1));
    let mut cases = String::new();
    for index in 0..setting("GRAMMARS", 60) {
        let (ours, theirs) =
            (out.join(format!("ours{index}.nlg")), out.join(format!("theirs{index}.lalrpop")));
        let grammar = loop {
            let grammar = Grammar::random(random);
            fs::write(&ours, grammar.to_string()).unwrap();
            fs::write(&theirs, grammar.to_string()).unwrap();
            // LALRPOP is slow to explain a conflict, so it sees only what `lr1` takes.
            let build = |method: &str| {
                nlalr_build::Configuration::new().log_quiet().method(method).process_file(&ours)
            };
            if grammar.is_productive()
                && build("lr1").is_ok()
                && lalrpop::Configuration::new().log_quiet().process_file(&theirs).is_ok()
            {
                build("auto").unwrap();
                break grammar;
            }
        };
        let lexer = if grammar.external { "tokens" } else { "text" };
        cases += &format!("{{ nlalr_mod!(ours{index}); nlalr_mod!(theirs{index});\n");
        for start in 0..grammar.starts {
            let inputs: Vec<_> =
                (0..INPUTS_PER_START).map(|_| grammar.input(start, random)).collect();
            cases += &format!(
                "compare!(ours{index}, theirs{index}, R{start}Parser, {lexer}, {inputs:?});\n"
            );
        }
        cases += "}\n";
    }
    fs::write(out.join("cases.rs"), format!("{{\n{cases}}}")).unwrap();
}
