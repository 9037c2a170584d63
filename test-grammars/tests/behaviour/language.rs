//! The grammar language, as it shows in values.

use crate::place;
use nlalr_runtime::{ParseError, nlalr_mod};

nlalr_mod!(language);
nlalr_mod!(modes);

const NOTE: &str = "from the parent module";

macro_rules! parse {
    ($parser:ident, $text:expr) => {
        language::$parser::new().parse(&mut Vec::new(), 2u8, $text)
    };
}

#[test]
fn a_parser_can_be_a_field_of_a_struct_with_derives() {
    #[derive(Clone, Copy, Debug)]
    struct Holder(language::ScaledParser);

    let holder = Holder(language::ScaledParser::new());
    let Holder(copy) = holder;
    assert_eq!(copy.parse(&mut Vec::new(), 2u8, "4"), Ok(8));
    assert!(format!("{holder:?}").starts_with("Holder(ScaledParser"));
}

#[test]
fn parameters_and_generics_reach_fallible_actions() {
    assert_eq!(parse!(ScaledParser, "21"), Ok(42));
    assert_eq!(
        parse!(ScaledParser, "300"),
        Err(ParseError::User { error: "300 is too large".into() })
    );
    assert_eq!(language::ScaledParser::default().parse(&mut Vec::new(), 0.5, "300"), Ok(150.0));
}

#[test]
fn repetitions_and_tuples_have_their_default_values() {
    assert_eq!(parse!(RepeatsParser, "c 1"), Ok((None, vec![], vec![2])));
    assert_eq!(parse!(RepeatsParser, "a b b c 1 c 2"), Ok((Some("a"), vec!["b", "b"], vec![2, 4])));
    assert_eq!(parse!(PairParser, "a b"), Ok(("a", "b")));
    assert_eq!(parse!(SwappedParser, "1 3"), Ok((12, 2)));
    assert_eq!(format!("{:?}", parse!(CoercedParser, "a")), "Ok(7)");
}

#[test]
fn any_literal_or_comment_works_in_an_action() {
    let values = ["q", "a", "b", "c"].map(|text| parse!(LiteralsParser, text).unwrap());
    assert_eq!(values, ["a\"b", "\\", "}\n  kept;", NOTE]);
}

#[test]
fn inlined_actions_run_from_left_to_right_then_their_host() {
    let mut log = Vec::new();
    for text in ["b a", "a b c"] {
        language::OrderedParser::new().parse(&mut log, 1, text).unwrap();
    }
    assert_eq!(log, ["b", "a", "a", "b", "host"]);
}

#[test]
fn locations_around_empty_phrases_are_those_of_lalrpop() {
    let spans =
        ["(a   b", "[a   b", "{a   b", "c  "].map(|text| parse!(SpansParser, text).unwrap());
    assert_eq!(spans, [[2, 2], [2, 5], [5, 5], [1, 1]]);
}

#[test]
fn tiers_nest_as_declared() {
    assert_eq!(parse!(TiersParser, "1-2^3^4-5").unwrap(), "((2-(4^(6^8)))-10)");
}

#[test]
fn errors_have_the_words_of_lalrpop() {
    let messages =
        ["a", "a c", "a b b", "a %"].map(|text| parse!(PairParser, text).unwrap_err().to_string());
    assert_eq!(
        messages,
        [
            "Unrecognized EOF found at 1\nExpected one of \"b\"",
            "Unrecognized token `c` found at 2:3\nExpected one of \"b\"",
            "Unrecognized token `b` found at 4:5",
            "Invalid token at 2",
        ]
    );
}

#[test]
fn modes_nest_comments_and_strings() {
    let parse = |text| modes::ValuesParser::new().parse(text);
    assert_eq!(parse("a /* b /* c */ \" */ d").unwrap(), "A,D");
    assert_eq!(parse(r#"" a $ ${ b "c${d}" /* } */ }!" e"#).unwrap(), "< a $ B,<cD>!>,E");
    assert_eq!(place(parse("a /* b /* c */ d").unwrap_err()), (2, "invalid".into()));
}
