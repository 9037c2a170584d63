//! Single grammars that each show one power or one safeguard.

use crate::support::{assert_parses, assert_two_trees, build, grammar, languages, parse, sentence};
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::diagnostics::conflicts::{Explanation, Verdict, explain};
use nlalr_core::grammar::Grammar;
use nlalr_core::methods::{self, Built, Method};
use nlalr_core::support::limits::Limits;

fn rules(text: &str) -> Grammar {
    grammar(&format!("grammar;\n{text}"))
}

fn accepts(grammar: &Grammar, built: &Built, input: &str) -> bool {
    let parser = Interpreter::new(grammar, &built.automaton).unwrap();
    parse(grammar, &parser, 0, &sentence(grammar, input)).is_some()
}

fn refuse(grammar: &Grammar, method: &str) -> Vec<Explanation> {
    explain(grammar, &build(grammar, method).unwrap_err(), &Limits::default())
}

/// Builds by `auto`, checks the parser against the oracle, and tells what settled the conflicts.
fn settlers(text: &str) -> String {
    let grammar = rules(text);
    let built = build(&grammar, "auto").unwrap();
    assert_parses(&grammar, &built.automaton, &languages(&grammar, 2000), text);
    let mut names: Vec<_> = built.settled.iter().map(|it| it.by.to_string()).collect();
    names.sort();
    names.dedup();
    names.join(" ")
}

#[test]
fn method_names() {
    for method in Method::SURVEY {
        assert_eq!(method.to_string().parse(), Ok(method));
    }
    assert_eq!(("lrr".parse(), "xlr:3".parse()), (Ok(Method::Lrr(1)), Ok(Method::Xlr(Some(3)))));
    for (name, complaint) in [
        ("lalr1", "the methods are lalr, lr1,"),
        ("lalr-t", "as in `lalr-t:2`"),
        ("lrr:0", "positive number"),
        ("xlr:many", "positive number"),
        ("auto:2", "takes no number"),
    ] {
        assert!(name.parse::<Method>().unwrap_err().contains(complaint), "{name}");
    }
}

#[test]
fn contexts_that_differ_only_in_the_second_token_are_split() {
    let text = r#"pub S: () = { "a" A "," "x", "a" B "," "y", "b" A "," "y", "b" B "," "x" };
        A: () = "n" "m"; B: () = "n" "m";"#;
    assert!(["lr1", "lrr:3", "nlalr"].iter().all(|method| build(&rules(text), method).is_err()));
    assert_eq!(settlers(text), "lrr:1");
}

#[test]
fn several_openers_may_share_a_closer() {
    let text = r##"pub S: () = { A L "x", B L "y" }; A: () = "a"; B: () = "a";
        L: () = { "[" M "]", "#[" M "]" }; M: () = { => (), M L, M L "x", M L "y" };"##;
    assert_eq!(settlers(text), "nested:1");
}

#[test]
fn lrr_takes_lalr_k_through_empty_rules() {
    let text = r#"pub S: () = { "x" P "x", "y" P "y", "x" C N P "y", "x" D N N "w" "w" N "x" };
        P: () = N "w" Q; Q: () = N "w" N; C: () = "z"; D: () = "z"; N: () = { => () };"#;
    let grammar = rules(text);
    assert!(build(&grammar, "xlr").is_err());
    let built = build(&grammar, "lrr:3").unwrap();
    assert_eq!(built.settled.iter().map(|it| it.lookahead).max(), Some(Some(3)));
    assert_parses(&grammar, &built.automaton, &languages(&grammar, 100), text);
}

const SCRIPT: &str = r#"
    precedence {
        right "=" "=>"; right "?" ":"; left "<"; left "+" "-"; left "*"; right NEG;
        left "(" "[" ".";
    }
    pub Script: () = Statement*;
    Statement: () = {
        Expression ";",
        "let" Pattern "=" Expression ";",
        "match" Expression "{" Statement* "}",
        #[prefer(shift)] "if" "(" Sequence ")" Statement,
        "if" "(" Sequence ")" Statement "else" Statement,
        "do" "{" Statement* "}",
    };
    Sequence: () = { Expression, Sequence "," Expression };
    Expression: () = {
        Name, "num",
        Name "=" Expression,
        Name "=>" Expression,
        "(" Comma<Binding> ")" "=>" Expression,
        Expression "?" Expression ":" Expression,
        Expression "<" Expression, Expression "+" Expression, Expression "-" Expression,
        Expression "*" Expression, #[prec(NEG)] "-" Expression,
        Expression "(" Comma<Expression> ")", Expression "[" Sequence "]", Expression "." Name,
        "(" Sequence ")", "[" Comma<Expression> "]", "{" Comma<Property> "}",
        "function" "(" Comma<Binding> ")" "{" Statement* "}",
    };
    Property: () = { Name, Name ":" Expression };
    Binding: () = { Pattern, Pattern "=" Expression };
    Pattern: () = { Name, "[" Comma<Binding> "]", "{" Comma<Field> "}" };
    Field: () = { Name, Name "=" Expression, Name ":" Binding };
    Name: () = { "id", "match" };
    Comma<T>: () = (T ",")* T?;
