//! From grammar text to a [`TypedGrammar`], in small passes.
//!
//! | Pass | Makes | In which |
//! |---|---|---|
//! | `cfg` | the syntax tree | only what the features enable is left |
//! | `resolve` | `resolved::Rules` | every name is an id, and attributes are read |
//! | `tiers` | `resolved::Rules` | each `#[precedence]` level is a rule |
//! | `expand` | `expanded::Instances` | macros, groups and repetitions are plain rules |
//! | `terminals` | `Terminals` | terminals are declared and numbered |
//! | `infer` | `Typing` | every symbol has a type |
//! | `actions` | a `Recipe` for each alternative | `<>` and default actions are gone |
//! | `inline` | `Phrase`s | inline rules are substituted, and `@L` and `@R` are positions |
//! | `rules` | the rules of the grammar | each nonterminal knows what it is |
//! | `assemble` | [`TypedGrammar`] | only what a `pub` rule reaches is left |
//! | `also` | [`TypedGrammar`] | copies of productions say what each `#[also]` said |
//! | `restrict` | [`TypedGrammar`] | copies of rules say what each `@not` said |

mod actions;
mod also;
mod assemble;
mod attributes;
mod bindings;
mod budget;
mod cfg;
mod expand;
mod expanded;
mod header;
mod infer;
mod inline;
mod inline_order;
mod kept;
mod labels;
mod lexer_spec;
mod lints;
mod locations;
mod mixed;
mod names;
mod operators;
mod overlooked;
mod placeholders;
mod resolve;
mod resolved;
mod restrict;
mod rules;
mod shapes;
mod terminals;
mod tiers;
mod types;

use crate::frontend::nlg::syntax::{self, Spliced, tree::File};
use crate::frontend::nlg::typed::TypedGrammar;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::{FILE_BYTES, Limits, REPORTED_FAULTS};
use crate::support::sort_by_key;
use actions::Actions;
use budget::ExpansionBudget;

/// What the meaning of a grammar depends on, besides its text.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The features that `#[cfg]` finds enabled.
    pub features: Vec<String>,
    /// Whether it is a `.lalrpop` file, which may hold what LALRPOP overlooks.
    pub is_lalrpop: bool,
    /// Bounds on the expansion.
    pub limits: Limits,
    /// Whether to take the grammar as if it had `#[try]`.
    pub tries_all: bool,
}

/// What lowering came to.
pub(crate) struct Lowered {
    pub grammar: Option<TypedGrammar>,
    pub diagnostics: Vec<Diagnostic>,
    /// The most productions that inlining set out to make of one alternative.
    pub most_inlined: usize,
    /// Whether it passed [`Limits::expansion_size`].
    pub is_exhausted: bool,
}

/// Reads a `.nlg` file. The result is a grammar and its warnings, or else errors, each in the
/// order of the text.
pub fn typed_grammar(text: &str, options: &Options) -> (Option<TypedGrammar>, Vec<Diagnostic>) {
    typed_files(&Spliced::whole(text), options)
}

/// As [`typed_grammar`], for a file and those that it includes.
pub fn typed_files(files: &Spliced, options: &Options) -> (Option<TypedGrammar>, Vec<Diagnostic>) {
    read(files, options, &mut ExpansionBudget::new(&options.limits))
}

/// As [`typed_files`], with what a caller needs to know to try again with less inlining.
pub(crate) fn attempt(files: &Spliced, options: &Options) -> Lowered {
    let budget = &mut ExpansionBudget::new(&options.limits);
    let (grammar, diagnostics) = read(files, options, budget);
    Lowered {
        grammar,
        diagnostics,
        most_inlined: budget.most_inlined,
        is_exhausted: budget.is_exhausted(),
    }
}

