//! Bytes as the interpreter takes them: a text with one character for each, as in Latin-1.

use nlalr_runtime::internal::Text;
use nlalr_runtime::lexer::Token;
use std::ops::Range;

pub struct Latin1<'a> {
    text: &'a str,
    bytes: Vec<u8>,
    /// Where the character for each byte starts, and then the end.
    pub offsets: Vec<usize>,
}

impl<'a> Latin1<'a> {
    /// A character beyond Latin-1 stands for the last byte.
    pub fn new(text: &'a str) -> Self {
        let bytes = text.chars().map(|letter| u8::try_from(letter).unwrap_or(u8::MAX)).collect();
        let offsets = text.char_indices().map(|(offset, _)| offset).chain([text.len()]).collect();
        Self { text, bytes, offsets }
    }
}

impl<'a> Text for &Latin1<'a> {
    type Value = &'a str;
    type Token = Token<'a>;

    const IS_UTF8: bool = false;

    fn bytes<'b>(self) -> &'b [u8]
    where
        Self: 'b,
    {
        &self.bytes
    }

    fn slice(self, range: Range<usize>) -> &'a str {
        &self.text[self.offsets[range.start]..self.offsets[range.end]]
    }

    fn literal(text: &'static str) -> &'a str {
        text
    }

    fn token(entry: usize, value: &'a str) -> Token<'a> {
        Token(entry, value)
    }
}
