//! The commands that make a file: `generate`, `report` and `import`.

use super::grammar_file::GrammarFile;
use super::outcome::{self, Exit};
use super::overwrite::overwrite;
use crate::source::Source;
use crate::sources::{Sources, identity};
use crate::{atomic, pipeline, render};
use nlalr_core::diagnostics::report;
use nlalr_core::frontend::yacc;
use std::path::Path;

pub fn module(file: &GrammarFile, output: Option<&Path>) -> Result<(), Exit> {
    let generated = if file.is_yacc {
        // Built once as it is, so that its conflicts and warnings are shown on its own text.
        let text = yacc::import(&file.build()?.0.grammar);
        let (skeleton, mut log) = (
            Sources::of_text(Source { name: format!("{} (imported)", file.name()), text }),
            vec![],
        );
        pipeline::generate(&skeleton, &file.settings, &mut log).ok_or_else(|| {
            outcome::show(&render::diagnostics(&skeleton, &log));
            Exit::Fault
        })?
    } else {
        file.showing(|log| pipeline::generate(&file.sources, &file.settings, log))?
    };
    deliver(&generated.module, output, file)
}

/// A grammar with conflicts gets its page too, as that is when one is needed most.
pub fn report(file: &GrammarFile, output: Option<&Path>) -> Result<(), Exit> {
    let (language, analysis) = file.showing(|log| {
        let language = file.load(log)?;
        let analysis = file.analyse(&language, log);
        Some((language, analysis))
    })?;
    let title = &file.settings.file_name;
    let page = report::html(
        title,
        &file.sources.spliced.text,
        &language.grammar,
        &analysis.result,
        &analysis.explanations,
    );
    deliver(&page, output, file)?;
    analysis.result.map(drop).map_err(|_| Exit::Fault)
}

pub fn import(file: &GrammarFile) -> Result<(), Exit> {
    if !file.is_yacc {
        return Err(outcome::wrong_call(format!("`{}` is not a `.y` file", file.name())));
    }
    outcome::print(&yacc::import(&file.showing(|log| file.load(log))?.grammar))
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
