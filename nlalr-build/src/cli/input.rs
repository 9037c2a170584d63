//! The input of `nlalr parse`: what a generated parser would read, and a tidied form of that.

use super::outcome::{self, Exit};
use crate::render;
use crate::source::Source;
use crate::sources::Sources;
use nlalr_core::lexer::{LexerSpec, Pattern};
use nlalr_core::pipeline::Language;
use nlalr_core::support::diagnostic::Diagnostic;
use std::io::Read;
use std::path::Path;

/// A text, and how its offsets differ from those of the file.
#[derive(Default)]
pub struct Decoded {
    pub text: String,
    /// The offsets in `text` before which a byte of the file was left out, ascending.
    dropped: Vec<usize>,
    /// The offset of the first byte that is not UTF-8.
    pub invalid: Option<usize>,
}

/// What is taken out of a text.
#[derive(Clone, Copy)]
struct Tidying {
    byte_order_mark: bool,
    carriage_returns: bool,
}

impl Decoded {
    /// Reads `bytes` as UTF-8. A byte that is none becomes a control character of the same width.
    fn new(bytes: &[u8], tidying: Tidying) -> Self {
        let body = bytes.strip_prefix("\u{feff}".as_bytes()).filter(|_| tidying.byte_order_mark);
        let body = body.unwrap_or(bytes);
        let (mut text, mut invalid, mut dropped) =
            (String::new(), None, vec![0; bytes.len() - body.len()]);
        let has_line_feeds = body.contains(&b'\n');
        for chunk in body.utf8_chunks() {
            let mut characters = chunk.valid().chars().peekable();
            while let Some(character) = characters.next() {
                match character {
                    '\r' if !tidying.carriage_returns => text.push('\r'),
                    '\r' if characters.peek() == Some(&'\n') => dropped.push(text.len() + 1),
                    '\r' if !has_line_feeds => text.push('\n'),
                    _ => text.push(character),
                }
            }
            invalid = invalid.or((!chunk.invalid().is_empty()).then_some(text.len()));
            text.extend(chunk.invalid().iter().map(|_| '\x1a'));
        }
        Self { text, dropped, invalid }
    }

    pub fn in_file(&self, offset: usize) -> usize {
        offset + self.dropped.partition_point(|&dropped| dropped <= offset)
    }
}

pub struct Input {
    pub name: String,
    bytes: Vec<u8>,
}

impl Input {
    pub fn read(path: Option<&Path>) -> Result<Self, Exit> {
        let (name, bytes) = match path.filter(|&path| path != Path::new("-")) {
            Some(path) => (path.display().to_string(), std::fs::read(path)),
            None => {
                let mut bytes = Vec::new();
                ("<stdin>".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        let bytes =
            bytes.map_err(|error| outcome::wrong_call(format!("cannot read `{name}`: {error}")))?;
        Ok(Self { name, bytes })
    }

    /// Fails, with the cause shown, unless the input is something that `language` can be given.
    pub fn check_encoding(&self, language: &Language) -> Result<(), Exit> {
        if language.lexer().is_some_and(|(spec, _)| spec.bytes) {
            return Ok(());
        }
        Source::decode(self.name.clone(), self.bytes.clone()).map(drop).map_err(|failure| {
            let sources = Sources::of_text(failure.source);
            outcome::show(&render::diagnostics(&sources, &[failure.fault]));
            Exit::Fault
        })
    }

    /// The text as it is. If only its tidied form `passes`, it is that, with a warning.
    pub fn decode(
        &self,
        language: &Language,
        by_lines: bool,
        passes: &dyn Fn(&str) -> bool,
    ) -> Decoded {
        let spec = language.lexer().map(|(spec, _)| spec);
        if spec.is_some_and(|spec| spec.bytes) {
            // One character for each byte, which is how the lexer counts them.
            let text = self.bytes.iter().copied().map(char::from).collect();
            return Decoded { text, ..Decoded::default() };
        }
        let is_utf16 = matches!(self.bytes[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        let recoded =
            is_utf16.then(|| Source::decode(String::new(), self.bytes.clone()).ok()).flatten();
        let bytes = recoded.as_ref().map_or(&self.bytes[..], |source| source.text.as_bytes());
        let carriage_returns = !spec.is_some_and(spells_carriage_returns);
        let tidied = Decoded::new(bytes, Tidying { byte_order_mark: true, carriage_returns });
        if spec.is_none() {
            return tidied;
        }
        // Between lines that are inputs of their own, no parser sees the breaks.
        let carriage_returns = carriage_returns && by_lines;
        let exact = Decoded::new(bytes, Tidying { byte_order_mark: false, carriage_returns });
        if exact.text == tidied.text || passes(&exact.text) || !passes(&tidied.text) {
            return exact;
        }
        let (change, advice) = match exact.text.strip_prefix('\u{feff}') == Some(&tidied.text) {
            true => ("without its byte-order mark", r"let no terminal begin with `\u{feff}`"),
            false => (
                r"with `\n` for its line breaks",
                r#"skip `\r`, or match a line break by `r"\r?\n"`"#,
            ),
        };
        let warning = Diagnostic::warning(format!("`{}` passes only {change}", self.name))
            .note("note: a generated parser reads its input as it is, and refuses this one")
            .note(format!("help: {advice}"));
        outcome::show(&render::message(warning));
        tidied
    }
}

/// Whether a terminal plainly asks for `\r`. Such a grammar means to tell line breaks apart.
fn spells_carriage_returns(spec: &LexerSpec) -> bool {
    spec.entries.iter().any(|entry| match &entry.pattern {
        _ if entry.terminal.is_none() => false,
        _ if entry.until.as_ref().is_some_and(|(closer, _)| closer.contains('\r')) => true,
        Pattern::Literal(text) => text.contains('\r'),
        Pattern::Regex(regex) => regex.text.contains(r"\r") && !regex.text.contains("[^"),
    })
}
