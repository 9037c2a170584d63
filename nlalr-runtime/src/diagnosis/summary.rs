//! Says in few words what can come: phrases for the tokens that begin them, one word for all
//! operators, and first what would end the most.

use super::Expected;
use crate::recovery::expectation::Expectation;
use crate::tables::Terminal;
use crate::tables::glossary::Language;
use alloc::string::String;
use alloc::vec::Vec;

/// A message names at most this many things, unless more are equally likely.
const NAMED: usize = 3;

/// The order of things that leave equally high stacks.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Closer,
    Phrase,
    Token,
    Operators,
}

pub struct Thing<'a> {
    pub label: &'a str,
    pub class: Class,
    pub terminals: Vec<Terminal>,
    height: usize,
}

pub struct Summary<'a> {
    /// The likeliest first.
    pub things: Vec<Thing<'a>>,
    /// How many of them the message names.
    pub named: usize,
}

struct Summariser<'s, 'a> {
    language: Language<'a>,
    expectation: &'s Expectation,
    /// Those of the expected phrases that may stand for terminals.
    phrases: Vec<usize>,
    /// The terminals that nothing stands for yet.
    left: Vec<Terminal>,
    things: Vec<Thing<'a>>,
}

impl<'a> Summariser<'_, 'a> {
    fn add(&mut self, label: &'a str, class: Class, terminals: Vec<Terminal>) {
        self.left.retain(|terminal| !terminals.contains(terminal));
        let lowest =
            terminals.iter().filter_map(|&terminal| self.expectation.height(terminal)).min();
        let height = lowest.filter(|_| class != Class::Operators).unwrap_or(usize::MAX);
        if label.is_empty() || self.things.iter().all(|thing| thing.label != label) {
            self.things.push(Thing { label, class, terminals, height });
        }
    }

    /// Adds the phrases that stand for the most terminals, if some of those are `worthy`.
    fn add_phrases(&mut self, worthy: &dyn Fn(Terminal) -> bool) {
        let glossary = self.language.glossary;
        loop {
            let covered = |index| {
                let (_, firsts) = glossary.phrase(index);
                Vec::from_iter(firsts.filter(|terminal| self.left.contains(terminal)))
            };
            let best = (self.phrases.iter().rev().map(|&index| (index, covered(index))))
                .filter(|(_, terminals)| {
                    terminals.len() > 1 && terminals.iter().copied().any(worthy)
                })
                .max_by_key(|(_, terminals)| terminals.len());
            let Some((index, terminals)) = best else { return };
            self.add(glossary.phrase_labels[index], Class::Phrase, terminals);
        }
    }
}

impl<'a> Summary<'a> {
    /// `found` is the token that came instead.
    pub fn new(language: Language<'a>, expectation: &Expectation, found: Terminal) -> Self {
        let mut phrases = expectation.phrases.clone();
        phrases.retain(|&index| !language.glossary.phrase_labels[index].is_empty());
        Self::with_phrases(language, expectation, found, phrases)
    }

    /// The same with any of the expected `phrases`, also those that have no label.
    pub fn with_phrases(
        language: Language<'a>,
        expectation: &Expectation,
        found: Terminal,
        phrases: Vec<usize>,
    ) -> Self {
        let glossary = language.glossary;
        let is_own = |&terminal: &Terminal| {
            glossary.readings_of(terminal).all(|reading| expectation.height(reading).is_none())
        };
        let left =
            expectation.terminals.iter().map(|&(terminal, _)| terminal).filter(is_own).collect();
        let mut summariser =
            Summariser { language, expectation, phrases, left, things: Vec::new() };
        let mut operators = expectation.operators.clone();
        for &index in &summariser.phrases {
            // As the second comparison in `a < b < c`.
            let (_, firsts) = glossary.phrase(index);
            if firsts.clone().all(|first| glossary.is_operator(first))
                && firsts.clone().any(|first| glossary.is_sign(first))
            {
                operators.extend(firsts);
            }
        }
        summariser.add_phrases(&|terminal| !operators.contains(&terminal));
        let operators =
            Vec::from_iter(summariser.left.iter().copied().filter(|left| operators.contains(left)));
        let are_many =
            operators.len() >= NAMED && summariser.left.len() + summariser.things.len() > NAMED;
        // Calls and members go on with a phrase too, but nobody calls them operators.
        if are_many && operators.iter().any(|&operator| glossary.is_sign(operator)) {
            let is_other = glossary.is_sign(found)
                || summariser.things.iter().any(|thing| thing.label.contains("operator"));
            let label = if is_other { "another operator" } else { "an operator" };
            summariser.add(label, Class::Operators, operators.clone());
        }
        summariser.add_phrases(&|_| true);
        for terminal in summariser.left.clone() {
            let ends = terminal == Terminal::END || glossary.closes(terminal);
            let class = match ends {
                true => Class::Closer,
                false if are_many && operators.contains(&terminal) => Class::Operators,
                false => Class::Token,
            };
            summariser.add(glossary.label(terminal), class, [terminal].into());
        }

        let mut things = summariser.things;
        things.sort_by_key(|thing| (thing.class != Class::Closer, thing.height, thing.class));
        let mut named = 0;
        for equals in
            things.chunk_by(|one, other| (one.height, one.class) == (other.height, other.class))
        {
            // A phrase of a few keywords, such as a modifier, is seldom all that is wanted.
            let is_open_ended =
                |thing: &Thing<'_>| thing.terminals.iter().any(|&own| glossary.text(own).is_none());
            let is_weighty = |thing: &Thing<'_>| match thing.class {
                Class::Closer => false,
                Class::Phrase => is_open_ended(thing) || named + equals.len() > 2 * NAMED,
                Class::Token | Class::Operators => true,
            };
            let has_substance = things[..named].iter().any(is_weighty);
            if named + equals.len() > NAMED && has_substance {
                break;
            }
            named += equals.len();
        }
        Self { things, named }
    }

    /// The things that the message names, closers last.
    pub fn headline(&self) -> Vec<&Thing<'a>> {
        let mut named = Vec::from_iter(&self.things[..self.named]);
        named.sort_by_key(|thing| thing.class == Class::Closer);
        named
    }

    pub fn expected(&self, language: Language<'_>, expectation: &Expectation) -> Expected {
        let tokens = expectation
            .terminals
            .iter()
            .map(|&(terminal, _)| terminal)
            .filter(|&terminal| terminal != Terminal::END);
        Expected {
            terminals: tokens
                .clone()
                .map(|terminal| language.tables.names[terminal.0 as usize].into())
                .collect(),
            texts: tokens
                .filter_map(|terminal| language.glossary.text(terminal))
                .map(String::from)
                .collect(),
            end: expectation.height(Terminal::END).is_some(),
            summary: self.things.iter().map(|thing| thing.label.into()).collect(),
        }
    }
}
