//! Where the module of each grammar goes.

use super::options::{Destination, Input, Options};
use super::stamp::Stamps;
use super::{cargo, scan};
use nlalr_core::support::FastMap;
use nlalr_core::support::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Layout {
    /// The directory whose structure the outputs mirror. `None` puts them side by side.
    base: Option<PathBuf>,
    /// Whether `base` was set, rather than being the directory searched.
    has_in_dir: bool,
    /// `None` puts each module beside its grammar.
    directory: Option<PathBuf>,
    /// `None` where outputs lie among the author's files, which we add nothing to.
    pub stamps: Option<Stamps>,
    /// The error for a path outside the input directory. Only `.lalrpop` files may lie there.
    outside: Option<Diagnostic>,
}

/// `path` from `base`, if it lies there.
fn below(path: &Path, base: &Path) -> Option<PathBuf> {
    let [path, base] = [path, base].map(std::path::absolute);
    cargo::below(&path.ok()?, &base.ok()?).map(PathBuf::from)
}

impl Layout {
    pub fn new(options: &Options, input: Input) -> Result<Self, Diagnostic> {
        let (path, searched, default) = match input {
            Input::Directory(path) => (path, Some(path), &Destination::OutDir),
            Input::File(path) => (path, None, &Destination::BesideGrammar),
        };
        let missed = options.in_dir.as_ref().filter(|in_dir| below(path, in_dir).is_none());
        let outside = missed.map(|in_dir| {
            let [path, in_dir] = [path, in_dir].map(Path::display);
            Diagnostic::error(format!("`{path}` lies outside the input directory `{in_dir}`")).note(
                "help: call `process()`; or drop `set_in_dir`, `use_cargo_dir_conventions` \
                 or `generate_in_source_tree`",
            )
        });
        let destination = options.destination.as_ref().unwrap_or(default);
        // Before 0.23, LALRPOP joined such a path to the output directory: an absolute one replaces it.
        if outside.is_some()
            && (!cargo::descends(path) || matches!(destination, Destination::BesideGrammar))
        {
            return Ok(Self { outside, ..Self::default() });
        }
        let directory = match destination {
            Destination::BesideGrammar => None,
            Destination::Directory(directory) => Some(directory.clone()),
            Destination::OutDir => Some(cargo::out_dir().ok_or_else(|| {
                Diagnostic::error("there is no output directory, as `OUT_DIR` is not set")
                    .note("help: Cargo sets it for a build script; elsewhere, call `set_out_dir`")
            })?),
        };
        let is_ours = |directory: &&PathBuf| match cargo::out_dir() {
            Some(out_dir) if cargo::is_build_script() => directory.starts_with(out_dir),
            _ => !cargo::relative(directory).starts_with("src"),
        };
        let in_dir =
            if outside.is_some() { Some(Path::new(".")) } else { options.in_dir.as_deref() };
        Ok(Self {
            base: in_dir.or(searched).map(Path::to_path_buf),
            outside,
            has_in_dir: options.in_dir.is_some(),
            stamps: directory
                .as_ref()
                .filter(is_ours)
                .map(|folder| Stamps::new(folder, cargo::relative(path))),
            directory,
        })
    }

    /// For each grammar, the files that get its module.
    pub fn outputs(&self, grammars: &[PathBuf]) -> Result<Vec<Vec<PathBuf>>, Diagnostic> {
        if let Some(fault) = &self.outside
            && (grammars.is_empty() || !grammars.iter().all(|grammar| scan::is_lalrpop(grammar)))
        {
            return Err(fault.clone());
        }
        let mut owners = FastMap::default();
        for grammar in grammars {
            let output = self.output(grammar);
            if let Some(other) = owners.insert(output.clone(), grammar) {
                let [one, other] = [other, grammar].map(|path| cargo::relative(path).display());
                let message =
                    format!("`{one}` and `{other}` would both become `{}`", output.display());
                return Err(Diagnostic::error(message).note("help: rename one of them"));
            }
        }
        let outputs = |grammar: &PathBuf| {
            let older = self.older_output(grammar).filter(|path| !owners.contains_key(path));
            [self.output(grammar)].into_iter().chain(older).collect()
        };
        Ok(grammars.iter().map(outputs).collect())
    }

    fn below_base(&self, grammar: &Path) -> Option<PathBuf> {
        below(grammar, self.base.as_ref()?)
    }

    pub fn output(&self, grammar: &Path) -> PathBuf {
        // LALRPOP drops the leading `src` even in the source tree, so a `.lalrpop` file does too.
        let in_source_tree = self.base.as_ref().filter(|_| scan::is_lalrpop(grammar));
        let Some(directory) = self.directory.as_ref().or(in_source_tree) else {
            return grammar.with_extension("rs");
        };
        let name = || grammar.file_name().unwrap_or_default().into();
        let path = self.below_base(grammar).unwrap_or_else(name);
        directory.join(path.strip_prefix("src").unwrap_or(&path)).with_extension("rs")
    }

    /// Before 0.23, LALRPOP took only a set input directory off a relative path, and else `src`
    /// off an absolute one. Crates written then include that file.
    fn older_output(&self, grammar: &Path) -> Option<PathBuf> {
        let output = match (&self.directory, &self.stamps) {
            (None, _) => grammar.into(),
            (Some(directory), Some(_)) if self.has_in_dir => {
                directory.join(self.below_base(grammar)?)
            }
            (Some(directory), Some(_)) if cargo::descends(grammar) => directory.join(grammar),
            (Some(directory), Some(_)) => directory.join(below(grammar, Path::new("src"))?),
            _ => return None,
        };
        scan::is_lalrpop(grammar).then(|| output.with_extension("rs"))
    }
}
