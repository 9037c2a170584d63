//! The files whose changes on disk the client is asked to report.

use super::client::Client;
use super::uri;
use super::workspace::Workspace;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct Watchers {
    /// The folders of the client's workspace.
    pub folders: BTreeSet<PathBuf>,
    /// The files that have a watcher of their own.
    files: BTreeSet<PathBuf>,
}

impl Watchers {
    /// The registration for the grammars in the folders.
    pub fn of_folders() -> Value {
        registration("grammars", vec![json!({ "globPattern": "**/*.{nlg,lalrpop}" })])
    }

    /// A registration for the files of the open grammars that have no watcher yet, if there are any.
    pub fn of_new_files(&mut self, workspace: &Workspace, client: Client) -> Option<Value> {
        let mut watchers = Vec::new();
        for document in workspace.included(Vec::from_iter(workspace.roots())) {
            let own = document.version.is_none().then_some(&document.path);
            for path in document.includes.iter().chain(own) {
                let is_covered =
                    path.extension().is_some_and(|end| end == "nlg" || end == "lalrpop")
                        && self.folders.iter().any(|folder| path.starts_with(folder));
                if !is_covered && self.files.insert(path.clone()) {
                    watchers.extend(watcher(path, client));
                }
            }
        }
        (!watchers.is_empty())
            .then(|| registration(&format!("files-{}", self.files.len()), watchers))
    }
}

fn watcher(path: &Path, client: Client) -> Option<Value> {
    // Globs have no escapes.
    let name = path.file_name()?.to_string_lossy().replace(['*', '[', ']', '{', '}', ','], "?");
    let pattern = match client.relative_patterns {
        true => json!({ "baseUri": uri::of_path(path.parent()?), "pattern": name }),
        false => json!(format!("**/{name}")),
    };
    Some(json!({ "globPattern": pattern }))
}

fn registration(id: &str, watchers: Vec<Value>) -> Value {
    let (method, options) = ("workspace/didChangeWatchedFiles", json!({ "watchers": watchers }));
    json!({ "registrations": [{ "id": id, "method": method, "registerOptions": options }] })
}
