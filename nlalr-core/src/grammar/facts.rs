//! What follows from the grammar alone: its items, nullable rules and FIRST sets.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

use crate::support::{Graph, IdSet, IdVec, define_id};
use std::cell::OnceCell;

define_id! {
    /// An LR(0) item. Those of one production are consecutive.
    pub ItemId
}

impl ItemId {
    /// This item with its dot one symbol further.
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }

    /// This item with its dot one symbol back.
    #[inline(always)]
    pub fn retreated(self) -> Self {
        Self(self.0 - 1)
    }
}

/// A production with a dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols lie before the dot.
    pub dot: u32,
}

/// What is known of an item.
#[derive(Clone, Copy, Debug)]
pub struct ItemFacts {
    /// Its production.
    pub production: ProductionId,
    /// The left-hand side of its production.
    pub lhs: NonterminalId,
    /// How many symbols lie before its dot.
    pub dot: u32,
    /// The symbol after its dot.
    pub next: Option<Symbol>,
    /// Whether the symbols after its dot can all be empty.
    pub rest_nullable: bool,
}

/// A grammar with what the constructions ask of it.
#[derive(Debug)]
pub struct Facts<'g> {
    /// The grammar.
    pub grammar: &'g Grammar,
    /// Every item.
    pub items: IdVec<ItemId, ItemFacts>,
    /// For each production, the item with the dot in front.
    pub initial_item: IdVec<ProductionId, ItemId>,
    /// The nonterminals that derive the empty string.
    pub nullable: IdSet<NonterminalId>,
    first: OnceCell<IdVec<NonterminalId, IdSet<TerminalId>>>,
    left_corners: OnceCell<Graph<NonterminalId>>,
    closures: IdVec<NonterminalId, OnceCell<IdSet<NonterminalId>>>,
    unit_components: OnceCell<IdVec<NonterminalId, u32>>,
}

impl<'g> Facts<'g> {
    /// Analyses `grammar`.
    pub fn new(grammar: &'g Grammar) -> Self {
        let mut facts = Self {
            grammar,
            items: IdVec::new(),
            initial_item: IdVec::new(),
            nullable: grammar.nullable(),
            first: OnceCell::new(),
            left_corners: OnceCell::new(),
            closures: IdVec::filled(grammar.nonterminals.len(), OnceCell::new()),
            unit_components: OnceCell::new(),
        };
        for (production, body) in grammar.productions.entries() {
            facts.initial_item.push(ItemId(facts.items.len() as u32));
            let last_solid = body.rhs.iter().rposition(|&symbol| !facts.is_nullable(symbol));
            for dot in 0..=body.rhs.len() {
                facts.items.push(ItemFacts {
                    production,
                    lhs: body.lhs,
                    dot: dot as u32,
                    next: body.rhs.get(dot).copied(),
                    rest_nullable: last_solid.is_none_or(|solid| solid < dot),
                });
            }
        }
        facts
    }

    /// An empty set of terminals.
    pub fn no_terminals(&self) -> IdSet<TerminalId> {
        IdSet::new(self.grammar.terminals.len())
    }

    /// An empty set of nonterminals.
    pub fn no_nonterminals(&self) -> IdSet<NonterminalId> {
        IdSet::new(self.grammar.nonterminals.len())
    }

    /// `item` as automata and reports show it.
    pub fn item(&self, item: ItemId) -> Item {
        Item { production: self.items[item].production, dot: self.items[item].dot }
    }

    /// The item of `production` with the dot at the end.
    pub fn complete_item(&self, production: ProductionId) -> ItemId {
        ItemId(
            self.initial_item[production].0 + self.grammar.productions[production].rhs.len() as u32,
        )
    }

