//! The built-in lexer in the command.

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn parse_takes_bytes() {
    let sandbox =
        Sandbox::with(&[("g.nlg", r#"#[bytes] grammar; pub S = r"[a-z\x80-\xff]+" ";";"#)]);
    assert_eq!(sandbox.nlalr(&["parse", "g.nlg"], b"caf\xe9;").stdout, "(S \"café\" \";\")\n");
    assert_has(&sandbox.nlalr(&["parse", "g.nlg"], b"\xe9\xe9 \xe8").stderr, "1:4: unexpected `è`");
}

#[test]
fn parse_says_what_the_lexer_found_wrong() {
    let grammar = r#"grammar;
        layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
        match { r"\s+" => {}, #[until("*/")] "/*" => {}, _ }
        pub S: () = ("a" NEWLINE | "if" NEWLINE INDENT S DEDENT)+;"#;
    let sandbox = Sandbox::with(&[("g.nlg", grammar)]);
    for (input, message) in [
        ("if\n  a\n a", "3:2: no open block is indented as far as this line"),
        ("if\n\ta\n        a", "3:9: the indentation of this line depends on the width of a tab"),
        ("a\n a", "2:2: unexpected change of indentation"),
        ("a /* a", "1:3: unterminated comment that starts at 1:3"),
    ] {
        assert_has(&sandbox.nlalr(&["parse", "g.nlg"], input).stderr, message);
    }
}

#[test]
fn a_sentence_that_cannot_be_written_is_an_example_in_json() {
    let grammar = r#"grammar; pub E: () = { Atom, E "/" Atom }; Atom = { "a", r"/[^/]+/" };"#;
    let ran = Sandbox::with(&[("g.nlg", grammar)]).nlalr(&["check", "g.nlg", "--json"], "");
    assert_has(&ran.stdout, r#""example":["a","/","a","/","a"]"#);
}

#[test]
fn a_regex_of_the_regex_crate_is_not_taken_for_one_with_pieces() {
    let grammar = r#"grammar; match { let D = r"[0-9]"; _ }
        pub S: () = r"(?x) a \p {Lu}" r"(?Ux) b # {NO}" r"(?x) c [ ]{E}]" r"(?x:d)#{D}{2}?";"#;
    let ran = Sandbox::with(&[("g.nlg", grammar)]).nlalr(&["parse", "g.nlg"], "aÉ b c] d#12");
    assert_eq!((ran.status, &*ran.stderr), (0, ""));
}
