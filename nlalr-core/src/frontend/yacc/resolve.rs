//! From the names of a Bison file to a grammar.

use super::reader::{Alternative, File};
use super::tokens::{Kind, Token};
use super::{characters, end_token};
use crate::grammar::{
    Grammar, GrammarParts, Nonterminal, NonterminalId, Notation, Origin, Production, RuleKind,
    Symbol, Terminal, TerminalId, TerminalKind,
};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, FastSet};

pub(super) fn resolve(file: &File) -> Result<Grammar, Vec<Diagnostic>> {
    let mut resolver = Resolver { ignores_quotes: file.ignores_quotes, ..Resolver::default() };
    resolver.parts.notation = Notation::Yacc;
    resolver.declare_tokens(file);
    resolver.declare_rules(file);
    for alternative in &file.alternatives {
        resolver.add(alternative, file.explicit_precedence_only);
    }
    resolver.choose_starts(file);
    resolver.keep_names_apart();
    if !resolver.faults.is_empty() {
        return Err(resolver.faults);
    }
    let (parts, reason) = match resolver.symbols.get(&Key::End) {
        Some(&Symbol::Terminal(end)) => (
            end_token::eliminate(resolver.parts, end).map_err(|fault| vec![fault])?,
            "every alternative recurses without end, or reads on after the end of the input",
        ),
        _ => (resolver.parts, "every alternative recurses without end"),
    };
    let grammar = Grammar::new(parts);
    let mut starts = grammar.starts.iter().map(|start| start.nonterminal);
    match starts.find(|&start| grammar.productions_of(start).is_empty()) {
        None => Ok(grammar),
        Some(start) => {
            let Nonterminal { name, span, .. } = &grammar.nonterminals[start];
            let fault = Diagnostic::error(format!("the start rule `{name}` derives no sentence"));
            Err(vec![fault.primary(*span, reason)])
        }
    }
}

/// What all spellings of one symbol share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Spelled(&'a str),
    Character(u32),
    Error,
    End,
}

#[derive(Default)]
struct Resolver<'a> {
    parts: GrammarParts,
    symbols: FastMap<Key<'a>, Symbol>,
    /// The spellings of the end of the input.
    ends: FastSet<&'a str>,
    rules: FastSet<&'a str>,
    ignores_quotes: bool,
    faults: Vec<Diagnostic>,
}

fn unquoted(token: Token<'_>) -> &str {
    if token.kind == Kind::Name { token.text } else { &token.text[1..token.text.len() - 1] }
}

impl<'a> Resolver<'a> {
    fn fault(&mut self, token: Token, what: &str) {
        let fault = Diagnostic::error(format!("`{}` {what}", token.text));
        self.faults.push(fault.primary(token.span, ""));
    }

