//! The built-in lexer.

pub(crate) mod dfa;
mod longest;
pub(crate) mod stream;

use core::fmt::{self, Display};

/// A token of the built-in lexer, as errors show it: the number of its pattern, and its text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Token<'input>(pub usize, pub &'input str);

impl Display for Token<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self.1, out)
    }
}
