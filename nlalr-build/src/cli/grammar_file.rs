//! The grammar that a command is given, in either notation.

use super::outcome::{self, Exit};
use crate::pipeline::{self, Loaded, MethodChoice, Settings, default_runtime_crate};
use crate::render;
use crate::source::{self, Source};
use crate::sources::{Position, Reader, Sources};
use nlalr_core::backend::tables::Tables;
use nlalr_core::diagnostics::conflicts::{self, Explanation, Loss, Manuscript};
use nlalr_core::diagnostics::lexer::{Clash, Pair, clashes};
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::syntax::{FileId, Spliced};
use nlalr_core::frontend::nlg::typed::Tokens;
use nlalr_core::frontend::yacc;
use nlalr_core::grammar::Grammar;
use nlalr_core::lexer::{LexerDfa, LexerSpec};
use nlalr_core::methods::{self, Built, Method, Refusal};
use nlalr_core::support::diagnostic::{Diagnostic, Edit, Span};
use nlalr_core::support::limits::Limits;
use std::path::Path;

pub struct GrammarFile {
    pub sources: Sources,
    pub settings: Settings,
    pub is_yacc: bool,
}

/// What the commands need of a grammar.
pub struct Language {
    pub grammar: Grammar,
    pub lexer: Option<(LexerSpec, LexerDfa)>,
    pub method: Method,
}

/// What a method made of a grammar.
pub struct Analysis {
    pub result: Result<Built, Refusal>,
    pub explanations: Vec<Explanation>,
    pub losses: Vec<Loss>,
}

impl GrammarFile {
    pub fn read(
        path: &Path,
        method: MethodChoice,
        features: Vec<String>,
        limits: Limits,
    ) -> Result<Self, Exit> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_yacc = extension == "y" || extension == "yy";
        let settings = Settings {
            lowering: lower::Options {
                features,
                is_lalrpop: extension == "lalrpop",
                limits,
                tries_all: method.tries_all,
            },
            method,
            file_name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            runtime_crate: default_runtime_crate(extension == "lalrpop").into(),
            ..Settings::default()
        };
        Ok(Self { sources: sources(path, is_yacc, &source::read_grammar)?, settings, is_yacc })
    }

    /// This grammar with its files as `read` gives them.
    pub fn reread(self, read: Reader) -> Result<Self, Exit> {
        Ok(Self { sources: sources(&self.sources.root().path, self.is_yacc, read)?, ..self })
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

    pub fn load(&self, log: &mut Vec<Diagnostic>) -> Option<Language> {
        let Spliced { text, faults, .. } = &self.sources.spliced;
        if self.is_yacc && faults.is_empty() {
            let mut grammar = yacc::read(text).map_err(|faults| log.extend(faults)).ok()?;
            grammar.tries_all = self.settings.method.tries_all;
            let method = self.settings.method.forced.unwrap_or_default();
            return Some(Language { grammar, lexer: None, method });
        }
        let Loaded { typed, lexer, method } = pipeline::load(&self.sources, &self.settings, log)?;
        let spec = if let Tokens::BuiltIn(spec) = typed.tokens { Some(spec) } else { None };
        Some(Language { grammar: typed.bare, lexer: spec.zip(lexer), method })
    }

    pub fn analyse(&self, language: &Language, log: &mut Vec<Diagnostic>) -> Analysis {
        let grammar = &language.grammar;
        let mut swallowed = Vec::new();
        let result = methods::build(grammar, language.method, self.limits()).and_then(|built| {
            let states = Some(built.automaton.states.len());
            Tables::check_size(grammar, &built.automaton)
                .map_err(|diagnostic| Refusal::Fault { diagnostic, states })?;
            if let Some((spec, dfa)) = &language.lexer {
                swallowed = clashes(Pair { grammar, automaton: &built.automaton, spec, dfa });
                if let Some(last) = swallowed.pop_if(|clash| clash.diagnostic.is_error()) {
                    log.extend(swallowed.drain(..).map(|clash| clash.diagnostic));
                    return Err(Refusal::Fault { diagnostic: last.diagnostic, states });
                }
            }
            Ok(built)
        });
        let manuscript = Manuscript::new(&self.sources.spliced.text, &self.settings.lowering);
        let (mut explanations, mut losses) = Default::default();
        match &result {
            Ok(built) => {
                log.extend_from_slice(&built.warnings);
                log.extend(conflicts::unranked_instances(grammar, built));
                losses = conflicts::losses(grammar, built, &manuscript);
                let loss =
                    |Clash { diagnostic, start, example }| Loss { diagnostic, start, example };
                let plain = swallowed.extract_if(.., |clash| clash.example.is_empty());
                log.extend(plain.map(|clash| clash.diagnostic));
                losses.extend(swallowed.into_iter().map(loss));
            }
            Err(refusal) => {
                explanations =
                    conflicts::explain_and_advise(grammar, refusal, &manuscript, self.limits())
            }
        }
        let analysis = Analysis { result, explanations, losses };
        log.extend(analysis.explanations.iter().map(|explanation| explanation.diagnostic.clone()));
        log.extend(analysis.losses.iter().map(|loss| loss.diagnostic.clone()));
        analysis
    }

    /// The grammar and its automaton, or the errors shown.
    pub fn build(&self) -> Result<(Language, Built), Exit> {
        self.showing(|log| {
            let language = self.load(log)?;
            let built = self.analyse(&language, log).result.ok()?;
            Some((language, built))
        })
    }
}

fn sources(path: &Path, is_yacc: bool, read: Reader) -> Result<Sources, Exit> {
    let name = path.display().to_string();
    let sources = match is_yacc {
        true => {
            read(path).map(|bytes| Sources::single(path, bytes.clone(), Source::yacc(name, bytes)))
        }
        false => Sources::load(path, name, read),
    };
    sources
        .map_err(|error| outcome::wrong_call(format!("cannot read `{}`: {error}", path.display())))
}
