//! Turns diagnostics into text, with codespan-reporting.

use crate::source::Source;
use codespan_reporting::diagnostic::{self as report, LabelStyle};
use codespan_reporting::files::{Files, SimpleFile};
use codespan_reporting::term::{self, Chars, DisplayStyle, WriteStyle};
use nlalr_core::diagnostic::{Diagnostic, Label, Severity};
use std::io::{self, IsTerminal, Write};

/// A line longer than this is located but not quoted.
const LONGEST_QUOTED_LINE: usize = 1000;

#[derive(Clone, Copy, Debug, Default)]
pub enum ColorChoice {
    #[default]
    Auto,
    Always,
    Never,
}

impl ColorChoice {
    /// Whether to colour standard error. Cargo strips colours from a build script's messages
    /// wherever it shows none of its own, so under Cargo they are always written.
    pub fn applies(self, under_cargo: bool) -> bool {
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        match self {
            Self::Always => true,
            Self::Never => false,
            Self::Auto if variable("CARGO_TERM_COLOR") == "always" => true,
            Self::Auto if variable("CARGO_TERM_COLOR") == "never" => false,
            Self::Auto if !variable("NO_COLOR").is_empty() || variable("TERM") == "dumb" => false,
            Self::Auto => under_cargo || io::stderr().is_terminal(),
        }
    }
}

/// Messages in colour. [`Rendered::text`] takes the colours out again.
#[derive(Clone, Default)]
pub struct Rendered(pub String);

impl Rendered {
    pub fn text(&self, color: bool) -> String {
        if color {
            return self.0.clone();
        }
        let mut pieces = self.0.split('\x1b');
        let first = pieces.next().unwrap_or_default().to_string();
        pieces.fold(first, |text, piece| text + piece.split_once('m').map_or("", |it| it.1))
    }
}

/// One diagnostic that is about no file's text.
pub fn message(diagnostic: Diagnostic) -> Rendered {
    diagnostics(&Source { name: String::new(), text: String::new() }, &[diagnostic])
}

/// Each diagnostic with its excerpt of `source`, and a blank line after it.
pub fn diagnostics(source: &Source, diagnostics: &[Diagnostic]) -> Rendered {
    if diagnostics.is_empty() {
        return Rendered::default();
    }
    let file = SimpleFile::new(printable(&source.name).replace('\n', "?"), printable(&source.text));
    let mut out = Painter(Vec::new());
    for diagnostic in diagnostics {
        let quoted = diagnostic.labels.iter().all(|label| is_quotable(label, &file));
        let display_style = if quoted { DisplayStyle::Rich } else { DisplayStyle::Medium };
        let config = term::Config { display_style, chars: Chars::ascii(), ..Default::default() };
        let converted = convert(diagnostic, &file, quoted);
        if term::emit_to_write_style(&mut out, &config, &file, &converted).is_err() {
            out.0.extend(converted.message.bytes());
        }
        while !out.0.ends_with(b"\n\n") {
            out.0.push(b'\n');
        }
    }
    Rendered(String::from_utf8_lossy(&out.0).into())
}

type File = SimpleFile<String, String>;

/// `text` with no control character that a terminal would obey. Offsets stay as they are.
fn printable(text: &str) -> String {
    let visible = |character| match character {
        '\r' => ' ',
        '\0'..='\x08' | '\x0b'..='\x1f' | '\x7f' => '?',
        _ => character,
    };
    text.chars().map(visible).collect()
}

fn is_quotable(label: &Label, file: &File) -> bool {
    [label.span.start, label.span.end].into_iter().all(|offset| {
        let line = file.line_index((), offset as usize).and_then(|line| file.line_range((), line));
        line.is_ok_and(|line| line.len() <= LONGEST_QUOTED_LINE)
    })
}

fn convert(diagnostic: &Diagnostic, file: &File, quoted: bool) -> report::Diagnostic<()> {
    let mut converted = report::Diagnostic::new(match diagnostic.severity {
        Severity::Error => report::Severity::Error,
        Severity::Warning => report::Severity::Warning,
    });
    converted.message = printable(&diagnostic.message);
    if diagnostic.labels.is_empty() && !file.name().is_empty() {
        converted.message = format!("{}: {}", file.name(), converted.message);
    }
    for Label { span, message, primary } in &diagnostic.labels {
        let style = if *primary { LabelStyle::Primary } else { LabelStyle::Secondary };
        let label = report::Label::new(style, (), span.range()).with_message(printable(message));
        if !quoted
            && let (Ok(place), false) = (file.location((), label.range.start), message.is_empty())
        {
            converted
                .notes
                .push(format!("{}:{}: {}", place.line_number, place.column_number, label.message));
        }
        converted.labels.push(label);
    }
    converted.notes.extend(diagnostic.notes.iter().map(|note| printable(note)));
    converted
}

/// Writes rustc's colours as ANSI codes, which spares users the crate `termcolor`.
struct Painter(Vec<u8>);

impl Painter {
    fn paint(&mut self, code: &str) -> io::Result<()> {
        write!(self.0, "\x1b[{code}m")
    }
}

const BLUE: &str = "1;94";

impl Write for Painter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl WriteStyle for Painter {
    fn set_header(&mut self, severity: report::Severity) -> io::Result<()> {
        self.paint(if severity == report::Severity::Error { "1;91" } else { "1;33" })
    }

    fn set_header_message(&mut self) -> io::Result<()> {
        self.paint("0;1")
    }

    fn set_line_number(&mut self) -> io::Result<()> {
        self.paint(BLUE)
    }

    fn set_note_bullet(&mut self) -> io::Result<()> {
        self.paint(BLUE)
    }

    fn set_source_border(&mut self) -> io::Result<()> {
        self.paint(BLUE)
    }

    fn set_label(&mut self, severity: report::Severity, style: LabelStyle) -> io::Result<()> {
        if style == LabelStyle::Primary { self.set_header(severity) } else { self.paint(BLUE) }
    }

    fn reset(&mut self) -> io::Result<()> {
        self.paint("0")
    }
}
