//! Where a lexer stands, in a form that is cheap to copy and to return to.

use alloc::vec::Vec;

/// The state of a lexer between two tokens.
#[derive(Clone, Copy, Default)]
pub struct Bookmark {
    /// The first byte that has not been read.
    pub position: usize,
    pub(super) last_end: usize,
    pub(super) mode: usize,
    pub(super) callers: Top,
    /// The part of a cut token that comes next, or 0; and the entry that matched the token.
    pub(super) part: u16,
    pub(super) cut_entry: u16,
    pub(super) line: Line,
}

impl Bookmark {
    /// The part of it that the tokens before it decide, rather than its place in the text.
    pub fn nesting(&self) -> (usize, usize, Top) {
        (self.line.depth, self.mode, self.callers)
    }
}

/// What `layout` knows of the current line.
#[derive(Clone, Copy, Default)]
pub struct Line {
    pub start: usize,
    pub has_token: bool,
    /// How many brackets are open.
    pub depth: usize,
    /// The indents that are still to be yielded, or if negative the dedents.
    pub owed: isize,
    /// The end of some white space with a line break, and the entry that matched it.
    pub blanks: (usize, u16),
    pub blocks: Top,
}

/// One of the stacks in [`Frames`]. The default is the empty one.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Top(usize);

/// Stacks that share their bottoms, so that a [`Bookmark`] need only name a top.
pub struct Frames<T> {
    frames: Vec<(T, Top)>,
    /// Whether a popped frame may be wanted again.
    keeps: bool,
    kept: usize,
}

/// Fewer frames are not worth freeing.
const SPARE_FRAMES: usize = 4_096;

impl<T: Copy> Frames<T> {
    #[inline]
    pub fn new(keeps: bool) -> Self {
        Self { frames: Vec::new(), keeps, kept: 0 }
    }

    #[inline]
    pub fn get(&self, top: Top) -> Option<T> {
        self.frames.get(top.0.wrapping_sub(1)).map(|&(frame, _)| frame)
    }

    pub fn push(&mut self, top: &mut Top, frame: T) {
        self.frames.push((frame, *top));
        *top = Top(self.frames.len());
    }

    /// Frees all but the stack `top`, if they have come to outnumber what was last kept. It tells
    /// whether it did.
    pub fn keep_only(&mut self, top: &mut Top) -> bool {
        if self.frames.len() < 2 * self.kept + SPARE_FRAMES {
            return false;
        }
        let stack = Vec::from_iter(core::iter::from_fn(|| self.pop(top)));
        self.frames.clear();
        stack.iter().rev().for_each(|&frame| self.push(top, frame));
        self.kept = stack.len();
        true
    }

    pub fn pop(&mut self, top: &mut Top) -> Option<T> {
        let &(frame, below) = self.frames.get(top.0.wrapping_sub(1))?;
        *top = below;
        if !self.keeps {
            self.frames.pop();
        }
        Some(frame)
    }
}
