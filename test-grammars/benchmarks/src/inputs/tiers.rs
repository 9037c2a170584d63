//! Expressions with ten tiers of operators, as tokens.

use fastrand::Rng;

#[derive(Clone, Copy, Debug)]
pub enum Token {
    Number(i64),
    Open,
    Close,
    Times,
    Plus,
    Minus,
    Rotate,
    Less,
    Equal,
    And,
    Xor,
    Or,
    Else,
}

/// The operators, tightest first, with the characters that the grammars name them by.
pub const OPERATORS: [(Token, u8); 10] = [
    (Token::Times, b'*'),
    (Token::Plus, b'+'),
    (Token::Minus, b'-'),
    (Token::Rotate, b'r'),
    (Token::Less, b'<'),
    (Token::Equal, b'='),
    (Token::And, b'&'),
    (Token::Xor, b'^'),
    (Token::Or, b'|'),
    (Token::Else, b'?'),
];

/// An expression of about `length` tokens.
pub fn tokens(length: usize) -> Vec<Token> {
    let (mut random, mut tokens, mut depth) = (Rng::with_seed(1), Vec::new(), 0);
    loop {
        while depth < 8 && random.usize(..8) == 0 {
            tokens.push(Token::Open);
            depth += 1;
        }
        tokens.push(Token::Number(random.i64(0..1000)));
        while depth > 0 && (tokens.len() >= length || random.usize(..5) == 0) {
            tokens.push(Token::Close);
            depth -= 1;
        }
        if tokens.len() >= length {
            return tokens;
        }
        tokens.push(OPERATORS[random.usize(..10)].0);
    }
}
