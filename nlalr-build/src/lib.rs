//! Generates parsers from `.nlg` grammars, in a build script.
//!
//! ```no_run
//! // build.rs
//! nlalr_build::process_root().unwrap();
//! ```
//!
//! This turns `src/a/b.nlg` into `$OUT_DIR/a/b.rs`, which `nlalr_runtime::nlalr_mod!` or `include!`
//! brings into the crate. [`Configuration`] has the options.
//!
//! # Features
//!
//! | Feature | Default | Effect |
//! |---|---|---|
//! | `unicode` | on | Unicode classes and case folding in terminals; without it `\w` is ASCII |
//! | `lalrpop` | off | Scans take `.lalrpop` files too, and LALRPOP's defaults apply |
//! | `cli` | off | The `nlalr` command |
//! | `lexer`, `pico-args`, `test` | | None: a manifest written for LALRPOP may name them |

mod atomic;
mod configuration;
mod render;
mod script;
mod source;
mod sources;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

pub use configuration::Configuration;
use std::error::Error;

/// Generates a parser for each grammar of the package, in `OUT_DIR`.
///
/// It is [`Configuration::process_current_dir`] with no option set.
///
/// ```no_run
/// // Turns `src/query.nlg` into `$OUT_DIR/query.rs`.
/// nlalr_build::process_root()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// A fault in a grammar, or a file that cannot be read or written. The error prints the whole
/// report, so `unwrap()` reads well.
pub fn process_root() -> Result<(), Box<dyn Error>> {
    Configuration::new().process_current_dir()
}

/// Like [`process_root`], for the grammars below `src` only.
///
/// ```no_run
/// // Leaves alone the grammars in `tests` and `examples`.
/// nlalr_build::process_src()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// As for [`process_root`].
pub fn process_src() -> Result<(), Box<dyn Error>> {
    Configuration::new().process_dir("src")
}

/// Like [`process_root`], even for grammars that have not changed.
///
/// # Errors
///
/// As for [`process_root`].
#[deprecated = "use `Configuration::new().force_build(true).process_current_dir()`"]
pub fn process_root_unconditionally() -> Result<(), Box<dyn Error>> {
    Configuration::new().force_build(true).process_current_dir()
}
