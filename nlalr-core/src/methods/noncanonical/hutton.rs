//! LALR(1,t) and its hybrid with NSLR(1): section 6.3.2 of Hutton, "Noncanonical Extensions of LR
//! Parsing Methods".
//!
//! Hutton gives each reduction lookahead strings of `t` symbols. A conflict on `Y` adds the items
//! `X -> . Y ...` for each `X` that begins such a string, with the rest of the string as their
//! lookahead. Each expansion uses up a symbol, and a conflict with none left is final.
//!
//! He leaves the details out. We complete them so:
//! - A set of strings is never listed. The strings that begin with `X` are the transitions on `X`
//!   that can follow the reduction, and their rest is what follows those transitions. So an added
//!   item remembers the path back to the state where it was added.
//! - Its closure items have ordinary LALR(1) lookaheads, and inherit the count of symbols used up.
//!   Hence at most `t - 1` reductions are suspended at once, and `t = 1` is LALR(1).
//! - Where the symbols are used up, the hybrid expands once more by the LALR(1) lookahead, into
//!   items whose lookahead is FOLLOW. From there on it is NSLR(1).

use super::nslr::Nslr;
use super::relations::Relations;
use super::scheme::{Behaviour, Member, Scheme};
use crate::grammar::{ProductionId, Symbol};
use crate::lr::automaton::StateId;

pub(super) struct Hutton<'a> {
    relations: &'a Relations<'a>,
    /// The paper's `t`.
    phrases: u32,
    beyond: Option<Nslr<'a>>,
}

impl<'a> Hutton<'a> {
    pub fn bounded(relations: &'a Relations<'a>, phrases: u32) -> Self {
        Self { relations, phrases, beyond: None }
    }

    pub fn hybrid(relations: &'a Relations<'a>, phrases: u32) -> Self {
        Self { relations, phrases, beyond: Some(Nslr::new(relations)) }
    }

    /// `path` and then `to`, as long as an item that was added at its start is still alive.
    fn extend(&self, path: &[StateId], to: StateId) -> Vec<StateId> {
        let Relations { facts, table, .. } = self.relations;
        let mut kernel = table.machine.states[to].kernel.iter();
        let alive =
            path.len() > 1 && kernel.any(|&item| facts.items[item].dot as usize >= path.len());
        if alive { [path, &[to]].concat() } else { vec![to] }
    }
}

impl Scheme for Hutton<'_> {
    fn behaviour(&self, member: &Member) -> Behaviour {
        match (member, &self.beyond) {
            (&Member::Path { ref states, suspended }, _) => {
                let successor = |to| Member::Path { states: self.extend(states, to), suspended };
                self.relations.behaviour(states, &successor)
            }
            (Member::Items { .. }, Some(nslr)) => nslr.behaviour(member),
            (Member::Items { .. }, None) => unreachable!("only the hybrid makes items"),
        }
    }

    fn covers(
        &self,
        member: &Member,
        production: ProductionId,
        symbol: Symbol,
    ) -> Option<Vec<Member>> {
        let Member::Path { states, suspended } = member else {
            return self.beyond.as_ref()?.covers(member, production, symbol);
        };
        let transitions = self.relations.covers(states, production, symbol)?;
        let suspended = suspended + 1;
        if suspended < self.phrases {
            let member = |path: [StateId; 2]| Member::Path { states: path.into(), suspended };
            return Some(transitions.into_iter().map(member).collect());
        }
        let rules = self.relations.lookahead(states, production).nonterminals;
        let homes = || transitions.iter().map(|&[_, to]| to).collect();
        Some(self.beyond.as_ref()?.expansion(&rules, symbol, &homes))
    }
}
