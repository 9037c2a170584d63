//! One version of one file, and positions in it.

use super::outline::Outline;
use super::scanner;
use crate::source::Source;
use crate::sources::identity;
use lsp_types::{Position, Range, TextEdit};
use nlalr_core::support::diagnostic::Span;
use serde_json::{Value, json};
use std::path::PathBuf;

pub struct Document {
    pub path: PathBuf,
    /// As the client spells it, if it has.
    pub uri: String,
    /// The client's number, if the file is open.
    pub version: Option<i32>,
    pub bytes: Vec<u8>,
    /// As the generator decodes it. Spans point into this.
    pub text: String,
    pub outline: Outline,
    /// The file that each of the outline's includes names.
    pub includes: Vec<PathBuf>,
    line_starts: Vec<usize>,
}

impl Document {
    pub fn new(path: PathBuf, uri: String, version: Option<i32>, bytes: Vec<u8>) -> Self {
        let text = Source::grammar(String::new(), bytes.clone())
            .map_or_else(|failure| failure.source.text, |source| source.text);
        let breaks = text.match_indices(['\n', '\r']).map(|(offset, _)| offset + 1);
        let line_starts = [0].into_iter().chain(breaks).collect();
        let outline = scanner::outline(&text);
        let folder = path.parent().unwrap_or(&path);
        let includes =
            outline.includes.iter().map(|include| identity(&folder.join(&include.path))).collect();
        Self { path, uri, version, bytes, text, outline, includes, line_starts }
    }

    /// The columns that the client counts before the text of `line`: a byte-order mark.
    fn margin(&self, line: usize) -> u32 {
        (line == 0 && self.version.is_some() && self.bytes.starts_with("\u{feff}".as_bytes()))
            .into()
    }

    fn line(&self, line: usize) -> &str {
        let end = self.line_starts.get(line + 1).map_or(self.text.len(), |next| next - 1);
        &self.text[self.line_starts[line]..end]
    }

    /// Columns count UTF-16 units.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset as usize) - 1;
        let (text, length) = (self.line(line), offset as usize - self.line_starts[line]);
        let before = text.get(..length).unwrap_or(text);
        let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
        Position::new(line as u32, units as u32 + self.margin(line))
    }

    /// A position past the end of its line, or of the text, means that end.
    pub fn offset(&self, position: Position) -> u32 {
        let line = position.line as usize;
        let Some(&start) = self.line_starts.get(line) else { return self.text.len() as u32 };
        let (text, mut units) = (self.line(line), self.margin(line));
        let column = text.find(|letter: char| {
            units += letter.len_utf16() as u32;
            units > position.character
        });
        (start + column.unwrap_or(text.len())) as u32
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.range(span) })
    }

    /// Puts `text` in place of `span`, with this file's line breaks.
    pub fn edit(&self, span: Span, text: &str) -> TextEdit {
        let is_crlf = text.contains('\n') && self.bytes.windows(2).any(|pair| pair == b"\r\n");
        TextEdit::new(self.range(span), text.replace('\n', if is_crlf { "\r\n" } else { "\n" }))
    }
}
