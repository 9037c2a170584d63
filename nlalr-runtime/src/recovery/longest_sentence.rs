//! The longest start of an input that is a sentence.

use crate::gss::viable_prefix::Recognizer;
use crate::lexer::replay::{Recorded, Replay};
use crate::lexer::source::{Lexeme, Source};
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::vec::Vec;

/// The tokens of that sentence, and where the last of them ends; `None` if there is no such start.
/// It reads up to the first token that cannot come.
pub fn longest_sentence<S: Source>(
    language: Language<'_>,
    mut source: S,
) -> Option<(Recorded<S>, S::Location)> {
    let (mut stacks, mut lexemes, mut length) =
        (Recognizer::new(language.tables, language.start), Vec::new(), None);
    loop {
        if stacks.accepts(Terminal::END) {
            length = Some(lexemes.len());
        }
        let lexeme = source.next_in(&mut |terminal| stacks.accepts(terminal));
        if lexeme.terminal == Terminal::END || !stacks.push(lexeme.terminal) {
            break;
        }
        lexemes.push(lexeme);
    }
    lexemes.truncate(length?);
    let end = lexemes.last().map_or_else(|| source.origin(), |last| last.end.clone());
    lexemes.push(Lexeme::bare(Terminal::END, end.clone()));
    Some((Replay { source, lexemes: lexemes.into_iter() }, end))
}
