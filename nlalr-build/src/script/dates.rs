//! Dates what a build script writes into its package, so that Cargo does not take it for an edit.
//!
//! Cargo runs a script again if a watched path is newer than the script's last start. With none
//! watched, it does if the package's newest file is another. All that comes of a failure here is one
//! such run.

use super::cargo;
use crate::atomic;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Writes an output of `grammar`. After an edit it is dated just before the grammar. If it changes
/// for another reason, such as a feature, builds with other features must see it as new.
pub fn write(output: &Path, contents: &str, grammar: &Path) -> io::Result<()> {
    let paths = in_package(output);
    let times = Vec::from_iter(paths.iter().map(|path| modified(path)));
    atomic::write(output, contents)?;
    let edit = modified(grammar).and_then(|time| time.checked_sub(Duration::from_micros(1)));
    let is_edit = |edit: &SystemTime| times.first().is_some_and(|&old| old < Some(*edit));
    let Some(edit) = edit.filter(is_edit) else { return Ok(()) };
    for (path, old) in paths.iter().zip(times).filter(|(path, old)| modified(path) != *old) {
        let time = old.map_or(edit, |old| old.max(edit));
        set_modified(path, time);
        // On a coarse clock, the next change would pass for an edit too.
        if modified(path) != Some(time) {
            set_modified(path, SystemTime::now());
        }
    }
    Ok(())
}

/// `output` and the package's directories above it, if it lies among the author's files.
fn in_package(output: &Path) -> Vec<PathBuf> {
    let is_cargos = cargo::out_dir().is_some_and(|out_dir| output.starts_with(out_dir));
    let Some(package) = cargo::package_dir().filter(|_| !is_cargos) else { return Vec::new() };
    let whole = package.join(cargo::relative(output));
    whole.ancestors().take_while(|path| path.starts_with(&package)).map(PathBuf::from).collect()
}

pub fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().and_then(|metadata| metadata.modified()).ok()
}

fn set_modified(path: &Path, time: SystemTime) {
    let file = File::options().write(true).open(path).or_else(|_| File::open(path));
    let _ = file.and_then(|file| file.set_modified(time));
}
