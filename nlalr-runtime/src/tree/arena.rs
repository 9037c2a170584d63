//! The flat form of a tree, and how shifts and reductions add to it.
//!
//! Invariant: every node comes right after its last child, and has at least one unless it is the
//! root. The leaves are in the order of the text, and each starts where the one before ends.

use super::shapes::Shapes;
use crate::lexer::spaces::is_indentation;
use crate::lexer::tables::LexerTables;
use crate::lexer::trivia;
use crate::tables::Terminal;
use alloc::vec::Vec;
use core::iter::successors;
use core::ops::Range;

/// A node or a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Element {
    pub kind: u16,
    /// Its field, and the flags.
    pub marks: u16,
    pub start: u32,
    pub end: u32,
    /// The next sibling, and for the last one the first. Until it has a parent, its first descendant.
    pub link: u32,
}

impl Element {
    pub const FIELD: u16 = Shapes::SEPARATOR;
    /// The field of a token that repair gave up.
    const GIVEN_UP: u16 = Shapes::SEPARATOR - 1;
    pub const NODE: u16 = 1 << 14;
    pub const MISSING: u16 = 1 << 15;

    pub fn is_extra(&self) -> bool {
        self.kind <= Shapes::SKIPPED || self.marks & Self::FIELD == Self::GIVEN_UP
    }
}

/// All the nodes and leaves of a tree.
#[derive(Clone)]
pub struct Elements {
    pub all: Vec<Element>,
    /// A parent comes right after its last child, which in a long list is far away. So one child in
    /// every [`SHORTCUT_DISTANCE`] stands here with its parent, ascending.
    pub shortcuts: Vec<[u32; 2]>,
}

/// Trades the memory of the shortcuts against the time to find a parent.
pub const SHORTCUT_DISTANCE: usize = 32;

/// A token that repair gave up.
pub type Skipped = (Terminal, Range<usize>);

pub struct Arena<'a> {
    text: &'a [u8],
    pub shapes: &'a Shapes<'a>,
    /// The lexer that cuts trivia.
    lexer: Option<LexerTables<'a>>,
    elements: Vec<Element>,
    shortcuts: Vec<[u32; 2]>,
    /// For each symbol on the parser's stack, its first element.
    symbols: Vec<u32>,
    /// How much of the text the leaves spell.
    end: usize,
    /// Those that are still to come, last first.
    skipped: Vec<Skipped>,
}

impl<'a> Arena<'a> {
    pub fn new(text: &'a [u8], shapes: &'a Shapes<'a>, lexer: Option<&LexerTables<'a>>) -> Self {
        let lexer = lexer.map(|lexer| LexerTables { layout: None, ..*lexer });
        let elements = Vec::with_capacity(text.len() / 4 + 4);
        let (symbols, shortcuts) = (Vec::with_capacity(64), Vec::new());
        Self { text, shapes, lexer, elements, shortcuts, symbols, end: 0, skipped: Vec::new() }
    }

    /// Tells it of the tokens that repair gave up, in the order of the text.
    pub fn skipping(self, mut skipped: Vec<Skipped>) -> Self {
        skipped.reverse();
        Self { skipped, ..self }
    }

    /// Starts with a byte-order mark of this length, which counts as a blank.
    pub fn after_mark(mut self, length: usize) -> Self {
        if length > 0 {
            self.leaf(Shapes::BLANK, 0, length);
        }
        self
    }

    #[inline(always)]
    fn leaf(&mut self, kind: u16, marks: u16, end: usize) {
        let (start, link) = (self.end as u32, self.elements.len() as u32);
        self.elements.push(Element { kind, marks, start, end: end as u32, link });
        self.end = end;
    }

    /// Adds a token. One with no width stays with the token before it.
    pub fn shift(&mut self, terminal: Terminal, start: usize, end: usize, has_text: bool) {
        let is_wide = has_text && start < end;
        if is_wide && start > self.end {
            let is_plain = |byte: &u8| matches!(byte, b' ' | b'\n' | b'\t' | b'\r');
            let is_blank = is_indentation(self.text, self.end, start)
                || self.text[self.end..start].iter().all(is_plain);
            match is_blank && self.skipped.is_empty() {
                true => self.leaf(Shapes::BLANK, 0, start),
                false => self.fill(start),
            }
        }
        self.symbols.push(self.elements.len() as u32);
        let marks = if has_text { 0 } else { Element::MISSING };
        self.leaf(
            self.shapes.tokens[terminal.0 as usize],
            marks,
            if is_wide { end } else { self.end },
        );
    }

    /// Adds all the text up to `end`, in which the parser saw no token.
    #[inline(never)]
    fn fill(&mut self, end: usize) {
        let mut first = None;
        while let Some((terminal, span)) = self.skipped.pop_if(|(_, span)| span.end <= end) {
            if span.end > span.start.max(self.end) {
                self.gap(span.start);
                first = first.or(Some(self.elements.len()));
                self.leaf(self.shapes.tokens[terminal.0 as usize], Element::GIVEN_UP, span.end);
            }
        }
        if let Some(first) = first {
            self.node(Shapes::SKIPPED, first);
        }
        self.gap(end);
    }

