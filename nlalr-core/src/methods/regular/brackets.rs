//! Finding the terminals that act as brackets.
//!
//! Invariant: in every production the brackets are balanced and the pairs nest. So they do in every
//! phrase, and the closer that matches an opener in the input is the one of the same production.

use crate::grammar::{Symbol, TerminalId};
use crate::lr::Facts;
use crate::lr::automaton::Brackets;
use crate::support::{FastMap, IdVec, sort_by_key, sorted_ids};
use std::cmp::Reverse;

/// A terminal of a longer production is no closer. The search is cubic in this length.
const LONGEST_PRODUCTION: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    /// It opens a group that this terminal closes.
    Opener(TerminalId),
    Closer,
}

/// The bracketed groups that a lookahead steps over.
pub struct Groups {
    pub brackets: Vec<Brackets>,
    roles: IdVec<TerminalId, Role>,
}

/// How a terminal stands before a possible closer.
#[derive(Default)]
struct Evidence {
    /// In how many productions.
    productions: usize,
    /// The least number of symbols from the one to the other, around a nonterminal.
    distance: Option<usize>,
}

impl Groups {
    pub fn none(facts: &Facts) -> Self {
        Self {
            brackets: Vec::new(),
            roles: IdVec::filled(facts.grammar.terminals.len(), Role::Plain),
        }
    }

    /// The pairs that enclose a nonterminal somewhere. Several openers may share a closer, as `[`
    /// and `#[` do. Where a terminal could pair with several, the commoner and closer one wins.
    pub fn find(facts: &Facts) -> Self {
        let mut groups = Self::none(facts);
        let mut uses = IdVec::<TerminalId, Vec<&[Symbol]>>::filled(groups.roles.len(), Vec::new());
        for (_, _, rhs) in facts.productions() {
            for terminal in rhs.iter().filter_map(|symbol| symbol.terminal()) {
                if !uses[terminal].last().is_some_and(|&last| std::ptr::eq(last, rhs)) {
                    uses[terminal].push(rhs);
                }
            }
        }
        let eligible = uses
            .ids()
            .skip(1)
            .filter(|&terminal| uses[terminal].iter().all(|rhs| rhs.len() <= LONGEST_PRODUCTION));
        let mut closers: Vec<_> =
            eligible.map(|closer| (closer, candidates(closer, &uses))).collect();
        closers.retain(|(_, openers)| openers.iter().any(|opener| opener.1.is_some()));
        sort_by_key(&mut closers, |(closer, openers)| (Reverse(uses[*closer].len()), openers[0].1));
        for (closer, openers) in closers {
            groups.try_closer(closer, &openers, &uses);
        }
        groups
    }

    /// Pairs `closer` with enough of the `candidates` to balance it, if it can.
    fn try_closer(
        &mut self,
        closer: TerminalId,
        candidates: &[(TerminalId, Option<usize>)],
        uses: &IdVec<TerminalId, Vec<&[Symbol]>>,
    ) {
        if self.roles[closer] != Role::Plain {
            return;
        }
        self.roles[closer] = Role::Closer;
        let mut openers = Vec::new();
        for &(opener, _) in candidates {
            if self.roles[opener] == Role::Plain {
                self.roles[opener] = Role::Opener(closer);
                match uses[opener].iter().all(|rhs| self.nests(rhs, Some(closer))) {
                    true => openers.push(opener),
                    false => self.roles[opener] = Role::Plain,
                }
            }
        }
        if uses[closer].iter().all(|rhs| self.nests(rhs, None)) {
            self.brackets.push(Brackets { openers: sorted_ids(openers), closers: vec![closer] });
        } else {
            openers
                .into_iter()
                .chain([closer])
                .for_each(|bracket| self.roles[bracket] = Role::Plain);
        }
    }

    /// Whether the brackets of `rhs` nest, where a `spare` closer may still lack its opener.
    fn nests(&self, rhs: &[Symbol], spare: Option<TerminalId>) -> bool {
        let mut awaited = Vec::new();
        for terminal in rhs.iter().filter_map(|symbol| symbol.terminal()) {
            match self.roles[terminal] {
                Role::Opener(closer) => awaited.push(closer),
                Role::Closer if awaited.last() == Some(&terminal) => _ = awaited.pop(),
                Role::Closer if spare != Some(terminal) => return false,
                _ => {}
            }
        }
        awaited.is_empty()
    }

    /// Steps only over the pairs that can hold themselves. A finite automaton can read the others.
    pub fn recursive_only(mut self, facts: &Facts) -> Self {
        let component = facts.rule_graph(&|rhs| rhs).components().of;
        let mut recursive = facts.no_terminals();
        for (_, lhs, rhs) in facts.productions() {
            for (position, symbol) in rhs.iter().enumerate() {
                let Some(Role::Opener(closer)) =
                    symbol.terminal().map(|terminal| self.roles[terminal])
                else {
                    continue;
                };
                let group = &rhs[position..position + self.unit_length(&rhs[position..])];
                if group
                    .iter()
                    .filter_map(|symbol| symbol.nonterminal())
                    .any(|rule| component[rule] == component[lhs])
                {
                    recursive.insert(closer);
                }
            }
        }
        for pair in self.brackets.iter().filter(|pair| !recursive.contains(pair.closers[0])) {
            pair.openers
                .iter()
                .chain(&pair.closers)
                .for_each(|&bracket| self.roles[bracket] = Role::Plain);
        }
        self
    }

    pub fn opens(&self, terminal: TerminalId) -> bool {
        matches!(self.roles[terminal], Role::Opener(_))
    }

    /// How many of `symbols` one move takes: a whole group, or else one.
    pub fn unit_length(&self, symbols: &[Symbol]) -> usize {
        let mut depth = 0;
        let end = symbols.iter().position(|symbol| {
            match symbol.terminal().map(|terminal| self.roles[terminal]) {
                Some(Role::Opener(_)) => depth += 1,
                Some(Role::Closer) => depth -= 1,
                _ => {}
            }
            depth <= 0
        });
        end.map_or(symbols.len(), |end| end + 1)
    }
}

/// The terminals that `closer` follows wherever they stand, the likeliest opener first, each with
/// its least distance if they ever enclose a nonterminal.
fn candidates(
    closer: TerminalId,
    uses: &IdVec<TerminalId, Vec<&[Symbol]>>,
) -> Vec<(TerminalId, Option<usize>)> {
    let mut evidence = FastMap::<TerminalId, Evidence>::default();
    for rhs in &uses[closer] {
        let mut counted = Vec::new();
        let (mut distance, mut encloses) = (0, false);
        for &symbol in rhs.iter().rev().skip_while(|&&symbol| symbol != Symbol::Terminal(closer)) {
            distance += 1;
            match symbol {
                Symbol::Nonterminal(_) => encloses = true,
                Symbol::Terminal(terminal) if terminal == closer => {
                    (distance, encloses) = (0, false)
                }
                Symbol::Terminal(opener) => {
                    let found = evidence.entry(opener).or_default();
                    if !counted.contains(&opener) {
                        counted.push(opener);
                        found.productions += 1;
                    }
                    if encloses && found.distance.is_none_or(|least| distance < least) {
                        found.distance = Some(distance);
                    }
                }
            }
        }
    }
    let mut openers = Vec::new();
    for (opener, found) in evidence {
        if found.productions == uses[opener].len() {
            openers.push((opener, found.distance));
        }
    }
    sort_by_key(&mut openers, |&(opener, distance)| {
        (Reverse(uses[opener].len()), distance.unwrap_or(usize::MAX))
    });
    openers
}
