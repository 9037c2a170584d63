//! The bare grammar: dense ids, no types and no code. It is all that a method sees.

mod facts;
pub mod shortest;
mod symbols;

pub use facts::{Facts, Item, ItemFacts, ItemId};
pub use symbols::{
    MacroInstance, Nonterminal, NonterminalKind, Rule, RuleId, RuleKind, Terminal, TerminalKind,
};

use crate::support::diagnostic::Span;
use crate::support::{IdSet, IdVec, define_id, sorted};

define_id! {
    /// A terminal. Ascending order is the order of `expected` in syntax errors.
    pub TerminalId
}
define_id! {
    /// A nonterminal.
    pub NonterminalId
}
define_id! {
    /// A production.
    pub ProductionId
}
define_id! {
    /// A line of precedence declarations. A later one binds tighter.
    pub LevelId
}

impl TerminalId {
    /// The end of the input.
    pub const END: Self = Self(0);
}

/// A terminal or a nonterminal. Terminals sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A terminal.
    Terminal(TerminalId),
    /// A nonterminal.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal that it is, if any.
    #[inline(always)]
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    /// The nonterminal that it is, if any.
    #[inline(always)]
    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

/// `lhs -> rhs`.
#[derive(Clone, Debug, Default)]
pub struct Production {
    /// The nonterminal that it defines.
    pub lhs: NonterminalId,
    /// Its symbols, after inlining.
    pub rhs: Vec<Symbol>,
    /// The level of its `#[prec]`, or else the one that its terminals give it.
    pub precedence: Option<LevelId>,
    /// Where its `#[prec]` stands, if it has one.
    pub precedence_attribute: Option<Span>,
    /// Its `#[prefer]`, and where that stands.
    pub preference: Option<(Preference, Span)>,
    /// Its `#[try(..)]`, and where that stands.
    pub trial: Option<(Preference, Span)>,
    /// Its place in the order of a trial, among reductions with the same mark: the lower goes first.
    /// Only the copies that `@not` and `#[also]` make of one production share a rank, and some that
    /// are not written. If a front end leaves all ranks at 0, [`Grammar::new`]
    /// gives them the order of the productions.
    pub rank: u32,
    /// The terminal that it is only another spelling of, by `#[also]`. A tree shows it as one token.
    pub spells: Option<TerminalId>,
    /// Where it comes from.
    pub origin: Origin,
}

impl Production {
    /// Whether the author gave a name to any of its symbols.
    pub fn has_names(&self) -> bool {
        self.origin.roles.iter().any(|role| role.name.is_some())
    }
}

/// The text behind a production.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The symbols of the alternative as written, without its attributes and action.
    pub alternative: Span,
    /// For each symbol of the right-hand side, where it is written.
    pub symbols: Vec<Span>,
    /// The alternatives of `#[inline]` rules that were substituted into it.
    pub inlined: Vec<Span>,
    /// Empty, or for each symbol of the right-hand side, what the author made of it.
    pub roles: Vec<Role>,
}

/// A symbol in its alternative.
#[derive(Clone, Debug)]
pub struct Role {
    /// The name of its value, as in `<name:X>`.
    pub name: Option<String>,
    /// The terminal that is written there, for which `#[also]` may have put another spelling.
    pub terminal: Option<TerminalId>,
}

/// Which action wins, or is tried first, when reducing a production competes with a shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Preference {
    /// The shift.
    Shift,
    /// The reduction.
    Reduce,
}

impl Preference {
    /// The attribute `key` with this as its argument.
    pub fn attribute(self, key: &str) -> String {
        format!("#[{key}({})]", if self == Self::Shift { "shift" } else { "reduce" })
    }
}

/// One line of precedence declarations.
#[derive(Clone, Debug)]
pub struct Level {
    /// What happens between operators of this level.
    pub associativity: Associativity,
    /// Where the line stands.
    pub span: Span,
}

/// What happens between operators of one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// A syntax error.
    Nonassociative,
    /// Nothing is settled, as with Bison's `%precedence`.
    Unspecified,
}

/// A `pub` rule.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    /// The rule.
    pub nonterminal: NonterminalId,
    /// Its augmenting production, `S' -> S END`.
    pub production: ProductionId,
}

