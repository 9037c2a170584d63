//! What Git ignores. It decides only what is watched, never which grammars are found.

use nlalr_core::support::FastSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The files and directories below `root` that Git ignores. Without Git there are none.
pub fn below(root: &Path) -> FastSet<PathBuf> {
    let list = || {
        root.ancestors().find(|path| path.join(".git").exists())?;
        let mut git = Command::new("git");
        git.args(["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"]);
        // A hook that runs Cargo has these set, from the top of its own repository.
        git.env_remove("GIT_DIR").env_remove("GIT_WORK_TREE").env_remove("GIT_INDEX_FILE");
        Some(git.current_dir(root).output().ok()?.stdout)
    };
    let names = list().unwrap_or_default();
    String::from_utf8_lossy(&names).split_terminator('\0').map(|name| root.join(name)).collect()
}
