//! Line breaks and indentation as tokens.
//!
//! Source: "The Python Language Reference", section 2.1, "Line structure".
//!
//! Invariant: a `newline` is yielded before anything behind it is matched, and a token is matched
//! again after the indents before it. So every token is lexed in its true context.
//!
//! Departure: an indent has no width. Like a dedent, it sits at the first token of its line.

use super::FaultKind;
use super::bookmark::{Bookmark, Frames, Line};
use super::spaces::{is_indentation, spaces};
use super::tables::Outcome;
use core::cmp::Ordering;
use core::ops::Range;

/// What `layout` declares.
#[derive(Clone, Copy, Debug)]
pub struct Layout<'a> {
    /// The token that ends a line.
    pub newline: Outcome,
    /// The token that opens a block.
    pub indent: Outcome,
    /// The token that closes one.
    pub dedent: Outcome,
    /// By terminal: how many brackets it opens, less those that it closes.
    pub brackets: &'a [i8],
}

/// The width of an indentation with tab stops at every eighth column, and at every column. Where
/// the two disagree about an order, the width of a tab matters.
#[derive(Clone, Copy, Default)]
pub struct Indentation {
    wide: usize,
    narrow: usize,
}

impl Indentation {
    fn of(line: &[u8]) -> Self {
        let plain = spaces(line, 0);
        let (mut wide, mut narrow) = (plain, plain);
        for byte in &line[plain..] {
            (wide, narrow) = match byte {
                b' ' => (wide + 1, narrow + 1),
                b'\t' => (wide / 8 * 8 + 8, narrow + 1),
                b'\x0c' => (0, 0),
                _ => break,
            };
        }
        Self { wide, narrow }
    }
}

fn is_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether `span` is white space with a line break in it.
#[inline]
pub fn breaks_line(bytes: &[u8], span: Range<usize>) -> bool {
    if is_indentation(bytes, span.start, span.end) {
        return bytes[span.start] == b'\n';
    }
    let text = &bytes[span];
    let is_blank = |byte: &u8| matches!(byte, b'\t'..=b'\r' | b' ');
    let blanks = text.iter().take_while(|byte| is_blank(byte)).count();
    let is_white = |text| str::from_utf8(text).is_ok_and(|text| text.trim_start().is_empty());
    text.get(blanks).is_none_or(|byte| !byte.is_ascii() && is_white(text))
        && text.iter().any(is_break)
}

impl Line {
    /// Passes skipped text that is more than white space. If that is all of a line, such as a lone
    /// `\` that joins it to the next, the indentation is that of the next.
    #[inline(always)]
    pub(super) fn skip(&mut self, bytes: &[u8], span: Range<usize>) {
        if span.start == self.start && !self.has_token && is_break(&bytes[span.end - 1]) {
            self.start = span.end;
        }
    }
}

impl Layout<'_> {
    /// The next token that needs no matching: an indent, a dedent, or a piece of white space that
    /// was matched before.
    #[inline(always)]
    pub(super) fn pending(
        &self,
        at: &mut Bookmark,
        bytes: &[u8],
    ) -> Option<(Outcome, Range<usize>)> {
        let (line, start) = (&mut at.line, at.position);
        if line.owed != 0 {
            let outcome = if line.owed > 0 { self.indent } else { self.dedent };
            line.owed -= line.owed.signum();
            return Some((outcome, start..start));
        }
        (start < line.blanks.0).then(|| self.white_space(at, bytes))
    }

    /// The white space up to the break that ends a line, that break, or all that is left.
    fn white_space(&self, at: &mut Bookmark, bytes: &[u8]) -> (Outcome, Range<usize>) {
        let (line, start) = (&mut at.line, at.position);
        let (end, entry) = line.blanks;
        let (blanks, mut outcome) =
            (&bytes[start..end], Outcome { terminal: Outcome::SKIP, entry });
        let length = match line.has_token.then(|| blanks.iter().position(is_break)).flatten() {
            Some(0) => {
                (outcome, line.has_token) = (self.newline, false);
                1 + usize::from(blanks.starts_with(b"\r\n"))
            }
            Some(before) => before,
            None => blanks.len(),
        };
        if spaces(bytes, start) < length
            && let Some(last) = blanks[..length].iter().rposition(is_break)
        {
            line.start = start + last + 1;
        }
        at.position = start + length;
        (outcome, start..at.position)
    }

    /// Counts the brackets of a token.
    #[inline(always)]
    pub(super) fn pass(&self, line: &mut Line, terminal: u16) {
        if let Some(&opened) = self.brackets.get(terminal as usize) {
            line.depth = line.depth.saturating_add_signed(opened as isize);
        }
    }

    /// The next of the tokens that the end of the input implies. Inside brackets there is none.
    pub(super) fn last(
        &self,
        line: &mut Line,
        blocks: &mut Frames<Indentation>,
    ) -> Option<Outcome> {
        if line.depth > 0 {
            return None;
        }
        if core::mem::take(&mut line.has_token) {
            return Some(self.newline);
        }
        blocks.pop(&mut line.blocks).map(|_| self.dedent)
    }
}

impl Frames<Indentation> {
    /// Opens or closes blocks for the first token of `line`. After a fault, the line is taken to
    /// belong to the block that it most nearly fits.
    pub fn begin(&mut self, line: &mut Line, bytes: &[u8]) -> Result<(), FaultKind> {
        line.has_token = true;
        let own = Indentation::of(&bytes[line.start..]);
        loop {
            let block = self.get(line.blocks).unwrap_or_default();
            let order = own.wide.cmp(&block.wide);
            match order {
                Ordering::Less => {
                    self.pop(&mut line.blocks);
                    line.owed -= 1;
                    continue;
                }
                Ordering::Equal => {}
                Ordering::Greater => {
                    self.push(&mut line.blocks, own);
                    line.owed += 1;
                    if line.owed <= 0 {
                        return Err(FaultKind::Dedent);
                    }
                }
            }
            let agrees = own.narrow.cmp(&block.narrow) == order;
            return if agrees { Ok(()) } else { Err(FaultKind::Tabs) };
        }
    }
}
