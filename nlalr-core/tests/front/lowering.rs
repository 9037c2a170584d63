use crate::show::{first_type, lower, lower_with, productions, terminals};
use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};
use nlalr_core::frontend::nlg::typed::{Step, Tokens};
use nlalr_core::grammar::{LevelId, Preference};

#[track_caller]
fn check(rules: &str, expected: &[&str]) {
    assert_eq!(productions(&lower(rules)), expected);
}

#[test]
fn suffixes_and_groups_expand_as_in_lalrpop() {
    check(
        r#"pub S = (<"a"> ",")* "b"?;"#,
        &[
            r#"S = "b" => ([], Some($0))"#,
            "S = () => ([], None)",
            r#"S = ("a" ",")* "b" => ($0, Some($1))"#,
            r#"S = ("a" ",")* => ($0, None)"#,
            r#"("a" ",")* = "a" "," => [$0]"#,
            r#"("a" ",")* = ("a" ",")* "a" "," => [..$0, $1]"#,
        ],
    );
}

#[test]
fn a_list_is_shared_and_named_as_written() {
    let lists = [r#""a"+ = "a" => [$0]"#, r#""a"+ = "a"+ "a" => [..$0, $1]"#];
    assert_eq!(productions(&lower(r#"pub S = "a"* "b" "a"+;"#))[2..], lists);
}

#[test]
fn placeholders_take_the_selected_values() {
    for (alternative, value) in [
        (r#""a" "b" => f(<>)"#, "{f(__0, __1)}($0, $1)"),
        (r#""a" <"b"> => f(<>, "{<>}")"#, r#"{f(__0, "{__0}")}($1)"#),
        (r#""a" "b" => <> + <>"#, "{__0 + __1}($0, $1)"),
        (r#"<x:"a"> <mut y:"b"> => N {<>}"#, "{N {x, y}}($0, $1)"),
        (r#"<(x, mut y):("a" "b")> => f(<>)"#, "{f((x, y))}(($0, $1))"),
        (r#""a" "b" => { <> }"#, "{{ (__0, __1) }}($0, $1)"),
        (r#""a" "b" => <>.into()"#, "{(__0, __1).into()}($0, $1)"),
        (r##""a" "b" => r#"a"b"#.len()"##, r##"{r#"a"b"#.len()}()"##),
    ] {
        check(&format!("pub S: T = {alternative};"), &[&format!(r#"S = "a" "b" => {value}"#)]);
    }
}

#[test]
fn calls_are_made_only_where_needed() {
    check(r#"pub S: (&'input str, &'input str) = "a" "b" => <>;"#, &[r#"S = "a" "b" => ($0, $1)"#]);
    check(r#"pub S: &'input str = "a" <b:"b"> => b;"#, &[r#"S = "a" "b" => $1"#]);
    check(r#"pub S: Text<'input> = "a";"#, &[r#"S = "a" => {__0}($0)"#]);
    check(r#"pub S: &'input str = "a" =>? <>;"#, &[r#"S = "a" => {__0}($0)"#]);
    let unit = lower(r#"pub S: () = { "a"? "b"*, "c" => () };"#);
    assert!(unit.actions.is_empty());
    assert!(unit.reductions.as_slice()[..5].iter().all(|reduction| reduction.steps.is_empty()));
}

#[test]
fn inlined_actions_exist_once_and_run_from_left_to_right() {
    let grammar = lower(
        r#"pub S: () = { A B, B A }; #[inline] A: () = "a" => a(); #[inline] B: () = "b" => b();"#,
    );
    let code = |step: &Step| match step {
        Step::Call(action, _) => grammar.actions[*action].code.as_str(),
        _ => "",
    };
    let calls = grammar.reductions.iter().map(|it| it.steps.iter().map(code).collect::<String>());
    assert_eq!(calls.collect::<Vec<_>>(), ["a()b()", "b()a()"]);
    assert_eq!(grammar.actions.len(), 2);
}

#[test]
fn locations_follow_the_order_of_inlining() {
    for (symbols, value) in [
        (r#""a" <@L> <@R> "b""#, "(0>, 0>)"),
        (r#""a" <@L> "x"? <@R> "b""#, "(0>, 0>)"),
        (r#""a" <@L> X? <@R> "b""#, "(0>, 1<)"),
        (r#""a" <@L> X <@R> "b""#, "(1<, 1>)"),
        (r#"<@L> "a" X? <@R>"#, "(0<, 0>)"),
        (r#""a" <(@L)> "b""#, "1<"),
        (r#"<@L> <@R>"#, "(here, here)"),
        // The group makes `X?` be inlined before `@L`.
        (r#"(X? "c") <@L> X? <@R> "b""#, "(0>, 0>)"),
    ] {
        let all = productions(&lower(&format!(r#"pub S = {symbols}; X = "x";"#)));
        let shortest = all.iter().rfind(|line| line.starts_with("S =")).unwrap();
        assert_eq!(shortest.split_once("=> ").unwrap().1, value, "{symbols}");
    }
}

#[test]
fn tiers_take_their_operands_by_associativity() {
    let grammar = lower(
        r#"pub E: () = {
            #[precedence(level="1")] "n",
            #[precedence(level="9")] #[assoc(side="right")] E "=" E,
            #[precedence(level="5")] #[assoc(side="left")] E "+" E, E "-" (E),
            #[precedence(level="5")] "-" E,
            #[precedence(level="7")] #[assoc(side="none")] E "<" E,
        };"#,
    );
    let names = Vec::from_iter(grammar.parsers.iter().map(|parser| parser.name.as_str()));
    assert_eq!(names, ["EParser", "E1Parser", "E5Parser", "E7Parser"]);
    let mut bare = grammar.bare;
    for (nonterminal, name) in bare.nonterminals.iter_mut().zip(["E", "E1", "E5", "E7"]) {
        nonterminal.name = name.into();
    }
    let shown = Vec::from_iter(grammar.reductions.ids().map(|id| bare.display_production(id)));
    assert_eq!(
        shown.join("; ").replace('"', ""),
        "E = E7 = E; E = E7; E1 = n; E5 = E5 + E1; E5 = E5 - E1; E5 = - E5; E5 = E1; \
         E7 = E5 < E5; E7 = E5"
    );
}

#[test]
fn conditions_choose_alternatives_and_make_no_tokens() {
    let grammar = lower(
        r#"pub S = M<"left">;
        M<K> = { "a" if K == "left", "b" if K != "left", "c" if K ~~ "ef", "d" if K !~ "^l" };"#,
    );
    assert_eq!(terminals(&grammar), [r#""a""#, r#""c""#]);
}

#[test]
fn cfg_applies_before_names_are_resolved() {
    let text = r#"grammar; pub S = {
        #[cfg(feature = "on")] "a",
        #[cfg(not(feature = "on"))] Missing,
        #[cfg(all(feature = "on", any(feature = "off", not(feature = "off"))))] "b",
        #[cfg(feature = "off")] Extra,
    }; Extra = "c";"#;
    let (grammar, warnings) =
        typed_grammar(text, &Options { features: vec!["on".into()], ..<_>::default() });
    assert_eq!(productions(&grammar.unwrap()), [r#"S = "a" => $0"#, r#"S = "b" => $0"#]);
    assert_eq!(warnings, []);
}

#[test]
fn types_are_inferred_and_spelled_one_way() {
    for (rules, ty) in [
        (r#"pub S = { "a", "b" => "z" };"#, "&'input str"),
        (r#"pub S = { "(" <S> ")", T }; T: u8 = "a" => 1;"#, "u8"),
        (r#"pub S = { (), S "a" };"#, "()"),
        (r#"pub S = { T+, U }; T: u8 = "a" => 1; U: Vec<u8> = "b" => f();"#, "Vec<u8>"),
        (r##"pub S = M<@L>; M<T>: Box<(T,#"a"#,)> = T => f();"##, "Box<(usize, &'input str)>"),
        (r#"pub S: (u8,) = => 1;"#, "u8"),
        (r#"pub S: & 'a mut[ a :: B<'a,C> ] = => f();"#, "&'a mut [a::B<'a, C>]"),
        (r#"pub S: Box<dyn Fn(A)->B+'a> = => f();"#, "Box<dyn Fn(A) -> B + 'a>"),
        (r#"pub S: [<T as U>::V;2] = => f();"#, "[<T as U>::V; 2]"),
        (
            "pub S = !;",
            "__runtime::ErrorRecovery<usize, __runtime::lexer::Token<'input>, &'static str>",
        ),
    ] {
        assert_eq!(first_type(&lower(rules)), ty);
    }
}

#[test]
fn the_header_is_carried_over() {
    let grammar = lower_with(
        "#![allow(clippy::all)]\nuse a::{b, c}; // ___\n#[method = \"lalr\"] #[repair]\n\
         grammar<'a, T>(x: &'a mut T,) where T: for<'b> Fn(&'b u8) -> u8 + 'a, 'a: 'static;\n\
         use d; pub(in crate::m) r#type = \"a\";",
        &Options::default(),
    );
    let header = &grammar.header;
    assert_eq!(header.inner_attributes, ["allow(clippy::all)"]);
    assert_eq!(header.uses, ["a::{b, c}", "d"]);
    assert_eq!(header.lifetimes, ["'input", "'a"]);
    let bounds = header.bounds.iter().map(|one| format!("{}: {}", one.subject, one.bound));
    assert_eq!(Vec::from_iter(bounds), ["T: for<'b> Fn(&'b u8) -> u8", "T: 'a", "'a: 'static"]);
    assert_eq!(grammar.types[header.parameters[0].ty], "&'a mut T");
    assert_eq!((header.method.as_ref().unwrap().0.as_str(), header.repair), ("lalr", true));
    assert_eq!(grammar.prefix, "____");
    assert_eq!(grammar.parsers[0].name, "typeParser");
    assert_eq!(grammar.parsers[0].visibility, "pub(in crate::m)");
}

#[test]
fn external_patterns_are_cut_at_their_captures() {
    let grammar = lower(
        r#"pub S = N "p" "z";
        extern { enum T<'a> { "z" => T::Z(',', ..), N => T::N(<Vec<u8>>), "p" => T::P { a: <A>, b: <B> } } }"#,
    );
    assert_eq!(terminals(&grammar), [r#""z""#, "N", r#""p""#]);
    assert_eq!(first_type(&grammar), "(Vec<u8>, (A, B), T<'a>)");
    let Tokens::External(tokens) = &grammar.tokens else { panic!("the lexer is built in") };
    let patterns = Vec::from_iter(tokens.patterns.iter().map(|pattern| pattern.pieces.join("$")));
    assert_eq!(patterns, ["T::Z(',', ..)", "T::N($)", "T::P { a:$, b:$}"]);
}

#[test]
fn declared_choices_reach_through_macros_and_inlining() {
    let grammar = lower(
        r#"precedence { left "+"; left "*"; right NEG; }
        pub E: () = { Infix<"+">, E Times E, Negative, E "+" "n", #[prefer(shift)] "if" E? };
        #[inline] Infix<Op> = E Op E;
        #[inline] Times = "*";
        #[inline] Negative = #[prec(NEG)] "+" E;"#,
    );
    let all = &grammar.bare.productions.as_slice()[..6];
    let levels = Vec::from_iter(all.iter().map(|production| production.precedence));
    assert_eq!(levels, [Some(LevelId(0)), Some(LevelId(1)), Some(LevelId(2)), None, None, None]);
    let prefers = all.iter().map(|it| matches!(it.preference, Some((Preference::Shift, _))));
    assert_eq!(Vec::from_iter(prefers), [false, false, false, false, true, true]);
}

#[test]
fn new_keywords_are_contextual() {
    check(
        r#"pub precedence = left; left = "a";"#,
        &["precedence = left => $0", r#"left = "a" => $0"#],
    );
}

#[test]
fn inlining_stops_where_it_would_explode() {
    let optional = |count| String::from_iter((0..count).map(|index| format!(r#""k{index}"? "#)));
    assert_eq!(lower(&format!("pub S = {};", optional(10))).reductions.len(), 1024);
    assert_eq!(lower(&format!("pub S = {};", optional(40))).reductions.len(), 1 + 2 * 40);
    let doubling = (1..40).map(|n| format!("#[inline] A{n}: () = A{0} A{0};", n - 1));
    let grammar = lower(&format!(r#"pub S = A39; A0 = "a"; {}"#, String::from_iter(doubling)));
    assert!(grammar.bare.productions.iter().all(|production| production.rhs.len() < 2000));
}

#[test]
fn long_chains_of_rules_need_no_stack() {
    for attribute in ["", "#[inline]"] {
        let chain = (0..20_000).map(|n| format!("{attribute} A{n} = A{};", n + 1));
        let rules = format!(r#"pub S = A0; {} A20000 = "a";"#, String::from_iter(chain));
        let mut options = Options::default();
        options.limits.expansion_size *= 10;
        assert_eq!(first_type(&lower_with(&format!("grammar; {rules}"), &options)), "&'input str");
    }
}
