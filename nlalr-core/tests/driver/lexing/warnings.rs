//! Where the lexer and the rules do not fit together.

use super::subject;
use nlalr_core::diagnostics::lexer::{self, Pair};

#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    let crate::Subject { typed, automaton, dfa } = &subject(rules);
    let found =
        lexer::check(Pair { grammar: &typed.bare, automaton, spec: crate::spec(typed), dfa });
    assert_eq!(Vec::from_iter(found.iter().map(|found| &found.diagnostic.message)), expected);
}

#[test]
fn a_word_needs_its_blank_whatever_it_begins_with() {
    for word in ["_px", "__", "$px", "@px"] {
        let lexer = r#"match { r"[0-9]+" => INT, _ } else { r"[\w$@]+" => WORD }"#;
        check(&format!(r#"{lexer} pub S: () = {{ WORD, INT "{word}" }};"#), &[]);
    }
}

#[test]
fn a_token_is_written_as_its_test_asks() {
    let lexer = r#"match { r"%(?![ ])" => SIGIL, r"% .*" => {}, r"\s+" => {}, _ }"#;
    check(&format!(r#"{lexer} pub S: () = SIGIL "v";"#), &[]);
    let unreadable = "the lexer cannot read the sentence `%v`";
    check(&format!(r#"{lexer} pub S: () = {{ SIGIL "v", "x" "%v" }};"#), &[unreadable]);
}

#[test]
fn a_contextual_entry_that_takes_a_reading_away_is_reported() {
    let lexer = r#"match { #[contextual] r"%[^%]+%" => TEXT, r"[a-z]" => ID, _ }"#;
    let rules = r#"pub E: () = { Term, E "%" Term }; Term: () = { "0", TEXT, ID"#;
    check(&format!("{lexer} {rules} }};"), &[]);
    // The text cannot follow the shortest operand.
    let decided = "the lexer decides how `a % a % a` is read, and no trial or lookahead can";
    check(&format!("{lexer} {rules}, ID TEXT }};"), &[decided]);
}

#[test]
fn a_terminal_is_missing_where_no_mode_that_can_be_there_has_it() {
    let strings = |in_text: &str, parts: &str| {
        format!(
            r#"match {{ #[push(Text)] "'", #[push(default)] "{{", #[pop] "}}", #[push(Note)] "(*" => {{}}, _ }}
            match Note {{ #[push(Note)] "(*" => {{}}, #[pop] "*)" => {{}}, r"[a-z ]" => {{}} }}
            match Text {{ #[pop] "'", #[push(default)] "{{", r"[a-z,]+" => TEXT, {in_text} }}
            pub E: () = {{ "x", "{{" E ("," E)* "}}", Open Part* "'" }};
            Open = "'";
            Part: () = {{ TEXT, "{{" E "}}", {parts} }};"#
        )
    };
    check(&strings("", ""), &[]);
    check(&strings(r#""~""#, r#""~""#), &[]);
    check(&strings("", r#""~""#), &[r#""~" is missing from the mode `Text`"#]);
    // Another place can use the comma, and this one cannot.
    check(&strings(r#""~""#, r#""~" ",""#), &[r#""," is missing from the mode `Text`"#]);
    check(&strings(r#""~""#, r#""{" "~" "}""#), &[r#""~" is missing from the mode `default`"#]);
}

#[test]
fn a_token_may_leave_two_modes() {
    let lexer = r#"match { #[push(Tag)] "<", "!" }
        match Tag { #[push(Value)] "=", "k" }
        match Value { #[pop] #[pop] ">", "v" }"#;
    check(&format!(r#"{lexer} pub S: () = "<" "k" "=" "v" ">" "!";"#), &[]);
    let missing = r#""k" is missing from the mode `default`"#;
    check(&format!(r#"{lexer} pub S: () = "<" "k" "=" "v" ">" ("!" | "k");"#), &[missing]);
}
