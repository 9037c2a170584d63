//! The edit of one token: what it costs, and whether it is more than a guess.

use super::judge::Scan;
use super::{Change, Repair, Search};
use crate::recovery::likelihood::bits;
use crate::recovery::prices::{self, ORDER, Price};
use crate::recovery::trail::Site;
use crate::tables::Terminal;

impl Search<'_, '_> {
    /// `None` if the edit `index` is not to be made.
    pub(super) fn price_of_one_token(&self, index: usize) -> Option<Price> {
        let (&Self { glossary, likelihood, trail, .. }, edit) = (self, &self.edits[index]);
        let inserted = match edit.last? {
            (Change::Insert(terminal), _) => Some(terminal),
            (Change::Delete(_), from) => match self.edits[from].last {
                Some((Change::Insert(terminal), _)) => Some(terminal),
                _ => None,
            },
        };
        let Site { frontier, token, .. } = trail.sites[edit.site];
        let (deleted, back) =
            ((edit.deletions > 0).then_some(token.terminal), self.error() - edit.site);
        // Any other edit of the last token of a text could join it to a phrase that was whole.
        let is_mild =
            back == 0 || deleted.is_some() && inserted.is_none_or(|own| glossary.closes(own));
        if inserted == deleted || self.is_cut_short && !is_mild {
            return None;
        }
        let is_slip =
            deleted.zip(inserted).is_some_and(|(found, meant)| self.is_slip(found, meant));
        let is_forced = |own: Terminal| {
            let fits = |&other: &Terminal| other == own || !self.graph.may_shift(frontier, other);
            back == 0 && glossary.text(own).is_some() && likelihood.terminals.iter().all(fits)
        };
        let boldness = match (inserted, deleted) {
            _ if is_slip => 0,
            // A line that ends too early leaves a fault of no width, which has to go anyway.
            (_, Some(Terminal::FAULT)) if token.start == token.end => prices::DELETING,
            (Some(own), None) if glossary.is_punctuation(own) || is_forced(own) => 0,
            (Some(own), _) if glossary.is_punctuation(own) => prices::REPLACING_BY_PUNCTUATION,
            (Some(_), _) => prices::INSERTING_A_WORD,
            (None, _) => prices::DELETING,
        };
        if !likelihood.is_counted() {
            return Some(boldness + back as Price * prices::TOKEN_BACK[1]);
        }
        let level = trail.settled() + edit.site;
        let terminal = |level: usize| {
            let after = || self.following.get(level.wrapping_sub(trail.terminals.len()));
            trail.terminals.get(level).or_else(after).copied().unwrap_or(Terminal::END)
        };
        let with = |middle: Option<Terminal>, is_written| {
            let before = (1..ORDER).rev().map(|step| terminal(level.wrapping_sub(step)));
            let after = (0..ORDER - 1).map(|step| terminal(level + edit.deletions + step));
            let (mut sequence, mut length) = ([Terminal::END; 2 * ORDER - 1], 0);
            for own in before.chain(middle).chain(after) {
                (sequence[length], length) = (own, length + 1);
            }
            likelihood.information(&sequence[..length], is_written)
        };
        // Any token is as easily left out as another, but one that is too many had to be chosen.
        let choice = deleted.filter(|_| !is_slip).map_or(0.0, |own| bits(likelihood.share(own)));
        let change = prices::BIT * (choice + with(inserted, false) - with(deleted, true));
        let others =
            back as Price * prices::TOKEN_BACK[0] + boldness / prices::LIKELIHOOD_OUTWEIGHS;
        Some((change as Price + others).clamp(prices::HINTED + 1, prices::SEVERAL_TOKENS))
    }

    /// Whether `found` is easily written for `meant`: like `=` for `==`, the reverse, or `elif` for `if`.
    fn is_slip(&self, found: Terminal, meant: Terminal) -> bool {
        let doubles = |short: &str, long: &str| long.strip_prefix(short) == Some(short);
        let is_word = !self.glossary.is_punctuation(meant);
        self.glossary.text(found).zip(self.glossary.text(meant)).is_some_and(|(found, meant)| {
            doubles(found, meant) || doubles(meant, found) || is_word && found.ends_with(meant)
        })
    }

    /// Whether `repair` inserts one fixed text where several others would do as well. A delimiter
    /// only has to stand out among its like, and only if the input never uses it.
    pub(super) fn is_guess(
        &mut self,
        Repair { site, inserted, deleted, resume, .. }: &Repair,
    ) -> bool {
        let (glossary, likelihood, (most, length)) =
            (self.glossary, self.likelihood, prices::RIVALS);
        let (&[own], [] | [_]) = (&inserted[..], &deleted[..]) else { return false };
        let is_delimiter = glossary.is_delimiter(own);
        if glossary.text(own).is_none()
            || glossary.closes(own)
            || is_delimiter && likelihood.is_used(own)
            || deleted.iter().any(|found| self.is_slip(found.terminal, own))
        {
            return false;
        }
        let (frontier, is_at_error) =
            (self.trail.sites[*site].frontier, site + deleted.len() >= self.error());
        let mut reach = |terminal| {
            let after = self.graph.pass_token(frontier, terminal)?;
            let Scan { shifted, stop, .. } = self.scan(after, *resume, is_at_error, length)?;
            Some(if stop.is_some() { shifted } else { length })
        };
        let enough = reach(own).max(Some(1));
        let others = likelihood
            .terminals
            .iter()
            .filter(|&&other| !is_delimiter || glossary.is_delimiter(other));
        others.filter(|&&other| reach(other) >= enough).nth(most).is_some()
    }
}
