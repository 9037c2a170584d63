//! Messages about one grammar, as values. `nlalr-build` renders them.

use crate::support::sort_by_key;

/// A range of bytes in the grammar's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Span {
    /// The bytes from `start` up to `end`.
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// The smallest span that covers both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span as an index into the text.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser is made.
    Error,
    /// The parser is made all the same.
    Warning,
}

/// An underlined piece of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// What is underlined.
    pub span: Span,
    /// The words beside it; may be empty.
    pub message: String,
    /// Whether this is the fault itself rather than its context.
    pub primary: bool,
}

/// A replacement of some of the grammar's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    /// What is replaced.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Edit {
    /// Puts `text` at `offset`.
    pub fn insertion(offset: u32, text: String) -> Self {
        Self { span: Span { start: offset, end: offset }, text }
    }
}

/// `text` after `edits`, which do not overlap. Insertions at one place keep their order.
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    sort_by_key(&mut edits, |edit| edit.span);
    let (mut edited, mut done) = (String::new(), 0);
    for Edit { span, text: new } in edits {
        edited += &text[done..span.start as usize];
        edited += new;
        done = span.end as usize;
    }
    edited + &text[done..]
}

/// A way to remove what a diagnostic is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, to follow `help:`.
    pub message: String,
    /// Its edits; none if it is a matter of how nlalr is called.
    pub edits: Vec<Edit>,
}

impl Fix {
    /// A fix of these parts, with its edits in the order of the text.
    pub fn new(message: impl Into<String>, mut edits: Vec<Edit>) -> Self {
        sort_by_key(&mut edits, |edit| edit.span);
        Self { message: message.into(), edits }
    }
}

/// One fault or doubt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// The headline.
    pub message: String,
    /// The places involved.
    pub labels: Vec<Label>,
    /// Paragraphs below the source excerpt.
    pub notes: Vec<String>,
    /// Ways to remove it, best first.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    /// An error with no label yet.
    pub fn error(message: impl Into<String>) -> Self {
        let (labels, notes, fixes) = Default::default();
        Self { severity: Severity::Error, message: message.into(), labels, notes, fixes }
    }

    /// A warning with no label yet.
    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Underlines the fault.
    pub fn primary(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into(), primary: true });
        self
    }

    /// Underlines context.
    pub fn secondary(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into(), primary: false });
        self
    }

    /// Adds a paragraph.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
