//! Railroad diagrams, laid out by the crate `railroad`.

use crate::frontend::nlg::syntax::tree::{Alternative, Repeat, Rule, Spelling, Symbol, SymbolKind};
use crate::grammar::{self, Grammar, NonterminalId};
use crate::support::FastMap;
use crate::support::diagnostic::Span;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

/// A longer sequence goes on in the next row. In pixels.
const ROW_WIDTH: i64 = 900;

/// More short alternatives than this stand in columns.
const COLUMN_LENGTH: usize = 8;

/// The characters in a box.
const LABEL_LENGTH: usize = 72;

type Track = Box<dyn Node>;

/// Draws the rules of one text as they are written.
pub(super) struct Draughtsman<'a> {
    pub text: &'a str,
    /// The number of each rule's entry.
    pub entries: FastMap<&'a str, usize>,
}

impl Draughtsman<'_> {
    pub fn rule(&self, rule: &Rule) -> String {
        let alternatives = rule.alternatives.iter();
        svg(alternatives.map(|alternative| self.alternative(alternative, rule)).collect())
    }

    fn alternative(&self, alternative: &Alternative, rule: &Rule) -> Track {
        let marks = alternative.attributes.iter().map(|mark| comment(&self.quote(mark.span)));
        let symbols = alternative.symbols.iter().filter_map(|symbol| self.symbol(symbol, rule));
        let condition = alternative.condition.iter().map(|condition| {
            comment(&format!(
                "if {}",
                self.quote(condition.parameter.span.to(condition.operand.span))
            ))
        });
        sequence(marks.chain(symbols).chain(condition).collect())
    }

    /// Nothing for a location, which is no part of the language.
    fn symbol(&self, symbol: &Symbol, rule: &Rule) -> Option<Track> {
        let each = |parts: &[Symbol]| {
            Vec::from_iter(parts.iter().filter_map(|part| self.symbol(part, rule)))
        };
        let is_parameter = |word: &str| rule.parameters.iter().any(|name| name.text == word);
        Some(match &symbol.kind {
            SymbolKind::Atom(Spelling::Word(word)) if is_parameter(word) => nonterminal(word, None),
            SymbolKind::Atom(Spelling::Word(word)) if self.entries.contains_key(&**word) => {
                nonterminal(word, Some(self.entries[&**word]))
            }
            SymbolKind::Atom(spelling) => terminal(&spelling.to_string()),
            SymbolKind::Macro(name, _) => {
                nonterminal(&self.quote(symbol.span), self.entries.get(&*name.text).copied())
            }
            SymbolKind::Group(parts) => sequence(each(parts)),
            SymbolKind::Choice(branches) => choice(each(branches)),
            SymbolKind::Not(_) => comment(&self.quote(symbol.span)),
            SymbolKind::Repeat(item, repeat) => {
                let item = self.symbol(item, rule)?;
                match repeat {
                    Repeat::Optional => Box::new(Optional::new(item)),
                    Repeat::Plus => Box::new(railroad::Repeat::new(item, Empty)),
                    Repeat::Star => Box::new(Optional::new(railroad::Repeat::new(item, Empty))),
                }
            }
            SymbolKind::Error => terminal("!"),
            SymbolKind::Location(_) => return None,
        })
    }

    /// The text at `span`, on one line.
    pub fn quote(&self, span: Span) -> String {
        Vec::from_iter(self.text[span.range()].lines().map(str::trim)).join(" ")
    }
}

/// The diagram of a rule that is written as plain productions, and is the entry of its own number.
pub(super) fn productions(grammar: &Grammar, rule: NonterminalId) -> String {
    let symbol = |&symbol: &grammar::Symbol| match symbol.nonterminal() {
        Some(NonterminalId(entry)) => nonterminal(grammar.display(symbol), Some(entry as usize)),
        None => terminal(grammar.display(symbol)),
    };
    let bodies = grammar.productions_of(rule).iter().map(|&id| &grammar.productions[id].rhs);
    svg(bodies.map(|body| sequence(body.iter().map(symbol).collect())).collect())
}

fn label(text: &str) -> String {
    let mut shown: String = text.chars().take(LABEL_LENGTH).collect();
    if shown.len() < text.len() {
        shown.push('…');
    }
    shown
}

fn terminal(text: &str) -> Track {
    Box::new(Terminal::new(label(text)))
}

fn nonterminal(text: &str, entry: Option<usize>) -> Track {
    let node = NonTerminal::new(label(text));
    match entry {
        Some(entry) => Box::new(Link::new(node, format!("#r{entry}"))),
        None => Box::new(node),
    }
}

fn comment(text: &str) -> Track {
    Box::new(Comment::new(label(text)))
}

fn width(track: &Track) -> i64 {
    track.compute_geometry().width
}

fn sequence(parts: Vec<Track>) -> Track {
    let (mut rows, mut row, mut used) = (Vec::new(), Vec::new(), 0);
    for part in parts {
        let needed = width(&part) + 10;
        if used + needed > ROW_WIDTH && !row.is_empty() {
            rows.push(Sequence::new(std::mem::take(&mut row)));
            used = 0;
        }
        used += needed;
        row.push(part);
    }
    match (rows.is_empty(), row.is_empty()) {
        (_, true) => Box::new(Empty),
        (true, _) => Box::new(Sequence::new(row)),
        _ => Box::new(Stack::from_iter(rows.into_iter().chain([Sequence::new(row)]))),
    }
}

fn choice(mut branches: Vec<Track>) -> Track {
    let widest = branches.iter().map(width).max().unwrap_or(0);
    let fitting = (ROW_WIDTH / (widest + 60)) as usize;
    let columns = branches.len().div_ceil(COLUMN_LENGTH).min(fitting);
    if columns > 1 {
        let (length, mut rest) = (branches.len().div_ceil(columns), branches.into_iter());
        let column = || Some(Vec::from_iter(rest.by_ref().take(length)));
        let columns = std::iter::from_fn(column).take_while(|column| !column.is_empty());
        return Box::new(MultiChoice::from_iter(columns));
    }
    match branches.len() {
        0 => comment("no alternative"),
        1 => branches.remove(0),
        _ => Box::new(Choice::new(branches)),
    }
}

fn svg(alternatives: Vec<Track>) -> String {
    let whole: Vec<Track> = vec![Box::new(SimpleStart), choice(alternatives), Box::new(SimpleEnd)];
    let diagram = Diagram::new(Sequence::new(whole));
    let (size, markup) = (diagram.compute_geometry(), diagram.to_string());
    // Inside HTML it needs a size, and no namespaces.
    let inside = markup.split_once('>').unwrap_or_default().1.replace(" xlink:href=\"", " href=\"");
    format!("<svg class=railroad width={} height={}>{inside}", size.width, size.height)
}
