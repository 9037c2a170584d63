//! The rules as their author sees them. Tiers and the copies that `@not` makes share a name, and so
//! count as one rule.

use crate::grammar::{Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::lexer::{LexerSpec, Pattern};
use crate::support::{FastSet, Id, IdSet, IdVec, define_id};

define_id! {
    /// All the nonterminals of one name.
    pub RuleId
}

/// A grammar, with what is known of each of its rules.
pub struct Rules<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    pub(super) lexer: Option<&'g LexerSpec>,
    pub(super) of: IdVec<NonterminalId, RuleId>,
    pub(super) names: IdVec<RuleId, &'g str>,
    /// The productions of each, but for the augmenting ones.
    pub(super) productions: IdVec<RuleId, Vec<&'g Production>>,
    /// The text of each terminal that has only one, but for its case.
    pub(super) texts: IdVec<TerminalId, Option<&'g str>>,
    /// Lists, groups and spellings: the rules that make no node.
    pub(super) flat: IdSet<RuleId>,
}

impl<'g> Rules<'g> {
    /// `lexer` is the built-in one, if the grammar has it.
    pub fn new(grammar: &'g Grammar, lexer: Option<&'g LexerSpec>) -> Self {
        let mut names = FastSet::default();
        let number = |name: &'g str| RuleId::new(names.insert_full(name).0);
        let of: IdVec<_, _> =
            grammar.nonterminals.iter().map(|rule| rule.name.as_str()).map(number).collect();
        let mut productions = IdVec::filled(names.len(), Vec::new());
        for production in
            grammar.productions.iter().take(grammar.productions.len() - grammar.starts.len())
        {
            productions[of[production.lhs]].push(production);
        }
        let texts =
            grammar.terminals.ids().map(|terminal| text(grammar, lexer, terminal)).collect();
        let flat = IdSet::new(names.len());
        let mut rules = Self {
            grammar,
            lexer,
            of,
            names: names.into_iter().collect(),
            productions,
            texts,
            flat,
        };
        for rule in rules.names.ids() {
            if !rules.is_written(rule) || rules.is_list(rule) {
                rules.flat.insert(rule);
            }
        }
        while let Some(rule) = rules.names.ids().find(|&rule| rules.wraps_list(rule)) {
            rules.flat.insert(rule);
        }
        rules
    }

