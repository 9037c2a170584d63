//! Declarations under every method, against canonical LR(1) with every remaining action followed.

use crate::families::Family;
use crate::generator::Deriver;
use crate::knuth::Knuth;
use crate::oracle::{Language, Sentence, Tree};
use crate::properties::{METHODS, limits, seeds};
use crate::support::{parse, spell, try_grammar};
use nlalr_core::backend::interpret::Interpreter;
use nlalr_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use nlalr_core::lr::automaton::{Action, Automaton};
use nlalr_core::methods::{self, Method};
use nlalr_core::support::limits::Limits;
use std::collections::{BTreeMap, BTreeSet};

/// Short and random sentences of the first start, and each with its first token cut off.
fn inputs(grammar: &Grammar, seed: u64) -> BTreeSet<Sentence> {
    let mut deriver = Deriver::new(grammar, seed);
    let short = Language::of(grammar, grammar.starts[0].nonterminal, 40).sentences.into_keys();
    let sentences = (0..60).map(|round| deriver.derive(round / 4).0).chain(short.take(60));
    sentences.flat_map(|whole| [whole.get(1..).unwrap_or_default().to_vec(), whole]).collect()
}

/// Whether it may take sentences that a declaration rules out by a conflict which it never meets.
fn may_take_more(automaton: &Automaton) -> bool {
    let decides_at_opener = automaton.scanners.iter().any(|scanner| {
        scanner.choices.iter().filter(|action| matches!(action, Action::Shift(_))).count() > 1
    });
    automaton.is_noncanonical() || decides_at_opener
}

/// Whether `tree` has an operator directly below another, against their level or side.
fn misgroups(grammar: &Grammar, knuth: &Knuth, tree: &Tree, input: &[TerminalId]) -> bool {
    /// A production, the length of its phrase, and the length of its first symbol's.
    type Phrase = (ProductionId, usize, usize);
    let recurses = |id: ProductionId, end: fn(&[Symbol]) -> Option<&Symbol>| {
        let production = &grammar.productions[id];
        production.rhs.len() > 1
            && end(&production.rhs) == Some(&Symbol::Nonterminal(production.lhs))
    };
    let has_empty_rule = grammar.productions.iter().any(|production| production.rhs.is_empty());
    let (mut phrases, mut children_of) =
        (Vec::<usize>::new(), Vec::<(Phrase, Vec<Option<usize>>)>::new());
    for &id in tree {
        let symbols = grammar.productions[id].rhs.iter().rev();
        let mut children: Vec<_> =
            symbols.map(|symbol| symbol.nonterminal().and_then(|_| phrases.pop())).collect();
        children.reverse();
        let length = |child: &Option<usize>| child.map_or(1, |child| children_of[child].0.1);
        let phrase = (id, children.iter().map(length).sum(), children.first().map_or(0, length));
        phrases.push(children_of.len());
        children_of.push((phrase, children));
    }
    let mut pending = vec![(children_of.len() - 1, 0)];
    while let Some((node, mut position)) = pending.pop().filter(|_| !has_empty_rule) {
        let ((id, ..), children) = &children_of[node];
        for (index, child) in children.iter().enumerate() {
            let Some(child) = *child else {
                position += 1;
                continue;
            };
            let (inner, length, first) = children_of[child].0;
            let is_left = index == 0 && recurses(*id, <[_]>::first) && recurses(inner, <[_]>::last);
            let is_right = index + 1 == children.len()
                && recurses(*id, <[_]>::last)
                && recurses(inner, <[_]>::first);
            if is_left && !knuth.duel(inner, input[position + length]).1
                || is_right && !knuth.duel(*id, input[position + first]).0
            {
                return true;
            }
            pending.push((child, position));
            position += length;
        }
    }
    false
}

