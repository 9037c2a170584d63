//! Prints the tree of a script, or else every syntax error with its repair.

use test_grammars::{command, script};

fn main() -> std::process::ExitCode {
    command::run(|name, text| {
        let program =
            command::flawless(script::ProgramParser::new().parse_with_repair(text), name, text)?;
        Ok(program.iter().map(|statement| format!("{statement:?}")).collect::<Vec<_>>().join("\n"))
    })
}
