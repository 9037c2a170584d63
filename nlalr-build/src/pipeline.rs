//! From a grammar's text to its Rust module. The build API and the command share these steps.

use crate::listing;
use crate::sources::{Position, Sources};
use nlalr_core::backend::rust::{self, FastCode};
use nlalr_core::diagnostics::conflicts;
use nlalr_core::diagnostics::conflicts::Manuscript;
use nlalr_core::diagnostics::lexer::{Pair, clashes};
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::typed::{Tokens, TypedGrammar};
use nlalr_core::lexer::{self, LexerDfa};
use nlalr_core::methods::{self, Method};
use nlalr_core::pipeline;
use nlalr_core::support::diagnostic::Diagnostic;

/// All that a module depends on, besides the grammar's text.
#[derive(Debug, Default)]
pub struct Settings {
    pub lowering: lower::Options,
    pub method: MethodChoice,
    /// What the module calls the grammar's file.
    pub file_name: String,
    pub runtime_crate: String,
    pub style: Style,
    pub fast_code: FastCode,
}

/// What is written besides the parser, and how.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub comments: bool,
    pub unindented: bool,
    pub report: bool,
}

/// The methods that the caller names. A grammar's `#[method]` ranks between the two.
#[derive(Clone, Copy, Debug, Default)]
pub struct MethodChoice {
    pub forced: Option<Method>,
    pub fallback: Method,
    /// Whether to take the grammar as if it had `#[try]`.
    #[cfg(feature = "cli")]
    pub tries_all: bool,
}

/// The crate that generated code names by default.
pub fn default_runtime_crate(is_lalrpop: bool) -> &'static str {
    if is_lalrpop { "lalrpop_util" } else { "nlalr_runtime" }
}

/// A `.nlg` file that is sound up to its automaton.
pub struct Loaded {
    pub typed: TypedGrammar,
    pub lexer: Option<LexerDfa>,
    pub method: Method,
}

pub struct Generated {
    pub module: String,
    pub report: Option<String>,
}

/// Like each step here, it adds its diagnostics to `log` and yields nothing if one is an error.
pub fn load(sources: &Sources, settings: &Settings, log: &mut Vec<Diagnostic>) -> Option<Loaded> {
    let (typed, diagnostics) = pipeline::typed_files(&sources.spliced, &settings.lowering);
    log.extend(diagnostics);
    let typed = typed?;
    let declared = typed.header.method.as_ref().map(|(name, span)| {
        name.parse()
            .map_err(|reason: String| log.push(Diagnostic::error(reason).primary(*span, "")))
    });
    let mut dfa = None;
    if let Tokens::BuiltIn(spec) = &typed.tokens {
        let built = lexer::build(spec, &settings.lowering.limits);
        let built = built.map_err(|faults| log.extend(faults)).ok()?;
        log.extend(lexer::lint(spec, &built));
        dfa = Some(built);
    }
    let MethodChoice { forced, fallback, .. } = settings.method;
    let method = forced.or(declared.transpose().ok()?).unwrap_or(fallback);
    Some(Loaded { typed, lexer: dfa, method })
}

/// Runs every step.
pub fn generate(
    sources: &Sources,
    settings: &Settings,
    log: &mut Vec<Diagnostic>,
) -> Option<Generated> {
    let Loaded { typed, lexer, method } = load(sources, settings, log)?;
    let Settings {
        lowering: lower::Options { limits, .. }, file_name, runtime_crate, style, ..
    } = settings;
    let manuscript = Manuscript::new(&sources.spliced.text, &settings.lowering);
    let mut built = match methods::build(&typed.bare, method, limits) {
        Ok(built) => built,
        Err(refusal) => {
            let explanations =
                conflicts::explain_and_advise(&typed.bare, &refusal, &manuscript, limits);
            log.extend(explanations.into_iter().map(|explanation| explanation.diagnostic));
            return None;
        }
    };
    log.append(&mut built.warnings);
    log.extend(conflicts::unranked_instances(&typed.bare, &built));
    log.extend(
        conflicts::losses(&typed.bare, &built, &manuscript).into_iter().map(|loss| loss.diagnostic),
    );
    let (automaton, lexer) = (&built.automaton, lexer.as_ref());
    if let (Tokens::BuiltIn(spec), Some(dfa)) = (&typed.tokens, lexer) {
        let clashes = clashes(Pair { grammar: &typed.bare, automaton, spec, dfa });
        log.extend(clashes.into_iter().map(|clash| clash.diagnostic));
        if log.last().is_some_and(Diagnostic::is_error) {
            return None;
        }
    }
    let place = |span| {
        let Position { file, line, .. } = sources.position(span);
        (sources.portable_name(file, file_name), line)
    };
    let twin = typed
        .header
        .diagnose
        .then(|| methods::canonical_twin(&typed.bare, automaton, method, limits))
        .flatten();
    let input = rust::Input {
        typed: &typed,
        automaton,
        twin: twin.as_ref(),
        lexer,
        place: &place,
        file_name,
        runtime_crate,
        fast_code: settings.fast_code,
    };
    let module = rust::module(&input).map_err(|fault| log.push(fault)).ok()?;
    let mut module = rust::indented(&module, if style.unindented { "" } else { "    " });
    let listing = (style.comments || style.report).then(|| listing::text(&typed.bare, &built));
    if style.comments {
        let lines = listing.iter().flat_map(|listing| listing.lines());
        module.extend(lines.map(|line| format!("// {}\n", line.replace(char::is_control, " "))));
    }
    Some(Generated { module, report: listing.filter(|_| style.report) })
}
