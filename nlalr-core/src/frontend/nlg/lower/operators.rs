//! The `precedence { }` block.

use super::names;
use crate::frontend::nlg::syntax::tree::{Atom, PrecedenceLine, Spelling};
use crate::grammar::{Level, LevelId};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, IdVec};

struct Operator {
    level: LevelId,
    span: Span,
    named_by_attribute: bool,
}

pub struct Operators {
    pub levels: IdVec<LevelId, Level>,
    operators: FastMap<Spelling, Operator>,
}

impl Operators {
    pub fn new(lines: &[PrecedenceLine], log: &mut Vec<Diagnostic>) -> Self {
        let (mut levels, mut operators) = (IdVec::new(), FastMap::default());
        for line in lines {
            let level = levels.push(Level { associativity: line.associativity, span: line.span });
            for Atom { spelling, span } in &line.operators {
                let operator = Operator { level, span: *span, named_by_attribute: false };
                if let Some(first) = operators.insert(spelling.clone(), operator) {
                    let message = format!("the precedence of `{spelling}` is declared twice");
                    log.push(names::twice(message, first.span, *span));
                }
            }
        }
        Self { levels, operators }
    }

    pub fn level(&self, spelling: &Spelling) -> Option<LevelId> {
        self.operators.get(spelling).map(|operator| operator.level)
    }

    /// Notes that a `#[prec]` names `spelling`, which then need not be a terminal.
    pub fn mark_named(&mut self, spelling: &Spelling) {
        if let Some(operator) = self.operators.get_mut(spelling) {
            operator.named_by_attribute = true;
        }
    }

    /// The level that `#[prec(spelling)]` gives.
    pub fn required_level(
        &self,
        spelling: &Spelling,
        span: Span,
        log: &mut Vec<Diagnostic>,
    ) -> Option<LevelId> {
        let level = self.level(spelling);
        if level.is_none() {
            let fault = Diagnostic::error(format!("`{spelling}` has no declared precedence"))
                .primary(span, "it is on no line of `precedence { }`");
            names::report_unknown(fault, spelling.text(), &mut self.operators.keys().cloned(), log);
        }
        level
    }

    /// The operators that no `#[prec]` names, each of which should be a terminal.
    pub fn unnamed(&self) -> impl Iterator<Item = (&Spelling, Span)> {
        let unnamed = self.operators.iter().filter(|(_, operator)| !operator.named_by_attribute);
        unnamed.map(|(spelling, operator)| (spelling, operator.span))
    }
}
