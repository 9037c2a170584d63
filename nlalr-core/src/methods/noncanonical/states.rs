//! Building noncanonical states, after section 4.5 of Schmitz, "Noncanonical LALR(1) Parsing".
//!
//! A state pools the actions of its members. Where that leaves several on a symbol, it suspends the
//! reductions and shifts the symbol into their covers.
//!
//! Departures:
//! - Only a nonterminal that a suspension begins can come before a reduction that is still to be
//!   decided. Lookaheads hold no other, so the rest of the automaton is the canonical one, declared
//!   choices and scans included. The construction repeats until that set is stable.
//! - No reduction is suspended on a phrase that may be empty, so that every suspension makes
//!   progress.
//! - A declaration rules on a suspended nonterminal as on the terminals that can begin it. Take
//!   `E = E Less E`, `Less = "<"` and `left "<"`: after `E Less E`, a `Less` is not shifted either.

use super::scheme::{Behaviour, Member, Scheme};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::lr::{Choice, Facts, ItemId, Row, SizeGuard, TooLarge};
use crate::methods::draft::{Assembly, Draft, reducing_state};
use crate::support::{FastMap, FastSet, Id, IdSet, IdVec, define_id, sorted, sorted_ids};
use std::rc::Rc;

define_id! {
    /// A [`Member`].
    MemberId
}

/// Handling a transition here costs about as much as this many items of an LR(0) closure.
const TRANSITION_COST: usize = 4;

/// A state, and what became of its conflicts.
pub(super) struct Sketch {
    /// Its actions, except for scans.
    pub state: State,
    /// The symbols that it shifts instead of deciding.
    pub suspensions: Vec<(Symbol, Vec<Choice>)>,
    /// The symbols on which it can do neither.
    pub failures: Vec<(Symbol, Vec<Choice>)>,
    /// Whether it could go on where `nonassoc` stops one of its members.
    pub oversteps: bool,
    /// The terminals left to the scan of a state of the table, with the target of its shift.
    pub scans: Vec<(TerminalId, StateId, Option<StateId>)>,
}

/// All states, the initial ones first. `None` if there is a failure, and too many states to find
/// all.
pub(super) fn construct(
    facts: &Facts,
    draft: &Draft,
    scheme: &dyn Scheme,
    mut guard: SizeGuard,
) -> Result<Option<IdVec<StateId, Sketch>>, TooLarge> {
    let mut builder = Builder {
        facts,
        draft,
        scheme,
        members: FastSet::default(),
        behaviours: FastMap::default(),
        states: FastSet::default(),
        pools: FastMap::default(),
        begun_by_suspension: IdVec::filled(facts.grammar.nonterminals.len(), facts.no_terminals()),
        stale: false,
        work: 0,
    };
    let mut failed = false;
    let worth_finishing = 2 * draft.table.machine.states.len() + 1000;
    loop {
        for &start in &draft.table.machine.starts {
            let member = builder.intern(scheme.start(start));
            builder.state(vec![member]);
        }
        let mut sketches = IdVec::new();
        while let Some(members) = builder.states.get_index(sketches.len()).cloned() {
            let sketch = builder.sketch(&members);
            // Without a conflict of the table to blame, the search has to go on.
            failed |= !sketch.failures.is_empty() && !draft.open.is_empty();
            sketches.push(sketch);
            let place = builder.behaviour(members[0]).behaviour.kernel[0];
            let size =
                guard.check(builder.states.len(), std::mem::take(&mut builder.work), facts, place);
            if failed && (size.is_err() || builder.states.len() > worth_finishing) {
                return Ok(None);
            }
            size?;
        }
        if !std::mem::take(&mut builder.stale) {
            return Ok(Some(sketches));
        }
        builder.states = FastSet::default();
    }
}

/// The automaton of `sketches`, none of which has a failure.
pub(super) fn assemble(draft: &Draft, mut sketches: IdVec<StateId, Sketch>) -> Automaton {
    for id in sketches.ids() {
        let symbols = sketches[id].suspensions.iter().map(|suspension| suspension.0);
        for target in
            symbols.filter_map(|symbol| sketches[id].state.target(symbol)).collect::<Vec<_>>()
        {
            sketches[target].state.noncanonical = true;
        }
    }
    let mut assembly = Assembly::default();
    for Sketch { mut state, scans, .. } in sketches {
        for (terminal, owner, shifted) in scans {
            state.scans.push((
                terminal,
                assembly.scanner(&draft.scans[&(owner, terminal)], terminal, shifted),
            ));
        }
        assembly.push(state);
    }
    assembly
        .finish((0..draft.table.machine.starts.len()).map(StateId::new).collect(), &draft.brackets)
}

/// A behaviour whose transitions are numbered, and thinned by the declared choices.
struct Known {
    behaviour: Behaviour,
    transitions: Vec<(Symbol, MemberId)>,
}

/// One action of one member on some symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bid {
    symbol: Symbol,
    choice: Choice,
    /// The member that reduces, or the one that the shift enters.
    member: MemberId,
}

