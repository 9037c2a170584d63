//! The unanchored search of a macro's `~~` condition.

use super::regex::NFA_BYTES_PER_STATE;
use super::{folding, regex};
use crate::support::diagnostic::{Diagnostic, Span};
use regex_automata::nfa::thompson::{WhichCaptures, pikevm::PikeVM};

const MOST_NFA_BYTES: usize = 2 << 20;

/// A regex to search for.
pub struct Search(PikeVM);

impl Search {
    /// The work is paid for through `spend`, in units of a lexer's state.
    pub fn new(
        regex: &str,
        span: Span,
        spend: &mut dyn FnMut(usize) -> Result<(), Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        spend(regex::weight(regex))?;
        spend(folding::weight(regex))?;
        let hir = regex::parse(regex, false).map_err(|error| regex::invalid(&error, span))?;
        let invalid =
            |why: &str| Diagnostic::error("invalid regular expression").primary(span, why);
        let nfa = regex::compile(&[hir], WhichCaptures::Implicit, MOST_NFA_BYTES)
            .ok_or_else(|| invalid("it is too large once its repetitions are written out"))?;
        spend(nfa.memory_usage() / NFA_BYTES_PER_STATE)?;
        PikeVM::new_from_nfa(nfa).map(Self).map_err(|error| invalid(&error.to_string()))
    }

    /// Whether some part of `text` matches.
    pub fn finds(&self, text: &str) -> bool {
        self.0.find(&mut self.0.create_cache(), text).is_some()
    }
}

#[cfg(all(test, feature = "unicode"))]
mod tests {
    use super::*;

    fn search(regex: &str) -> Result<Search, Diagnostic> {
        Search::new(regex, Span::new(0, 0), &mut |_| Ok(()))
    }

    #[test]
    fn a_condition_may_have_what_a_terminal_may_not() {
        for (regex, found, missed) in
            [("^a.*?c$", "abc", "abcd"), (r"\bb", "é b", "éb"), ("(?i)(É)", "aéa", "aea")]
        {
            let search = search(regex).unwrap();
            assert!(search.finds(found) && !search.finds(missed), "{regex}");
        }
    }

    #[test]
    fn repetitions_are_bounded_even_if_they_match_nothing() {
        for regex in ["a{999}{999}{999}", "[a&&b]{999}{999}{999}", "(|a){0,4000000000}"] {
            assert!(search(regex).is_err(), "{regex}");
        }
    }
}
