//! `nlalr parse --json`

use crate::sandbox::Sandbox;
use serde_json::{Value, json};

const SUMS: &str = r##"grammar;
match { r"\s+" => {}, r"#[^\n]*" => {}, _ }
pub Sum: u8 = { Num, <left:Sum> "+" <right:Num> => left + right };
Num: u8 = r"[0-9]" => 1;"##;

fn parse(grammar: &str, input: &[u8]) -> (i32, Value) {
    let ran = Sandbox::with(&[("g.nlg", grammar)]).nlalr(&["parse", "g.nlg", "--json"], input);
    (ran.status, serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}")))
}

/// The parts of `input` that the leaves under `node` cover.
fn leaves<'a>(node: &Value, input: &'a [u8]) -> Vec<&'a [u8]> {
    let [start, end] = ["start", "end"].map(|key| node[key].as_u64().unwrap() as usize);
    match node["children"].as_array() {
        Some(children) => children.iter().flat_map(|child| leaves(child, input)).collect(),
        None => vec![&input[start..end]],
    }
}

#[test]
fn a_broken_input_has_a_tree_and_errors() {
    let (status, output) = parse(SUMS, b"1+#c");
    let children = json!([
        {"kind": "Num", "start": 0, "end": 1},
        {"kind": "skipped", "start": 1, "end": 2, "children": [{"kind": "+", "start": 1, "end": 2}]},
        {"kind": "comment", "start": 2, "end": 4},
    ]);
    assert_eq!((status, &output["tree"]["children"]), (1, &children));
    assert_eq!(parse(SUMS, b"1+2").1["tree"]["children"][2]["name"], "right");
    assert_eq!(output["errors"][0]["message"], "unexpected end of input; expected a number");
}

#[test]
fn a_mode_that_is_never_closed_is_completed_without_more_openers() {
    let grammar = r#"grammar;
    match { #[push(Inner)] "(", _ }
    #[must_pop] match Inner { #[push(Inner)] "(", #[pop] ")", "x", "," }
    pub S: () = { "x", "(" S "," S "," S ")" };"#;
    let input = [b'('; 15];
    let (status, output) = parse(grammar, &input);
    assert_eq!((status, output["errors"].as_array().unwrap().len()), (1, 1));
    let leaves = leaves(&output["tree"], &input);
    assert_eq!((leaves.concat(), leaves.len()), (input.to_vec(), 15 + 1 + 15 * ",x,x)".len()));
}

#[test]
fn repair_gives_up_soon_where_a_mark_forbids_every_shortest_ending() {
    let grammar = r#"#[lossy] #[try] grammar;
    precedence { right "c"; left "a"; }
    pub S: () = { #[try(reduce)] S B, #[prefer(shift)] A B "b" B };
    A: () = { B B "a", "b" "c" "c", A "a" };
    B: () = { #[try(reduce)] @not("a") S A, A };"#;
    let input = "b c c ".repeat(30).into_bytes();
    let (status, output) = parse(grammar, &input);
    let leaves = leaves(&output["tree"], &input);
    assert_eq!((status, leaves.concat()), (1, input.clone()));
    assert!(leaves.iter().filter(|leaf| leaf.is_empty()).count() < 150, "{output}");
}

#[test]
fn the_leaves_cover_the_bytes_of_the_file() {
    let bytes = "#[bytes] grammar; pub S = r\"[a-z\\xe9]+\"*;";
    let external = "grammar; extern { enum T { A => T::A, \"+\" => T::P } } pub S = A \"+\" A;";
    for (grammar, input, status, expected) in [
        (
            SUMS,
            "\u{feff}1 #é\r\n+\r\n2".as_bytes(),
            0,
            &["\u{feff}".as_bytes(), b"1", b" ", "#é\r".as_bytes(), b"\n", b"+", b"\r\n", b"2"][..],
        ),
        (SUMS, b"1\xff+2", 1, &[b"1", b"\xff", b"+", b"2"]),
        (bytes, b"\xe9a b", 0, &[b"\xe9a", b" ", b"b"]),
        (external, b"A + A", 0, &[b"A", b" ", b"+", b" ", b"A"]),
        (external, b"A what A", 1, &[b"A", b"", b" ", b"what", b" ", b"A"]),
    ] {
        let (found, output) = parse(grammar, input);
        assert_eq!((found, &leaves(&output["tree"], input)[..]), (status, expected), "{output}");
    }
}

#[test]
fn a_byte_that_is_no_utf8_is_one_error_at_its_place_in_the_file() {
    for (input, start) in [(&b"1+2 #\xff"[..], 5), (b"1\xff+2", 1), (b"\xef\xbb\xbf1\r\n\xc3+2", 6)]
    {
        let (status, output) = parse(SUMS, input);
        let [error] = &output["errors"].as_array().unwrap()[..] else { panic!("{output}") };
        assert_eq!((status, &error["message"]), (1, &json!("the file is not valid UTF-8")));
        assert_eq!([&error["start"], &error["end"]], [start, start + 1]);
        assert_eq!(leaves(&output["tree"], input).concat(), input);
    }
}

#[test]
fn only_a_word_that_must_end_a_phrase_closes_it() {
    for (rules, input, message) in [
        (r#"{ "if" E "then" "x", "y" }"#, "if 1 then", "`x`"),
        (r#"{ "if" E "then" S "else" "x", "y" }"#, "if 1 then y else", "`x`"),
        (r#"{ "if" E "x", "x" }"#, "if 1", "`x`"),
        (r#""by" E "down"? "#, "by 1 1", "`down` or the end of input"),
        (r#""do" E "od""#, "do 1", "`od` to close the `do` at 1:1"),
        (r#""loop" E "end" "loop""#, "loop 1", "`end` to close the `loop` at 1:1"),
    ] {
        let grammar = format!(r#"grammar; pub S: () = {rules}; E: () = "1";"#);
        let (_, output) = parse(&grammar, input.as_bytes());
        let found = output["errors"][0]["message"].as_str().unwrap();
        assert_eq!(found.split_once("; expected ").unwrap().1, message, "{rules}");
    }
}

#[test]
fn a_message_says_so_if_only_recovery_can_follow() {
    let grammar = r#"grammar; pub S: () = { "a" "b", "b" ! };"#;
    for (input, found) in [("b a", "`a`"), ("b", "end of input")] {
        let error = &parse(grammar, input.as_bytes()).1["errors"][0];
        assert_eq!(
            error["message"],
            format!("unexpected {found}; no valid input goes on from here")
        );
        assert_eq!(error["unfinished"], false);
    }
}

#[test]
fn a_deep_tree_is_printed() {
    let sandbox = Sandbox::with(&[("g.nlg", SUMS)]);
    let ran = sandbox.nlalr(&["parse", "g.nlg", "--json"], "1+".repeat(50_000) + "1");
    assert_eq!((ran.status, ran.stdout.matches("children").count()), (0, 50_000));
}
