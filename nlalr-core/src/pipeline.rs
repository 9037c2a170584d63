//! The one list of stages, from a grammar's text to its Rust module.
//!
//! Build scripts, `nlalr generate`, `nlalr check` and the language server all call [`run`], so they
//! refuse the same grammars. A command that needs less stops after [`read`] or [`analyse`].
//!
//! Each stage adds its diagnostics to `log`. One that yields nothing has logged an error.

use crate::backend::listing;
use crate::backend::rust::{self, FastCode};
use crate::diagnostics::conflicts::{self, Explanation, GrammarText};
use crate::diagnostics::lexer::Pair;
use crate::diagnostics::{self, WithExample};
use crate::frontend::nlg::lower;
use crate::frontend::nlg::syntax::Spliced;
use crate::frontend::nlg::typed::TypedGrammar;
use crate::frontend::{self, Read};
use crate::grammar::{Grammar, Notation};
use crate::lexer::{self, LexerDfa, LexerSpec};
use crate::methods::{self, Built, Method, Refusal};
use crate::support::diagnostic::{Diagnostic, Span};

/// All that a module depends on, besides the grammar's text.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The notation of the text.
    pub notation: Notation,
    /// The features and the limits.
    pub lowering: lower::Options,
    /// A method that overrules the grammar's `#[method]`.
    pub forced_method: Option<Method>,
    /// The method for a grammar that names none.
    pub default_method: Method,
    /// What the module calls the grammar's file.
    pub file_name: String,
    /// The name under which the user's crate knows the runtime, if it is not the usual one.
    pub runtime_crate: Option<String>,
    /// What is written besides the parser.
    pub style: Style,
    /// When states get code besides their tables.
    pub fast_code: FastCode,
}

/// What is written besides the parser, and how.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Whether the module ends in a comment that lists the states.
    pub comments: bool,
    /// Whether its lines have no indentation.
    pub unindented: bool,
    /// Whether that list is also made as a text of its own.
    pub report: bool,
}

/// The files of a grammar.
pub trait Files {
    /// Their text, joined into one.
    fn spliced(&self) -> &Spliced;
    /// The file's name and the line at which `span` starts, if the first file is called `root`.
    fn place(&self, span: Span, root: &str) -> (String, usize);
}

/// What [`read`] yields.
pub struct Language {
    /// What the front end has made.
    pub read: Read,
    /// The method that applies.
    pub method: Method,
    dfa: Option<LexerDfa>,
}

impl Language {
    /// The rules.
    pub fn grammar(&self) -> &Grammar {
        self.read.grammar()
    }

    /// The built-in lexer, if the grammar has one.
    pub fn lexer(&self) -> Option<(&LexerSpec, &LexerDfa)> {
        self.read.typed()?.tokens.built_in().zip(self.dfa.as_ref())
    }
}

/// What [`analyse`] yields. The diagnostics in it are in the log too.
pub struct Analysis {
    /// The grammar.
    pub language: Language,
    /// Its automaton, or why it has no parser.
    pub result: Result<Built, Refusal>,
    /// That refusal in words, with examples and fixes.
    pub explanations: Vec<Explanation>,
    /// The warnings for sentences that the parser or the lexer loses.
    pub losses: Vec<WithExample>,
}

/// What the caller of [`run`] wants.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The module.
    Module,
    /// Only to know whether there is one, so work that cannot fail may be left out.
    Verdict,
}

/// What is written for a grammar.
pub struct Generated {
    /// The Rust module.
    pub module: String,
    /// The list of states, if [`Style::report`] asks for it.
    pub report: Option<String>,
}

/// The first stages: the front end, the lexer's DFA and the choice of a method.
pub fn read(files: &Spliced, settings: &Settings, log: &mut Vec<Diagnostic>) -> Option<Language> {
    let read = frontend::read(files, settings.notation, &settings.lowering, log)?;
    let declared = read.typed().and_then(|typed| typed.header.method.as_ref());
    let declared = declared.map(|(name, span)| {
        name.parse()
            .map_err(|reason: String| log.push(Diagnostic::error(reason).primary(*span, "")))
    });
    let mut dfa = None;
    if let Some(spec) = read.typed().and_then(|typed| typed.tokens.built_in()) {
        let built = lexer::build(spec, &settings.lowering.limits);
        let built = built.map_err(|faults| log.extend(faults)).ok()?;
        log.extend(lexer::lint(spec, &built));
        dfa = Some(built);
    }
    let declared = declared.transpose().ok()?;
    let method = settings.forced_method.or(declared).unwrap_or(settings.default_method);
    Some(Language { read, method, dfa })
}

/// The stages of [`read`], then the automaton, and then its warnings or the causes of its conflicts.
pub fn analyse(
    files: &Spliced,
    settings: &Settings,
    log: &mut Vec<Diagnostic>,
) -> Option<Analysis> {
    let language = read(files, settings, log)?;
    let (grammar, limits) = (language.grammar(), &settings.lowering.limits);
    let text = GrammarText::new(&files.text, &settings.lowering);
    let (mut explanations, mut losses) = (Vec::new(), Vec::new());
    let result = methods::build(grammar, language.method, limits).and_then(|built| {
        losses = warnings(&language, &built, &text, log)?;
        Ok(built)
    });
    if let Err(refusal) = &result {
        explanations = conflicts::explain_and_advise(grammar, refusal, &text, limits);
        log.extend(explanations.iter().map(|explanation| explanation.diagnostic.clone()));
    }
    Some(Analysis { language, result, explanations, losses })
}

