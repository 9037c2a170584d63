//! The tree that each grammar of `choices` asks for, with marks on alternatives only.

use crate::{Subject, corpus, try_grammar};
use nlalr_core::methods::{self, Method, Resolution};
use nlalr_core::support::limits::Limits;

const SHIFT: &str = "#[try(shift)] ";
const REDUCE: &str = "#[try(reduce)] ";

/// The grammar `name` with each mark before the last place where its text stands. A `|` in that
/// text says where the mark goes, if not in front.
fn marked(name: &str, marks: &[(&str, &str)]) -> Subject {
    let mut text = corpus(&format!("choices/{name}"));
    for (mark, place) in marks {
        let (before, after) = place.split_once('|').unwrap_or(("", place));
        let offset =
            text.rfind(&format!("{before}{after}")).unwrap_or_else(|| panic!("{name}: {place}"));
        text.insert_str(offset + before.len(), mark);
    }
    let subject = Subject::new(&text);
    assert!(!subject.grammar.tries_all && !subject.built.automaton.is_noncanonical(), "{name}");
    subject
}

/// Checks each input, which is written with `⟦Rule` and `⟧` around phrases that its tree must have.
fn check(name: &str, marks: &[(&str, &str)], cases: &[&str]) {
    let subject = marked(name, marks);
    for case in cases {
        let (mut words, mut open, mut wanted) = (Vec::new(), Vec::new(), Vec::new());
        for word in case.split(' ') {
            match word.strip_prefix('⟦') {
                Some(rule) => open.push((rule, words.len())),
                None if word == "⟧" => {
                    wanted.extend(open.pop().map(|(rule, start)| (rule, start, words.len())))
                }
                None => words.push(word),
            }
        }
        let input = words.join(" ");
        let phrases = subject
            .phrases(&input)
            .unwrap_or_else(|| panic!("{name}: {case}: {}", subject.tree(&input)));
        assert!(
            wanted.iter().all(|phrase| phrases.contains(phrase)),
            "{name}: {case}: {}",
            subject.tree(&input)
        );
    }
}

