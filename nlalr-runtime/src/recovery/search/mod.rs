//! The search for the repair of one syntax error.
//!
//! Sources: Baker, "Extending Lookahead for LR Parsers", section 7, for judging an edit by how far the
//! input can be scanned after it; Dijkstra's algorithm, for meeting the edits cheapest first.
//!
//! An edit starts at one site, inserts some tokens and then deletes some. It grows by one [`Move`] at
//! a time, and is judged by reading on. No action runs. The prices stand in [`prices`].
//!
//! Invariant: no edit that is still queued can cost less than its place in the queue says, so the
//! search ends when that is no less than the best so far. It also ends when its steps are spent.
//!
//! Departure: the scan follows only those reduce-arcs that the stack allows. Baker's machine follows
//! them all and so cannot count brackets: to it, inserting `]` or `[` often looks equally good, and
//! the wrong one makes a second error later.

mod judge;
mod one_token;

use super::indentation::{Hint, Indentation};
use super::likelihood::Likelihood;
use super::prices::{self, Price};
use super::tokens::{Cursor, Input, Token};
use super::trail::{Site, Trail};
use crate::gss::graph::{Frontier, Graph};
use crate::tables::Terminal;
use crate::tables::glossary::{Ending, Glossary};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter::successors;
use core::ops::Range;

/// The edit that won.
pub struct Repair {
    /// The index of its site.
    pub site: usize,
    pub inserted: Vec<Terminal>,
    pub deleted: Vec<Token>,
    /// Where the input goes on.
    pub resume: Cursor,
    /// Whether it goes on well.
    pub convinces: bool,
    /// Whether several other tokens would do as well as the one that it inserts.
    pub is_guess: bool,
    /// If indentation has placed a closer, the level of its opener.
    pub opener: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    /// Read on after the edit.
    Judge,
    /// The same, for an edit that has been charged for changing the lexer's mode.
    JudgeInAnotherMode,
    Delete,
    /// Insert the next token that the open phrases need.
    InsertNeeded,
    InsertOpener,
    InsertAny,
}

#[derive(Clone, Copy)]
enum Change {
    Insert(Terminal),
    Delete(Token),
}

#[derive(Clone)]
struct Edit {
    site: usize,
    /// Its last change, and the edit that it grew from.
    last: Option<(Change, usize)>,
    /// The stacks after its insertions, and the input after its deletions.
    frontier: Frontier,
    cursor: Cursor,
    insertions: usize,
    deletions: usize,
    /// The sum of the prices of its tokens.
    price: Price,
    /// How many more tokens it may insert that no phrase needs.
    free: usize,
    /// What the open phrases still need, as a range of [`Search::needed`].
    needed: Range<usize>,
    hint: Option<Hint>,
}

pub struct Search<'s, 'a> {
    graph: &'s mut Graph<'a>,
    input: &'s mut dyn Input,
    glossary: &'s Glossary<'s>,
    trail: &'s Trail,
    likelihood: &'s Likelihood,
    /// The tokens that follow the error, as far as likelihood looks.
    following: &'s [Terminal],
    /// Whether only the ends of lines and blocks come from the error on.
    is_cut_short: bool,
    edits: Vec<Edit>,
    needed: Vec<Terminal>,
    queue: BinaryHeap<Reverse<(Price, usize, Move)>>,
    /// The fingerprints of where dearer edits need not go again, and the size of the graph before.
    seen: BTreeSet<u64>,
    shared: usize,
    best: Option<(Price, Repair)>,
    /// The most tokens that any edit has let be shifted.
    furthest: usize,
}

impl<'s, 'a> Search<'s, 'a> {
    pub fn new(
        graph: &'s mut Graph<'a>,
        input: &'s mut dyn Input,
        glossary: &'s Glossary<'s>,
        trail: &'s Trail,
        likelihood: &'s Likelihood,
        following: &'s [Terminal],
    ) -> Self {
        let (edits, needed, queue, seen, best, furthest) = Default::default();
        let (shared, mut next) = (graph.size(), trail.error().token);
        for _ in 0..prices::REACH {
            if !glossary.is_layout(next.terminal) {
                break;
            }
            next = input.read(next.after, &mut |_| true);
        }
        let is_cut_short = next.terminal == Terminal::END;
        Self {
            graph,
            input,
            glossary,
            trail,
            likelihood,
            following,
            is_cut_short,
            edits,
            needed,
            queue,
            seen,
            shared,
            best,
            furthest,
        }
    }

