//! The errors that a parser returns. Their shape and wording match `lalrpop_util`.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

/// The one entry of `expected` in the error for passing the bound on trials.
pub(crate) const TRIAL_BOUND: &str = "input with fewer readings: the bound on trials was passed";

/// Why a parse failed. `L` is a location, `T` a token and `E` the grammar's own error type.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::ParseError;
///
/// let Err(ParseError::UnrecognizedToken { token, expected }) = parser.parse("a 1;") else { panic!() };
/// assert_eq!((token.0, expected), (2, vec![r#""=""#.to_string()]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ParseError<L, T, E> {
    /// The built-in lexer matches nothing here.
    InvalidToken {
        /// Where a token should have started.
        location: L,
    },
    /// The input ended too early.
    #[cfg(not(lalrpop_0_19))]
    UnrecognizedEof {
        /// The end of the last token.
        location: L,
        /// The terminals that could have come next.
        expected: Vec<String>,
    },
    /// The input ended too early.
    #[cfg(lalrpop_0_19)]
    UnrecognizedEOF {
        /// The end of the last token.
        location: L,
        /// The terminals that could have come next.
        expected: Vec<String>,
    },
    /// This token cannot come here.
    UnrecognizedToken {
        /// The token, between its start and its end.
        token: (L, T, L),
        /// The terminals that could have come instead.
        expected: Vec<String>,
    },
    /// For actions to return. The parser reports trailing input as `UnrecognizedToken`.
    ExtraToken {
        /// The token, between its start and its end.
        token: (L, T, L),
    },
    /// An external lexer or a `=>?` action failed.
    User {
        /// What it returned.
        error: E,
    },
}

// The runtime's own name for the variant, whichever package it is compiled as.
#[cfg(lalrpop_0_19)]
pub(crate) use ParseError::UnrecognizedEOF as EarlyEnd;
#[cfg(not(lalrpop_0_19))]
pub(crate) use ParseError::UnrecognizedEof as EarlyEnd;

impl<L, T, E> ParseError<L, T, E> {
    /// Whether the parse was given up since a trial passed the bound on its work. The input may
    /// well be valid. The error lies at the token where that trial began.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert!(!parser.parse("a 1;").unwrap_err().passed_trial_bound());
    /// ```
    pub fn passed_trial_bound(&self) -> bool {
        match self {
            Self::UnrecognizedToken { expected, .. } | EarlyEnd { expected, .. } => {
                matches!(&expected[..], [only] if only == TRIAL_BOUND)
            }
            _ => false,
        }
    }

    /// Converts every location.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// use nlalr_runtime::report::Position;
    ///
    /// let text = "a = 1;\n?";
    /// let error = parser.parse(text).unwrap_err().map_location(|at| Position::of(text, at));
    /// assert_eq!(error.to_string(), "Invalid token at 2:1");
    /// ```
    pub fn map_location<M>(self, convert: impl FnMut(L) -> M) -> ParseError<M, T, E> {
        self.map(convert, |token| token, |error| error)
    }

    /// Converts the token, if there is one.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// // With a token of its own, the error can outlive the text.
    /// let error = parser.parse(&String::from("a 1;")).unwrap_err().map_token(|it| it.to_string());
    /// assert!(error.to_string().starts_with("Unrecognized token `1`"));
    /// ```
    pub fn map_token<U>(self, convert: impl FnOnce(T) -> U) -> ParseError<L, U, E> {
        self.map(|location| location, convert, |error| error)
    }

    /// Converts the error in [`ParseError::User`].
    ///
    /// ```
    /// let error = nlalr_runtime::ParseError::<usize, &str, _>::from("too large");
    /// assert_eq!(error.map_error(str::to_uppercase).to_string(), "TOO LARGE");
    /// ```
    pub fn map_error<F>(self, convert: impl FnOnce(E) -> F) -> ParseError<L, T, F> {
        self.map(|location| location, |token| token, convert)
    }

