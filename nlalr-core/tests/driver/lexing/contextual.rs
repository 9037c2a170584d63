//! Contextual lexing is what its definition says, under every method.
//!
//! The oracle tries every entry at every length, and asks Earley's algorithm what can come next.

use super::{leaves, subject};
use crate::earley::Earley;
use crate::{Subject, corpus_grammars, spec};
use fastrand::Rng;
use nlalr_core::diagnostics::lexer::{Pair, check};
use nlalr_core::grammar::{Grammar, TerminalId};
use nlalr_runtime::ParseError;

const METHODS: [&str; 16] = [
    "lalr",
    "lr1",
    "elalr",
    "nslr",
    "lalr-t:2",
    "lalr-t-nslr:2",
    "nlalr",
    "nlalr-leftmost",
    "nlalr-item",
    "nlalr-transition",
    "xlr",
    "lrr:2",
    "nested:1",
    "lrr-anchored:2",
    "nested-anchored:1",
    "auto",
];

/// A regex, a text that it matches, and whether it matches a text before some more.
type Pattern = (&'static str, &'static str, fn(&str, &str) -> bool);

const PATTERNS: [Pattern; 12] = [
    ("a", "a", |text, _| text == "a"),
    ("b", "b", |text, _| text == "b"),
    ("c", "c", |text, _| text == "c"),
    ("d", "d", |text, _| text == "d"),
    ("ab", "ab", |text, _| text == "ab"),
    ("[ab]", "b", |text, _| text == "a" || text == "b"),
    ("a+", "aa", |text, _| text.bytes().all(|byte| byte == b'a')),
    ("[bc]+", "cb", |text, _| text.bytes().all(|byte| b"bc".contains(&byte))),
    ("c[^c]*c", "c ac", |text, _| {
        text.len() > 1 && text.match_indices('c').map(|(at, _)| at).eq([0, text.len() - 1])
    }),
    ("[^d]+", "b a", |text, _| !text.contains('d')),
    ("d(?!a)", "d", |text, rest| text == "d" && !rest.starts_with('a')),
    ("[ab]+d", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaad", |text, _| {
        text.strip_suffix('d').is_some_and(|run| !run.is_empty() && !run.contains(['c', 'd', ' ']))
    }),
];

struct Entry {
    name: String,
    pattern: Pattern,
    contextual: bool,
}