    fn key(&self, token: Token<'a>) -> Key<'a> {
        let is_rule = || self.rules.contains(unquoted(token));
        match (token.kind, token.text) {
            _ if self.ends.contains(token.text) => Key::End,
            (_, "error") if !(self.ignores_quotes && is_rule()) => Key::Error,
            (_, "YYerror") if !is_rule() => Key::Error,
            (_, "YYEOF") if !is_rule() => Key::End,
            // A rule may have the name of a quoted token.
            _ if self.ignores_quotes && !is_rule() => Key::Spelled(unquoted(token)),
            (Kind::Character, text) => match characters::code(text) {
                Some(0) => Key::End,
                code => code.map_or(Key::Spelled(text), Key::Character),
            },
            (_, text) => Key::Spelled(text),
        }
    }

    fn terminal(&mut self, token: Token<'a>) -> TerminalId {
        let key = self.key(token);
        // Examples and inputs separate names by blanks.
        let (name, display) = (unquoted(token).replace(' ', "\\040"), token.text.to_string());
        match self.symbols.get(&key) {
            Some(&Symbol::Terminal(known)) => {
                // The plainest spelling names a character.
                let terminal = &mut self.parts.terminals[known];
                if matches!(key, Key::Character(_)) && display.len() < terminal.display.len() {
                    (terminal.name, terminal.display) = (name, display);
                }
                return known;
            }
            Some(Symbol::Nonterminal(_)) => self.fault(token, "is a rule, but a token is needed"),
            None => {}
        }
        let terminal = self.parts.terminals.push(Terminal {
            kind: if token.kind == Kind::Name { TerminalKind::Named } else { TerminalKind::Quoted },
            name,
            display,
            span: token.span,
            ..Terminal::default()
        });
        if key == Key::Error {
            self.parts.error_terminal = Some(terminal);
        }
        self.symbols.insert(key, Symbol::Terminal(terminal));
        terminal
    }

    fn declare_tokens(&mut self, file: &File<'a>) {
        self.rules = file.alternatives.iter().map(|alternative| alternative.rule.text).collect();
        self.ends = file.ends.iter().map(|token| token.text).collect();
        for &(token, alias) in &file.tokens {
            let terminal = Symbol::Terminal(self.terminal(token));
            if let Some(alias) = alias {
                self.symbols.entry(self.key(alias)).or_insert(terminal);
            }
        }
        for (level, tokens) in &file.levels {
            let level = self.parts.levels.push(level.clone());
            for &token in tokens {
                let terminal = self.terminal(token);
                if self.parts.terminals[terminal].precedence.replace(level).is_some() {
                    self.fault(token, "has a precedence already");
                }
            }
        }
    }

    fn declare_rules(&mut self, file: &File<'a>) {
        for &Alternative { rule, .. } in &file.alternatives {
            let key = self.key(rule);
            match self.symbols.get(&key) {
                Some(Symbol::Nonterminal(_)) => continue,
                None if key != Key::Error => {}
                _ => self.fault(rule, "is a token, so it cannot have a rule"),
            }
            let id = self.parts.add_rule(rule.text, RuleKind::Written, rule.span);
            self.symbols.insert(key, Symbol::Nonterminal(id));
        }
    }

    fn symbol(&mut self, token: Token<'a>) -> Symbol {
        if token.kind == Kind::Code {
            let span = token.span;
            let lhs = self.parts.add_rule("{action}", RuleKind::Marker, span);
            let origin = Origin { alternative: span, ..Origin::default() };
            self.parts.productions.push(Production { lhs, origin, ..Production::default() });
            return Symbol::Nonterminal(lhs);
        }
        if token.kind == Kind::Name
            && let Some(&known) = self.symbols.get(&self.key(token))
        {
            return known;
        }
        if token.kind == Kind::Name
            && !["error", "YYerror", "YYEOF", "YYUNDEF"].contains(&token.text)
        {
            self.fault(token, "is neither a declared token nor a rule");
        }
        Symbol::Terminal(self.terminal(token))
    }

    fn rule(&mut self, token: Token<'a>) -> NonterminalId {
        if let Some(&Symbol::Nonterminal(rule)) = self.symbols.get(&self.key(token)) {
            return rule;
        }
        self.fault(token, "is not a rule");
        NonterminalId::default()
    }

    fn add(&mut self, alternative: &Alternative<'a>, explicit_precedence_only: bool) {
        let rhs: Vec<_> = alternative.parts.iter().map(|&part| self.symbol(part)).collect();
        let last_terminal = rhs.iter().rev().find_map(|&symbol| match symbol {
            Symbol::Terminal(terminal) if !explicit_precedence_only => Some(terminal),
            _ => None,
        });
        let named = alternative.precedence.map(|token| self.terminal(token));
        let production = Production {
            lhs: self.rule(alternative.rule),
            rhs,
            precedence: named.or(last_terminal).and_then(|id| self.parts.terminals[id].precedence),
            precedence_attribute: alternative.precedence.map(|token| token.span),
            preference: None,
            origin: Origin {
                alternative: alternative.span,
                symbols: alternative.parts.iter().map(|part| part.span).collect(),
                ..Origin::default()
            },
            ..Production::default()
        };
        self.parts.productions.push(production);
    }

    fn choose_starts(&mut self, file: &File<'a>) {
        let first = [file.alternatives[0].rule];
        for &token in if file.starts.is_empty() { &first[..] } else { &file.starts } {
            let start = self.rule(token);
            if !self.parts.starts.contains(&start) {
                self.parts.starts.push(start);
            }
        }
    }

    /// A literal keeps its quotes where a token has its bare name, as with `'a'` and `a`.
    fn keep_names_apart(&mut self) {
        let terminals = &mut self.parts.terminals;
        let mut taken: FastSet<String> =
            terminals.iter().map(|terminal| terminal.display.clone()).collect();
        for terminal in terminals.iter_mut().filter(|own| own.kind == TerminalKind::Quoted) {
            if terminal.name.is_empty() || !taken.insert(terminal.name.clone()) {
                terminal.name = terminal.display.replace(' ', "\\040");
            }
            terminal.text = Some(terminal.name.clone());
        }
    }
}
