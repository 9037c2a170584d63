//! Damages sound files at random, and reads them.

use crate::any_text::{read_nlg, read_yacc};
use fastrand::Rng;
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::diagnostics::lexer::{Pair, check};
use nlalr_core::frontend::nlg::lower;
use nlalr_core::frontend::nlg::typed::Tokens;
use nlalr_core::lexer;
use nlalr_core::methods;

const ROUNDS: usize = 4000;

/// Runs of letters, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let split = text.split_inclusive(|letter: char| !letter.is_ascii_alphanumeric());
    let halves =
        split.map(|piece| piece.split_at(piece.char_indices().last().map_or(0, |it| it.0)));
    halves.flat_map(|(word, mark)| [word, mark]).filter(|piece| !piece.is_empty()).collect()
}

/// How many of the damaged texts `read` still takes.
fn survivors(seed: &str, read: fn(&str) -> bool) -> usize {
    assert!(read(seed));
    let (original, mut random) = (pieces(seed), Rng::with_seed(1));
    let survives = |_: &usize| {
        let mut text = original.clone();
        for _ in 0..=random.usize(..3) {
            let [at, other] = [(); 2].map(|()| random.usize(..text.len()));
            match random.usize(..9) {
                0 | 1 if at > 0 => drop(text.remove(at)),
                2 | 3 => text.insert(at, text[other]),
                4 | 5 => text[at] = text[other],
                6 => text.swap(at, other),
                7 => text.insert(at, ["\0", "\r", "“", "\u{a0}", "\u{301}", "😀", "\\"][other % 7]),
                _ => text.truncate(at + 1),
            }
        }
        read(&text.concat())
    };
    (0..ROUNDS).filter(survives).count()
}

#[test]
fn damaged_grammars_are_read_or_refused() {
    for seed in [include_str!("seeds/built_in.nlg"), include_str!("seeds/external.nlg")] {
        assert!((ROUNDS / 50..ROUNDS).contains(&survivors(seed, read_nlg)));
    }
}

/// Whether `text` makes a parser. If so, that parser is run.
fn builds_and_runs(text: &str) -> bool {
    let run = || {
        let (typed, limits) =
            (lower::typed_grammar(text, &Default::default()).0?, Default::default());
        let (Tokens::BuiltIn(spec), grammar) = (&typed.tokens, &typed.bare) else { return None };
        let dfa = &lexer::build(spec, &limits).ok()?;
        let automaton = &methods::build(grammar, methods::Method::Lalr, &limits).ok()?.automaton;
        check(Pair { grammar, automaton, spec, dfa });
        let interpreter = Interpreter::new(grammar, automaton).ok()?.with_lexer(spec, dfa).ok()?;
        let inputs = ["x\n <<a>> >>> 1..2.\n(y)", "'é$ / [=[]]=] / /a/", "x\n\ta\n  ) [[ 1.é"];
        Some(inputs.map(|input| interpreter.parse_text(0, input).errors.len()))
    };
    read_nlg(text) && run().is_some()
}

#[test]
fn damaged_lexers_are_refused_or_run() {
    let survivors = survivors(include_str!("seeds/lexer.nlg"), builds_and_runs);
    assert!((ROUNDS / 50..ROUNDS).contains(&survivors));
}

#[test]
fn damaged_bison_files_are_read_or_refused() {
    assert!((ROUNDS / 50..ROUNDS).contains(&survivors(include_str!("seeds/bison.y"), read_yacc)));
}

#[test]
fn the_error_token_may_have_a_precedence() {
    let text = "%left '+'\n%left error\n%%\ne: e '+' e | '-' e %prec error | error e | '1';";
    assert!(read_yacc(text));
    let skeleton =
        nlalr_core::frontend::yacc::import(&nlalr_core::frontend::yacc::read(text).unwrap());
    for line in ["left error;", r#"#[prec(error)] "-" e,"#, "#[prec(error)] ! e,"] {
        assert!(skeleton.contains(line), "{skeleton}");
    }
}
