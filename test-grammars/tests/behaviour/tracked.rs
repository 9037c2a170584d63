//! Tokens whose values can be counted.

use std::rc::Rc;

/// A value that holds a share of a counter for as long as it lives.
pub type Tracked = Rc<()>;

#[derive(Clone, Debug)]
pub enum Token {
    Value(Tracked),
    Pair { left: Tracked, right: Tracked },
    Mark(char),
}

/// One token for each character: `v` is a value, `p` a pair, and `#` an error of the lexer.
pub fn tokens(
    text: &str,
    counter: &Tracked,
) -> impl Iterator<Item = Result<(usize, Token, usize), &'static str>> {
    text.chars().enumerate().map(|(index, character)| {
        let token = match character {
            'v' => Token::Value(counter.clone()),
            'p' => Token::Pair { left: counter.clone(), right: counter.clone() },
            '#' => return Err("stray"),
            mark => Token::Mark(mark),
        };
        Ok((index, token, index + 1))
    })
}
