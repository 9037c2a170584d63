//! The places where indentation disagrees with the brackets. A lost bracket often shows only many
//! lines later, and then one of these is where it belongs.
//!
//! Invariant: they are only hints to the search, so an oddly indented text gets no worse a repair.

use super::trail::{Site, Trail};
use crate::gss::graph::{Frontier, Graph};
use crate::tables::Terminal;
use crate::tables::glossary::Glossary;
use alloc::vec::Vec;

/// An edit of one bracket.
#[derive(Clone, Copy)]
pub struct Hint {
    /// The index of its site.
    pub site: usize,
    /// The bracket that is missing there; `None` if the one there is too many.
    pub inserted: Option<Terminal>,
    /// For a missing closer, the level of its opener.
    pub opener: Option<usize>,
}

#[derive(Default)]
pub struct Hints {
    /// Earliest first.
    pub brackets: Vec<Hint>,
    /// The sites at which indented lines start that may have lost the line above them.
    pub blocks: Vec<usize>,
}

/// A bracket that is open.
struct Open {
    level: usize,
    /// The indentation of its statement: the least of those that are deeper than the bracket around it.
    margin: u32,
}

pub struct Indentation<'s, 'a> {
    pub graph: &'s mut Graph<'a>,
    pub glossary: &'s Glossary<'s>,
    pub trail: &'s Trail,
}

impl Indentation<'_, '_> {
    /// The hints for the error. Of brackets that disagree with their lines, it keeps the `kept`
    /// earliest and as many of the latest.
    pub fn hints(&mut self, kept: usize) -> Hints {
        let (Trail { sites, terminals, margins }, glossary) = (self.trail, self.glossary);
        let (error, found, mut hints) =
            (sites.len() - 1, self.trail.error().token, Hints::default());
        let is_flat = margins[self.trail.settled()..].iter().all(|&margin| margin == 0);
        if is_flat && glossary.layout().is_none() {
            return hints;
        }
        for site in 0..sites.len() {
            self.check_line_start(site, &mut hints.brackets);
            self.check_closer(site, &mut hints.brackets);
            if hints.brackets.len() > 4 * kept {
                hints.brackets.drain(kept..2 * kept);
            }
        }
        let count = hints.brackets.len();
        hints.brackets.drain(kept.min(count)..count.saturating_sub(kept).max(kept.min(count)));
        let lacks_opener = |hint: &&Hint| hint.inserted.is_some_and(|own| glossary.opens(own));
        hints.blocks.extend(hints.brackets.iter().filter(lacks_opener).map(|hint| hint.site));

        // An `else` ends the deeper lines above it.
        hints.blocks.extend(found.margin.map(|margin| self.deeper_lines(error, margin)));

        // The error may also lie within the lines that lost their head.
        if let Some(less) = margins[margins.len() - 1].checked_sub(1) {
            let site = self.deeper_lines(error, less);
            let before = terminals[..self.trail.settled() + site].last();
            if !before.is_some_and(|&last| glossary.opens(last)) && !glossary.closes(found.terminal)
            {
                let hint =
                    |[opener, _]: [_; 2]| Hint { site, inserted: Some(opener), opener: None };
                hints.brackets.extend(glossary.brackets().map(hint));
            }
            hints.blocks.push(site);
        }
        hints
    }

    /// The first of the sites right before `site` whose lines are indented beyond `margin`.
    fn deeper_lines(&self, site: usize, margin: u32) -> usize {
        let before = &self.trail.margins[self.trail.settled()..][..site];
        site - before.iter().rev().take_while(|&&line| line > margin).count()
    }

    /// A line that is indented no further than an open bracket should come after its closer.
    fn check_line_start(&mut self, site: usize, hints: &mut Vec<Hint>) {
        let Site { frontier, token, .. } = self.trail.sites[site];
        let Some(margin) = token.margin else { return };
        // Under `layout`, the closer would bring back a line break before the token.
        let next = self.glossary.layout().is_none().then_some(token.terminal);
        for closer in self.glossary.closers() {
            if let Some(open) = self.closed_by(frontier, closer, next)
                && (margin < open.margin || margin == open.margin && closer != token.terminal)
                && hints.iter().all(|hint| hint.opener != Some(open.level))
            {
                hints.push(Hint { site, inserted: Some(closer), opener: Some(open.level) });
            }
        }
    }

    /// A closer that is indented further than its opener is too many, or lacks an opener before the
    /// deeper lines above it. One that agrees with its opener clears that of suspicion.
    fn check_closer(&mut self, site: usize, hints: &mut Vec<Hint>) {
        let (Trail { sites, margins, .. }, glossary) = (self.trail, self.glossary);
        let Site { frontier, token, .. } = sites[site];
        if !glossary.closes(token.terminal) {
            return;
        }
        if let Some(open) = self.closed_by(frontier, token.terminal, None) {
            if margins[self.trail.settled() + site] < open.margin {
                return;
            }
            hints.retain(|hint| hint.opener != Some(open.level));
            if token.margin.is_some_and(|own| [open.margin, margins[open.level]].contains(&own)) {
                return;
            }
        }
        let Some(first) = token.margin.map(|margin| self.deeper_lines(site, margin)) else {
            return;
        };
        let (Site { frontier, token: next, .. }, mark) = (sites[first], self.graph.mark());
        let fits = |&[opener, closer]: &[Terminal; 2]| {
            closer == token.terminal
                && (self.graph.pass_token(frontier, opener))
                    .is_some_and(|after| self.graph.accepts(after, next.terminal))
        };
        if let Some([opener, _]) = glossary.brackets().find(fits).filter(|_| first < site) {
            hints.push(Hint { site: first, inserted: Some(opener), opener: None });
        }
        self.graph.release(mark);
        if site + 1 < sites.len() {
            hints.push(Hint { site, inserted: None, opener: None });
        }
    }

    /// The bracket that `closer` would close after `frontier`, if `next` could follow it.
    fn closed_by(
        &mut self,
        frontier: Frontier,
        closer: Terminal,
        next: Option<Terminal>,
    ) -> Option<Open> {
        let mark = self.graph.mark();
        let after = self.graph.pass_token(frontier, closer);
        let after = after.filter(|&after| next.is_none_or(|next| self.graph.accepts(after, next)));
        let open = after.and_then(|after| self.innermost(after));
        self.graph.release(mark);
        open
    }

    fn innermost(&self, frontier: Frontier) -> Option<Open> {
        let mut openers = self.trail.openers(self.graph, self.glossary, frontier);
        let (level, outer, margins) = (openers.next()?, openers.next(), &self.trail.margins);
        let symbols = self.graph.symbols(frontier).filter(|symbol| !symbol.is_empty());
        let inside = symbols.map(|symbol| symbol.start).take_while(|&start| Some(start) != outer);
        let lines = inside.filter(|&start| start < level).map(|start| margins[start]);
        let deeper = lines.filter(|&margin| outer.is_none_or(|outer| margin > margins[outer]));
        Some(Open { level, margin: deeper.fold(margins[level], u32::min) })
    }
}
