//! What Cargo tells a build script, and what the script tells Cargo.

use crate::render::Rendered;
use std::env;
use std::path::{Component, Path, PathBuf};

/// `cargo run` and `cargo test` set `OUT_DIR` too, but not `HOST`.
pub fn is_build_script() -> bool {
    out_dir().is_some() && env::var_os("HOST").is_some()
}

pub fn out_dir() -> Option<PathBuf> {
    env::var_os("OUT_DIR").filter(|path| !path.is_empty()).map(PathBuf::from)
}

/// The directory of the package whose build script this is.
pub fn package_dir() -> Option<PathBuf> {
    env::var_os("CARGO_MANIFEST_DIR").filter(|_| is_build_script()).map(PathBuf::from)
}

/// The enabled features, as the manifest spells them.
fn features() -> Vec<String> {
    let list = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    list.split_terminator(',').map(String::from).collect()
}

/// The enabled features in both spellings. LALRPOP's is left out if it is another feature's name.
pub fn features_in_both_spellings() -> Vec<String> {
    let (exact, mut others) = (features(), hyphenated_features());
    let read = |package: PathBuf| std::fs::read_to_string(package.join("Cargo.toml")).ok();
    let manifest = package_dir().filter(|_| !exact.is_empty()).and_then(read).unwrap_or_default();
    others.retain(|name| !names_feature(&manifest, name));
    [exact, others].concat()
}

/// Cargo does not tell of features that are off. One is a key with a list, or an optional dependency.
fn names_feature(manifest: &str, name: &str) -> bool {
    let text = manifest.replace([' ', '\t', '"', '\''], "");
    text.match_indices(name).any(|(start, _)| {
        let rest = &text[start + name.len()..];
        let entry = rest.split(if rest.starts_with(']') { "\n[" } else { "\n" }).next();
        let is_optional = entry.is_some_and(|entry| entry.contains("optional=true"));
        text[..start].ends_with(['\n', '{', ',', '.'])
            && (rest.starts_with("=[") || (rest.starts_with(['=', '.', ']']) && is_optional))
    })
}

/// The enabled features as LALRPOP sees them: `CARGO_FEATURE_A_B` is `a-b`.
pub fn hyphenated_features() -> Vec<String> {
    let feature = |name: &str| Some(name.strip_prefix("CARGO_FEATURE_")?.replace('_', "-"));
    env::vars_os().filter_map(|(name, _)| Some(feature(name.to_str()?)?.to_lowercase())).collect()
}

/// `path` from the current directory, which is the package's, if it lies below that.
pub fn relative(path: &Path) -> &Path {
    let current = env::current_dir().ok().filter(|_| path.is_absolute());
    let below = current.and_then(|current| below(path, &current));
    below.or(path.strip_prefix(".").ok()).unwrap_or(path)
}

/// The end of the absolute `path` that descends from `base`, however links spell the way there.
pub fn below<'a>(path: &'a Path, base: &Path) -> Option<&'a Path> {
    let by_link = || {
        let real = base.canonicalize().ok()?;
        let is_base = |above: &&Path| above.canonicalize().is_ok_and(|above| above == real);
        path.strip_prefix(path.ancestors().find(is_base)?).ok()
    };
    let as_spelled = path.strip_prefix(base).ok().filter(|rest| descends(rest));
    as_spelled.or_else(by_link).filter(|rest| descends(rest))
}

/// Whether `path` is relative and has no `..`.
pub fn descends(path: &Path) -> bool {
    path.components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir))
}

/// Has the script run again when anything at or below `path` changes.
pub fn watch(path: &Path) {
    // What the script itself wrote is always newer than its start.
    if out_dir().is_some_and(|out_dir| path.starts_with(out_dir)) {
        return;
    }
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

/// Whether the profile that `output` belongs to optimises for speed; `None` if it belongs to none.
pub fn optimises_for_speed(output: &Path) -> Option<bool> {
    let level = env::var("OPT_LEVEL").ok()?;
    output.starts_with(env::var_os("OUT_DIR")?).then(|| matches!(&level[..], "1" | "2" | "3"))
}

#[test]
fn a_feature_is_named_by_its_key_or_by_an_optional_dependency() {
    let manifest = "features = { 'a-b' = ['c'], SSE = [] } # d = []\n[dependencies]\ne = '1'\n\
        f.optional = true\n[dependencies.g]\n[dependencies.h]\nversion = '1'\noptional = true";
    let names = ["a-b", "b", "SSE", "sse", "c", "d", "e", "f", "g", "h"];
    let named = names.into_iter().filter(|name| names_feature(manifest, name));
    assert_eq!(Vec::from_iter(named), ["a-b", "SSE", "f", "h"]);
}
