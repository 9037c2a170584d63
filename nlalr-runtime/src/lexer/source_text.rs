//! The text behind the tokens, for those who quote it or heed its lines.

use super::text::{BYTE_ORDER_MARK, Text};
use alloc::string::String;
use core::ops::Range;

/// A text whose tokens have locations of the type `L`.
pub struct SourceText<'a, L> {
    pub(crate) bytes: &'a [u8],
    pub(crate) is_utf8: bool,
    pub(crate) offset: fn(&L) -> usize,
    pub(crate) location: fn(usize) -> L,
}

impl<L> Clone for SourceText<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L> Copy for SourceText<'_, L> {}

impl<'a> SourceText<'a, usize> {
    /// A text whose locations are offsets.
    pub fn of<X: Text + 'a>(text: X) -> Self {
        let (offset, location) = (|&offset: &usize| offset, |offset| offset);
        Self { bytes: text.bytes(), is_utf8: X::IS_UTF8, offset, location }
    }
}

impl<L> SourceText<'_, L> {
    /// The indentation of the line, if a token at `start` is its first.
    pub(crate) fn margin(&self, start: &L) -> Option<u32> {
        margin(self.bytes, (self.offset)(start))
    }

    pub(crate) fn decoded(&self, span: Range<usize>) -> String {
        match self.is_utf8 {
            true => String::from_utf8_lossy(&self.bytes[span]).into(),
            false => self.bytes[span].iter().copied().map(char::from).collect(),
        }
    }
}

pub(crate) fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// The width of the blanks before `start`, if nothing else stands before it on its line.
pub(crate) fn margin(bytes: &[u8], start: usize) -> Option<u32> {
    let before = &bytes[..start];
    let blanks = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let (rest, blanks) = before.split_at(start - blanks);
    let widen =
        |width: u32, &byte: &u8| (if byte == b' ' { width } else { width | 7 }).saturating_add(1);
    let is_first = rest.last().is_none_or(is_line_break) || rest == BYTE_ORDER_MARK.as_bytes();
    is_first.then(|| blanks.iter().fold(0, widen))
}
