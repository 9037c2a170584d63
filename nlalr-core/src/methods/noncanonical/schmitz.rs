//! Schmitz, "Noncanonical LALR(1) Parsing", with the three variants of its appendix A.
//!
//! With `S = A C | B D`, `A = a` and `B = a`, where `C` and `D` both begin with `b`, the `a` is left as
//! it is. The parser reads on in both states that could follow it, and the `C` or `D` then decides.
//!
//! A state is a set of LR(0) states, each a valid cover of the stack (definition 5). A lookahead
//! symbol in conflict (CLA) is shifted into the covers of the reductions, unless it is totally
//! reduced (RLA). The other derived lookaheads (DLA) decide the reduction (NLA).
//!
//! Departures: the shift in equation 15 may come from any member, as the paper's own example shows;
//! a symbol that is totally reduced for one member is so for the state; and see `relations` and
//! `states` for empty rules.

use super::relations::Relations;
use super::scheme::{Behaviour, Member, Scheme};
use crate::grammar::{ProductionId, Symbol};
use crate::lr::automaton::StateId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variant {
    /// Section 4.
    StateBased,
    /// Appendix A.1: a state with a conflict reduces only on totally reduced symbols.
    Leftmost,
    /// Appendix A.2: sets of states with the same items are one, and pool their lookaheads.
    ItemBased,
    /// Appendix A.3: a member is a transition, and `lookback` goes back through it.
    TransitionBased,
}

pub(super) struct Schmitz<'a> {
    pub relations: &'a Relations<'a>,
    pub variant: Variant,
}

impl Schmitz<'_> {
    fn member(&self, [from, to]: [StateId; 2]) -> Member {
        let states =
            if self.variant == Variant::TransitionBased { vec![from, to] } else { vec![to] };
        Member::Path { states, suspended: 0 }
    }
}

fn path(member: &Member) -> &[StateId] {
    match member {
        Member::Path { states, .. } => states,
        Member::Items { .. } => unreachable!("this scheme makes only paths"),
    }
}

impl Scheme for Schmitz<'_> {
    fn behaviour(&self, member: &Member) -> Behaviour {
        let path = path(member);
        self.relations.behaviour(path, &|to| self.member([path[path.len() - 1], to]))
    }

    fn covers(
        &self,
        member: &Member,
        production: ProductionId,
        symbol: Symbol,
    ) -> Option<Vec<Member>> {
        let transitions = self.relations.covers(path(member), production, symbol)?;
        Some(transitions.into_iter().map(|transition| self.member(transition)).collect())
    }

    fn waits_for_totally_reduced(&self) -> bool {
        self.variant == Variant::Leftmost
    }

    fn merges_by_items(&self) -> bool {
        self.variant == Variant::ItemBased
    }
}