    /// The name of `rule` without the arguments of a macro.
    pub(super) fn stem(&self, rule: RuleId) -> &'g str {
        let name = self.names[rule];
        name.split_once('<').map_or(name, |(stem, _)| stem)
    }

    fn is_macro(&self, rule: RuleId) -> bool {
        self.names[rule].ends_with('>')
    }

    fn is_written(&self, rule: RuleId) -> bool {
        let name = self.names[rule];
        !name.starts_with(['(', '$', '@'])
            && !name.ends_with(['*', '+', '?'])
            && self.productions[rule].iter().all(|production| production.spells.is_none())
    }

    pub(super) fn rule(&self, symbol: Symbol) -> Option<RuleId> {
        symbol.nonterminal().map(|nonterminal| self.of[nonterminal])
    }

    /// The symbols of `production` as they were before `#[also]` gave them other spellings.
    pub(super) fn written(&self, production: &Production) -> Vec<Symbol> {
        let mut symbols = production.rhs.clone();
        for (symbol, role) in symbols.iter_mut().zip(&production.origin.roles) {
            *symbol = role.terminal.map_or(*symbol, Symbol::Terminal);
        }
        symbols
    }

    pub(super) fn text(&self, symbol: Symbol) -> Option<&'g str> {
        self.texts[symbol.terminal()?]
    }

    pub(super) fn is_separator(&self, symbol: Symbol) -> bool {
        matches!(self.text(symbol), Some("," | ";"))
    }

    pub(super) fn is_flat(&self, symbol: Symbol) -> bool {
        self.rule(symbol).is_some_and(|rule| self.flat.contains(rule))
    }

    /// Whether `rule` only repeats something. `Sum = Sum "+" Term` has the same form, but its
    /// separator is an operator.
    fn is_list(&self, rule: RuleId) -> bool {
        let (mut bases, mut steps, mut sides) = (Vec::new(), Vec::new(), [false; 2]);
        for production in &self.productions[rule] {
            let mut symbols = self.written(production);
            let is_own = |&symbol: &Symbol| self.rule(symbol) == Some(rule);
            match symbols.iter().position(is_own) {
                None => bases.push(symbols),
                Some(index) if index == 0 || index == symbols.len() - 1 => {
                    symbols.remove(index);
                    if symbols.is_empty() || symbols.iter().any(is_own) {
                        return false;
                    }
                    sides[index.min(1)] = true;
                    steps.push(symbols);
                }
                Some(_) => return false,
            }
        }
        let items = |symbols: &[Symbol]| {
            let items = symbols.iter().filter(|&&symbol| !self.is_separator(symbol));
            Vec::from_iter(items.map(|&symbol| (symbol.terminal(), self.rule(symbol))))
        };
        let repeats_base = |step: &Vec<_>| {
            let own = items(step);
            own.is_empty() || bases.iter().any(|base| items(base) == own)
        };
        let has_base = |step: &Vec<Symbol>| {
            let own = items(step);
            bases
                .iter()
                .map(|base| items(base))
                .any(|base| own.ends_with(&base) || own.starts_with(&base))
        };
        sides[0] != sides[1]
            && (bases.iter().any(Vec::is_empty)
                || steps.iter().all(repeats_base)
                || self.is_macro(rule) && steps.iter().all(has_base))
    }

    /// Whether `rule` is a macro such as `Item ("," Item)*`, and not yet known as a list.
    fn wraps_list(&self, rule: RuleId) -> bool {
        let productions = &self.productions[rule];
        let is_plain = |symbol: Symbol| self.text(symbol).is_none() || self.is_separator(symbol);
        let mut symbols = productions.iter().flat_map(|production| production.rhs.iter().copied());
        self.is_macro(rule)
            && !self.flat.contains(rule)
            && symbols.clone().any(|symbol| self.is_flat(symbol))
            && symbols.all(is_plain)
    }

    /// The terminal with many texts that `rule` is only a name for.
    pub(super) fn alias(&self, rule: RuleId) -> Option<TerminalId> {
        let first = self.written(self.productions[rule].first()?);
        let [Symbol::Terminal(terminal)] = first[..] else { return None };
        let is_same = |production: &&Production| self.written(production) == first;
        (self.texts[terminal].is_none()
            && !self.flat.contains(rule)
            && self.productions[rule].iter().all(is_same))
        .then_some(terminal)
    }

    /// The name of `terminal`, or of a rule that is just that terminal, unless all it has is a regex.
    pub(super) fn terminal_name(&self, terminal: TerminalId) -> Option<&'g str> {
        let own = &self.grammar.terminals[terminal];
        if !own.display.starts_with("r#\"") {
            return Some(&own.name);
        }
        self.names
            .ids()
            .find(|&rule| self.alias(rule) == Some(terminal))
            .map(|rule| self.stem(rule))
    }
}

fn text<'g>(
    grammar: &'g Grammar,
    lexer: Option<&'g LexerSpec>,
    terminal: TerminalId,
) -> Option<&'g str> {
    let own = &grammar.terminals[terminal];
    let quoted = own.display.starts_with(['"', '\'']).then_some(own.name.as_str());
    let Some(lexer) = lexer else {
        return quoted.filter(|_| !grammar.captured.contains(&terminal));
    };
    // As in `r"(?i)begin" => "begin"`.
    let is_spelled = |name: &&str| {
        let mut entries = lexer.entries.iter().filter(|entry| entry.terminal == Some(terminal));
        !name.contains(char::is_alphabetic)
            || entries.all(|entry| match &entry.pattern {
                Pattern::Literal(_) => entry.until.is_none(),
                Pattern::Regex(regex) => regex.text.to_lowercase().contains(&name.to_lowercase()),
            })
    };
    lexer.literal(terminal).or(quoted.filter(is_spelled))
}