fn read(
    files: &Spliced,
    options: &Options,
    budget: &mut ExpansionBudget,
) -> (Option<TypedGrammar>, Vec<Diagnostic>) {
    let text = &files.text;
    if !files.faults.is_empty() {
        return (None, files.faults.clone());
    }
    if text.len() > FILE_BYTES {
        let message = format!("the file exceeds the limit of {} MiB", FILE_BYTES >> 20);
        return (None, vec![Diagnostic::error(message)]);
    }
    let plain = options.is_lalrpop.then(|| overlooked::with_plain_spaces(text));
    let mut file = match syntax::parse(plain.as_deref().unwrap_or(text)) {
        Ok(file) => file,
        Err(faults) => return (None, faults),
    };
    let mut log = Vec::new();
    let grammar = match lower(&mut file, files, options, budget, &mut log) {
        Ok(grammar) => grammar.filter(|_| !has_error(&log)),
        Err(fatal) => {
            log.push(fatal);
            None
        }
    };
    // Warnings about a grammar with errors are mostly echoes of those errors.
    log.retain(|diagnostic| diagnostic.is_error() || grammar.is_some());
    (grammar, in_text_order(log))
}

/// Passes add faults to `log` and go on, as long as later faults would not be mere echoes.
fn lower(
    file: &mut File,
    files: &Spliced,
    options: &Options,
    budget: &mut ExpansionBudget,
    log: &mut Vec<Diagnostic>,
) -> Result<Option<TypedGrammar>, Diagnostic> {
    let unused = lints::unused_rules(file, files);
    if options.is_lalrpop {
        overlooked::trim_attributes(file, log);
    }
    cfg::apply(file, &options.features, log);
    let file = &*file;
    let mut types = types::Types::new();
    let mut declarations = header::read(file, generated_prefix(&files.text), &mut types, log);
    declarations.tries_all |= options.tries_all;
    let mut operators = operators::Operators::new(&file.precedence, log);
    let labels = labels::read(file, log);
    let mut rules = resolve::rules(file, declarations.header.tree, &mut operators, log);
    tiers::split(&mut rules, log);
    let instances = expand::instances(&rules, &operators, &options.limits, budget, log)?;
    let mut terminals =
        terminals::declare(file, &instances, &declarations, &operators, &labels, &mut types, log);
    if has_error(log) {
        return Ok(None);
    }

    let readings = std::mem::take(&mut terminals.also);
    let order = inline_order::order(&instances)?;
    let typing = infer::typing(&instances, terminals, types, &declarations, budget, log)?;
    if has_error(log) {
        return Ok(None);
    }
    let Actions { recipes, functions } =
        actions::lower(&instances, &typing, &declarations, budget, log)?;
    let phrases = inline::phrases(&instances, &order, &recipes, &options.limits, budget)?;
    let (mut grammar, mut bans) = assemble::grammar(
        &instances,
        phrases,
        functions,
        typing,
        declarations,
        operators.levels,
        &labels,
    );
    log.extend(unused);
    lints::endless_rules(&grammar.bare, log);
    if !readings.is_empty() && !has_error(log) {
        also::apply(&mut grammar, &mut bans, &readings, budget)?;
    }
    if !bans.is_empty() && !has_error(log) {
        restrict::apply(&mut grammar, &bans, budget)?;
    }

    Ok(Some(grammar))
}

fn has_error(log: &[Diagnostic]) -> bool {
    log.iter().any(Diagnostic::is_error)
}

/// One underscore more than any run of them in `text`, and two at least. Since every generated name
/// repeats it, a very long one gives way to the length of `text`, which no author puts in a name.
fn generated_prefix(text: &str) -> String {
    const LONGEST_PREFIX: usize = 32;
    let (mut longest, mut rest) = (1, text);
    while let Some(start) = rest.find("__") {
        let after = rest[start..].trim_start_matches('_');
        longest = longest.max(rest.len() - start - after.len());
        rest = after;
    }
    if longest < LONGEST_PREFIX { "_".repeat(longest + 1) } else { format!("__{}_", text.len()) }
}

/// Each instance of a macro repeats the faults of its text; the first stands for all.
fn in_text_order(mut log: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let place = |diagnostic: &Diagnostic| diagnostic.labels.first().map(|label| label.span);
    sort_by_key(&mut log, place);
    let (mut shown, mut rest) = (Vec::<Diagnostic>::new(), log.into_iter());
    while let Some(next) = rest.next() {
        if shown.iter().any(|one| place(one) == place(&next) && one.message == next.message) {
            continue;
        }
        if shown.len() == REPORTED_FAULTS {
            let message = format!("{} more are not shown", 1 + rest.len());
            shown.push(Diagnostic { severity: next.severity, ..Diagnostic::error(message) });
            break;
        }
        shown.push(next);
    }
    shown
}
