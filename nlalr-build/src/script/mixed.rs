//! A search that finds `.lalrpop` files beside `.nlg` files.
//!
//! Cargo turns the feature `lalrpop` on for a whole build if one crate asks for it, and does not tell
//! which one did. So these files get their modules, but never stop a build that would pass without
//! the feature.

use super::job::LALRPOP_MARK;
use super::layout::Layout;
use super::{cargo, scan};
use nlalr_core::support::FastMap;
use nlalr_core::support::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};

/// Whether the package may not have asked for the `.lalrpop` files among `grammars`.
pub fn is_mixed(grammars: &[PathBuf]) -> bool {
    cargo::is_build_script() && !grammars.iter().all(|grammar| scan::is_lalrpop(grammar))
}

/// Takes out each `.lalrpop` file whose module is another grammar's, or is made by LALRPOP itself.
pub fn give_way(grammars: &mut Vec<PathBuf>, layout: &Layout, warnings: &mut Vec<Diagnostic>) {
    let native = grammars.iter().filter(|grammar| !scan::is_lalrpop(grammar));
    let mut owners = FastMap::from_iter(native.map(|path| (layout.output(path), path.clone())));
    grammars.retain(|grammar| {
        if !scan::is_lalrpop(grammar) {
            return true;
        }
        let output = layout.output(grammar);
        if is_made_by_lalrpop(&output) {
            return false;
        }
        let owner = owners.entry(output).or_insert_with(|| grammar.clone());
        if owner != grammar {
            let [name, owner] = [grammar, &*owner].map(|path| cargo::relative(path).display());
            let message = format!("`{name}` is passed over, as `{owner}` has the same module");
            warnings.push(Diagnostic::warning(message).note("help: rename or remove one of them"));
        }
        owner == grammar
    });
}

/// In the source tree, such a module may be left from before the switch.
fn is_made_by_lalrpop(output: &Path) -> bool {
    cargo::out_dir().is_some_and(|out_dir| output.starts_with(out_dir))
        && std::fs::read(output).is_ok_and(|old| old.starts_with(LALRPOP_MARK.as_bytes()))
}
