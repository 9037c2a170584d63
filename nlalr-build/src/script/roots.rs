//! Reads the files that a search found, and tells the grammars from the parts that they include.

use super::cargo;
use crate::source;
use crate::sources::{Sources, identity};
use nlalr_core::frontend::nlg::syntax::Role;
use nlalr_core::support::FastSet;
use nlalr_core::support::diagnostic::Diagnostic;
use std::io;
use std::path::{Path, PathBuf};

/// A file that is to become a module.
pub struct Root {
    pub path: PathBuf,
    pub sources: io::Result<Sources>,
}

impl Root {
    pub fn read(path: &Path) -> Self {
        let name = cargo::relative(path).display().to_string();
        Self { path: path.into(), sources: Sources::load(path, name, &source::read_grammar) }
    }

    pub fn included(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().flat_map(|sources| sources.files.iter().skip(1)).map(|file| &*file.path)
    }
}

/// Those of `found` that have a `grammar` line or seem to have forgotten it, in their order.
pub fn among(found: &[PathBuf], warnings: &mut Vec<Diagnostic>) -> Vec<Root> {
    let role = |root: &Root| match &root.sources {
        Ok(sources) => Role::of(&sources.root().source.text),
        Err(_) => Role::Doubtful,
    };
    let mut files =
        Vec::from_iter(found.iter().map(|path| Root::read(path)).map(|root| (role(&root), root)));
    let mut included = FastSet::default();
    for wanted in [Role::Grammar, Role::Doubtful] {
        // A doubtful file that is part of another one is reported with that.
        for (_, root) in files.iter().filter(|(role, _)| *role == wanted) {
            if wanted == Role::Grammar || !included.contains(&identity(&root.path)) {
                included.extend(root.included().map(identity));
            }
        }
    }
    files
        .retain(|(role, root)| *role == Role::Grammar || !included.contains(&identity(&root.path)));
    for (_, part) in files.extract_if(.., |(role, _)| *role == Role::Part) {
        let name = cargo::relative(&part.path).display();
        let message = format!("`{name}` has no `grammar;` line, and no grammar here includes it");
        warnings.push(Diagnostic::warning(message));
    }
    files.into_iter().map(|(_, root)| root).collect()
}
