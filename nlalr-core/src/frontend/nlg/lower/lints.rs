//! Rules that no parser uses, and rules that derive no sentence.

use crate::frontend::nlg::syntax::Spliced;
use crate::frontend::nlg::syntax::tree::{
    File, Name, Rule, Spelling, Symbol, SymbolKind, TypePiece,
};
use crate::grammar::{self, Grammar};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, IdSet, IdVec};

/// It runs before `#[cfg]`, so that a rule which only some features use counts as used. An
/// included file may hold rules for other grammars too.
pub fn unused_rules(file: &File, files: &Spliced) -> Vec<Diagnostic> {
    let mut unused = FastMap::<&str, Vec<&Rule>>::default();
    let mut wanted = Vec::new();
    for rule in &file.rules {
        unused.entry(&rule.name.text).or_default().push(rule);
        if rule.visibility.is_some() || rule.name.text.starts_with('_') {
            wanted.push(rule.name.text.as_str());
        }
    }
    while let Some(name) = wanted.pop() {
        for rule in unused.swap_remove(name).unwrap_or_default() {
            for piece in rule.ty.iter().flatten() {
                if let TypePiece::Of(symbol) = piece {
                    mentions(symbol, rule, &mut wanted);
                }
            }
            for symbol in rule.alternatives.iter().flat_map(|alternative| &alternative.symbols) {
                mentions(symbol, rule, &mut wanted);
            }
        }
    }
    let warning = |Name { text, span }: &Name| {
        Diagnostic::warning(format!("the rule `{text}` is never used"))
            .primary(*span, "no `pub` rule leads to it")
    };
    let own = unused.values().flatten().filter(|rule| !files.is_included(rule.name.span));
    own.map(|rule| warning(&rule.name)).collect()
}

fn mentions<'file>(symbol: &'file Symbol, rule: &Rule, names: &mut Vec<&'file str>) {
    let parts = match &symbol.kind {
        SymbolKind::Atom(Spelling::Word(word)) => {
            if rule.parameters.iter().all(|parameter| parameter.text != *word) {
                names.push(word);
            }
            return;
        }
        SymbolKind::Macro(name, arguments) => {
            names.push(&name.text);
            arguments
        }
        SymbolKind::Group(parts) | SymbolKind::Choice(parts) => &parts[..],
        SymbolKind::Repeat(item, _) => std::slice::from_ref(&**item),
        _ => return,
    };
    parts.iter().for_each(|part| mentions(part, rule, names));
}

/// Finds the causes: from each rule with no sentence, it follows such rules to one that has no
/// alternative or that closes a cycle. The first kind is what `#[cfg]` leaves, so it gets no warning.
pub fn endless_rules(grammar: &Grammar, log: &mut Vec<Diagnostic>) {
    let nonterminals = &grammar.nonterminals;
    let is_endless = |id| grammar.productions_of(id).is_empty();
    let mut blocker = IdVec::filled(nonterminals.len(), None);
    for production in grammar.productions.iter().filter(|production| is_endless(production.lhs)) {
        blocker[production.lhs] = production.rhs.iter().find_map(|symbol| match *symbol {
            grammar::Symbol::Nonterminal(used) if is_endless(used) => Some(used),
            _ => None,
        });
    }
    let mut seen = IdSet::new(nonterminals.len());
    let mut causes = IdVec::filled(nonterminals.len(), None);
    for first in nonterminals.ids().filter(|&id| is_endless(id)) {
        let (mut path, mut last) = (Vec::new(), first);
        while seen.insert(last) {
            path.push(last);
            last = blocker[last].unwrap_or(last);
        }
        let cause = causes[last].or(Some(last));
        path.iter().for_each(|&id| causes[id] = cause);
    }
    let reason = |cause| match blocker[cause] {
        Some(_) => "no alternative ends the recursion of this rule",
        None => "this rule has no alternative",
    };
    for start in &grammar.starts {
        if let Some(cause) = causes[start.nonterminal] {
            let name = &nonterminals[start.nonterminal].name;
            log.push(
                Diagnostic::error(format!("the `pub` rule `{name}` matches no input"))
                    .primary(nonterminals[cause].span, reason(cause)),
            );
        }
    }
    for cause in causes.ids().filter(|&id| causes[id] == Some(id) && blocker[id].is_some()) {
        log.push(
            Diagnostic::warning(format!("`{}` matches no input", nonterminals[cause].name))
                .primary(nonterminals[cause].span, reason(cause)),
        );
    }
}
