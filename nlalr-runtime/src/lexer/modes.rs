//! The stack of lexer modes.

use super::bookmark::{Bookmark, Frames};
use super::tables::ModeSwitch;
use core::ops::Range;

/// A mode that was left for another.
#[derive(Clone, Copy)]
pub struct Caller {
    mode: u16,
    /// The match to blame if the input ends now: the outermost of those whose duty is the highest,
    /// or if none has a duty the innermost.
    opener: (usize, usize),
    duty: Duty,
}

/// Whether a mode has to be left before the input ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Duty {
    /// That is for the parser to say.
    None,
    /// It has `#[must_pop]`.
    Declared,
    /// Skipped text entered it. The parser never sees that text, so only the lexer can tell.
    Skipped,
}

impl Frames<Caller> {
    /// Whether `at` lies inside skipped text that has a mode of its own, such as a comment.
    #[inline]
    pub fn is_in_trivia(&self, at: &Bookmark) -> bool {
        self.get(at.callers).is_some_and(|caller| caller.duty == Duty::Skipped)
    }

    /// The start of a match whose mode has to be left before the input ends, if `at` is in one.
    #[inline]
    pub fn unclosed(&self, at: &Bookmark) -> Option<usize> {
        self.get(at.callers)
            .filter(|caller| caller.duty != Duty::None)
            .map(|caller| caller.opener.0)
    }

    /// The token to blame if the input ends at `at`, unless that lies in skipped text.
    pub fn opener(&self, at: &Bookmark) -> Option<Range<usize>> {
        let (start, end) =
            self.get(at.callers).filter(|caller| caller.duty != Duty::Skipped)?.opener;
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
        let mut opener = (span.start, span.end);
        for _ in 0..switch.pops {
            let Some(caller) = self.pop(&mut at.callers) else { break };
            at.mode = caller.mode.into();
            if is_skipped && caller.duty == Duty::Skipped {
                opener = caller.opener;
            }
        }
        if switch.push == ModeSwitch::NO_MODE {
            return;
        }
        let duty = match (is_skipped, switch.must_pop) {
            (true, _) => Duty::Skipped,
            (false, true) => Duty::Declared,
            (false, false) => Duty::None,
        };
        let outer = self.get(at.callers).filter(|outer| outer.duty >= duty.max(Duty::Declared));
        let (opener, duty) = outer.map_or((opener, duty), |outer| (outer.opener, outer.duty));
        self.push(&mut at.callers, Caller { mode: at.mode as u16, opener, duty });
        at.mode = switch.push.into();
    }
}