    /// The cheapest repair that can be found within the graph's allowance, and the steps that it took.
    pub fn run(mut self) -> (Option<Repair>, usize) {
        let (budget, mut making) = (self.graph.allowance, 0);
        self.start();
        while let Some(Reverse((price, index, step))) = self.queue.pop()
            && self.best.as_ref().is_none_or(|&(best, _)| price < best)
            && self.graph.spend(1)
        {
            let convinced = self.best.as_ref().is_some_and(|(_, best)| best.convinces);
            let (before, is_longer) = (self.graph.allowance, price >= prices::SEVERAL_TOKENS);
            match step {
                Move::Judge | Move::JudgeInAnotherMode => self.judge(index, price, step),
                // The other half is kept for judging.
                _ if before < budget / 2 && !is_longer => {}
                _ if making > prices::MAKING_EDITS[usize::from(convinced)] => {}
                Move::Delete => self.delete(index),
                _ => self.insert(index, step),
            }
            if is_longer && step >= Move::Delete {
                making += before.saturating_sub(self.graph.allowance);
            }
        }
        let granted = budget + self.furthest * prices::PER_TOKEN;
        self.graph.allowance += budget;
        let best =
            self.best.take().map(|(_, best)| Repair { is_guess: self.is_guess(&best), ..best });
        (best, (granted + budget).saturating_sub(self.graph.allowance))
    }

    fn error(&self) -> usize {
        self.trail.sites.len() - 1
    }

    /// Queues the empty edit at each site where one may start.
    fn start(&mut self) {
        let (glossary, trail, error) = (self.glossary, self.trail, self.error());
        // The scan for hints is paid for by the tokens that it passes.
        let allowance = core::mem::replace(&mut self.graph.allowance, prices::ONE_SEARCH);
        let hints = Indentation { graph: self.graph, glossary, trail }.hints(prices::HINTS);
        self.graph.allowance = allowance;
        for &hint in &hints.brackets {
            let index = self.add_start(hint.site, false, Some(hint));
            match hint.inserted {
                Some(terminal) => self.grow(index, terminal, 0, None),
                None => self.delete(index),
            }
        }
        // A text that is cut short is sound up to its last token.
        let (back, mut lines) =
            (if self.is_cut_short { 1 } else { prices::BACKING_UP }, hints.blocks);
        lines.extend(trail.sites.iter().rposition(|site| site.token.margin.is_some()));
        lines.retain(|_| !self.is_cut_short);
        let near = error.saturating_sub(back)..=error;
        for site in BTreeSet::from_iter(near.chain(lines.iter().copied())).into_iter().rev() {
            let index = self.add_start(site, site == error || lines.contains(&site), None);
            self.queue_moves(index);
        }
    }

    fn add_start(&mut self, site: usize, may_grow: bool, hint: Option<Hint>) -> usize {
        let Site { frontier, cursor, .. } = self.trail.sites[site];
        let (last, insertions, deletions, price, needed) = Default::default();
        self.edits.push(Edit {
            site,
            last,
            frontier,
            cursor,
            insertions,
            deletions,
            price,
            free: if may_grow { prices::FREE_INSERTIONS } else { 0 },
            needed,
            hint,
        });
        self.edits.len() - 1
    }

    /// Whether so many insertions and deletions at `site` are priced as the edit of one token.
    fn is_single(&self, site: usize, insertions: usize, deletions: usize) -> bool {
        insertions.max(deletions) <= 1 && self.error() - site <= prices::BACKING_UP
    }

    fn queue_moves(&mut self, index: usize) {
        let Edit { site, insertions, deletions, price, free, ref needed, .. } = self.edits[index];
        let back = self.error() - site;
        let (is_empty, may_insert) = (insertions + deletions == 0, deletions == 0);
        // Edits of one token are made first, the nearest first, as only then is their price known.
        let at = |is_single: bool, next: Price| match is_single {
            true => Price::MIN + back as Price,
            false => prices::SEVERAL_TOKENS + price + next,
        };
        let deletes_one = self.is_single(site, insertions, deletions + 1);
        let may_delete = deletes_one || back == 0 || insertions == 0 && !self.is_cut_short;
        let first = at(self.is_single(site, 1, 0), prices::NEEDED_TOKEN);
        let moves = [
            (Move::Delete, may_delete, at(deletes_one, 0)),
            (Move::InsertAny, is_empty, first),
            (
                Move::InsertNeeded,
                may_insert && (!needed.is_empty() || is_empty && back == 0),
                at(false, 0),
            ),
            (Move::InsertOpener, may_insert && free > 0 && !is_empty, at(false, prices::OPENER)),
            (Move::InsertAny, may_insert && free > 0 && !is_empty, at(false, prices::OTHER_TOKEN)),
        ];
        let open = moves.into_iter().filter(|&(_, is_open, _)| is_open);
        self.queue.extend(open.map(|(step, _, price)| Reverse((price, index, step))));
    }

