//! Outlines and findings in the protocol's terms.

use super::analysis::Analyses;
use super::client::Client;
use super::document::Document;
use super::findings::Findings;
use super::navigation::Cursor;
use super::outline::Class;
use super::workspace::Workspace;
use lsp_types::{DiagnosticSeverity, Position, Range, SymbolKind, TextEdit};
use nlalr_core::support::diagnostic::{Diagnostic, Fix, Label, Span};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The command that stands for a fix, where an action cannot hold its edit.
pub const APPLY_FIX: &str = "nlalr.applyFix";

pub const TOKEN_TYPES: [&str; 10] = [
    "function",
    "enumMember",
    "string",
    "regexp",
    "typeParameter",
    "variable",
    "keyword",
    "decorator",
    "type",
    "comment",
];

pub fn semantic_tokens(workspace: &Workspace, document: &Document) -> Value {
    let mut terminals = BTreeSet::new();
    for file in workspace.family(document) {
        let words = file.outline.words.iter();
        let declared = words.filter(|word| matches!(word.class, Class::Terminal | Class::Operator));
        terminals.extend(declared.map(|word| word.name(&file.text)));
    }
    let (text, mut data, mut last) = (&document.text, Vec::new(), Position::default());
    for word in &document.outline.words {
        let written = &text[word.span.range()];
        let name = match word.class {
            Class::Comment => "comment",
            _ if word.is_quoted(text) && written.starts_with('r') => "regexp",
            _ if written.starts_with('"') => "string",
            Class::Text => "string",
            Class::Terminal | Class::Operator => "enumMember",
            Class::Use if terminals.contains(word.name(text)) => "enumMember",
            Class::Rule | Class::Use => "function",
            Class::Parameter(_) => "typeParameter",
            Class::Binding => "variable",
            Class::Keyword => "keyword",
            Class::Attribute => "decorator",
            Class::Type => "type",
        };
        let kind = TOKEN_TYPES.iter().take_while(|&&known| known != name).count() as u32;
        // Not every client takes a token of several lines.
        let mut offset = word.span.start;
        for line in written.split(['\n', '\r']) {
            if !line.is_empty() {
                let start = document.position(offset);
                let column = if start.line == last.line { last.character } else { 0 };
                let length = line.encode_utf16().count() as u32;
                data.extend([start.line - last.line, start.character - column, length, kind, 0]);
                last = start;
            }
            offset += line.len() as u32 + 1;
        }
    }
    json!({ "data": data })
}

pub fn symbols(document: &Document, client: Client) -> Value {
    let Document { text, outline, .. } = document;
    let rules = outline.rules.iter().map(|rule| (rule.name, rule.whole, SymbolKind::FUNCTION));
    let words = outline.words.iter();
    let terminals = words.filter(|word| word.class == Class::Terminal && !word.is_quoted(text));
    let terminals = terminals.map(|word| (word.span, word.span, SymbolKind::CONSTANT));
    let mut symbols = Vec::from_iter(rules.chain(terminals));
    symbols.sort_by_key(|&(name, ..)| name);
    let symbol = |(name, whole, kind): (Span, Span, SymbolKind)| {
        if !client.nested_symbols {
            let location = document.location(whole);
            return json!({ "name": text[name.range()], "kind": kind, "location": location });
        }
        let (range, selection) = (document.range(whole), document.range(name));
        json!({ "name": text[name.range()], "kind": kind, "range": range, "selectionRange": selection })
    };
    symbols.into_iter().map(symbol).collect()
}

pub fn hover(cursor: Cursor, analyses: &Analyses, client: Client) -> Option<Value> {
    let (symbol, &(file, definition)) = (cursor.symbol()?, cursor.definitions().first()?);
    let name = definition.name(&file.text);
    let is_markdown = client.markdown_hover;
    let block = |code: &str| if is_markdown { format!("```nlg\n{code}\n```") } else { code.into() };
    let as_code = |terminals: &str| match terminals {
        "" => "nothing".into(),
        _ if !is_markdown => terminals.into(),
        _ if terminals.contains('`') => format!("`` {terminals} ``"),
        _ => format!("`{terminals}`"),
    };
    let mut parts = Vec::new();
    if let Some(rule) = file.outline.rules.iter().find(|rule| rule.name == definition.span) {
        let mut grammars = analyses.of_file(&cursor.document.path);
        let summary = grammars.find_map(|analysis| analysis.summaries.get(name));
        let inferred = summary.filter(|_| rule.head == rule.name);
        let ty = inferred.map(|summary| format!(": {}", summary.ty)).unwrap_or_default();
        parts.push(block(&format!("{}{ty}", &file.text[rule.head.range()])));
        parts.push(rule.documentation.clone());
        if let Some(summary) = summary {
            parts.push(format!("Begins with: {}", as_code(&summary.first)));
            let shortest = summary.shortest.as_deref();
            parts.extend(shortest.map(|sentence| format!("Shortest: {}", as_code(sentence))));
        }
    } else {
        let line =
            file.text.split(['\n', '\r']).nth(file.range(definition.span).start.line as _)?;
        parts.push(block(line.trim()));
    }
    parts.retain(|part| !part.is_empty());
    let kind = if is_markdown { "markdown" } else { "plaintext" };
    let contents = json!({ "kind": kind, "value": parts.join("\n\n") });
    Some(json!({ "contents": contents, "range": cursor.document.range(symbol.span) }))
}

