//! Finds the grammars below a directory.

use super::cargo;
use nlalr_core::support::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

#[derive(Default)]
pub struct Found {
    /// Sorted.
    pub grammars: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

pub fn is_lalrpop(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "lalrpop")
}

fn is_grammar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "nlg")
        || (cfg!(feature = "lalrpop") && is_lalrpop(path))
}

pub fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Files that only a package or a directory of Cargo's has. One that existed before Cargo first ran
/// gets no `CACHEDIR.TAG`.
const MARKS: [&str; 4] = ["Cargo.toml", "CACHEDIR.TAG", ".rustc_info.json", ".cargo-lock"];

/// Hidden entries, other packages, and what Cargo builds. In `src`, `target` is just a module.
pub fn is_skipped(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    is_hidden(path)
        || (name == "target" && cargo::relative(path).iter().all(|part| part != "src"))
        || (path.is_dir() && MARKS.iter().any(|mark| path.join(mark).exists()))
}

pub fn grammars(root: &Path) -> Result<Found, Diagnostic> {
    let shown = |path: &Path| cargo::relative(path).display().to_string();
    if let Err(error) = root.read_dir() {
        return Err(Diagnostic::error(format!("cannot search `{}`: {error}", root.display())));
    }
    let (mut found, mut has_lalrpop_files) = (Found::default(), false);
    let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
    for entry in walk.filter_entry(|entry| entry.depth() == 0 || !is_skipped(entry.path())) {
        match entry {
            Ok(entry) if !entry.file_type().is_file() => {}
            Ok(entry) if is_grammar(entry.path()) => found.grammars.push(entry.into_path()),
            Ok(entry) => has_lalrpop_files |= is_lalrpop(entry.path()),
            Err(error) => {
                let path = error.path().unwrap_or(root);
                let reason = match error.io_error() {
                    _ if is_skipped(path) => continue,
                    // Reading it will say what is wrong with it.
                    Some(_) if is_grammar(path) => {
                        found.grammars.push(path.into());
                        continue;
                    }
                    Some(cause) if cause.kind() == std::io::ErrorKind::NotFound => continue,
                    Some(cause) => cause.to_string(),
                    None => "it is a symbolic link that leads back to a directory above it".into(),
                };
                let message = format!("`{}` is not searched for grammars: {reason}", shown(path));
                found.warnings.push(Diagnostic::warning(message));
            }
        }
    }
    if found.grammars.is_empty() {
        let mut warning =
            Diagnostic::warning(format!("there is no grammar in `{}`", root.display()));
        if has_lalrpop_files {
            warning = warning
                .note("help: for `.lalrpop` files, enable the feature `lalrpop` of `nlalr-build`");
        }
        found.warnings.push(warning);
    }
    Ok(found)
}
