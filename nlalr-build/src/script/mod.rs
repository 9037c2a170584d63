//! What a build script does: finds grammars, keeps their modules current, and talks to Cargo.

mod cargo;
mod dates;
mod ignored;
mod job;
mod layout;
mod mixed;
mod options;
mod roots;
mod scan;
mod stamp;
mod watch;

pub use options::{Destination, Options, Verbosity};

use crate::render::{self, Rendered};
use job::Job;
use layout::Layout;
use nlalr_core::support::diagnostic::Diagnostic;
use options::Input;
use roots::Root;
use std::fmt;
use std::path::{Path, PathBuf};

/// Why a call failed, rendered. `Debug` is what `unwrap()` prints, so it is the report too.
pub struct Failure {
    report: Rendered,
    color: bool,
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.report.text(false).trim_end())
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "nlalr could not generate a parser\n\n{}\n",
            self.report.text(self.color).trim_end()
        )
    }
}

impl std::error::Error for Failure {}

pub fn process_directory(options: &Options, root: &Path) -> Result<(), Failure> {
    Run::with(options, |run| {
        let layout = Layout::new(options, Input::Directory(root))?;
        let mut found = scan::grammars(root)?;
        run.is_mixed = mixed::is_mixed(&found.grammars);
        if run.is_mixed {
            mixed::give_way(&mut found.grammars, &layout, &mut found.warnings);
        }
        let roots = roots::among(&found.grammars, &mut found.warnings);
        run.watch(&found.grammars, &roots, || watch::paths(root, &found.grammars));
        found.warnings.into_iter().for_each(|warning| run.warn(&render::message(warning)));
        run.process(Input::Directory(root), &layout, &roots)
    })
}

pub fn process_file(options: &Options, path: &Path) -> Result<(), Failure> {
    Run::with(options, |run| {
        let roots = [Root::read(path)];
        run.watch(&[path.into()], &roots, || vec![path.into()]);
        run.process(Input::File(path), &Layout::new(options, Input::File(path))?, &roots)
    })
}

/// One call of the API. A faulty grammar does not stop it, so that all are reported.
struct Run<'a> {
    options: &'a Options,
    /// See [`mixed`].
    is_mixed: bool,
    color: bool,
    errors: Rendered,
}

impl<'a> Run<'a> {
    fn with(
        options: &'a Options,
        body: impl FnOnce(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<(), Failure> {
        let color = options.color.applies(cargo::is_build_script());
        let mut run = Self { options, is_mixed: false, color, errors: Rendered::default() };
        if let Err(fault) = options.check().and_then(|()| body(&mut run)) {
            run.errors.0 += &render::message(fault).0;
        }
        if run.errors.0.is_empty() { Ok(()) } else { Err(Failure { report: run.errors, color }) }
    }

    /// Tells Cargo the `paths` that `grammars` depend on and what `roots` include, where the options
    /// let it.
    fn watch(&self, grammars: &[PathBuf], roots: &[Root], paths: impl FnOnce() -> Vec<PathBuf>) {
        let included = Vec::from_iter(roots.iter().flat_map(Root::included).map(PathBuf::from));
        let watched = match self.options.rerun_directives {
            Some(false) => Vec::new(),
            None if !cargo::is_build_script() => Vec::new(),
            // A script written for LALRPOP may rely on Cargo watching the whole package, which any
            // directive ends. One that is not may have a directive of its own, and so needs ours.
            None if cfg!(feature = "lalrpop") && mixed::is_mixed(grammars) => {
                [watch::package(grammars), paths(), included].concat()
            }
            None if cfg!(feature = "lalrpop") => watch::in_place_of_cargo(grammars, &included),
            _ => [paths(), included].concat(),
        };
        watched.iter().for_each(|path| cargo::watch(path));
    }

    fn warn(&self, warnings: &Rendered) {
        if self.options.verbosity > Verbosity::Quiet {
            cargo::warn(warnings, self.color);
        }
    }

    fn process(&mut self, input: Input, layout: &Layout, roots: &[Root]) -> Result<(), Diagnostic> {
        let outputs =
            layout.outputs(&Vec::from_iter(roots.iter().map(|root| root.path.clone())))?;
        if let Some(stamps) = &layout.stamps {
            stamps.remove_orphans(&outputs.concat());
        }
        for (Root { path: grammar, sources }, outputs) in roots.iter().zip(&outputs) {
            let settings = self.options.settings(grammar, &outputs[0], input)?;
            let stamps = layout.stamps.as_ref();
            match (Job { grammar, sources, outputs, stamps, settings, options: self.options }).run()
            {
                Ok(warnings) => self.warn(&warnings),
                Err(errors) if self.is_mixed && scan::is_lalrpop(grammar) => {
                    let message =
                        format!("`{}` gets no module", cargo::relative(grammar).display());
                    let heading = render::message(Diagnostic::warning(message));
                    cargo::warn(&Rendered(heading.0 + &errors.0), self.color);
                }
                Err(errors) => self.errors.0 += &errors.0,
            }
        }
        Ok(())
    }
}
