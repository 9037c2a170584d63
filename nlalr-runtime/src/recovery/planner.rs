//! Takes the stacks from one error to the next. It knows tokens only by their kinds and places.
//!
//! Invariant: the work is linear in the input, as searches draw on a credit that each token adds to.
//! Beyond the open phrases, it holds only the last [`prices::REACH`] tokens.

use super::expectation::Expectation;
use super::likelihood::Likelihood;
use super::prices;
use super::search::{Repair, Search};
use super::tokens::{Cursor, Input, Token};
use super::trail::{Site, Trail};
use crate::gss::viable_prefix::Recognizer;
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::vec::Vec;

const MOST_CREDIT: isize = (prices::REACH * prices::PER_TOKEN) as isize;

/// Why the stacks did not go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// At the last site of the trail.
    Error,
    Accepted,
    /// The bound on trials was passed.
    Exhausted,
}

pub struct Planner<'a> {
    pub language: Language<'a>,
    pub stacks: Recognizer<'a>,
    pub cursor: Cursor,
    pub trail: Trail,
    /// The model of the tokens around an error, and the level of that error.
    likelihood: Option<(Likelihood, usize)>,
    /// The steps that searches may still take.
    credit: isize,
    /// The size of the graph after garbage was last collected.
    live_nodes: usize,
}

impl<'a> Planner<'a> {
    pub fn new(language: Language<'a>) -> Self {
        let stacks = Recognizer::new(language.tables, language.start);
        let (cursor, trail, likelihood, live_nodes) = Default::default();
        Self { language, stacks, cursor, trail, likelihood, credit: MOST_CREDIT, live_nodes }
    }

    /// Shifts the next token, which becomes the last site. If the input `goes_on`, its end is an error.
    pub fn step(&mut self, input: &mut dyn Input, goes_on: bool) -> Result<(), Halt> {
        self.make_room(input);
        let (frontier, cursor) = (self.stacks.frontier, self.cursor);
        let token = input.read(cursor, &mut |terminal| self.stacks.accepts(terminal));
        self.trail.push(token.terminal, token.margin);
        self.trail.sites.push_back(Site { frontier, cursor, token });
        self.credit = MOST_CREDIT.min(self.credit + prices::PER_TOKEN as isize);
        self.cursor = token.after;
        let is_end = token.terminal == Terminal::END;
        match !(is_end && goes_on) && self.stacks.push(token.terminal) {
            true if is_end => Err(Halt::Accepted),
            true => Ok(()),
            false if self.stacks.is_exhausted() => Err(Halt::Exhausted),
            false => Err(Halt::Error),
        }
    }

    /// Forgets what has gone out of reach.
    fn make_room(&mut self, input: &mut dyn Input) {
        self.settle(input, self.trail.sites.len().saturating_sub(prices::REACH));
        let (mut latest, mut graph) = (self.stacks.frontier, self.stacks.graph());
        if graph.size() > 2 * self.live_nodes + 8 * prices::REACH {
            let sites = self.trail.sites.iter_mut().map(|site| &mut site.frontier);
            graph.collect_garbage(&mut Vec::from_iter(sites.chain([&mut latest])));
            (self.live_nodes, self.stacks.frontier) = (graph.size(), latest);
        }
    }

    /// Adds the first `count` sites to the mended input.
    pub fn settle(&mut self, input: &mut dyn Input, count: usize) {
        self.trail.sites.drain(..count).for_each(|site| input.keep(site.token.after));
    }

    pub fn expectation(&mut self, site: Site) -> Expectation {
        Expectation::new(
            &mut self.stacks.graph(),
            self.language.glossary,
            &self.trail,
            site.frontier,
        )
    }

    /// The terminals of at most `count` tokens after the error, as far as they need no context.
    fn following(&self, input: &mut dyn Input, count: usize) -> Vec<Terminal> {
        let next = |last: &Token| {
            (last.terminal != Terminal::END).then(|| input.read(last.after, &mut |_| false))
        };
        let tokens = core::iter::successors(Some(self.trail.error().token), next);
        tokens.skip(1).take(count).map(|token| token.terminal).collect()
    }

    /// The cheapest repair of the error, if the credit lets one be found.
    pub fn search(&mut self, input: &mut dyn Input) -> Option<Repair> {
        let budget = prices::ONE_SEARCH.min(usize::try_from(self.credit).ok()? / 2);
        let level = self.trail.terminals.len();
        if self.likelihood.as_ref().is_none_or(|(_, known)| known + prices::REACH / 2 < level) {
            let before = &self.trail.terminals[level.saturating_sub(prices::REACH)..];
            let sample = [before, &self.following(input, prices::REACH)].concat();
            self.likelihood = Some((Likelihood::new(self.language, &sample), level));
        }
        let (following, (likelihood, _)) =
            (self.following(input, prices::ORDER), self.likelihood.as_ref()?);
        let (glossary, mut graph) = (self.language.glossary, self.stacks.graph());
        let (mark, lexed) = (graph.mark(), input.bytes_lexed());
        graph.allowance = budget;
        let (repair, steps) =
            Search::new(&mut graph, input, glossary, &self.trail, likelihood, &following).run();
        graph.release(mark);
        // One token can be longer than the whole budget.
        self.credit -= steps.max(input.bytes_lexed() - lexed) as isize;
        repair
    }

    /// What is done where the search finds nothing: the token is given up, or at the end of the input
    /// the innermost phrases are ended.
    pub fn last_resort(&mut self) -> Option<Repair> {
        let (Site { frontier, cursor, token }, glossary) =
            (self.trail.error(), self.language.glossary);
        let mut repair = Repair {
            site: self.trail.sites.len() - 1,
            inserted: Vec::new(),
            deleted: Vec::from([token]),
            resume: token.after,
            convinces: false,
            is_guess: false,
            opener: None,
        };
        if token.terminal != Terminal::END {
            return Some(repair);
        }
        let mut graph = self.stacks.graph();
        graph.earn(usize::MAX, frontier);
        // Among very many brackets, the shortest way is not worth its time.
        let is_deep = graph.height(frontier) > prices::REACH;
        let closer = glossary.closers().find(|&closer| is_deep && graph.accepts(frontier, closer));
        repair.inserted =
            closer.map_or_else(|| graph.completion(frontier, glossary), |own| [own].into());
        (repair.deleted, repair.resume) = (Vec::new(), cursor);
        let mark = graph.mark();
        let after =
            repair.inserted.iter().try_fold(frontier, |from, &own| graph.pass_token(from, own));
        graph.release(mark);
        (after.is_some() && !repair.inserted.is_empty()).then_some(repair)
    }

    /// Goes back to the site of `repair`, which must be the first, and on over its insertions.
    /// The caller sets the cursor.
    pub fn apply(&mut self, repair: &Repair) {
        let level = self.trail.settled();
        let (mut frontier, mut graph) = (self.trail.sites[0].frontier, self.stacks.graph());
        self.trail.sites.clear();
        self.trail.terminals.truncate(level);
        self.trail.margins.truncate(level);
        graph.allowance = usize::MAX;
        for &terminal in &repair.inserted {
            self.trail.push(terminal, None);
            frontier = graph.pass_token(frontier, terminal).unwrap_or(frontier);
        }
        self.stacks.frontier = frontier;
    }
}
