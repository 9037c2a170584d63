//! The lint attributes of a module.
//!
//! A crate's `#![forbid]` refuses any `#[allow]` of the same lint. So generated code avoids a lint
//! where it can, and allows only those that actions, as LALRPOP's users write them, would raise.

use super::text::mentions;
use crate::frontend::nlg::typed::TypedGrammar;

/// The grammar's own attributes come after these, and so win.
const ALLOWED: &str = "dead_code, explicit_outlives_requirements, non_camel_case_types, \
    non_snake_case, single_use_lifetimes, unreachable_pub, unused_imports, unused_mut, \
    unused_parens, unused_qualifications, unused_variables, \
    clippy::all, clippy::nursery, clippy::pedantic, clippy::restriction";

/// Clippy takes only certain lints on an import.
pub const ALLOWED_ON_IMPORTS: &str = "unused_imports, clippy::enum_glob_use, \
    clippy::redundant_pub_crate, clippy::single_component_path_imports, clippy::wildcard_imports";

/// For an item that holds no action. It names no lint that could be forbidden.
pub const QUIET: &str = "#[allow(warnings)]";

/// The attributes of every item. `include!` takes no inner attributes, so the grammar's become outer.
pub fn attributes(typed: &TypedGrammar) -> String {
    let mut out = format!("#[rustfmt::skip]\n#[allow({ALLOWED})]");
    for attribute in &typed.header.inner_attributes {
        // An expectation would go unmet on all items but one.
        let attribute = match attribute.trim().strip_prefix("expect") {
            Some(lints) => format!("allow{lints}"),
            None => attribute.clone(),
        };
        if ["allow", "warn", "deny", "forbid"].iter().any(|level| mentions(&attribute, level)) {
            out += &format!("\n#[{attribute}]");
        }
    }
    out
}
