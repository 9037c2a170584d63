//! The public face of the options.

use crate::render::ColorChoice;
use crate::script::{self, Destination, Options, Verbosity};
use std::error::Error;
use std::path::{Path, PathBuf};

/// Options for generating parsers. It has every method of LALRPOP's type of this name.
///
/// ```no_run
/// nlalr_build::Configuration::new().method("lalr").process_dir("grammars").unwrap();
/// ```
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    options: Options,
}

/// Running.
impl Configuration {
    /// The defaults.
    ///
    /// ```no_run
    /// let mut configuration = nlalr_build::Configuration::new();
    /// configuration.method("lalr");
    /// configuration.process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs [`Self::process_dir`] on the input directory, or else on the current one.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_in_dir("grammars").process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::process_dir`].
    pub fn process(&self) -> Result<(), Box<dyn Error>> {
        self.process_dir(self.options.in_dir.as_deref().unwrap_or(Path::new(".")))
    }

    /// Runs [`Self::process_dir`] on the current directory, which in a build script is the package.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().process_current_dir()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`Self::process_dir`].
    pub fn process_current_dir(&self) -> Result<(), Box<dyn Error>> {
        self.process_dir(std::env::current_dir()?)
    }

    /// Generates a parser for each grammar below `path`.
    ///
    /// The search follows symbolic links, and skips hidden entries, `target` and nested packages.
    /// In the output directory, modules mirror the paths below `path`, or below the input directory
    /// if one is set, less one leading `src`.
    ///
    /// ```no_run
    /// // Turns `grammars/sql/query.nlg` into `$OUT_DIR/sql/query.rs`.
    /// nlalr_build::Configuration::new().process_dir("grammars")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A fault in a grammar, a file that cannot be read or written, no output directory, or a `path`
    /// outside the input directory, unless it holds only `.lalrpop` files. The error prints the faults
    /// of all the grammars.
    pub fn process_dir<P: AsRef<Path>>(&self, path: P) -> Result<(), Box<dyn Error>> {
        Ok(script::process_directory(&self.options, path.as_ref())?)
    }

    /// Generates the parser of one grammar: beside it, unless an output directory is set. There it
    /// keeps its path below the input directory, or only its name if none is set.
    ///
    /// ```no_run
    /// // Writes `src/query.rs`.
    /// nlalr_build::Configuration::new().process_file("src/query.nlg")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A fault in the grammar, a file that cannot be read or written, or a `.nlg` file outside the
    /// input directory.
    pub fn process_file<P: AsRef<Path>>(&self, path: P) -> Result<(), Box<dyn Error>> {
        Ok(script::process_file(&self.options, path.as_ref())?)
    }
}

/// What is generated.
impl Configuration {
    /// The construction for grammars with no `#[method]`, such as `"lalr"` or `"lrr:2"`. The default
    /// is `"auto"`. An unknown name is an error when grammars are processed.
    ///
    /// ```no_run
    /// // Refuses any grammar that needs more than LALR(1).
    /// nlalr_build::Configuration::new().method("lalr").process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn method(&mut self, name: impl Into<String>) -> &mut Self {
        self.options.method = Some(name.into());
        self
    }

    /// The name under which the crate depends on `nlalr-runtime`. The default is `lalrpop_util` for
    /// a `.lalrpop` file and `nlalr_runtime` for any other.
    ///
    /// ```no_run
    /// // For a manifest with `parsing = { package = "nlalr-runtime", .. }`.
    /// nlalr_build::Configuration::new().runtime_crate("parsing").process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn runtime_crate(&mut self, name: impl Into<String>) -> &mut Self {
        self.options.runtime_crate = Some(name.into());
        self
    }

    /// The features that `#[cfg]` finds enabled, in place of Cargo's.
    ///
    /// ```no_run
    /// // Keeps the rules under `#[cfg(feature = "generics")]`.
    /// nlalr_build::Configuration::new().set_features(["generics".to_string()]).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_features<I: IntoIterator<Item = String>>(&mut self, features: I) -> &mut Self {
        self.options.features = Some(features.into_iter().collect());
        self
    }

    /// Whether each module ends in a comment that lists its productions and states.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().emit_comments(true).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn emit_comments(&mut self, enable: bool) -> &mut Self {
        self.options.style.comments = enable;
        self
    }

    /// Whether the lines of a module keep their indentation. It is on by default.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().emit_whitespace(false).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn emit_whitespace(&mut self, enable: bool) -> &mut Self {
        self.options.style.unindented = !enable;
        self
    }

    /// Whether the busiest states get code of their own, which runs faster and compiles more slowly
    /// than tables. By default they do where the profile optimises for speed.
    ///
    /// ```no_run
    /// // Tables alone, in a release build too.
    /// nlalr_build::Configuration::new().emit_fast_code(false).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn emit_fast_code(&mut self, enable: bool) -> &mut Self {
        self.options.fast_code = Some(enable);
        self
    }

    /// Whether a `.report` file beside each module lists its productions and states.
    ///
    /// ```no_run
    /// // Writes `src/query.report` as well.
    /// nlalr_build::Configuration::new().emit_report(true).process_file("src/query.nlg")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn emit_report(&mut self, enable: bool) -> &mut Self {
        self.options.style.report = enable;
        self
    }

    /// A switch for LALRPOP's own tests. It has no effect.
    #[doc(hidden)]
    pub fn unit_test(&mut self) -> &mut Self {
        self
    }
}

