//! Prints a grammar read from a Bison file as a `.nlg` skeleton with the same automaton.

use crate::grammar::{Associativity, Grammar, NonterminalId, Production, Symbol, TerminalId};
use crate::support::{FastSet, IdSet, IdVec};

/// Names that a rule cannot have, in `.nlg` or in the generated Rust.
const RESERVED: &str = "_ as break const continue crate dyn else enum extern false fn for grammar \
    if impl in let loop match mod move mut precedence pub ref return self Self static struct super \
    trait true type unsafe use where while";

/// `grammar` as the text of a `.nlg` file. Each terminal matches its own name.
pub fn import(grammar: &Grammar) -> String {
    let mut used = IdSet::new(grammar.terminals.len());
    let mut alternatives = IdVec::filled(grammar.nonterminals.len(), Vec::new());
    for production in grammar.productions.iter() {
        alternatives[production.lhs].push(production);
        for symbol in &production.rhs {
            if let Symbol::Terminal(terminal) = *symbol {
                used.insert(terminal);
            }
        }
    }
    let printer = Printer::new(grammar, &used);
    let attribute = if grammar.tries_all { "#[try]\n" } else { "" };
    let mut text = format!("{attribute}grammar;\n{}", printer.precedence_block());
    let rules = grammar.nonterminals.len() - grammar.starts.len();
    for (rule, alternatives) in alternatives.entries().take(rules) {
        let public = grammar.starts.iter().any(|start| start.nonterminal == rule);
        let visibility = if public { "pub " } else { "" };
        text += &format!("\n{visibility}{}: () = {{\n", printer.rules[rule]);
        for production in alternatives {
            text += &format!("    {},\n", printer.alternative(production));
        }
        text += "};\n";
    }
    text
}

struct Printer<'a> {
    grammar: &'a Grammar,
    rules: IdVec<NonterminalId, String>,
    terminals: IdVec<TerminalId, String>,
}

impl<'a> Printer<'a> {
    fn new(grammar: &'a Grammar, used: &IdSet<TerminalId>) -> Self {
        let mut taken: FastSet<String> = RESERVED.split_whitespace().map(String::from).collect();
        let mut identifier = |name: &str| {
            let name = name.trim_matches(['{', '}']);
            let mut base = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
            if !base.starts_with(|letter: char| letter.is_ascii_alphabetic()) {
                base.insert(0, 'x');
            }
            let mut candidate = base.clone();
            while !taken.insert(candidate.clone()) {
                candidate = format!("{base}_{}", taken.len() + candidate.len());
            }
            candidate
        };
        let rules = grammar.nonterminals.iter().map(|rule| identifier(&rule.name)).collect();
        let terminals = grammar.terminals.entries().map(|(id, terminal)| {
            // `!` takes no precedence, so a name stands for its level.
            if used.contains(id) && grammar.error_terminal != Some(id) {
                format!("{:?}", terminal.name)
            } else {
                identifier(&terminal.name)
            }
        });
        Self { grammar, rules, terminals: terminals.collect() }
    }

    fn precedence_block(&self) -> String {
        let mut lines = String::new();
        for (id, level) in self.grammar.levels.entries() {
            let members = self
                .grammar
                .terminals
                .entries()
                .filter(|(_, terminal)| terminal.precedence == Some(id));
            let members: Vec<&str> =
                members.map(|(member, _)| self.terminals[member].as_str()).collect();
            let keyword = match level.associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassociative => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            if !members.is_empty() {
                lines += &format!("    {keyword} {};\n", members.join(" "));
            }
        }
        if lines.is_empty() { lines } else { format!("\nprecedence {{\n{lines}}}\n") }
    }

    fn alternative(&self, production: &Production) -> String {
        let mut words = Vec::new();
        let error = self.grammar.error_terminal;
        let has_level_of_error = error.is_some_and(|error| {
            production.rhs.contains(&Symbol::Terminal(error))
                && self.grammar.terminals[error].precedence == production.precedence
        });
        if (production.precedence_attribute.is_some() || has_level_of_error)
            && production.precedence.is_some()
        {
            let mut terminals = self.grammar.terminals.entries();
            let named =
                terminals.find(|(_, terminal)| terminal.precedence == production.precedence);
            words.extend(named.map(|(id, _)| format!("#[prec({})]", self.terminals[id])));
        }
        words.extend(production.rhs.iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) if error == Some(terminal) => "!".into(),
            Symbol::Terminal(terminal) => self.terminals[terminal].clone(),
            Symbol::Nonterminal(rule) => self.rules[rule].clone(),
        }));
        if production.rhs.is_empty() {
            words.push("=> ()".into());
        }
        words.join(" ")
    }
}
