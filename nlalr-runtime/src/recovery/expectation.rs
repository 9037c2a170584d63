//! What can come at one place, and which bracket is open there.

use super::trail::Trail;
use crate::gss::graph::{Frontier, Graph};
use crate::tables::Terminal;
use crate::tables::glossary::Glossary;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

#[derive(Default)]
pub struct Expectation {
    /// Every terminal that can come, ascending, with the height of the stack after it. Those that
    /// end the most phrases leave the lowest.
    pub terminals: Vec<(Terminal, usize)>,
    /// The indices in the glossary of the phrases that can come.
    pub phrases: Vec<usize>,
    /// Those of the terminals that would only go on with the phrase before them.
    pub operators: Vec<Terminal>,
    /// The levels of the tokens that open the bracket to blame. The last is the opener itself.
    pub open: Option<RangeInclusive<usize>>,
}

impl Expectation {
    /// `trail` must lead to `frontier`.
    pub fn new(
        graph: &mut Graph<'_>,
        glossary: &Glossary<'_>,
        trail: &Trail,
        frontier: Frontier,
    ) -> Self {
        let (mark, allowance, mut expectation) = (graph.mark(), graph.allowance, Self::default());
        let mut after = vec![None; glossary.labels.len()];
        for terminal in [Terminal::END].into_iter().chain(graph.tables.input_terminals()) {
            let mut parts = glossary.parts_of(terminal);
            let first = graph.pass_token(frontier, parts.next().unwrap_or(terminal));
            let last = first
                .and_then(|first| parts.try_fold(first, |from, part| graph.pass_token(from, part)));
            if last.is_some() || graph.allowance == 0 {
                expectation.terminals.push((terminal, graph.height(first.unwrap_or(frontier))));
            }
            (after[terminal.0 as usize], graph.allowance) = (first, allowance);
        }

        let after = |terminal: Terminal| after[terminal.0 as usize];
        let can_come = |&index: &usize| {
            let (rule, firsts) = glossary.phrase(index);
            let mut frontiers = firsts.map(after);
            frontiers.clone().all(|frontier| frontier.is_some())
                && frontiers
                    .any(|frontier| frontier.is_some_and(|own| graph.starts_below(own, 1, rule)))
        };
        expectation.phrases.extend((0..glossary.phrases.len()).filter(can_come));

        let others = expectation.terminals.iter().map(|&(terminal, _)| terminal);
        let operates = |&terminal: &Terminal| {
            let first = glossary.parts_of(terminal).next().unwrap_or(terminal);
            after(terminal).is_some_and(|own| {
                glossary.operations(first).any(|rule| graph.starts_below(own, 2, rule))
            })
        };
        expectation.operators = others.clone().filter(operates).collect();
        let shifted = glossary.closers().chain(others).find_map(after);
        let openers =
            shifted.map(|shifted| Vec::from_iter(trail.openers(graph, glossary, shifted)));
        expectation.open = openers.and_then(|openers| expectation.blame(glossary, trail, &openers));
        graph.release(mark);
        expectation
    }

    /// The innermost of `openers` whose closer can come, or else the innermost.
    fn blame(
        &self,
        glossary: &Glossary<'_>,
        trail: &Trail,
        openers: &[usize],
    ) -> Option<RangeInclusive<usize>> {
        let can_close = |&&level: &&usize| self.closer(glossary, trail.terminals[level]).is_some();
        let level = *openers.iter().find(can_close).or(openers.first())?;
        // The word of a tag, such as `{% if a %}`, goes with the bracket before it.
        let is_tag = |&before: &usize| {
            !glossary.is_punctuation(trail.terminals[level])
                && glossary.opens(trail.terminals[before])
                && !openers.contains(&before)
        };
        Some(level.checked_sub(1).filter(is_tag).unwrap_or(level)..=level)
    }

    /// The closer of `opener` that can come.
    pub fn closer(&self, glossary: &Glossary<'_>, opener: Terminal) -> Option<Terminal> {
        glossary.closers_of(opener).find(|&closer| self.height(closer).is_some())
    }

    /// The height of the stack after `terminal`, if that can come.
    pub fn height(&self, terminal: Terminal) -> Option<usize> {
        let index = self.terminals.binary_search_by_key(&terminal, |&(own, _)| own).ok()?;
        self.terminals.get(index).map(|&(_, height)| height)
    }
}
