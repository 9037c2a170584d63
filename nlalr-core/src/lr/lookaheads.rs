//! DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets".
//!
//! The lookahead of a reduction is the union of its LR(1) lookaheads over all paths to its state.
//! On the LR(0) machine that is LALR(1), and on the canonical machine LR(1).
//!
//! What a transition reads depends only on the state that it enters, so `reads` relates states.

use super::{Facts, Machine};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::support::{Graph, Id, IdSet, IdVec, define_id};

define_id! {
    /// A transition on a nonterminal.
    pub TransitionId
}

/// The relations between a machine's transitions, and the lookaheads that they give.
#[derive(Clone, Debug)]
pub struct Lookaheads {
    first_transition: IdVec<StateId, TransitionId>,
    /// The state that each transition enters.
    pub entered: IdVec<TransitionId, StateId>,
    /// Leads from a state along its transitions on nullable nonterminals.
    pub reads: Graph<StateId>,
    /// Leads from `(p, A)` to `(o, B)` if `B -> x A y`, `x` leads from `o` to `p`, and `y` is
    /// nullable.
    pub includes: Graph<TransitionId>,
    /// Each reduction, as a state and a position among its reductions, with each transition that
    /// it may take.
    pub lookback: Vec<(StateId, u32, TransitionId)>,
    /// The terminals that each state shifts, at once or after empty phrases.
    pub read: IdVec<StateId, IdSet<TerminalId>>,
    /// For each state, the lookahead of each of its reductions.
    pub of: IdVec<StateId, Vec<IdSet<TerminalId>>>,
}

impl Lookaheads {
    /// Computes the lookaheads of `machine`.
    pub fn new(facts: &Facts, machine: &Machine) -> Self {
        let (mut first_transition, mut entered) = (IdVec::new(), IdVec::new());
        let (mut read, mut reads, mut of) = (IdVec::new(), Vec::new(), IdVec::new());
        for (id, state) in machine.states.entries() {
            first_transition.push(TransitionId::new(entered.len()));
            for &(rule, target) in &state.gotos {
                entered.push(target);
                if facts.nullable.contains(rule) {
                    reads.push((id, target));
                }
            }
            read.push(state.shifted(facts));
            of.push(vec![facts.no_terminals(); state.reductions.len()]);
        }
        let reads = Graph::new(machine.states.len(), &reads);
        reads.close(&mut read);
        let (includes, lookback) = (Graph::new(0, &[]), Vec::new());
        let mut lookaheads =
            Self { first_transition, entered, reads, includes, lookback, read, of };

        lookaheads.walk_productions(facts, machine);
        let mut follow = lookaheads.entered.iter().map(|&to| lookaheads.read[to].clone()).collect();
        lookaheads.includes.close(&mut follow);
        for &(state, position, transition) in &lookaheads.lookback {
            lookaheads.of[state].as_mut_slice()[position as usize].union_with(&follow[transition]);
        }
        lookaheads
    }

    /// The transition on `rule` from `state`, which has one.
    pub fn transition(
        &self,
        machine: &Machine,
        state: StateId,
        rule: NonterminalId,
    ) -> TransitionId {
        let position =
            machine.states[state].goto_position(rule).expect("the state expects the rule");
        TransitionId(self.first_transition[state].0 + position as u32)
    }

    /// For each transition, the union of `sets` over the states that it enters through
    /// `includes* reads*`. With the terminals that states shift, that is DeRemer and Pennello's
    /// Follow; with other sets, it is Schmitz's lookaheads or Baker's IN.
    pub fn follow<T: Id>(
        &self,
        mut sets: IdVec<StateId, IdSet<T>>,
    ) -> IdVec<TransitionId, IdSet<T>> {
        self.reads.close(&mut sets);
        let mut follow = self.entered.iter().map(|&state| sets[state].clone()).collect();
        self.includes.close(&mut follow);
        follow
    }

    /// Walks each production from each state that predicts it. Sets `includes` and `lookback`.
    fn walk_productions(&mut self, facts: &Facts, machine: &Machine) {
        let gotos = machine.states.iter().flat_map(|state| &state.gotos);
        let walks = gotos.map(|goto| facts.grammar.productions_of(goto.0).len()).sum();
        let (mut includes, mut lookback) = (Vec::new(), Vec::with_capacity(walks));
        // Most productions have one symbol and start in the widest states: index those directly.
        let mut first_shift = IdVec::filled(facts.grammar.terminals.len(), StateId(0));
        let mut transition = TransitionId(0);
        for (origin, state) in machine.states.entries() {
            for shift in &state.shifts {
                first_shift[shift.0] = shift.1;
            }
            for &(rule, _) in &state.gotos {
                for &production in facts.grammar.productions_of(rule) {
                    let (mut at, mut item) = (origin, facts.initial_item[production]);
                    while let Some(symbol) = facts.items[item].next {
                        item = item.advanced();
                        at = match symbol {
                            Symbol::Terminal(first) if facts.items[item].dot == 1 => {
                                first_shift[first]
                            }
                            Symbol::Nonterminal(last) if facts.items[item].rest_nullable => {
                                let included = self.transition(machine, at, last);
                                includes.push((included, transition));
                                self.entered[included]
                            }
                            _ => machine.step(at, symbol),
                        };
                    }
                    let position = machine.states[at].reduction_position(production);
                    lookback.push((at, position as u32, transition));
                }
                transition.0 += 1;
            }
        }
        self.includes = Graph::new(self.entered.len(), &includes);
        self.lookback = lookback;
    }
}
