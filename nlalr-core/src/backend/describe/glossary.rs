//! The words of a language: what messages call things, and which tokens belong together.

use super::endings::endings;
use super::pairs::pairs;
use super::rules::Rules;
use crate::backend::tables::{Tables, terminal_code};
use crate::grammar::{NonterminalId, RuleId, RuleKind, Symbol, TerminalId};
use crate::lr::Facts;
use crate::support::{FastMap, IdSet, IdVec, sort_by_key};
use nlalr_runtime::internal as runtime;

/// The owner of a runtime `Glossary`, whose documentation describes the fields.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs)]
pub struct Glossary {
    pub labels: Vec<String>,
    pub texts: Vec<String>,
    pub delimiters: Vec<u16>,
    pub signs: Vec<u16>,
    pub operators: Vec<[u16; 2]>,
    pub pairs: Vec<[u16; 2]>,
    pub readings: Vec<[u16; 2]>,
    pub cuts: Vec<[u16; 2]>,
    pub phrases: Vec<[u32; 3]>,
    pub phrase_labels: Vec<String>,
    pub firsts: Vec<u16>,
    pub layout: Vec<u16>,
    pub endings: Vec<[u16; 4]>,
    pub ending_tokens: Vec<u16>,
}

fn code(terminal: TerminalId) -> u16 {
    terminal_code(terminal) as u16
}

fn is_delimiter(text: &str) -> bool {
    text.len() == 1 && ",;:.=()[]{}".contains(text)
}

fn is_sign(text: &str) -> bool {
    text.chars().all(|letter| "+-*/%<>=!&|^~?#".contains(letter))
        || ["..", "and", "or", "xor", "not", "div", "mod"].contains(&text)
}

impl Glossary {
    /// The glossary of `rules`, for a parser with these `tables`.
    pub fn new(rules: &Rules, tables: &Tables) -> Self {
        let (grammar, facts) = (rules.grammar, &Facts::new(rules.grammar));
        let operators = operators(rules, facts);
        let terminals = IdSet::of(
            operators.len(),
            operators.ids().filter(|&terminal| !operators[terminal].is_empty()),
        );
        let labels = grammar.terminals.ids().map(|terminal| rules.terminal_label(terminal));
        let texts = rules.texts.iter().map(|text| text.unwrap_or_default().into());
        let mut glossary = Self {
            labels: ["an unknown token".into()].into_iter().chain(labels).collect(),
            texts: [String::new()].into_iter().chain(texts).collect(),
            pairs: pairs(rules, facts, &terminals).into_iter().map(|pair| pair.map(code)).collect(),
            ..Self::default()
        };
        (glossary.endings, glossary.ending_tokens) = endings(rules, tables);
        if let Some(layout) = rules.lexer.and_then(|lexer| lexer.layout.as_ref()) {
            glossary.layout = layout.terminals.map(code).into();
        }
        for (terminal, operations) in operators.entries() {
            glossary
                .operators
                .extend(operations.iter().map(|rule| [code(terminal), rule.0 as u16]));
        }
        for cut in rules.lexer.iter().flat_map(|lexer| &lexer.cuts) {
            for part in &cut.parts {
                glossary.cuts.push([code(cut.whole), code(part.terminal)]);
                glossary.labels[code(part.terminal) as usize] = rules.terminal_label(cut.whole);
                glossary.texts[code(part.terminal) as usize] =
                    glossary.texts[code(cut.whole) as usize].clone();
            }
        }
        for &terminal in &glossary.layout {
            glossary.texts[usize::from(terminal)].clear();
        }
        for (text, terminal) in glossary.texts.iter().zip(0..).filter(|(text, _)| !text.is_empty())
        {
            glossary.delimiters.extend(is_delimiter(text).then_some(terminal));
            glossary.signs.extend(is_sign(text).then_some(terminal));
        }
        glossary.find_readings(rules);
        glossary.find_phrases(rules, facts);
        glossary
    }

    fn find_readings(&mut self, rules: &Rules) {
        for production in rules.productions.iter().flatten() {
            let written = production.spells.map_or_else(
                || rules.written(production),
                |spelled| vec![Symbol::Terminal(spelled)],
            );
            for pair in production.rhs.iter().zip(written) {
                let (&Symbol::Terminal(own), Symbol::Terminal(read)) = pair else { continue };
                let cut = self.cuts.iter().find(|&&[_, part]| part == code(own));
                let reading = [cut.map_or(code(own), |&[whole, _]| whole), code(read)];
                if reading[0] != reading[1] && !self.readings.contains(&reading) {
                    self.readings.push(reading);
                }
            }
        }
    }

