//! The results of automatic repair.
//!
//! With `#[repair]` on `grammar;`, each parser gains `parse_with_repair`. It takes the arguments of
//! `parse`, mends every syntax error with as small an edit as it can find, and returns [`Repaired`].

use crate::error::ParseError;
use crate::lexer::replay::{Recorded, Replay};
use crate::lexer::source::{ErrorOf, Lexeme, Source};
use crate::lexer::source_text::SourceText;
use crate::recovery::{Change, ERRORS_IN_FULL, Mended, Recovery};
use crate::report::{Position, advice, quoted};
use crate::tables::glossary::Language;
use crate::tables::{Slot, Terminal};
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;

/// Finds and mends the errors of `source`, and has `parse` build the value if that is honest.
#[doc(hidden)]
pub fn repair<S: Source, V>(
    language: Language<'static>,
    text: Option<SourceText<'_, S::Location>>,
    source: S,
    parse: impl FnOnce(Recorded<S>) -> Result<V, ErrorOf<S>>,
) -> Repaired<V, S::Location, S::Token, S::Error> {
    let (Language { tables, glossary, .. }, mut errors) = (language, Vec::new());
    let (mut recovery, mut made_up) = (Recovery::new(language, text, source), Vec::new());
    while recovery.next_error().is_some() {
        let (error, fix) = (recovery.parse_error(errors.len() < ERRORS_IN_FULL), recovery.fix());
        made_up.extend(fix.changes.iter().filter_map(|change| change.inserted));
        let first = fix.changes.first().and_then(|change| change.inserted);
        let wanted = first.filter(|_| !fix.is_guess).map(|terminal| glossary.label(terminal));
        let repair = fix.changes.into_iter().map(|change| Edit::of(change, tables.names)).collect();
        errors.push(Mistake { error, repair, wanted });
    }
    let Mended { source, lexemes, is_complete, .. } = recovery.finish();
    let has_value = |terminal| {
        let lexeme = Lexeme::bare(terminal, source.origin());
        tables.slot(terminal) == Slot::NONE || source.value(lexeme).is_some()
    };
    if !(is_complete && made_up.into_iter().all(has_value)) {
        return Repaired { value: None, errors };
    }
    let value = parse(Replay { source, lexemes: lexemes.into_iter() })
        .map_err(|error| errors.push(Mistake { error, repair: Vec::new(), wanted: None }))
        .ok();
    Repaired { value, errors }
}

/// All the errors of an input, and its value once they are mended.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let repaired = parser.parse_with_repair("a = 1 b = 2;");
/// assert_eq!((repaired.value, repaired.errors.len()), (Some(vec![("a", 1), ("b", 2)]), 1));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repaired<V, L, T, E> {
    /// The value of the mended input. There is none if an error could not be mended, if an action
    /// failed, or if an action would read a token whose text had to be made up, such as a name.
    pub value: Option<V>,
    /// The syntax errors in the order of the input, then the error of an action if one failed.
    pub errors: Vec<Mistake<L, T, E>>,
}

/// An error and what mends it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mistake<L, T, E> {
    /// The error, at the token where it showed.
    pub error: ParseError<L, T, E>,
    /// The edits in the order of the input; none if no repair was found. They may start a few
    /// tokens before the error.
    pub repair: Vec<Edit<L>>,
    /// What a message calls the terminal that the first edit adds, unless many others would do.
    wanted: Option<&'static str>,
}

impl<T, E> Mistake<usize, T, E> {
    /// Advice for the author of `text`, such as ``delete `x` at 3:14``. There is none for a guess: a
    /// repair of several edits, or one keyword or operator of many that would do.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let mistake = parser.parse_with_repair("a = 1 b = 2;").errors.remove(0);
    /// assert_eq!(mistake.advice_for("a = 1 b = 2;").unwrap(), "insert `;` at 1:6");
    /// ```
    pub fn advice_for(&self, text: &str) -> Option<String> {
        let [edit] = &self.repair[..] else { return None };
        let found = match *edit {
            Edit::Insert { .. } | Edit::Replace { .. } if self.wanted.is_none() => return None,
            Edit::Insert { .. } => None,
            Edit::Delete { start, end, .. } | Edit::Replace { start, end, .. } => {
                Some(quoted(text.get(start..end).filter(|found| !found.is_empty())?))
            }
        };
        advice(found.as_deref(), self.wanted, Some(Position::of(text, *edit.location())))
    }
}

impl<L, T, E> Mistake<L, T, E> {
    /// The repair in words, such as ``insert `)`, then insert `;` ``; empty if there is none.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.parse_with_repair("a = 1").errors[0].advice(), "insert `;`");
    /// ```
    pub fn advice(&self) -> String {
        self.repair.iter().map(|edit| alloc::format!("{edit}")).collect::<Vec<_>>().join(", then ")
    }
}

/// A change of one token. Terminals are named as in `expected`.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// use nlalr_runtime::repair::Edit;
///
/// let edits = parser.parse_with_repair("a = 1;;").errors.remove(0).repair;
/// assert!(matches!(edits[..], [Edit::Delete { start: 6, end: 7, .. }]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit<L> {
    /// A token is missing.
    Insert {
        /// The end of the token before it.
        location: L,
        /// Its terminal.
        terminal: &'static str,
    },
    /// A token is too many.
    Delete {
        /// Its start.
        start: L,
        /// Its end.
        end: L,
        /// Its terminal, or `None` for text that is no token.
        found: Option<&'static str>,
    },
    /// A token should be another.
    Replace {
        /// Its start.
        start: L,
        /// Its end.
        end: L,
        /// Its terminal, or `None` for text that is no token.
        found: Option<&'static str>,
        /// The terminal that it should be.
        terminal: &'static str,
    },
}

impl<L> Edit<L> {
    fn of(Change { span, deleted, inserted }: Change<L>, names: &[&'static str]) -> Self {
        let (Range { start, end }, name) = (span, |terminal: Terminal| names[terminal.0 as usize]);
        let found = deleted.filter(|&terminal| terminal != Terminal::FAULT).map(name);
        match inserted.map(name) {
            Some(terminal) if deleted.is_some() => Self::Replace { start, end, found, terminal },
            Some(terminal) => Self::Insert { location: start, terminal },
            None => Self::Delete { start, end, found },
        }
    }

    /// Where it starts.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(*parser.parse_with_repair("a = 1").errors[0].repair[0].location(), 5);
    /// ```
    pub fn location(&self) -> &L {
        let (Self::Insert { location: start, .. }
        | Self::Delete { start, .. }
        | Self::Replace { start, .. }) = self;
        start
    }
}

impl<L> Display for Edit<L> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Insert { terminal, .. } => write!(out, "insert {}", Name(Some(terminal))),
            Self::Delete { found, .. } => write!(out, "delete {}", Name(found)),
            Self::Replace { found, terminal, .. } => {
                write!(out, "replace {} with {}", Name(found), Name(Some(terminal)))
            }
        }
    }
}

/// Displays a quoted terminal between backticks, and a named one as it is.
struct Name(Option<&'static str>);

impl Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(name) = self.0 else { return out.write_str("the stray text") };
        match name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(text) => write!(out, "`{}`", text.replace("\\\"", "\"").replace("\\\\", "\\")),
            None => out.write_str(name),
        }
    }
}
