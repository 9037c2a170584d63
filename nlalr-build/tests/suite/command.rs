//! The subcommands of `nlalr`.

use crate::sandbox::{Sandbox, TINY, assert_has};
use serde_json::{Value, json};
use std::path::Path;

const SUMS: &str = "%token NUM\n%left '+'\n%%\nsum : sum '+' sum { $$ = $1 + $3; } | NUM ;\n";

/// A folder in which `g.nlg` is this grammar of the corpus.
fn corpus(name: &str) -> Sandbox {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../test-grammars/corpus");
    Sandbox::with(&[("g.nlg", &std::fs::read_to_string(folder.join(name)).unwrap())])
}

fn checked(sandbox: &Sandbox, arguments: &[&str]) -> (i32, Value) {
    let ran = sandbox.nlalr(&[&["check", "--json"], arguments].concat(), "");
    (ran.status, serde_json::from_str(&ran.stdout).unwrap())
}

#[test]
fn the_trace_of_schmitzs_g1_is_his_table_1() {
    let arguments = ["parse", "g.nlg", "--trace", "--method", "nlalr"];
    let ran = corpus("papers/schmitz_g1.nlg").nlalr(&arguments, "a a a");
    let steps = "shift a; shift a; shift a; reduce A = a; reduce A = a; reduce B = a; shift B; \
        shift A; reduce C = A; shift C; shift A; reduce C = C A; shift C; reduce S = B C; shift S";
    let tree = "(S (B a) (C (C (A a)) (A a)))";
    assert_eq!(ran.stdout.replace('"', ""), format!("{}\n{tree}\n", steps.replace("; ", "\n")));
}

#[test]
fn the_forms_grammar_has_the_three_lookahead_states_of_figure_8() {
    let (status, object) =
        checked(&corpus("papers/farre_forms.nlg"), &["g.nlg", "--method", "lrr:1"]);
    assert_eq!((status, &object["conflicts"]), (0, &json!([])));
    let resolved = &object["resolved"][0];
    assert_eq!([&resolved["by"], &resolved["lookahead"]], [&json!("lrr:1"), &Value::Null]);
    assert_eq!(resolved["lookahead_states"], 3);
}

#[test]
fn check_says_what_was_settled_and_what_is_left() {
    let sandbox = corpus("reports/rules_without_terminator.nlg");
    assert_eq!(checked(&sandbox, &["g.nlg"]).1["resolved"][0]["lookahead"], 2);
    assert_has(&sandbox.nlalr(&["check", "g.nlg"], "").stdout, "settled, none left");
    let (status, object) = checked(&sandbox, &["g.nlg", "--method", "lalr"]);
    assert_eq!((status, &object["conflicts"][0]["verdict"]), (1, &json!("undecided")));
    assert!(object["states"].is_u64());

    let (status, object) = checked(&corpus("reports/dangling_else.nlg"), &["g.nlg"]);
    assert_eq!((status, &object["conflicts"][0]["verdict"]), (1, &json!("ambiguous")));
    assert_eq!(
        object["conflicts"][0]["example"],
        json!(["when", "id", "when", "id", "go", "otherwise", "go"])
    );

    let (status, object) =
        checked(&Sandbox::with(&[("g.nlg", "grammar;\npub S = T;")]), &["g.nlg"]);
    assert_eq!((status, &object["errors"][0]["line"]), (1, &json!(2)));
}

#[test]
fn the_command_line_overrides_the_method_of_the_file() {
    let sandbox = corpus("papers/schmitz_g1.nlg");
    sandbox.write("g.nlg", format!("#[method = \"lalr\"]\n{}", sandbox.read("g.nlg")));
    assert_eq!(checked(&sandbox, &["g.nlg"]).0, 1);
    assert_eq!(checked(&sandbox, &["g.nlg", "--method", "nlalr"]).0, 0);
}

