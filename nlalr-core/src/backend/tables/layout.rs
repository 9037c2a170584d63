//! Where values live: one stack for each type, and none for a value that nobody reads.

use crate::frontend::nlg::typed::{Operand, Reduction, Step, TypeId, TypedGrammar};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::{FastSet, Id, IdSet, IdVec, define_id};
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
        let read = read_symbols(typed);
        layout.located = typed.reductions.iter().any(|reduction| {
            let mut operands =
                reduction.steps.iter().flat_map(Step::operands).chain([reduction.result]);
            operands.any(|operand| {
                matches!(operand, Operand::Start(_) | Operand::End(_) | Operand::Here)
            })
        });
        for terminal in grammar.terminals.ids().filter(|&id| !read.contains(&Symbol::Terminal(id)))
        {
            layout.terminals[terminal] = SlotId::NONE;
        }
        layout.nonterminals.as_mut_slice().fill(SlotId::NONE);
        let mut slots = IdVec::filled(typed.types.len(), None);
        for nonterminal in
            grammar.nonterminals.ids().filter(|&id| read.contains(&Symbol::Nonterminal(id)))
        {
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

/// The symbols whose values reach an action or a parser's caller.
fn read_symbols(typed: &TypedGrammar) -> FastSet<Symbol> {
    let grammar = &typed.bare;
    let starts = grammar.starts.iter().map(|start| Symbol::Nonterminal(start.nonterminal));
    let mut read: FastSet<_> = starts.collect();
    // For each rule, the symbols that its value is made of without an action.
    let mut parts = IdVec::filled(grammar.nonterminals.len(), Vec::new());
    for (id, Reduction { steps, result }) in typed.reductions.entries() {
        let production = &grammar.productions[id];
        let mut is_for_call = vec![false; steps.len()];
        let mut note = |operand, for_call: bool, is_for_call: &mut [bool]| match operand {
            Operand::Symbol(index) if for_call => _ = read.insert(production.rhs[index]),
            Operand::Symbol(index) => parts[production.lhs].push(production.rhs[index]),
            Operand::Step(step) => is_for_call[step.index()] = for_call,
            _ => {}
        };
        note(*result, false, &mut is_for_call);
        for (index, step) in steps.iter().enumerate().rev() {
            let for_call = is_for_call[index] || matches!(step, Step::Call(..));
            step.operands().into_iter().for_each(|one| note(one, for_call, &mut is_for_call));
        }
    }
    let mut index = 0;
    while let Some(symbol) = read.get_index(index) {
        index += 1;
        if let Symbol::Nonterminal(rule) = *symbol {
            read.extend(std::mem::take(&mut parts[rule]));
        }
    }
    read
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