/// Whether the ascending bids on one symbol hold more than one action.
fn is_contested(cell: &[Bid]) -> bool {
    cell[0].choice != cell[cell.len() - 1].choice
}

struct Builder<'a> {
    facts: &'a Facts<'a>,
    draft: &'a Draft,
    scheme: &'a dyn Scheme,
    members: FastSet<Member>,
    behaviours: FastMap<MemberId, Rc<Known>>,
    /// The members of each state, ascending.
    states: FastSet<Vec<MemberId>>,
    /// If the scheme merges by items: all members that have been met with each kernel.
    pools: FastMap<Vec<ItemId>, Vec<MemberId>>,
    /// For each nonterminal, the terminals with which a suspension can begin it.
    begun_by_suspension: IdVec<NonterminalId, IdSet<TerminalId>>,
    /// Whether one of the last two has grown since a state was built from it.
    stale: bool,
    work: usize,
}

impl Builder<'_> {
    fn intern(&mut self, member: Member) -> MemberId {
        MemberId::new(self.members.insert_full(member).0)
    }

    fn behaviour(&mut self, member: MemberId) -> Rc<Known> {
        if let Some(known) = self.behaviours.get(&member) {
            return Rc::clone(known);
        }
        let mut behaviour = self.scheme.behaviour(&self.members[member.index()]);
        let mut beginnings = behaviour.row.shifts.clone();
        for (production, lookahead) in &behaviour.row.reductions {
            if self.facts.grammar.productions[*production].rhs.is_empty() {
                beginnings.union_with(lookahead);
            }
        }
        let mut transitions = Vec::new();
        for (symbol, target) in std::mem::take(&mut behaviour.transitions) {
            let is_allowed = match symbol {
                Symbol::Terminal(terminal) => behaviour.row.shifts.contains(terminal),
                Symbol::Nonterminal(rule) => {
                    self.facts.is_nullable(symbol) || self.facts.first(rule).intersects(&beginnings)
                }
            };
            if is_allowed {
                transitions.push((symbol, self.intern(target)));
            }
        }
        Rc::clone(
            self.behaviours.entry(member).or_insert(Rc::new(Known { behaviour, transitions })),
        )
    }

    fn kernel(&mut self, members: &[MemberId]) -> Vec<ItemId> {
        sorted(
            members
                .iter()
                .flat_map(|&member| self.behaviour(member).behaviour.kernel.clone())
                .collect(),
        )
    }

    fn state(&mut self, members: Vec<MemberId>) -> StateId {
        let mut members = sorted_ids(members);
        if self.scheme.merges_by_items() {
            let kernel = self.kernel(&members);
            let pool = self.pools.entry(kernel).or_default();
            members = sorted_ids([members, pool.clone()].concat());
            self.stale |= !pool.is_empty() && *pool != members;
            pool.clone_from(&members);
        }
        StateId::new(self.states.insert_full(members).0)
    }

    /// All actions of `members`, ascending, and the terminals that they forbid.
    fn bids(&mut self, members: &[MemberId]) -> (Vec<Bid>, Vec<TerminalId>) {
        let (mut bids, mut errors) = (Vec::new(), Vec::new());
        for &member in members {
            let known = self.behaviour(member);
            let Behaviour { row, nonterminals, .. } = &known.behaviour;
            let shift = |&(symbol, member)| Bid { symbol, choice: Choice::Shift, member };
            bids.extend(known.transitions.iter().map(shift));
            for ((production, terminals), rules) in row.reductions.iter().zip(nonterminals) {
                // Declared choices may have taken away every token with which a nonterminal begins.
                let rules = rules
                    .iter()
                    .filter(|&rule| self.begun_by_suspension[rule].intersects(terminals));
                let symbols =
                    terminals.iter().map(Symbol::Terminal).chain(rules.map(Symbol::Nonterminal));
                bids.extend(symbols.map(|symbol| Bid {
                    symbol,
                    choice: Choice::Reduce(*production),
                    member,
                }));
            }
            errors.extend(&row.errors);
        }
        self.work += TRANSITION_COST * (members.len() + bids.len());
        (sorted(bids), sorted(errors))
    }

    fn sketch(&mut self, members: &[MemberId]) -> Sketch {
        let (bids, errors) = self.bids(members);
        let productions = sorted(bids.iter().filter_map(|bid| bid.choice.production()).collect());
        let reductions =
            productions.iter().map(|&production| (production, self.facts.no_terminals())).collect();
        let row = Row { shifts: self.facts.no_terminals(), reductions, errors };
        let mut state = reducing_state(self.facts, &self.kernel(members), row);
        state.noncanonical = members.len() > 1;
        let oversteps = !state.errors.is_empty() && self.oversteps(members, &bids);
        let (suspensions, failures, scans) = Default::default();
        let mut sketch = Sketch { state, suspensions, failures, oversteps, scans };

        let cells = || bids.chunk_by(|left, right| left.symbol == right.symbol);
        let waits = self.scheme.waits_for_totally_reduced() && cells().any(is_contested);
        cells().for_each(|cell| self.fill(&mut sketch, members, cell, waits));
        sketch
    }

    /// Whether a member would get past a terminal that it forbids: by its own action on a
    /// nonterminal that other terminals begin too, or by another member's reduction.
    fn oversteps(&mut self, members: &[MemberId], bids: &[Bid]) -> bool {
        members.iter().any(|&member| {
            let known = self.behaviour(member);
            let Row { reductions, errors, .. } = &known.behaviour.row;
            let carries_it = |bid: &&Bid| match bid.choice {
                Choice::Shift => known.transitions.contains(&(bid.symbol, bid.member)),
                Choice::Reduce(production) => reductions.iter().any(|(own, _)| *own == production),
            };
            errors.iter().any(|&forbidden| {
                let terminal = Symbol::Terminal(forbidden);
                let is_shifted =
                    bids.iter().any(|bid| (bid.symbol, bid.choice) == (terminal, Choice::Shift));
                bids.iter().filter(carries_it).any(|bid| match bid.symbol {
                    Symbol::Terminal(_) => bid.symbol == terminal,
                    Symbol::Nonterminal(rule) => {
                        self.begun_by_suspension[rule].contains(forbidden)
                            || is_shifted && self.facts.first(rule).contains(forbidden)
                    }
                })
            })
        })
    }

    /// Gives `sketch` its action on the symbol of `cell`. If it `waits`, a lone reduction is
    /// suspended too where it can be.
    fn fill(&mut self, sketch: &mut Sketch, members: &[MemberId], cell: &[Bid], waits: bool) {
        let symbol = cell[0].symbol;
        sketch.state.errors.retain(|&forbidden| symbol != Symbol::Terminal(forbidden));
        let shifts = cell.iter().filter(|bid| bid.choice == Choice::Shift);
        let mut targets: Vec<_> = shifts.map(|bid| bid.member).collect();
        if let Some((terminal, owner)) = self.scan(members, cell) {
            let shifted = (!targets.is_empty()).then(|| self.state(targets));
            return sketch.scans.push((terminal, owner, shifted));
        }
        let choices = || sorted(cell.iter().map(|bid| bid.choice).collect());
        let undecided = is_contested(cell) || waits && targets.is_empty();
        if let Some(covers) = undecided.then(|| self.suspend(cell)).flatten() {
            sketch.suspensions.push((symbol, choices()));
            targets.extend(covers);
        } else if is_contested(cell) {
            // Its shift stays, so that the conflicts beyond it are found too.
            sketch.failures.push((symbol, choices()));
        } else if let Choice::Reduce(production) = cell[0].choice {
            let reductions = &mut sketch.state.reductions;
            let position = reductions.partition_point(|reduce| reduce.production < production);
            match symbol {
                Symbol::Terminal(terminal) => _ = reductions[position].terminals.insert(terminal),
                Symbol::Nonterminal(rule) => reductions[position].nonterminals.push(rule),
            }
        }
        if !targets.is_empty() {
            match (symbol, self.state(targets)) {
                (Symbol::Terminal(terminal), to) => sketch.state.shifts.push((terminal, to)),
                (Symbol::Nonterminal(rule), to) => sketch.state.gotos.push((rule, to)),
            }
        }
    }

    /// The scan that decides `cell`, if a lone member has one for just these choices.
    fn scan(&self, members: &[MemberId], cell: &[Bid]) -> Option<(TerminalId, StateId)> {
        let ([member], [first, _, ..]) = (members, cell) else { return None };
        let Member::Path { states, .. } = &self.members[member.index()] else { return None };
        let (owner, terminal) = (*states.last()?, first.symbol.terminal()?);
        let scan = self.draft.scans.get(&(owner, terminal))?;
        cell.iter().map(|bid| &bid.choice).eq(&scan.choices).then_some((terminal, owner))
    }

    /// The covers of all reductions of `cell`, unless one of them cannot be suspended.
    fn suspend(&mut self, cell: &[Bid]) -> Option<Vec<MemberId>> {
        let symbol = cell[0].symbol;
        if cell[0].choice == Choice::Shift && self.facts.is_nullable(symbol) {
            return None;
        }
        let mut covers = Vec::new();
        for bid in cell {
            if let Choice::Reduce(production) = bid.choice {
                self.work += self.draft.table.machine.states.len() / 8;
                covers.extend(self.scheme.covers(
                    &self.members[bid.member.index()],
                    production,
                    symbol,
                )?);
            }
        }
        self.work += TRANSITION_COST * covers.len();
        let covers: Vec<_> = covers.into_iter().map(|cover| self.intern(cover)).collect();
        let first = match symbol {
            Symbol::Terminal(terminal) => IdSet::of(self.facts.grammar.terminals.len(), [terminal]),
            Symbol::Nonterminal(rule) => self.begun_by_suspension[rule].clone(),
        };
        for item in self.kernel(&covers) {
            self.stale |= self.begun_by_suspension[self.facts.items[item].lhs].union_with(&first);
        }
        Some(covers)
    }
}