/// The findings on one grammar, with the files that they are about.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub workspace: &'a Workspace,
    pub root: &'a Path,
    pub findings: &'a Findings,
    pub client: Client,
}

impl<'a> Report<'a> {
    fn locate(self, span: Span) -> Option<(&'a Document, Span)> {
        let (path, span) = self.findings.locate(span);
        Some((self.workspace.get(path)?, span))
    }

    fn place(self, diagnostic: &Diagnostic) -> Option<(&'a Document, Span)> {
        let labels = &diagnostic.labels;
        match labels.iter().find(|label| label.primary).or(labels.first()) {
            Some(label) => self.locate(label.span),
            None => Some((self.workspace.get(self.root)?, Span::default())),
        }
    }

    fn diagnostic(self, diagnostic: &Diagnostic) -> Option<(&'a Document, Value)> {
        let (document, span) = self.place(diagnostic)?;
        let mut lines = vec![diagnostic.message.clone()];
        let own = diagnostic.labels.iter().find(|label| label.primary);
        lines.extend(own.map(|label| label.message.clone()).filter(|words| !words.is_empty()));
        lines.extend(diagnostic.notes.iter().cloned());
        lines.extend(diagnostic.fixes.iter().map(|fix| format!("help: {}", fix.message)));
        let related = |label: &Label| {
            let (file, span) = self.locate(label.span)?;
            Some(json!({ "location": file.location(span), "message": label.message }))
        };
        let others = diagnostic.labels.iter().filter(|&label| Some(label) != own);
        for label in others.clone().filter(|_| !self.client.related_information) {
            let Some((file, span)) = self.locate(label.span) else { continue };
            let (name, line) =
                (file.path.file_name()?.display(), file.position(span.start).line + 1);
            lines.push(format!("{name}:{line}: {}", label.message));
        }
        let severity = match diagnostic.is_error() {
            true => DiagnosticSeverity::ERROR,
            false => DiagnosticSeverity::WARNING,
        };
        let mut value = message(document.range(span), severity, &lines.join("\n"));
        if self.client.related_information {
            value["relatedInformation"] = others.filter_map(related).collect();
        }
        Some((document, value))
    }

    pub fn diagnostics(self) -> impl Iterator<Item = (&'a Document, Value)> {
        self.findings.diagnostics.iter().filter_map(move |one| self.diagnostic(one))
    }

    /// The marks, for a client that shows no inlay hints.
    pub fn marks_as_diagnostics(self) -> impl Iterator<Item = (&'a Document, Value)> {
        self.findings.marks.iter().filter_map(move |mark| {
            let (document, span) = self.locate(mark.span)?;
            let words = format!("{}\n{}", mark.label, mark.details);
            Some((document, message(document.range(span), DiagnosticSeverity::HINT, &words)))
        })
    }

    pub fn hints(self, document: &Document, range: Range) -> Vec<Value> {
        let hints = self.findings.marks.iter().filter_map(|mark| {
            let (file, span) = self.locate(mark.span)?;
            let position = file.position(span.end);
            (file.path == document.path && (range.start..=range.end).contains(&position)).then(|| {
                json!({ "position": position, "label": mark.label, "tooltip": mark.details, "paddingLeft": true })
            })
        });
        hints.collect()
    }

    /// The fixes of the diagnostics on the lines of `range`.
    pub fn actions(self, document: &Document, range: Range) -> Vec<Value> {
        let mut actions = Vec::new();
        for diagnostic in &self.findings.diagnostics {
            let Some((file, span)) = self.place(diagnostic) else { continue };
            let Range { start, end } = file.range(span);
            if file.path != document.path
                || end.line < range.start.line
                || range.end.line < start.line
            {
                continue;
            }
            let fixes = diagnostic.fixes.iter().filter(|fix| !fix.edits.is_empty());
            actions.extend(fixes.filter_map(|fix| self.action(diagnostic, fix)));
        }
        actions
    }

    fn action(self, diagnostic: &Diagnostic, fix: &Fix) -> Option<Value> {
        let mut changes = BTreeMap::<&str, Vec<TextEdit>>::new();
        for edit in &fix.edits {
            let (file, span) = self.locate(edit.span)?;
            changes.entry(&file.uri).or_default().push(file.edit(span, &edit.text));
        }
        if !self.client.action_literals {
            let arguments = [json!({ "label": fix.message, "edit": { "changes": changes } })];
            return Some(
                json!({ "title": fix.message, "command": APPLY_FIX, "arguments": arguments }),
            );
        }
        let (_, diagnostic) = self.diagnostic(diagnostic)?;
        Some(json!({
            "title": fix.message,
            "kind": "quickfix",
            "diagnostics": [diagnostic],
            "edit": { "changes": changes },
        }))
    }
}

fn message(range: Range, severity: DiagnosticSeverity, words: &str) -> Value {
    json!({ "range": range, "severity": severity, "source": "nlalr", "message": words })
}