#[test]
fn parse_takes_a_start_a_file_and_lines() {
    let text = r#"grammar; pub A = "a"; pub B: () = "b" A?;"#;
    let sandbox = Sandbox::with(&[("g.nlg", text), ("in.txt", "b\nb b\nb a\n")]);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], "a").stdout, "(A \"a\")\n");
    let ran = sandbox.nlalr(&["parse", "g.nlg", "in.txt", "--start", "B", "--lines"], "");
    let lines = Vec::from_iter(ran.stdout.lines());
    assert_eq!((ran.status, lines.len()), (1, 3));
    assert_eq!(
        [lines[0], &lines[1][..12], lines[2]],
        [r#"(B "b")"#, "error: 2:3: ", r#"(B "b" (A "a"))"#]
    );
    let ran = sandbox.nlalr(&["parse", "g.nlg"], "a\n a");
    assert_eq!((ran.status, ran.stdout.as_str()), (1, ""));
    assert_has(&ran.stderr, "<stdin>:2:2");
}

#[test]
fn without_a_lexer_the_input_names_terminals() {
    let text = r#"grammar; extern { enum T { "+" => T::Plus, NUM => T::Num } } pub S = NUM "+";"#;
    let sandbox = Sandbox::with(&[("g.nlg", text)]);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], "NUM +").status, 0);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], "NUM -").status, 1);
}