    fn gap(&mut self, end: usize) {
        let Self { text, lexer, elements, end: spelled, .. } = self;
        let (start, known) = (*spelled, elements.len());
        let Some(gap @ [_, ..]) = text.get(start..end) else { return };
        let mut piece = |length: usize| {
            let (from, end) =
                (core::mem::replace(spelled, start + length), (start + length) as u32);
            let kind = if trivia::is_blank(&text[from..start + length]) {
                Shapes::BLANK
            } else {
                Shapes::COMMENT
            };
            match elements[known..].last_mut() {
                Some(last) if last.kind == Shapes::BLANK && kind == Shapes::BLANK => last.end = end,
                _ => elements.push(Element {
                    kind,
                    marks: 0,
                    start: from as u32,
                    end,
                    link: elements.len() as u32,
                }),
            }
        };
        match lexer {
            Some(lexer) if !trivia::is_blank(gap) => trivia::cut(lexer, gap, piece),
            _ => piece(gap.len()),
        }
    }

    /// Makes one symbol of the last `length`. `shape` is the entry of their production.
    #[inline(always)]
    pub fn reduce(&mut self, length: usize, shape: [u32; 3]) {
        let [kind, first_role, end_role] = shape;
        if length == 0 {
            self.symbols.push(self.elements.len() as u32);
        } else if kind == 0 && first_role == end_role {
            self.symbols.truncate(self.symbols.len() + 1 - length);
        } else {
            self.close(length, kind, first_role as usize..end_role as usize);
        }
    }

    #[inline(never)]
    fn close(&mut self, length: usize, kind: u32, roles: Range<usize>) {
        let (bottom, count) = (self.symbols.len() - length, self.elements.len());
        for &[position, field, reading] in &self.shapes.roles[roles] {
            let symbol = bottom + position as usize;
            let first = self.symbols[symbol] as usize;
            let mut end = self.symbols.get(symbol + 1).map_or(count, |&next| next as usize);
            while end > first {
                let element = &mut self.elements[end - 1];
                if !element.is_extra() && element.marks & Element::FIELD == 0 {
                    element.marks |= field;
                    element.kind = if reading == 0 { element.kind } else { reading };
                }
                end = element.link as usize;
            }
        }
        let mut first = self.symbols[bottom] as usize;
        self.symbols.truncate(bottom + 1);
        if kind == 0 {
            return;
        }
        // After an empty symbol comes what stands before the next token, and that stays outside.
        while self.elements.get(first).is_some_and(Element::is_extra) {
            first += 1;
        }
        self.symbols[bottom] = first as u32;
        if kind < Shapes::JOINS {
            if first < count {
                self.node(kind as u16, first);
            }
        } else if first + length == count {
            self.elements.truncate(first + 1);
            (self.elements[first].kind, self.elements[first].end) = (kind as u16, self.end as u32);
        }
    }

    /// Gives the elements from `first` on a parent.
    #[inline(always)]
    fn node(&mut self, kind: u16, first: usize) {
        let (mut end, mut next) = (self.elements.len(), 0);
        let (mut missing, mut children) = (Element::MISSING, 0);
        while end > first {
            let child = &mut self.elements[end - 1];
            children += 1;
            missing &= child.marks;
            (next, end) = (end as u32 - 1, core::mem::replace(&mut child.link, next) as usize);
        }
        if children > SHORTCUT_DISTANCE {
            self.add_shortcuts(next, children);
        }
        let start = self.elements.get(first).map_or(0, |leaf| leaf.start);
        match self.elements.last_mut() {
            Some(last) => last.link = next,
            None => missing = 0,
        }
        let (marks, link) = (Element::NODE | missing, first as u32);
        self.elements.push(Element { kind, marks, start, end: self.end as u32, link });
    }

    /// Notes that the next element is the parent of so many `children`, from `first` on.
    #[cold]
    fn add_shortcuts(&mut self, first: u32, children: usize) {
        let (elements, parent) = (&self.elements, self.elements.len() as u32);
        let siblings = successors(Some(first), |&child| Some(elements[child as usize].link));
        let chosen = siblings.take(children).step_by(SHORTCUT_DISTANCE);
        self.shortcuts.extend(chosen.map(|child| [child, parent]));
    }

    /// The whole tree, under a root of this kind. The tokens that were not shifted are `unread`.
    pub fn finish(mut self, kind: u16, unread: impl Iterator<Item = Skipped>) -> Elements {
        let is_root = |last: &mut Element| last.kind == kind && self.symbols == [last.link];
        if let Some(root) = self.elements.pop_if(is_root) {
            // Its children become those of the new root.
            let (mut first, last) = (root.link, self.elements.len() - 1);
            while self.shortcuts.pop_if(|&mut [_, parent]| parent as usize > last).is_some() {}
            let mut child = self.elements[last].link;
            while first as usize <= last {
                let next = core::mem::replace(&mut self.elements[child as usize].link, first);
                (first, child) = (child + 1, next);
            }
        }
        self.skipped.extend(unread.filter(|(_, span)| span.start >= self.end));
        self.skipped.sort_by_key(|(_, span)| core::cmp::Reverse(span.start));
        self.fill(self.text.len());
        self.node(kind, 0);
        self.shortcuts.sort_unstable();
        Elements { all: self.elements, shortcuts: self.shortcuts }
    }
}
