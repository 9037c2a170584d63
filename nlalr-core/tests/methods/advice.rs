//! Every fix of random refused grammars is applied and compared with brute force, and every sentence
//! that a warning calls lost is parsed.

use crate::families::Family;
use crate::generator::{Deriver, Generator};
use crate::knuth::Knuth;
use crate::oracle::Sentence;
use crate::properties::seeds;
use crate::support::{grammar, sentence, spell, try_grammar};
use fastrand::Rng;
use nlalr_core::backend::interpret::{Interpreter, Node, NodeId, Tree};
use nlalr_core::diagnostics::WithExample;
use nlalr_core::diagnostics::conflicts::{
    Explanation, GrammarText, Verdict, explain_and_advise, first_fixes, losses,
};
use nlalr_core::frontend::nlg::lower::Options;
use nlalr_core::grammar::{Grammar, Symbol, TerminalId};
use nlalr_core::methods::{self, Method, Refusal};
use nlalr_core::support::diagnostic::{Fix, apply};
use nlalr_core::support::limits::Limits;
use std::collections::{BTreeMap, BTreeSet};

fn limits() -> Limits {
    Limits { lookahead_work: 3_000_000, parser_states: 5_000, ..Limits::default() }
}

/// The explanations for `text`, or `None` if conflicts are not why it is refused.
fn advice(text: &str, grammar: &Grammar, limits: &Limits) -> Option<Vec<Explanation>> {
    let refusal @ Refusal::Conflicts(_) = methods::build(grammar, Method::Auto, limits).err()?
    else {
        return None;
    };
    Some(explain_and_advise(
        grammar,
        &refusal,
        &GrammarText::new(text, &Options::default()),
        limits,
    ))
}

/// All sentences of the first start up to some length, and some longer ones.
fn sentences(grammar: &Grammar, seed: u64) -> BTreeSet<Sentence> {
    let mut phrases = vec![BTreeSet::<Sentence>::new(); grammar.nonterminals.len()];
    let size = |phrases: &[BTreeSet<_>]| phrases.iter().map(BTreeSet::len).sum::<usize>();
    for length in 1..=9 {
        let mut known = usize::MAX;
        while known != size(&phrases) && size(&phrases) < 400 {
            known = size(&phrases);
            for production in
                grammar.productions.iter().take(grammar.productions.len() - grammar.starts.len())
            {
                let mut heads = BTreeSet::from([Sentence::new()]);
                for &symbol in &production.rhs {
                    let tails = match symbol {
                        Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal]]),
                        Symbol::Nonterminal(rule) => &phrases[rule.0 as usize],
                    };
                    let pairs =
                        heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                    let short = pairs.filter(|(head, tail)| head.len() + tail.len() <= length);
                    heads = short.map(|(head, tail)| [&head[..], tail].concat()).collect();
                }
                phrases[production.lhs.0 as usize].extend(heads);
            }
        }
    }
    let mut deriver = Deriver::new(grammar, seed);
    let longer =
        (0..40).map(|round| deriver.derive(round / 4).0).filter(|sentence| sentence.len() <= 14);
    phrases
        .swap_remove(grammar.starts[0].nonterminal.0 as usize)
        .into_iter()
        .chain(longer)
        .collect()
}

/// `node` with the phrases of the `hidden` rules dissolved.
fn shape(grammar: &Grammar, tree: &Tree, node: NodeId, hidden: &[String]) -> String {
    let Node::Phrase { production, children } = &tree.nodes[node] else { return ".".into() };
    let inner: String = children.iter().map(|&child| shape(grammar, tree, child, hidden)).collect();
    let name = grammar.rule_name(*production);
    if hidden.iter().any(|rule| rule == name) { inner } else { format!("({name}{inner})") }
}

/// The tree of each of `inputs` once all conflicts are left to trials, which loses nothing.
fn trees(grammar: &Grammar, inputs: &[Sentence], hidden: &[String]) -> Option<Vec<Option<String>>> {
    let mut tried = grammar.clone();
    tried.tries_all = true;
    let automaton = methods::build(&tried, Method::Lr1, &limits()).ok()?.automaton;
    let parser = Interpreter::new(&tried, &automaton).unwrap();
    let tree = |input: &Sentence| {
        parser.parse_terminals(0, input).tree.map(|tree| shape(grammar, &tree, tree.root, hidden))
    };
    Some(inputs.iter().map(tree).collect())
}

