//! Grammars that would exhaust the stack, the memory or the author's patience.

use crate::sandbox::{Sandbox, assert_has};

#[track_caller]
fn refused(rules: &str, parts: &[&str]) {
    let ran =
        Sandbox::with(&[("g.nlg", &format!("grammar;\n{rules}"))]).nlalr(&["check", "g.nlg"], "");
    assert_eq!(ran.status, 1, "{}", ran.stderr);
    assert!(ran.stderr.len() < 50_000, "the report has {} bytes", ran.stderr.len());
    parts.iter().for_each(|part| assert_has(&ran.stderr, part));
}

#[test]
fn nesting_is_bounded() {
    let nested = |opener: &str, closer: &str| {
        format!("{}X{}", opener.repeat(200_000), closer.repeat(200_000))
    };
    for symbol in [nested("(", ")"), nested("M<", ">"), nested("", "?"), nested("(<", ">)")] {
        refused(&format!("pub Deep = {symbol};"), &["limit of 100 levels", "`Deep`"]);
    }
    for rule in [
        format!("pub S: {} = X;", nested("&", "")),
        format!("pub S: {} = X;", nested("dyn F(", ")")),
        format!("pub S = <{}:X> => 1;", nested("(", ")")),
        format!("#[cfg({})] pub S = X;", nested("not(", ")")),
    ] {
        refused(&rule, &["limit of 100 levels"]);
    }
    refused(&format!("pub S = r\"{}\";", nested("(", ")")), &["set_lexer_state_limit"]);
    refused(&format!("pub S = r\"{}a{}\";", "(".repeat(1000), ")".repeat(1000)), &["nested"]);
}

