//! Counts the rules and productions of a yacc file.

use nlalr_runtime::report;
use test_grammars::{command, yacc};

fn main() -> std::process::ExitCode {
    command::run(|name, text| match yacc::FileParser::new().parse(text) {
        Ok(file) => Ok(format!("{} productions in {} rules", file.productions(), file.rules.len())),
        Err(error) => Err(report::message(&error, name, text)),
    })
}
