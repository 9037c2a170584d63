//! Prints a JSON file compactly, or else every syntax error with its repair.

use test_grammars::{command, json};

fn main() -> std::process::ExitCode {
    command::run(|name, text| {
        let value =
            command::flawless(json::ValueParser::new().parse_with_repair(text), name, text)?;
        Ok(value.to_string())
    })
}
