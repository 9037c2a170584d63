//! Where the module of each grammar goes.

use super::stamp::Stamps;
use super::{Destination, Options, cargo, scan};
use nlalr_core::diagnostic::Diagnostic;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

pub struct Layout {
    /// The directory that was searched, if one was.
    root: Option<PathBuf>,
    /// `None` puts each module beside its grammar.
    directory: Option<PathBuf>,
    /// `None` where outputs lie among the author's files, which we add nothing to.
    pub stamps: Option<Stamps>,
    keeps_older_paths: bool,
}

impl Layout {
    pub fn of_directory(options: &Options, root: &Path) -> Result<Self, Diagnostic> {
        let layout = Self::new(options, &Destination::OutDir, root)?;
        Ok(Self { root: Some(root.into()), ..layout })
    }

    pub fn of_file(options: &Options, file: &Path) -> Result<Self, Diagnostic> {
        Self::new(options, &Destination::BesideGrammar, file)
    }

    fn new(options: &Options, default: &Destination, input: &Path) -> Result<Self, Diagnostic> {
        let directory = match options.destination.as_ref().unwrap_or(default) {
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
        let stamps =
            directory.as_ref().filter(is_ours).map(|directory| Stamps::new(directory, input));
        let keeps_older_paths = stamps.is_some() && options.in_dir.is_none();
        Ok(Self { root: None, directory, stamps, keeps_older_paths })
    }

    pub fn is_scan(&self) -> bool {
        self.root.is_some()
    }

    /// For each grammar, the files that get its module.
    pub fn outputs(&self, grammars: &[PathBuf]) -> Result<Vec<Vec<PathBuf>>, Diagnostic> {
        let mut owners = BTreeMap::new();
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

    /// LALRPOP drops the leading `src` even in the source tree, so a `.lalrpop` file does too.
    fn output(&self, grammar: &Path) -> PathBuf {
        let root = self.root.as_ref();
        let Some(directory) =
            self.directory.as_ref().or(root.filter(|_| scan::is_lalrpop(grammar)))
        else {
            return grammar.with_extension("rs");
        };
        let below = match root.and_then(|root| grammar.strip_prefix(root).ok()) {
            Some(below) => below.strip_prefix("src").unwrap_or(below),
            None => Path::new(grammar.file_name().unwrap_or_default()),
        };
        directory.join(below).with_extension("rs")
    }

    /// Before 0.23, LALRPOP kept a relative path whole. Crates written then include that file.
    fn older_output(&self, grammar: &Path) -> Option<PathBuf> {
        let descends = grammar
            .components()
            .all(|part| matches!(part, Component::Normal(_) | Component::CurDir));
        let output = match &self.directory {
            None => grammar.into(),
            Some(directory) if self.keeps_older_paths && descends => directory.join(grammar),
            Some(_) => return None,
        };
        scan::is_lalrpop(grammar).then(|| output.with_extension("rs"))
    }
}
