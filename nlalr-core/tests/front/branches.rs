//! Groups with `|`.

use crate::show::{first_type, lower, lower_with, productions};
use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};

#[test]
fn each_branch_selects_its_own_values() {
    assert_eq!(
        productions(&lower(r#"pub S = ("a" | "(" <("b" | "c")> ")") ("d" | "e")?;"#))[..4],
        [
            r#"S = "a" "d" => ($0, Some($1))"#,
            r#"S = "a" "e" => ($0, Some($1))"#,
            r#"S = "a" => ($0, None)"#,
            r#"S = "(" "b" ")" "d" => ($1, Some($3))"#,
        ]
    );
}

#[test]
fn branches_may_differ_where_no_one_reads_them() {
    let list = r#"List<T>: Vec<T> = <mut all:(<T> ",")*> <last:T> => { all.push(last); all };"#;
    for (rule, is_read) in [
        (r#"pub S: () = ("a" | "b" "c")*;"#, false),
        (r#"pub S = <"x"> (("a" | ()) | "b")+;"#, false),
        (r#"pub S: u8 = ("a" | "b" "c") => 1;"#, false),
        (r#"pub S: () = List<("a" | "b" "c")>;"#, false),
        (r#"pub S: () = T; T = ("a" | "b" "c")?;"#, false),
        (r#"pub S = ("a" | "b" "c");"#, true),
        (r#"pub S = T; T = (("a" | ()) | ());"#, true),
        (r#"pub S: u8 = ("a" | "b" "c") => f(<>);"#, true),
        (r#"pub S: usize = <all:List<("a" | "b" "c")>> => all.len();"#, true),
        (r#"pub S: () = T; T: Option<u8> = ("a" | "b" "c")?;"#, true),
    ] {
        let (grammar, log) = typed_grammar(&format!("grammar; {rule} {list}"), &Options::default());
        let is_reported = log.iter().any(|fault| fault.message.contains("different types"));
        assert_eq!((grammar.is_none(), is_reported), (is_read, is_read), "{rule}");
    }
}

#[test]
fn a_type_is_inferred_through_a_recursive_branch() {
    assert_eq!(first_type(&lower(r#"pub S = ("(" <S> ")" | "x");"#)), "&'input str");
}

#[test]
fn past_the_limit_a_group_stays_a_rule() {
    let mut options = Options::default();
    options.limits.inlined_productions = 3;
    assert_eq!(
        productions(&lower_with(
            r#"grammar; pub S = ("a" | <"b"> "c") ("a" | <"b"> "c");"#,
            &options
        )),
        [
            r#"S = ("a" | "b" "c") ("a" | "b" "c") => ($0, $1)"#,
            r#"("a" | "b" "c") = "a" => $0"#,
            r#"("a" | "b" "c") = "b" "c" => $0"#,
        ]
    );
}

#[test]
fn each_branch_has_its_own_outermost_operand() {
    let grammar = lower(
        r#"pub E: () = {
            #[precedence(level="0")] "n",
            #[precedence(level="1")] #[assoc(side="right")] E ("=" E | "?" E ":" E),
        };"#,
    );
    let tiers = |index: usize| {
        let rhs = &grammar.bare.productions.as_slice()[index].rhs;
        Vec::from_iter(rhs.iter().filter_map(|symbol| Some(symbol.nonterminal()?.0)))
    };
    assert_eq!([tiers(0), tiers(1)], [vec![1, 0], vec![1, 1, 0]]);
}
