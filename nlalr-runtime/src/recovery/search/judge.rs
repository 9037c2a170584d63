//! Judges an edit by reading on after it.

use super::{Edit, Move, Repair, Search};
use crate::gss::graph::Frontier;
use crate::recovery::likelihood::bits;
use crate::recovery::prices::{self, Price};
use crate::recovery::tokens::{Cursor, Token};
use crate::tables::Terminal;
use core::cmp::Reverse;

/// How the input went on after an edit.
pub(super) struct Scan {
    /// How many tokens were shifted from the error on.
    pub shifted: usize,
    /// The token that could not be.
    pub stop: Option<Token>,
    /// Whether it has passed a closer whose opener it has not.
    closes: bool,
}

impl Search<'_, '_> {
    /// Reads on after the edit `index`, and keeps it if it is the best so far.
    pub(super) fn judge(&mut self, index: usize, price: Price, step: Move) {
        let Edit { site, frontier, cursor, hint, .. } = self.edits[index];
        let ((inserted, deleted), found) = (self.changes(index), self.trail.error().token);
        // The lexer has already started afresh after a fault, and the end of a text stays as it is.
        let keeps_state = deleted.iter().any(|token| token.terminal == Terminal::FAULT)
            || self.is_cut_short && hint.is_none();
        let resume = match keeps_state {
            true => cursor,
            false => self.input.edited([self.trail.sites[site].cursor, cursor], &inserted),
        };
        if step == Move::Judge && self.input.mode(resume) != self.input.mode(cursor) {
            let price = price + prices::CHANGING_THE_MODE;
            return self.queue.push(Reverse((price, index, Move::JudgeInAnotherMode)));
        }
        let passed = (site + deleted.len()).checked_sub(self.error());
        let Some(Scan { shifted, stop, closes }) =
            self.scan(frontier, resume, passed.is_some(), prices::REACH)
        else {
            return;
        };
        let distance = shifted + passed.unwrap_or(0);
        let ends_line =
            self.glossary.layout().is_some_and(|[newline, ..]| newline == found.terminal);
        let halvings = bits(distance.min(prices::REACH) as f32 / prices::REACH as f32);
        let is_open = !closes && inserted.last().is_some_and(|&last| self.glossary.opens(last));
        let nearness = (halvings * prices::NEXT_ERROR_NEARER as f32) as Price
            + Price::from(is_open) * prices::STILL_OPEN;
        let (outcome, convinces) = match stop {
            None => (0, true),
            Some(_) if distance == 0 => return,
            // Stray text is an error of its own, and says nothing against this edit.
            Some(token) if token.terminal == Terminal::FAULT && resume == cursor => {
                (prices::NEXT_ERROR, true)
            }
            Some(_) if shifted == 0 => return,
            Some(_) if self.is_cut_short && ends_line => (prices::EARLY_END, true),
            Some(_) if shifted < prices::CONVINCING && inserted.len().max(deleted.len()) > 1 => {
                return;
            }
            Some(_) if shifted < prices::CONVINCING => {
                (prices::NEXT_ERROR_AT_ONCE + nearness, false)
            }
            Some(_) => (prices::NEXT_ERROR + nearness, true),
        };
        let price = price + outcome;
        if self.best.as_ref().is_none_or(|&(best, _)| price < best) {
            let opener = hint.and_then(|hint| hint.opener);
            let repair =
                Repair { site, inserted, deleted, resume, convinces, is_guess: false, opener };
            self.best = Some((price, repair));
        }
    }

    /// Shifts tokens until one cannot be, or `most` have been from the error on. It gives up where a
    /// cheaper edit has been with the same stacks, or if the allowance runs out.
    pub(super) fn scan(
        &mut self,
        mut frontier: Frontier,
        mut cursor: Cursor,
        is_at_error: bool,
        most: usize,
    ) -> Option<Scan> {
        // The fault of an unclosed mode starts at its opener, but comes after the tokens in the mode.
        let before = self.trail.sites.iter().rev().nth(1).map_or(0, |site| site.token.end);
        let (mark, error) = (self.graph.mark(), self.trail.error().token.start.max(before));
        let (mut shifted, mut count) = (0, 0_usize);
        let mut depth = Some(0_usize);
        let stop = loop {
            let token = self.read(frontier, cursor);
            let Some(next) = self.graph.pass_token(frontier, token.terminal) else {
                break Some(Some(token));
            };
            shifted += usize::from(is_at_error || token.end > error);
            // Each token that no rival has reached pays for its own reading.
            if shifted > self.furthest {
                self.furthest = shifted;
                self.graph.allowance += prices::PER_TOKEN;
            }
            depth = depth.and_then(|depth| {
                let outer = depth.checked_sub(self.glossary.closes(token.terminal).into())?;
                Some(outer + usize::from(self.glossary.opens(token.terminal)))
            });
            if token.terminal == Terminal::END || shifted == most {
                break Some(None);
            }
            // Rivals must compare at the same tokens, which they tell by a hash of the offset.
            let place = (token.end as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            count += 1;
            let compares =
                most == prices::REACH && token.start < token.end && (count < 8 || place >> 61 == 0);
            if compares && !self.is_new(next, place ^ u64::from(token.lexer_state)) {
                break None;
            }
            (frontier, cursor) = (next, token.after);
        };
        self.graph.release(mark);
        Some(Scan {
            shifted,
            closes: depth.is_none(),
            stop: stop.filter(|_| self.graph.allowance > 0)?,
        })
    }

    pub(super) fn read(&mut self, frontier: Frontier, cursor: Cursor) -> Token {
        let lexed = self.input.bytes_lexed();
        let token = self.input.read(cursor, &mut |terminal| self.graph.accepts(frontier, terminal));
        self.graph.spend(self.input.bytes_lexed() - lexed);
        token
    }

    pub(super) fn is_new(&mut self, frontier: Frontier, seed: u64) -> bool {
        self.seen.insert(self.graph.fingerprint(frontier, self.shared, seed))
    }
}