/// What a front end gathers. [`Grammar::new`] keeps all its ids.
#[derive(Clone, Debug)]
pub struct GrammarParts {
    /// The terminals, [`TerminalId::END`] first.
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules that the nonterminals belong to.
    pub rules: IdVec<RuleId, Rule>,
    /// The nonterminals.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The productions.
    pub productions: IdVec<ProductionId, Production>,
    /// The precedence levels, loosest first.
    pub levels: IdVec<LevelId, Level>,
    /// The `pub` rules.
    pub starts: Vec<NonterminalId>,
    /// The terminal `!`, if the grammar uses it.
    pub error_terminal: Option<TerminalId>,
    /// See [`Grammar::notation`].
    pub notation: Notation,
    /// See [`Grammar::tries_all`].
    pub tries_all: bool,
    /// See [`Grammar::lexes_in_context`].
    pub lexes_in_context: bool,
}

impl GrammarParts {
    /// Adds a rule with no label, and its one nonterminal.
    pub fn add_rule(&mut self, name: &str, kind: RuleKind, span: Span) -> NonterminalId {
        let rule = self.rules.push(Rule { name: name.into(), kind, label: None });
        let kind = NonterminalKind::Whole;
        self.nonterminals.push(Nonterminal { name: name.into(), span, rule, kind })
    }
}

impl Default for GrammarParts {
    fn default() -> Self {
        let end = Terminal { name: "$".into(), display: "end of input".into(), ..<_>::default() };
        Self {
            terminals: vec![end].into(),
            rules: IdVec::new(),
            nonterminals: IdVec::new(),
            productions: IdVec::new(),
            levels: IdVec::new(),
            starts: Vec::new(),
            error_terminal: None,
            notation: Notation::Nlg,
            tries_all: false,
            lexes_in_context: false,
        }
    }
}

/// An augmented context-free grammar.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, [`TerminalId::END`] first.
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The rules that the nonterminals belong to. Some may have none left.
    pub rules: IdVec<RuleId, Rule>,
    /// The nonterminals, the augmenting ones last.
    pub nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The productions, the augmenting ones last.
    pub productions: IdVec<ProductionId, Production>,
    /// The precedence levels, loosest first.
    pub levels: IdVec<LevelId, Level>,
    /// The `pub` rules.
    pub starts: Vec<Start>,
    /// The terminal `!`, if the grammar uses it.
    pub error_terminal: Option<TerminalId>,
    /// The notation in which messages suggest changes.
    pub notation: Notation,
    /// Whether every conflict that is left may be tried, as `#[try]` before `grammar` says.
    pub tries_all: bool,
    /// Whether the lexer asks the parser which terminals can come next.
    pub lexes_in_context: bool,
    /// How many of the last terminals are parts of tokens that `#[also]` splits.
    pub token_parts: usize,
    productive: IdVec<NonterminalId, Vec<ProductionId>>,
}

/// The language of a grammar's file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `.nlg` or `.lalrpop`.
    #[default]
    Nlg,
    /// Bison's.
    Yacc,
}

impl Grammar {
    /// Augments `parts` with a production for each start.
    pub fn new(parts: GrammarParts) -> Self {
        let GrammarParts { mut nonterminals, mut productions, .. } = parts;
        if productions.iter().all(|production| production.rank == 0) {
            productions.iter_mut().zip(0..).for_each(|(production, rank)| production.rank = rank);
        }
        let last_rank = productions.iter().map(|production| production.rank).max().unwrap_or(0);
        let augment = |&nonterminal: &NonterminalId| {
            let start = nonterminals[nonterminal].clone();
            let span = start.span;
            let production = productions.push(Production {
                lhs: nonterminals.push(Nonterminal { kind: NonterminalKind::Augmenting, ..start }),
                rhs: vec![Symbol::Nonterminal(nonterminal), Symbol::Terminal(TerminalId::END)],
                rank: last_rank + 1,
                origin: Origin { alternative: span, symbols: vec![span; 2], ..Origin::default() },
                ..Production::default()
            });
            Start { nonterminal, production }
        };
        let starts = parts.starts.iter().map(augment).collect();
        Self {
            productive: deriving(nonterminals.len(), &productions, true),
            token_parts: parts.terminals.iter().filter(|terminal| terminal.is_part()).count(),
            terminals: parts.terminals,
            rules: parts.rules,
            nonterminals,
            productions,
            levels: parts.levels,
            starts,
            error_terminal: parts.error_terminal,
            notation: parts.notation,
            tries_all: parts.tries_all,
            lexes_in_context: parts.lexes_in_context,
        }
    }

