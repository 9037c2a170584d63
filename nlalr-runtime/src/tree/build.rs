//! From a text to its tree. A valid text is parsed once; any other is then repaired, and parsed again.

use super::arena::{Arena, Elements};
use super::derivation::Derivation;
use super::shapes::Shapes;
use super::{Syntax, Tree};
use crate::diagnosis::describe::{Describer, too_many_readings};
use crate::diagnosis::{Diagnosis, Problem};
use crate::driver::{Code, NoCode, Operands, Stacks, parse_with_code};
use crate::lexer::replay::Replay;
use crate::lexer::source::Source;
use crate::lexer::source_text::SourceText;
use crate::lexer::stream::Lexer;
use crate::lexer::tables::LexerTables;
use crate::lexer::text::Text;
use crate::lexer::tolerant::TolerantLexer;
use crate::recovery::{Mended, Recovery};
use crate::tables::glossary::Language;
use crate::tables::{ParseTables, Production, Slot, Start, Terminal};
use alloc::vec;
use alloc::vec::Vec;

/// The tree of `text`. `tables` gives those of `language` without values. Like `lexer` and `shapes`, it
/// is a closure so that a generated parser has constants in its loop.
pub fn tree<'input, 't, K: Syntax, X: Text>(
    code: impl Code,
    language: Language<'_>,
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    shapes: impl Fn() -> &'t Shapes<'t> + Copy,
    (text, input): (X, &'input K::Text),
) -> Tree<'input, K> {
    let (known, root) = (SourceText::of(text), shapes().roots[language.start.0 as usize]);
    if let Some(refusal) = too_long(known, shapes(), root, input) {
        return refusal;
    }
    let arena =
        || Arena::new(known.bytes, shapes(), Some(lexer())).after_mark(lexer().text_start(text));
    let source = Lexer::<_, (), _>::new(lexer, text);
    if let (arena, true) = fill(code, tables, shapes, language.start, source, arena()) {
        return Tree::new(input, arena.finish(root, [].into_iter()), Vec::new());
    }
    let source = TolerantLexer::<_, (), _>::new(lexer, text);
    let (elements, errors) = mend(language, tables(), (known, Some(lexer())), source, arena());
    Tree::new(input, elements, errors)
}

/// The tree of `text`, whose tokens come from `source`.
pub fn tree_of_tokens<'input, K: Syntax>(
    language: Language<'_>,
    tables: &ParseTables<'_>,
    shapes: &Shapes<'_>,
    (text, input): (&str, &'input K::Text),
    source: impl Source<Location = usize, Raw: Clone>,
) -> Tree<'input, K> {
    let text = SourceText::of(text);
    too_long(text, shapes, shapes.roots[language.start.0 as usize], input).unwrap_or_else(|| {
        let arena = Arena::new(text.bytes, shapes, None);
        let (elements, errors) = mend(language, tables, (text, None), source, arena);
        Tree::new(input, elements, errors)
    })
}

/// An empty tree with an error, if the offsets of the text do not fit.
fn too_long<'input, K: Syntax>(
    text: SourceText<'_, usize>,
    shapes: &Shapes<'_>,
    root: u16,
    input: &'input K::Text,
) -> Option<Tree<'input, K>> {
    u32::try_from(text.bytes.len()).err()?;
    let error = Diagnosis::new(Problem::Limit, 0..0, "a tree holds less than 4 GiB of text".into());
    let elements = Arena::new(&[], shapes, None).finish(root, [].into_iter());
    Some(Tree::new(input, elements, vec![error]))
}

/// Repairs `source` and parses it. If repair falls short, what was parsed goes under the root as it is.
#[cold]
fn mend<'a, S: Source<Location = usize, Raw: Clone>>(
    language: Language<'_>,
    tables: &'a ParseTables<'a>,
    (text, lexer): (SourceText<'_, usize>, Option<&LexerTables<'_>>),
    source: S,
    arena: Arena<'a>,
) -> (Elements, Vec<Diagnosis>) {
    let (mut recovery, shapes) = (Recovery::new(language, Some(text), source), arena.shapes);
    let mut errors =
        Describer::new(language, Some(text), lexer).describe(&mut recovery, usize::MAX);
    let is_exhausted = recovery.exhausted_at().is_some();
    let Mended { source, lexemes, deleted, .. } = recovery.finish();
    let replay = Replay { source, lexemes: lexemes.iter().cloned() };
    let (arena, is_whole) =
        fill(NoCode, || tables, || shapes, language.start, replay, arena.skipping(deleted));
    if is_whole && is_exhausted {
        // The parser's trials can backtrack, and so get further than repair.
        errors.pop_if(|last| last.problem == Problem::Limit);
    } else if !is_whole && errors.is_empty() {
        errors.push(too_many_readings(0..0));
    }
    let written =
        lexemes.into_iter().filter(|own| own.raw.is_some() || own.terminal == Terminal::FAULT);
    let unread = written.map(|own| (own.terminal, own.start..own.end));
    (arena.finish(shapes.roots[language.start.0 as usize], unread), errors)
}

/// Fills `arena` from `source`, and tells whether that was a sentence.
#[inline(always)]
fn fill<'a, 't, S: Source<Location = usize>>(
    code: impl Code,
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    shapes: impl Fn() -> &'t Shapes<'t> + Copy,
    start: Start,
    source: S,
    arena: Arena<'a>,
) -> (Arena<'a>, bool) {
    let derivation = tables().suspends().then(Derivation::default);
    let mut builder = Builder::<S> { operands: Operands::default(), arena, derivation };
    let result = parse_with_code(
        code,
        tables,
        start,
        source,
        &mut builder,
        #[inline(always)]
        |builder, production| {
            let (length, lhs) = tables().shape(Production(production));
            let shape = shapes().productions[production as usize];
            match &mut builder.derivation {
                Some(derivation) if tables().suspends() => derivation.reduce(length, shape),
                _ => builder.arena.reduce(length, shape),
            }
            Ok((length as u32, lhs.0))
        },
    );
    builder.derivation.iter().for_each(|derivation| derivation.replay(&mut builder.arena));
    (builder.arena, result.is_ok())
}

struct Builder<'a, S: Source<Location = usize>> {
    operands: Operands<Self>,
    arena: Arena<'a>,
    derivation: Option<Derivation>,
}

impl<S: Source<Location = usize>> Stacks for Builder<'_, S> {
    type Location = usize;
    type Token = S::Token;
    type Error = S::Error;
    type Value = S::Value;

    #[inline(always)]
    fn operands(&mut self) -> &mut Operands<Self> {
        &mut self.operands
    }

    fn suspend(&mut self, _: Slot) {
        self.derivation.iter_mut().for_each(Derivation::suspend);
    }

    fn resume(&mut self, _: Slot) {
        self.derivation.iter_mut().for_each(Derivation::resume);
    }

    #[inline(always)]
    fn shifted(&mut self, terminal: Terminal, [&start, &end]: [&usize; 2], has_text: bool) {
        match &mut self.derivation {
            Some(derivation) => derivation.shift(terminal, start..end, has_text),
            None => self.arena.shift(terminal, start, end, has_text),
        }
    }
}