/// The usual limits, and some so tight that small grammars are split in batches, merged only in
/// part, and run out of work for lookahead.
fn all_limits(grammar: &Grammar) -> Vec<Limits> {
    let states = match methods::build(grammar, Method::Lalr, &limits()) {
        Ok(built) => built.automaton.states.len(),
        Err(refusal) => refusal.states().unwrap_or(0),
    };
    let tight = |room| Limits {
        parser_states: states + room,
        lookahead_work: 3_000u64 << room,
        ..limits()
    };
    [limits()].into_iter().chain((1..6).map(tight)).collect()
}

/// How many distinct parsers were checked, and how many sentences `lalr` lost.
fn check(text: &str, grammar: &Grammar, seed: u64) -> (usize, usize) {
    let mut parsers = BTreeMap::new();
    for (round, limits) in all_limits(grammar).iter().enumerate() {
        let methods = METHODS.iter().map(|&(method, _)| method);
        let mut taken = BTreeSet::new();
        for method in
            methods.filter(|method| round == 0 || ["auto", "lrr:1", "nlalr"].contains(method))
        {
            if let Ok(built) = methods::build(grammar, method.parse().unwrap(), limits) {
                let key = (method == "lalr", format!("{:?}", built.automaton));
                parsers.entry(key).or_insert((method, round, built.automaton));
                taken.insert(method);
            }
        }
        let takes = |method| taken.contains(method);
        assert!(
            takes("lr1") == takes("elalr") && takes("lr1") <= takes("auto"),
            "seed {seed}\n{text}"
        );
    }
    let interpreters = parsers.values().map(|(method, round, automaton)| {
        (*method, round, may_take_more(automaton), Interpreter::new(grammar, automaton).unwrap())
    });
    let (interpreters, knuth, mut lost) = (Vec::from_iter(interpreters), Knuth::new(grammar), 0);
    for input in if interpreters.is_empty() { BTreeSet::new() } else { inputs(grammar, seed) } {
        let Some(allowed) = knuth.trees(0, &input) else { continue };
        for (method, round, may_take_more, parser) in &interpreters {
            let context = || {
                format!(
                    "{method}, limits {round}, on `{}`, seed {seed}\n{text}",
                    spell(grammar, &input)
                )
            };
            let tree = parse(grammar, parser, 0, &input);
            match (&tree, &allowed[..]) {
                // On LALR(1) states a declaration means what it means to Bison.
                _ if *method == "lalr" => {
                    lost += usize::from(tree.is_none() && !allowed.is_empty())
                }
                (_, [_, _, ..]) => panic!("an ambiguity is left by {}", context()),
                (Some(_), []) if *may_take_more => {}
                _ => assert_eq!(tree.as_ref(), allowed.first(), "{}", context()),
            }
            let is_wrong = tree.is_some_and(|tree| misgroups(grammar, &knuth, &tree, &input));
            assert!(!is_wrong, "operators are grouped against their declaration by {}", context());
        }
    }
    (parsers.len(), lost)
}

fn check_family(family: Family, usual_count: u64) -> usize {
    let (seeds, mut parsers, mut lost) = (seeds(usual_count), 0, 0);
    for seed in seeds.clone() {
        let mut texts = family.texts(seed);
        let (text, grammar) =
            texts.find_map(|text| try_grammar(&text).map(|grammar| (text, grammar))).unwrap();
        let counts = check(&text, &grammar, seed);
        (parsers, lost) = (parsers + counts.0, lost + counts.1);
    }
    println!("{family:?}: {parsers} parsers; LALR(1) lost {lost} sentences");
    assert!(parsers as u64 * 3 >= seeds.end - seeds.start, "{parsers}");
    lost
}

#[test]
fn in_any_grammar() {
    assert!(check_family(Family::Any, 400) > 0);
}

#[test]
fn where_left_contexts_differ() {
    assert!(check_family(Family::Contexts, 300) > 0);
}

#[test]
fn inside_a_suspended_phrase() {
    check_family(Family::Suspended, 500);
}

#[test]
fn on_operators_that_are_also_brackets() {
    check_family(Family::Operators, 100);
}

#[test]
fn beside_decisions_at_openers() {
    check_family(Family::Openers, 30);
}
