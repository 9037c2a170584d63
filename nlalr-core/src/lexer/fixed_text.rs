//! Which terminals are a fixed text, and which a pattern with many texts.

use super::regex;
use super::spec::{Entry, LexerSpec, Pattern};
use crate::grammar::{Terminal, TerminalId, TerminalKind};
use crate::support::IdVec;
use regex_syntax::hir::{Class, Hir, HirKind};

/// A heavier regex is taken for a pattern unread, since the lexer's limits have not yet been checked.
const MOST_WEIGHT: usize = 64;

/// A regex that spells more bytes is taken for a pattern. This bounds counted repetitions.
const LONGEST_TEXT: usize = 1024;

/// Fills in the text of each of `terminals` that has only one.
pub fn find(spec: &LexerSpec, terminals: &mut IdVec<TerminalId, Terminal>) {
    let mut entries = IdVec::<TerminalId, _>::filled(terminals.len(), Vec::new());
    for entry in spec.entries.iter() {
        if let Some(terminal) = entry.terminal {
            entries[terminal].push(entry);
        }
    }
    for (terminal, entries) in terminals.iter_mut().zip(entries) {
        let first = entries.first().and_then(|entry| entry.literal());
        terminal.text = match first {
            Some(text) if entries.iter().all(|entry| entry.literal() == first) => Some(text.into()),
            _ if terminal.kind == TerminalKind::Quoted && spell(spec, &entries, &terminal.name) => {
                Some(terminal.name.clone())
            }
            _ => None,
        };
    }
}

/// Whether `entries` stand for `text`, up to case and blanks, as `r"(?i)begin"` does for `begin`.
///
/// A word in quotes may describe its tokens, so a regex must match nothing else. A sign describes
/// nothing, so it may have other spellings, as in `r"<>|!=" => "!="`.
fn spell(spec: &LexerSpec, entries: &[&Entry], text: &str) -> bool {
    let (wanted, is_word) = (folded(text), text.contains(char::is_alphanumeric));
    let mut is_spelled = entries.is_empty();
    for entry in entries {
        let is_heavy =
            matches!(&entry.pattern, Pattern::Regex(own) if regex::weight(&own.text) > MOST_WEIGHT);
        if is_heavy || entry.until.is_some() {
            return false;
        }
        let Ok(branches) = regex::of_entry(entry, spec) else { return false };
        for (hir, _) in &branches {
            if is_word && entry.literal().is_none() && only_text(hir).as_ref() != Some(&wanted) {
                return false;
            }
            is_spelled |= can_spell(hir, &wanted);
        }
    }
    is_spelled
}

/// `text` in one case and without its blanks.
fn folded(text: &str) -> String {
    text.replace(char::is_whitespace, "").to_uppercase().to_lowercase()
}

/// The folded text of what `hir` matches, if that is always the same.
fn only_text(hir: &Hir) -> Option<String> {
    let common = |texts: &mut dyn Iterator<Item = Option<String>>| {
        let first = texts.next()??;
        for text in texts {
            (text? == first).then_some(())?;
        }
        Some(first)
    };
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => Some(String::new()),
        HirKind::Literal(literal) => Some(folded(std::str::from_utf8(&literal.0).ok()?)),
        HirKind::Class(class) => {
            common(&mut characters(class).map(|letter| Some(folded(&letter.to_string()))))
        }
        HirKind::Capture(group) => only_text(&group.sub),
        HirKind::Concat(parts) => parts.iter().map(only_text).collect(),
        HirKind::Alternation(branches) => common(&mut branches.iter().map(only_text)),
        HirKind::Repetition(repetition) => {
            let (text, count) = (only_text(&repetition.sub)?, repetition.min as usize);
            let is_fixed = text.is_empty() || repetition.max == Some(repetition.min);
            (is_fixed && text.len().saturating_mul(count) <= LONGEST_TEXT)
                .then(|| text.repeat(count))
        }
    }
}

/// Whether one of the plainest ways through `hir` has the folded text `wanted`.
fn can_spell(hir: &Hir, wanted: &str) -> bool {
    only_text(hir).is_some_and(|text| text == wanted)
        || match hir.kind() {
            HirKind::Class(class) => {
                characters(class).take(LONGEST_TEXT).any(|letter| wanted.chars().eq([letter]))
            }
            HirKind::Concat(parts) => {
                let mut needed = parts.to_vec();
                needed.retain(|part| part.properties().minimum_len() != Some(0));
                needed.len() < parts.len() && can_spell(&Hir::concat(needed), wanted)
            }
            kind => kind.subs().iter().any(|part| can_spell(part, wanted)),
        }
}

fn characters(class: &Class) -> impl Iterator<Item = char> {
    let ranges: Vec<_> = match class {
        Class::Unicode(class) => class.iter().map(|range| range.start()..=range.end()).collect(),
        Class::Bytes(class) => {
            class.iter().map(|range| range.start().into()..=range.end().into()).collect()
        }
    };
    ranges.into_iter().flatten()
}
