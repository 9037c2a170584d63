//! The lexer's shortcuts change nothing: it agrees with a plain walk of its DFA.

use crate::{Subject, spec};
use fastrand::Rng;
use nlalr_core::backend::interpret::Node;
use nlalr_core::lexer::ModeId;
use nlalr_runtime::ParseError;

const SKIPS: [&str; 5] = [r"\s+", r"[ \n]+", " ", r" +x?|\n", r"\s*"];

const PATTERNS: [&str; 12] = [
    "a",
    "ab",
    r"a+b",
    r"[a-z_][a-z0-9_]*",
    r"\w+",
    r#""[^"]*""#,
    r#""([^"\\é]|\\.)*""#,
    r"[0-9]+(\.[0-9]+)?",
    r"#[^\n]*",
    r"[acegikx0]+",
    r"é+",
    "\u{a0}x",
];

const PIECES: [&str; 16] = [
    "a",
    "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    "b",
    "x",
    "0",
    "12345678",
    ".",
    " ",
    "         ",
    "\n",
    "\"",
    "\\",
    "#",
    "é",
    "😀漢",
    "\u{a0}",
];

/// The texts of the tokens, or the place of the first character that starts none.
fn plain_walk<'a>(subject: &Subject, text: &'a str) -> Result<Vec<&'a str>, usize> {
    let (dfa, mut tokens, mut start) = (&subject.dfa, Vec::new(), 0);
    while start < text.len() {
        let (mut state, mut longest) = (dfa.starts[ModeId(0)], None);
        for (byte, end) in text[start..].bytes().zip(start + 1..) {
            state = dfa.transitions[state][dfa.classes[byte as usize] as usize];
            longest = dfa.accepts[state].map(|entry| (entry, end)).or(longest);
        }
        let (entry, end) = longest.ok_or(start)?;
        tokens.extend(spec(&subject.typed).entries[entry].terminal.map(|_| &text[start..end]));
        start = end;
    }
    Ok(tokens)
}

/// A grammar that takes any sequence of a few random patterns.
fn random_grammar(random: &mut Rng) -> String {
    let mut patterns = PATTERNS;
    random.shuffle(&mut patterns);
    let mut text = format!("grammar; match {{ r\"{}\" => {{}} }}", random.choice(SKIPS).unwrap());
    for (index, pattern) in patterns[..6].iter().enumerate() {
        text += &format!(" else {{ r##\"{pattern}\"## => T{index} }}");
    }
    text + " pub S: () = Any*; Any: () = { T0, T1, T2, T3, T4, T5 };"
}

#[test]
fn the_lexer_agrees_with_a_plain_walk() {
    let (random, mut whole) = (&mut Rng::with_seed(1), 0);
    for _ in 0..60 {
        let grammar = random_grammar(random);
        let subject = Subject::new(&grammar, "lalr").unwrap();
        let interpreter = subject.interpreter();
        for _ in 0..500 {
            let mut text: String =
                (0..random.usize(..14)).map(|_| random.choice(PIECES).unwrap()).collect();
            // Cut at the error, most texts are lexed to their end.
            if let (Err(place), true) = (plain_walk(&subject, &text), random.bool()) {
                text.truncate(place);
            }
            let outcome = interpreter.parse_text(0, &text);
            let lexed = match (outcome.tree, &outcome.errors[..]) {
                (_, [ParseError::InvalidToken { location }]) => Err(*location),
                (tree, _) => Ok((tree.unwrap().nodes.into_iter())
                    .filter_map(
                        |node| if let Node::Token { text, .. } = node { Some(text) } else { None },
                    )
                    .collect()),
            };
            whole += usize::from(lexed.as_ref().is_ok_and(|tokens: &Vec<_>| tokens.len() > 1));
            assert_eq!(lexed, plain_walk(&subject, &text), "{text:?} with {grammar}");
        }
    }
    assert!(whole > 2_000, "{whole}");
}