    /// What it was made from.
    pub(crate) fn parts(&self) -> GrammarParts {
        let written = self.productions.len() - self.starts.len();
        let productions = self.productions.as_slice()[..written].to_vec().into();
        GrammarParts { productions, ..self.without_productions() }
    }

    /// What it was made from, but for the productions.
    pub(crate) fn without_productions(&self) -> GrammarParts {
        let written = self.nonterminals.len() - self.starts.len();
        GrammarParts {
            terminals: self.terminals.clone(),
            rules: self.rules.clone(),
            nonterminals: self.nonterminals.as_slice()[..written].to_vec().into(),
            productions: IdVec::new(),
            levels: self.levels.clone(),
            starts: self.starts.iter().map(|start| start.nonterminal).collect(),
            error_terminal: self.error_terminal,
            notation: self.notation,
            tries_all: self.tries_all,
            lexes_in_context: self.lexes_in_context,
        }
    }

    /// The rule that `nonterminal` belongs to.
    pub fn rule(&self, nonterminal: NonterminalId) -> &Rule {
        &self.rules[self.nonterminals[nonterminal].rule]
    }

    /// The nonterminals that derive the empty string.
    pub fn nullable(&self) -> IdSet<NonterminalId> {
        let empty = deriving(self.nonterminals.len(), &self.productions, false);
        IdSet::of(empty.len(), empty.ids().filter(|&nonterminal| !empty[nonterminal].is_empty()))
    }

    /// The productions of `nonterminal` that derive a sentence, ascending. Constructions see no
    /// others, so they may take the grammar to be reduced.
    #[inline(always)]
    pub fn productions_of(&self, nonterminal: NonterminalId) -> &[ProductionId] {
        &self.productive[nonterminal]
    }

    /// How messages name `symbol`.
    pub fn display(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].display,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// The name of the rule that `production` belongs to.
    pub fn rule_name(&self, production: ProductionId) -> &str {
        &self.nonterminals[self.productions[production].lhs].name
    }

    /// The names of the tokens of `terminals`, with the parts of each joined.
    pub fn tokens(&self, terminals: &[TerminalId]) -> Vec<String> {
        let tokens =
            terminals.chunk_by(|_, &next| self.terminals[next].kind == TerminalKind::LaterPart);
        tokens
            .map(|parts| parts.iter().map(|&part| &*self.terminals[part].name).collect())
            .collect()
    }

    /// `terminals` as a list for messages, with all but the first few counted.
    pub fn display_terminals(&self, terminals: &[TerminalId]) -> String {
        let shown = if terminals.len() > 6 { 5 } else { terminals.len() };
        let names = terminals[..shown].iter().map(|&id| self.terminals[id].display.as_str());
        let list = names.collect::<Vec<_>>().join(", ");
        match terminals.len() - shown {
            0 => list,
            more => format!("{list} and {more} more"),
        }
    }

    /// `production` as `Lhs = a b c`.
    pub fn display_production(&self, production: ProductionId) -> String {
        let Production { lhs, rhs, .. } = &self.productions[production];
        let symbols: Vec<&str> = rhs.iter().map(|&symbol| self.display(symbol)).collect();
        let body = if symbols.is_empty() { "()".into() } else { symbols.join(" ") };
        format!("{} = {body}", self.nonterminals[*lhs].name)
    }
}

/// For each nonterminal, its productions that derive a sentence: any, or else only the empty one.
pub(crate) fn deriving(
    nonterminal_count: usize,
    productions: &IdVec<ProductionId, Production>,
    any: bool,
) -> IdVec<NonterminalId, Vec<ProductionId>> {
    let mut uses = IdVec::<NonterminalId, _>::filled(nonterminal_count, Vec::new());
    let mut unproven = IdVec::<ProductionId, _>::filled(productions.len(), 0u32);
    for (id, production) in productions.entries() {
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(used) = *symbol {
                uses[used].push(id);
            }
            unproven[id] += u32::from(!any || matches!(symbol, Symbol::Nonterminal(_)));
        }
    }
    let mut ready: Vec<_> = productions.ids().filter(|&id| unproven[id] == 0).collect();
    let mut productive = IdVec::filled(nonterminal_count, Vec::new());
    while let Some(id) = ready.pop() {
        let lhs = productions[id].lhs;
        productive[lhs].push(id);
        for user in std::mem::take(&mut uses[lhs]) {
            unproven[user] -= 1;
            if unproven[user] == 0 {
                ready.push(user);
            }
        }
    }
    productive.into_iter().map(sorted).collect()
}