    fn map<M, U, F>(
        self,
        mut at: impl FnMut(L) -> M,
        new_token: impl FnOnce(T) -> U,
        new_error: impl FnOnce(E) -> F,
    ) -> ParseError<M, U, F> {
        match self {
            Self::InvalidToken { location } => ParseError::InvalidToken { location: at(location) },
            EarlyEnd { location, expected } => EarlyEnd { location: at(location), expected },
            Self::UnrecognizedToken { token: (start, token, end), expected } => {
                let token = (at(start), new_token(token), at(end));
                ParseError::UnrecognizedToken { token, expected }
            }
            Self::ExtraToken { token: (start, token, end) } => {
                ParseError::ExtraToken { token: (at(start), new_token(token), at(end)) }
            }
            Self::User { error } => ParseError::User { error: new_error(error) },
        }
    }
}

impl<L: Display, T: Display, E: Display> Display for ParseError<L, T, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let expected = match self {
            Self::UnrecognizedToken { token: (location, ..), .. } | EarlyEnd { location, .. }
                if self.passed_trial_bound() =>
            {
                return write!(
                    out,
                    "Too many readings from {location} on: the bound on trials was passed"
                );
            }
            Self::InvalidToken { location } => return write!(out, "Invalid token at {location}"),
            Self::ExtraToken { token: (start, token, end) } => {
                return write!(out, "Extra token {token} found at {start}:{end}");
            }
            Self::User { error } => return write!(out, "{error}"),
            EarlyEnd { location, expected } => {
                write!(out, "Unrecognized EOF found at {location}")?;
                expected
            }
            Self::UnrecognizedToken { token: (start, token, end), expected } => {
                write!(out, "Unrecognized token `{token}` found at {start}:{end}")?;
                expected
            }
        };
        if expected.is_empty() {
            return Ok(());
        }
        write!(out, "\nExpected one of {}", Alternatives(expected))
    }
}

impl<L, T, E> From<E> for ParseError<L, T, E> {
    fn from(error: E) -> Self {
        Self::User { error }
    }
}

impl<L, T, E> core::error::Error for ParseError<L, T, E>
where
    L: Debug + Display,
    T: Debug + Display,
    E: Debug + Display,
{
}

/// The value of `!` in a grammar: a syntax error from which the parser went on.
///
/// ```
/// use nlalr_runtime::{ErrorRecovery, lexer::Token};
///
/// // For an action such as `! => complain(<>)`.
/// fn complain(recovery: ErrorRecovery<usize, Token<'_>, &str>) {
///     eprintln!("{}; skipped {} tokens", recovery.error, recovery.dropped_tokens.len());
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ErrorRecovery<L, T, E> {
    /// The error.
    pub error: ParseError<L, T, E>,
    /// The tokens that were skipped. Those already parsed and then given up are not among them.
    pub dropped_tokens: Vec<(L, T, L)>,
}

/// Displays as `A, B or C`.
pub(crate) struct Alternatives<'a, T>(pub &'a [T]);

impl<T: Display> Display for Alternatives<'_, T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == self.0.len() => " or ",
                _ => ", ",
            };
            write!(out, "{separator}{name}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::string::ToString;
    use alloc::vec;

    #[test]
    fn each_error_is_converted_and_displayed() {
        let names = |names: &[&str]| names.iter().map(ToString::to_string).collect();
        for (error, text) in [
            (ParseError::InvalidToken { location: 1 }, "Invalid token at 10"),
            (EarlyEnd { location: 1, expected: vec![] }, "Unrecognized EOF found at 10"),
            (
                ParseError::UnrecognizedToken {
                    token: (1, "x", 2),
                    expected: names(&["A", "B", "C"]),
                },
                "Unrecognized token `X` found at 10:20\nExpected one of A, B or C",
            ),
            (ParseError::ExtraToken { token: (1, "x", 2) }, "Extra token X found at 10:20"),
            (ParseError::from("four"), "4"),
        ] {
            let error = error.map_location(|offset| offset * 10).map_token(str::to_uppercase);
            assert_eq!(error.map_error(str::len).to_string(), text);
        }
    }
}
