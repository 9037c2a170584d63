//! A second build is fresh wherever outputs and other files lie, and a new grammar is still found.

use crate::package::{NATIVE, Package};
use crate::sandbox::{TINY, assert_has};

const ROOT: &str = "nlalr_build::process_root().unwrap();";

const AS_LALRPOP: &str = "nlalr-build.features = ['lalrpop']";

/// A new grammar at `path` is read, once `edit` has run.
#[track_caller]
fn assert_found(package: &Package, build: &[&str], path: &str, edit: impl FnOnce()) {
    package.sandbox.write(path, "grammar; pub S = Missing;");
    edit();
    assert_has(&package.cargo(build).stderr, path);
    std::fs::remove_file(package.sandbox.path(path)).unwrap();
    package.output(build);
}

#[test]
fn members_and_ignored_files_are_not_watched() {
    let dependencies = format!("{NATIVE}\n[dev-dependencies]\nmember.path = 'crates/member'");
    let package = Package::new("noisy", &dependencies, ROOT);
    let files = &package.sandbox;
    files.write("crates/member/Cargo.toml", "[package]\nname = 'member'\nedition = '2021'");
    files.write(".gitignore", "logs/\n/cache/*\n!/cache/.keep\n*.log\n/made\n");
    files.write("scratch/.gitignore", "*\n");
    files.write("src/g.nlg", TINY);
    files.write("made/h.nlg", TINY);
    let noise = ["crates/member/src/lib.rs", "web/.cache/a", "logs/a", "docs/logs/a", "data/a.log"];
    for path in noise.iter().chain(&["src/lib.rs", "src/a.log", "cache/.keep", "grammars/notes"]) {
        files.write(path, "");
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", files.path("docs/top")).unwrap();
    files.write("cache/old", "");
    // Without Git nothing counts as ignored.
    let git = std::process::Command::new("git")
        .arg("init")
        .current_dir(files.path(""))
        .env_remove("GIT_DIR")
        .output();
    let ignored = ["logs/new", "cache/new", "scratch/new", "data/new.log"];
    let count = if git.is_ok() { usize::MAX } else { 2 };
    package.output(&["build"]);
    for path in noise.iter().chain(&ignored).take(count) {
        files.write(path, "// changed");
        assert!(package.is_fresh(), "{path}");
    }
    for path in ["src/new.nlg", "src/deep/new.nlg", "grammars/new.nlg", "made/new.nlg"] {
        assert_found(&package, &["build"], path, || ());
    }
    for path in ["new.nlg", "crates/new.nlg", "logs/new.nlg", "other/new.nlg"] {
        assert_found(&package, &["build"], path, || files.write("src/lib.rs", ""));
    }
}

#[test]
fn a_target_directory_in_the_package_is_not_watched() {
    let package = Package::new("holding", NATIVE, ROOT);
    let files = &package.sandbox;
    files.write("src/g.nlg", TINY);
    files.write("src/lib.rs", "");
    // Cargo leaves no `CACHEDIR.TAG` in a directory that exists.
    files.write("build/out/doc/index.html", "");
    package.output(&["build"]);
    package.copy_builds_to("build/out");
    let build = ["build", "-v", "--target-dir", "build/out"];
    package.output(&build);
    files.write("build/out/doc/index.html", "changed");
    assert_has(&package.cargo(&build).stderr, "Fresh holding");
    assert_found(&package, &build, "src/new.nlg", || ());
    assert_has(&package.cargo(&build).stderr, "Fresh holding");

    // A script written for LALRPOP may read any file of the package.
    files.write("Cargo.toml", format!("{}\n{AS_LALRPOP}", files.read("Cargo.toml")));
    package.output(&build);
    assert_has(&package.cargo(&build).stderr, "Fresh holding");
    files.write("README.md", "changed");
    assert_has(&package.cargo(&build).stderr, "Dirty holding");
}

#[test]
fn modules_in_the_source_tree_are_no_edit_where_cargo_watches_the_package() {
    let script = "nlalr_build::Configuration::new().generate_in_source_tree().process().unwrap();";
    let package = Package::new("beside", &format!("{NATIVE}\n{AS_LALRPOP}"), script);
    package.sandbox.write("src/lib.rs", "");
    for rule in ["One", "Other"] {
        package.sandbox.write("src/g.lalrpop", TINY.replace('S', rule));
        package.output(&["build"]);
        assert_has(&package.sandbox.read("src/g.rs"), rule);
        assert!(package.is_fresh());
    }
}

#[test]
fn what_the_script_writes_is_no_edit() {
    let script = r#"use nlalr_build::Configuration;
        Configuration::new().generate_in_source_tree().emit_report(true).process().unwrap();
        Configuration::new().set_out_dir("src/made").process_dir("src/a").unwrap();
        Configuration::new().set_out_dir("made").process_dir("src/a").unwrap();
        let written = std::env::var("OUT_DIR").unwrap() + "/written.nlg";
        std::fs::copy("src/a/g.nlg", &written).unwrap();
        Configuration::new().process_file(written).unwrap();"#;
    let package = Package::new("writing", NATIVE, script);
    let files = &package.sandbox;
    files.write(
        "src/main.rs",
        r#"#[path = "a/g.rs"] mod g; fn main() { print!("{:?}", g::SParser::new().parse("a")) }"#,
    );
    for value in [1, 2] {
        let text = r#"grammar; pub S: u8 = {
            #[cfg(feature = "sse")] "a" => 9, #[cfg(not(feature = "sse"))] "a" => VALUE };"#;
        files.write("src/a/g.nlg", text.replace("VALUE", &value.to_string()));
        assert_eq!(package.output(&["run"]), format!("Ok({value})"));
        assert!(package.is_fresh());
    }
    // Both sets of features share the module, so each must notice the other's.
    assert_eq!(package.output(&["run", "--features", "sse"]), "Ok(9)");
    assert_eq!(package.output(&["run"]), "Ok(2)");
    // So it is new to the build that wrote it too, once.
    package.output(&["build"]);
    assert!(package.is_fresh());
    assert_found(&package, &["build"], "src/a/new.nlg", || ());
    assert!(package.is_fresh());
}
