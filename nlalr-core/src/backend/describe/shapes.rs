//! What each production adds to a tree.
//!
//! A production makes a node unless it is empty, belongs to a list, or only passes on one symbol
//! that it does not name: another rule, or the terminal that its rule is a name for.

use super::kinds::{Kind, make_distinct};
use super::rules::Rules;
use crate::backend::tables::terminal_code;
use crate::grammar::{Production, ProductionId, RuleId, Symbol, TerminalId};
use crate::support::{FastSet, IdSet, IdVec};
use nlalr_runtime::internal as runtime;

/// The owner of a runtime `Shapes`, whose documentation describes the first fields.
#[derive(Clone, Debug)]
#[expect(missing_docs)]
pub struct Shapes {
    pub tokens: Vec<u16>,
    pub roots: Vec<u16>,
    pub productions: Vec<[u32; 3]>,
    pub roles: Vec<[u16; 3]>,
    /// The kinds, by their numbers.
    pub kinds: Vec<Kind>,
    /// The names of the fields, from field 1 on.
    pub fields: FastSet<String>,
    /// The productions that add something, so that the tables must not step over them.
    pub active: IdSet<ProductionId>,
    /// The kind of the nodes of each rule that has any.
    pub(super) nodes: IdVec<RuleId, Option<u16>>,
}

impl Rules<'_> {
    pub(super) fn makes_node(&self, production: &Production) -> bool {
        let rule = self.of[production.lhs];
        let is_named = production.has_names();
        match self.written(production)[..] {
            [] => false,
            _ if self.flat.contains(rule) => false,
            [Symbol::Terminal(_)] => is_named || self.alias(rule).is_none(),
            [only] => is_named || self.is_flat(only),
            _ => true,
        }
    }

    /// Whether the fixed tokens in the list `rule` are only its punctuation.
    pub(super) fn has_separators(&self, rule: RuleId) -> bool {
        let mut symbols =
            self.productions[rule].iter().flat_map(|production| self.written(production));
        symbols.any(|symbol| self.text(symbol).is_none() && self.rule(symbol) != Some(rule))
    }

    /// Whether `symbol`, in a production of the list `rule`, is none of its items.
    pub(super) fn separates(&self, rule: RuleId, production: &Production, symbol: Symbol) -> bool {
        self.text(symbol).is_some() && production.rhs.len() > 1 && self.has_separators(rule)
    }

    /// The name of each symbol. One that covers several symbols leaves out their punctuation.
    pub(super) fn field_names<'p>(&self, production: &'p Production) -> Vec<Option<&'p str>> {
        let names = production.origin.roles.iter().map(|role| role.name.as_deref());
        let named = Vec::from_iter(names.zip(self.written(production)));
        let own = |&(name, symbol): &(Option<&'p str>, Symbol)| {
            let has_content =
                named.iter().any(|&(other, symbol)| other == name && self.text(symbol).is_none());
            name.filter(|_| self.text(symbol).is_none() || !has_content)
        };
        named.iter().map(own).collect()
    }
}

impl Shapes {
    /// The shapes of `rules`.
    pub fn new(rules: &Rules) -> Self {
        let grammar = rules.grammar;
        let mut shapes = Self {
            tokens: vec![runtime::Shapes::STRAY; grammar.terminals.len() + 1],
            roots: Vec::new(),
            productions: Vec::new(),
            roles: Vec::new(),
            kinds: ["blank", "comment", "skipped", "stray"].map(Kind::named).into(),
            fields: FastSet::default(),
            active: IdSet::new(grammar.productions.len()),
            nodes: IdVec::filled(grammar.rules.len(), None),
        };
        shapes.number_kinds(rules);
        for (id, production) in grammar.productions.entries() {
            let first = shapes.roles.len() as u32;
            let kind = match production.spells {
                Some(terminal) => runtime::Shapes::JOINS + u32::from(shapes.token(terminal)),
                None => shapes.add(rules, production).into(),
            };
            shapes.productions.push([kind, first, shapes.roles.len() as u32]);
            if kind != 0 || first as usize != shapes.roles.len() {
                shapes.active.insert(id);
            }
        }
        shapes
    }

    pub(super) fn token(&self, terminal: TerminalId) -> u16 {
        self.tokens[terminal_code(terminal) as usize]
    }

    /// Rules keep their names against terminals, and those against the kinds that every tree has.
    fn number_kinds(&mut self, rules: &Rules) {
        let (grammar, common) = (rules.grammar, self.kinds.len());
        let mut kinds = IdVec::filled(grammar.rules.len(), None);
        let roots = Vec::from_iter(grammar.starts.iter().map(|start| rules.of[start.nonterminal]));
        for (rule, productions) in rules.productions.entries() {
            if roots.contains(&rule)
                || productions.iter().any(|production| rules.makes_node(production))
            {
                self.nodes[rule] = Some(*kinds[rules.definition(rule)].get_or_insert_with(|| {
                    self.kinds.push(Kind::named(&grammar.rules[rule].name));
                    self.kinds.len() as u16 - 1
                }));
            }
        }
        self.roots = roots.iter().filter_map(|&rule| self.nodes[rule]).collect();
        let whole = grammar.terminals.ids().take(grammar.terminals.len() - grammar.token_parts);
        for terminal in whole.skip(1).filter(|&terminal| Some(terminal) != grammar.error_terminal) {
            self.tokens[terminal_code(terminal) as usize] = self.kinds.len() as u16;
            self.kinds.push(Kind::of_terminal(rules, terminal));
        }
        for cut in rules.lexer.iter().flat_map(|lexer| &lexer.cuts) {
            for part in &cut.parts {
                self.tokens[terminal_code(part.terminal) as usize] = self.token(cut.whole);
            }
        }
        let (common, own) = self.kinds.split_at_mut(common);
        make_distinct(own.iter_mut().chain(common).map(|kind| &mut kind.variant));
    }

    /// Adds the roles of `production`, and returns the kind of its node or 0.
    fn add(&mut self, rules: &Rules, production: &Production) -> u16 {
        let (rule, makes_node) = (rules.of[production.lhs], rules.makes_node(production));
        let names = rules.field_names(production);
        for (position, symbol) in rules.written(production).into_iter().enumerate() {
            let field = match names.get(position) {
                _ if rules.flat.contains(rule) && rules.separates(rule, production, symbol) => {
                    runtime::Shapes::SEPARATOR
                }
                Some(Some(name)) if makes_node => self.field(name),
                _ => 0,
            };
            let respelled = symbol.terminal().filter(|_| symbol != production.rhs[position]);
            let reading = respelled.map_or(0, |terminal| self.token(terminal));
            if field != 0 || reading != 0 {
                self.roles.push([position as u16, field, reading]);
            }
        }
        self.nodes[rule].filter(|_| makes_node).unwrap_or(0)
    }

    /// The number of the field `name`; 0 once the numbers have run out.
    fn field(&mut self, name: &str) -> u16 {
        if self.fields.len() < runtime::Shapes::FIELDS {
            self.fields.insert(name.into());
        }
        self.fields.get_index_of(name).map_or(0, |index| index as u16 + 1)
    }

    /// The shapes as the runtime reads them.
    pub fn view(&self) -> runtime::Shapes<'_> {
        let Self { tokens, roots, productions, roles, .. } = self;
        runtime::Shapes { tokens, roots, productions, roles }
    }
}
