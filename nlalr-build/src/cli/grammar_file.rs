//! The grammar that a command is given, in either notation.

use super::outcome::{self, Exit};
use crate::render;
use crate::source::{self, Source};
use crate::sources::{Position, Reader, Sources};
use nlalr_core::frontend::nlg::syntax::FileId;
use nlalr_core::grammar::Notation;
use nlalr_core::pipeline::{self, Analysis, Goal, Language, Settings};
use nlalr_core::support::diagnostic::{Diagnostic, Edit, Span};
use nlalr_core::support::limits::Limits;
use std::path::Path;

pub struct GrammarFile {
    pub sources: Sources,
    pub settings: Settings,
}

/// `settings` with what the name of the file at `path` says.
pub fn settings_for(path: &Path, mut settings: Settings) -> Settings {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    if extension == "y" || extension == "yy" {
        settings.notation = Notation::Yacc;
    }
    settings.lowering.is_lalrpop = extension == "lalrpop";
    settings.file_name = path.file_name().unwrap_or_default().to_string_lossy().into();
    settings
}

impl GrammarFile {
    pub fn read(path: &Path, settings: Settings) -> Result<Self, Exit> {
        let settings = settings_for(path, settings);
        Ok(Self { sources: sources(path, settings.notation, &source::read_grammar)?, settings })
    }

    /// This grammar with its files as `read` gives them.
    pub fn reread(self, read: Reader) -> Result<Self, Exit> {
        Ok(Self {
            sources: sources(&self.sources.root().path, self.settings.notation, read)?,
            ..self
        })
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.sources.root().source.name
    }

    /// `file:line:column`
    pub fn place(&self, span: Span) -> String {
        let Position { file, line, column } = self.sources.position(span);
        format!("{}:{line}:{column}", self.sources.files[file].source.name)
    }

    /// The text of `file` with its own line breaks and byte-order mark, if it is UTF-8.
    pub fn text_on_disk(&self, file: FileId) -> Option<&str> {
        std::str::from_utf8(&self.sources.files[file].bytes).ok()
    }

    /// The file that `edit` changes, and the edit for that text of it.
    pub fn edit_on_disk(&self, edit: &Edit) -> (FileId, Edit) {
        let (file, span) = self.sources.spliced.locate(edit.span);
        let text = self.text_on_disk(file).unwrap_or_default();
        let on_disk = |offset: u32| {
            let mut offset = offset as usize + if text.starts_with('\u{feff}') { 3 } else { 0 };
            for (index, _) in text.match_indices("\r\n") {
                offset += usize::from(index < offset);
            }
            offset
        };
        let line_break =
            ["\r\n", "\n", "\r"].into_iter().find(|ending| text.contains(ending)).unwrap_or("\n");
        let span = Span::new(on_disk(span.start), on_disk(span.end));
        (file, Edit { span, text: edit.text.replace('\n', line_break) })
    }

    pub fn limits(&self) -> &Limits {
        &self.settings.lowering.limits
    }

    /// Runs `step` and shows what it logs. It yields nothing only after logging an error.
    pub fn showing<T>(
        &self,
        step: impl FnOnce(&mut Vec<Diagnostic>) -> Option<T>,
    ) -> Result<T, Exit> {
        let mut log = Vec::new();
        let result = step(&mut log);
        outcome::show(&render::diagnostics(&self.sources, &log));
        result.ok_or(Exit::Fault)
    }

    /// The grammar without an automaton, or the errors shown.
    pub fn language(&self) -> Result<Language, Exit> {
        self.showing(|log| pipeline::read(&self.sources.spliced, &self.settings, log))
    }

    /// Runs the whole pipeline, and keeps no module.
    pub fn check(&self, log: &mut Vec<Diagnostic>) -> Option<Analysis> {
        Some(pipeline::run(&self.sources, &self.settings, Goal::Verdict, log)?.0)
    }
}

fn sources(path: &Path, notation: Notation, read: Reader) -> Result<Sources, Exit> {
    let name = path.display().to_string();
    let sources = match notation {
        Notation::Yacc => {
            read(path).map(|bytes| Sources::single(path, bytes.clone(), Source::yacc(name, bytes)))
        }
        Notation::Nlg => Sources::load(path, name, read),
    };
    sources
        .map_err(|error| outcome::wrong_call(format!("cannot read `{}`: {error}", path.display())))
}