#[test]
fn macro_expansion_is_bounded() {
    refused(r#"pub S = M<"a">; M<T> = { T, M<(T T)> };"#, &["`M`", "set_expansion_limit"]);
    refused(r#"pub S = M<"a">; M<T> = { M<T?>, M<T+> };"#, &["`M`", "set_expansion_limit"]);
    refused(r#"pub S = M<"a">; M<T> = { T, M<T?> };"#, &["`M`", "set_macro_recursion_limit"]);
    let searches = String::from_iter((0..5000).map(|n| format!(r#"T if T ~~ "\\w{{20}}{n}","#)));
    refused(&format!(r#"pub S = M<"a">; M<T> = {{ {searches} }};"#), &["set_expansion_limit"]);
}

#[test]
fn inferred_types_are_bounded() {
    let doubling = String::from_iter((1..60).map(|n| format!("A{n} = A{0} A{0};\n", n - 1)));
    refused(&format!("pub S = A59; A0 = \"a\"; {doubling}"), &["`A2", "set_expansion_limit"]);
}

#[test]
fn the_lexer_is_bounded() {
    refused(&format!("pub S = r\"{}\";", r"\w".repeat(1_000_000)), &["set_lexer_state_limit"]);
    for regex in ["[ab]*a[ab]{40}", "((a{1000}){1000}){1000}", r"\w{500}", "(a?){3000}b{30000}"] {
        refused(&format!("pub S = \"x\" r\"{regex}\";"), &["g.nlg:2:13", "set_lexer_state_limit"]);
    }
}

#[test]
fn case_folding_is_bounded() {
    let wide = r"[\x00-\x{10FFFF}]";
    let terminals = String::from_iter((0..2000).map(|index| format!("r\"(?i){index}{wide}\"\n")));
    refused(&format!("pub S: () = {terminals};"), &["`(?i)`", "set_lexer_state_limit"]);
    let search = format!("(?i){}", wide.replace('\\', r"\\").repeat(2000));
    refused(
        &format!(r#"pub S = M<"a">; M<T> = T if T ~~ "{search}";"#),
        &["`M`", "set_expansion_limit"],
    );
}

#[test]
fn check_knows_the_bound_of_the_tables() {
    // Each symbol of an alternative takes a state.
    refused(&format!("pub S: () = {};", "\"a\" ".repeat(66_000)), &["its tables can number"]);
}

#[test]
fn check_refuses_what_generate_refuses() {
    // To know the sixteenth letter from the end, a lexer needs more states than 16 bits can number.
    let wide = "grammar; pub S = r\"[xy]*x[xy]{15}\";";
    // The lexer of a `.y` file reads the names of its tokens.
    let names = Vec::from_iter((0..300).map(|n| format!("T{n}_{}", "LONG".repeat(20))));
    let named = format!("%token {}\n%%\ns: {};\n", names.join(" "), names.join(" | "));
    let sandbox = Sandbox::with(&[("g.nlg", wide), ("g.y", &named)]);
    for (file, limit, message) in
        [("g.nlg", "100000", "its tables can number"), ("g.y", "1000", "nlalr import")]
    {
        let [check, generate] = ["check", "generate"]
            .map(|command| sandbox.nlalr(&[command, file, "--lexer-state-limit", limit], ""));
        assert_eq!(check, generate);
        assert_eq!(check.status, 1);
        assert_has(&check.stderr, message);
    }
}

#[test]
fn the_parser_is_bounded() {
    // After any string of letters, the parser must know which of the rules are still possible.
    let rule = |own| {
        let others = (0..24).filter(move |&other| other != own);
        let alternatives = String::from_iter(others.map(|other| format!("\"a{other}\" A{own}, ")));
        format!("A{own}: () = {{ {alternatives} \"b{own}\" }};\n")
    };
    let starts = String::from_iter((0..24).map(|own| format!("A{own}, ")));
    let rules = format!("pub S: () = {{ {starts} }};\n{}", String::from_iter((0..24).map(rule)));
    refused(&rules, &["set_parser_state_limit"]);
}

#[test]
fn the_file_and_the_report_are_bounded() {
    refused(&" ".repeat(5 << 20), &["g.nlg", "limit of 4 MiB"]);
    let unknown = String::from_iter((0..20_000).map(|n| format!("A{n} = B{n};\n")));
    refused(&format!("pub S = A0;\n{unknown}"), &["`B0`", "19950 more"]);
}

#[test]
fn the_module_grows_as_the_grammar_does() {
    let (ruler, calls) = ("_".repeat(100_000), "Call ".repeat(30_000));
    let text = format!("grammar; // {ruler}\npub S: () = {calls}; #[inline] Call: u8 = => 1;");
    let module = Sandbox::with(&[("g.nlg", &text)]).nlalr(&["generate", "g.nlg"], "").stdout;
    assert_eq!(module.matches("Self::action0_S()").count(), 30_000);
    assert!(module.len() < 10 * text.len(), "{}", module.len());
}

#[test]
fn three_hundred_ranked_operators_build() {
    let levels = String::from_iter((0..300).map(|n| format!("left \"o{n}\";")));
    let operations = String::from_iter((0..300).map(|n| format!("E \"o{n}\" E,")));
    let text = format!("grammar; precedence {{ {levels} }} pub E: () = {{ {operations} \"a\" }};");
    let ran = Sandbox::with(&[("g.nlg", &text)]).nlalr(&["parse", "g.nlg"], "a o1 a o299 a");
    assert_eq!(ran.stdout, "(E (E \"a\") \"o1\" (E (E \"a\") \"o299\" (E \"a\")))\n");
}

#[test]
fn a_million_conflicts_end_at_a_limit() {
    let operations = String::from_iter((0..1000).map(|n| format!("E \"o{n}\" E,")));
    refused(&format!("pub E: () = {{ {operations} \"a\" }};"), &["set_parser_state_limit"]);
}

#[test]
fn forty_optional_parts_build() {
    let parts = String::from_iter((0..40).map(|index| format!("\"k{index}\"? ")));
    let sandbox = Sandbox::with(&[("g.nlg", &format!("grammar; pub S: () = {parts};"))]);
    let ran = sandbox.nlalr(&["parse", "g.nlg", "--lines"], "k0 k7 k39\n\nk7 k0\n");
    let failed = Vec::from_iter(ran.stdout.lines().map(|line| line.starts_with("error: ")));
    assert_eq!(failed, [false, false, true]);
}
