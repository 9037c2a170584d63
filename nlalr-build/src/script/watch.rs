//! Chooses the paths whose change may add, alter or remove a grammar.
//!
//! Cargo watches a directory only with all that is below it. One that also holds what changes for
//! other reasons is therefore watched in parts: its other directories, its grammars, and its Rust
//! files, since one of those must change before a new grammar is of use.

use super::{cargo, ignored, scan};
use crate::sources::identity;
use nlalr_core::support::{FastSet, sort_by_key};
use std::path::{Path, PathBuf};

/// The paths to watch, for a search of `root` that found `grammars`.
pub fn paths(root: &Path, grammars: &[PathBuf]) -> Vec<PathBuf> {
    Walk::run(root, grammars, |path| path.extension().is_some_and(|extension| extension == "rs"))
}

/// The paths that cover all files of the package.
pub fn package(grammars: &[PathBuf]) -> Vec<PathBuf> {
    Walk::run(Path::new("."), grammars, |_| true)
}

/// Left to itself Cargo watches all of the package, with a target directory that is neither called
/// `target` nor ignored, and nothing outside it. If there is such a directory, or an `included` file
/// outside, these paths take the place of that. Otherwise there are none.
pub fn in_place_of_cargo(grammars: &[PathBuf], included: &[PathBuf]) -> Vec<PathBuf> {
    let (Some(package), Some(out_dir)) = (cargo::package_dir(), cargo::out_dir()) else {
        return Vec::new();
    };
    let is_outside = |path: &PathBuf| !identity(path).starts_with(identity(&package));
    if !included.iter().any(is_outside) && !is_watched_by_cargo(&out_dir, &package) {
        return Vec::new();
    }
    [&self::package(grammars), included].concat()
}

fn is_watched_by_cargo(out_dir: &Path, package: &Path) -> bool {
    let Some(below) = cargo::below(out_dir, package) else { return false };
    let is_ignored =
        || ignored::below(package).iter().any(|path| package.join(below).starts_with(path));
    !below.starts_with("target") && !is_ignored()
}

/// What a watch on a whole directory would cover needlessly.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Noise {
    None,
    /// Ignored files or hidden directories. Where grammars are kept, finding a new one matters more.
    Ignored,
    /// Another package, or what Cargo builds.
    Foreign,
}

struct Walk {
    root: PathBuf,
    grammars: Vec<PathBuf>,
    out_dir: Option<PathBuf>,
    ignored: FastSet<PathBuf>,
    /// Which other files count in a directory that is watched in parts.
    is_wanted: fn(&Path) -> bool,
    /// Where the directories being walked really lie.
    entered: Vec<PathBuf>,
    watched: Vec<PathBuf>,
}

impl Walk {
    fn run(root: &Path, grammars: &[PathBuf], is_wanted: fn(&Path) -> bool) -> Vec<PathBuf> {
        let absolute = |path: &Path| std::path::absolute(path).unwrap_or_else(|_| path.into());
        let root = absolute(root);
        let mut walk = Self {
            root: root.clone(),
            grammars: grammars.iter().map(|grammar| absolute(grammar)).collect(),
            out_dir: cargo::out_dir().and_then(|path| path.canonicalize().ok()),
            ignored: ignored::below(&root),
            is_wanted,
            entered: Vec::new(),
            watched: Vec::new(),
        };
        walk.directory(&root);
        walk.watched
    }

    fn directory(&mut self, path: &Path) -> Noise {
        let Ok(real) = path.canonicalize() else { return Noise::None };
        let holds_outputs = self.out_dir.as_ref().is_some_and(|out| out.starts_with(&real));
        if self.entered.iter().any(|entered| entered.starts_with(&real))
            || (holds_outputs && !self.is_needed(path))
        {
            return Noise::Foreign;
        }
        if self.ignored.contains(path) && !self.is_needed(path) {
            return Noise::Ignored;
        }
        let mut children = Vec::from_iter(path.read_dir().into_iter().flatten().flatten());
        sort_by_key(&mut children, |child| child.file_name());
        let first_part = self.watched.len();
        let mut noise = if holds_outputs { Noise::Foreign } else { Noise::None };
        self.entered.push(real);
        for child in children {
            noise = noise.max(self.entry(child.path()));
        }
        self.entered.pop();
        if noise == Noise::None || (noise == Noise::Ignored && self.keeps_grammars(path)) {
            self.watched.truncate(first_part);
            self.watched.push(path.into());
        }
        noise
    }

    fn entry(&mut self, path: PathBuf) -> Noise {
        if path.is_dir() {
            return match scan::is_skipped(&path) {
                true if scan::is_hidden(&path) => Noise::Ignored,
                true => Noise::Foreign,
                false => self.directory(&path),
            };
        }
        if !self.grammars.contains(&path) {
            let is_setting = scan::is_hidden(&path) && path.with_file_name("Cargo.toml").exists();
            if is_setting || self.ignored.contains(&path) {
                return Noise::Ignored;
            }
            if !(self.is_wanted)(&path) || scan::is_hidden(&path) || !path.exists() {
                return Noise::None;
            }
        }
        self.watched.push(path);
        Noise::None
    }

    fn is_needed(&self, directory: &Path) -> bool {
        directory == self.root
            || is_source(directory)
            || self.grammars.iter().any(|grammar| grammar.starts_with(directory))
    }

    /// Whether new grammars are likely here. A package's root holds too much else.
    fn keeps_grammars(&self, directory: &Path) -> bool {
        let holds = |grammar: &PathBuf| grammar.parent() == Some(directory);
        !directory.join("Cargo.toml").exists()
            && (directory == self.root || is_source(directory) || self.grammars.iter().any(holds))
    }
}

fn is_source(directory: &Path) -> bool {
    cargo::relative(directory) == Path::new("src")
}
