//! The one automaton type that every method returns.
//!
//! It is Schmitz's two-stack machine ("Noncanonical LALR(1) Parsing", definition 6) with lookahead
//! automata and trials. A reduction pops its right-hand side and puts its left-hand side in front of the input;
//! a state acts on whatever symbol is in front. A goto is thus a shift of a nonterminal.
//!
//! Invariants, which typed value stacks rely on:
//! - a state has at most one action on a symbol;
//! - every path into a state that reduces a production ends with that production's symbols;
//! - on any input, the machine stops.

pub use crate::grammar::Item;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId};
use crate::support::{IdSet, IdVec, define_id};

define_id! {
    /// A state of the parser.
    pub StateId
}
define_id! {
    /// A lookahead automaton.
    pub ScannerId
}
define_id! {
    /// A state of one lookahead automaton.
    pub ScanStateId
}
define_id! {
    /// One of the actions between which a lookahead automaton decides.
    pub ChoiceId
}

/// A deterministic parser.
#[derive(Clone, Debug, Default)]
pub struct Automaton {
    /// The states. As in Bison's count, they include those after the end marker, which never act.
    pub states: IdVec<StateId, State>,
    /// The initial state for each of the grammar's starts.
    pub starts: Vec<StateId>,
    /// The lookahead automata.
    pub scanners: IdVec<ScannerId, Scanner>,
    /// The brackets over which [`ScanMove::SkipGroup`] steps. No terminal occurs twice.
    pub brackets: Vec<Brackets>,
    /// Empty, unless trials must keep trees off loops. Then for each rule that derives itself, the
    /// rule that it is a copy of, or itself.
    pub loops: IdVec<NonterminalId, Option<NonterminalId>>,
    /// Whether a trial must read the whole input, since even a lone stack may be on a loop.
    pub tries_to_the_end: bool,
    /// The steps that running ahead may take for each token.
    pub trial_work: u32,
}

impl Automaton {
    /// Whether it ever suspends a reduction, and so runs actions out of left-to-right order.
    pub fn is_noncanonical(&self) -> bool {
        self.states.iter().any(|state| state.noncanonical)
    }

    /// How many of its actions are shifts, gotos or scans, and on how many symbols it reduces.
    pub fn actions(&self) -> [usize; 2] {
        let moves = |state: &State| state.shifts.len() + state.gotos.len() + state.scans.len();
        let reductions = self.states.iter().flat_map(|state| &state.reductions);
        let symbols = |reduce: &Reduce| reduce.terminals.len() + reduce.nonterminals.len();
        [self.states.iter().map(moves).sum(), reductions.map(symbols).sum()]
    }

    /// All that `state` may do on `terminal`, with a scan replaced by its choices.
    pub fn choices(&self, state: StateId, terminal: TerminalId) -> Vec<Action> {
        match self.states[state].action(Symbol::Terminal(terminal)) {
            Some(Action::Scan(scanner)) => self.scanners[scanner].choices.as_slice().into(),
            action => action.into_iter().collect(),
        }
    }

    /// The transitions of `state`, and then the shifts that its scans may choose.
    pub fn successors(&self, state: &State) -> Vec<(Symbol, StateId)> {
        let mut successors = Vec::from_iter(state.transitions());
        for &(terminal, scanner) in &state.scans {
            for &choice in self.scanners[scanner].choices.iter() {
                if let Action::Shift(target) = choice {
                    successors.push((Symbol::Terminal(terminal), target));
                }
            }
        }
        successors
    }

    /// Whether it leaves any decision to a trial. Such a parser is canonical.
    pub fn tries(&self) -> bool {
        self.scanners.iter().any(|scanner| scanner.tries)
    }
}

