//! Definitions, references, renaming and completion, from the outlines alone.

use super::client::Client;
use super::document::Document;
use super::outline::{Class, Word, touches};
use super::workspace::Workspace;
use lsp_types::{CompletionItem, CompletionItemKind, TextEdit};
use nlalr_core::frontend::nlg::syntax::{Kind, RESERVED, is_name, token_at};
use nlalr_core::support::diagnostic::Span;
use serde_json::{Value, json};
use std::collections::BTreeMap;

const KEYWORDS: [&str; 8] =
    ["extern", "grammar", "include", "layout", "match", "precedence", "pub", "use"];

/// A place in a file that a request is about.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub workspace: &'a Workspace,
    pub document: &'a Document,
    pub offset: u32,
}

type Mention<'a> = (&'a Document, Word);

fn mentions<'a>(document: &'a Document, name: &str) -> Vec<Mention<'a>> {
    let words = document.outline.words.iter();
    let named = words.filter(|word| word.is_global() && word.name(&document.text) == name);
    named.map(|&word| (document, word)).collect()
}

impl<'a> Cursor<'a> {
    pub fn symbol(self) -> Option<Word> {
        self.document.outline.symbol_at(self.offset)
    }

    /// Where the symbol is defined. One that is not has its line of `precedence`, if any.
    pub fn definitions(self) -> Vec<Mention<'a>> {
        let Some(symbol) = self.symbol() else { return Vec::new() };
        if !symbol.is_global() {
            return self.references().into_iter().take(1).collect();
        }
        let name = symbol.name(&self.document.text);
        let family = self.workspace.family(self.document);
        let mut found = Vec::from_iter(family.into_iter().flat_map(|file| mentions(file, name)));
        let is_defined = found.iter().any(|(_, word)| word.is_definition());
        found.retain(
            |(_, word)| {
                if is_defined { word.is_definition() } else { word.class == Class::Operator }
            },
        );
        found
    }

    /// The definitions, or the file that an `include` names.
    pub fn targets(self) -> Value {
        let mut includes = self.document.outline.includes.iter().zip(&self.document.includes);
        match includes.find(|(include, _)| touches(include.span, self.offset)) {
            Some((_, path)) => {
                self.workspace.get(path).iter().map(|file| file.location(Span::default())).collect()
            }
            None => {
                self.definitions().iter().map(|(file, word)| file.location(word.span)).collect()
            }
        }
    }

    /// Each mention of the symbol. A file that has one ties together all grammars that include it.
    pub fn references(self) -> Vec<Mention<'a>> {
        let Some(symbol) = self.symbol() else { return Vec::new() };
        let Document { text, outline, .. } = self.document;
        let name = symbol.name(text);
        if !symbol.is_global() {
            let is_same = |word: &&Word| word.class == symbol.class && word.name(text) == name;
            return outline
                .words
                .iter()
                .filter(is_same)
                .map(|&word| (self.document, word))
                .collect();
        }
        let (mut found, mut pending) = (BTreeMap::new(), vec![self.document]);
        while let Some(document) = pending.pop() {
            for file in self.workspace.family(document) {
                found.entry(&file.path).or_insert_with(|| {
                    let own = mentions(file, name);
                    pending.extend(own.first().map(|&(file, _)| file));
                    own
                });
            }
        }
        found.into_values().flatten().collect()
    }

    /// The symbol, if it has a name to change.
    pub fn renamable(self) -> Option<Word> {
        self.symbol().filter(|symbol| !symbol.is_quoted(&self.document.text))
    }

    pub fn rename(self, new: &str) -> Result<Value, String> {
        let symbol = self.renamable().ok_or("there is no name of a rule or a terminal here")?;
        let first = token_at(new, 0);
        let is_backticked = first.kind == Kind::Backticked && first.text == new;
        if !is_backticked && (!is_name(new) || RESERVED.contains(&new)) {
            return Err(format!("`{new}` is not a name"));
        }
        let (references, name) = (self.references(), new.trim_matches('`'));
        let mut changes = BTreeMap::<&str, Vec<TextEdit>>::new();
        for &(document, word) in &references {
            let edits = changes.entry(&document.uri).or_default();
            if name != symbol.name(&self.document.text)
                && (parameters(document, word.span.start).any(|taken| taken == name)
                    || (edits.is_empty() && self.is_taken(document, name)))
            {
                return Err(format!("the name `{name}` is taken"));
            }
            edits.push(document.edit(word.span, new));
        }
        Ok(json!({ "changes": changes }))
    }

    /// A name that is only used is free for a rule or a terminal, but a parameter would hide it.
    fn is_taken(self, document: &Document, name: &str) -> bool {
        let is_global = self.symbol().is_some_and(Word::is_global);
        let family = self.workspace.family(document);
        let mut all = family.into_iter().flat_map(|file| mentions(file, name));
        all.any(|(_, word)| !is_global || word.class != Class::Use)
    }

    pub fn completions(self, client: Client) -> Vec<CompletionItem> {
        let Document { text, outline, .. } = self.document;
        let typed = outline.words.iter().rfind(|word| touches(word.span, self.offset));
        if typed.is_some_and(|word| word.class == Class::Comment) {
            return Vec::new();
        }
        let mut kinds = BTreeMap::from(KEYWORDS.map(|word| (word, CompletionItemKind::KEYWORD)));
        for file in self.workspace.family(self.document) {
            for word in &file.outline.words {
                let kind = match word.class {
                    Class::Rule => CompletionItemKind::FUNCTION,
                    Class::Terminal | Class::Operator => CompletionItemKind::CONSTANT,
                    Class::Use if word.is_quoted(&file.text) => CompletionItemKind::CONSTANT,
                    _ => continue,
                };
                kinds.insert(&file.text[word.span.range()], kind);
            }
        }
        let own = parameters(self.document, self.offset);
        kinds.extend(own.map(|name| (name, CompletionItemKind::TYPE_PARAMETER)));
        // An editor's idea of a word leaves out the quote that has been typed.
        let quoted = self.symbol().filter(|word| word.is_quoted(text)).map(|word| word.span);
        let quoted = quoted.filter(|span| !text[span.range()].contains('\n')).or_else(|| {
            let before = text[..self.offset as usize].trim_end_matches(char::is_alphanumeric);
            let start = before.strip_suffix('"')?.len();
            Some(Span::new(start, self.offset as usize))
        });
        let item = |(label, kind): (&str, _)| CompletionItem {
            label: label.into(),
            kind: Some(match kind {
                _ if client.newer_completion_kinds => kind,
                CompletionItemKind::CONSTANT => CompletionItemKind::VALUE,
                CompletionItemKind::TYPE_PARAMETER => CompletionItemKind::VARIABLE,
                _ => kind,
            }),
            text_edit: quoted.map(|span| self.document.edit(span, label).into()),
            ..CompletionItem::default()
        };
        kinds.into_iter().map(item).collect()
    }
}

/// The parameters of the last rule that starts before `offset`.
fn parameters(document: &Document, offset: u32) -> impl Iterator<Item = &str> {
    let Document { text, outline, .. } = document;
    let before = &outline.rules[..outline.rules.partition_point(|rule| rule.name.start < offset)];
    let head = before.last().map_or_else(Span::default, |rule| rule.head);
    let first = outline.words.partition_point(|word| word.span.start < head.start);
    let words = outline.words[first..].iter().take_while(move |word| word.span.end <= head.end);
    words.filter(|word| matches!(word.class, Class::Parameter(_))).map(|word| word.name(text))
}
