//! What a lexer can read: UTF-8 or bytes.

use super::{ByteToken, Token};
use core::ops::Range;

/// What some editors put at the start of a file of UTF-8.
pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// An input of the built-in lexer.
pub trait Text: Copy {
    /// The value of a terminal.
    type Value;
    /// A token in errors.
    type Token;

    /// Whether the bytes are known to be UTF-8.
    const IS_UTF8: bool;

    /// All of it.
    fn bytes<'a>(self) -> &'a [u8]
    where
        Self: 'a;

    /// Whether it is UTF-8 that starts with a byte-order mark.
    #[inline(always)]
    fn has_byte_order_mark(self) -> bool {
        Self::IS_UTF8 && self.bytes().starts_with(BYTE_ORDER_MARK.as_bytes())
    }

    /// The part between two tokens' bounds.
    fn slice(self, range: Range<usize>) -> Self::Value;

    /// `text` as a value.
    fn literal(text: &'static str) -> Self::Value;

    /// The token that the pattern `entry` makes of `value`.
    fn token(entry: usize, value: Self::Value) -> Self::Token;
}

impl<'input> Text for &'input str {
    type Value = Self;
    type Token = Token<'input>;

    const IS_UTF8: bool = true;

    #[inline(always)]
    fn bytes<'a>(self) -> &'a [u8]
    where
        Self: 'a,
    {
        self.as_bytes()
    }

    #[inline(always)]
    fn slice(self, range: Range<usize>) -> Self {
        &self[range]
    }

    #[inline(always)]
    fn literal(text: &'static str) -> Self {
        text
    }

    fn token(entry: usize, value: Self) -> Token<'input> {
        Token(entry, value)
    }
}

impl<'input> Text for &'input [u8] {
    type Value = Self;
    type Token = ByteToken<'input>;

    const IS_UTF8: bool = false;

    #[inline(always)]
    fn bytes<'a>(self) -> &'a [u8]
    where
        Self: 'a,
    {
        self
    }

    #[inline(always)]
    fn slice(self, range: Range<usize>) -> Self {
        &self[range]
    }

    #[inline(always)]
    fn literal(text: &'static str) -> Self {
        text.as_bytes()
    }

    fn token(entry: usize, value: Self) -> ByteToken<'input> {
        ByteToken(entry, value)
    }
}
