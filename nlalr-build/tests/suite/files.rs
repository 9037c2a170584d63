//! Files as editors save them.

use crate::sandbox::{Sandbox, assert_has};

/// `text` in each form that must mean the same.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ]
}

#[track_caller]
fn same_in_every_form(name: &str, text: &str, arguments: &[&str], part: &str) {
    let sandbox = Sandbox::with(&[(name, text), ("words.nlg", WORDS)]);
    let clean = sandbox.nlalr(arguments, "");
    assert_has(&format!("{}{}", clean.stdout, clean.stderr), part);
    for form in forms(text) {
        sandbox.write(name, form);
        assert_eq!(sandbox.nlalr(arguments, ""), clean);
    }
}

const WORDS: &str = r#"grammar; match { " " => {}, _ } pub S: () = r"\w+" "\n" r"\w+" "\n"?;"#;

#[test]
fn a_grammar_gives_the_same_module() {
    let text = "grammar; // 😀\npub Größe: String = {\n\t\"é\" => \"two\nlines\".into(),\n};\n";
    same_in_every_form("dé jà/g.nlg", text, &["generate", "dé jà/g.nlg"], "GrößeParser");
}

#[test]
fn a_fault_has_the_same_line_and_column() {
    same_in_every_form(
        "g.nlg",
        "grammar;\n\npub É = \"é\" X;\n",
        &["check", "g.nlg"],
        "g.nlg:3:13",
    );
    same_in_every_form("g.y", "%%\n\ns : 'a' x ;\n", &["check", "g.y"], "g.y:3:9");
}

#[test]
fn an_input_gives_the_same_result() {
    let sandbox = Sandbox::with(&[("words.nlg", WORDS)]);
    for form in forms("é\nb\n") {
        for json in [&[][..], &["--json"]] {
            let ran = sandbox.nlalr(&[&["parse", "words.nlg"], json].concat(), &form);
            assert_eq!(ran.status, 0, "{ran:?}");
            assert_eq!(ran.stderr.contains("passes only with `\\n`"), form.contains(&b'\r'));
        }
    }
    let fault = sandbox.nlalr(&["parse", "words.nlg"], "\u{feff}é ?");
    assert_eq!(fault, sandbox.nlalr(&["parse", "words.nlg"], "é ?"));
}

#[test]
fn an_input_is_read_as_a_generated_parser_reads_it() {
    for (terminal, input, shown) in [
        (r"[^\r\n]+\r\n", "a\r\n", r#""a\r\n""#),
        (r"a\x0d\x0a", "a\r\n", r#""a\r\n""#),
        (r"a\s+", "a\r\n", r#""a\r\n""#),
        (r"a[^b]", "a\r", r#""a\r""#),
        (r"\u{feff}a", "\u{feff}a", r#""\u{feff}a""#),
    ] {
        let sandbox = Sandbox::with(&[("g.nlg", &format!("grammar; pub S = r\"{terminal}\";"))]);
        let ran = sandbox.nlalr(&["parse", "g.nlg"], input);
        assert_eq!((ran.stdout, ran.stderr), (format!("(S {shown})\n"), String::new()));
        assert_eq!(sandbox.nlalr(&["parse", "g.nlg", "--json"], input).status, 0);
    }
}

#[test]
fn line_breaks_stay_for_a_grammar_that_spells_them() {
    let text = r#"grammar; match { " " => {}, _ } pub S = "a" "\r\n";"#;
    assert_eq!(Sandbox::with(&[("g.nlg", text)]).nlalr(&["parse", "g.nlg"], "a\r\n").status, 0);
}

#[test]
fn an_old_yacc_file_may_have_bytes_of_a_code_page() {
    let sandbox = Sandbox::with(&[]);
    sandbox
        .write("g.y", b"/* Fran\xe7ois */\r\n%%\ns: '\xe9' '\\351' { f(\"\xff\"); } ;\n%%\n\xa9");
    assert_eq!(sandbox.nlalr(&["parse", "g.y"], "é é").stdout, "(s \"é\" \"é\")\n");
    sandbox.write("g.y", b"%%\n/* \xe7 */ s: t;");
    assert_has(&sandbox.nlalr(&["check", "g.y"], "").stderr, "g.y:2:12");
}

#[test]
fn every_command_takes_the_token_0_as_the_end_of_the_input() {
    let text = "%token END 0 \"end of file\" A\n%%\ns: A t;\nt: ';' | END";
    let sandbox = Sandbox::with(&[("g.y", text), ("empty.y", &format!("{text} | %empty"))]);
    assert_has(&sandbox.nlalr(&["check", "empty.y", "--json"], "").stdout, "\"ambiguous\"");
    sandbox.write("g.nlg", sandbox.nlalr(&["import", "g.y"], "").stdout);
    for name in ["g.y", "g.nlg"] {
        assert_eq!(sandbox.nlalr(&["parse", name], "A").stdout, "(s \"A\" (t (END)))\n");
        assert_eq!(sandbox.nlalr(&["parse", name], "A ;").stdout, "(s \"A\" (t \";\"))\n");
        assert_eq!(sandbox.nlalr(&["parse", name], "A END").status, 1);
    }
}

#[test]
fn what_is_not_text_is_named_with_its_cause() {
    let sandbox = Sandbox::with(&[("words.nlg", WORDS)]);
    for (bytes, cause) in [
        (&b"a\n caf\xe9"[..], "not valid UTF-8"),
        (b"\xff\xfea\0\0\xd8", "not valid UTF-16"),
        (b"\xff\xfea\0b", "not valid UTF-16"),
        (b"a\0b\0", "UTF-16 without a byte-order mark"),
        (b"\xff\xfe\0\0a\0\0\0", "UTF-32"),
    ] {
        for call in
            [&["check", "bad.nlg"][..], &["check", "bad.y"], &["parse", "words.nlg", "bad.txt"]]
        {
            let name = call[call.len() - 1];
            sandbox.write(name, bytes);
            let ran = sandbox.nlalr(call, "");
            assert_eq!(ran.status, 1);
            assert_has(&ran.stderr, name);
            assert_has(&ran.stderr, cause);
        }
    }
}