/// Checks that `edited` takes what `grammar` takes, with the same tree where that has only one.
fn assert_safe(
    grammar: &Grammar,
    edited: &str,
    inputs: &[Sentence],
    is_single: &[bool],
    case: &str,
) {
    let edited =
        try_grammar(edited).unwrap_or_else(|| panic!("the edit is faulty: {case}\n{edited}"));
    let names = |grammar: &Grammar| {
        BTreeSet::from_iter(grammar.nonterminals.iter().map(|rule| rule.name.clone()))
    };
    let hidden = Vec::from_iter(names(grammar).symmetric_difference(&names(&edited)).cloned());
    let Some(before) = trees(grammar, inputs, &hidden) else { return };
    let after = trees(&edited, inputs, &hidden)
        .unwrap_or_else(|| panic!("it cannot be built any more: {case}"));
    for (((input, before), after), &is_single) in
        inputs.iter().zip(before).zip(after).zip(is_single)
    {
        let input = spell(grammar, input);
        assert!(before.is_none() || after.is_some(), "`{input}` is lost: {case}");
        assert!(!is_single || before == after, "`{input}` has another tree: {case}");
    }
}

/// A random grammar of some family, now and then with `?`, `*` and `+` added.
fn draw(seed: u64, attempt: u64) -> String {
    let seed = seed * 1_000 + attempt;
    let random = &mut Rng::with_seed(seed);
    let text = match random.u8(..8) {
        0 => Family::Operators.texts(seed).next().unwrap().replace(r#"#[prec("<")]"#, ""),
        1 => {
            let forms = [
                r#"E "+" E"#,
                r#"E "*" E"#,
                r#""-" E"#,
                r#"E "-" E"#,
                "E E",
                r#"E "!""#,
                r#""if" E"#,
                r#""if" E "else" E"#,
                r#"E "?" E ":" E"#,
                "E Op E",
                r#""(" E ")""#,
                r#"E "(" E ")""#,
            ];
            let chosen = random.choose_multiple(forms, 3).join(", ");
            format!(r#"grammar; pub E: () = {{ "n", {chosen} }}; Op: () = {{ "<", "|" }};"#)
        }
        2 | 3 => Generator::new(seed).grammar(true),
        _ => Generator::new(seed).grammar(false),
    };
    let has_suffixes = random.u8(..3) == 0;
    let suffix = |word: &str| match random.u8(..12) as usize {
        index @ 0..3
            if has_suffixes
                && word.len() == 1
                && word != "="
                && word.chars().all(char::is_uppercase) =>
        {
            format!("{word}{}", ["?", "*", "+"][index])
        }
        _ => word.into(),
    };
    Vec::from_iter(text.split(' ').map(suffix)).join(" ")
}

fn kind(fix: &Fix) -> &'static str {
    let kinds = ["#[inline]", "#[prefer", "#[try(", "#[try]", "#[method"];
    let has = |kind: &&str| fix.edits.iter().any(|edit| edit.text.contains(kind));
    kinds.into_iter().find(has).unwrap_or("a level")
}

#[test]
fn no_fix_loses_a_sentence_or_changes_a_tree() {
    let (seeds, mut counts) = (seeds(150), BTreeMap::<_, u64>::new());
    for seed in seeds.clone() {
        let refused = |attempt| {
            let text = draw(seed, attempt);
            let grammar = try_grammar(&text)?;
            Some((advice(&text, &grammar, &limits())?, text, grammar))
        };
        let (explanations, text, original) = (0..).find_map(refused).unwrap();
        let examples = explanations.iter().filter_map(|explanation| explanation.conflict.as_ref());
        let examples =
            examples.flat_map(|finding| &finding.parses).filter(|parse| parse.start == 0);
        let inputs = Vec::from_iter(
            sentences(&original, seed).into_iter().chain(examples.map(|parse| parse.sentence())),
        );
        let knuth = Knuth::new(&original);
        let is_single = Vec::from_iter(
            inputs.iter().map(|input| knuth.trees(0, input).is_some_and(|trees| trees.len() == 1)),
        );
        let mut checked = BTreeSet::new();
        for Explanation { diagnostic, .. } in &explanations {
            assert!(
                diagnostic.fixes.iter().any(|fix| !fix.edits.is_empty()),
                "no fix, seed {seed}\n{text}"
            );
            for fix in &diagnostic.fixes {
                let edited = apply(&text, &fix.edits);
                if checked.insert(edited.clone()) {
                    assert_safe(
                        &original,
                        &edited,
                        &inputs,
                        &is_single,
                        &format!("{fix:?}, seed {seed}\n{text}"),
                    );
                    *counts.entry(kind(fix)).or_default() += 1;
                }
            }
        }
        let fixed = fixed(&text, &limits());
        assert_safe(
            &original,
            &fixed,
            &inputs,
            &is_single,
            &format!("after all rounds, seed {seed}\n{text}\n{fixed}"),
        );
    }
    println!("{counts:#?}");
    for kind in ["#[inline]", "#[prefer", "#[try(", "a level"] {
        assert!(counts[kind] * 50 >= seeds.end - seeds.start, "{counts:#?}");
    }
}

/// `text` after the first fixes, round by round, until no conflict is left.
pub fn fixed(text: &str, limits: &Limits) -> String {
    let mut text = text.to_string();
    for _ in 0..50 {
        let grammar = grammar(&text);
        let Some(explanations) = advice(&text, &grammar, limits) else { return text };
        let edits =
            first_fixes(&grammar, &explanations).into_iter().flat_map(|(_, fix)| fix.edits.clone());
        text = apply(&text, &Vec::from_iter(edits));
    }
    panic!("the fixes come to no end:\n{text}")
}

fn warnings(text: &str) -> Option<(Grammar, Vec<WithExample>)> {
    let grammar = try_grammar(text)?;
    let built = methods::build(&grammar, Method::Auto, &limits()).ok()?;
    let losses = losses(&grammar, &built, &GrammarText::new(text, &Options::default()));
    Some((grammar, losses))
}

fn accepts(text: &str, start: usize, input: &[TerminalId]) -> bool {
    let grammar = grammar(text);
    let built = methods::build(&grammar, Method::Auto, &limits())
        .unwrap_or_else(|_| panic!("refused:\n{text}"));
    Interpreter::new(&grammar, &built.automaton)
        .unwrap()
        .parse_terminals(start, input)
        .tree
        .is_some()
}

#[test]
fn each_lost_sentence_is_one_and_is_lost() {
    let (seeds, mut found) = (seeds(1500), 0);
    for seed in seeds.clone() {
        let text = [Family::Any, Family::Any, Family::Contexts, Family::Operators]
            [seed as usize % 4]
            .texts(seed)
            .next()
            .unwrap();
        let Some((grammar, losses)) = warnings(&text) else { continue };
        let mut undeclared = grammar.clone();
        undeclared
            .productions
            .iter_mut()
            .for_each(|production| (production.precedence, production.preference) = (None, None));
        undeclared.tries_all = true;
        for WithExample { start, example, diagnostic } in losses {
            let case = format!("`{}`, seed {seed}\n{text}", spell(&grammar, &example));
            let automaton = methods::build(&undeclared, Method::Lalr, &limits()).unwrap().automaton;
            assert!(
                Interpreter::new(&undeclared, &automaton)
                    .unwrap()
                    .parse_terminals(start, &example)
                    .tree
                    .is_some(),
                "{case}"
            );
            assert!(!accepts(&text, start, &example), "{case}");
            let (acknowledging, keeping) = diagnostic.fixes.split_last().unwrap();
            let (_, left) = warnings(&apply(&text, &acknowledging.edits)).unwrap();
            assert!(
                left.iter().all(|loss| loss.example != example
                    || loss.diagnostic.labels[0].message != diagnostic.labels[0].message),
                "{case}"
            );
            for fix in keeping {
                let inputs = Vec::from_iter(sentences(&grammar, seed));
                let (edited, case) = (apply(&text, &fix.edits), format!("{fix:?}, {case}"));
                let before = trees(&grammar, &inputs, &[]).unwrap();
                assert_safe(
                    &grammar,
                    &edited,
                    &inputs,
                    &Vec::from_iter(before.iter().map(Option::is_some)),
                    &case,
                );
                assert!(accepts(&edited, start, &example), "{case}");
            }
            found += 1;
        }
    }
    println!("{found} losses");
    assert!(found * 50 >= seeds.end - seeds.start, "{found}");
}

#[test]
fn an_edit_that_claims_to_keep_a_sentence_keeps_it() {
    let two_declarations = r#"grammar; precedence { left "a"; left "b"; }
        pub S: () = { A B, B B A, "a" }; pub A: () = { #[prefer(reduce)] => (), B "a" };
        B: () = { #[prefer(shift)] "b", "a" "a" "a", "a" };"#;
    let hidden_conflict = r#"grammar; pub S: () = A; A: () = { "[" B "]" "c", C };
        B: () = { #[prefer(shift)] S B, "c" C, "c" C }; C: () = { #[prefer(reduce)] "c", "c" "c" };"#;
    for text in [two_declarations, hidden_conflict] {
        let (_, losses) = warnings(text).unwrap();
        assert!(!losses.is_empty());
        for WithExample { start, example, diagnostic } in losses {
            for fix in diagnostic.fixes.split_last().unwrap().1 {
                assert!(accepts(&apply(text, &fix.edits), start, &example), "{fix:?}");
            }
        }
    }
}

fn corpus(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/../test-grammars/corpus/{name}.nlg",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

#[test]
fn the_choices_end_up_building_with_the_same_sentences() {
    let folder = format!("{}/../test-grammars/corpus/choices", env!("CARGO_MANIFEST_DIR"));
    let mut count = 0;
    for file in std::fs::read_dir(folder).unwrap() {
        let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
        let (original, fixed) = (grammar(&text), fixed(&text, &limits()));
        assert!(methods::build(&grammar(&fixed), Method::Auto, &limits()).is_ok(), "{fixed}");
        let inputs = Vec::from_iter(sentences(&original, 0));
        let knuth = Knuth::new(&original);
        let is_single = Vec::from_iter(
            inputs.iter().map(|input| knuth.trees(0, input).is_some_and(|trees| trees.len() == 1)),
        );
        assert_safe(&original, &fixed, &inputs, &is_single, &fixed);
        count += 1;
    }
    assert_eq!(count, 26);
}

#[test]
fn real_losses_are_shown_and_ordinary_declarations_are_not() {
    let lost = |text: &str| {
        let (grammar, losses) = warnings(text).unwrap();
        Vec::from_iter(losses.iter().map(|loss| spell(&grammar, &loss.example)))
    };
    assert!(lost(&corpus("advice/pipe_or_bit_or"))[0].contains("x or x | "));
    assert!(lost(&corpus("advice/shift_as_two_angles"))[0].contains("id > > id"));
    let guard = corpus("choices/call_or_type_guard")
        .replace(r#"{ "id" Selector"#, r#"{ #[prefer(shift)] "id" Selector"#);
    assert_eq!(lost(&guard), ["id ( 1 )"]);
    let joins = r#"grammar; precedence { left "join" "cross"; left "on"; }
        pub Table: () = { "t", Joined }; Joined: () = { Cross, Table "join" Table, Table "join" Table "on" };
        Cross: () = Table "cross" Table;"#;
    assert_eq!(lost(joins), ["t join t cross t on", "t join t join t on on"]);
    for quiet in [
        r#"pub S: () = { "go", #[prefer(shift)] "if" S, "if" S "else" S, "{" S* "}" };"#,
        r#"precedence { right "="; nonassoc "<" ">"; left "+" "-"; right NEG; left "(" "."; }
        pub S: () = (E ";")*; E: () = { "n", Binary, "(" E ")", #[prec(NEG)] "-" E, #[prec("(")] E "(" E? ")", E "." "n" };
        Binary: () = { E "=" E, E "<" E, E ">" E, E "+" E, E "-" E };"#,
    ] {
        assert_eq!(lost(&format!("grammar; {quiet}")), [""; 0]);
    }
}

/// The phrase that may not end is the last of a list, and no other grouping makes up for that.
#[test]
fn an_operator_on_a_list_gets_no_preference_that_loses() {
    for (alternatives, input) in [
        (r#"E+ "+" E, E "*" E, E "?" E ":" E+"#, "n n ? n : n + n"),
        (r#"E* Op E, E "-" E, "-" E*"#, "n n - < -"),
    ] {
        let text =
            &format!(r#"grammar; pub E: () = {{ "n", {alternatives} }}; Op: () = {{ "<", "|" }};"#);
        let original = grammar(text);
        let inputs = [sentence(&original, input)];
        for Explanation { diagnostic, .. } in advice(text, &original, &limits()).unwrap() {
            assert!(!diagnostic.fixes.is_empty());
            for fix in diagnostic.fixes {
                assert_safe(&original, &apply(text, &fix.edits), &inputs, &[false], &fix.message);
            }
        }
    }
}

#[test]
fn each_cause_is_one_error() {
    let verdicts = |name| {
        let text = corpus(name);
        Vec::from_iter(
            advice(&text, &grammar(&text), &limits())
                .unwrap()
                .into_iter()
                .map(|one| one.conflict.unwrap().verdict),
        )
    };
    assert_eq!(verdicts("advice/auto_reports_settled_conflict"), [Verdict::Ambiguous]);
    assert!(verdicts("advice/unrelated_causes_merged").len() >= 2);
}
