//! Syntax errors as data, in the words of the language.
//!
//! With `#[diagnose]` or `#[tree]` on `grammar;`, each parser gains `diagnose`, which returns a
//! [`Diagnosis`] for each error of an input. Call it once `parse` has failed.

mod advice;
pub(crate) mod describe;
mod lexical;
pub(crate) mod reword;
mod summary;

use crate::report::{Positions, excerpt_at};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

/// One error. It displays as its message. With the built-in lexer, locations are byte offsets.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let first = parser.diagnose("a = 1 b = 2;").remove(0);
/// assert_eq!((first.span, &*first.message), (6..7, "unexpected `b`; expected `;`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis<L = usize> {
    /// What kind of error it is.
    pub problem: Problem,
    /// The text to underline.
    pub span: Range<L>,
    /// One line that says it all, such as ``unexpected `;`; expected `)` to close the `(` at 3:14``.
    pub message: String,
    /// Other places that have to do with it.
    pub labels: Vec<Label<L>>,
    /// Lines to show below the message.
    pub notes: Vec<String>,
    /// The one edit that mends it, if there is one.
    pub advice: Option<Advice<L>>,
    /// What could have come instead. After the first 1,000 errors of an input, its lists are empty.
    pub expected: Expected,
    /// Whether the input only ends too early, so that more text could make it right.
    pub is_unfinished: bool,
}

/// The kind of a [`Diagnosis`].
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::diagnosis::Problem;
///
/// assert_eq!(parser.diagnose("a = 1")[0].problem, Problem::UnexpectedEnd);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Problem {
    /// A token cannot come here.
    UnexpectedToken,
    /// The input ends early.
    UnexpectedEnd,
    /// Some text is no token.
    InvalidToken,
    /// A string, a comment or another token is never closed.
    Unterminated,
    /// A backslash starts no escape.
    BadEscape,
    /// A line belongs to no block.
    Indentation,
    /// The input passes the bound on trials, has too many errors to list, or is too long for a tree.
    Limit,
}

/// A remark on some text.
///
/// ```
/// # let lua = test_grammars::lua::ChunkParser::new();
/// let label = lua.diagnose("f(1").remove(0).labels.remove(0);
/// assert_eq!((label.span, &*label.message), (1..2, "this `(` is open until its `)`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label<L = usize> {
    /// The text.
    pub span: Range<L>,
    /// The remark.
    pub message: String,
}

/// An edit.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let mut text = String::from("a = 1 b = 2;");
/// let advice = parser.diagnose(&text).remove(0).advice.unwrap();
/// text.replace_range(advice.span, &advice.replacement.unwrap());
/// assert_eq!(text, "a = 1; b = 2;");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice<L = usize> {
    /// The text to take out. It is empty for an insertion.
    pub span: Range<L>,
    /// The text to put in; `None` if the author has to choose it, as for a name.
    pub replacement: Option<String>,
    /// The edit in words, such as ``insert `)` at 3:20``.
    pub message: String,
}

/// What can come at some place.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let expected = parser.expected_after("a = 1; b");
/// assert_eq!((expected.texts, expected.end), (vec!["=".to_string()], false));
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expected {
    /// Exactly the terminals that can come, named as in `ParseError`.
    pub terminals: Vec<String>,
    /// The texts of those that have only one, such as keywords.
    pub texts: Vec<String>,
    /// Whether the input can end here.
    pub end: bool,
    /// All of that in few words, such as `an expression`, with the likeliest first.
    pub summary: Vec<String>,
}

impl<L> Diagnosis<L> {
    pub(crate) fn new(problem: Problem, span: Range<L>, message: String) -> Self {
        let (labels, notes, advice, expected, is_unfinished) = Default::default();
        Self { problem, span, message, labels, notes, advice, expected, is_unfinished }
    }

    /// Converts every location.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// // The text lay at offset 100 of a larger file.
    /// let first = parser.diagnose("a 1;").remove(0).map_location(|offset| offset + 100);
    /// assert_eq!(first.span, 102..103);
    /// ```
    pub fn map_location<M>(self, mut convert: impl FnMut(L) -> M) -> Diagnosis<M> {
        let Self { problem, span, message, labels, notes, advice, expected, is_unfinished } = self;
        let mut moved = |span: Range<L>| convert(span.start)..convert(span.end);
        let span = moved(span);
        let label = |Label { span, message }| Label { span: moved(span), message };
        let labels = labels.into_iter().map(label).collect();
        let advice = advice.map(|Advice { span, replacement, message }| Advice {
            span: moved(span),
            replacement,
            message,
        });
        Diagnosis { problem, span, message, labels, notes, advice, expected, is_unfinished }
    }
}

impl<L> Display for Diagnosis<L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl<L: fmt::Debug> core::error::Error for Diagnosis<L> {}

/// Each of `diagnoses` with its line of `text`, the contents of the file `name`, then its advice and
/// its notes.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let diagnoses = parser.diagnose("a 1;");
/// let shown: String = nlalr_runtime::diagnosis::render(&diagnoses, "f", "a 1;").collect();
/// assert!(shown.ends_with("= help: insert `=` at 1:2"));
/// ```
pub fn render<'a>(
    diagnoses: &'a [Diagnosis],
    name: &'a str,
    text: &'a str,
) -> impl Iterator<Item = String> + 'a {
    let positions = Positions::new(text);
    diagnoses.iter().map(move |Diagnosis { span, message, notes, advice, .. }| {
        let position = positions.of(span.start);
        let mut shown = excerpt_at(position, message, name, text, span.clone());
        let margin = " ".repeat(position.line.ilog10() as usize + 1);
        shown.extend(advice.iter().map(|advice| format!("\n{margin} = help: {}", advice.message)));
        shown.extend(notes.iter().map(|note| format!("\n{margin} = note: {note}")));
        shown
    })
}
