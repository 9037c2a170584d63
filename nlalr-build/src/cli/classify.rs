//! `nlalr classify`

use super::grammar_file::GrammarFile;
use super::outcome::{self, Exit};
use nlalr_core::backend::tables::{DENSE_CELLS, Layout, Tables};
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::{self, Built, Method};

/// Prints each row as soon as it is known, since some methods are slow on a large grammar.
pub fn run(file: &GrammarFile) -> Result<(), Exit> {
    let language = file.language()?;
    let grammar = language.grammar();
    row(["method", "takes it", "states", "lookahead", "table bytes"])?;
    for method in Method::SURVEY {
        let name = method.to_string();
        match methods::build(grammar, method, file.limits()) {
            Ok(built) => {
                let states = built.automaton.states.len().to_string();
                row([&name, "yes", &states, &lookahead(&built), &table_bytes(grammar, &built)])?;
            }
            // Without states, the method stopped at a limit before it could tell.
            Err(refusal) if refusal.states().is_none() => row([&name, "too large", "-", "-", "-"])?,
            Err(_) => row([&name, "no", "-", "-", "-"])?,
        }
    }
    Ok(())
}

fn row([method, takes, states, lookahead, bytes]: [&str; 5]) -> Result<(), Exit> {
    outcome::print(&format!("{method:<18}{takes:<10}{states:>8}{lookahead:>12}{bytes:>14}\n"))
}

fn lookahead(built: &Built) -> String {
    let furthest = built.settled.iter().try_fold(1, |most, one| Some(one.lookahead?.max(most)));
    furthest.map_or("unbounded".into(), |tokens| tokens.to_string())
}

fn table_bytes(grammar: &Grammar, built: &Built) -> String {
    let tables = Tables::new(grammar, &built.automaton, &Layout::uniform(grammar), DENSE_CELLS);
    tables.map_or("too many".into(), |tables| tables.bytes().to_string())
}
