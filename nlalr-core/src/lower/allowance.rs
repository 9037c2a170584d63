//! One bound on all that can grow faster than the text: instances, names, types and productions.

use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::Nonterminal;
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
        let help = "help: look for a macro or a type that grows each time it is used";
        self.charge(symbols, &rule.text, rule.span, &help)
    }

    /// Charges `symbols` to a rule that a `@not` makes copies of.
    pub fn spend_on_copies(
        &mut self,
        symbols: usize,
        rule: &Nonterminal,
    ) -> Result<(), Diagnostic> {
        self.spend_on_copies_by("`@not`", symbols, rule)
    }

    /// Charges `symbols` to a rule that `cause` makes copies of.
    pub fn spend_on_copies_by(
        &mut self,
        cause: &str,
        symbols: usize,
        rule: &Nonterminal,
    ) -> Result<(), Diagnostic> {
        let help = format!(
            "help: {cause} makes copies of this rule; move some of its symbols to a rule of their own"
        );
        self.charge(symbols, &rule.name, rule.span, &help)
    }

    fn charge(
        &mut self,
        symbols: usize,
        rule: &str,
        span: Span,
        help: &dyn std::fmt::Display,
    ) -> Result<(), Diagnostic> {
        if self.budget.spend(symbols).is_ok() {
            return Ok(());
        }
        let limit = self.limit;
        Err(Diagnostic::error(format!("expanding `{rule}` exceeds the limit of {limit} symbols"))
            .primary(span, "")
            .note(help.to_string())
            .note("help: if the size is meant, raise it with `Configuration::set_expansion_limit`"))
    }
}