/// Entries for the terminals of `rules`, best first, and a grammar with them.
fn with_random_lexer(rules: &str, random: &mut Rng) -> Option<(Vec<Entry>, String)> {
    let typed = nlalr_core::frontend::nlg::lower::typed_grammar(rules, &Default::default()).0?;
    let terminals = typed.bare.terminals.iter().skip(1).filter(|terminal| terminal.display != "!");
    let mut entries = Vec::from_iter(terminals.map(|terminal| Entry {
        name: terminal.display.clone(),
        pattern: random.choice(PATTERNS).unwrap(),
        contextual: random.u8(..5) > 0,
    }));
    random.shuffle(&mut entries);
    let blocks = entries.iter().enumerate().map(
        |(index, Entry { name, pattern: (regex, ..), contextual })| {
            let mark = if *contextual { "#[contextual]" } else { "" };
            format!(r#"{{ {mark} r"(?<p{index}>{regex})" => {name} }}"#)
        },
    );
    let text = format!("{rules}\nmatch {}", Vec::from_iter(blocks).join(" else "));
    let is_plain = !entries.is_empty() && entries.iter().all(|entry| entry.name.starts_with('"'));
    (is_plain && !rules.contains("match")).then_some((entries, text))
}

fn terminal(grammar: &Grammar, entry: &Entry) -> TerminalId {
    grammar.terminals.ids().find(|&id| grammar.terminals[id].display == entry.name).unwrap()
}

/// The tokens of `text`; or else the span of the first that cannot come, which is empty for stray
/// text and `None` for the end.
type Lexing<'a> = Result<Vec<(&'a str, &'a str)>, Option<(usize, usize)>>;

fn by_definition<'a>(grammar: &'a Grammar, entries: &[Entry], text: &'a str) -> Lexing<'a> {
    let (mut earley, mut tokens, mut start) = (Earley::new(grammar), Vec::new(), 0);
    while start < text.len() {
        let followers = earley.followers();
        let best = |in_context: bool| {
            (start + 1..=text.len()).rev().find_map(|end| {
                let first = |contextual: bool| {
                    let matching =
                        entries.iter().filter(|Entry { pattern: (.., matches), .. }| {
                            matches(&text[start..end], &text[end..])
                        });
                    let mut ids = matching
                        .filter(|entry| entry.contextual == contextual)
                        .map(|entry| terminal(grammar, entry));
                    ids.find(|id| !(contextual && in_context) || followers.contains(id)).map(Some)
                };
                let blank = text[start..end].trim().is_empty().then_some(None);
                Some((first(true).or(blank).or_else(|| first(false))?, end))
            })
        };
        let (winner, end) = best(true).or_else(|| best(false)).ok_or(Some((start, start)))?;
        if let Some(id) = winner {
            followers.contains(&id).then_some(()).ok_or(Some((start, end)))?;
            earley.read(id);
            tokens.push((grammar.terminals[id].name.as_str(), &text[start..end]));
        }
        start = end;
    }
    if earley.followers().contains(&TerminalId::END) { Ok(tokens) } else { Err(None) }
}

/// A sentence or the start of one, with a blank here and there, and sometimes a letter changed.
fn random_text(grammar: &Grammar, entries: &[Entry], random: &mut Rng) -> String {
    let (mut earley, mut text) = (Earley::new(grammar), String::new());
    for _ in 0..14 {
        let next = random.choice(earley.followers());
        let Some(entry) = entries.iter().find(|entry| Some(terminal(grammar, entry)) == next)
        else {
            break;
        };
        let (_, sample, _) = entry.pattern;
        text += &format!("{sample}{}", if random.u8(..3) > 0 { " " } else { "" });
        earley.read(terminal(grammar, entry));
    }
    if random.u8(..4) == 0 {
        text.insert(
            random.usize(..=text.len()),
            random.choice("abcd ".chars().collect::<Vec<_>>()).unwrap(),
        );
    }
    text
}

fn random_rules(random: &mut Rng) -> String {
    let symbols =
        [r#""w""#, r#""x""#, r#""y""#, r#""z""#, r#""w""#, r#""x""#, "S", "A", "A", "B", "B"];
    let mut rules = String::from(if random.u8(..3) == 0 { "#[try] grammar;" } else { "grammar;" });
    for name in ["pub S", "A", "B"] {
        let mut alternatives = Vec::from_iter((0..random.usize(1..4)).map(|_| {
            Vec::from_iter((0..random.usize(..4)).map(|_| random.choice(symbols).unwrap()))
                .join(" ")
                + " => ()"
        }));
        alternatives.extend((random.u8(..12) == 0).then(|| r#"! "z" => ()"#.into()));
        rules += &format!(" {name}: () = {{ {} }};", alternatives.join(", "));
    }
    rules
}

#[test]
fn contextual_lexing_agrees_with_its_definition() {
    let random = &mut Rng::with_seed(1);
    let mut grammars = Vec::from_iter(corpus_grammars().into_iter().map(|(_, text)| text));
    // Declarations remove sentences, which Earley's algorithm does not know.
    grammars.retain(|text| !["precedence", "prefer"].iter().any(|word| text.contains(word)));
    grammars.extend((0..250).map(|_| random_rules(random)));
    let (mut accepted, mut looking_ahead) = ([0; METHODS.len()], 0);
    for rules in &grammars {
        let Some((entries, text)) = with_random_lexer(rules, random) else { continue };
        let Some(first) = Subject::new(&text, "auto") else { continue };
        let grammar = &first.typed.bare;
        let texts = Vec::from_iter((0..20).map(|_| random_text(grammar, &entries, random)));
        let truths =
            Vec::from_iter(texts.iter().map(|text| by_definition(grammar, &entries, text)));
        for (method, accepted) in METHODS.iter().zip(&mut accepted) {
            let Some(subject) =
                Subject::new(&text, method).filter(|subject| subject.typed.bare.lexes_in_context)
            else {
                continue;
            };
            let interpreter = subject.interpreter();
            for (input, truth) in texts.iter().zip(&truths) {
                let outcome = interpreter.parse_text(0, input);
                let found = match outcome.errors.first() {
                    None => Ok(leaves(&subject, &outcome).unwrap()),
                    // Stray text ends a recovery, and takes the place of its error.
                    Some(ParseError::InvalidToken { .. })
                        if grammar.error_terminal.is_some() && truth.is_err() =>
                    {
                        continue;
                    }
                    Some(&ParseError::InvalidToken { location }) => Err(Some((location, location))),
                    Some(&ParseError::UnrecognizedToken { token: (start, _, end), .. }) => {
                        Err(Some((start, end)))
                    }
                    Some(_) => Err(None),
                };
                assert_eq!(&found, truth, "{method} on {input:?} with {text}");
                *accepted += usize::from(truth.is_ok());
                looking_ahead +=
                    usize::from(truth.is_ok() && !subject.automaton.scanners.is_empty());
            }
        }
    }
    assert!(
        accepted.iter().all(|&count| count > 500) && looking_ahead > 3000,
        "{accepted:?} {looking_ahead}"
    );
}

/// Whether some input of at most `depth` more tokens lets both of `terminals` come next.
fn both_can_come(
    grammar: &Grammar,
    prefix: &mut Vec<TerminalId>,
    terminals: [TerminalId; 2],
    depth: usize,
) -> bool {
    let mut earley = Earley::new(grammar);
    prefix.iter().for_each(|&terminal| earley.read(terminal));
    let followers = earley.followers();
    terminals.iter().all(|terminal| followers.contains(terminal))
        || (depth > 0
            && followers.into_iter().any(|next| {
                prefix.push(next);
                let found = both_can_come(grammar, prefix, terminals, depth - 1);
                prefix.pop();
                found
            }))
}

#[test]
fn a_tie_is_refused_if_some_input_meets_it_and_with_one_stack_only_then() {
    let (random, mut verdicts) = (&mut Rng::with_seed(2), [[0; 2]; 2]);
    for _ in 0..1200 {
        let text =
            random_rules(random) + r#" #[contextual] match { r"a+" => "y", r"[ab]" => "z", _ }"#;
        if nlalr_core::frontend::nlg::lower::typed_grammar(&text, &Default::default()).0.is_none() {
            continue;
        }
        let Some(Subject { typed, automaton, dfa }) = &Subject::new(&text, "auto") else {
            continue;
        };
        let grammar = &typed.bare;
        let terminals = ["y", "z"].map(|name| {
            grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name).unwrap()
        });
        let found = check(Pair { grammar, automaton, spec: spec(typed), dfa });
        let error = found.into_iter().find(|found| found.diagnostic.is_error());
        let has_one_stack = automaton.scanners.is_empty();
        verdicts[usize::from(has_one_stack)][usize::from(error.is_some())] += 1;
        match error {
            None => assert!(!both_can_come(grammar, &mut Vec::new(), terminals, 4), "{text}"),
            Some(mut found) if has_one_stack => {
                assert!(both_can_come(grammar, &mut found.example, terminals, 0), "{text}")
            }
            Some(_) => {}
        }
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn recovery_lexes_for_the_place_where_it_resumes() {
    let rules = r#"
        match { #[contextual] r"/[^/]+/" => REGEX, _ }
        pub S: () = ("a" ("/" "a")* ";" | ! REGEX ";")*;"#;
    subject(rules).check(&[
        ("a / a / a ;", "a / a / a ;"),
        ("a ; /a;/ ; a / a / a ;", "a ; error REGEX:/a;/ ; a / a / a ;"),
        ("a a a /a/ ;", "error REGEX:/a/ ;"),
    ]);
}

#[test]
fn indentation_comes_before_the_token_is_lexed() {
    let rules = r#"
        layout { newline N; indent I; dedent D; }
        #[contextual] match { r"[a-z]+" => WORD, r"[a-z0-9]+" => CODE }
        pub S: () = (WORD N I (CODE N)+ D)*;"#;
    subject(rules)
        .check(&[("a\n b\n c1\nd\n e", "WORD:a N I CODE:b N CODE:c1 N D WORD:d N I CODE:e N D")]);
}
