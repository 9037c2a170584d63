//! What each production adds to a tree. `nlalr-core` writes it.

use crate::tables::ParseTables;

/// The shape of a grammar's trees. Kinds and fields are numbers; field 0 is none.
#[derive(Clone, Copy, Debug)]
pub struct Shapes<'a> {
    /// By terminal, the kind of its tokens.
    pub tokens: &'a [u16],
    /// By start, the kind of its root.
    pub roots: &'a [u16],
    /// By production: the kind of its node or 0, and the range of its roles. The kind of a token,
    /// plus [`Shapes::JOINS`], makes one token of its symbols.
    pub productions: &'a [[u32; 3]],
    /// The position of a symbol, the field that it fills, and the kind that a token is read as or 0.
    pub roles: &'a [[u16; 3]],
}

impl Shapes<'_> {
    /// The kind of white space.
    pub const BLANK: u16 = 0;
    /// The kind of other text that the lexer skips.
    pub const COMMENT: u16 = 1;
    /// The kind of a node of tokens that repair gave up.
    pub const SKIPPED: u16 = 2;
    /// The kind of text that is no token.
    pub const STRAY: u16 = 3;
    /// The field of the punctuation of a list, which so is not among its items.
    pub const SEPARATOR: u16 = (1 << 14) - 1;
    /// How many fields can be numbered.
    pub const FIELDS: usize = Self::SEPARATOR as usize - 2;
    /// See `productions`.
    pub const JOINS: u32 = 1 << 16;
}

impl<'a> ParseTables<'a> {
    /// The same automaton for a parse that keeps no values and knows no `!`. `zeros` has one for
    /// each terminal.
    pub const fn without_values(self, zeros: &'a [u16]) -> Self {
        let (located, error_terminal) = (false, None);
        Self { terminal_slots: zeros, eager_reductions: &[], located, error_terminal, ..self }
    }
}
