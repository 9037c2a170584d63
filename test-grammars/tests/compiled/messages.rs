//! What end users are told, by parsers whose grammars are of an unusual make.

use crate::rust::run_cases;

#[test]
fn a_message_names_what_is_open_and_what_was_meant() {
    let template = |blocks: &str| {
        format!(
            r#"#[diagnose] grammar;
            #[no_skip] match {{ #[push(Tag)] "<%", r"[^<]+" => TEXT }}
            match Tag {{ " " => {{}}, #[pop] "%>", r"[a-z]+" => NAME, _ }}
            pub S: () = Part*; Part: () = {{ TEXT, {blocks} }};"#
        )
    };
    run_cases(
        "macro_rules! told { ($parser:ident, $text:expr) => {{
            let first = $parser.diagnose($text).remove(0);
            let advice = first.advice.map(|own| format!(\" [{}: {:?}]\", own.message, own.replacement));
            first.message + &advice.unwrap_or_default()
        }} }",
        &[
            (
                &template(
                    r#""<%" "when" NAME "%>" Part* "<%" "done" "%>", "<%" "each" "%>" Part* "<%" "next" "%>""#,
                ),
                r#"assert_eq!(told!(S, "a\n<% when b %>c"), "unexpected end of input; expected a part; the `<% when` at 2:1 is still open");
                let crossed = told!(S, "<% each %><% when a %><% next %>");
                assert!(crossed.contains("or `done` to close the `<% when` at 1:11"), "{crossed}");
                assert!(told!(S, "<% each %><% when a %><% done %>").ends_with("the `<% each` at 1:1 is still open"));"#,
            ),
            (
                r##"#[diagnose] grammar;
                pub S: () = { "x", "[" S "]", "#[" Rest, r"@+\[" S "]" }; Rest: () = { S "]", S "=" S "]" };"##,
                r##"assert!(told!(S, "[ #[ x x").contains("`]` to close the `#[` at 1:3"));
                assert!(told!(S, "[ @@[ x x").contains("`]` to close the `@@[` at 1:3"));
                assert!(told!(S, "[ #[ x ] x").contains("`]` to close the `[` at 1:1"));"##,
            ),
            (
                r#"#[diagnose] grammar;
                match { #[label = "a full stop"] ".", #[label = "`word`"] r"[a-z]+" => WORD, _ }
                pub S = ("-" WORD ".")*;"#,
                r#"assert!(told!(S, "-a -b.").ends_with("[insert a full stop at 1:3: Some(\".\")]"));
                assert!(told!(S, "-. -b.").ends_with("[insert `word` at 1:2: None]"));
                assert_eq!((S.expected_after("-a").texts, S.expected_after("-").texts), (vec![".".into()], vec![]));"#,
            ),
            (
                r#"#[diagnose] grammar;
                match { r"[0-9]+(?![a-df-z])" => INTEGER, r"[0-9]+(\.[0-9]+|e-?[0-9]+)" => REAL, r"[a-z]+" => NAME, _ }
                pub S: () = { INTEGER, REAL, NAME, "(" S ")", ".", "...", "!" INTEGER };"#,
                r#"assert_eq!(told!(S, "7x"), "malformed integer `7x`");
                for text in ["1e", "1.", "1e-"] {
                    assert_eq!(told!(S, text), "unterminated real that starts at 1:1");
                    assert!(S.is_unfinished(text) && S.diagnose(text).len() == 1);
                }
                assert_eq!(told!(S, "(1.)"), "malformed real `1.)`");
                assert!(S.is_unfinished("..") && !S.is_unfinished("(1.)") && !S.is_unfinished("!1e") && !S.is_unfinished("1 e"));"#,
            ),
            (
                r#"#[diagnose] grammar;
                match { #[push(Text)] "'", #[pop] "}", r"[0-9]" => DIGIT, _ }
                match Text { #[pop] "'", #[push(default)] "{", r"[^'{]+" => TEXT }
                pub S: () = { Atom, S "+" Atom }; Atom: () = { DIGIT, "'" (TEXT | "{" S "}")* "'" };"#,
                r#"assert!(told!(S, "'a {1 + } b'").ends_with("[delete `+` at 1:7: Some(\"\")]"));"#,
            ),
            (
                r#"#[diagnose] #[repair] grammar;
                match { #[push(List)] "(", _ } match List { #[pop] ")", "a" }
                pub S = "(" "a" "," "a" ")";"#,
                r#"assert_eq!(told!(S, "(a,a)"), "unexpected character `,`; the grammar allows it here, but its lexer cannot read it");
                assert_eq!(S.parse_with_repair("(a,a)").errors[0].advice_for("(a,a)"), None);"#,
            ),
        ],
    );
}
