//! Compares what `nlalr check` prints with `tests/snapshots/*.txt`.
//!
//! A case is a line `=== FILE [ARGUMENTS]`, the file's text, a line `---`, and the output.
//! `UPDATE_SNAPSHOTS=1` writes the outputs anew.

use crate::sandbox::Sandbox;
use std::path::Path;

fn rerun(case: &str) -> String {
    let (call, rest) = case.split_once('\n').unwrap();
    let grammar =
        rest.split_inclusive('\n').take_while(|&line| line != "---\n").collect::<String>();
    let arguments: Vec<&str> = ["check"].into_iter().chain(call.split(' ')).collect();
    let ran = Sandbox::with(&[(arguments[1], &grammar)]).nlalr(&arguments, "");
    let failed =
        ran.stderr.lines().any(|line| line.starts_with("error") || line.contains(": error: "));
    assert_eq!(ran.status, i32::from(failed), "{call}: {ran:?}");
    let output = ran.stderr + &ran.stdout;
    let lines: Vec<&str> = output.trim_end().lines().map(str::trim_end).collect();
    format!("=== {call}\n{grammar}---\n{}\n\n", lines.join("\n"))
}

#[test]
fn messages_match_their_snapshots() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let mut compared = 0;
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        let expected = format!("\n{}", std::fs::read_to_string(&path).unwrap());
        let cases: Vec<&str> = expected.split("\n=== ").skip(1).collect();
        let actual: Vec<String> = cases.iter().map(|case| rerun(case)).collect();
        compared += cases.len();
        if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            std::fs::write(&path, actual.concat().trim_end().to_string() + "\n").unwrap();
            continue;
        }
        for (case, actual) in cases.iter().zip(&actual) {
            let matches = format!("=== {}", case.trim_end()) == actual.trim_end();
            assert!(matches, "in {}, expected\n=== {case}\nbut got\n{actual}", path.display());
        }
    }
    assert!(compared > 40, "only {compared} cases were found");
}
