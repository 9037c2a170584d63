//! The frame of the page, and the markup for names and lists. All grammar text passes [`escape`].

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::{Item, StateId};
use crate::support::{FastSet, IdVec};

/// A longer list is folded.
const SHORT_LIST: usize = 16;

/// So many symbols of a production are shown on either side of its dot.
const NEAR_SYMBOLS: usize = 40;

/// Past this many bytes, the entries that are left are only counted.
const MOST_BYTES: usize = 64 << 20;

pub(super) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn state_link(state: StateId) -> String {
    format!("<a href=#s{0}>{0}</a>", state.0)
}

pub(super) struct Page<'g> {
    pub grammar: &'g Grammar,
    /// The number of the entry that shows each nonterminal.
    pub entries: IdVec<NonterminalId, usize>,
    navigation: String,
    body: String,
    /// Each folded list, as `symbol` or `symbol:state` numbers.
    folded: FastSet<String>,
    folded_bytes: usize,
}

impl<'g> Page<'g> {
    pub fn new(grammar: &'g Grammar, entries: IdVec<NonterminalId, usize>) -> Self {
        let (navigation, body, folded) = Default::default();
        Self { grammar, entries, navigation, body, folded, folded_bytes: 0 }
    }

    pub fn push(&mut self, markup: &str) {
        self.body += markup;
    }

    /// Whether there is no room for the entries that are `left`. If so, the page says that.
    pub fn is_full(&mut self, left: usize) -> bool {
        let is_full = self.body.len() + self.folded_bytes > MOST_BYTES;
        self.leave_out(if is_full { left } else { 0 });
        is_full
    }

    pub fn leave_out(&mut self, count: usize) {
        if count > 0 {
            self.push(&format!("<p>The page has no room for the other {count}.</p>\n"));
        }
    }

    /// Begins a section of `count` entries, if there are any.
    pub fn section(&mut self, id: &str, heading: &str, count: usize) {
        if count > 0 {
            self.navigation += &format!("<a href=#{id}>{heading} <small>{count}</small></a>");
            self.push(&format!("<h2 id={id}>{heading}</h2>\n"));
        }
    }

    pub fn rule_link(&self, rule: NonterminalId) -> String {
        let name = escape(&self.grammar.nonterminals[rule].name);
        format!("<a href=#r{}>{name}</a>", self.entries[rule])
    }

    fn symbol(&self, symbol: Symbol) -> String {
        if symbol == Symbol::Terminal(TerminalId::END) {
            return "<em>(end)</em>".into();
        }
        symbol
            .nonterminal()
            .map_or_else(|| escape(self.grammar.display(symbol)), |rule| self.rule_link(rule))
    }

    /// A right-hand side, with a `dot` if given.
    pub fn symbols(&self, symbols: &[Symbol], dot: Option<usize>) -> String {
        let first = dot.unwrap_or(0).saturating_sub(NEAR_SYMBOLS);
        let end = symbols.len().min(first + 2 * NEAR_SYMBOLS);
        let mut words: Vec<_> =
            symbols[first..end].iter().map(|&symbol| self.symbol(symbol)).collect();
        match dot {
            Some(position) => words.insert(position - first, "<b>•</b>".into()),
            None if words.is_empty() => words.push("()".into()),
            None => {}
        }
        words.splice(..0, (first > 0).then(|| "…".into()));
        words.extend((end < symbols.len()).then(|| "…".into()));
        words.join(" ")
    }

    pub fn item(&self, item: Item) -> String {
        let body = &self.grammar.productions[item.production];
        format!(
            "{} = {}",
            self.rule_link(body.lhs),
            self.symbols(&body.rhs, Some(item.dot as usize))
        )
    }

    pub fn production(&self, production: ProductionId) -> String {
        escape(&self.grammar.display_production(production))
    }

    /// Symbols, each with the state that it leads to if it has one.
    pub fn list(&mut self, entries: &[(Symbol, Option<StateId>)]) -> String {
        if entries.len() <= SHORT_LIST {
            let entry = |&(symbol, target): &(Symbol, Option<StateId>)| {
                let name = escape(self.grammar.display(symbol));
                target.map_or(name.clone(), |state| {
                    format!("{name}&nbsp;→&nbsp;{}", state_link(state))
                })
            };
            return entries.iter().map(entry).collect::<Vec<_>>().join(", ");
        }
        let mut numbers = String::new();
        for &(symbol, target) in entries {
            let number = match symbol {
                Symbol::Terminal(terminal) => terminal.0,
                Symbol::Nonterminal(rule) => self.grammar.terminals.len() as u32 + rule.0,
            };
            numbers += &target
                .map_or_else(|| format!("{number} "), |state| format!("{number}:{} ", state.0));
        }
        let bytes = numbers.len();
        let (list, is_new) = self.folded.insert_full(numbers);
        self.folded_bytes += if is_new { bytes } else { 0 };
        format!("<button data-list={list}>{} symbols</button>", entries.len())
    }

    pub fn finish(self, title: &str, built: bool) -> String {
        let Self { grammar, navigation, body, folded, .. } = self;
        let terminals = grammar.terminals.iter().map(|terminal| &terminal.display);
        let names = terminals.chain(grammar.nonterminals.iter().map(|rule| &rule.name));
        let names: String = names.map(|name| format!("<i>{}</i>", escape(name))).collect();
        let lists: String =
            folded.iter().map(|numbers| format!("<i>{}</i>\n", numbers.trim_end())).collect();
        let (title, verdict) = (escape(title), if built { "builds" } else { "refused" });
        let (style, script) = (include_str!("page.css"), include_str!("page.js"));
        format!(
            "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
             <meta name=viewport content=\"width=device-width\">\n<title>{title}</title>\n\
             <style>\n{style}</style>\n\
             <header><h1>{title} <span class=\"badge {verdict}\">{verdict}</span></h1>\n\
             <nav>{navigation}</nav>\n\
             <input id=search type=search aria-label=Search \
             placeholder=\"Search: a name, a token, state 12\">\
             <output id=matches></output></header>\n\
             <main>\n{body}</main>\n\
             <div id=names hidden>{names}</div>\n<div id=lists hidden>{lists}</div>\n\
             <script>\n{script}</script>\n</html>\n"
        )
    }
}
