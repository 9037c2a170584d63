//! Cuts trivia, the text between two tokens, into blanks and comments.

use super::scanner::{SKIPPED, Scanner};
use super::tables::LexerTables;

/// Whether `bytes` is nothing but white space.
pub(crate) fn is_blank(bytes: &[u8]) -> bool {
    match bytes.iter().find(|byte| !matches!(byte, b'\t'..=b'\r' | b' ')) {
        None => true,
        Some(byte) if byte.is_ascii() => false,
        Some(_) => str::from_utf8(bytes).is_ok_and(|text| text.trim_start().is_empty()),
    }
}

/// Gives `piece` the end of each match in `gap`. A comment that has a mode of its own is one piece.
/// So is whatever the default mode does not skip. `tables` must have no layout.
pub(crate) fn cut(tables: &LexerTables<'_>, gap: &[u8], mut piece: impl FnMut(usize)) {
    let (mut scanner, mut done) = (Scanner::new(tables, gap), 0);
    while scanner.at.position < gap.len()
        && scanner.next::<true>(tables, &mut |_| false).terminal == SKIPPED
    {
        if !scanner.callers.is_in_trivia(&scanner.at) {
            done = scanner.at.position;
            piece(done);
        }
    }
    if done < gap.len() {
        piece(gap.len());
    }
}
