//! A real package under Cargo: what is rebuilt when, and what its author sees.

use crate::sandbox::{Ran, Sandbox, TINY, assert_has, modules, run};
use std::path::{Path, PathBuf};
use std::process::Command;

struct Package {
    sandbox: Sandbox,
    name: &'static str,
}

impl Package {
    fn new(name: &'static str, dependencies: &str, script: &str) -> Self {
        let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '2021'\n[workspace]\n\
             [features]\nwith_extra = []\n[profile.dev]\ndebug = false\n{}",
            dependencies.replace("WORKSPACE", workspace.to_str().unwrap())
        );
        let sandbox = Sandbox::with(&[("Cargo.toml", &manifest), ("README.md", "")]);
        sandbox.write("build.rs", format!("fn main() {{ {script} }}"));
        // Like `target`, it keeps the package's root from being watched whole.
        sandbox.write(".git/HEAD", "");
        std::fs::copy(workspace.join("Cargo.lock"), sandbox.path("Cargo.lock")).unwrap();
        Self { sandbox, name }
    }

    /// All packages share one target directory, so dependencies are compiled once.
    fn cargo(&self, arguments: &[&str]) -> Ran {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--offline").current_dir(self.sandbox.path(""));
        command.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages"));
        for variable in ["CARGO_TERM_COLOR", "NO_COLOR", "TERM"] {
            command.env_remove(variable);
        }
        run(&mut command, b"")
    }

    #[track_caller]
    fn output(&self, arguments: &[&str]) -> String {
        let ran = self.cargo(arguments);
        assert_eq!(ran.status, 0, "{}", ran.stderr);
        ran.stdout
    }

    fn is_fresh(&self) -> bool {
        self.cargo(&["build", "-v"]).stderr.contains(&format!("Fresh {}", self.name))
    }
}

const NATIVE: &str = "[dependencies]\nnlalr-runtime.path = 'WORKSPACE/nlalr-runtime'\n\
    [build-dependencies]\nnlalr-build.path = 'WORKSPACE/nlalr-build'";

#[test]
fn a_package_follows_its_grammars() {
    // The script's own directive ends Cargo's watch over the whole package.
    let script =
        r#"println!("cargo:rerun-if-changed=build.rs"); nlalr_build::process_root().unwrap();"#;
    let package = Package::new("native", NATIVE, script);
    let files = &package.sandbox;
    let number = |value| {
        format!(
            r#"grammar; pub S: u8 = {{
        #[cfg(not(feature = "with_extra"))] "a" => {value}, #[cfg(feature = "with_extra")] "a" => 9 }};"#
        )
    };
    files.write("src/a/b.nlg", number(1));
    files.write(
        "src/main.rs",
        r#"nlalr_runtime::nlalr_mod!(b, "/a/b.rs");
        fn main() { print!("{} {}", b::SParser::new().parse("a").unwrap(), env!("OUT_DIR")); }"#,
    );
    let first = package.output(&["run"]);
    let out_dir = PathBuf::from(first.strip_prefix("1 ").unwrap());
    files.write("README.md", "changed");
    assert!(package.is_fresh());

    files.write("src/a/b.nlg", number(2));
    assert!(package.output(&["run"]).starts_with("2 "));
    assert!(package.output(&["run", "--features", "with_extra"]).starts_with("9 "));

    files.write("src/new.nlg", format!("{TINY}Spare = \"cargo:rustc-cfg=x\";"));
    let warning = "the rule `Spare` is never used";
    assert_has(&package.cargo(&["build"]).stderr, warning);
    assert_eq!(modules(&out_dir), ["a/b.rs", "new.rs"]);
    files.write("src/other.txt", "the script runs, and generates nothing");
    assert_has(&package.cargo(&["build"]).stderr, warning);

    files.write("src/new.nlg", "grammar;\npub S = Missing;");
    let plain = package.cargo(&["build", "--color", "never"]).stderr;
    assert_has(
        &plain,
        "  error: no rule or terminal is named `Missing`\n    --> src/new.nlg:2:9\n",
    );
    assert!(!plain.contains('\x1b'));
    assert_has(&package.cargo(&["build", "--color", "always"]).stderr, "\x1b[1;91m^^^^^^^");

    std::fs::remove_file(files.path("src/new.nlg")).unwrap();
    package.output(&["build"]);
    assert_eq!(modules(&out_dir), ["a/b.rs"]);

    if cfg!(unix) {
        // Cargo fails on this directive, and rustc on a comment or a string that ends early.
        files.write("odd\ncargo:rustc-flags=x/g.nlg", TINY);
        let terminals = r#"grammar; pub S: u8 = "*/" "/*" "\"" "\\" "a\nb" "\u{202e}" => 7;"#;
        files.write("src/\"*/*\u{202e}\n.nlg", terminals);
        package.output(&["build"]);
        let module = std::fs::read(out_dir.join("\"*/*\u{202e}\n.rs")).unwrap();
        files.write("src/odd.rs", module);
        files.write(
            "src/main.rs",
            r#"mod odd;
            fn main() { print!("{:?}", odd::SParser::new().parse("*/ /* \" \\ a\nb \u{202e}")); }"#,
        );
        assert_eq!(package.output(&["run"]), "Ok(7)");
    }
}

#[test]
fn two_calls_that_write_one_module_are_named() {
    let script = r#"for folder in ["one", "other"] {
        nlalr_build::Configuration::new().process_dir(folder).unwrap();
    }"#;
    let package = Package::new("clashing", NATIVE, script);
    package.sandbox.write("src/lib.rs", "");
    package.sandbox.write("one/g.nlg", TINY);
    package.sandbox.write("other/g.nlg", TINY);
    let stderr = package.cargo(&["build"]).stderr;
    assert_has(&stderr, "`other/g.nlg` replaces the module of `one/g.nlg`");
}

#[test]
fn a_package_written_for_lalrpop_switches_in_two_lines() {
    let dependencies = "[dependencies]\n\
        lalrpop-util = { package = 'nlalr-runtime', path = 'WORKSPACE/nlalr-runtime', features = ['lexer'] }\n\
        [build-dependencies]\n\
        lalrpop = { package = 'nlalr-build', path = 'WORKSPACE/nlalr-build', default-features = false, features = ['lalrpop'] }";
    let script = r#"lalrpop::Configuration::new().process_dir("src/words").unwrap();"#;
    let package = Package::new("switched", dependencies, script);
    package.sandbox.write(
        "src/words/grammar.lalrpop",
        r##"grammar; pub S = Word+; Word = { r"(?i)\w+", r"'[^\s]" };"##,
    );
    package.sandbox.write("src/main.rs", r#"use lalrpop_util::lalrpop_mod;
        lalrpop_mod!(grammar);
        lalrpop_mod!(before_0_23, "/src/words/grammar.rs");
        fn main() {
            print!("{:?} {:?}", grammar::SParser::new().parse("a 'é"), before_0_23::SParser::new().parse("cé"));
        }"#);
    // Without the feature `unicode`, `\w` is ASCII.
    assert_eq!(package.output(&["run"]), r#"Ok(["a", "'é"]) Err(InvalidToken { location: 1 })"#);
}
