//! Prints the members of a Java class, one on each line.

use nlalr_runtime::report;
use test_grammars::{command, java};

fn main() -> std::process::ExitCode {
    command::run(|name, text| match java::ClassParser::new().parse(text) {
        Ok(class) => {
            Ok(class.members.iter().fold(format!("class {}", class.name), |text, member| {
                text + &format!("\n  {member:?}")
            }))
        }
        Err(error) => Err(report::message(&error, name, text)),
    })
}
