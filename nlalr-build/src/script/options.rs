//! What a [`Configuration`](crate::Configuration) holds.

use super::{cargo, scan};
use crate::render::ColorChoice;
use nlalr_core::backend::rust::FastCode;
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::syntax;
use nlalr_core::methods::Method;
use nlalr_core::pipeline::{Settings, Style};
use nlalr_core::support::diagnostic::Diagnostic;
use nlalr_core::support::limits::Limits;
use nlalr_core::support::sort_by_key;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub in_dir: Option<PathBuf>,
    pub destination: Option<Destination>,
    pub method: Option<String>,
    pub runtime_crate: Option<String>,
    pub features: Option<Vec<String>>,
    pub limits: Limits,
    pub style: Style,
    pub fast_code: Option<bool>,
    pub force: bool,
    pub rerun_directives: Option<bool>,
    pub color: ColorChoice,
    pub verbosity: Verbosity,
}

/// What a call is given.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Directory(&'a Path),
    File(&'a Path),
}

#[derive(Clone, Debug)]
pub enum Destination {
    OutDir,
    Directory(PathBuf),
    BesideGrammar,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub enum Verbosity {
    Quiet,
    #[default]
    Warnings,
    Progress,
}

impl Options {
    /// Checks the names that the setters took on trust.
    pub fn check(&self) -> Result<(), Diagnostic> {
        match &self.runtime_crate {
            Some(name) if !syntax::is_name(&name.replace('-', "_")) => {
                Err(Diagnostic::error(format!("`runtime_crate`: {name:?} is no name of a crate")))
            }
            _ => self.method().map(drop),
        }
    }

    fn method(&self) -> Result<Method, Diagnostic> {
        let parsed = self.method.as_deref().map_or(Ok(Method::default()), str::parse);
        parsed.map_err(|reason| Diagnostic::error(format!("`Configuration::method`: {reason}")))
    }

    /// A module in `OUT_DIR` belongs to one profile, so it has code only if that optimises for speed.
    fn fast_code(&self, output: &Path) -> FastCode {
        match self.fast_code.or_else(|| cargo::optimises_for_speed(output)) {
            Some(true) => FastCode::Always,
            Some(false) => FastCode::Never,
            None => FastCode::WithoutDebugAssertions,
        }
    }

    pub fn settings(
        &self,
        grammar: &Path,
        output: &Path,
        input: Input,
    ) -> Result<Settings, Diagnostic> {
        let is_lalrpop = scan::is_lalrpop(grammar);
        let mut features = match &self.features {
            Some(features) => features.clone(),
            None if !is_lalrpop => cargo::features_in_both_spellings(),
            None if matches!(input, Input::Directory(_)) => cargo::hyphenated_features(),
            None => Vec::new(),
        };
        sort_by_key(&mut features, String::clone);
        // The module must not depend on where the package lies.
        let shown = cargo::relative(grammar);
        let portable = if shown.is_absolute() {
            grammar.file_name().unwrap_or_default()
        } else {
            shown.as_os_str()
        };
        Ok(Settings {
            lowering: lower::Options {
                features,
                is_lalrpop,
                limits: self.limits.clone(),
                tries_all: false,
            },
            default_method: self.method()?,
            file_name: portable.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"),
            runtime_crate: self.runtime_crate.clone(),
            style: self.style,
            fast_code: self.fast_code(output),
            ..Settings::default()
        })
    }
}
