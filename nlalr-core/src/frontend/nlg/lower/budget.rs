//! One bound on all that can grow faster than the text: instances, names, types and productions.

use crate::frontend::nlg::syntax::tree::Name;
use crate::grammar::{Grammar, Nonterminal};
use crate::support::Budget;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::Limits;

/// How many bytes of text count as one symbol.
pub const BYTES_PER_SYMBOL: usize = 16;

/// How many bytes of a name count as one symbol in each copy. Most names thus cost nothing.
pub const BYTES_PER_COPY: usize = 64;

/// How many members of a set of terminals count as one symbol.
const TERMINALS_PER_SYMBOL: usize = 256;

/// What a rule or a production costs before its first symbol.
pub const OVERHEAD: usize = 8;

/// A [`Budget`] whose exhaustion is an error about a rule.
pub struct ExpansionBudget {
    limit: usize,
    symbols: Budget,
    /// The most productions that inlining has set out to make of one alternative.
    pub most_inlined: usize,
}

impl ExpansionBudget {
    pub fn new(limits: &Limits) -> Self {
        Self {
            limit: limits.expansion_size,
            symbols: Budget::new(limits.expansion_size as u64),
            most_inlined: 0,
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.symbols.left() == 0
    }

    /// Charges for this many `sets` of terminals, which `cause` needs.
    pub fn spend_on_sets(
        &mut self,
        cause: &str,
        sets: usize,
        grammar: &Grammar,
    ) -> Result<(), Diagnostic> {
        let symbols = sets * (grammar.terminals.len() / TERMINALS_PER_SYMBOL);
        let Some(start) = grammar.starts.first().filter(|_| symbols > 0) else { return Ok(()) };
        let rule = &grammar.nonterminals[start.nonterminal];
        let help =
            format!("help: {cause} keeps sets of terminals for each rule, and both are very many");
        self.charge(symbols, &rule.name, rule.span, &help)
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
        if self.symbols.spend(symbols).is_ok() {
            return Ok(());
        }
        let limit = self.limit;
        Err(Diagnostic::error(format!("expanding `{rule}` exceeds the limit of {limit} symbols"))
            .primary(span, "")
            .note(help.to_string())
            .note("help: if the size is meant, raise it with `Configuration::set_expansion_limit`"))
    }
}
