//! Ready-made tokens, ten tiers of operators.

use super::bison::{self, Flat};
use crate::inputs::tiers::{OPERATORS, Token, tokens};
use crate::race::Race;

parsers!(tiers);

pub fn run() {
    let tokens = tokens(4_000_000);
    let triples = || tokens.iter().enumerate().map(|(index, &token)| (index, token, index + 1));
    let flat: Vec<_> = tokens.iter().map(|&token| flatten(token)).collect();
    Race::throughput("Ready-made tokens, 10 operator tiers", tokens.len(), "M tokens/s")
        .entry("nlalr", || nlalr::WholeParser::new().parse(triples()).unwrap())
        .entry("LALRPOP, tables", || tables::WholeParser::new().parse(triples()).unwrap())
        .entry("LALRPOP, ascent", || ascent::WholeParser::new().parse(triples()).unwrap())
        .entry("Bison, tiers", || bison::tiers(&flat))
        .entry("Bison, %left", || bison::declared(&flat))
        .entry("hand-written Pratt", || pratt(&mut &tokens[..], 10))
        .run();
}

fn flatten(token: Token) -> Flat {
    match token {
        Token::Number(value) => Flat { kind: 300, value },
        Token::Open => Flat::character(b'('),
        Token::Close => Flat::character(b')'),
        _ => Flat::character(OPERATORS[tier(token).unwrap()].1),
    }
}

fn tier(token: Token) -> Option<usize> {
    Some(match token {
        Token::Times => 0,
        Token::Plus => 1,
        Token::Minus => 2,
        Token::Rotate => 3,
        Token::Less => 4,
        Token::Equal => 5,
        Token::And => 6,
        Token::Xor => 7,
        Token::Or => 8,
        Token::Else => 9,
        _ => return None,
    })
}

/// An expression whose operators lie on tiers below `limit`.
fn pratt(tokens: &mut &[Token], limit: usize) -> i64 {
    let mut a = match tokens.split_off_first() {
        Some(&Token::Number(value)) => value,
        Some(Token::Open) => {
            let value = pratt(tokens, 10);
            assert!(matches!(tokens.split_off_first(), Some(Token::Close)));
            value
        }
        _ => panic!("expected an operand"),
    };
    while let Some(tier) = tokens.first().and_then(|&it| tier(it)).filter(|&tier| tier < limit) {
        *tokens = &tokens[1..];
        let b = pratt(tokens, tier);
        a = match tier {
            0 => a.wrapping_mul(b),
            1 => a.wrapping_add(b),
            2 => a.wrapping_sub(b),
            3 => (a >> 1) ^ b,
            4 => a.min(b),
            5 => a.max(b),
            6 => a & !b,
            7 => a ^ b,
            8 => a | b,
            _ => a.wrapping_add(b >> 2),
        };
    }
    a
}
