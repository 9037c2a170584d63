//! Prints the tree of a sentence such as `a b b c`.

use nlalr_runtime::report;
use test_grammars::{command, counting};

fn main() -> std::process::ExitCode {
    command::run(|name, text| match counting::SentenceParser::new().parse(text) {
        Ok(sentence) => Ok(format!("{sentence:#?}")),
        Err(error) => Err(report::message(&error, name, text)),
    })
}
