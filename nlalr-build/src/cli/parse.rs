//! `nlalr parse`

use super::grammar_file::GrammarFile;
use super::input::Input;
use super::outcome::{self, Exit};
use super::tree;
use crate::render::Rendered;
use nlalr_core::backend::describe::{Rules, Shapes};
use nlalr_core::backend::interpret::{self, Diagnosis, Interpreter, Outcome};
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::canonical_twin;
use nlalr_core::pipeline;
use std::cell::LazyCell;
use std::path::Path;

pub struct Request<'a> {
    pub input: Option<&'a Path>,
    pub start: Option<&'a str>,
    pub trace: bool,
    pub lines: bool,
    pub json: bool,
}

impl Request<'_> {
    fn inputs<'t>(&self, text: &'t str) -> Vec<&'t str> {
        if self.lines { text.lines().collect() } else { vec![text] }
    }
}

pub fn run(file: &GrammarFile, request: &Request) -> Result<(), Exit> {
    let (language, built) = file.showing(|log| {
        let analysis = pipeline::analyse(&file.sources.spliced, &file.settings, log)?;
        Some((analysis.language, analysis.result.ok()?))
    })?;
    let grammar = language.grammar();
    let start = request.start.map_or(Ok(0), |name| start_index(grammar, name))?;
    let interpreter = file.showing(|log| {
        let twin = canonical_twin(grammar, &built.automaton, language.method, file.limits());
        let mut interpreter = Interpreter::new(grammar, &built.automaton)
            .and_then(|own| own.with_twin(twin.as_ref()));
        if let Some((spec, dfa)) = language.lexer() {
            interpreter = interpreter.and_then(|interpreter| interpreter.with_lexer(spec, dfa));
        }
        interpreter.map_err(|fault| log.push(fault)).ok()
    })?;
    let rules = LazyCell::new(|| Rules::new(grammar, language.lexer().map(|(spec, _)| spec)));
    let glossary = LazyCell::new(|| interpreter.glossary(&rules));
    let file = Input::read(request.input)?;
    if !request.json {
        file.check_encoding(&language)?;
    }
    let passes = |text: &str| {
        request
            .inputs(text)
            .iter()
            .all(|input| interpreter.parse_text(start, input).errors.is_empty())
    };
    let input = file.decode(&language, request.lines, &passes);
    if request.json {
        let shapes = Shapes::new(&rules);
        let (json, is_sound) = tree::json(
            &interpreter.lossless(&glossary, &shapes, start, &input.text),
            &shapes,
            &input,
        );
        outcome::print(&json)?;
        return if is_sound { Ok(()) } else { Err(Exit::Fault) };
    }
    let mut status = Ok(());
    for (index, input) in request.inputs(&input.text).into_iter().enumerate() {
        let Outcome { tree, errors, trace, .. } = interpreter.parse_text(start, input);
        let steps = trace.iter().filter(|_| request.trace);
        let mut printed: Vec<String> = steps.map(|step| step.display(grammar)).collect();
        let errors = &errors[..if request.lines { errors.len().min(1) } else { errors.len() }];
        let diagnoses: Vec<Diagnosis> = if errors.is_empty() {
            Vec::new()
        } else {
            interpreter.explain(&glossary, start, input, errors)
        };
        match diagnoses.first() {
            Some(Diagnosis { span, message, .. }) if request.lines => {
                let column = interpret::report::Position::of(input, span.start).column;
                printed.push(format!("error: {}:{column}: {message}", index + 1));
            }
            _ => {
                let messages = interpret::render(&diagnoses, &file.name, input);
                outcome::show(&Rendered(
                    messages.map(|message| format!("error: {message}\n")).collect(),
                ));
                printed.extend(tree.map(|tree| tree.display(grammar)));
            }
        }
        outcome::print(&printed.into_iter().map(|line| line + "\n").collect::<String>())?;
        if !errors.is_empty() {
            status = Err(Exit::Fault);
        }
    }
    status
}

fn start_index(grammar: &Grammar, wanted: &str) -> Result<usize, Exit> {
    let names = grammar.starts.iter().map(|start| &*grammar.nonterminals[start.nonterminal].name);
    names.clone().position(|name| name == wanted).ok_or_else(|| {
        // The tiers of a rule share its name.
        let names = Vec::from_iter(std::collections::BTreeSet::from_iter(names)).join("`, `");
        outcome::wrong_call(format!("`{wanted}` is no `pub` rule; the grammar has `{names}`"))
    })
}
