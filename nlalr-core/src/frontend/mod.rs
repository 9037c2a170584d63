//! Text to a grammar. Each folder reads one notation.

pub mod nlg;
#[cfg(feature = "tools")]
pub mod yacc;

use crate::grammar::{Grammar, Notation};
use crate::support::diagnostic::Diagnostic;
use nlg::lower::Options;
use nlg::syntax::Spliced;
use nlg::typed::TypedGrammar;

/// What a front end makes of a text.
pub enum Read {
    /// Rules with types, actions and tokens, from which Rust can be written.
    Typed(Box<TypedGrammar>),
    /// Rules alone.
    #[cfg(feature = "tools")]
    Bare(Box<Grammar>),
}

impl Read {
    /// The rules.
    pub fn grammar(&self) -> &Grammar {
        match self {
            Self::Typed(typed) => &typed.bare,
            #[cfg(feature = "tools")]
            Self::Bare(grammar) => grammar,
        }
    }

    /// The rules with their types, if they have any.
    pub fn typed(&self) -> Option<&TypedGrammar> {
        match self {
            Self::Typed(typed) => Some(typed),
            #[cfg(feature = "tools")]
            Self::Bare(_) => None,
        }
    }
}

/// Reads `files` with the front end for `notation`. It adds its diagnostics to `log`, and yields
/// nothing if one of them is an error.
pub fn read(
    files: &Spliced,
    notation: Notation,
    options: &Options,
    log: &mut Vec<Diagnostic>,
) -> Option<Read> {
    match notation {
        #[cfg(feature = "tools")]
        Notation::Yacc if files.faults.is_empty() => {
            let mut grammar = yacc::read(&files.text).map_err(|faults| log.extend(faults)).ok()?;
            grammar.tries_all = options.tries_all;
            Some(Read::Bare(Box::new(grammar)))
        }
        // This also reports the faults of files that could not be decoded.
        _ => {
            let (typed, diagnostics) = nlg::lower_within_limits::typed_files(files, options);
            log.extend(diagnostics);
            Some(Read::Typed(Box::new(typed?)))
        }
    }
}
