//! The commands that make a file: `generate`, `report` and `import`.

use super::grammar_file::GrammarFile;
use super::outcome::{self, Exit};
use super::overwrite::overwrite;
use crate::atomic;
use crate::sources::identity;
use nlalr_core::diagnostics::report;
use nlalr_core::frontend::yacc;
use nlalr_core::grammar::Notation;
use nlalr_core::pipeline::{self, Analysis, Goal};
use std::path::Path;

pub fn module(file: &GrammarFile, output: Option<&Path>) -> Result<(), Exit> {
    let generated =
        file.showing(|log| pipeline::run(&file.sources, &file.settings, Goal::Module, log)?.1)?;
    deliver(&generated.module, output, file)
}

/// A grammar with conflicts gets its page too, as that is when one is needed most.
pub fn report(file: &GrammarFile, output: Option<&Path>) -> Result<(), Exit> {
    let Analysis { language, result, explanations, .. } = file.showing(|log| file.check(log))?;
    let (title, text) = (&file.settings.file_name, &file.sources.spliced.text);
    deliver(&report::html(title, text, language.grammar(), &result, &explanations), output, file)?;
    result.map(drop).map_err(|_| Exit::Fault)
}

pub fn import(file: &GrammarFile) -> Result<(), Exit> {
    if file.settings.notation != Notation::Yacc {
        return Err(outcome::wrong_call(format!("`{}` is not a `.y` file", file.name())));
    }
    outcome::print(&yacc::import(file.language()?.grammar()))
}

fn deliver(contents: &str, output: Option<&Path>, file: &GrammarFile) -> Result<(), Exit> {
    let Some(path) = output.filter(|&path| path != Path::new("-")) else {
        return outcome::print(contents);
    };
    let written = match path.canonicalize() {
        Ok(real) if file.sources.files.iter().any(|own| identity(&own.path) == real) => {
            Err(std::io::Error::other("it is the grammar itself"))
        }
        Ok(real) if real.is_file() => overwrite(&real, contents),
        // A device or a pipe must be written to, not replaced.
        _ if path.exists() => std::fs::write(path, contents),
        _ => atomic::write(path, contents),
    };
    written
        .map_err(|error| outcome::wrong_call(format!("cannot write `{}`: {error}", path.display())))
}
