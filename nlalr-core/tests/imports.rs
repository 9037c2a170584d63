//! The modules of the three crates import one another in one direction only.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The modules of core. Each may import only those before it.
const CORE_ORDER: [&str; 10] = [
    "support",
    "grammar",
    "lexer",
    "lr",
    "frontend",
    "ambiguity",
    "methods",
    "backend",
    "diagnostics",
    "pipeline",
];

/// A module, as the names on the way to it from its crate's root.
type Module = Vec<String>;

/// For each module, the siblings that it imports from.
type Imports = BTreeMap<Module, BTreeSet<Module>>;

fn source_of(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(name).join("src")
}

fn files(folder: &Path, module: &Module, found: &mut BTreeMap<Module, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [&module[..], &[name.into()]].concat();
        if path.is_dir() {
            files(&path, &inner, found);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let own = if matches!(name, "mod" | "lib") { module.clone() } else { inner };
            found.insert(own, std::fs::read_to_string(&path).unwrap());
        }
    }
}

/// The paths that the code of `module` starts with `crate::` or `super::`, made absolute.
fn paths(module: &Module, text: &str) -> Vec<Module> {
    let text = text.split("#[cfg(test)]\nmod").next().unwrap();
    let code = String::from_iter(text.lines().filter(|line| !line.trim().starts_with("//")));
    let in_path = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == ':';
    let mut paths = Vec::new();
    for (start, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if code[..start].ends_with(|letter| in_path(letter) || letter == '$') {
            continue;
        }
        let rest = code[start..].trim_start_matches(in_path);
        let stem = &code[start..code.len() - rest.len()];
        let group = rest.strip_prefix('{').filter(|_| stem.ends_with("::"));
        for item in group.map_or("", |group| group.split(';').next().unwrap()).split(',') {
            let item = item.trim().split(|letter| !in_path(letter)).next().unwrap();
            let mut path = module.clone();
            for name in format!("{stem}{item}").split("::") {
                match name {
                    "crate" => path.clear(),
                    "super" => _ = path.pop(),
                    _ => path.push(name.into()),
                }
            }
            paths.push(path);
        }
    }
    paths
}

/// The imports between the top-level modules of a crate, and between sibling folders below those.
fn imports(source: &Path) -> Imports {
    let (mut modules, mut imports) = (BTreeMap::new(), Imports::new());
    files(source, &Vec::new(), &mut modules);
    let counts = |module: &[String]| {
        modules.contains_key(module)
            && (module.len() == 1 || source.join(module.join("/")).is_dir())
    };
    for (module, text) in &modules {
        for path in paths(module, text) {
            let Some(fork) = module.iter().zip(&path).position(|(one, other)| one != other) else {
                continue;
            };
            let (from, to) = (&module[..=fork], &path[..=fork]);
            if counts(from) && counts(to) {
                imports.entry(from.into()).or_default().insert(to.into());
            }
        }
    }
    imports
}

#[test]
fn no_imports_run_in_a_circle() {
    for name in ["nlalr-core", "nlalr-build", "nlalr-runtime"] {
        let mut left = imports(&source_of(name));
        assert!(!left.is_empty());
        // What remains after taking away, again and again, those that import nothing that is left.
        while let Some((first, _)) =
            left.iter().find(|(_, used)| used.iter().all(|used| !left.contains_key(used)))
        {
            left.remove(&first.clone());
        }
        assert!(left.is_empty(), "{name} has a circle among {left:?}");
    }
}

#[test]
fn core_imports_in_the_order_of_its_pipeline() {
    let place = |module: &Module| {
        let place = CORE_ORDER.iter().position(|name| *name == module[0]);
        place.unwrap_or_else(|| panic!("`{}` has no place in the order", module[0]))
    };
    for (module, used) in imports(&source_of("nlalr-core")) {
        for used in used {
            assert!(place(&used) <= place(&module), "{module:?} imports {used:?}");
        }
    }
}
