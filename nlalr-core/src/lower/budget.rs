//! One bound on all that can grow faster than the text: instances, names, types and productions.

use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limits;

/// How many bytes of text count as one symbol.
pub const BYTES_PER_SYMBOL: usize = 16;

/// What a rule or a production costs before its first symbol.
pub const OVERHEAD: usize = 8;

pub struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub fn new(limits: &Limits) -> Self {
        Self { limit: limits.expansion_size, spent: 0 }
    }

    /// Charges `symbols` to the written rule of this name and place.
    pub fn spend(&mut self, symbols: usize, rule: &str, span: Span) -> Result<(), Diagnostic> {
        self.spent = self.spent.saturating_add(symbols);
        if self.spent <= self.limit {
            return Ok(());
        }
        let limit = self.limit;
        Err(Diagnostic::error(format!("expanding `{rule}` exceeds the limit of {limit} symbols"))
            .primary(span, "")
            .note("help: look for a macro or a type that grows each time it is used")
            .note("help: if the size is meant, raise it with `Configuration::set_expansion_limit`"))
    }
}
