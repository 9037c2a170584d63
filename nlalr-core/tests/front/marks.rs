//! `#[try]`: which productions a mark reaches, and their order.

use crate::show::{lower, lower_with};
use nlalr_core::frontend::nlg::lower::Options;
use nlalr_core::frontend::nlg::typed::TypedGrammar;
use nlalr_core::grammar::{Grammar, GrammarParts, Nonterminal, Production};

/// The productions by rank, each with its mark.
fn ranked(grammar: &TypedGrammar) -> String {
    let bare = &grammar.bare;
    let mut ids = Vec::from_iter(grammar.reductions.ids());
    ids.sort_by_key(|&id| bare.productions[id].rank);
    assert!(ids.iter().zip(0..).all(|(&id, rank)| bare.productions[id].rank == rank));
    let line = |&id| match bare.productions[id].trial {
        Some((mark, _)) => format!("{} [{mark:?}]", bare.display_production(id)),
        None => bare.display_production(id),
    };
    Vec::from_iter(ids.iter().map(line)).join("; ").replace('"', "")
}

#[track_caller]
fn check(rules: &str, expected: &str) {
    assert_eq!(ranked(&lower(rules)), expected);
}

#[test]
fn the_grammar_may_try_everything() {
    assert!(!lower(r#"pub S = "a";"#).bare.tries_all);
    assert!(lower_with(r#"#[try] grammar; pub S = "a";"#, &Options::default()).bare.tries_all);
}

#[test]
fn an_alternative_overrides_its_rule() {
    check(
        r#"#[try(shift)] pub S = { "a", #[try(reduce)] "b", T }; T = "c";"#,
        "S = a [Shift]; S = b [Reduce]; S = T [Shift]; T = c",
    );
}

#[test]
fn expansions_go_from_left_to_right_and_present_before_absent() {
    check(
        r#"pub S: () = { "a"* "b"?, I "e" }; #[inline] I = { "c", "d" };"#,
        "a* = a* a; a* = a; S = a* b; S = a*; S = b; S = (); S = c e; S = d e",
    );
}

#[test]
fn macros_and_lists_are_ordered_by_the_file() {
    check(
        r#"M<T>: () = { T "x"+ }; pub S: () = { "s" M<"a">, M<"b"> "x"+ };"#,
        "x+ = x+ x; x+ = x; M<a> = a x+; M<b> = b x+; S = s M<a>; S = M<b> x+",
    );
}

#[test]
fn the_steps_between_tiers_come_last_in_their_rule() {
    check(
        r#"#[try(shift)] pub E: () = {
            #[precedence(level="1")] #[try(reduce)] "-" E,
            #[precedence(level="0")] N,
        };
        N = "n";"#,
        "E = - E [Reduce]; E = N [Shift]; E = E [Shift]; N = n",
    );
}

#[test]
fn a_list_is_shared_among_uses_with_the_same_mark() {
    check(
        r#"pub S: () = { "a" "x"+, #[try(shift)] "b" "x"+, #[try(shift)] "c" ("x"+)+ };"#,
        "x+ = x+ x; x+ = x; S = a x+; x+ = x+ x [Shift]; x+ = x [Shift]; S = b x+ [Shift]; \
         (x+)+ = (x+)+ x+ [Shift]; (x+)+ = x+ [Shift]; S = c (x+)+ [Shift]",
    );
}

#[test]
fn marks_pass_through_inlining_and_stop_at_rules() {
    check(
        r#"pub S: () = { I "x"+, #[try(shift)] I M<"y"+> };
        #[inline] I = #[try(reduce)] "i"+;
        M<T> = T;"#,
        "x+ = x+ x; x+ = x; i+ = i+ i [Reduce]; i+ = i [Reduce]; S = i+ x+ [Reduce]; \
         S = i+ M<y+> [Shift]; y+ = y+ y; y+ = y; M<y+> = y+",
    );
    check(
        r#"pub S = M<"y"+>; #[try(shift)] M<T> = T;"#,
        "S = M<y+>; y+ = y+ y [Shift]; y+ = y [Shift]; M<y+> = y+ [Shift]",
    );
}

#[test]
fn a_mark_covers_the_parts_that_stay_rules() {
    let mut options = Options::default();
    options.limits.inlined_productions = 1;
    assert_eq!(
        ranked(&lower_with(r#"grammar; pub S = #[try(reduce)] "a"?;"#, &options)),
        "a? = a [Reduce]; a? = () [Reduce]; S = a? [Reduce]"
    );
}

#[test]
fn productions_without_ranks_keep_their_order() {
    let mut parts = GrammarParts::default();
    let lhs = parts.nonterminals.push(Nonterminal::default());
    parts.productions = vec![Production { lhs, ..Production::default() }; 2].into();
    parts.starts.push(lhs);
    let grammar = Grammar::new(parts);
    assert_eq!(Vec::from_iter(grammar.productions.iter().map(|one| one.rank)), [0, 1, 2]);
}
