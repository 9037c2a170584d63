//! The manual's grammars build, and its Rust runs.
//!
//! A fence marked `nlg` holds a whole grammar, and one marked `nlg,refused` a grammar that must not
//! build. A fence marked `rust` holds statements that use the grammar before it as the module
//! `grammar`. Anything else is `rust,ignore` or `text`.

use crate::workshop::Workshop;
use std::fs;
use std::path::Path;

#[test]
fn the_examples_of_the_manual_work() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let (workshop, mut program, mut count) = (Workshop::new(), String::new(), 0);
    for page in pages.chain([root.join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("\n```").skip(1).step_by(2) {
            match block.split_once('\n').unwrap_or_default() {
                ("nlg", grammar) => {
                    count += 1;
                    let module = workshop.generate(&format!("example{count}"), grammar);
                    module.unwrap_or_else(|error| panic!("{}:\n{error}", page.display()));
                    program +=
                        &format!("mod example{count} {{ include!(\"example{count}.rs\"); }}\n");
                }
                ("nlg,refused", grammar) => {
                    assert!(workshop.generate("refused", grammar).is_err(), "{grammar}")
                }
                ("rust", code) => {
                    program += &format!("{{ use example{count} as grammar;\n{code}\n}}\n")
                }
                _ => {}
            }
        }
    }
    assert!(count >= 5, "only {count} grammars were found");
    let program = format!("fn main() {{\n{program}}}");
    workshop
        .compile("rustc", &program, &["--edition=2024"])
        .unwrap_or_else(|error| panic!("{error}"));
    workshop.run("");
}
