//! A real package under Cargo: what is rebuilt when, and what its author sees.

use crate::package::{NATIVE, Package};
use crate::sandbox::{Sandbox, TINY, assert_has, modules};
use std::path::PathBuf;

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
        lalrpop-util = { package = 'nlalr-runtime', path = 'WORKSPACE/nlalr-runtime', features = ['lexer', 'regex', 'regex-automata'] }\n\
        [build-dependencies]\n\
        lalrpop = { package = 'nlalr-build', path = 'WORKSPACE/nlalr-build', default-features = false, features = ['lalrpop'] }";
    let script = r#"lalrpop::Configuration::new().process_dir("src/words").unwrap();
        let absolute = concat!(env!("CARGO_MANIFEST_DIR"), "/src/more");
        lalrpop::Configuration::new().process_dir(absolute).unwrap();"#;
    let package = Package::new("switched", dependencies, script);
    package.sandbox.write("src/more/tiny.lalrpop", TINY);
    package.sandbox.write(
        "src/words/grammar.lalrpop",
        r##"grammar; pub S = Word+; Word = { r"(?i)\w+", r"(?i)'[^\s]" };"##,
    );
    package.sandbox.write("src/main.rs", r#"use lalrpop_util::lalrpop_mod;
        lalrpop_mod!(grammar, "grammar.rs");
        lalrpop_mod!(from_absolute, "/more/tiny.rs");
        lalrpop_mod!(before_0_23, "/src/words/grammar.rs");
        fn main() {
            print!("{:?} {:?}", grammar::SParser::new().parse("a 'é"), before_0_23::SParser::new().parse("cé"));
        }"#);
    // Without the feature `unicode`, `\w` is ASCII.
    assert_eq!(package.output(&["run"]), r#"Ok(["a", "'é"]) Err(InvalidToken { location: 1 })"#);
}

#[test]
fn a_crate_of_lalrpop_0_19_and_its_feature_leave_another_as_it_was() {
    let dependencies = format!("{NATIVE}\n[dependencies.old]\npath = 'old'");
    let script =
        r#"println!("cargo:rerun-if-changed=build.rs"); nlalr_build::process_root().unwrap();"#;
    let package = Package::new("mixed", &dependencies, script);
    let files = &package.sandbox;
    let manifest = "[package]\nname = 'old'\nedition = '2021'\n[dependencies]\n\
        lalrpop-util = { package = 'nlalr-runtime-0-19', path = 'WORKSPACE/nlalr-runtime/lalrpop-0.19', default-features = false }\n\
        [build-dependencies]\n\
        lalrpop = { package = 'nlalr-build', path = 'WORKSPACE/nlalr-build', features = ['lalrpop'] }";
    files.write("old/Cargo.toml", Package::with_paths(manifest));
    files.write("old/build.rs", "fn main() { lalrpop::process_root().unwrap() }");
    files.write("old/src/g.lalrpop", TINY);
    files.write(
        "old/src/lib.rs",
        r#"use lalrpop_util::ParseError::{self, *};
        lalrpop_util::lalrpop_mod!(g);
        pub fn ends_early() -> bool {
            let _: ParseError<u8, u8, u8> = UnrecognizedEOF { location: 0, expected: vec![] };
            match g::SParser::new().parse("").unwrap_err() {
                UnrecognizedEOF { .. } => true,
                InvalidToken { .. } | UnrecognizedToken { .. } | ExtraToken { .. } | User { .. } => false,
            }
        }"#,
    );
    files.write("src/g.lalrpop", TINY);
    files.write("src/left_over.lalrpop", "no grammar");
    files.write(
        "src/main.rs",
        r#"nlalr_runtime::nlalr_mod!(g);
        fn main() {
            let parser = g::SParser::new();
            let ends = matches!(parser.parse(""), Err(nlalr_runtime::ParseError::UnrecognizedEof { .. }));
            print!("{ends} {} {:?}", old::ends_early(), parser.parse("a"));
        }"#,
    );
    for value in [1, 2] {
        files.write("src/g.nlg", format!("grammar; pub S: u8 = \"a\" => {value};"));
        assert_eq!(package.output(&["run"]), format!("true true Ok({value})"));
    }
}

#[test]
fn lalrpop_files_get_modules_however_the_feature_is_turned_on() {
    let package = Package::new("both", NATIVE, "nlalr_build::process_root().unwrap();");
    let files = &package.sandbox;
    for name in ["src/new.nlg", "src/new.lalrpop", "src/old.lalrpop"] {
        files.write(name, TINY);
    }
    files.write("src/faulty.lalrpop", "grammar; pub S = Missing;");
    files.write("src/main.rs", r#"fn main() { print!("{}", env!("OUT_DIR")) }"#);
    let ran = package.cargo(&["run", "--features", "nlalr-build/lalrpop"]);
    assert_eq!(modules(ran.stdout.as_ref()), ["new.rs", "old.rs"]);
    for warning in
        ["`src/new.lalrpop` is passed over", "`src/faulty.lalrpop` gets no module", "`Missing`"]
    {
        assert_has(&ran.stderr, warning);
    }
}

#[test]
fn features_that_differ_in_case_or_dashes_are_kept_apart() {
    let package = Package::new("spelled", NATIVE, "nlalr_build::process_root().unwrap();");
    let names = ["with_extra", "with-extra", "SSE", "sse", "only_one", "only-one"];
    let alternatives = names.map(|name| format!("#[cfg(feature = {name:?})] {name:?},")).concat();
    package.sandbox.write("src/g.nlg", format!("grammar; pub S = {{ \"a\", {alternatives} }};"));
    package.sandbox.write(
        "src/main.rs",
        format!(
            r#"nlalr_runtime::nlalr_mod!(g);
            fn main() {{ for name in {names:?} {{ print!("{{}} ", g::SParser::new().parse(name).unwrap_or("-")) }} }}"#
        ),
    );
    let taken = |features| package.output(&["run", "--features", features]);
    assert_eq!(taken("with_extra,SSE"), "with_extra - SSE - - - ");
    assert_eq!(taken("with-extra,sse,only_one"), "- with-extra - sse only_one only-one ");
}

#[cfg(unix)]
#[test]
fn a_package_builds_through_a_link() {
    let script = r#"let grammar = concat!(env!("CARGO_MANIFEST_DIR"), "/src/a/g.nlg");
        nlalr_build::Configuration::new().use_cargo_dir_conventions().process_file(grammar).unwrap();"#;
    let package = Package::new("linked", NATIVE, script);
    package.sandbox.write("src/a/g.nlg", TINY);
    package.sandbox.write("src/lib.rs", r#"nlalr_runtime::nlalr_mod!(pub g, "a/g.rs");"#);
    let elsewhere = Sandbox::with(&[]);
    std::os::unix::fs::symlink(package.sandbox.path(""), elsewhere.path("link")).unwrap();
    let manifest = elsewhere.path("link/Cargo.toml");
    package.output(&["build", "--manifest-path", manifest.to_str().unwrap()]);
}
