//! Where values live: one stack for each type, and none for a value that nobody reads.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::{IdSet, IdVec, define_id};
use crate::typed::{Operand, Reduction, Step, TypeId, TypedGrammar};
use nlalr_runtime::internal::Slot;

define_id! {
    /// A stack of values.
    pub SlotId
}

impl SlotId {
    /// No stack: the value is not kept.
    pub const NONE: Self = Self(Slot::NONE.0);
    /// The stack of tokens.
    pub const TOKENS: Self = Self(Slot::TOKENS.0);
    /// The stack of the values of `!`.
    pub const RECOVERIES: Self = Self(Slot::RECOVERIES.0);
    /// The first of the typed stacks.
    pub const FIRST_TYPED: Self = Self(Slot::FIRST_TYPED.0);
}

/// What the tables must know of a grammar's values.
#[derive(Clone, Debug)]
pub struct Layout {
    terminals: IdVec<TerminalId, SlotId>,
    nonterminals: IdVec<NonterminalId, SlotId>,
    /// Each typed stack with its type.
    pub stacks: Vec<(SlotId, TypeId)>,
    /// The productions `A -> B` that leave the stacks as they are.
    pub passing: IdSet<ProductionId>,
    /// Whether any action reads a location.
    pub located: bool,
    /// Whether actions must not wait for a token that their reduction does not need.
    pub eager: bool,
}

impl Layout {
    /// Keeps every token, and every nonterminal on one stack: what building a parse tree needs.
    pub fn uniform(grammar: &Grammar) -> Self {
        let mut terminals = IdVec::filled(grammar.terminals.len(), SlotId::TOKENS);
        if let Some(error) = grammar.error_terminal {
            terminals[error] = SlotId::RECOVERIES;
        }
        Self {
            terminals,
            nonterminals: IdVec::filled(grammar.nonterminals.len(), SlotId::FIRST_TYPED),
            stacks: Vec::new(),
            passing: IdSet::new(grammar.productions.len()),
            located: false,
            eager: false,
        }
    }

    /// The leanest layout for `typed`.
    pub fn of(typed: &TypedGrammar) -> Self {
        let grammar = &typed.bare;
        let mut layout = Self { eager: typed.header.eager, ..Self::uniform(grammar) };
        let mut read_terminals = IdSet::new(grammar.terminals.len());
        let mut read_nonterminals = IdSet::new(grammar.nonterminals.len());
        for start in &grammar.starts {
            read_nonterminals.insert(start.nonterminal);
        }
        for (production, reduction) in typed.reductions.entries() {
            let operands =
                reduction.steps.iter().flat_map(Step::operands).chain([reduction.result]);
            operands.for_each(|operand| match operand {
                Operand::Symbol(index) => {
                    match grammar.productions[production].rhs[index] {
                        Symbol::Terminal(terminal) => read_terminals.insert(terminal),
                        Symbol::Nonterminal(nonterminal) => read_nonterminals.insert(nonterminal),
                    };
                }
                Operand::Start(_) | Operand::End(_) | Operand::Here => layout.located = true,
                Operand::Unit | Operand::Step(_) => {}
            });
        }

        for terminal in
            grammar.terminals.ids().filter(|&terminal| !read_terminals.contains(terminal))
        {
            layout.terminals[terminal] = SlotId::NONE;
        }
        layout.nonterminals.as_mut_slice().fill(SlotId::NONE);
        let mut slots = IdVec::filled(typed.types.len(), None);
        for nonterminal in read_nonterminals.iter() {
            let ty = typed.nonterminal_types[nonterminal];
            if ty != TypeId::UNIT {
                layout.nonterminals[nonterminal] = *slots[ty].get_or_insert_with(|| {
                    let slot = SlotId(SlotId::FIRST_TYPED.0 + layout.stacks.len() as u32);
                    layout.stacks.push((slot, ty));
                    slot
                });
            }
        }
        for (production, reduction) in typed.reductions.entries() {
            if layout.passes_on(grammar, production, reduction) {
                layout.passing.insert(production);
            }
        }
        layout
    }

    /// Where the value of `symbol` lives.
    #[inline(always)]
    pub fn slot(&self, symbol: Symbol) -> SlotId {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal],
            Symbol::Nonterminal(nonterminal) => self.nonterminals[nonterminal],
        }
    }

    fn passes_on(
        &self,
        grammar: &Grammar,
        production: ProductionId,
        reduction: &Reduction,
    ) -> bool {
        let production = &grammar.productions[production];
        let [Symbol::Nonterminal(only)] = production.rhs[..] else { return false };
        let slot = self.nonterminals[only];
        reduction.steps.is_empty()
            && slot == self.nonterminals[production.lhs]
            && (slot == SlotId::NONE || reduction.result == Operand::Symbol(0))
    }
}

impl Step {
    /// The values that it takes, in order.
    pub fn operands(&self) -> Vec<Operand> {
        match self {
            Self::Call(_, operands) | Self::Tuple(operands) => operands.clone(),
            Self::Some(operand) | Self::Singleton(operand) => vec![*operand],
            Self::Append(list, item) => vec![*list, *item],
            Self::None | Self::EmptyList => Vec::new(),
        }
    }
}
