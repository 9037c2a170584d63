//! What the lexer does at the edges of its input and of its modes, and when it is called.

use crate::rust::run_cases;

#[test]
fn modes_marks_and_early_actions() {
    let items = r#"use nlalr_runtime::{ParseError, lexer::FaultKind};
        use std::cell::RefCell;
        fn words<'a>(text: &'a str, units: &'a RefCell<Vec<&'a str>>)
        -> impl Iterator<Item = (usize, (bool, &'a str), usize)> {
            let token = |word| (units.borrow().contains(&word), word);
            text.split(' ').zip(0..).map(move |(word, at)| (at, token(word), at + 1))
        }"#;
    let units = |attribute: &str| {
        format!(
            r#"use std::cell::RefCell; {attribute} grammar<'a>(units: &RefCell<Vec<&'a str>>);
            extern {{ type Location = usize; enum (bool, &'a str) {{
                "unit" => (_, "unit"), "!" => (_, "!"), UNIT => (true, _), WORD => (false, <&'a str>),
            }} }}
            pub S: Vec<usize> = Start <Line*>;
            Start: () = () => units.borrow_mut().push("m");
            Line: usize = {{ Outer <Here>, <@L> UNIT WORD }};
            Outer = Inner;
            Inner: () = "unit" <WORD> "!" => units.borrow_mut().push(<>);
            Here: usize = @L;"#
        )
    };
    run_cases(
        items,
        &[
            (
                &units("#[eager]"),
                r#"let parse = |text| { let units = RefCell::default(); S.parse(&units, words(text, &units)).map_err(drop) };
                assert_eq!(parse("m 1 unit kg ! kg 2"), Ok(vec![0, 5, 5]));
                assert_eq!(parse("unit kg ! g 2"), Err(()));"#,
            ),
            (
                &units(""),
                r#"let parse = |text| { let units = RefCell::default(); S.parse(&units, words(text, &units)).is_ok() };
                assert!(!parse("unit kg ! kg 2") && parse("unit kg ! m 1 kg 2"));"#,
            ),
            (
                r#"#[tree] #[tokens] grammar;
                layout { newline NEWLINE; indent INDENT; dedent DEDENT; }
                match { r"\s+" => {}, r";[^\n]*" => {}, _ }
                pub S: usize = Line* => <>.len();
                Line: () = "a" NEWLINE (INDENT Line DEDENT)?;"#,
                r#"assert_eq!(["\u{feff}", "\u{feff}a\n a", "\u{feff}; b\r\na\na"].map(|text| S.parse(text)), [Ok(0), Ok(1), Ok(2)]);
                assert_eq!(S.parse("\u{feff}\u{feff}a"), Err(ParseError::InvalidToken { location: 3 }));
                assert!(S.parse("a\n\u{feff}a").is_err() && S.parse("\u{feff} a").is_err());
                for text in ["\u{feff}; b\na", "\u{feff}; b\na a"] {
                    let tree = S.parse_tree(text);
                    let kinds = Vec::from_iter(tree.leaves().take(2).map(|leaf| (leaf.kind().name(), leaf.span())));
                    assert_eq!(kinds, [("blank", 0..3), ("comment", 3..6)]);
                    assert_eq!(String::from_iter(S.tokens(text).with_skipped().map(|token| token.unwrap().text)), text);
                }"#,
            ),
            (
                r#"grammar; pub S = r"[^ ]+";"#,
                r#"assert_eq!(S.parse("\u{feff}a"), Ok("\u{feff}a"));"#,
            ),
            (
                r#"#[bytes] grammar; pub S = "a";"#,
                r#"assert!(S.parse(b"\xef\xbb\xbfa").is_err());"#,
            ),
            (
                r#"grammar;
                match { #[push(Key)] "[", "." }
                match Key { #[pop] "]", #[push(Value)] ":", r"[a-z]" => KEY }
                match Value { #[pop] #[pop] "]", #[pop] #[pop] #[pop] #[push(Key)] "][", r"[a-z.]" => VALUE }
                pub S = "[" (KEY ":" VALUE "][")? KEY (":" <VALUE>)? "]" ".";"#,
                r#"assert!(["[a].", "[a:.].", "[a:b][c:d]."].iter().all(|text| S.parse(text).is_ok()));"#,
            ),
            (
                r#"#[tree] #[tokens] grammar;
                match { #[push(Quoted)] "'", #[push(Raw)] "`", _ }
                match Quoted { #[pop] "'", r"[^']+" => TEXT }
                #[must_pop] match Raw { #[pop] "`" => {}, r"[^`]+" => RAW }
                pub S: () = { "(" S ")", "'" TEXT? "'", "`" RAW };"#,
                r#"assert_eq!((S.parse("`a`"), S.parse(" `a")), (Ok(()), Err(ParseError::InvalidToken { location: 1 })));
                assert_eq!(S.tokens("`a").last().unwrap().unwrap_err().kind, FaultKind::Unclosed);
                let [error] = &S.diagnose(" `a")[..] else { panic!() };
                assert_eq!((&*error.message, error.is_unfinished), ("the ``` at 1:2 is never closed", true));
                assert_eq!(String::from_iter(S.parse_tree("(`a ").leaves().map(|leaf| leaf.text())), "(`a ");
                let [error] = &S.diagnose("( 'a )")[..] else { panic!() };
                assert_eq!(error.message, "unexpected end of input; expected `'`; the `'` at 1:3 is still open");
                assert_eq!(error.labels[0].span, 2..3);"#,
            ),
        ],
    );
}