    /// Of phrases that begin alike, a message takes one with a label, or else the most used.
    fn find_phrases(&mut self, rules: &Rules, facts: &Facts) {
        let grammar = rules.grammar;
        let mut users = IdVec::<RuleId, _>::filled(grammar.rules.len(), Vec::new());
        for (user, productions) in rules.productions.entries() {
            for used in productions
                .iter()
                .flat_map(|production| &production.rhs)
                .filter_map(|&symbol| rules.rule(symbol))
            {
                if users[used].last() != Some(&user) {
                    users[used].push(user);
                }
            }
        }
        let mut order = Vec::from_iter(
            grammar.nonterminals.ids().take(grammar.nonterminals.len() - grammar.starts.len()),
        );
        sort_by_key(&mut order, |&nonterminal| {
            let rule = rules.of[nonterminal];
            (usize::from(grammar.rules[rule].label.is_none()), usize::MAX - users[rule].len())
        });
        let (mut known, whole) =
            (FastMap::default(), grammar.terminals.len() - grammar.token_parts);
        for nonterminal in order {
            let Some(label) = rules.rule_label(rules.of[nonterminal]) else { continue };
            let is_token = |&terminal: &TerminalId| {
                (terminal.0 as usize) < whole && Some(terminal) != grammar.error_terminal
            };
            let all = Vec::from_iter(facts.first(nonterminal).iter().filter(is_token).map(code));
            let is_own = |terminal: &u16| {
                !self.readings.iter().any(|[own, read]| own == terminal && all.contains(read))
            };
            let firsts = Vec::from_iter(all.iter().copied().filter(is_own));
            let may_be_empty = facts.is_nullable(Symbol::Nonterminal(nonterminal));
            let rule = grammar.rule(nonterminal);
            let is_labelled = rule.label.is_some() && rule.kind == RuleKind::Written;
            if firsts.len() < 2 || may_be_empty && !is_labelled {
                continue;
            }
            let length = firsts.len() as u32;
            let start = *known.entry(firsts).or_insert_with_key(|firsts| {
                self.firsts.extend(firsts);
                self.firsts.len() as u32 - length
            });
            self.phrases.push([nonterminal.0, start, start + length]);
            self.phrase_labels.push(label);
        }
    }

    /// Lends the glossary to `reader` as the runtime reads it.
    pub fn lend<R>(&self, reader: impl FnOnce(&runtime::Glossary<'_>) -> R) -> R {
        let Self { operators, pairs, readings, cuts, phrases, firsts, .. } = self;
        let [labels, texts, phrase_labels] = &[&self.labels, &self.texts, &self.phrase_labels]
            .map(|labels| Vec::from_iter(labels.iter().map(String::as_str)));
        reader(&runtime::Glossary {
            labels,
            texts,
            delimiters: &self.delimiters,
            signs: &self.signs,
            operators,
            pairs,
            readings,
            cuts,
            phrases,
            phrase_labels,
            firsts,
            layout: &self.layout,
            endings: &self.endings,
            ending_tokens: &self.ending_tokens,
        })
    }
}

/// For each terminal, each `A = B ..` in which it follows `B`, where `B` alone could stand for the
/// same as `A`.
fn operators(rules: &Rules, facts: &Facts) -> IdVec<TerminalId, Vec<NonterminalId>> {
    let mut parents = IdVec::<RuleId, _>::filled(rules.productions.len(), Vec::new());
    for (rule, productions) in
        rules.productions.entries().filter(|&(rule, _)| !rules.flat.contains(rule))
    {
        for production in productions {
            if let [Symbol::Nonterminal(only)] = production.rhs[..] {
                parents[rules.of[only]].push(rule);
            }
        }
    }
    let ancestors = |rule: RuleId| {
        let (mut found, mut pending) = (IdSet::new(parents.len()), vec![rule]);
        while let Some(rule) = pending.pop() {
            if found.insert(rule) {
                pending.extend(&parents[rule]);
            }
        }
        found
    };
    let mut operators = IdVec::filled(rules.texts.len(), Vec::new());
    for (rule, productions) in
        rules.productions.entries().filter(|&(rule, _)| !rules.flat.contains(rule))
    {
        let own = ancestors(rule);
        for production in productions {
            let [Symbol::Nonterminal(first), next, ..] = production.rhs[..] else { continue };
            if !rules.flat.contains(rules.of[first]) && own.intersects(&ancestors(rules.of[first]))
            {
                let firsts =
                    next.nonterminal().into_iter().flat_map(|next| facts.first(next).iter());
                for terminal in firsts.chain(next.terminal()) {
                    if !rules.is_separator(Symbol::Terminal(terminal))
                        && !operators[terminal].contains(&production.lhs)
                    {
                        operators[terminal].push(production.lhs);
                    }
                }
            }
        }
    }
    operators
}
