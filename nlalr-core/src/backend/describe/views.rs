//! The typed views of a tree: one for each rule, with an accessor for each name in it.

use super::kinds::{camel_case, make_distinct};
use super::rules::Rules;
use super::shapes::Shapes;
use crate::grammar::{RuleId, Symbol};
use crate::support::{FastMap, IdSet, IdVec};

/// The view of a rule, or of all the instances of a macro.
#[derive(Clone, Debug)]
pub struct View {
    /// The name of the rule.
    pub rule: String,
    /// The name of its type.
    pub name: String,
    /// The kinds that the rule makes or passes on.
    pub kinds: Vec<u16>,
    /// Its accessors, by their names.
    pub accessors: FastMap<String, Accessor>,
}

/// The children with one name.
#[derive(Clone, Debug)]
pub struct Accessor {
    /// The number of their field.
    pub field: u16,
    /// Whether there can be several.
    pub is_list: bool,
    /// The index of their view, if they all have the same.
    pub view: Option<usize>,
}

/// The views of `rules`.
pub fn views(rules: &Rules, shapes: &Shapes) -> Vec<View> {
    let mut views = Vec::<View>::new();
    let mut view_of = IdVec::<RuleId, _>::filled(rules.productions.len(), None);
    let mut shared = view_of.clone();
    for &rule in rules.of.iter() {
        let has_view = shapes.nodes[rule].is_some()
            || !rules.flat.contains(rule) && rules.alias(rule).is_none();
        if has_view && view_of[rule].is_none() {
            let index = *shared[rules.definition(rule)].get_or_insert_with(|| {
                let (name, (kinds, accessors)) =
                    (&rules.grammar.rules[rule].name, Default::default());
                views.push(View { rule: name.clone(), name: camel_case(name), kinds, accessors });
                views.len() - 1
            });
            view_of[rule] = Some(index);
            add_kinds(rules, shapes, rule, &mut views[index].kinds);
        }
    }
    for (rule, productions) in rules.productions.entries() {
        let Some(index) = view_of[rule] else { continue };
        for production in productions.iter().filter(|production| rules.makes_node(production)) {
            let names = rules.field_names(production);
            for (&name, symbol) in names.iter().zip(rules.written(production)) {
                let Some((number, name)) = name.and_then(|name| shapes.fields.get_full(name))
                else {
                    continue;
                };
                let is_list = rules.is_flat(symbol)
                    || names.iter().filter(|&&other| other == Some(name)).count() > 1;
                let list = rules.rule(symbol).filter(|_| rules.is_flat(symbol));
                for item in list.map_or(vec![symbol], |list| rules.contents(list, false)) {
                    let (field, view) =
                        (number as u16 + 1, rules.rule(item).and_then(|rule| view_of[rule]));
                    let accessor = views[index].accessors.entry(name.clone()).or_insert(Accessor {
                        field,
                        is_list,
                        view,
                    });
                    accessor.is_list |= is_list;
                    accessor.view = accessor.view.filter(|_| accessor.view == view);
                }
            }
        }
    }
    make_distinct(views.iter_mut().map(|view| &mut view.name));
    views
}

/// Adds the kinds that a phrase of `rule` can have.
fn add_kinds(rules: &Rules, shapes: &Shapes, rule: RuleId, kinds: &mut Vec<u16>) {
    let (mut seen, mut pending) = (IdSet::new(rules.productions.len()), vec![rule]);
    let mut add = |kind: Option<u16>| kinds.extend(kind.filter(|kind| !kinds.contains(kind)));
    while let Some(rule) = pending.pop() {
        if !seen.insert(rule) {
            continue;
        }
        add(shapes.nodes[rule]);
        for production in rules.productions[rule].iter().filter(|_| !rules.flat.contains(rule)) {
            match rules.written(production)[..] {
                [Symbol::Nonterminal(only)] if !rules.makes_node(production) => {
                    pending.push(rules.of[only])
                }
                [Symbol::Terminal(only)] if !rules.makes_node(production) => {
                    add(Some(shapes.token(only)))
                }
                _ => {}
            }
        }
    }
}
