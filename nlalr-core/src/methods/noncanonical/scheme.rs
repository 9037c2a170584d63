//! What a noncanonical method must say about the members of its states.

use crate::grammar::{NonterminalId, ProductionId, Symbol};
use crate::lr::automaton::StateId;
use crate::lr::{ItemId, Row};
use crate::support::IdSet;

/// A valid cover of the stack: a viable prefix that derives it, as far as a method remembers one.
///
/// Invariant: the symbols before the dot of each of its kernel items are really on the stack.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Member {
    /// The last states of the prefix's path, and how many reductions are suspended below.
    Path { states: Vec<StateId>, suspended: u32 },
    /// Kernel items, with nothing known of their context. If a suspension has pooled them and the
    /// grammar has declarations, `homes` are the states of the table that they may stand for.
    Items { kernel: Vec<ItemId>, homes: Option<Vec<StateId>> },
}

/// What a member does.
pub(super) struct Behaviour {
    pub kernel: Vec<ItemId>,
    /// Its transitions, ascending.
    pub transitions: Vec<(Symbol, Member)>,
    /// Its actions on terminals, after the declared choices.
    pub row: Row,
    /// For each reduction of the row, the nonterminals of its lookahead.
    pub nonterminals: Vec<IdSet<NonterminalId>>,
}

pub(super) trait Scheme {
    /// The member for the initial state `start` of the machine.
    fn start(&self, start: StateId) -> Member {
        Member::Path { states: vec![start], suspended: 0 }
    }

    fn behaviour(&self, member: &Member) -> Behaviour;

    /// The members that cover the stack if `member` suspends reducing `production` and shifts
    /// `symbol`; `None` if it must not. Their kernel items all begin with `symbol`.
    fn covers(
        &self,
        member: &Member,
        production: ProductionId,
        symbol: Symbol,
    ) -> Option<Vec<Member>>;

    /// Whether a state with a conflict suspends on every symbol that it can, contested or not.
    fn waits_for_totally_reduced(&self) -> bool {
        false
    }

    /// Whether states with the same kernel items are one.
    fn merges_by_items(&self) -> bool {
        false
    }
}
