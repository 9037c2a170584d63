//! Compares the parsers that nlalr and LALRPOP made of the same grammars: values, locations,
//! errors, `expected`, recoveries, and which actions ran in what order.

use nlalr_runtime::nlalr_mod;
use std::process::ExitCode;

fn unlogged(_: &mut [String], value: String) -> String {
    value.replace(['"', '\\'], "")
}

fn logged(log: &mut Vec<String>, value: String) -> String {
    let value = unlogged(log, value);
    log.push(value.clone());
    value
}

#[allow(dead_code, reason = "the random grammars may not use it")]
fn risky(log: &mut Vec<String>) -> Result<String, &'static str> {
    if log.len() % 4 == 3 { Err("unlucky") } else { Ok(logged(log, "lucky".into())) }
}

#[allow(dead_code, reason = "the random grammars may not use it")]
fn text(input: &str) -> &str {
    input
}

/// Every character but a blank is a token. `#` is an error of the lexer, and `%` matches no entry.
#[allow(dead_code, reason = "the random grammars may not use it")]
fn tokens(input: &str) -> impl Iterator<Item = Result<(usize, char, usize), &'static str>> {
    let token =
        |(start, token)| if token == '#' { Err("stray") } else { Ok((start, token, start + 1)) };
    input.char_indices().filter(|&(_, token)| token != ' ').map(token)
}

#[derive(Debug, Default)]
struct Tally {
    accepted: usize,
    recovered: usize,
    rejected: usize,
    different: usize,
}

impl Tally {
    fn count(&mut self, case: &str, input: &str, ours: String, theirs: String) {
        if ours != theirs {
            self.different += 1;
            println!(
                "{}/{case} on {input:?}\n  nlalr:   {ours}\n  LALRPOP: {theirs}",
                env!("OUT_DIR")
            );
        } else if ours.contains("ErrorRecovery") {
            self.recovered += 1;
        } else if ours.starts_with("Ok") {
            self.accepted += 1;
        } else {
            self.rejected += 1;
        }
    }
}

#[allow(warnings, clippy::all)]
fn main() -> ExitCode {
    let mut tally = Tally::default();
    macro_rules! compare {
        ($ours:ident, $theirs:ident, $parser:ident, $lexer:ident, $inputs:expr) => {
            let (ours, theirs) = ($ours::$parser::new(), $theirs::$parser::new());
            for input in $inputs {
                let (mut our_log, mut their_log) = (Vec::new(), Vec::new());
                let our_result = ours.parse(&mut our_log, $lexer(input));
                let their_result = theirs.parse(&mut their_log, $lexer(input));
                tally.count(
                    concat!(stringify!($ours), ".nlg, ", stringify!($parser)),
                    input,
                    format!("{our_result:?} after {our_log:?}"),
                    format!("{their_result:?} after {their_log:?}"),
                );
            }
        };
    }
    include!(concat!(env!("OUT_DIR"), "/cases.rs"));
    println!("{tally:?}");
    if tally.different == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
