//! `cargo +nightly fuzz run parsers`: generated parsers, with recovery and repair.

#![no_main]

#[path = "../../test-grammars/tests/behaviour/tracked.rs"]
mod tracked;

use nlalr_runtime::repair::Repaired;
use nlalr_runtime::{ParseError, nlalr_mod, report};
use std::fmt::Debug;
use test_grammars::{json, script, yacc};

nlalr_mod!(external);
nlalr_mod!(modes);
nlalr_mod!(recovery);

/// Repair changes nothing in a sound input, and starts with the parser's own error in any other.
fn agree<V: PartialEq + Debug, T, E>(
    parsed: Result<V, ParseError<usize, T, E>>,
    repaired: Repaired<V, usize, T, E>,
) where
    ParseError<usize, T, E>: PartialEq + Debug,
{
    match parsed {
        Ok(value) => assert_eq!((repaired.value, repaired.errors.len()), (Some(value), 0)),
        Err(error) => assert_eq!(repaired.errors[0].error, error),
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((choice, text)) = text.split_at_checked(1) else { return };
    match choice.as_bytes()[0] % 7 {
        0 => agree(
            json::ValueParser::new().parse(text),
            json::ValueParser::new().parse_with_repair(text),
        ),
        1 => agree(
            script::ProgramParser::new().parse(text),
            script::ProgramParser::new().parse_with_repair(text),
        ),
        2 => drop(
            yacc::FileParser::new().parse(text).map_err(|error| report::message(&error, "", text)),
        ),
        3 => drop(modes::ValuesParser::new().parse(text)),
        4 => drop(recovery::PeekingParser::new().parse(&mut Vec::new(), text)),
        5 => drop(recovery::SuspendingParser::new().parse(&mut Vec::new(), text)),
        _ => {
            // `!` asks an action of that grammar to panic.
            let (counter, text) = (tracked::Tracked::default(), text.replace('!', ""));
            drop(external::ItemsParser::new().parse(tracked::tokens(&text, &counter)));
            assert_eq!(tracked::Tracked::strong_count(&counter), 1);
        }
    }
});
