//! What Cargo tells a build script, and what the script tells Cargo.

use crate::render::Rendered;
use std::env;
use std::path::{Path, PathBuf};

/// `cargo run` and `cargo test` set `OUT_DIR` too, but not `HOST`.
pub fn is_build_script() -> bool {
    out_dir().is_some() && env::var_os("HOST").is_some()
}

pub fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").filter(|path| !path.is_empty()).map(PathBuf::from)
}

/// The enabled features, as the manifest spells them.
pub fn features() -> Vec<String> {
    let list = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    list.split_terminator(',').map(String::from).collect()
}

/// The enabled features as LALRPOP sees them: `CARGO_FEATURE_A_B` is `a-b`.
pub fn hyphenated_features() -> Vec<String> {
    let feature = |name: &str| Some(name.strip_prefix("CARGO_FEATURE_")?.replace('_', "-"));
    env::vars_os().filter_map(|(name, _)| Some(feature(name.to_str()?)?.to_lowercase())).collect()
}

/// `path` from the current directory, which is the package's, if it lies below that.
pub fn relative(path: &Path) -> &Path {
    let below = env::current_dir().ok().and_then(|current| path.strip_prefix(current).ok());
    below.or(path.strip_prefix(".").ok()).unwrap_or(path)
}

/// Has the script run again when anything at or below `path` changes.
pub fn watch(path: &Path) {
    // A directive is one trimmed line of UTF-8 with no escapes. A directory above may be nameable.
    let is_nameable = |text: &&str| text.trim() == *text && !text.contains(char::is_control);
    let named = relative(path).ancestors().find_map(|path| path.to_str().filter(is_nameable));
    println!("cargo:rerun-if-changed={}", named.filter(|text| !text.is_empty()).unwrap_or("."));
}

/// Shows warnings. Cargo hides a successful script's standard error, so there they are directives.
pub fn warn(warnings: &Rendered, color: bool) {
    if !is_build_script() {
        eprint!("{}", warnings.text(color));
        return;
    }
    // Cargo starts each line with its own coloured `warning:`.
    for line in warnings.text(false).lines().filter(|line| !line.is_empty()) {
        println!("cargo:warning={}", line.strip_prefix("warning: ").unwrap_or(line));
    }
}
