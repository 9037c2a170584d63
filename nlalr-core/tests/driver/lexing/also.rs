//! Tokens with several readings.

use super::{leaves, subject};
use crate::Subject;
use nlalr_runtime::ParseError;

const GENERICS: &str = r#"
    match {
        #[also(">" ">")] ">>",
        #[also(">" ">>", ">>" ">")] ">>>",
        #[also(">" "=")] ">=",
        #[also(">>" "=")] ">>=",
        r"[a-z]" => N,
        _
    }
    pub S: () = { "let" Type "=" Test, N ">>=" Test };
    Type: () = { N, N "<" Type ">" };
    Test: () = { Shift, Test (">" | ">=") Shift, Test "is" Type };
    Shift: () = { N, Shift (">>" | ">>>") N };"#;

#[test]
fn a_split_token_closes_brackets_and_is_still_an_operator() {
    for method in ["lalr", "auto"] {
        Subject::new(&format!("grammar; {GENERICS}"), method).unwrap().check(&[
            ("let a<b<c>> = d >> e > f", "let N:a < N:b < N:c > > = N:d >> N:e > N:f"),
            ("let a<b<c<d>>> = e>>>f", "let N:a < N:b < N:c < N:d > > > = N:e >>> N:f"),
            ("let a<b<c>>= d>=e", "let N:a < N:b < N:c > > = N:d >= N:e"),
            ("a >>= b is c<d>>e", "N:a >>= N:b is N:c < N:d > > N:e"),
            ("a >>= b > > c", "unexpected `>` at 10"),
            ("a >> = b", "unexpected `>>` at 2"),
            ("let a<b>> = c", "unexpected `>` at 8"),
        ]);
    }
}

#[test]
fn parts_are_never_expected() {
    let subject = subject(GENERICS);
    let interpreter = subject.interpreter();
    for (text, names) in [("a >>= b b", r#"">" ">=" ">>" ">>>" "is""#), ("let a<b b", r#""<" ">""#)]
    {
        let errors = interpreter.parse_text(0, text).errors;
        let [ParseError::UnrecognizedToken { expected, .. }] = &errors[..] else {
            panic!("{errors:?}")
        };
        assert_eq!(expected.join(" "), names);
    }
}

#[test]
fn a_split_operator_keeps_its_precedence() {
    let rules = r#"
        match { #[also(">" ">")] ">>", _ }
        precedence { left ">"; left ">>"; left "+"; }
        pub E: () = { "1", "<" T ">", E ">" E, E ">>" E, E "+" E };
        T: () = { "t", "<" T ">" };"#;
    let refused = nlalr_core::frontend::nlg::lower::typed_grammar(
        &format!("grammar; {}", rules.replace(r#""1","#, r#""1", ">" "1","#)),
        &Default::default(),
    );
    assert!(refused.1[0].message.contains("different precedence"), "{:?}", refused.1);
    let subject = subject(rules);
    let interpreter = subject.interpreter();
    let tree =
        interpreter.parse_text(0, "1 > 1 >> 1 + 1 >> 1").tree.unwrap().display(&subject.typed.bare);
    assert_eq!(
        tree.replace(r#"(E "1")"#, "1").replace('"', ""),
        "(E 1 > (E (E 1 >> (E 1 + 1)) >> 1))"
    );
}

#[test]
fn a_soft_keyword_is_a_name_wherever_that_fits() {
    // With many, one rule stands for them all.
    for count in [1, 40] {
        let soft = String::from_iter((0..count).map(|index| format!(r#"#[also(N)] "k{index}","#)));
        let rules = format!(
            r#"match {{ {soft} #[also(N)] "match", r"[a-z][a-z0-9]*" => N, _ }}
            pub S: () = {{ "match" E ":", E, N "=" N, "not" @not("match") E, "only" @not(N) (E | "!") }};
            E: () = {{ N, "(" E ")", E "(" E ")" }};"#
        );
        subject(&rules).check(&[
            ("match (a):", "match ( N:a ) :"),
            ("not match", "unexpected `match` at 4"),
            ("only k0", "unexpected `k0` at 5"),
            ("not = a", "unexpected `=` at 4"),
        ]);
        let subject = subject(&rules);
        for text in ["match (a)", "match = k0", "match match :", "not k0 (match)"] {
            let interpreter = subject.interpreter();
            let found = leaves(&subject, &interpreter.parse_text(0, text)).unwrap();
            assert_eq!(
                String::from_iter(found.iter().map(|&(_, text)| text)),
                text.replace(' ', "")
            );
        }
    }
}

#[test]
fn a_ban_on_the_start_of_a_split_token_leaves_no_dead_end() {
    let rules = r#"match { #[also("+" "+")] "++", #[also("++" "=")] "++=", _ }
        pub S: () = { "a" @not("+") "++", "b" @not("++") "++=", "c" @not("=") "++=", "d" };"#;
    subject(rules).check(&[
        ("a ++", "unexpected `a` at 0"),
        ("b ++=", "unexpected `b` at 0"),
        ("c ++=", "c ++="),
    ]);
}
