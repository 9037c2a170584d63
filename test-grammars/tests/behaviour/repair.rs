//! Automatic repair.

use crate::place;
use nlalr_runtime::repair::Repaired;
use test_grammars::{json, script};

nlalr_runtime::nlalr_mod!(words);

/// Each error as `place: advice at place`.
fn errors<V, T, E>(repaired: &Repaired<V, usize, T, E>) -> Vec<String>
where
    T: Clone,
    E: Clone,
{
    let describe = |mistake: &nlalr_runtime::repair::Mistake<usize, T, E>| {
        let at = mistake.repair.first().map(|edit| format!(" at {}", edit.location()));
        format!(
            "{}: {}{}",
            place(mistake.error.clone()).0,
            mistake.advice(),
            at.unwrap_or_default()
        )
    };
    repaired.errors.iter().map(describe).collect()
}

#[test]
fn a_sound_input_needs_nothing() {
    let repaired = words::StatementsParser::new().parse_with_repair("A = 1 + 2;");
    assert_eq!((repaired.value, repaired.errors), (Some(vec![("A", 3)]), vec![]));
}

#[test]
fn each_stretch_of_stray_characters_is_one_error() {
    let repaired = words::WordsParser::new().parse_with_repair("ok ? ok");
    assert_eq!(errors(&repaired), ["3: delete the stray text at 3"]);
    assert_eq!(repaired.value, Some(vec!["ok", "ok"]));

    let repaired = words::WordsParser::new().parse_with_repair("é?? ok ? ok ?");
    assert_eq!((repaired.errors.len(), repaired.value), (3, Some(vec!["ok", "ok"])));
}

#[test]
fn one_call_finds_every_error() {
    let repaired =
        words::StatementsParser::new().parse_with_repair("A = 1  B = (2 + 3; C = 4 + + 5; D + 6;");
    assert_eq!(
        errors(&repaired),
        [
            "7: insert `;` at 5",
            "17: insert `)` at 17",
            "27: delete `+` at 27",
            "34: replace `+` with `=` at 34"
        ]
    );
    assert_eq!(repaired.value, Some(vec![("A", 1), ("B", 5), ("C", 9), ("D", 6)]));
}

#[test]
fn a_repair_does_not_depend_on_what_the_actions_read() {
    let read = words::ReadParser::new().parse_with_repair("[ok ok]");
    let unread = words::UnreadParser::new().parse_with_repair("[ok ok]");
    assert_eq!([errors(&read), errors(&unread)], [["4: insert `,` at 3"], ["4: insert `:` at 3"]]);
}

#[test]
fn advice_quotes_the_text_and_is_no_guess() {
    let advice =
        |text| words::StatementsParser::new().parse_with_repair(text).errors[0].advice_for(text);
    assert_eq!(advice("A = 1;\nB = 2 3;").unwrap(), "insert `+` at 2:6");
    assert_eq!(advice("A = 1; 7 B = 2;").unwrap(), "delete `7` at 1:8");
    assert_eq!(advice("A = ;").unwrap(), "insert a number at 1:4");
    assert_eq!(advice("A = ((1"), None);
}

#[test]
fn no_value_is_built_on_made_up_text() {
    let repaired = words::StatementsParser::new().parse_with_repair("A = ; B = 1;");
    assert_eq!(errors(&repaired), ["4: insert r#\"[0-9]\"# at 3"]);
    assert_eq!(repaired.value, None);
}

#[test]
fn a_repair_may_start_before_the_error_shows() {
    let repaired = json::ValueParser::new().parse_with_repair(r#"[1, "a": 2, "b": 3}]"#);
    assert_eq!(errors(&repaired), ["7: insert `{` at 3"]);
    assert_eq!(repaired.value.unwrap().to_string(), r#"[1,{"a":2,"b":3}]"#);
}

#[test]
fn open_phrases_are_closed_at_the_end() {
    let text = r#"[{"a": "#.repeat(20) + "1";
    let repaired = json::ValueParser::new().parse_with_repair(&text);
    assert_eq!(repaired.errors.len(), 1);
    assert_eq!(repaired.value.unwrap().to_string(), text.replace(' ', "") + &"}]".repeat(20));
}

#[test]
fn repair_works_inside_lookahead() {
    let parser = script::ProgramParser::new();
    let repaired = parser.parse_with_repair("let f = (a, {b = 1} => a; f(1);");
    assert_eq!(errors(&repaired), ["20: insert `)` at 19"]);
    assert_eq!(repaired.value, parser.parse("let f = (a, {b = 1}) => a; f(1);").ok());
}

#[test]
fn only_the_first_thousand_errors_list_what_was_expected() {
    let text = "A = 1 ".repeat(1_500);
    let repaired = words::StatementsParser::new().parse_with_repair(&text);
    let expected = |index: usize| place(repaired.errors[index].error.clone()).1;
    assert_eq!(
        (repaired.errors.len(), expected(999), expected(1_000)),
        (1_500, "+ ;".into(), "".into())
    );
    assert_eq!(repaired.value.unwrap().len(), 1_500);
}

#[test]
fn text_out_of_reach_does_not_bear_on_a_repair() {
    let repairs = |far: &str| {
        let (between, parser) = ("A = 1 + 2; ".repeat(1_400), words::StatementsParser::new());
        let text = format!("{far}{between}B = 1 2; C = 3 4 + 5;{between}{far}");
        let repaired = parser.parse_with_repair(&text);
        let near = repaired.errors.iter().filter(|mistake| {
            mistake.repair[0].location().abs_diff(far.len() + between.len()) < 30
        });
        Vec::from_iter(near.map(|mistake| mistake.advice()))
    };
    assert_eq!(repairs("").len(), 2);
    assert_eq!(repairs(&"A = 1; ".repeat(20_000)), repairs(""));
    assert_eq!(repairs(&") ) = ( ; ".repeat(300)), repairs(""));
}