#[test]
fn features_reach_cfg() {
    let sandbox =
        Sandbox::with(&[("g.nlg", r#"grammar; pub S = { "a", #[cfg(feature = "b")] "b" };"#)]);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], "b").status, 1);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg", "--features", "a,b"], "b").status, 0);
}

#[test]
fn every_command_reads_a_bison_file() {
    let sandbox = Sandbox::with(&[("g.y", SUMS)]);
    assert_eq!(sandbox.nlalr(&["parse", "g.y"], "NUM + NUM").status, 0);
    assert_has(&sandbox.nlalr(&["generate", "g.y"], "").stdout, "sumParser");
    assert_has(&sandbox.nlalr(&["classify", "g.y"], "").stdout, "yes");
    assert_eq!(sandbox.nlalr(&["report", "g.y", "-o", "g.html"], "").status, 0);
    sandbox.write("g.nlg", sandbox.nlalr(&["import", "g.y"], "").stdout);
    assert_eq!(["g.y", "g.nlg"].map(|name| checked(&sandbox, &[name]).1["states"].clone()), [6, 6]);
}

#[test]
fn classify_prints_a_row_for_each_method() {
    let table = corpus("papers/schmitz_g1.nlg").nlalr(&["classify", "g.nlg"], "").stdout;
    let rows = Vec::from_iter(table.lines().map(|line| Vec::from_iter(line.split_whitespace())));
    let takes = |method| rows.iter().find(|row| row[0] == method).unwrap()[1];
    assert_eq!(
        ["lalr", "lr1", "nslr", "nlalr", "auto"].map(takes),
        ["no", "no", "no", "yes", "yes"]
    );
}

#[test]
fn a_refused_grammar_gets_a_report_but_no_module() {
    let sandbox = corpus("reports/dangling_else.nlg");
    assert_eq!(sandbox.nlalr(&["report", "g.nlg", "-o", "g.html"], "").status, 1);
    assert_has(&sandbox.read("g.html"), "ambiguous");
    assert_eq!(sandbox.nlalr(&["generate", "g.nlg", "-o", "g.rs"], "").status, 1);
    assert!(!sandbox.path("g.rs").exists());
}

#[test]
fn generate_writes_to_a_file_or_to_standard_output() {
    let sandbox = Sandbox::with(&[("g.nlg", TINY)]);
    assert_eq!(sandbox.nlalr(&["generate", "g.nlg", "-o", "out/g.rs"], "").status, 0);
    assert_eq!(sandbox.nlalr(&["generate", "g.nlg"], "").stdout, sandbox.read("out/g.rs"));
}

#[test]
fn generated_code_has_one_statement_a_line_and_no_empty_lists() {
    for grammar in [
        r#"#[tree] #[repair] #[tokens] grammar; pub S = <items:Item*>; Item = "a";"#,
        r#"#[diagnose] grammar; extern { enum T { "a" => T::A } } pub S: u8 = "a" => 1;"#,
        r#"grammar<'a, X>(x: &'a mut X) where X: Copy; pub S: X = { "a" => *x, ! => *x };"#,
    ] {
        let run = Sandbox::with(&[("g.nlg", grammar)]).nlalr(&["generate", "g.nlg"], "");
        assert_has(&run.stdout, "fn parse");
        for line in run.stdout.lines().filter(|line| !line.contains("//")) {
            let clutter =
                ["<>", ", >", ", )", "  {", "where {", "] fn ", "] pub ", "] impl", "; }"];
            assert!(!clutter.iter().any(|text| line.trim_start().contains(text)), "{line}");
            assert!(!(line.contains("fn ") && line.ends_with('}')), "{line}");
            assert!(!line.contains("let ") || line.matches(';').count() <= 1, "{line}");
        }
    }
}

#[test]
fn a_wrong_call_exits_with_2() {
    let sandbox = Sandbox::with(&[("g.nlg", TINY)]);
    for (call, cause) in [
        ("frobnicate", "frobnicate"),
        ("check", "FILE"),
        ("check missing.nlg", "cannot read `missing.nlg`"),
        ("check .", "cannot read `.`"),
        ("check g.nlg --method lalr2", "lalr2"),
        ("parse g.nlg missing.txt", "cannot read `missing.txt`"),
        ("parse g.nlg --start T", "the grammar has `S`"),
        ("generate g.nlg -o ./g.nlg", "it is the grammar itself"),
        ("import g.nlg", "not a `.y` file"),
    ] {
        let ran = sandbox.nlalr(&Vec::from_iter(call.split(' ')), "");
        assert_eq!(ran.status, 2, "{call}");
        assert_has(&ran.stderr, cause);
    }
    assert_eq!(sandbox.read("g.nlg"), TINY);
}

#[test]
fn the_edits_of_a_fix_count_bytes_of_the_file_as_stored() {
    let text = "\u{feff}// é\r\ngrammar;\r\npub S: () = {\r\n\"go\",\r\n\"if\" S,\r\n\"if\" S \"else\" S };\r\n";
    let sandbox = Sandbox::with(&[("g.nlg", text)]);
    let (_, object) = checked(&sandbox, &["g.nlg"]);
    let fixes = object["conflicts"][0]["fixes"].as_array().unwrap();
    let at = text.find("\"if\" S,").unwrap();
    let edits = |mark: &str| json!([{ "start": at, "end": at, "text": mark }]);
    assert_eq!(
        Vec::from_iter(fixes.iter().map(|fix| fix["edits"].clone())),
        [edits("#[prefer(shift)] "), edits("#[try(reduce)] ")]
    );

    let ran = sandbox.nlalr(&["check", "--fix", "g.nlg"], "");
    assert_eq!(ran.status, 0);
    assert_has(&ran.stdout, "added `#[prefer(shift)]`");
    assert_eq!(sandbox.read("g.nlg"), text.replace("\"if\" S,", "#[prefer(shift)] \"if\" S,"));
}

#[test]
fn fixing_leaves_a_file_alone_that_builds_or_cannot_be_read() {
    for (text, status) in [(TINY, 0), ("grammar;\npub S = T;", 1)] {
        let sandbox = Sandbox::with(&[("g.nlg", text)]);
        assert_eq!(sandbox.nlalr(&["check", "--fix", "g.nlg"], "").status, status);
        assert_eq!(sandbox.read("g.nlg"), text);
    }
}

#[test]
fn a_lost_sentence_is_shown_and_each_fix_ends_the_warning() {
    let sandbox = corpus("advice/pipe_or_bit_or.nlg");
    let (text, (_, object)) = (sandbox.read("g.nlg"), checked(&sandbox, &["g.nlg"]));
    let warning = &object["warnings"][0];
    let words = warning["example"].as_array().unwrap().iter().map(|word| word.as_str().unwrap());
    let sentence = Vec::from_iter(words).join(" ");
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], &sentence).status, 1);
    for (fix, status) in [(0, 0), (1, 1)] {
        let mut text = text.clone();
        for edit in warning["fixes"][fix]["edits"].as_array().unwrap().iter().rev() {
            let offset = |key: &str| edit[key].as_u64().unwrap() as usize;
            text.replace_range(offset("start")..offset("end"), edit["text"].as_str().unwrap());
        }
        sandbox.write("g.nlg", text);
        assert_eq!(checked(&sandbox, &["g.nlg"]).1["warnings"], json!([]));
        assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], &sentence).status, status);
    }
}

