//! Drawing two trees of one sentence so that only their difference shows.

use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::support::{FastSet, Id, define_id};
use crate::witness::{Move, Parse};

define_id! {
    /// A subtree at its place in the sentence. Both trees use one id for what they have in common.
    PhraseId
}

/// A drawing stops after this many nodes.
const MOST_LINES: usize = 24;

#[derive(PartialEq, Eq, Hash)]
struct Phrase {
    /// `None` for a token.
    production: Option<ProductionId>,
    children: Vec<PhraseId>,
    start: usize,
    end: usize,
}

/// `terminals` as input, with the middle of a very long one left out.
pub(super) fn spell(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    let names: Vec<_> = terminals.iter().map(|&it| grammar.terminals[it].name.as_str()).collect();
    match names.len() {
        0..=60 => names.join(" "),
        count => format!("{} … {}", names[..25].join(" "), names[count - 25..].join(" ")),
    }
}

/// Two trees of one sentence.
pub(super) struct Comparison<'a> {
    grammar: &'a Grammar,
    sentence: Vec<TerminalId>,
    phrases: FastSet<Phrase>,
    /// The phrases of each tree, the root last.
    members: [FastSet<PhraseId>; 2],
    /// In each tree, the smallest phrase that holds all the difference.
    tops: [PhraseId; 2],
}

impl<'a> Comparison<'a> {
    pub fn new(grammar: &'a Grammar, parses: [&Parse; 2]) -> Self {
        let mut phrases = FastSet::default();
        let members = parses.map(|parse| intern(grammar, parse, &mut phrases));
        let mut tops = [0, 1].map(|side| members[side][members[side].len() - 1]);
        loop {
            let [left, right] = tops.map(|top| &phrases[top.index()]);
            let children = left.children.iter().zip(&right.children);
            match children.filter(|(a, b)| a != b).collect::<Vec<_>>()[..] {
                [(&a, &b)] if left.production == right.production => tops = [a, b],
                _ => {
                    return Self {
                        grammar,
                        sentence: parses[0].sentence(),
                        phrases,
                        members,
                        tops,
                    };
                }
            }
        }
    }

    /// The rule that reads the same tokens in two ways.
    pub fn rule(&self) -> &str {
        let production = self.phrases[self.tops[0].index()].production;
        production
            .map_or("", |it| &self.grammar.nonterminals[self.grammar.productions[it].lhs].name)
    }

    /// Those tokens, with brackets round each phrase that only this `side` has.
    pub fn bracketed(&self, side: usize) -> String {
        let extents = |side: usize| -> FastSet<_> {
            let phrases = self.members[side].iter().map(|id| &self.phrases[id.index()]);
            phrases
                .filter(|it| it.production.is_some() && it.start < it.end)
                .map(|it| (it.start, it.end))
                .collect()
        };
        let (mut own, other) = (extents(side), extents(1 - side));
        own.retain(|extent| !other.contains(extent));
        let top = &self.phrases[self.tops[side].index()];
        let words = (top.start..top.end).map(|position| {
            let opened = own.iter().filter(|extent| extent.0 == position).count();
            let closed = own.iter().filter(|extent| extent.1 == position + 1).count();
            let name = &self.grammar.terminals[self.sentence[position]].name;
            format!("{}{name}{}", "⟦".repeat(opened), "⟧".repeat(closed))
        });
        let text = words.collect::<Vec<_>>().join(" ");
        if text.is_empty() { "(nothing)".into() } else { text }
    }

    /// The nodes that only this `side` has, one to a line, each beside the tokens that it covers.
    pub fn drawing(&self, side: usize) -> Vec<String> {
        let mut rows = Vec::new();
        let mut pending = vec![(self.tops[side], String::new(), "", "")];
        while let Some((id, indent, branch, below)) = pending.pop() {
            if rows.len() == MOST_LINES {
                rows.push((format!("{indent}…"), String::new()));
                break;
            }
            let phrase = &self.phrases[id.index()];
            let rule = phrase.production.map(|it| self.grammar.display_production(it));
            let tokens = spell(self.grammar, &self.sentence[phrase.start..phrase.end]);
            rows.push((format!("{indent}{branch}{}", rule.unwrap_or_default()), tokens));
            let own = phrase
                .children
                .iter()
                .rev()
                .filter(|&child| !self.members[1 - side].contains(child));
            for (from_last, &child) in own.enumerate() {
                let (branch, further) =
                    if from_last == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
                pending.push((child, format!("{indent}{below}"), branch, further));
            }
        }
        let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0).min(60);
        let line = |(rule, tokens): (String, String)| match tokens.is_empty() {
            true => rule,
            false => format!("{rule:width$}  ← {tokens}"),
        };
        rows.into_iter().map(line).collect()
    }
}

fn intern(grammar: &Grammar, parse: &Parse, phrases: &mut FastSet<Phrase>) -> FastSet<PhraseId> {
    let (mut members, mut stack, mut end) = (FastSet::default(), Vec::<PhraseId>::new(), 0);
    for &step in &parse.moves {
        let phrase = match step {
            Move::Shift(TerminalId::END) => break,
            Move::Shift(_) => {
                end += 1;
                Phrase { production: None, children: Vec::new(), start: end - 1, end }
            }
            Move::Reduce(production) => {
                let children =
                    stack.split_off(stack.len() - grammar.productions[production].rhs.len());
                let start = children.first().map_or(end, |first| phrases[first.index()].start);
                Phrase { production: Some(production), children, start, end }
            }
        };
        let id = PhraseId::new(phrases.insert_full(phrase).0);
        members.insert(id);
        stack.push(id);
    }
    members
}
