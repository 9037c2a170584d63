//! Ten times the input costs about ten times the steps, or the parse ends at the bound.

use crate::Subject;

fn assert_linear(subject: &Subject, input: impl Fn(usize) -> String) {
    let parser = subject.parser();
    let work = [1_000, 10_000, 100_000].map(|levels| {
        let text = input(levels);
        let outcome = parser.parse_text(0, &text);
        assert_eq!(outcome.errors, [], "{}", input(3));
        assert!(outcome.trial_steps >= levels, "{}", input(3));
        outcome.trace.len() + outcome.lookahead_steps + outcome.trial_steps
    });
    assert!(work.windows(2).all(|pair| pair[1] <= 11 * pair[0]), "{work:?} on {}", input(3));
}

fn nest(opener: &str, middle: &str, closer: &str, levels: usize) -> String {
    format!("{}{middle}{}", opener.repeat(levels), closer.repeat(levels))
}

#[test]
fn nested_generics_beside_less_than() {
    let subject = Subject::tried("choices/less_or_type_arguments");
    assert_linear(&subject, |levels| nest("id < ", "id", " >", levels) + " :: id");
    assert_linear(&subject, |levels| nest("id < id , ", "id", " >", levels) + " :: id");
    assert_linear(&subject, |levels| nest("id < ", "id", "", levels));
    assert_linear(&subject, |levels| {
        "id < id , ".repeat(levels) + &nest("id < ", "id", " >", levels) + " :: id"
    });
    let subject = Subject::tried("choices/generic_call_or_comparisons");
    assert_linear(&subject, |levels| nest("id < ", "id", " >", levels) + " ( id )");
}

#[test]
fn types_or_expressions() {
    let subject = Subject::tried("choices/type_or_expression");
    assert_linear(&subject, |levels| format!("= , {} ( ) ;", nest("( * ", "chan T", " )", levels)));
    assert_linear(&subject, |levels| format!("= , {} ;", nest("( * ", "chan T ( )", " )", levels)));
    assert_linear(&subject, |levels| format!("= , {} ;", nest("( * ", "chan T", " ) ( )", levels)));
}

#[test]
fn readings_that_part_deep_inside_and_meet_at_every_level() {
    for marks in [["#[try(reduce)]", ""], ["", "#[try(reduce)]"]] {
        let subject = Subject::new(&format!(
            r#"#[try] grammar; pub E: () = {{ {} "x", "(" E ")", "(" Query ")" }};
            Query: () = {{ {} "x", "(" Query ")" }};"#,
            marks[0], marks[1]
        ));
        assert_linear(&subject, |levels| nest("( ", "x", " )", levels));
    }
}

#[test]
fn a_right_recursive_chain_that_each_token_may_end() {
    let subject =
        Subject::new(r#"grammar; pub S: () = { "go", #[try(shift)] "if" S, "if" S "else" S };"#);
    assert_linear(&subject, |levels| "if go else ".repeat(levels) + "go");
}

#[test]
fn a_dangling_else_under_many_open_ifs() {
    for rules in [
        r#"grammar; pub S: () = { "go", #[try(shift)] "if" S, "if" S "else" S };"#,
        r#"#[try] grammar; pub S: () = { "go", If }; If: () = "if" S Else; Else: () = { "else" S, () };"#,
    ] {
        let subject = Subject::new(rules);
        assert_linear(&subject, |levels| {
            "if if ".repeat(levels) + "go" + &" else go".repeat(levels)
        });
        let input = "if ".repeat(400) + "go" + &" else go".repeat(200);
        let phrases = subject.phrases(&input).unwrap();
        // Each `else` belongs to the nearest `if`, so the innermost ends first and the outer 200 last.
        assert!((1..=200).all(|nth| phrases.contains(&("S", 400 - nth, 401 + 2 * nth))));
        assert!((0..200).all(|start| phrases.contains(&("S", start, 801))));
    }
}

#[test]
fn many_readings_cost_little_if_the_first_fits() {
    let subject = Subject::new(r#"#[try] grammar; pub E: () = { E "+" E, "n" };"#);
    assert_eq!(subject.tree("n + n + n"), "(E (E n) + (E (E n) + (E n)))");
    assert_linear(&subject, |levels| "n + ".repeat(levels) + "n");
    let subject = Subject::new(r#"grammar; pub S: () = T*; #[try(shift)] T: () = "a"+;"#);
    assert_linear(&subject, |levels| "a ".repeat(levels));
}

#[test]
fn backing_up_skips_the_readings_that_fail() {
    let subject = Subject::new(
        r#"#[try] grammar; pub E: () = { #[try(reduce)] E "+" E, "n", Cast E, "(" E ")" };
        Cast: () = "(" Type ")"; Type: () = { #[try(reduce)] "n", "(" Type ")" };"#,
    );
    let unit = "( ( n ) ) + ( ( n ) ) n + ";
    let phrases = subject.phrases(&(unit.repeat(300) + "n")).unwrap();
    for start in (0..300).map(|index| 13 * index) {
        assert!(phrases.contains(&("E", start, start + 5)), "{start}");
        assert!(phrases.contains(&("Cast", start + 6, start + 11)), "{start}");
    }
}

#[test]
fn an_input_whose_first_reading_fails_late_ends_at_the_bound() {
    let subject =
        Subject::new(r#"grammar; pub S: () = { "go", #[try(reduce)] "if" S, "if" S "else" S };"#);
    let nest = |levels: usize| "if if ".repeat(levels) + "go" + &" else go".repeat(levels);
    let (parser, text) = (subject.parser(), nest(5_000));
    assert!(parser.parse_text(0, &nest(400)).tree.is_some());
    let outcome = parser.parse_text(0, &text);
    assert!(outcome.errors[0].passed_trial_bound() && outcome.trial_steps < 20_000_000);
    assert_eq!(
        outcome.errors[0].to_string(),
        "Too many readings from 30003 on: the bound on trials was passed"
    );
}
