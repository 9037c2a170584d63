//! Turns diagnostics into text, with codespan-reporting.

mod excerpt;
mod notes;

use crate::source::Source;
use crate::sources::{SourceFile, Sources};
use codespan_reporting::diagnostic::{self as report, LabelStyle};
use codespan_reporting::term::{self, Chars, WriteStyle};
use excerpt::{Excerpts, File, Printable};
use nlalr_core::frontend::nlg::syntax::FileId;
use nlalr_core::support::diagnostic::{Diagnostic, Label, Severity};
use std::io::{self, IsTerminal, Write};

/// The columns of a message.
const WIDTH: usize = 100;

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
        pieces.fold(first, |text, piece| text + piece.split_once('m').map_or("", |(_, rest)| rest))
    }
}

/// One diagnostic that is about no file's text.
pub fn message(diagnostic: Diagnostic) -> Rendered {
    diagnostics(
        &Sources::of_text(Source { name: String::new(), text: String::new() }),
        &[diagnostic],
    )
}

/// Each diagnostic with its excerpts of `sources`, and a blank line after it.
pub fn diagnostics(sources: &Sources, diagnostics: &[Diagnostic]) -> Rendered {
    if diagnostics.is_empty() {
        return Rendered::default();
    }
    let file = |SourceFile { source, .. }: &SourceFile| {
        File::new(printable(&source.name).replace('\n', "?"), printable(&source.text))
    };
    let files = sources.files.iter().map(file).collect();
    let grammar = Printable { files, spliced: &sources.spliced };
    let mut out = Painter(Vec::new());
    for diagnostic in diagnostics {
        let config = term::Config { chars: Chars::ascii(), ..Default::default() };
        let excerpts = grammar.excerpts(&diagnostic.labels);
        let converted = convert(diagnostic, &grammar, &excerpts);
        let start = out.0.len();
        if term::emit_to_write_style(&mut out, &config, &excerpts, &converted).is_err() {
            out.0.extend(converted.message.bytes());
        }
        let text = String::from_utf8_lossy(&out.0.split_off(start)).into_owned();
        out.0.extend(
            text.split_inclusive('\n')
                .flat_map(|line| folded(line, &converted.labels).into_bytes()),
        );
        while !out.0.ends_with(b"\n\n") {
            out.0.push(b'\n');
        }
    }
    Rendered(String::from_utf8_lossy(&out.0).into())
}

/// `text` with no control character that a terminal would obey. Offsets stay as they are.
fn printable(text: &str) -> String {
    let visible = |character| match character {
        '\r' => ' ',
        '\0'..='\x08' | '\x0b'..='\x1f' | '\x7f' => '?',
        _ => character,
    };
    text.chars().map(visible).collect()
}

/// `line`, with the words of a label moved below it if they reach past the width.
fn folded(line: &str, labels: &[report::Label<FileId>]) -> String {
    let plain = Rendered(line.into()).text(false);
    let words = labels
        .iter()
        .map(|label| label.message.as_str())
        .filter(|words| plain.trim_end().ends_with(words));
    let (Some(words), Some(margin), true) =
        (words.max_by_key(|words| words.len()), plain.find('|'), plain.chars().count() > WIDTH + 1)
    else {
        return line.into();
    };
    let Some((before, after)) = line.rsplit_once(words).filter(|_| !words.is_empty()) else {
        return line.into();
    };
    let below = |words: &str| {
        format!("\n{:margin$}|{words:>room$}", "", room = WIDTH.saturating_sub(margin + 1))
    };
    format!("{before}{}{after}", notes::wrapped(words).lines().map(below).collect::<String>())
}

fn convert(
    diagnostic: &Diagnostic,
    grammar: &Printable,
    excerpts: &Excerpts,
) -> report::Diagnostic<FileId> {
    let root = grammar.files[FileId::ROOT].name();
    let mut converted = report::Diagnostic::new(match diagnostic.severity {
        Severity::Error => report::Severity::Error,
        Severity::Warning => report::Severity::Warning,
    });
    converted.message = printable(&diagnostic.message);
    if diagnostic.labels.is_empty() && !root.is_empty() {
        converted.message = format!("{root}: {}", converted.message);
    } else if !diagnostic.labels.is_empty()
        && "warning: ".len() + converted.message.chars().count() > WIDTH
    {
        converted.message = notes::wrapped(&converted.message).replace('\n', "\n       ");
    }
    for Label { span, message, primary } in &diagnostic.labels {
        let (file, span) = grammar.spliced.locate(*span);
        let style = if *primary { LabelStyle::Primary } else { LabelStyle::Secondary };
        converted.labels.push(
            report::Label::new(style, file, excerpts.0[&file].range(span))
                .with_message(printable(message)),
        );
    }
    // A note about no place in a grammar may hold a path, which must stay in one piece.
    let fit =
        |note: &str| if diagnostic.labels.is_empty() { note.into() } else { notes::wrapped(note) };
    converted.notes.extend(diagnostic.notes.iter().map(|note| fit(&printable(note))));
    converted
        .notes
        .extend(diagnostic.fixes.iter().map(|fix| printable(&notes::help(fix, grammar))));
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