    /// The symbols after the dot of `item`.
    pub fn rest(&self, item: ItemId) -> &'g [Symbol] {
        let ItemFacts { production, dot, .. } = self.items[item];
        &self.grammar.productions[production].rhs[dot as usize..]
    }

    /// Whether `symbol` derives the empty string.
    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(rule) if self.nullable.contains(rule))
    }

    /// The start of `symbols`, up to and with the first one that cannot be empty.
    pub fn leading<'s>(&self, symbols: &'s [Symbol]) -> &'s [Symbol] {
        let solid = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        &symbols[..solid.map_or(symbols.len(), |position| position + 1)]
    }

    /// Each production that derives a sentence, as its id, left-hand side and symbols.
    pub fn productions(&self) -> Vec<(ProductionId, NonterminalId, &'g [Symbol])> {
        let grammar = self.grammar;
        let ids = grammar.nonterminals.ids().flat_map(|rule| grammar.productions_of(rule));
        ids.map(|&id| (id, grammar.productions[id].lhs, &grammar.productions[id].rhs[..])).collect()
    }

    /// For each nonterminal, the terminals among the symbols that `pick` takes from its
    /// productions, and in turn from those of the nonterminals among them.
    pub fn gather_terminals(
        &self,
        pick: &dyn Fn(&'g [Symbol]) -> &'g [Symbol],
    ) -> IdVec<NonterminalId, IdSet<TerminalId>> {
        let mut sets = IdVec::filled(self.grammar.nonterminals.len(), self.no_terminals());
        let mut edges = Vec::new();
        for (_, lhs, rhs) in self.productions() {
            for &symbol in pick(rhs) {
                match symbol {
                    Symbol::Terminal(terminal) => _ = sets[lhs].insert(terminal),
                    Symbol::Nonterminal(rule) => edges.push((lhs, rule)),
                }
            }
        }
        Graph::new(sets.len(), &edges).close(&mut sets);
        sets
    }

    /// The graph that leads from each nonterminal to those that `pick` takes from its productions.
    pub fn rule_graph(&self, pick: &dyn Fn(&'g [Symbol]) -> &'g [Symbol]) -> Graph<NonterminalId> {
        let mut edges = Vec::new();
        for (_, lhs, rhs) in self.productions() {
            edges.extend(pick(rhs).iter().filter_map(|symbol| Some((lhs, symbol.nonterminal()?))));
        }
        Graph::new(self.grammar.nonterminals.len(), &edges)
    }

    /// The terminals with which `rule` can begin.
    pub fn first(&self, rule: NonterminalId) -> &IdSet<TerminalId> {
        &self.first.get_or_init(|| self.gather_terminals(&|rhs| self.leading(rhs)))[rule]
    }

    /// Whether `symbol` derives anything but the empty string. Schmitz calls it non null.
    pub fn is_visible(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_none_or(|rule| !self.first(rule).is_empty())
    }

    /// The nonterminals whose productions are in the closure of `item`.
    pub fn closure_rules(&self, item: ItemId) -> Option<&IdSet<NonterminalId>> {
        let rule = self.items[item].next?.nonterminal()?;
        Some(self.closures[rule].get_or_init(|| {
            let graph =
                self.left_corners.get_or_init(|| self.rule_graph(&|rhs| &rhs[..rhs.len().min(1)]));
            IdSet::of(self.closures.len(), graph.reach(&[rule]))
        }))
    }

    /// Whether the closure of `item` holds the productions of `rule`.
    pub fn predicts(&self, item: ItemId, rule: NonterminalId) -> bool {
        self.closure_rules(item).is_some_and(|rules| rules.contains(rule))
    }

    /// Whether `production` is a step by which its nonterminal derives just itself.
    pub fn is_on_cycle(&self, production: ProductionId) -> bool {
        let graph = || self.rule_graph(&|rhs| self.sole_symbols(rhs));
        let component = self.unit_components.get_or_init(|| graph().components().of);
        let body = &self.grammar.productions[production];
        let mut rules =
            self.sole_symbols(&body.rhs).iter().filter_map(|symbol| symbol.nonterminal());
        rules.any(|rule| component[rule] == component[body.lhs])
    }

    /// The symbols of `rhs` that can make up all of it, the others being empty.
    fn sole_symbols<'s>(&self, rhs: &'s [Symbol]) -> &'s [Symbol] {
        &rhs[self.sole_positions(rhs)]
    }

    /// The positions of those symbols.
    pub fn sole_positions(&self, rhs: &[Symbol]) -> std::ops::Range<usize> {
        let mut solid = (0..rhs.len()).filter(|&position| !self.is_nullable(rhs[position]));
        match (solid.next(), solid.next()) {
            (None, _) => 0..rhs.len(),
            (Some(position), None) => position..position + 1,
            _ => 0..0,
        }
    }
}
