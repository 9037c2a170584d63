//! The sets of terminals in the tables, each stored once.

use super::matrix::{TooLarge, narrow};
use crate::grammar::TerminalId;
use crate::support::{FastSet, IdSet};

pub struct SetPool {
    columns: usize,
    sets: FastSet<IdSet<TerminalId>>,
}

impl SetPool {
    pub fn new(columns: usize) -> Self {
        Self { columns, sets: FastSet::default() }
    }

    pub fn intern(&mut self, set: &IdSet<TerminalId>) -> Result<u16, TooLarge> {
        let known = self.sets.get_index_of(set);
        narrow(known.unwrap_or_else(|| self.sets.insert_full(set.clone()).0), "lookahead sets")
    }

    pub fn into_words(self) -> Vec<u32> {
        let width = self.columns.div_ceil(32);
        let mut words = vec![0; self.sets.len() * width];
        for (index, set) in self.sets.iter().enumerate() {
            for column in set.iter().map(super::codes::terminal_code) {
                words[index * width + column as usize / 32] |= 1 << (column % 32);
            }
        }
        words
    }
}
