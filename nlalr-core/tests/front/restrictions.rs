//! `@not`: the copies that it makes, and what it leaves alone.

use crate::show::{lower, lower_with, productions};
use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};
use nlalr_core::methods::{self, Method};

/// How many copies each rule has, in a grammar that is LALR(1) and gets no warning.
#[track_caller]
fn copies(rules: &str) -> String {
    let options = Options::default();
    let (typed, log) = typed_grammar(&format!("grammar; {rules}"), &options);
    assert_eq!(log, []);
    let typed = typed.unwrap();
    let built = methods::build(&typed.bare, Method::Lalr, &options.limits);
    assert!(built.is_ok_and(|built| built.warnings.is_empty()));
    let names =
        Vec::from_iter(typed.nonterminal_types.ids().map(|id| &typed.bare.nonterminals[id].name));
    let counts = names.chunk_by(PartialEq::eq).map(|run| format!("{} {}", run.len(), run[0]));
    Vec::from_iter(counts).join(", ")
}

#[test]
fn an_else_belongs_to_the_nearest_if() {
    let rules = r#"pub S: () = { "if" E S @not("else"), "if" E S "else" S, "while" E S, E ";" };
        E = "x";"#;
    assert_eq!(copies(rules), "2 S, 1 E");
}

#[test]
fn only_what_a_statement_begins_with_is_copied() {
    let rules = r#"pub S: () = { "{" S* "}", Name ":" S, "function" Name, @not("{", "function") E ";" };
        E: () = { P, E "+" P };
        P: () = { Name, "{" (Name "=" E)? "}", "function" Name?, "(" E ")" };
        Name = "id";"#;
    assert_eq!(copies(rules), "1 S, 2 E, 2 P, 1 Name, 1 S*");
}

#[test]
fn a_restricted_use_does_not_compete_with_a_free_one() {
    let rules = r#"pub S: () = { @not("{") E ";", E "=" E };
        E: () = { P, E "+" P };
        P: () = { "id", "{" "}" };"#;
    assert_eq!(copies(rules), "1 S, 3 E, 3 P");
}

#[test]
fn precedence_applies_to_the_copies() {
    let rules = r#"precedence { left "+"; left "*"; }
        pub S: () = { @not("{") E ";", "{" "}" ";" };
        E: () = { E "+" E, E "*" E, "id", "{" "}" };"#;
    assert_eq!(copies(rules), "1 S, 2 E");
}

#[test]
fn one_that_bans_nothing_changes_nothing() {
    for symbols in [
        r#"# "a" # @L # X? # @R # "b" #"#,
        r#""a" (# @L) (X? #) # <@R> (# <X> #)? <"b">"#,
        r#"# X # X # => f(<>)"#,
        "# =>@L",
    ] {
        let with = |not| lower(&format!(r#"pub S: T = {}; X = "x";"#, symbols.replace('#', not)));
        assert_eq!(productions(&with(r#"@not("z")"#)), productions(&with("")), "{symbols}");
    }
}

#[test]
fn a_copy_keeps_all_but_the_symbols_of_its_original() {
    let text = r#"#[try] grammar; precedence { left "+"; }
        pub S: u8 = { # <E> ";", "=" <E> };
        E: u8 = { #[try(shift)] <E> "+" <E> => f(<>), #[prefer(reduce)] "a" => 1, "b" => 2 };"#;
    let [plain, copied] = ["", r#"@not("b")"#].map(|not| {
        let not = format!("{{ {not:12}");
        lower_with(&text.replace("{ # ", &not), &Options::default())
    });
    assert!(copied.bare.tries_all && copied.reductions.len() > plain.reductions.len());
    for (id, line) in copied.reductions.ids().zip(productions(&copied)) {
        let copy = &copied.bare.productions[id];
        let index = plain.bare.productions.iter().position(|one| one.rank == copy.rank).unwrap();
        let original = &plain.bare.productions.as_slice()[index];
        assert_eq!(line, productions(&plain)[index]);
        assert_eq!(
            (copy.trial, copy.preference, copy.precedence, &copy.origin.symbols),
            (original.trial, original.preference, original.precedence, &original.origin.symbols)
        );
        assert_eq!(copied.types[copied.nonterminal_types[copy.lhs]], "u8");
    }
}

#[test]
fn copies_are_charged() {
    let text =
        format!(r#"grammar; pub S: () = {}; A = {{ "a" @not("b"), "b", "c" }};"#, "A ".repeat(60));
    let (grammar, log) = typed_grammar(&text, &Options::default());
    assert!(grammar.is_none() && log[0].message.contains("expanding `S` exceeds"), "{log:?}");
}
