//! `nlalr check`

use super::grammar_file::GrammarFile;
use super::outcome::{self, Exit};
use crate::sources::Position;
use nlalr_core::diagnostics::conflicts::Explanation;
use nlalr_core::frontend::nlg::syntax::FileId;
use nlalr_core::grammar::{Grammar, TerminalId};
use nlalr_core::methods::Settled;
use nlalr_core::pipeline::Analysis;
use nlalr_core::support::diagnostic::{Diagnostic, Edit, Span};
use serde_json::{Value, json};

pub fn as_text(file: &GrammarFile) -> Result<(), Exit> {
    let Analysis { language, result, .. } = file.showing(|log| file.check(log))?;
    let built = result.map_err(|_| Exit::Fault)?;
    let (name, mut text) = (file.name(), String::new());
    for settled in &built.settled {
        let place = file.place(settled.span(language.grammar()));
        text += &format!("{place}: {}\n", settled.describe(language.grammar()));
    }
    let settled = match built.settled.len() {
        0 => "no conflict".into(),
        1 => "1 conflict settled, none left".into(),
        count => format!("{count} conflicts settled, none left"),
    };
    let (method, states) = (language.method, built.automaton.states.len());
    outcome::print(&format!("{text}{name}: `{method}` builds {states} states; {settled}\n"))
}

/// Prints the object whatever is wrong with the grammar, and nothing on standard error.
pub fn as_json(file: &GrammarFile) -> Result<(), Exit> {
    let mut log = Vec::new();
    let mut examples = Vec::new();
    let mut object = json!({ "method": null, "states": null, "resolved": [], "conflicts": [] });
    if let Some(Analysis { language, result, explanations, losses }) = file.check(&mut log) {
        let grammar = language.grammar();
        let (states, settled) = match &result {
            Ok(built) => (Some(built.automaton.states.len()), &built.settled[..]),
            Err(refusal) => (refusal.states(), refusal.settled()),
        };
        object["method"] = json!(language.method.to_string());
        examples.extend(
            losses.into_iter().map(|loss| (loss.diagnostic, names(grammar, &loss.example))),
        );
        object["states"] = json!(states);
        object["resolved"] = settled.iter().map(|one| resolved(one, grammar, file)).collect();
        object["conflicts"] =
            explanations.iter().filter_map(|one| conflict(one, grammar, file)).collect();
    }
    let (errors, warnings): (Vec<_>, Vec<_>) = log.iter().partition(|one| one.is_error());
    object["errors"] = errors.iter().map(|one| message(one, file)).collect();
    let warning = |diagnostic: &&Diagnostic| {
        let mut object = message(diagnostic, file);
        if let Some((_, example)) = examples.iter().find(|(loss, _)| loss == *diagnostic) {
            (object["example"], object["fixes"]) = (example.clone(), fixes(diagnostic, file));
        }
        object
    };
    object["warnings"] = warnings.iter().map(warning).collect();
    outcome::print(&format!("{object}\n"))?;
    if errors.is_empty() { Ok(()) } else { Err(Exit::Fault) }
}

fn resolved(settled: &Settled, grammar: &Grammar, file: &GrammarFile) -> Value {
    let object = json!({
        "by": settled.by.to_string(),
        "lookahead": settled.lookahead,
        "lookahead_states": settled.scanner_states,
        "message": settled.describe(grammar),
    });
    placed(object, settled.span(grammar), file)
}

fn conflict(explanation: &Explanation, grammar: &Grammar, file: &GrammarFile) -> Option<Value> {
    let finding = explanation.conflict.as_ref()?;
    let mut object = message(&explanation.diagnostic, file);
    object["verdict"] = json!(finding.verdict.to_string());
    object["example"] = names(grammar, &finding.example);
    object["fixes"] = fixes(&explanation.diagnostic, file);
    Some(object)
}

fn names(grammar: &Grammar, terminals: &[TerminalId]) -> Value {
    grammar.tokens(terminals).into()
}

/// The fixes that are edits.
fn fixes(diagnostic: &Diagnostic, file: &GrammarFile) -> Value {
    let edit = |edit| {
        let (id, Edit { span, text }) = file.edit_on_disk(edit);
        in_file(json!({ "start": span.start, "end": span.end, "text": text }), id, file)
    };
    let fixes = diagnostic.fixes.iter().filter(|fix| !fix.edits.is_empty());
    fixes.map(|fix| json!({ "message": fix.message, "edits": Value::from_iter(fix.edits.iter().map(edit)) })).collect()
}

fn message(diagnostic: &Diagnostic, file: &GrammarFile) -> Value {
    let place = diagnostic.labels.iter().find(|label| label.primary);
    let object = json!({ "message": diagnostic.message, "line": null, "column": null });
    match place {
        Some(label) => placed(object, label.span, file),
        None => object,
    }
}

fn placed(mut object: Value, span: Span, file: &GrammarFile) -> Value {
    let Position { file: id, line, column } = file.sources.position(span);
    (object["line"], object["column"]) = (json!(line), json!(column));
    in_file(object, id, file)
}

/// Only what lies in an included file names its file.
fn in_file(mut object: Value, id: FileId, file: &GrammarFile) -> Value {
    if id != FileId::ROOT {
        object["file"] = json!(file.sources.files[id].source.name);
    }
    object
}