/// Logs every warning that takes an automaton to find, and returns those that have an example. It
/// fails if the lexer does not fit the automaton.
fn warnings(
    language: &Language,
    built: &Built,
    text: &GrammarText,
    log: &mut Vec<Diagnostic>,
) -> Result<Vec<WithExample>, Refusal> {
    let (grammar, automaton) = (language.grammar(), &built.automaton);
    let mut lexical = language.lexer().map_or(Vec::new(), |(spec, dfa)| {
        diagnostics::lexer::check(Pair { grammar, automaton, spec, dfa })
    });
    if let Some(last) = lexical.pop_if(|found| found.diagnostic.is_error()) {
        log.extend(lexical.into_iter().map(|found| found.diagnostic));
        return Err(refusal(last.diagnostic, built));
    }
    log.extend_from_slice(&built.warnings);
    log.extend(conflicts::unranked_instances(grammar, built));
    let mut losses = conflicts::losses(grammar, built, text);
    for found in lexical {
        if found.example.is_empty() { log.push(found.diagnostic) } else { losses.push(found) }
    }
    log.extend(losses.iter().map(|loss| loss.diagnostic.clone()));
    Ok(losses)
}

/// Every stage: those of [`analyse`], then the tables and the Rust. If one of those fails, the
/// analysis holds that refusal in place of its automaton.
pub fn run(
    files: &dyn Files,
    settings: &Settings,
    goal: Goal,
    log: &mut Vec<Diagnostic>,
) -> Option<(Analysis, Option<Generated>)> {
    let mut analysis = analyse(files.spliced(), settings, log)?;
    let Ok(built) = &analysis.result else { return Some((analysis, None)) };
    let generated = match &analysis.language.read {
        Read::Typed(typed) => write(files, typed, &analysis.language, built, settings).map(Some),
        #[cfg(feature = "tools")]
        Read::Bare(grammar) => write_imported(grammar, built, settings, goal),
    };
    if let Err(diagnostic) = &generated {
        log.push(diagnostic.clone());
        analysis.explanations.push(Explanation { diagnostic: diagnostic.clone(), conflict: None });
        analysis.result = Err(refusal(diagnostic.clone(), built));
    }
    Some((analysis, generated.ok().flatten().filter(|_| goal == Goal::Module)))
}

fn refusal(diagnostic: Diagnostic, built: &Built) -> Refusal {
    Refusal::Fault { diagnostic, states: Some(built.automaton.states.len()) }
}

fn write(
    files: &dyn Files,
    typed: &TypedGrammar,
    language: &Language,
    built: &Built,
    settings: &Settings,
) -> Result<Generated, Diagnostic> {
    let Settings { lowering, file_name, style, .. } = settings;
    let (grammar, automaton) = (&typed.bare, &built.automaton);
    let twin = match typed.header.diagnose {
        true => methods::canonical_twin(grammar, automaton, language.method, &lowering.limits),
        false => None,
    };
    let usual_crate = if lowering.is_lalrpop { "lalrpop_util" } else { "nlalr_runtime" };
    let module = rust::module(&rust::Input {
        typed,
        automaton,
        twin: twin.as_ref(),
        lexer: language.dfa.as_ref(),
        place: &|span| files.place(span, file_name),
        file_name,
        runtime_crate: settings.runtime_crate.as_deref().unwrap_or(usual_crate),
        fast_code: settings.fast_code,
    })?;
    let mut module = rust::indented(&module, if style.unindented { "" } else { "    " });
    let listing = (style.comments || style.report).then(|| listing::text(grammar, built));
    if style.comments {
        let lines = listing.iter().flat_map(|listing| listing.lines());
        module.extend(lines.map(|line| format!("// {}\n", line.replace(char::is_control, " "))));
    }
    Ok(Generated { module, report: listing.filter(|_| style.report) })
}

/// Rules without types become Rust by way of the `.nlg` text that `nlalr import` prints.
#[cfg(feature = "tools")]
fn write_imported(
    grammar: &Grammar,
    built: &Built,
    settings: &Settings,
    goal: Goal,
) -> Result<Option<Generated>, Diagnostic> {
    use crate::backend::tables::{LexerTables, Tables};

    let text = frontend::yacc::import(grammar);
    let line_ends = text.match_indices('\n').map(|(offset, _)| offset as u32).collect();
    let imported = Imported { spliced: Spliced::whole(&text), line_ends };
    let (settings, mut log) = (Settings { notation: Notation::Nlg, ..settings.clone() }, vec![]);
    // That text has the same automaton, and building it again would double the time of `check`.
    if goal == Goal::Verdict
        && Tables::fit_easily(grammar, &built.automaton)
        && let Some(language) = read(&imported.spliced, &settings, &mut Vec::new())
        && language.lexer().is_none_or(|(spec, dfa)| LexerTables::new(spec, dfa).is_ok())
    {
        return Ok(None);
    }
    let generated = run(&imported, &settings, Goal::Module, &mut log).and_then(|(_, made)| made);
    generated.map(Some).ok_or_else(|| {
        let fault = log.into_iter().find(Diagnostic::is_error).expect("a failed stage logs why");
        // Its places lie in a text that the author does not have.
        let line = fault.labels.first().map(|label| imported.place(label.span, "").1);
        let line = line.map_or(String::new(), |line| format!("line {line} of "));
        Diagnostic { labels: Vec::new(), fixes: Vec::new(), ..fault }
            .note(format!("note: this is about {line}the grammar that `nlalr import` prints"))
    })
}

#[cfg(feature = "tools")]
struct Imported {
    spliced: Spliced,
    line_ends: Vec<u32>,
}

#[cfg(feature = "tools")]
impl Files for Imported {
    fn spliced(&self) -> &Spliced {
        &self.spliced
    }

    fn place(&self, span: Span, root: &str) -> (String, usize) {
        (root.into(), self.line_ends.partition_point(|&end| end < span.start) + 1)
    }
}
