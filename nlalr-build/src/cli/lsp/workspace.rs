//! The grammar files that are known, open or on disk, and which includes which.

use super::document::Document;
use super::uri;
use crate::source::read_grammar;
use crate::sources::identity;
use nlalr_core::frontend::nlg::syntax::Role;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// A search gives up after so many entries, as the folder may be a whole home.
const MOST_ENTRIES: usize = 20_000;

/// When a file was written, and its length.
type Stamp = (Option<SystemTime>, u64);

#[derive(Default)]
pub struct Workspace {
    documents: BTreeMap<PathBuf, Arc<Document>>,
    /// Each path that is looked at, with what was last read there.
    watched: BTreeMap<PathBuf, Option<Stamp>>,
}

impl Workspace {
    pub fn get(&self, path: &Path) -> Option<&Arc<Document>> {
        self.documents.get(path)
    }

    /// Watches the grammar files down to `depth` below `folder`.
    pub fn search(&mut self, folder: &Path, depth: usize) {
        let is_wanted = |entry: &walkdir::DirEntry| {
            let name = entry.file_name().to_string_lossy();
            let is_built =
                || name == "target" && entry.path().with_file_name("Cargo.toml").exists();
            entry.depth() == 0 || !(name.starts_with('.') || name == "node_modules" || is_built())
        };
        let entries = walkdir::WalkDir::new(folder).max_depth(depth).into_iter();
        for entry in entries.filter_entry(is_wanted).take(MOST_ENTRIES).flatten() {
            if entry.path().extension().is_some_and(|end| end == "nlg" || end == "lalrpop") {
                self.watched.entry(identity(entry.path())).or_default();
            }
        }
    }

    /// Watches the files beside `path` and one folder up, which are the likeliest to include it.
    pub fn search_around(&mut self, path: &Path) {
        path.ancestors().skip(1).take(2).for_each(|folder| self.search(folder, 1));
    }

    pub fn put(&mut self, document: Document) {
        for path in document.includes.iter().chain([&document.path]) {
            self.watched.entry(path.clone()).or_default();
        }
        self.documents.insert(document.path.clone(), Arc::new(document));
    }

    pub fn close(&mut self, path: &Path) {
        self.documents.remove(path);
        self.watched.insert(path.into(), None);
    }

    /// Catches up with the disk, and says whether anything had changed there.
    pub fn refresh(&mut self) -> bool {
        let mut has_changed = false;
        let mut pending = Vec::from_iter(self.watched.keys().cloned());
        while let Some(path) = pending.pop() {
            if self.get(&path).is_some_and(|document| document.version.is_some()) {
                continue;
            }
            // Reading a pipe or a device might never end.
            let metadata = path.metadata().ok().filter(|metadata| metadata.is_file());
            let stamp = metadata.map(|metadata| (metadata.modified().ok(), metadata.len()));
            if self.watched.insert(path.clone(), stamp).flatten() == stamp {
                continue;
            }
            has_changed = true;
            self.documents.remove(&path);
            if let Some(bytes) = stamp.and_then(|_| read_grammar(&path).ok()) {
                let document = Document::new(path.clone(), uri::of_path(&path), None, bytes);
                pending.extend(document.includes.iter().cloned());
                self.put(document);
            }
        }
        has_changed
    }

    /// `paths` and all that they include.
    pub fn included<'a>(&'a self, mut paths: Vec<&'a PathBuf>) -> Vec<&'a Arc<Document>> {
        let mut found = BTreeMap::new();
        while let Some(path) = paths.pop() {
            if let Some(document) = self.get(path)
                && found.insert(path, document).is_none()
            {
                paths.extend(&document.includes);
            }
        }
        found.into_values().collect()
    }

    /// `path` and all that includes it.
    fn including<'a>(&'a self, path: &'a PathBuf) -> Vec<&'a PathBuf> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![path]);
        while let Some(path) = pending.pop() {
            if found.insert(path) {
                let users = self.documents.values().filter(|user| user.includes.contains(path));
                pending.extend(users.map(|user| &user.path));
            }
        }
        found.into_iter().collect()
    }

    /// The files whose names `document` can use.
    pub fn family<'a>(&'a self, document: &'a Document) -> Vec<&'a Arc<Document>> {
        self.included(self.including(&document.path))
    }

    /// The grammars that the open files belong to.
    pub fn roots(&self) -> BTreeSet<&PathBuf> {
        let mut roots = BTreeSet::new();
        for open in self.documents.values().filter(|document| document.version.is_some()) {
            let mut grammars = self.including(&open.path);
            grammars.retain(|path| self.documents[*path].outline.is_grammar);
            if grammars.is_empty() && Role::of(&open.text) != Role::Part {
                grammars.push(&open.path);
            }
            roots.extend(grammars);
        }
        roots
    }
}