#[test]
fn the_flag_try_leaves_conflicts_to_trials_within_their_bound() {
    let sandbox = Sandbox::with(&[(
        "g.nlg",
        "grammar;\npub S: () = { \"a\" S \"a\", \"a\" \"a\" S \"b\", \"a\" };",
    )]);
    assert_eq!(checked(&sandbox, &["g.nlg"]).0, 1);
    let (status, object) = checked(&sandbox, &["g.nlg", "--try"]);
    assert_eq!((status, &object["resolved"][0]["by"]), (0, &json!("trial")));
    let input = "a ".repeat(301);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg", "--try"], &input).status, 0);
    let ran = sandbox.nlalr(&["parse", "g.nlg", "--try", "--trial-work-limit", "1"], &input);
    assert_eq!(ran.status, 1);
    assert_has(&ran.stderr, "bound");
}

#[test]
fn a_limit_can_be_set_by_its_flag() {
    let sandbox = corpus("papers/farre_forms.nlg");
    for flag in [
        "--expansion-limit",
        "--lexer-state-limit",
        "--parser-state-limit",
        "--lookahead-work-limit",
    ] {
        assert_eq!(checked(&sandbox, &["g.nlg", "--method", "lrr:1", flag, "2"]).0, 1, "{flag}");
    }
}

#[test]
fn a_declaration_goes_below_the_comment_that_ends_a_line() {
    let rule = r#"pub E: () = { "x", E "+" E };"#;
    for (head, fixed) in [
        ("grammar; // sums\n", "grammar; // sums\nprecedence { left \"+\"; }\n"),
        ("grammar; /* sums */\r\n", "grammar; /* sums */\r\nprecedence { left \"+\"; }\r\n"),
        (
            "grammar; precedence {\n left \"x\"; // x\n}",
            "grammar; precedence {\n left \"x\"; // x\n left \"+\";\n}",
        ),
    ] {
        let sandbox = Sandbox::with(&[("g.nlg", &format!("{head}{rule}"))]);
        assert_eq!(sandbox.nlalr(&["check", "--fix", "g.nlg"], "").status, 0);
        assert_eq!(sandbox.read("g.nlg"), format!("{fixed}{rule}"));
    }
}

#[cfg(unix)]
#[test]
fn a_file_that_is_written_keeps_its_mode_and_links_and_a_read_only_one_its_text() {
    use std::os::unix::fs::PermissionsExt;
    let text = r#"grammar; pub E: () = { "x", E "+" E };"#;
    for call in [&["check", "--fix", "file"][..], &["generate", "g.nlg", "-o", "file"]] {
        for (mode, is_linked) in [(0o444, false), (0o640, false), (0o640, true)] {
            let sandbox = Sandbox::with(&[("file", text), ("g.nlg", TINY)]);
            let path = sandbox.path("file");
            std::fs::set_permissions(&path, PermissionsExt::from_mode(mode)).unwrap();
            if is_linked {
                std::fs::hard_link(&path, sandbox.path("link")).unwrap();
            }
            let (ran, is_refused) = (sandbox.nlalr(call, ""), mode == 0o444);
            assert_eq!(ran.status, if is_refused { 2 } else { 0 });
            assert_eq!(ran.stderr.contains("cannot write `file`"), is_refused);
            assert_eq!(sandbox.read("file") == text, is_refused);
            assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, mode);
            assert!(!is_linked || sandbox.read("link") == sandbox.read("file"));
        }
    }
}
