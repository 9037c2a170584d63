//! One bound on all that can grow faster than the text: instances, names, types and productions.

use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::support::Budget;
use crate::syntax::tree::Name;

/// How many bytes of text count as one symbol.
pub const BYTES_PER_SYMBOL: usize = 16;

/// What a rule or a production costs before its first symbol.
pub const OVERHEAD: usize = 8;

/// A [`Budget`] whose exhaustion is an error about a rule.
pub struct Allowance {
    limit: usize,
    budget: Budget,
}

impl Allowance {
    pub fn new(limits: &Limits) -> Self {
        Self { limit: limits.expansion_size, budget: Budget::new(limits.expansion_size as u64) }
    }

    /// Charges `symbols` to the written `rule`.
    pub fn spend(&mut self, symbols: usize, rule: &Name) -> Result<(), Diagnostic> {
        if self.budget.spend(symbols).is_ok() {
            return Ok(());
        }
        let (Name { text: rule, span }, limit) = (rule, self.limit);
        Err(Diagnostic::error(format!("expanding `{rule}` exceeds the limit of {limit} symbols"))
            .primary(*span, "")
            .note("help: look for a macro or a type that grows each time it is used")
            .note("help: if the size is meant, raise it with `Configuration::set_expansion_limit`"))
    }
}