"#;

#[test]
fn arrow_functions_with_defaults_and_a_soft_keyword() {
    let grammar = rules(SCRIPT);
    let built = build(&grammar, "auto")
        .unwrap_or_else(|it| panic!("{:#?}", explain(&grammar, &it, &Limits::default())));
    assert!(!built.automaton.is_noncanonical());
    for (input, valid) in [
        ("( id = id + num * ( id , id ) , [ id , { id : [ id = - num ] } ] ) => id ;", true),
        ("( id = id + num * ( id , id ) , [ id , { id : [ id = - num ] } ] ) ;", true),
        ("( id = ( id = ( id ) => id ) ) => ( id ) ;", true),
        ("( { id = num } ) => id ;", true),
        ("( { id = num } ) ;", false),
        ("( id + id ) => id ;", false),
        ("match ( id ) - id ;", true),
        ("match ( id ) - id { match - id ; }", true),
    ] {
        assert_eq!(accepts(&grammar, &built, input), valid, "{input}");
    }
}

#[test]
fn destructuring_assignment_is_decided_at_the_opener() {
    let text = r#"pub E: () = { "n", "[" L<E> "]", P "=" E, E2 }; E2: () = "(" E ")" "[" E "]";
        P: () = { "n", "[" L<B> "]" }; B: () = { P, P "=" E };
        L<T>: () = { => (), T, T "," L<T> };"#;
    assert!(
        Method::SURVEY
            .iter()
            .all(|it| *it == Method::Auto || build(&rules(text), &it.to_string()).is_err())
    );
    assert_eq!(settlers(text), "nested:1");

    let grammar = rules(&SCRIPT.replacen(r#"Name "=" Expression"#, r#"Pattern "=" Expression"#, 1));
    let built = build(&grammar, "auto").unwrap();
    assert!(accepts(
        &grammar,
        &built,
        "[ id = [ [ id ] ] , { id = num } ] = ( [ id ] = id ) => id ;"
    ));
    assert!(!accepts(&grammar, &built, "[ id = [ [ id ] ] , { id = num } ] ;"));
}

#[test]
fn a_refusal_leaves_out_what_the_opener_decides() {
    let grammar = rules(
        r#"pub E: () = { "n", "[" L<E> "]", P "=" E, "if" E, "if" E "else" E };
        P: () = { "n", "[" L<B> "]" }; B: () = { P, P "=" E };
        L<T>: () = { => (), T, T "," L<T> };"#,
    );
    let verdicts: Vec<_> =
        refuse(&grammar, "auto").into_iter().map(|it| it.conflict.unwrap().verdict).collect();
    assert_eq!(verdicts, [Verdict::Ambiguous]);
}

#[test]
fn sixty_operators_without_precedence_are_one_ambiguity() {
    let operators: String = (0..60).map(|it| format!(r#"E "o{it}" E, "#)).collect();
    let [only] = &refuse(&rules(&format!(r#"pub E: () = {{ {operators} "n" }};"#)), "auto")[..]
    else {
        panic!("one cause")
    };
    let finding = only.conflict.as_ref().unwrap();
    assert_eq!(
        (finding.verdict, finding.example.len(), finding.conflicts.len()),
        (Verdict::Ambiguous, 5, 3600)
    );
}

#[test]
fn precedence_that_depends_on_the_left_context() {
    let grammar = rules(
        r#"precedence { left "a"; }
        pub S: () = { "a" A "a", "b" A "b" }; A: () = { "a", "a" "a" };"#,
    );
    for (method, exact) in [
        ("lalr", false),
        ("lr1", true),
        ("elalr", true),
        ("nlalr", true),
        ("lrr", true),
        ("auto", true),
    ] {
        assert_eq!(
            accepts(&grammar, &build(&grammar, method).unwrap(), "b a a b"),
            exact,
            "{method}"
        );
    }
}

#[test]
fn nonassoc_forbids_chains() {
    let grammar = rules(r#"precedence { nonassoc "<"; } pub E: () = { E "<" E, "n" };"#);
    for method in Method::SURVEY {
        let built = build(&grammar, &method.to_string()).unwrap();
        assert!(accepts(&grammar, &built, "n < n") && !accepts(&grammar, &built, "n < n < n"));
    }
}

#[test]
fn declarations_that_settle_nothing_are_reported_once() {
    let text = r#"grammar; precedence { left "+"; left "x"; }
        pub E: () = { E "+" E, #[prefer(shift)] "(" "x"? ")" };"#;
    let warnings = build(&grammar(text), "auto").unwrap().warnings;
    let places: Vec<_> = warnings.iter().map(|it| &text[it.labels[0].span.range()]).collect();
    assert!(
        places.len() == 2 && places[0].contains("\"x\"") && places[1].contains("prefer"),
        "{places:?}"
    );
}

#[test]
fn a_preference_must_not_make_the_parser_loop() {
    let text =
        |side| format!(r#"pub S: () = {{ N S "a", "b" }}; N: () = {{ #[prefer({side})] => () }};"#);
    for method in ["lalr", "lr1", "nlalr", "auto"] {
        assert!(build(&rules(&text("shift")), method).is_ok());
        assert!(refuse(&rules(&text("reduce")), method)[0].diagnostic.message.contains("for ever"));
    }
}

#[test]
fn a_rule_that_derives_itself_is_ambiguous_whatever_is_declared() {
    for attribute in ["", "#[prefer(shift)]", "#[prefer(reduce)]"] {
        let grammar = rules(&format!(r#"pub S: () = A "x"; A: () = {{ {attribute} A, "a" }};"#));
        for method in Method::SURVEY {
            let finding = refuse(&grammar, &method.to_string()).remove(0).conflict.unwrap();
            assert_eq!(finding.verdict, Verdict::Ambiguous, "{method}");
            assert_two_trees(&grammar, &finding.example, &finding.parses);
        }
    }
}

/// After any of the tokens `0..count`, a state remembers which have not been seen yet.
fn exponential(count: usize) -> Grammar {
    let list = |item: &dyn Fn(usize) -> String| (0..count).map(item).collect::<Vec<_>>().join(" ");
    let others = |rule| {
        list(&|it| {
            if it == rule { format!(r#""end{it}","#) } else { format!(r#""t{it}" A{rule},"#) }
        })
    };
    let body = list(&|rule| format!("A{rule}: () = {{ {} }};", others(rule)));
    rules(&format!("pub S: () = {{ {} }}; {body}", list(&|rule| format!("A{rule},"))))
}

#[test]
fn the_state_limit_names_itself_and_a_rule() {
    let limits = Limits { parser_states: 2000, ..Limits::default() };
    assert!(methods::build(&exponential(5), Method::Auto, &limits).is_ok());
    let grammar = exponential(30);
    let refusal = methods::build(&grammar, Method::Auto, &limits).unwrap_err();
    let message = &explain(&grammar, &refusal, &limits)[0].diagnostic.message;
    assert!(
        message.contains("`parser_states` (2000)") && message.contains("the rule `A"),
        "{message}"
    );
}

#[test]
fn the_lookahead_limit_names_itself() {
    // Which rule applies depends on the twentieth token from the end: a million subsets.
    let tail = "T ".repeat(20);
    let grammar = rules(&format!(
        r#"pub S: () = {{ A L "a" {tail}, B L "b" {tail} }};
        A: () = "x"; B: () = "x"; L: () = {{ => (), L T }}; T: () = {{ "a", "b" }};"#
    ));
    let limits = Limits { lookahead_work: 500_000, ..Limits::default() };
    let explanations =
        explain(&grammar, &methods::build(&grammar, Method::Lrr(1), &limits).unwrap_err(), &limits);
    assert!(explanations[0].diagnostic.notes.iter().any(|note| note.contains("`lookahead_work`")));
}

#[test]
fn deep_grammars_need_no_deep_stack() {
    let chain: String = (0..5000).map(|it| format!("R{it}: () = R{};\n", it + 1)).collect();
    let grammar = rules(&format!(r#"pub S: () = {{ R0, "a" }}; {chain} R5000: () = "a";"#));
    assert_eq!(refuse(&grammar, "auto")[0].conflict.as_ref().unwrap().verdict, Verdict::Ambiguous);
}
