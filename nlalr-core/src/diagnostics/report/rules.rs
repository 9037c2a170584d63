//! The rules as they are written, each with its diagram and the productions made of it.

use super::diagrams::{self, Draughtsman};
use super::page::{Page, escape};
use crate::frontend::nlg::syntax::tree::Rule;
use crate::grammar::{Grammar, NonterminalId};
use crate::support::{Id, IdVec};

/// For each nonterminal, the number of the entry that it was made of. With nothing `written`, as
/// in Bison's notation, each is an entry itself.
pub(super) fn entries(grammar: &Grammar, written: &[Rule]) -> IdVec<NonterminalId, usize> {
    let entry = |id: NonterminalId| {
        let start = grammar.nonterminals[id].span.start;
        let after = written.partition_point(|rule| rule.name.span.start <= start);
        if written.is_empty() { id.index() } else { after.saturating_sub(1) }
    };
    let mut entries: IdVec<_, _> = grammar.nonterminals.ids().map(entry).collect();
    for start in &grammar.starts {
        entries[grammar.productions[start.production].lhs] = entries[start.nonterminal];
    }
    entries
}

pub(super) fn write(page: &mut Page, text: &str, written: &[Rule]) {
    let grammar = page.grammar;
    // The last ones only augment the starts.
    let own = grammar.nonterminals.ids().take(grammar.nonterminals.len() - grammar.starts.len());
    let count = if written.is_empty() { own.clone().count() } else { written.len() };
    let mut made = vec![Vec::new(); count];
    own.for_each(|id| made[page.entries[id]].push(id));
    let names = written.iter().enumerate().map(|(entry, rule)| (&*rule.name.text, entry));
    let draughtsman = Draughtsman { text, entries: names.collect() };
    page.section("rules", "Rules", count);
    for (entry, made) in made.iter().enumerate() {
        let (heading, diagram) = match written.get(entry) {
            Some(rule) => (heading(rule, &draughtsman), draughtsman.rule(rule)),
            None => {
                let name = escape(&grammar.nonterminals[made[0]].name);
                (format!("<b>{name}</b>"), diagrams::productions(grammar, made[0]))
            }
        };
        let productions = productions(page, made);
        page.push(&format!(
            "<div class=entry id=r{entry}><h3>{heading}</h3>\n\
             <div class=drawing>{diagram}</div>{productions}</div>\n"
        ));
    }
}

fn heading(rule: &Rule, draughtsman: &Draughtsman) -> String {
    let mut heading = format!("<b>{}</b>", escape(&rule.name.text));
    if !rule.parameters.is_empty() {
        let names = Vec::from_iter(rule.parameters.iter().map(|name| &*name.text));
        heading += &escape(&format!("<{}>", names.join(", ")));
    }
    let visibility = rule.visibility.iter().map(|name| name.span);
    for span in visibility.chain(rule.attributes.iter().map(|attribute| attribute.span)) {
        heading += &format!(" <small>{}</small>", escape(&draughtsman.quote(span)));
    }
    heading
}

fn productions(page: &Page, made: &[NonterminalId]) -> String {
    let (grammar, mut listing, mut count) = (page.grammar, String::new(), 0);
    for &rule in made {
        let bodies = grammar.productions_of(rule).iter().map(|&id| &grammar.productions[id].rhs);
        let bodies = Vec::from_iter(bodies.map(|body| page.symbols(body, None)));
        let name = escape(&grammar.nonterminals[rule].name);
        listing += &format!("{name}\n  = {}\n", bodies.join("\n  | "));
        count += bodies.len();
    }
    let plural = if count == 1 { "" } else { "s" };
    match count {
        0 => String::new(),
        _ => format!(
            "<details><summary>{count} production{plural}</summary><pre>{listing}</pre></details>"
        ),
    }
}
