//! Which rules are lists. A list makes no node: its items go under the node that uses it.

use super::rules::Rules;
use crate::grammar::{MacroInstance, RuleId, RuleKind, Symbol, TerminalId};

/// A symbol in which the tiers and the copies of a rule are alike.
type Item = (Option<TerminalId>, Option<RuleId>);

impl Rules<'_> {
    /// Whether `rule` only repeats something, given the lists that are known so far.
    pub(super) fn is_list(&self, rule: RuleId) -> bool {
        // A macro's names are fields of its node, unless they serve to fill a vector.
        let is_named = self.productions[rule].iter().any(|production| production.has_names());
        let instance = self.instance(rule).filter(|instance| instance.is_vector || !is_named);
        self.recurs_as_list(rule, None)
            || instance.is_some_and(|instance| {
                self.recurs_as_list(rule, Some(instance)) || self.wraps_list(rule, instance)
            })
    }

    /// `symbols` without their separators. In a macro, a fixed text that it is given is one too, and
    /// so is the punctuation of a path.
    fn items(&self, symbols: &[Symbol], instance: Option<&MacroInstance>) -> Vec<Item> {
        let mut items = Vec::new();
        for &symbol in symbols {
            let separates = match (instance, self.text(symbol), symbol) {
                (Some(_), Some("." | "::"), _) => true,
                (Some(own), Some(_), Symbol::Terminal(text)) if own.arguments.contains(&text) => {
                    true
                }
                _ => self.is_separator(symbol),
            };
            if !separates {
                items.push((symbol.terminal(), self.rule(symbol)));
            }
        }
        items
    }

    /// Whether `rule` recurs at one end, and can be empty or adds only more of the same.
    /// `Sum = Term | Sum "+" Term` has that form, but its separator is an operator.
    fn recurs_as_list(&self, rule: RuleId, instance: Option<&MacroInstance>) -> bool {
        let (mut bases, mut additions, mut sides) = (Vec::new(), Vec::new(), [false; 2]);
        let mut can_be_empty = false;
        for production in &self.productions[rule] {
            let mut symbols = self.written(production);
            can_be_empty |= symbols.is_empty();
            let is_own = |&symbol: &Symbol| self.rule(symbol) == Some(rule);
            match symbols.iter().position(is_own) {
                None => bases.push(self.items(&symbols, instance)),
                Some(index) if index == 0 || index == symbols.len() - 1 => {
                    symbols.remove(index);
                    if symbols.is_empty() || symbols.iter().any(is_own) {
                        return false;
                    }
                    sides[index.min(1)] = true;
                    additions.push(self.items(&symbols, instance));
                }
                Some(_) => return false,
            }
        }
        let repeats_base = |added: &Vec<Item>| {
            let holds = |base: &Vec<Item>| added.ends_with(base) || added.starts_with(base);
            added.is_empty()
                || bases.contains(added)
                || instance.is_some_and(|own| own.is_vector) && bases.iter().any(holds)
        };
        sides[0] != sides[1] && (can_be_empty || additions.iter().all(repeats_base))
    }

    /// Whether the macro `rule` holds lists, and beside them only their items, as in `T ("," T)*`.
    fn wraps_list(&self, rule: RuleId, instance: &MacroInstance) -> bool {
        let (mut lists, mut outside) = (Vec::new(), Vec::new());
        for symbol in self.productions[rule].iter().flat_map(|production| self.written(production))
        {
            match self.rule(symbol).filter(|&used| self.flat.contains(used)) {
                Some(list) if !lists.contains(&list) => lists.push(list),
                Some(_) => {}
                None if self.text(symbol).is_some() && !self.is_separator(symbol) => return false,
                None => outside.push(symbol),
            }
        }
        if lists.iter().all(|&list| self.grammar.rules[list].kind == RuleKind::Group) {
            return false;
        }
        let inside = Vec::from_iter(lists.iter().flat_map(|&list| self.contents(list, true)));
        let [inside, outside] = [inside, outside].map(|own| self.items(&own, Some(instance)));
        instance.is_vector
            || outside.is_empty()
            || outside.iter().all(|item| inside.contains(item))
                && inside.iter().all(|item| outside.contains(item))
    }
}
