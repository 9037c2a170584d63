//! Drawing two trees of one sentence so that only their difference shows.

use crate::ambiguity::{Move, Parse};
use crate::grammar::{Grammar, ProductionId, Terminal, TerminalId, TerminalKind};
use crate::support::{FastSet, Id, define_id, sorted};

define_id! {
    /// A subtree at its place in the sentence. Both trees use one id for what they have in common.
    PhraseId
}

/// A drawing stops after this many nodes.
const MOST_LINES: usize = 24;

/// The characters of a rule in a drawing, beside its tokens.
const RULE_WIDTH: usize = 58;

/// More children than this are many.
const FEW_CHILDREN: usize = 3;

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
    let names = grammar.tokens(terminals);
    match names.len() {
        0..=60 => names.join(" "),
        count => format!("{} … {}", names[..25].join(" "), names[count - 25..].join(" ")),
    }
}

/// `text` with as many words left out of its middle as it takes to fit in `width`.
fn shortened(text: &str, width: usize) -> String {
    let mut words: Vec<_> = text.split(' ').collect();
    while words.len() > 4 && words.join(" ").chars().count() > width {
        let middle = words.iter().position(|&word| word == "…").unwrap_or(words.len() / 2);
        let first = if middle > 2 && 2 * middle >= words.len() - 1 { middle - 1 } else { middle };
        words.splice(first..words.len().min(first + 2), ["…"]);
    }
    words.join(" ")
}

/// Two trees of one sentence.
pub(super) struct Comparison<'a> {
    grammar: &'a Grammar,
    sentence: Vec<TerminalId>,
    phrases: FastSet<Phrase>,
    /// The phrases of each tree, ascending. A phrase is numbered after its parts, so the root is last.
    members: [Vec<PhraseId>; 2],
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
        production.map_or("", |production| {
            &self.grammar.nonterminals[self.grammar.productions[production].lhs].name
        })
    }

    /// For each tree, those tokens with brackets round the phrases that only it has, if any do.
    pub fn bracketed(&self) -> Option<[String; 2]> {
        // Where the trees group alike, the brackets go round the phrases that they name otherwise.
        let attempts = [false, true].map(|by_rule| [0, 1].map(|side| self.bracket(side, by_rule)));
        attempts.into_iter().find(|[left, right]| left != right)
    }

    fn bracket(&self, side: usize, by_rule: bool) -> String {
        let phrases = |side: usize| {
            let phrases = self.members[side].iter().map(|id| &self.phrases[id.index()]);
            let rule = |production| by_rule.then(|| self.grammar.productions[production].lhs);
            let extent =
                |phrase: &Phrase| Some((phrase.start, phrase.end, rule(phrase.production?)));
            sorted(phrases.filter_map(extent).collect())
        };
        let top = &self.phrases[self.tops[side].index()];
        let (mut own, other) = (phrases(side), phrases(1 - side));
        own.retain(|phrase| other.binary_search(phrase).is_err());
        own.dedup_by_key(|&mut (start, end, _)| (start, end));
        own.retain(|&(start, end, _)| start < end && (start, end) != (top.start, top.end));
        let words = (top.start..top.end).map(|position| {
            let opened = own.iter().filter(|extent| extent.0 == position).count();
            let closed = own.iter().filter(|extent| extent.1 == position + 1).count();
            let Terminal { name, kind, .. } = &self.grammar.terminals[self.sentence[position]];
            let blank =
                if *kind == TerminalKind::LaterPart || position == top.start { "" } else { " " };
            format!("{blank}{}{name}{}", "⟦".repeat(opened), "⟧".repeat(closed))
        });
        words.collect()
    }

    /// The children of `phrase` that only this `side` has. If one is empty, only its place may
    /// differ, so its siblings are shown too; but among many, one that the other tree has as well
    /// is left out.
    fn shown_children(&self, side: usize, phrase: &Phrase) -> Vec<PhraseId> {
        let other = &self.members[1 - side];
        let at = |id: &PhraseId| &self.phrases[id.index()];
        let is_empty = |id: &PhraseId| at(id).start == at(id).end;
        let mut children = phrase.children.clone();
        children.retain(|child| at(child).production.is_some());
        if children.len() > FEW_CHILDREN {
            let elsewhere = |child: &PhraseId| {
                other
                    .iter()
                    .any(|rival| is_empty(rival) && at(rival).production == at(child).production)
            };
            children.retain(|child| !(is_empty(child) && elsewhere(child)));
        }
        if !children.iter().any(|child| is_empty(child) && other.binary_search(child).is_err()) {
            children.retain(|child| other.binary_search(child).is_err());
        }
        children
    }

    /// The tree of this `side`, a node to a line beside its tokens. What both trees have is folded.
    pub fn drawing(&self, side: usize) -> Vec<String> {
        let mut rows = Vec::new();
        let mut pending = vec![(self.tops[side], String::new(), "", "")];
        while let Some((id, indent, branch, below)) = pending.pop() {
            if rows.len() == MOST_LINES {
                rows.push((format!("{indent}…"), String::new()));
                break;
            }
            let (text, unfolded) = self.line(side, id);
            let phrase = &self.phrases[id.index()];
            let tokens = spell(self.grammar, &self.sentence[phrase.start..phrase.end]);
            rows.push((
                format!(
                    "{indent}{branch}{}",
                    shortened(&text, RULE_WIDTH.saturating_sub(indent.len()).max(24))
                ),
                tokens,
            ));
            let children = unfolded.map_or(Vec::new(), |phrase| self.shown_children(side, phrase));
            for (from_last, &child) in children.iter().rev().enumerate() {
                let (branch, further) =
                    if from_last == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
                pending.push((child, format!("{indent}{below}"), branch, further));
            }
        }
        let width = rows.iter().map(|row| row.0.chars().count()).max().unwrap_or(0).min(72);
        let line = |(rule, tokens): (String, String)| match tokens.is_empty() {
            true if rule.ends_with(['…', ')']) => rule,
            true => format!("{rule:width$}  (empty)"),
            false => format!("{rule:width$}  ← {tokens}"),
        };
        rows.into_iter().map(line).collect()
    }

    /// A node with the unit rules below it, as `A = B = C "d"`, and the last of them unless folded.
    fn line(&self, side: usize, mut id: PhraseId) -> (String, Option<&Phrase>) {
        let mut names = Vec::new();
        let (last, unfolded) = loop {
            let phrase = &self.phrases[id.index()];
            let Some(production) = phrase.production else { break (String::new(), None) };
            let name =
                self.grammar.nonterminals[self.grammar.productions[production].lhs].name.clone();
            match phrase.children[..] {
                _ if self.members[1 - side].binary_search(&id).is_ok() => break (name, None),
                [child] if self.phrases[child.index()].production.is_some() => id = child,
                _ => break (self.grammar.display_production(production), Some(phrase)),
            }
            names.push(name);
        };
        if names.len() > 4 {
            names.splice(2..names.len() - 1, ["…".into()]);
        }
        names.push(last);
        (names.join(" = "), unfolded)
    }
}

fn intern(grammar: &Grammar, parse: &Parse, phrases: &mut FastSet<Phrase>) -> Vec<PhraseId> {
    let (mut members, mut stack, mut end) = (Vec::new(), Vec::<PhraseId>::new(), 0);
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
        members.push(id);
        stack.push(id);
    }
    sorted(members)
}
