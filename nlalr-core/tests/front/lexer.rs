use crate::show::{lower, terminals};
use fastrand::Rng;
use nlalr_core::frontend::nlg::typed::Tokens;
use nlalr_core::lexer::{self, EntryId, LexerDfa, LexerSpec, LexerStateId, ModeId};
use nlalr_core::support::Id;
use nlalr_core::support::limits::Limits;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use std::collections::HashSet;

fn spec(rules: &str) -> LexerSpec {
    let Tokens::BuiltIn(spec) = lower(rules).tokens else { panic!("the lexer is external") };
    spec
}

fn longest_match(dfa: &LexerDfa, mode: ModeId, text: &str) -> Option<(EntryId, usize)> {
    let (mut state, mut found) = (dfa.starts[mode], None);
    for (position, byte) in text.bytes().enumerate() {
        state = dfa.transitions[state][dfa.classes[byte as usize] as usize];
        found = dfa.accepts[state].map(|entry| (entry, position + 1)).or(found);
    }
    found
}

/// The tokens of `text` as `name:text`, and `?` where nothing matches.
fn tokens(rules: &str, mut text: &str) -> String {
    let (grammar, spec) = (lower(rules), spec(rules));
    let dfa = lexer::build(&spec, &Limits::default()).unwrap();
    let (mut modes, mut tokens) = (vec![ModeId(0)], Vec::new());
    while let Some((entry, length)) = longest_match(&dfa, modes[modes.len() - 1], text) {
        let entry = &spec.entries[entry];
        let name = entry.terminal.map(|terminal| &grammar.bare.terminals[terminal].name);
        tokens.extend(name.map(|name| format!("{name}:{}", &text[..length])));
        modes.truncate(modes.len() - entry.switch.pops as usize);
        modes.extend(entry.switch.push);
        text = &text[length..];
    }
    tokens.join(" ") + if text.is_empty() { "" } else { "?" }
}

#[test]
fn terminals_are_ordered_by_priority_and_then_by_pattern() {
    let grammar = lower(r#"match { "a" => B } else { r"\d", _ } pub S = "z" B r"y" "\n";"#);
    assert_eq!(terminals(&grammar), [r##"r#"\\d"#"##, r##"r#"y"#"##, r#""\n""#, r#""z""#, "B"]);
}

#[test]
fn the_last_catch_all_counts() {
    let grammar = lower(r#"match { _ } else { "a" } else { _ } pub S = "z";"#);
    assert_eq!(terminals(&grammar), [r#""z""#, r#""a""#]);
}

#[test]
fn the_longest_match_wins_then_the_block_then_the_literal() {
    let rules = r#"match { r"(?i)do" => DO } else { r"\w+" => ID, _ } pub S = "do" "if";"#;
    assert_eq!(tokens(rules, "do if\u{2003}iffé Do;"), "DO:do if:if ID:iffé DO:Do?");
}

#[test]
fn a_skip_entry_ends_the_implicit_skip() {
    assert_eq!(tokens(r#"match { "-" => {}, _ } pub S = "a";"#, "a-a a"), "a:a a:a?");
}

#[test]
fn an_empty_match_is_no_token() {
    assert_eq!(tokens(r#"pub S = r"x*" r"y*";"#, "xxyz"), "x*:xx y*:y?");
}

#[test]
fn a_tie_counts_only_among_the_best_matches() {
    assert_eq!(tokens(r#"pub S = r"a|b" r"a|c" "a";"#, "abc"), "a:a a|b:b a|c:c");
    let faults = lexer::build(&spec(r#"pub S = r"a|b" r"a|c";"#), &Limits::default()).unwrap_err();
    assert_eq!(faults[0].message, r#"two terminals both match "a""#);
}

#[test]
fn modes_nest() {
    let rules = r#"
        match { #[push(Comment)] "/*" => {}, #[push(Text)] "'", #[pop] "}", r"[a-z]+" => WORD }
        match Comment { #[push(Comment)] "/*" => {}, #[pop] "*/" => {}, r"[^*/]+|[*/]" => {} }
        match Text { #[pop] "'", #[push(default)] "${", r"[^'$]+" => WORD }
        pub S = WORD;"#;
    assert_eq!(
        tokens(rules, "a /* b /* c */ ' */ ' d${ e'f' }' g"),
        "WORD:a ':' WORD: d ${:${ WORD:e ':' WORD:f ':' }:} ':' WORD:g"
    );
}

fn random_regex(random: &mut Rng, depth: usize) -> String {
    let (choice, atom) = (random.usize(..if depth == 0 { 1 } else { 6 }), random.usize(..6));
    let mut inner = || random_regex(random, depth - 1);
    match choice {
        0 => ["a", "b", "é", "[ab]", "[^a]", "[a&&b]"][atom].into(),
        1 | 2 => inner() + &inner(),
        3 => format!("(?:{}|{})", inner(), inner()),
        _ => format!("(?:{}){}", inner(), ["*", "+", "?", "{2}", "{1,3}", "*"][atom]),
    }
}

/// How many states Moore's refinement tells apart, with the start state kept by itself.
fn distinguishable_states(dfa: &LexerDfa) -> usize {
    let kind = |state: LexerStateId| match dfa.accepts[state] {
        Some(entry) => 2 + entry.index(),
        None => usize::from(state == dfa.starts[ModeId(0)]),
    };
    let mut blocks = Vec::from_iter(dfa.transitions.ids().map(kind));
    for _ in 0..blocks.len() {
        let signatures = Vec::from_iter(dfa.transitions.entries().map(|(state, row)| {
            Vec::from_iter(row.iter().chain([&state]).map(|target| blocks[target.index()]))
        }));
        let first_alike = |own| signatures.iter().position(|other| other == own).unwrap();
        let refined = Vec::from_iter(signatures.iter().map(first_alike));
        if std::mem::replace(&mut blocks, refined) == blocks {
            break;
        }
    }
    HashSet::<usize>::from_iter(blocks).len()
}

#[test]
fn random_lexers_are_minimal_and_agree_with_a_regex_engine() {
    let mut random = Rng::with_seed(1);
    let mut matched = 0;
    for _ in 0..200 {
        let [high, low] = [(); 2].map(|()| random_regex(&mut random, 3));
        let spec =
            spec(&format!(r#"match {{ r"{high}" => A }} else {{ r"(?:{low})" => B }} pub S = A;"#));
        let dfa = lexer::build(&spec, &Limits::default()).unwrap();
        assert_eq!(distinguishable_states(&dfa), dfa.transitions.len(), "{high} {low}");
        let engines = [&low, &high].map(|regex| PikeVM::new(&format!("^(?:{regex})$")).unwrap());
        for _ in 0..30 {
            let text = String::from_iter(
                (0..=random.usize(..5)).map(|_| ["a", "b", "é"][random.usize(..3)]),
            );
            let winner = engines.iter().rposition(|it| it.is_match(&mut it.create_cache(), &text));
            let whole = longest_match(&dfa, ModeId(0), &text).filter(|found| found.1 == text.len());
            assert_eq!(whole.map(|found| found.0.index()), winner, "{high} {low} on {text}");
            matched += usize::from(winner.is_some());
        }
    }
    assert!(matched > 1000, "only {matched} texts matched");
}
