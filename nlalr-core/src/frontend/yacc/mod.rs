//! Bison's notation: reading it, and printing a grammar as `.nlg`.

mod characters;
mod code;
mod end_token;
mod import;
mod prune;
mod reader;
mod resolve;
mod tokens;

use crate::grammar::Grammar;
use crate::support::diagnostic::Diagnostic;

pub use import::import;

/// Reads the productions, aliases, precedence and start symbols of a file for Bison, goyacc or
/// grmtools.
///
/// Actions and other directives are skipped. A mid-rule action becomes an empty rule.
pub fn read(text: &str) -> Result<Grammar, Vec<Diagnostic>> {
    let (tokens, language) = tokens::tokenize(text).map_err(|fault| vec![fault])?;
    let file = reader::read(&tokens, language).map_err(|fault| vec![fault])?;
    resolve::resolve(&file)
}