/// Where and when.
impl Configuration {
    /// The directory that [`Self::process`] searches.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_in_dir("grammars").process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_in_dir<P: Into<PathBuf>>(&mut self, directory: P) -> &mut Self {
        self.options.in_dir = Some(directory.into());
        self
    }

    /// The directory for the modules, in place of `OUT_DIR`.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_out_dir("generated").process_dir("grammars")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_out_dir<P: Into<PathBuf>>(&mut self, directory: P) -> &mut Self {
        self.options.destination = Some(Destination::Directory(directory.into()));
        self
    }

    /// Reads from `src` and writes to `OUT_DIR`.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().use_cargo_dir_conventions().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn use_cargo_dir_conventions(&mut self) -> &mut Self {
        self.options.destination = Some(Destination::OutDir);
        self.set_in_dir("src")
    }

    /// Reads from the current directory and writes each module beside its grammar. It never
    /// replaces a file that was not generated.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().generate_in_source_tree().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn generate_in_source_tree(&mut self) -> &mut Self {
        self.options.destination = Some(Destination::BesideGrammar);
        self.set_in_dir(".")
    }

    /// Whether to generate even a parser whose grammar, options and generator have not changed.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().force_build(true).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn force_build(&mut self, enable: bool) -> &mut Self {
        self.options.force = enable;
        self
    }

    /// Whether to tell Cargo which paths to watch. In a build script it is on by default. With the
    /// feature `lalrpop`, the default is to watch the whole package.
    ///
    /// A script that names no path is run again whenever any file of its package changes.
    ///
    /// ```no_run
    /// println!("cargo::rerun-if-changed=grammars");
    /// nlalr_build::Configuration::new().emit_rerun_directives(false).process_dir("grammars")?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn emit_rerun_directives(&mut self, enable: bool) -> &mut Self {
        self.options.rerun_directives = Some(enable);
        self
    }
}

/// Limits. They count work and never time, so every machine gives the same result.
impl Configuration {
    /// How deep macros may instantiate one another. The default is 200.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_macro_recursion_limit(500).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_macro_recursion_limit(&mut self, depth: u16) -> &mut Self {
        self.options.limits.macro_depth = depth.into();
        self
    }

    /// The size of a grammar after macros and inlining, roughly in symbols. The default is 2,000,000.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_expansion_limit(8_000_000).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_expansion_limit(&mut self, symbols: usize) -> &mut Self {
        self.options.limits.expansion_size = symbols;
        self
    }

    /// How many productions inlining may make of one alternative. Past that, its optional and
    /// inline parts stay rules of their own. The default is 2,048.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_inlining_limit(64).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_inlining_limit(&mut self, productions: usize) -> &mut Self {
        self.options.limits.inlined_productions = productions;
        self
    }

    /// The states of the built-in lexer. The default is 20,000.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_lexer_state_limit(50_000).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_lexer_state_limit(&mut self, states: usize) -> &mut Self {
        self.options.limits.lexer_states = states;
        self
    }

    /// The states of the parser. The default is 100,000.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_parser_state_limit(200_000).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_parser_state_limit(&mut self, states: usize) -> &mut Self {
        self.options.limits.parser_states = states;
        self
    }

    /// The steps spent on building lookahead automata. The default is 30,000,000.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_lookahead_work_limit(100_000_000).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_lookahead_work_limit(&mut self, steps: u64) -> &mut Self {
        self.options.limits.lookahead_work = steps;
        self
    }

    /// The steps that a generated parser's trials may take for each token. The default is 2,000.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().set_trial_work_limit(10_000).process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_trial_work_limit(&mut self, steps: u32) -> &mut Self {
        self.options.limits.trial_work = steps;
        self
    }
}

/// Messages.
impl Configuration {
    /// Colours messages, whatever the environment says.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().always_use_colors().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn always_use_colors(&mut self) -> &mut Self {
        self.options.color = ColorChoice::Always;
        self
    }

    /// Never colours messages.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().never_use_colors().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn never_use_colors(&mut self) -> &mut Self {
        self.options.color = ColorChoice::Never;
        self
    }

    /// Colours messages where Cargo colours its own, unless `NO_COLOR` is set. This is the default.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().use_colors_if_tty().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn use_colors_if_tty(&mut self) -> &mut Self {
        self.options.color = ColorChoice::Auto;
        self
    }

    /// Shows no warnings.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().log_quiet().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn log_quiet(&mut self) -> &mut Self {
        self.options.verbosity = Verbosity::Quiet;
        self
    }

    /// Shows warnings. This is the default.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().log_info().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn log_info(&mut self) -> &mut Self {
        self.options.verbosity = Verbosity::Warnings;
        self
    }

    /// Also says on standard error what became of each grammar, which `cargo build -vv` shows.
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().log_verbose().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn log_verbose(&mut self) -> &mut Self {
        self.options.verbosity = Verbosity::Progress;
        self
    }

    /// The same as [`Self::log_verbose`].
    ///
    /// ```no_run
    /// nlalr_build::Configuration::new().log_debug().process()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn log_debug(&mut self) -> &mut Self {
        self.log_verbose()
    }
}
