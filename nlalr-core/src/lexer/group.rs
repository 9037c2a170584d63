//! The NFA by which the runtime finds what `$1` stands for in an `#[until]`.

use super::determinize::transitions;
use super::next_character::Branch;
use crate::support::diagnostic::{Diagnostic, Span};
use nlalr_runtime::internal::Closers;
use regex_automata::nfa::thompson::{NFA, State, Transition};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Hir, HirKind};

/// The opener without its tests, if it has exactly one group.
pub fn opener(branches: &[Branch], pattern: Span, closer: Span) -> Result<Hir, Diagnostic> {
    fn gather(hir: &Hir, groups: &mut Vec<u32>) {
        if let HirKind::Capture(group) = hir.kind()
            && !groups.contains(&group.index)
        {
            groups.push(group.index);
        }
        hir.kind().subs().iter().for_each(|part| gather(part, groups));
    }
    let whole = Hir::alternation(branches.iter().map(|(hir, _)| hir.clone()).collect());
    let mut groups = Vec::new();
    gather(&whole, &mut groups);
    let fault =
        Diagnostic::error("`$1` needs a pattern with exactly one group").primary(closer, "");
    match groups.len() {
        1 => Ok(whole),
        0 => Err(fault.secondary(pattern, "this has none")),
        count => Err(fault
            .secondary(pattern, format!("this has {count}"))
            .note("help: `(?:..)` groups without counting")),
    }
}

/// `nfa` in the runtime's form. Node 0 fails, node 1 starts, and each state has the next number.
pub fn nodes(nfa: &NFA) -> Vec<[u32; 3]> {
    let node = |state: &StateID| state.as_u32() + 2;
    let pass = |next: &StateID| (Closers::PASS, node(next));
    let read = |&Transition { start, end, next }: &Transition| {
        ((start as u32) << 8 | end as u32, node(&next))
    };
    let mut nodes = vec![[Closers::PASS, 0, 0]; nfa.states().len() + 2];
    nodes[1][1] = node(&nfa.start_anchored());
    for (index, state) in nfa.states().iter().enumerate() {
        let ways = match state {
            State::Union { alternates } => alternates.iter().map(pass).collect(),
            State::BinaryUnion { alt1, alt2 } => vec![pass(alt1), pass(alt2)],
            // Slots 0 and 1 hold the whole match. Each group then has its start and its end.
            State::Capture { next, slot, .. } => match slot.as_usize() {
                0 | 1 => vec![pass(next)],
                slot => vec![([Closers::OPEN, Closers::CLOSE][slot % 2], node(next))],
            },
            State::Match { .. } => vec![(Closers::MATCH, 0)],
            _ => transitions(state).iter().map(read).collect(),
        };
        let mut place = index + 2;
        for (number, (operation, next)) in ways.into_iter().enumerate() {
            if number > 0 {
                nodes[place][2] = nodes.len() as u32;
                place = nodes.len();
                nodes.push([0; 3]);
            }
            nodes[place] = [operation, next, 0];
        }
    }
    nodes
}
