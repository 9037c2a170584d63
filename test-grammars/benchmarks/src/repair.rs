//! The experiment that Baker left undone: 1,000 mistakes of one token, beside CPCT+.
//!
//! A mistake counts only if both parsers reject it. Times are for the whole call, from text to
//! result, though only nlalr builds a tree.

use crate::inputs::{json, script};
use crate::parsing::grmtools;
use fastrand::Rng;
use lrpar::LexParseError;
use nlalr_runtime::repair::Repaired;
use std::time::{Duration, Instant};

const MISTAKES: usize = 1_000;

/// The errors reported for one input, whether each has a repair, and the time taken.
struct Attempt {
    repaired: Vec<bool>,
    time: Duration,
}

pub fn run() {
    let lexer = grmtools::json_lexer();
    compare(
        "JSON",
        json::record,
        |text| ours(|| test_grammars::json::ValueParser::new().parse_with_repair(text)),
        |text| theirs(|| grmtools::parse_json(&lexer.lexer(text)).1),
    );
    let lexer = grmtools::script_lexer();
    compare(
        "the script language",
        script::program,
        |text| ours(|| test_grammars::script::ProgramParser::new().parse_with_repair(text)),
        |text| theirs(|| grmtools::parse_script(&lexer.lexer(text)).1),
    );
}

fn ours<V, L, T, E>(parse: impl FnOnce() -> Repaired<V, L, T, E>) -> Attempt {
    let start = Instant::now();
    let result = parse();
    let time = start.elapsed();
    Attempt { repaired: result.errors.iter().map(|it| !it.repair.is_empty()).collect(), time }
}

fn theirs(parse: impl FnOnce() -> Vec<LexParseError<u32, lrlex::DefaultLexerTypes>>) -> Attempt {
    let start = Instant::now();
    let errors = parse();
    let time = start.elapsed();
    let repaired =
        |error: &_| matches!(error, LexParseError::ParseError(it) if !it.repairs().is_empty());
    Attempt { repaired: errors.iter().map(repaired).collect(), time }
}

fn compare(
    language: &str,
    generate: fn(&mut Rng) -> Vec<String>,
    ours: impl Fn(&str) -> Attempt,
    theirs: impl Fn(&str) -> Attempt,
) {
    let (random, mut attempts, mut tokens_in_all) = (&mut Rng::with_seed(1), Vec::new(), 0);
    while attempts.len() < MISTAKES {
        let mut tokens = generate(random);
        let sound = tokens.join(" ");
        assert!(ours(&sound).repaired.is_empty() && theirs(&sound).repaired.is_empty(), "{sound}");
        let (place, other) =
            (random.usize(..tokens.len()), tokens[random.usize(..tokens.len())].clone());
        match random.usize(..3) {
            0 => tokens.insert(place, other),
            1 => drop(tokens.remove(place)),
            _ => tokens[place] = other,
        }
        let text = tokens.join(" ");
        let pair = [ours(&text), theirs(&text)];
        if pair.iter().all(|attempt| !attempt.repaired.is_empty()) {
            attempts.push(pair);
            tokens_in_all += tokens.len();
        }
    }

    println!(
        "\n{MISTAKES} mistakes in {language}, in files of {} tokens",
        tokens_in_all / MISTAKES
    );
    for (index, name) in ["nlalr", "grmtools, CPCT+"].into_iter().enumerate() {
        let alone = attempts.iter().filter(|pair| pair[index].repaired == [true]).count();
        let mut times: Vec<_> = attempts.iter().map(|pair| pair[index].time).collect();
        times.sort();
        println!(
            "  {name:28} {:5.1} % repaired as one error   mean {:.1?}   median {:.1?}",
            100.0 * alone as f64 / MISTAKES as f64,
            times.iter().sum::<Duration>() / MISTAKES as u32,
            times[MISTAKES / 2],
        );
    }
}