    fn delete(&mut self, index: usize) {
        let (edit, found) = (self.edits[index].clone(), self.trail.error().token);
        let token = match self.trail.sites.get(edit.site + edit.deletions) {
            Some(site) => site.token,
            None => self.read(edit.frontier, edit.cursor),
        };
        // What is given up ends with the line of the error.
        if token.terminal == Terminal::END
            || token.margin.is_some() && token.start > found.start && token.start < token.end
        {
            return;
        }
        // Stray text has to go anyway, and the end of a block is no text at all.
        let price = match token.terminal {
            Terminal::FAULT if token.after == found.after => 0,
            own if self.glossary.is_layout(own) && token.start == token.end => prices::NEEDED_TOKEN,
            _ => prices::DELETED_TOKEN,
        };
        let last = Some((Change::Delete(token), index));
        let (deletions, price) = (edit.deletions + 1, edit.price + price);
        self.add(Edit { last, cursor: token.after, deletions, price, ..edit });
    }

    fn insert(&mut self, index: usize, step: Move) {
        let (Edit { frontier, insertions, mut needed, site, .. }, glossary) =
            (self.edits[index].clone(), self.glossary);
        if step == Move::InsertNeeded {
            if needed.is_empty() {
                let tokens = self.graph.completion(frontier, glossary);
                needed = self.need(tokens.into_iter());
            }
            if let Some(next) = needed.next() {
                self.grow(index, self.needed[next], prices::NEEDED_TOKEN, Some(needed));
            }
            return;
        }
        if !self.is_new(frontier, !((site as u64) << 8 | step as u64)) {
            return;
        }
        let newline = glossary.layout().map(|[newline, ..]| newline);
        for &terminal in &self.likelihood.terminals {
            let price = match (insertions, glossary.opens(terminal) || Some(terminal) == newline) {
                (0, _) => prices::NEEDED_TOKEN,
                (_, true) if step == Move::InsertOpener => prices::OPENER,
                (_, false) if step == Move::InsertAny => prices::OTHER_TOKEN,
                _ => continue,
            };
            self.grow(index, terminal, price, None);
        }
    }

    fn need(&mut self, tokens: impl Iterator<Item = Terminal>) -> Range<usize> {
        let start = self.needed.len();
        self.needed.extend(tokens.filter(|&terminal| terminal != Terminal::END));
        start..self.needed.len()
    }

    /// Adds the edit `index` followed by `terminal`, if that can come. Unless it is known what is
    /// `needed` after it, that is the rest of the phrase which it begins or goes on with.
    fn grow(
        &mut self,
        index: usize,
        terminal: Terminal,
        price: Price,
        needed: Option<Range<usize>>,
    ) {
        let from = self.edits[index].frontier;
        let shifted =
            self.graph.may_shift(from, terminal).then(|| self.graph.pass_token(from, terminal));
        let (Some(Some(frontier)), edit) = (shifted, self.edits[index].clone()) else { return };
        let ending = self.graph.ending(frontier, self.glossary).filter(|_| edit.free > 0);
        let free = edit.free.saturating_sub(needed.is_none().into());
        let needed =
            needed.unwrap_or_else(|| self.need(ending.into_iter().flat_map(Ending::tokens)));
        let last = Some((Change::Insert(terminal), index));
        let (insertions, price) = (edit.insertions + 1, edit.price + price);
        self.add(Edit { last, frontier, insertions, price, free, needed, ..edit });
    }

    fn add(&mut self, edit: Edit) {
        let Edit { site, insertions, deletions, price, hint, .. } = edit;
        let index = self.edits.len();
        self.edits.push(edit);
        self.graph.spend(prices::ONE_EDIT);
        let price = match hint {
            Some(_) => Some(prices::HINTED + price),
            None if self.is_single(site, insertions, deletions) => self.price_of_one_token(index),
            None => Some(prices::SEVERAL_TOKENS + price),
        };
        self.queue.extend(price.map(|price| Reverse((price, index, Move::Judge))));
        match hint {
            None => self.queue_moves(index),
            // Under `layout`, a line cannot end before all its brackets have.
            Some(Hint { opener: Some(_), .. })
                if self.glossary.layout().is_some() && insertions < prices::FREE_INSERTIONS =>
            {
                self.queue.extend(price.map(|price| Reverse((price, index, Move::InsertNeeded))));
            }
            Some(_) => {}
        }
    }

    fn changes(&self, index: usize) -> (Vec<Terminal>, Vec<Token>) {
        let (mut inserted, mut deleted) = (Vec::new(), Vec::new());
        for (change, _) in successors(self.edits[index].last, |&(_, from)| self.edits[from].last) {
            match change {
                Change::Insert(terminal) => inserted.push(terminal),
                Change::Delete(token) => deleted.push(token),
            }
        }
        inserted.reverse();
        deleted.reverse();
        (inserted, deleted)
    }
}