#[test]
fn ambiguous_choices_give_the_tree_that_is_meant() {
    check(
        "arrow_type_in_ternary",
        &[(SHIFT, r#"Atom: () = { |"id""#)],
        &["id ? ⟦E ( id ) : id => id ⟧ : id", "id ? ⟦Atom ( id ) ⟧ : ⟦E id => id ⟧"],
    );
    check(
        "ban_in_context",
        &[(REDUCE, r#"P: () = { |"id""#)],
        &["switch ⟦P id ⟧ { } ;", "switch ( ⟦P id { } ⟧ ) { } ;", "⟦P id { } ⟧ ;"],
    );
    check(
        "between_and",
        &[(REDUCE, r#"E "between" E"#)],
        &["⟦E x between x and x ⟧ and x", "x between ⟦E x + x ⟧ and x"],
    );
    check(
        "call_or_next_statement",
        &[(SHIFT, r#"E: () = { |Prefix"#), (SHIFT, r#"E, |Call }"#)],
        &[
            "id = ⟦Call id ( id ) ( ) ⟧",
            "⟦Stat id = 1 ⟧ ⟦Stat ( id ) ( ) ⟧",
            "⟦Stat id ( ) ( id ) ( ) ⟧",
        ],
    );
    check(
        "call_or_type_guard",
        &[(SHIFT, r#""id" Selector*"#)],
        &["id ⟦Selector ( id ) ⟧", "id ( ⟦E 1 ⟧ )", "id ⟦Selector ( id ) ⟧ ( 1 )"],
    );
    check(
        "call_or_type_guard",
        &[(REDUCE, r#""id" Selector*"#)],
        &["id ( ⟦E id ⟧ )", "id ⟦Selector ( id ) ⟧ ^"],
    );
    check(
        "generic_call_or_comparisons",
        &[(SHIFT, r#"P: () = { |"id""#)],
        &[
            "id ( ⟦P id < id , id > ( id ) ⟧ )",
            "⟦E id < id ⟧",
            "id ( ⟦E id < id ⟧ , ⟦E id > id ⟧ )",
        ],
    );
    check(
        "juxtaposition_prec",
        &[
            (SHIFT, r#"E "+" E"#),
            (SHIFT, r#"E "-" E"#),
            (SHIFT, r#"E "*" E"#),
            (SHIFT, r#""-" E, #"#),
            (REDUCE, "E E }"),
        ],
        &["x + ⟦E x 1 ⟧", "⟦E x x ⟧ x", "x * ⟦E x ( x ) ⟧"],
    );
    check(
        "lookahead_restriction",
        &[(SHIFT, r#""{" "}" }"#)],
        &["⟦Stmt { } ⟧ ⟦Stmt ; ⟧", "id + ⟦P { } ⟧ ;"],
    );
    check(
        "nullable_or_ternary_minus",
        &[(REDUCE, r#"Type: () = { |"T""#)],
        &["x as ⟦Type T ⟧ ? - x : x", "x as ⟦Type T ? ⟧ - x", "x as ⟦Type T ⟧ ? x : x"],
    );
    check(
        "prec_on_productions",
        &[(SHIFT, r#"E "+" E"#), (REDUCE, r#"E "*" E"#)],
        &["1 + ⟦E 1 * 1 ⟧", "⟦E 1 * 1 ⟧ + 1"],
    );
    check(
        "prefix_with_two_operands",
        &[(REDUCE, r#"E "-" E"#), (SHIFT, r#""-" E, "min""#)],
        &["min 1 ⟦E - 1 ⟧", "min ⟦E 1 - 1 ⟧ 1"],
    );
    check(
        "subquery_parens",
        &[(REDUCE, r#"Query, |"(" Query ")""#)],
        &["select ( ⟦Query ( select x ) union select x ⟧ )", "select ( ⟦E ( select x ) + x ⟧ )"],
    );
    check("zero_repetitions", &[(REDUCE, r#""r" ("and""#)], &["⟦S r ⟧", "r or r", "r and r"]);
}

#[test]
fn unambiguous_choices_give_their_one_tree() {
    check(
        "case_call_or_record_pattern",
        &[(SHIFT, r#"NonTypeIdentifier: () = |"record""#)],
        &[
            "switch { case ⟦NonTypeName record ⟧ . id ( ) -> id . id ( ) ; }",
            "switch { case 1 * ⟦Unary record . id ( ) ⟧ -> id . id ( ) ; }",
        ],
    );
    check(
        "generic_call_flat",
        &[(SHIFT, r#"E: () = { |"id""#)],
        &["id < ⟦Type id < id > ⟧ > ( id )", "⟦E id ⟧ < ⟦E id ⟧"],
    );
    check(
        "keyword_brackets",
        &[(SHIFT, r#"Trigger: () = { |"call""#)],
        &[
            "select ⟦Trigger call ⟧ if call else call end if then call end select",
            "select call ⟦S if call else call end if ⟧ else call end select",
        ],
    );
    check(
        "leading_dot",
        &[
            (SHIFT, r#"Stmt: () = { |E"#),
            (SHIFT, r#""id" "=" E"#),
            (SHIFT, r#"E "+" "nl""#),
            (SHIFT, r#"E "*" "nl""#),
        ],
        &["id + ⟦E id nl nl . id ⟧", "⟦Stmt id + id ⟧ nl id", "⟦Stmt if id { } nl else { } ⟧"],
    );
    check(
        "less_or_type_arguments",
        &[(SHIFT, r#"TypeIdentifier: () = |"id""#)],
        &["⟦Expression id < id ⟧ , ⟦Type id < id > ⟧ :: id", "⟦Type id < id , id < id > > ⟧ :: id"],
    );
    check(
        "lookahead_beside_noncanonical",
        &[(SHIFT, "DimExpr DimExpr*")],
        &[
            "new ⟦DimExprs @ [ 1 ] @ ( 1 ) [ 1 ] ⟧ ⟦Dims @ [ ] ⟧",
            "fn ⟦Type id @ [ ] ⟧ id",
            "fn ⟦Type id ⟧ @ ... id",
        ],
    );
    check(
        "peek_into_bracket",
        &[(SHIFT, "DimExpr DimExpr*")],
        &[
            "new record . id ⟦DimExprs [ ( byte [ ] ) 1 ] @ id ( ) [ ( byte [ ] ) 1 ] ⟧ ⟦Dims @ id ( ) [ ] ⟧",
        ],
    );
    check(
        "recursive_qualified_name",
        &[(SHIFT, "Table: () = { |Id"), (SHIFT, "Catalog: () = { |Id")],
        &["⟦Catalog id ⟧ . ⟦Unqualified id ⟧ . ⟦Table _ id . cs id ⟧ . id", "⟦Table id ⟧ . id"],
    );
    check(
        "reversed_intervals",
        &[(SHIFT, r#"Open: () = { |"[""#), (SHIFT, r#""]", |"(" }"#)],
        &["⟦Open [ ⟧ x .. x ⟦Close [ ⟧", "[ ⟦Atom ] x .. x ] ⟧ , ⟦Atom ( x .. x ) ⟧ ]"],
    );
    check(
        "struct_or_block_shorthand",
        &[(SHIFT, r#"E: () = { |"id""#), (SHIFT, r#"Field: () = { |"id""#)],
        &["{ if ⟦E id ⟧ ⟦Block { id } ⟧ }", "{ if ⟦E id { id } ⟧ ⟦Block { id } ⟧ }"],
    );
    check(
        "terminator_also_inside",
        &[(SHIFT, "declarative_item: () = { |basic_declaration")],
        &["⟦library_item subtype_mark : ; end ⟧", "⟦declarative_item subtype_mark : ; ⟧ ;"],
    );
    check(
        "type_or_expression",
        &[(SHIFT, r#"Op: () = { |"*""#), (SHIFT, r#""*", |"<-" }"#)],
        &[
            "= , ⟦Pure ( * ( * ( chan T ) ) ) ⟧ ( ) ;",
            "= , ( * ( ⟦Op * ⟧ ⟦P ( chan T ) ( ) ⟧ ) ) ;",
        ],
    );
    check(
        "type_or_unann_type",
        &[(SHIFT, r#"UnannClassType: () = { |"id""#)],
        &[
            "id instanceof ⟦UnannClassType id . id < id > ⟧ id",
            "id instanceof ⟦ClassType id . id < id > ⟧ > id",
        ],
    );
}

#[test]
fn a_mark_covers_only_its_own_conflicts() {
    let text = |mark| {
        format!(
            r#"grammar; pub S: () = {{ A, B, C }}; A: () = {SHIFT}"x"; B: () = {mark}"x"; C: () = "x";"#
        )
    };
    assert!(
        methods::build(&try_grammar(&text("")).unwrap(), Method::Auto, &Limits::default()).is_err()
    );
    assert_eq!(Subject::new(&text(SHIFT)).tree("x"), "(S (C x))");
    assert_eq!(Subject::new(&text(REDUCE)).tree("x"), "(S (B x))");
}

#[test]
fn what_lookahead_proves_is_not_tried() {
    for name in
        ["reports/trailing_comma", "reports/arrow_nested_patterns", "faults/beam_misplaces_error"]
    {
        let settlers = |subject: Subject| {
            Vec::from_iter(subject.built.settled.iter().map(|settled| settled.by))
        };
        let tried = settlers(Subject::tried(name));
        assert!(
            tried == settlers(Subject::new(&corpus(name))) && !tried.contains(&Resolution::Trial),
            "{name}"
        );
    }
}

#[test]
fn a_conflict_that_only_suspension_proves_is_tried_beside_marked_ones() {
    let text = corpus("papers/schmitz_g5").replace("pub ", "")
        + r#"pub T: () = { "<" S ">", "go", #[try(shift)] "if" T, "if" T "else" T };"#;
    let subject = Subject::new(&text);
    assert!(!subject.built.automaton.is_noncanonical() && subject.built.automaton.tries());
    assert_eq!(subject.tree("if if go else go"), "(T if (T if (T go) else (T go)))");
}

#[test]
fn no_tree_takes_a_loop() {
    let subject = Subject::new(
        r#"#[try] grammar; pub S: () = { #[try(reduce)] B S, "a" }; B: () = { #[try(reduce)] => (), "b" };"#,
    );
    assert_eq!([subject.tree("a"), subject.tree("b a")], ["(S a)", "(S (B b) (S a))"]);
    assert!(subject.built.warnings.iter().any(|warning| warning.message == "`S` derives itself"));
}

#[test]
fn a_trial_ranks_a_split_token_as_if_it_were_spelled_out() {
    let winner = |header: &str, alternatives: &str, input: &str| {
        let text = format!(
            r#"{header} grammar; match {{ #[also("|" "|")] "||", _ }}
            pub S: () = {{ {alternatives} }}; Bar: () = "|"; _Later: () = "||";"#
        );
        let subject = Subject::new(&text);
        assert!(subject.built.warnings.is_empty(), "{text}");
        let (dfa, spec) = crate::lexer(&text);
        let parser = subject.parser().with_lexer(&spec, &dfa).unwrap();
        let tree = parser.parse_text(0, input).tree.unwrap().display(&subject.grammar);
        if tree.contains("Bar") { "parts" } else { "whole" }
    };
    assert_eq!(winner("", r#""|" Bar, #[try(reduce)] "||""#, "||"), "whole");
    assert_eq!(winner("", r#"#[try(shift)] "||", "|" Bar"#, "||"), "parts");
    assert_eq!(winner("#[try]", r#""||", "|" Bar"#, "||"), "whole");
    assert_eq!(winner("#[try]", r#""|" Bar, _Later"#, "||"), "parts");
    // Spelled out, the whole token would go on with a shift.
    assert_eq!(winner("#[try]", r#""|" Bar "x", "||" "x""#, "||x"), "whole");
    // One mark does not reach the same token in another alternative.
    let both = r#"#[try(reduce)] "a" "||", #[try(shift)] "b" "||", ("a" | "b") "|" Bar"#;
    assert_eq!([winner("", both, "a||"), winner("", both, "b||")], ["whole", "parts"]);
}
