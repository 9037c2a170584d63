//! The states of the parser.

use super::page::{Page, state_link};
use super::scanners;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::automaton::{Automaton, State, StateId};
use crate::support::{FastMap, IdVec};

/// A state links to at most this many of those that lead to it.
const MOST_SOURCES: usize = 6;

/// `troubled` gives the number of a conflict for each state that has one.
pub(super) fn write(page: &mut Page, automaton: &Automaton, troubled: &FastMap<StateId, usize>) {
    let mut sources = IdVec::filled(automaton.states.len(), Vec::new());
    for (id, state) in automaton.states.entries() {
        automaton.successors(state).into_iter().for_each(|(_, target)| sources[target].push(id));
    }
    page.section("states", "States", automaton.states.len());
    for (id, state) in automaton.states.entries() {
        if page.is_full(automaton.states.len() - id.0 as usize) {
            break;
        }
        let mut heading = format!("State {}", id.0);
        let tries = || state.scans.iter().map(|&(_, scanner)| automaton.scanners[scanner].tries);
        let badges = [
            (automaton.starts.contains(&id), "start"),
            (state.noncanonical, "noncanonical"),
            (tries().any(|tries| !tries), "lookahead"),
            (tries().any(|tries| tries), "trial"),
        ];
        for (_, badge) in badges.iter().filter(|badge| badge.0) {
            heading += &format!(" <span class=\"badge {badge}\">{badge}</span>");
        }
        if let Some(number) = troubled.get(&id) {
            heading += &format!(" <a class=\"badge refused\" href=#c{number}>conflict</a>");
        }
        let items: Vec<_> = state.kernel.iter().map(|&item| page.item(item)).collect();
        let mut lines = actions(page, automaton, state);
        if !sources[id].is_empty() {
            let links: Vec<_> =
                sources[id].iter().take(MOST_SOURCES).map(|&source| state_link(source)).collect();
            let more = sources[id].len() - links.len();
            let more = if more > 0 { format!(" and {more} more") } else { String::new() };
            lines.push(format!("<em>from</em> {}{more}", links.join(", ")));
        }
        let (items, lines) = (items.join("\n"), lines.join("\n"));
        page.push(&format!("<div class=entry id=s{}><h3>{heading}</h3>\n", id.0));
        page.push(&format!("<pre>{items}</pre>\n<p>{lines}</p></div>\n"));
    }
}

fn actions(page: &mut Page, automaton: &Automaton, state: &State) -> Vec<String> {
    let plain = |terminal: TerminalId| (Symbol::Terminal(terminal), None);
    let transitions = state.transitions().map(|(symbol, target)| (symbol, Some(target)));
    let (shifts, gotos): (Vec<_>, Vec<_>) =
        transitions.partition(|(symbol, _)| symbol.terminal().is_some());
    let mut rows = vec![("<em>shift</em>".to_string(), shifts), ("<em>go to</em>".into(), gotos)];
    for reduce in &state.reductions {
        let rules = reduce.nonterminals.iter().map(|&rule| (Symbol::Nonterminal(rule), None));
        let label = format!("<em>reduce</em> {} <em>on</em>", page.production(reduce.production));
        rows.push((label, reduce.terminals.iter().map(plain).chain(rules).collect()));
    }
    let mut scanned = FastMap::<_, Vec<_>>::default();
    for &(terminal, scanner) in &state.scans {
        scanned.entry(scanner).or_default().push(plain(terminal));
    }
    for (id, terminals) in scanned {
        let kind = scanners::kind(&automaton.scanners[id]).to_lowercase();
        rows.push((
            format!("<em>run</em> <a href=#a{0}>{kind} {0}</a> <em>on</em>", id.0),
            terminals,
        ));
    }
    rows.push((
        "<em>nonassoc forbids</em>".into(),
        state.errors.iter().copied().map(plain).collect(),
    ));
    rows.retain(|row| !row.1.is_empty());
    rows.iter().map(|(label, entries)| format!("{label} {}", page.list(entries))).collect()
}
