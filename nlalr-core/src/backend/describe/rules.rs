//! The rules as their author sees them, each with the productions of all its tiers and copies.

use crate::grammar::{
    Grammar, MacroInstance, NonterminalId, NonterminalKind, Production, RuleId, RuleKind, Symbol,
    TerminalId, TerminalKind,
};
use crate::lexer::LexerSpec;
use crate::support::{IdSet, IdVec};

/// A grammar, with what is known of each of its rules.
pub struct Rules<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    pub(super) lexer: Option<&'g LexerSpec>,
    pub(super) of: IdVec<NonterminalId, RuleId>,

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
        let of: IdVec<_, _> = grammar.nonterminals.iter().map(|own| own.rule).collect();
        let mut productions = IdVec::filled(grammar.rules.len(), Vec::new());
        for production in grammar.productions.iter() {
            if grammar.nonterminals[production.lhs].kind != NonterminalKind::Augmenting {
                productions[of[production.lhs]].push(production);
            }
        }
        let texts = grammar.terminals.iter().map(|terminal| terminal.text.as_deref()).collect();
        let is_unwritten = |&rule: &RuleId| {
            matches!(
                grammar.rules[rule].kind,
                RuleKind::Repetition | RuleKind::Group | RuleKind::Spelling
            )
        };
        let flat = IdSet::of(grammar.rules.len(), grammar.rules.ids().filter(is_unwritten));
        let (mut rules, mut has_grown) =
            (Self { grammar, lexer, of, productions, texts, flat }, true);
        // A macro can be a list because of one that it uses, which mostly comes later.
        while std::mem::take(&mut has_grown) {
            for rule in grammar.rules.ids().rev() {
                if !rules.flat.contains(rule) && rules.is_list(rule) {
                    has_grown |= rules.flat.insert(rule);
                }
            }
        }
        rules
    }

    pub(super) fn instance(&self, rule: RuleId) -> Option<&'g MacroInstance> {
        if let RuleKind::Instance(own) = &self.grammar.rules[rule].kind { Some(own) } else { None }
    }

    /// The rule whose kind of node and whose view `rule` has. The instances of a macro share them.
    pub(super) fn definition(&self, rule: RuleId) -> RuleId {
        self.instance(rule).map_or(rule, |instance| instance.first)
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

    /// The symbols that the flat rule `list` puts under a node, with or without its separators.
    pub(super) fn contents(&self, list: RuleId, with_separators: bool) -> Vec<Symbol> {
        let (mut contents, mut pending) = (Vec::new(), vec![list]);
        let mut seen = IdSet::of(self.productions.len(), [list]);
        while let Some(list) = pending.pop() {
            for production in &self.productions[list] {
                for symbol in self.written(production) {
                    match self.rule(symbol).filter(|&inner| self.flat.contains(inner)) {
                        Some(inner) => pending.extend(seen.insert(inner).then_some(inner)),
                        None if !with_separators && self.separates(list, production, symbol) => {}
                        None => contents.push(symbol),
                    }
                }
            }
        }
        contents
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
        if own.kind != TerminalKind::Regex {
            return Some(&own.name);
        }
        // A macro that is given the regex says nothing of what it matches.
        let is_given =
            |rule| self.instance(rule).is_some_and(|own| own.arguments.contains(&terminal));
        let mut rules = self.grammar.rules.entries();
        let (_, alias) =
            rules.find(|&(rule, _)| self.alias(rule) == Some(terminal) && !is_given(rule))?;
        Some(&alias.name)
    }
}
