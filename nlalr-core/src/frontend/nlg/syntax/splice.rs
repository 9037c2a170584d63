//! Joins the files of a grammar into one text, which is what every [`Span`] points into.
//!
//! A file stands where it is first included, so the order of the text is that of the declarations.
//! Every byte of every file is there once. Each `include`, and the heading of each included file,
//! is overwritten with blanks, which leaves an ordinary grammar. Files are first read one by one,
//! so that what one leaves open is not closed by the next.

use super::cursor::Cursor;
use super::declarations::read;
use super::tree::Include;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::{FILE_BYTES, REPORTED_FAULTS};
use crate::support::{Id, define_id};

define_id! {
    /// A file of a grammar. They are numbered as they are opened.
    pub FileId
}

impl FileId {
    /// The file that includes the others.
    pub const ROOT: Self = Self(0);
}

/// What comes of opening the file that an `include` names.
pub enum Opened {
    /// The text of a file that is new, and why that is not its true text, if it is not.
    New(String, Option<Diagnostic>),
    /// The grammar has this file already.
    Known,
    /// Why there is no text.
    Failed(Diagnostic),
}

/// What a file is, taken by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// It has a `grammar` line.
    Grammar,
    /// It has none, but may be meant to: it has a `pub` rule, a syntax error, or nothing at all.
    Doubtful,
    /// It is of use only where it is included.
    Part,
}

impl Role {
    /// The role of the file that holds `text`.
    pub fn of(text: &str) -> Self {
        let (reader, faults) = read(text);
        let is_empty = Cursor::at(text, 0).token.text.is_empty();
        let has_parser = reader.file.rules.iter().any(|rule| rule.visibility.is_some());
        match reader.header {
            Some(_) => Self::Grammar,
            None if has_parser || is_empty || !faults.is_empty() => Self::Doubtful,
            None => Self::Part,
        }
    }
}

/// A stretch of one file. A line break parts it from the next, so its end is its own too.
#[derive(Clone, Copy, Debug)]
struct Piece {
    file: FileId,
    in_file: Span,
    start: u32,
}

/// The text of a whole grammar, and the way back to its files.
#[derive(Clone, Debug, Default)]
pub struct Spliced {
    /// A grammar with no `include`, unless there are faults.
    pub text: String,
    /// What is wrong with the files, each taken by itself.
    pub faults: Vec<Diagnostic>,
    pieces: Vec<Piece>,
}

/// A file that is partly copied.
struct Pending {
    file: FileId,
    text: String,
    copied: u32,
    includes: std::vec::IntoIter<Include>,
    /// Nothing is put before this offset, as the `grammar` line must come first.
    body: u32,
}

impl Spliced {
    /// A text that includes nothing.
    pub fn whole(text: &str) -> Self {
        let piece = Piece { file: FileId::ROOT, in_file: Span::new(0, text.len()), start: 0 };
        Self { text: text.into(), faults: Vec::new(), pieces: vec![piece] }
    }

    /// Follows the includes of `root`. `open` gets the including file and the path as written.
    pub fn new(root: &str, open: &mut dyn FnMut(FileId, &str) -> Opened) -> Self {
        if !root.contains("include") || read(root).0.file.includes.is_empty() {
            return Self::whole(root);
        }
        let (mut spliced, mut faults) = (Self::default(), Vec::new());
        let mut stack = vec![Pending::new(FileId::ROOT, root.into(), None, &mut faults)];
        let (mut files, mut bytes) = (1, root.len());
        while let Some(top) = stack.last_mut() {
            let Some(Include { path, span }) = top.includes.next() else {
                spliced.copy(top, top.text.len() as u32);
                stack.pop();
                continue;
            };
            let opened =
                if bytes > FILE_BYTES { Opened::Known } else { open(top.file, &path.text) };
            match opened {
                Opened::Known => {}
                Opened::Failed(fault) => faults.push((top.file, fault.primary(path.span, ""))),
                Opened::New(text, fault) => {
                    bytes += text.len() + 2;
                    if bytes > FILE_BYTES {
                        let limit = FILE_BYTES >> 20;
                        let message = format!("the files together exceed the limit of {limit} MiB");
                        faults.push((top.file, Diagnostic::error(message).primary(path.span, "")));
                    }
                    spliced.copy(top, span.end.max(top.body));
                    stack.push(Pending::new(FileId::new(files), text, fault, &mut faults));
                    files += 1;
                }
            }
        }
        spliced.text.pop();
        for (file, mut fault) in faults.into_iter().take(REPORTED_FAULTS) {
            for label in &mut fault.labels {
                label.span = spliced.span_of(file, label.span);
            }
            spliced.faults.push(fault);
        }
        spliced
    }

    fn copy(&mut self, from: &mut Pending, end: u32) {
        let in_file = Span { start: std::mem::replace(&mut from.copied, end), end };
        self.pieces.push(Piece { file: from.file, in_file, start: self.text.len() as u32 });
        self.text += &from.text[in_file.range()];
        self.text.push('\n');
    }

    /// The file in which `span` starts, and as much of it as lies there in one piece.
    pub fn locate(&self, span: Span) -> (FileId, Span) {
        let index = self.pieces.partition_point(|piece| piece.start <= span.start);
        let Piece { file, in_file, start } = self.pieces[index - 1];
        let moved = |offset: u32| (offset - start + in_file.start).min(in_file.end);
        (file, Span { start: moved(span.start), end: moved(span.end) })
    }

    /// Where `span` of `file` lies in the text. It undoes [`Self::locate`].
    pub fn span_of(&self, file: FileId, span: Span) -> Span {
        let holds = |piece: &&Piece| piece.file == file && piece.in_file.start <= span.start;
        let Some(Piece { in_file, start, .. }) = self.pieces.iter().rfind(holds) else {
            return Span::default();
        };
        let moved = |offset: u32| offset.min(in_file.end) - in_file.start + start;
        Span { start: moved(span.start), end: moved(span.end) }
    }

    /// Whether `span` starts in a file other than the root.
    pub fn is_included(&self, span: Span) -> bool {
        self.locate(span).0 != FileId::ROOT
    }
}

impl Pending {
    fn new(
        file: FileId,
        mut text: String,
        decoding_fault: Option<Diagnostic>,
        faults: &mut Vec<(FileId, Diagnostic)>,
    ) -> Self {
        let (reader, mut syntax_faults) = read(&text);
        if file == FileId::ROOT {
            reader.require_header(&mut syntax_faults);
        }
        let own = decoding_fault.map_or(syntax_faults, |fault| vec![fault]);
        faults.extend(own.into_iter().map(|fault| (file, fault)));
        let (kept, dropped) = match file {
            FileId::ROOT => (&reader.heading[..], &[][..]),
            _ => (&[][..], &reader.heading[..]),
        };
        let includes = reader.file.includes;
        for span in includes.iter().map(|include| &include.span).chain(dropped) {
            text.replace_range(span.range(), &" ".repeat(span.range().len()));
        }
        let body = kept.last().map_or(0, |span| span.end);
        Self { file, text, copied: 0, includes: includes.into_iter(), body }
    }
}
