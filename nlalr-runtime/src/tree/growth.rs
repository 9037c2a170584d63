//! From a text to its tree. A valid text is parsed once; any other is then repaired, and parsed again.

use super::arena::{Arena, Elements, Skipped};
use super::derivation::Derivation;
use super::shapes::Shapes;
use super::{Syntax, Tree};
use crate::diagnosis::describe::{describe, too_many_readings};
use crate::diagnosis::{Diagnosis, Problem};
use crate::driver::{Code, NoCode, Operands, Stacks, parse_with_code};
use crate::lexer::dfa::LexerTables;
use crate::lexer::page::Page;
use crate::lexer::stream::Lexer;
use crate::lexer::text::Text;
use crate::lexer::tolerant::Tolerant;
use crate::machine::tables::{ParseTables, Production, Slot, Start, Terminal};
use crate::repair::plan::{Goal, Guide};
use crate::repair::replay::Replay;
use crate::repair::survey::Survey;
use crate::source::Source;
use alloc::vec;
use alloc::vec::Vec;

/// The tree of `text`. `tables` gives those of `guide` without values. Like `lexer` and `shapes`, it
/// is a closure so that a generated parser has constants in its loop.
pub fn tree<'input, 't, K: Syntax, X: Text>(
    code: impl Code,
    guide: Guide<'_>,
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    lexer: impl Fn() -> &'t LexerTables<'t> + Copy,
    shapes: impl Fn() -> &'t Shapes<'t> + Copy,
    (text, input): (X, &'input K::Text),
) -> Tree<'input, K> {
    let (page, root) = (Page::of(text), shapes().roots[guide.start.0 as usize]);
    if let Some(refusal) = too_long(page, shapes(), root, input) {
        return refusal;
    }
    let mark = lexer().text_start(text);
    let arena = Arena::new(page.bytes, shapes(), Some(lexer()), Vec::new()).after_mark(mark);
    if let (arena, true) =
        grow(code, tables, shapes, guide.start, Lexer::<_, (), _>::new(lexer, text), arena)
    {
        return Tree::new(input, arena.finish(root, [].into_iter()), Vec::new());
    }
    let source = Tolerant::<_, (), _>::new(lexer, text);
    let survey = Survey::new(guide, Goal::Diagnosis(usize::MAX), Some(page), source);
    let mut errors = describe(guide, Some(page), Some((lexer(), Tolerant::flaws)), &survey);
    let elements =
        mend(tables(), shapes(), guide.start, (page, Some(lexer()), mark), survey, &mut errors);
    Tree::new(input, elements, errors)
}

/// The tree of `text`, whose tokens come from `source`.
pub fn tree_of_tokens<'input, K: Syntax>(
    guide: Guide<'_>,
    tables: &ParseTables<'_>,
    shapes: &Shapes<'_>,
    (text, input): (&str, &'input K::Text),
    source: impl Source<Location = usize>,
) -> Tree<'input, K> {
    let page = Page::of(text);
    too_long(page, shapes, shapes.roots[guide.start.0 as usize], input).unwrap_or_else(|| {
        let survey = Survey::new(guide, Goal::Diagnosis(usize::MAX), Some(page), source);
        let mut errors = describe(guide, Some(page), None, &survey);
        let elements = mend(tables, shapes, guide.start, (page, None, 0), survey, &mut errors);
        Tree::new(input, elements, errors)
    })
}

/// An empty tree with an error, if the offsets of the text do not fit.
fn too_long<'input, K: Syntax>(
    page: Page<'_, usize>,
    shapes: &Shapes<'_>,
    root: u16,
    input: &'input K::Text,
) -> Option<Tree<'input, K>> {
    u32::try_from(page.bytes.len()).err()?;
    let error = Diagnosis::new(Problem::Limit, 0..0, "a tree holds less than 4 GiB of text".into());
    let elements = Arena::new(&[], shapes, None, Vec::new()).finish(root, [].into_iter());
    Some(Tree::new(input, elements, vec![error]))
}

/// Parses the mended input. If the plan falls short, what was parsed goes under the root as it is.
#[cold]
fn mend<'a, S: Source<Location = usize>>(
    tables: &'a ParseTables<'a>,
    shapes: &'a Shapes<'a>,
    start: Start,
    (page, lexer, mark): (Page<'a, usize>, Option<&LexerTables<'a>>, usize),
    Survey { mut input, plan, path, .. }: Survey<S>,
    errors: &mut Vec<Diagnosis>,
) -> Elements {
    if let Some(path) = path {
        input.keep(&path, plan.exhausted);
    }
    let changes = Vec::from_iter(plan.fixes.iter().flat_map(|fix| &fix.changes).copied());
    let deleted = changes
        .iter()
        .filter(|change| change.deletes)
        .map(|change| &input.lexemes[change.position]);
    let skipped = deleted.map(|lexeme| (lexeme.terminal, lexeme.start..lexeme.end)).collect();
    let (source, lexemes) = input.mended(&changes);
    let written =
        lexemes.iter().filter(|lexeme| lexeme.raw.is_some() || lexeme.terminal == Terminal::FAULT);
    let tokens: Vec<Skipped> =
        written.map(|lexeme| (lexeme.terminal, lexeme.start..lexeme.end)).collect();
    let arena = Arena::new(page.bytes, shapes, lexer, skipped).after_mark(mark);
    let (arena, is_whole) =
        grow(NoCode, || tables, || shapes, start, Replay::new(source, lexemes), arena);
    if !is_whole && errors.is_empty() {
        errors.push(too_many_readings(0..0));
    }
    arena.finish(shapes.roots[start.0 as usize], tokens.into_iter())
}

/// Fills `arena` from `source`, and tells whether that was a sentence.
#[inline(always)]
fn grow<'a, 't, S: Source<Location = usize>>(
    code: impl Code,
    tables: impl Fn() -> &'t ParseTables<'t> + Copy,
    shapes: impl Fn() -> &'t Shapes<'t> + Copy,
    start: Start,
    source: S,
    arena: Arena<'a>,
) -> (Arena<'a>, bool) {
    let derivation = tables().suspends().then(Derivation::default);
    let mut grower = Grower::<S> { operands: Operands::default(), arena, derivation };
    let result = parse_with_code(
        code,
        tables,
        start,
        source,
        &mut grower,
        #[inline(always)]
        |grower, production| {
            let (length, lhs) = tables().shape(Production(production));
            let shape = shapes().productions[production as usize];
            match &mut grower.derivation {
                Some(derivation) if tables().suspends() => derivation.reduce(length, shape),
                _ => grower.arena.reduce(length, shape),
            }
            Ok((length as u32, lhs.0))
        },
    );
    grower.derivation.iter().for_each(|derivation| derivation.replay(&mut grower.arena));
    (grower.arena, result.is_ok())
}

struct Grower<'a, S: Source<Location = usize>> {
    operands: Operands<Self>,
    arena: Arena<'a>,
    derivation: Option<Derivation>,
}

impl<S: Source<Location = usize>> Stacks for Grower<'_, S> {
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
