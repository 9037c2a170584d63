//! Lays out a sparse matrix, densely if it is small and otherwise with its rows overlaid.
//!
//! Source: Tarjan and Yao, "Storing a Sparse Table": first fit, fullest row first.
//!
//! Invariant: different rows get different bases, so a cell that names its column names its row.
//!
//! Departure: 64 bases are tried at once, on a bitmap of the cells in use.

use crate::support::{FastSet, sort_by_key};
use nlalr_runtime::internal as runtime;

/// The cells of a row that are not 0, in any order: the column in the upper half, then the code.
pub type Row = Vec<u32>;

/// A cell of a [`Row`].
#[inline(always)]
pub fn cell(column: u32, code: u32) -> u32 {
    column << 16 | code
}

/// There are more of these things than 16 bits can number.
pub struct TooLarge(pub &'static str);

/// `number` as the tables hold it.
pub fn narrow(number: usize, what: &'static str) -> Result<u16, TooLarge> {
    u16::try_from(number).map_err(|_| TooLarge(what))
}

/// The owner of the runtime's `Matrix`, whose documentation describes the fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub enum Matrix {
    Dense { scale: usize, cells: Vec<u16> },
    Packed { bases: Vec<u32>, cells: Vec<u32> },
}

impl Matrix {
    pub(super) fn new(rows: &[Row], columns: usize, dense_cells: usize) -> Self {
        match rows.len() * columns > dense_cells {
            true => Self::packed(rows),
            false => Self::dense(rows, columns, columns),
        }
    }

    pub(super) fn dense(rows: &[Row], columns: usize, scale: usize) -> Self {
        let mut cells = vec![0; rows.len() * columns];
        for (index, row) in rows.iter().enumerate() {
            for &cell in row {
                cells[index * columns + (cell >> 16) as usize] = cell as u16;
            }
        }
        Self::Dense { scale, cells }
    }

    fn packed(rows: &[Row]) -> Self {
        let mut distinct = FastSet::<&[u32]>::default();
        let classes: Vec<usize> = rows.iter().map(|row| distinct.insert_full(row).0).collect();
        let mut order: Vec<usize> = (0..distinct.len()).collect();
        sort_by_key(&mut order, |&class| usize::MAX - distinct[class].len());

        let (mut packer, mut bases) = (Packer::default(), vec![0; distinct.len()]);
        for class in order {
            bases[class] = packer.place(distinct[class]);
        }
        Self::Packed {
            bases: classes.iter().map(|&class| bases[class]).collect(),
            cells: packer.cells,
        }
    }

    pub(super) fn view(&self) -> runtime::Matrix<'_> {
        match self {
            Self::Dense { scale, cells } => runtime::Matrix::Dense { scale: *scale, cells },
            Self::Packed { bases, cells } => runtime::Matrix::Packed { bases, cells },
        }
    }

    pub(super) fn bytes(&self) -> usize {
        match self {
            Self::Dense { cells, .. } => size_of_val(&cells[..]),
            Self::Packed { bases, cells } => size_of_val(&bases[..]) + size_of_val(&cells[..]),
        }
    }
}

#[derive(Default)]
struct Packer {
    cells: Vec<u32>,
    used_cells: Vec<u64>,
    used_bases: Vec<u64>,
    /// The length of the last row, and the word of bases at which it fitted. Rows of one length are
    /// mostly of one shape, so the search need not start over for each.
    last_fit: (usize, usize),
}

impl Packer {
    fn place(&mut self, row: &[u32]) -> u32 {
        let width = row.iter().max().map_or(0, |cell| cell >> 16) as usize + 1;
        let words = (self.cells.len() + width) / 64 + 3;
        self.used_cells.resize(words.max(self.used_cells.len()), 0);
        self.used_bases.resize(self.used_cells.len(), 0);

        let mut word =
            if self.last_fit.0 == row.len() { self.last_fit.1.saturating_sub(32) } else { 0 };
        let base = loop {
            match self.free_bases(row, word) {
                0 => word += 1,
                free => break word * 64 + free.trailing_zeros() as usize,
            }
        };
        self.last_fit = (row.len(), word);
        self.used_bases[base / 64] |= 1 << (base % 64);
        self.cells.resize(self.cells.len().max(base + width), 0);
        for &cell in row {
            let index = base + (cell >> 16) as usize;
            self.cells[index] = cell;
            self.used_cells[index / 64] |= 1 << (index % 64);
        }
        base as u32
    }

    /// A bit for each of the 64 bases in `word` at which `row` fits.
    #[inline(always)]
    fn free_bases(&self, mut row: &[u32], word: usize) -> u64 {
        let used = self.used_cells.as_slice();
        let mut free = !self.used_bases.as_slice()[word];
        while let ([cell, rest @ ..], true) = (row, free != 0) {
            let (index, shift) = (word + (*cell >> 22) as usize, *cell >> 16 & 63);
            free &= !(used[index] >> shift | used[index + 1] << 1 << (63 - shift));
            row = rest;
        }
        free
    }
}
