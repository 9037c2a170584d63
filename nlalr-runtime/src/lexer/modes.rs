//! The stack of lexer modes.

use super::bookmark::{Bookmark, Frames};
use super::dfa::ModeSwitch;
use core::ops::Range;

/// A mode that was left for another.
#[derive(Clone, Copy)]
pub struct Caller {
    mode: usize,
    /// The start and the end of the match that left it.
    opener: (usize, usize),
    /// The start of the outermost skipped text that left a mode. The parser never sees that text,
    /// so only the lexer can tell that it was never closed.
    unseen_opener: Option<usize>,
    /// The outermost match that entered a mode with `#[must_pop]`.
    strict_opener: Option<(usize, usize)>,
}

impl Frames<Caller> {
    /// The start of the skipped text, such as that of a comment, inside which `at` lies.
    #[inline]
    pub fn unseen_opener(&self, at: &Bookmark) -> Option<usize> {
        self.get(at.callers)?.unseen_opener
    }

    /// The start of a match whose mode has to be left before the input ends, if `at` is in one.
    #[inline]
    pub fn unclosed(&self, at: &Bookmark) -> Option<usize> {
        let caller = self.get(at.callers)?;
        caller.unseen_opener.or(caller.strict_opener.map(|(start, _)| start))
    }

    /// The token to blame if the input ends at `at`, unless skipped text entered its mode.
    pub fn opener(&self, at: &Bookmark) -> Option<Range<usize>> {
        let caller = self.get(at.callers).filter(|caller| caller.unseen_opener.is_none())?;
        let (start, end) = caller.strict_opener.unwrap_or(caller.opener);
        Some(start..end)
    }

    /// Does what the match of `span` says.
    pub fn switch(
        &mut self,
        at: &mut Bookmark,
        switch: ModeSwitch,
        span: Range<usize>,
        is_skipped: bool,
    ) {
        let mut skipped = is_skipped.then_some(span.start);
        for _ in 0..switch.pops {
            let Some(caller) = self.pop(&mut at.callers) else { break };
            at.mode = caller.mode;
            skipped = skipped.map(|start| caller.unseen_opener.unwrap_or(start));
        }
        if switch.push != ModeSwitch::NO_MODE {
            let (outer, opener) = (self.get(at.callers), (span.start, span.end));
            let caller = Caller {
                mode: at.mode,
                opener,
                unseen_opener: outer.and_then(|outer| outer.unseen_opener).or(skipped),
                strict_opener: (outer.and_then(|outer| outer.strict_opener))
                    .or(switch.must_pop.then_some(opener)),
            };
            self.push(&mut at.callers, caller);
            at.mode = switch.push as usize;
        }
    }
}
