//! `nlalr check --fix`

use super::check;
use super::grammar_file::GrammarFile;
use super::outcome::{self, Exit};
use super::overwrite::{self, overwrite};
use crate::source;
use nlalr_core::diagnostics::conflicts::first_fixes;
use nlalr_core::pipeline::{self, Analysis};
use nlalr_core::support::IdVec;
use nlalr_core::support::diagnostic::apply;
use std::collections::BTreeMap;
use std::path::PathBuf;

/// Each round adds a declaration, so they come to an end. This is in case that takes very long.
const MOST_ROUNDS: usize = 200;

/// Applies the first fixes until the grammar builds or none is left, and then checks it.
pub fn run(mut file: GrammarFile) -> Result<(), Exit> {
    // The new text of each file that has changed, and in how many rounds it has.
    let mut changed = BTreeMap::<PathBuf, (String, usize)>::new();
    let mut rounds = 0;
    while rounds < MOST_ROUNDS
        && let Some(Analysis { language, explanations, .. }) =
            pipeline::analyse(&file.sources.spliced, &file.settings, &mut Vec::new())
    {
        let fixes = first_fixes(language.grammar(), &explanations);
        if fixes.is_empty() {
            break;
        }
        let (mut edits, mut told) =
            (IdVec::filled(file.sources.files.len(), Vec::new()), String::new());
        for (explanation, fix) in fixes {
            let added = Vec::from_iter(fix.edits.iter().map(|edit| edit.text.trim())).join("`, `");
            let (place, conflict) =
                (file.place(fix.edits[0].span), &explanation.diagnostic.message);
            told += &format!("{place}: {conflict}\n    added `{added}`: {}\n", fix.message);
            for (id, edit) in fix.edits.iter().map(|edit| file.edit_on_disk(edit)) {
                edits[id].push(edit);
            }
        }
        for (id, edits) in edits.entries().filter(|(_, edits)| !edits.is_empty()) {
            let own = &file.sources.files[id];
            let text = file.text_on_disk(id).ok_or_else(|| {
                outcome::wrong_call(format!("`--fix` needs `{}` in UTF-8", own.source.name))
            })?;
            // No file is changed unless all can be.
            overwrite::open(&own.path).map_err(|error| unwritable(&own.source.name, &error))?;
            let (new, times) = changed.entry(own.path.clone()).or_default();
            (*new, *times) = (apply(text, edits), *times + 1);
        }
        outcome::print(&told)?;
        file = file.reread(&|path| match changed.get(path) {
            Some((text, _)) => Ok(text.clone().into()),
            None => source::read_grammar(path),
        })?;
        rounds += 1;
    }
    for own in file.sources.files.iter() {
        let (Some((text, times)), name) = (changed.get(&own.path), &own.source.name) else {
            continue;
        };
        overwrite(&own.path, text).map_err(|error| unwritable(name, &error))?;
        let plural = if *times == 1 { "" } else { "s" };
        outcome::print(&format!("{name}: changed in {times} round{plural}\n"))?;
    }
    check::as_text(&file)
}

fn unwritable(name: &str, error: &std::io::Error) -> Exit {
    outcome::wrong_call(format!("cannot write `{name}`: {error}"))
}