/// A state of the parser.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// Its kernel items, for reports.
    pub kernel: Vec<Item>,
    /// Whether it is entered with a reduction left undecided further down the stack.
    pub noncanonical: bool,
    /// Shifts of terminals, ascending. Shifting [`TerminalId::END`] accepts.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Shifts of nonterminals, ascending.
    pub gotos: Vec<(NonterminalId, StateId)>,
    /// Reductions, with the symbols on which each is made.
    pub reductions: Vec<Reduce>,
    /// The terminals on which a lookahead automaton decides, ascending.
    pub scans: Vec<(TerminalId, ScannerId)>,
    /// The terminals that `nonassoc` forbids, ascending. No default reduction may cover them.
    pub errors: Vec<TerminalId>,
}

/// A reduction and its lookahead.
#[derive(Clone, Debug)]
pub struct Reduce {
    /// The production.
    pub production: ProductionId,
    /// The terminals on which it is reduced.
    pub terminals: IdSet<TerminalId>,
    /// The nonterminals on which it is reduced, ascending. A canonical parser has none.
    pub nonterminals: Vec<NonterminalId>,
}

/// What a state does on a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Pushes the symbol and enters a state.
    Shift(StateId),
    /// Reduces a production.
    Reduce(ProductionId),
    /// Ends the parse.
    Accept,
    /// Runs a lookahead automaton, and does what it decides.
    Scan(ScannerId),
}

impl State {
    /// Its shifts of terminals and of nonterminals, ascending.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> {
        let shifts = self.shifts.iter().map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Nonterminal(rule), to)))
    }

    /// The state that it enters by shifting `symbol` outright.
    pub fn target(&self, symbol: Symbol) -> Option<StateId> {
        if let Some(Action::Shift(target)) = self.action(symbol) { Some(target) } else { None }
    }

    /// What this state does on `symbol`; `None` is a syntax error.
    pub fn action(&self, symbol: Symbol) -> Option<Action> {
        fn find<K: Ord + Copy, V: Copy>(row: &[(K, V)], key: K) -> Option<V> {
            row.binary_search_by_key(&key, |entry| entry.0).ok().map(|index| row[index].1)
        }
        let direct = match symbol {
            Symbol::Terminal(terminal) => match find(&self.shifts, terminal) {
                Some(_) if terminal == TerminalId::END => Some(Action::Accept),
                Some(target) => Some(Action::Shift(target)),
                None => find(&self.scans, terminal).map(Action::Scan),
            },
            Symbol::Nonterminal(nonterminal) => find(&self.gotos, nonterminal).map(Action::Shift),
        };
        let applies = |reduce: &&Reduce| match symbol {
            Symbol::Terminal(terminal) => reduce.terminals.contains(terminal),
            Symbol::Nonterminal(id) => reduce.nonterminals.binary_search(&id).is_ok(),
        };
        direct.or_else(|| Some(Action::Reduce(self.reductions.iter().find(applies)?.production)))
    }
}

/// A DFA that peeks at the terminals ahead and decides between actions.
///
/// State 0 reads the terminal in front of the input. A missing move means that no choice can go
/// on, or that a trial must tell. A move on [`TerminalId::END`] always decides.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scanner {
    /// Every action that is possible here; none is a scan. Error reports try them all.
    pub choices: IdVec<ChoiceId, Action>,
    /// Its states.
    pub states: ScanStates,
    /// Whether a trial decides where it has no move. The choices are then in the trial order.
    pub tries: bool,
}

/// The moves of each state of a lookahead automaton, ascending by terminal.
pub type ScanStates = IdVec<ScanStateId, Vec<(TerminalId, ScanMove)>>;

/// What a lookahead automaton does on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ScanMove {
    /// Stops: no other choice can go on.
    Decide(ChoiceId),
    /// Reads the next terminal in this state.
    Next(ScanStateId),
    /// The terminal is an opener: reads the terminal after its matching closer in this state.
    SkipGroup(ScanStateId),
}

/// Terminals that are balanced within every production, counting any opener against any closer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Brackets {
    /// The opening terminals.
    pub openers: Vec<TerminalId>,
    /// The closing terminals.
    pub closers: Vec<TerminalId>,
}
