//! `!` during lookahead and with reductions suspended.

use crate::place;

nlalr_runtime::nlalr_mod!(recovery);
nlalr_runtime::nlalr_mod!(recovery_after_tiers);
nlalr_runtime::nlalr_mod!(right_recursion);

/// The items, and the place and the dropped text of each error.
type Recovered = (Vec<String>, Vec<(usize, String)>);

macro_rules! recovered {
    ($parser:ident, $text:expr) => {{
        let mut errors = Vec::new();
        let items = recovery::$parser::new().parse(&mut errors, $text).unwrap();
        let summary = |it: nlalr_runtime::ErrorRecovery<_, recovery::Token<'_>, _>| {
            (place(it.error).0, it.dropped_tokens.iter().map(|token| token.1.1).collect())
        };
        (items, errors.into_iter().map(summary).collect::<Vec<(usize, String)>>())
    }};
}

fn expect(items: &[&str], errors: &[(usize, &str)]) -> Recovered {
    let errors = errors.iter().map(|&(place, dropped)| (place, dropped.into()));
    (items.iter().map(|&item| item.into()).collect(), errors.collect())
}

#[test]
fn an_error_inside_the_lookahead_is_recovered_from_where_it_is() {
    assert_eq!(
        recovered!(PeekingParser, "public public int ) x; public int x();"),
        expect(&["error 0..21", "method 1 none"], &[(18, ")x")])
    );
}

#[test]
fn recovery_goes_on_inside_the_phrase_that_lookahead_chose() {
    assert_eq!(
        recovered!(PeekingParser, "public int x(x int); int x;"),
        expect(&["method 1 error 13..18", "field 0"], &[(13, "xint")])
    );
}

#[test]
fn suspended_phrases_are_given_up_like_any_others() {
    assert_eq!(
        recovered!(SuspendingParser, "a b b c x; a b c;"),
        expect(&["error 0..9", "B ()"], &[(8, "x")])
    );
}

#[test]
fn a_recovered_phrase_settles_the_reduction_that_waited_for_it() {
    assert_eq!(
        recovered!(SuspendingParser, "a b b [ x ]; a b [ c ];"),
        expect(&["A berror 8..9", "B error 19..20"], &[(8, "x"), (19, "c")])
    );
}

#[test]
fn many_errors_on_a_deep_stack_are_each_recovered_from() {
    let (depth, mut errors) = (100_000, Vec::new());
    let text = format!("{}{}{}", "(".repeat(depth), "int x; ".repeat(depth), ")".repeat(depth));
    let items = recovery::DeepParser::new().parse(&mut errors, &text).unwrap();
    assert_eq!((items, errors.len()), (depth, depth));
}

/// The number of good items, and what was expected at each error.
fn right_recursive(text: &str) -> (usize, Vec<String>) {
    let mut errors = Vec::new();
    let items = right_recursion::ListParser::new().parse(&mut errors, text).unwrap();
    (items, errors.into_iter().map(|recovery| place(recovery.error).1).collect())
}

#[test]
fn a_long_right_recursive_list_is_not_walked_for_each_error() {
    let length = 100_000;
    let items = "x; ; ".repeat(length);
    let expected = [vec!["( ) [ x".to_string(); length], vec!["( [ ] x".to_string(); length]];
    assert_eq!(right_recursive(&format!("(({items}) [{items}])")), (2 * length, expected.concat()));
}

#[test]
fn a_long_right_recursive_list_is_not_walked_for_each_scan() {
    let (length, mut errors) = (100_000, Vec::new());
    let text = format!("({}.)", ".. ; ".repeat(length));
    let items = right_recursion::DottedParser::new().parse(&mut errors, &text).unwrap();
    assert_eq!((items, errors.len()), (length, length));
    assert_eq!(place(errors.remove(length - 1).error).1, "( . [ x");
}

#[test]
fn a_long_right_recursive_list_is_not_walked_for_each_height() {
    let length = 100_000;
    let text = format!("({} x ] )", "x; ".repeat(length));
    assert_eq!(right_recursive(&text), (length, vec![";".into()]));
}

#[test]
fn skipped_unit_rules_do_not_change_where_recovery_resumes() {
    let parser = recovery_after_tiers::LineParser::new();
    assert_eq!(parser.parse("n * ;"), Ok("from the start"));
    assert_eq!(parser.parse("n + ;"), Ok("after a sum"));
    assert_eq!(parser.parse("n n ;"), Ok("after a sum"));
}

#[test]
fn running_out_of_input_returns_the_first_error() {
    let error =
        recovery::PeekingParser::new().parse(&mut Vec::new(), "public int ) x").unwrap_err();
    assert_eq!(place(error), (11, "x".into()));
}
