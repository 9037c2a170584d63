//! The reasons for a refusal, each with its trees.

use super::page::{Page, escape, state_link};
use crate::ambiguity::{Move, Parse};
use crate::diagnostics::conflicts::Explanation;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::Table;
use crate::lr::automaton::StateId;
use crate::support::{FastMap, FastSet, Id};

/// A tree with more nodes and leaves than this is left to the message's own drawing.
const LARGEST_TREE: usize = 300;

/// A conflict links to at most this many of its states.
const MOST_STATES: usize = 20;

/// A production, and the tokens that it covers.
type Phrase = (ProductionId, usize, usize);

/// Returns the number of an explanation for each state of the page that has a conflict.
pub(super) fn write(
    page: &mut Page,
    explanations: &[Explanation],
    table: Option<&Table>,
) -> FastMap<StateId, usize> {
    let shown: FastSet<StateId> = table.iter().flat_map(|table| table.reachable.iter()).collect();
    let mut troubled = FastMap::default();
    page.section("conflicts", "Conflicts", explanations.len());
    for (number, Explanation { diagnostic, conflict }) in explanations.iter().enumerate() {
        let fixes = diagnostic.fixes.iter().map(|fix| {
            let added = Vec::from_iter(fix.edits.iter().map(|edit| edit.text.trim())).join(" ");
            format!("help: {}\n    {added}", fix.message)
        });
        let notes = Vec::from_iter(diagnostic.notes.iter().cloned().chain(fixes));
        let (headline, notes) = (escape(&diagnostic.message), escape(&notes.join("\n\n")));
        page.push(&format!(
            "<div class=\"entry conflict\" id=c{number}><h3>{headline}</h3>\n<pre>{notes}</pre>\n"
        ));
        if let Some(finding) = conflict {
            let states =
                finding.conflicts.iter().filter_map(|conflict| shown.get_index_of(&conflict.state));
            let states: FastSet<_> = states.map(StateId::new).collect();
            troubled.extend(states.iter().map(|&state| (state, number)));
            let links: Vec<_> = states.into_iter().take(MOST_STATES).map(state_link).collect();
            let trees = trees(page.grammar, &finding.parses);
            page.push(&format!(
                "<div class=trees>{trees}</div>\n<p><em>states</em> {}</p>",
                links.join(", ")
            ));
        }
        page.push("</div>\n");
    }
    troubled
}

/// Each of `parses` as nested boxes, with the phrases marked that not all of them have.
fn trees(grammar: &Grammar, parses: &[Parse]) -> String {
    if parses.iter().any(|parse| parse.moves.len() > LARGEST_TREE) {
        return String::new();
    }
    let phrases_of = |parse| {
        let mut phrases = FastSet::default();
        tree(grammar, parse, &mut |phrase| phrases.insert(phrase));
        phrases
    };
    let phrases: Vec<_> = parses.iter().map(phrases_of).collect();
    let mut differs = |phrase| !phrases.iter().all(|phrases| phrases.contains(&phrase));
    parses.iter().map(|parse| tree(grammar, parse, &mut differs)).collect()
}

fn tree(grammar: &Grammar, parse: &Parse, is_marked: &mut dyn FnMut(Phrase) -> bool) -> String {
    // The markup of each subtree, and its first token.
    let (mut stack, mut end) = (Vec::<(String, usize)>::new(), 0);
    for &step in &parse.moves {
        match step {
            Move::Shift(TerminalId::END) => {}
            Move::Shift(terminal) => {
                stack.push((
                    format!("<kbd>{}</kbd>", escape(&grammar.terminals[terminal].name)),
                    end,
                ));
                end += 1;
            }
            Move::Reduce(production) => {
                let body = &grammar.productions[production];
                let children = stack.split_off(stack.len() - body.rhs.len());
                let start = children.first().map_or(end, |first| first.1);
                let class =
                    if is_marked((production, start, end)) { "node differs" } else { "node" };
                let name = escape(&grammar.nonterminals[body.lhs].name);
                let children: String = children.into_iter().map(|child| child.0).collect();
                stack.push((
                    format!(
                        "<div class=\"{class}\"><span>{name}</span><div>{children}</div></div>"
                    ),
                    start,
                ));
            }
        }
    }
    stack.into_iter().map(|root| root.0).collect()
}
