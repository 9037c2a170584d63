//! Noncanonical lookaheads and valid covers through `lookback`, `includes` and `reads`: Schmitz,
//! "Noncanonical LALR(1) Parsing", theorems 2 to 4.
//!
//! Departure: the totally reduced lookaheads follow `reads` too. As printed they do not, and a
//! reduction may then be suspended on the `X` of `D -> C X` with an empty `C` that was never
//! pushed. Reducing `D` pops the wrong symbols, and some ambiguous grammars pass. With the wider
//! set, every item that a suspension enters begins with the symbol shifted.

use super::scheme::{Behaviour, Member};
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::{Facts, Room, Row, Table, TooLarge, TransitionId};
use crate::support::{IdSet, IdVec};

/// A set of terminals and nonterminals.
#[derive(Clone)]
pub(super) struct Symbols {
    pub terminals: IdSet<TerminalId>,
    pub nonterminals: IdSet<NonterminalId>,
}

impl Symbols {
    pub fn new(facts: &Facts) -> Self {
        Self { terminals: facts.no_terminals(), nonterminals: facts.no_nonterminals() }
    }

    pub fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals.contains(terminal),
            Symbol::Nonterminal(rule) => self.nonterminals.contains(rule),
        }
    }

    pub fn union_with(&mut self, other: &Self) {
        self.terminals.union_with(&other.terminals);
        self.nonterminals.union_with(&other.nonterminals);
    }
}

pub(super) struct Relations<'a> {
    pub facts: &'a Facts<'a>,
    pub table: &'a Table,
    /// The paper's DLA: the non null symbols that can follow each transition.
    pub derived: IdVec<TransitionId, Symbols>,
    /// The paper's RLA: those of them that cannot be reduced any further first.
    pub totally_reduced: IdVec<TransitionId, Symbols>,
    /// What is left beside them.
    pub room: Room,
}

impl<'a> Relations<'a> {
    pub fn new(facts: &'a Facts<'a>, table: &'a Table) -> Result<Self, TooLarge> {
        let states = &table.machine.states;
        let (mut room, grammar) = (table.room, facts.grammar);
        let set = Room::of_set(grammar.terminals.len()) + Room::of_set(grammar.nonterminals.len());
        for state in states.iter() {
            room.take(set * (1 + 2 * state.gotos.len() + state.reductions.len()), facts, state)?;
        }
        let follow = |directly_read: &dyn Fn(StateId) -> Vec<Symbol>| {
            let mut terminals = IdVec::filled(states.len(), facts.no_terminals());
            let mut nonterminals = IdVec::filled(states.len(), facts.no_nonterminals());
            for state in states.ids() {
                for symbol in
                    directly_read(state).into_iter().filter(|&symbol| facts.is_visible(symbol))
                {
                    match symbol {
                        Symbol::Terminal(terminal) => terminals[state].insert(terminal),
                        Symbol::Nonterminal(rule) => nonterminals[state].insert(rule),
                    };
                }
            }
            let sets = table
                .lookaheads
                .follow(terminals)
                .into_iter()
                .zip(table.lookaheads.follow(nonterminals));
            sets.map(|(terminals, nonterminals)| Symbols { terminals, nonterminals }).collect()
        };
        let derived =
            follow(&|state| states[state].transitions().map(|(symbol, _)| symbol).collect());
        let totally_reduced = follow(&|state| {
            states[state].kernel.iter().filter_map(|&item| facts.items[item].next).collect()
        });
        Ok(Self { facts, table, derived, totally_reduced, room })
    }

    /// The transitions that reducing `production` may take from a stack that ends in `path`.
    pub fn lookback(&self, path: &[StateId], production: ProductionId) -> Vec<TransitionId> {
        let (machine, body) = (&self.table.machine, &self.facts.grammar.productions[production]);
        if body.rhs.last() == Some(&Symbol::Terminal(TerminalId::END)) {
            return Vec::new();
        }
        let known = body.rhs.len().min(path.len() - 1);
        let origins = machine.origins(path[path.len() - 1 - known], body.rhs.len() - known);
        origins
            .into_iter()
            .map(|origin| self.table.lookaheads.transition(machine, origin, body.lhs))
            .collect()
    }

    /// The derived lookaheads of reducing `production` after `path`.
    pub fn lookahead(&self, path: &[StateId], production: ProductionId) -> Symbols {
        let mut symbols = Symbols::new(self.facts);
        self.lookback(path, production)
            .iter()
            .for_each(|&transition| symbols.union_with(&self.derived[transition]));
        symbols
    }

    /// The transitions on `symbol` that can follow reducing `production` after `path`, as their two
    /// states; `None` if `symbol` is totally reduced there.
    pub fn covers(
        &self,
        path: &[StateId],
        production: ProductionId,
        symbol: Symbol,
    ) -> Option<Vec<[StateId; 2]>> {
        let lookaheads = &self.table.lookaheads;
        let lookback = self.lookback(path, production);
        if lookback.iter().any(|&transition| self.totally_reduced[transition].contains(symbol)) {
            return None;
        }
        let included = lookaheads.includes.reach(&lookback);
        let entered: Vec<_> =
            included.iter().map(|&transition| lookaheads.entered[transition]).collect();
        let shifting = |state| Some([state, self.table.target(state, symbol)?]);
        Some(lookaheads.reads.reach(&entered).into_iter().filter_map(shifting).collect())
    }

    /// What the member with this `path` does. `successor` gives the member after a shift to a
    /// state.
    pub fn behaviour(&self, path: &[StateId], successor: &dyn Fn(StateId) -> Member) -> Behaviour {
        let state = &self.table.machine.states[path[path.len() - 1]];
        let lookaheads =
            state.reductions.iter().map(|&production| self.lookahead(path, production));
        let (terminals, nonterminals) =
            lookaheads.map(|lookahead| (lookahead.terminals, lookahead.nonterminals)).unzip();
        let mut row = Row::new(self.facts, state, terminals);
        row.contested().into_iter().for_each(|terminal| _ = row.declare(self.facts, terminal));
        let transitions = state.transitions().map(|(symbol, to)| (symbol, successor(to))).collect();
        Behaviour { kernel: state.kernel.clone(), transitions, row, nonterminals }
    }
}
