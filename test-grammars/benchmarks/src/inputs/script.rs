//! Programs in the language of the script example, with a blank between any two tokens.

use super::{name, pick};
use fastrand::Rng;

/// The tokens of a few statements.
pub fn program(random: &mut Rng) -> Vec<String> {
    let statements: Vec<_> = (0..8).map(|_| statement(random, 2)).collect();
    statements.join(" ").split_whitespace().map(String::from).collect()
}

fn statement(random: &mut Rng, depth: usize) -> String {
    let value = expression(random, 2);
    let block = |random: &mut Rng| {
        format!("{{ {} {} }}", statement(random, depth - 1), statement(random, 0))
    };
    match random.usize(..if depth == 0 { 5 } else { 9 }) {
        0 | 1 => format!("let {} = {value} ;", pattern(random, 2)),
        2 => format!("{} = {value} ;", name(random)),
        3 => format!("{} ( {value} ) ;", name(random)),
        4 => format!("return {value} ;"),
        5 => format!("if ( {value} ) {}", block(random)),
        6 => format!("if ( {value} ) {} else {}", block(random), block(random)),
        7 => format!("for ( let {} of {value} ) {}", pattern(random, 1), block(random)),
        _ => format!("let {} = ( {} ) => {} ;", name(random), pattern(random, 2), block(random)),
    }
}

fn pattern(random: &mut Rng, depth: usize) -> String {
    match random.usize(..if depth == 0 { 2 } else { 4 }) {
        0 | 1 => name(random),
        2 => format!("[ {} , {} = 0 ]", pattern(random, depth - 1), name(random)),
        _ => format!("{{ {} , {} : {} }}", name(random), name(random), pattern(random, depth - 1)),
    }
}

fn expression(random: &mut Rng, depth: usize) -> String {
    let inner = |random: &mut Rng| expression(random, depth - 1);
    match random.usize(..if depth == 0 { 4 } else { 11 }) {
        0 | 1 => name(random),
        2 => random.u32(..100).to_string(),
        3 => format!("{} . {}", name(random), name(random)),
        4 | 5 => format!(
            "{} {} ( {} )",
            name(random),
            pick(random, &["+", "*", "&&", "<"]),
            inner(random)
        ),
        6 | 7 => format!("{} ( {} , {} )", name(random), inner(random), inner(random)),
        8 => format!("[ {} , {} ]", inner(random), inner(random)),
        9 => format!("{{ {} : {} }}", name(random), inner(random)),
        _ => format!("( {} , {} ) => {}", name(random), pattern(random, 1), expression(random, 0)),
    }
}
