//! The value stacks of the interpreter: every value is a node of the parse tree.

use super::tree::{Node, NodeId, Tree};
use super::{Outcome, SyntaxError};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::IdVec;
use nlalr_runtime::internal::{Event, Operands, Slot, Stacks, Terminal, pop};
use nlalr_runtime::lexer::Token;

/// A step of the parser. As in Schmitz's machine, a goto is a shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TraceEvent {
    /// A symbol was pushed.
    Shift(Symbol),
    /// A production was reduced.
    Reduce(ProductionId),
    /// A lookahead automaton looked this many tokens ahead.
    Peek(usize),
    /// A trial ran this many tokens ahead.
    Try(usize),
}

impl TraceEvent {
    /// The step as a line of a trace.
    pub fn display(self, grammar: &Grammar) -> String {
        match self {
            Self::Shift(symbol) => format!("shift {}", grammar.display(symbol)),
            Self::Reduce(production) => {
                format!("reduce {}", grammar.display_production(production))
            }
            Self::Peek(1) => "peek at 1 token".into(),
            Self::Peek(tokens) => format!("peek at {tokens} tokens"),
            Self::Try(1) => "try 1 token".into(),
            Self::Try(tokens) => format!("try {tokens} tokens"),
        }
    }
}

pub(super) struct Builder<'g, 'a, V> {
    grammar: &'g Grammar,
    input: &'a str,
    text: fn(V) -> &'a str,
    operands: Operands<Self>,
    nodes: IdVec<NodeId, Node<'a>>,
    stack: Vec<NodeId>,
    suspended: Vec<NodeId>,
    errors: Vec<SyntaxError<'a>>,
    trace: Vec<TraceEvent>,
    lookahead_steps: usize,
    trial_steps: usize,
}

impl<'g, 'a, V> Builder<'g, 'a, V> {
    /// `text` gives the text of a token's value.
    pub fn new(grammar: &'g Grammar, input: &'a str, text: fn(V) -> &'a str) -> Self {
        let (operands, nodes, stack, suspended, errors, trace) = Default::default();
        Self {
            grammar,
            input,
            text,
            operands,
            nodes,
            stack,
            suspended,
            errors,
            trace,
            lookahead_steps: 0,
            trial_steps: 0,
        }
    }

    pub fn reduce(&mut self, production: u32) -> Result<(u32, u32), SyntaxError<'a>> {
        let (production, grammar) = (ProductionId(production), self.grammar);
        let rule = &grammar.productions[production];
        let mut children: Vec<_> = rule.rhs.iter().rev().map(|&symbol| self.take(symbol)).collect();
        children.reverse();
        let token = rule.spells.and_then(|terminal| self.join(terminal, &children));
        self.stack.push(self.nodes.push(token.unwrap_or(Node::Phrase { production, children })));
        Ok((rule.rhs.len() as u32, rule.lhs.0))
    }

    /// The one token that `parts` spell. They are the latest nodes, and it takes their place.
    fn join(&mut self, terminal: TerminalId, parts: &[NodeId]) -> Option<Node<'a>> {
        let text = |part: &NodeId| {
            if let Node::Token { text, .. } = self.nodes[*part] { text } else { "" }
        };
        let text = match parts {
            [only] => text(only),
            _ => {
                let start =
                    text(parts.first()?).as_ptr().addr().checked_sub(self.input.as_ptr().addr())?;
                self.input.get(start..)?.get(..parts.iter().map(|part| text(part).len()).sum())?
            }
        };
        self.nodes.truncate(self.nodes.len() - parts.len());
        Some(Node::Token { terminal, text })
    }

    fn take(&mut self, symbol: Symbol) -> NodeId {
        let Symbol::Terminal(terminal) = symbol else { return pop(&mut self.stack) };
        let text = if Some(terminal) == self.grammar.error_terminal {
            pop(&mut self.operands.recoveries);
            ""
        } else {
            (self.text)(pop(&mut self.operands.tokens))
        };
        self.nodes.push(Node::Token { terminal, text })
    }

    pub fn finish(mut self, result: Result<(), SyntaxError<'a>>) -> Outcome<'a> {
        let tree = result.is_ok().then(|| Tree { root: pop(&mut self.stack), nodes: self.nodes });
        self.errors.extend(result.err());
        let Self { errors, trace, lookahead_steps, trial_steps, .. } = self;
        Outcome {
            tree,
            errors,
            fault: None,
            trace,
            lookahead_steps,
            trial_steps,
            lexer_overreach: 0,
        }
    }
}

impl<'a, V> Stacks for Builder<'_, 'a, V> {
    type Location = usize;
    type Token = Token<'a>;
    type Error = &'static str;
    type Value = V;

    fn operands(&mut self) -> &mut Operands<Self> {
        &mut self.operands
    }

    fn discard(&mut self, _: Slot) {
        pop(&mut self.stack);
    }

    fn suspend(&mut self, _: Slot) {
        self.suspended.push(pop(&mut self.stack));
    }

    fn resume(&mut self, _: Slot) {
        self.stack.push(pop(&mut self.suspended));
    }

    fn observe(&mut self, event: Event) {
        self.trace.push(match event {
            Event::Shift(code) => {
                let terminal = TerminalId(code.0 - Terminal::END.0);
                if Some(terminal) == self.grammar.error_terminal {
                    self.errors.extend(
                        self.operands.recoveries.last().map(|recovery| recovery.error.clone()),
                    );
                }
                TraceEvent::Shift(Symbol::Terminal(terminal))
            }
            Event::Goto(nonterminal) => {
                TraceEvent::Shift(Symbol::Nonterminal(NonterminalId(nonterminal.0)))
            }
            Event::Reduce(production) => TraceEvent::Reduce(ProductionId(production.0)),
            Event::Scan { tokens, steps } => {
                self.lookahead_steps = steps;
                TraceEvent::Peek(tokens)
            }
            Event::Trial { tokens, steps } => {
                self.trial_steps = steps;
                TraceEvent::Try(tokens)
            }
        });
    }
}
