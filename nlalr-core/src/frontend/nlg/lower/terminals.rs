//! Numbers the terminals, in the order in which LALRPOP lists them in `expected`.

use super::expanded::{Body, Builtin, Instances, Term};
use super::header::Declarations;
use super::labels::Labels;
use super::operators::Operators;
use super::resolved::{Piece, SpellingId};
use super::types::Types;
use super::{also, attributes, lexer_spec, names};
use crate::frontend::nlg::syntax::tree::{Atom, File, Spelling, TokenEnum};
use crate::frontend::nlg::typed::{ExternalTokens, TokenPattern, Tokens, TypeId};
use crate::grammar::{GrammarParts, Terminal, TerminalId, TerminalKind};
use crate::lexer::fixed_text;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, Id, IdSet, IdVec};

pub struct Terminals {
    pub terminals: IdVec<TerminalId, Terminal>,
    pub types: IdVec<TerminalId, TypeId>,
    /// [`TerminalId::END`] for a spelling that no instance uses.
    pub ids: IdVec<SpellingId, TerminalId>,
    /// The terminal `!`, if it is used.
    pub error: Option<TerminalId>,
    pub tokens: Tokens,
    /// The tokens that have other readings.
    pub also: Vec<also::Token>,
}

impl Terminals {
    /// The terminal of `term`, which is no instance.
    pub fn id(&self, term: Term) -> TerminalId {
        if let Term::Terminal(id) = term { self.ids[id] } else { self.error.unwrap_or_default() }
    }
}

pub fn declare(
    file: &File,
    instances: &Instances,
    declarations: &Declarations,
    operators: &Operators,
    labels: &Labels,
    types: &mut Types,
    log: &mut Vec<Diagnostic>,
) -> Terminals {
    let (used, error_use) = uses(instances);
    let mut table = Table {
        operators,
        labels,
        terminals: GrammarParts::default().terminals,
        types: vec![TypeId::UNIT].into(),
        ids: FastMap::default(),
    };
    let mut also = Vec::new();
    let tokens = match declarations.external {
        Some(tokens) => {
            check_external(file, instances, declarations, log);
            let patterns = table.declare_external(tokens, declarations.token_type, types, log);
            let has_locations = declarations.location_type.is_some();
            let token_type = declarations.token_type;
            Tokens::External(ExternalTokens { token_type, has_locations, patterns })
        }
        None => {
            let text = types.intern(declarations.header.input_type().into());
            let used: Vec<_> = used.iter().map(|id| instances.spellings[id]).collect();
            let declare = &mut |spelling, span| table.declare(spelling, span, text);
            let mut spec = lexer_spec::build(file, declarations.header.bytes, &used, declare, log);
            let find = &mut |atom: &Atom, log: &mut Vec<_>| table.find(atom, file, log);
            lexer_spec::link(file, &mut spec, find, log);
            also = also::tokens(file, &spec, find, log);
            fixed_text::find(&spec, &mut table.terminals);
            Tokens::BuiltIn(spec)
        }
    };
    let mut ids = IdVec::filled(instances.spellings.len(), TerminalId::END);
    for id in used.iter() {
        let (spelling, span) = instances.spellings[id];
        match table.ids.get(spelling) {
            Some(&terminal) => ids[id] = terminal,
            None if names::has_room(log) || !log.last().is_some_and(Diagnostic::is_error) => {
                table.report(undeclared(spelling, span, file), spelling, log);
            }
            None => {}
        }
    }
    for (spelling, span) in operators.unnamed() {
        if !table.ids.contains_key(spelling) {
            let doubt =
                Diagnostic::warning(format!("the precedence of `{spelling}` is never used"))
                    .primary(span, "it is no terminal, and no `#[prec]` names it");
            table.report(doubt, spelling, log);
        }
    }
    let error = error_use.map(|span| {
        let (name, display) = ("error".into(), "!".into());
        table.types.push(declarations.recovery_type);
        table.terminals.push(Terminal { name, display, span, ..Terminal::default() })
    });
    Terminals { terminals: table.terminals, types: table.types, ids, error, tokens, also }
}

/// The terminals that outlive expansion, and the first `!`.
fn uses(instances: &Instances) -> (IdSet<SpellingId>, Option<Span>) {
    let (mut used, mut error) = (IdSet::new(instances.spellings.len()), None);
    let mut note = |term, span| match term {
        Term::Terminal(id) => drop(used.insert(id)),
        Term::Error => error = error.or(Some(span)),
        Term::Instance(_) => {}
    };
    for instance in instances.instances.iter() {
        instance.parts().for_each(|part| note(part.term, part.span));
        for piece in instance.ty.iter().flatten() {
            if let Piece::Of(term) = *piece {
                note(term, instance.span);
            }
        }
    }
    (used, error)
}

fn check_external(
    file: &File,
    instances: &Instances,
    declarations: &Declarations,
    log: &mut Vec<Diagnostic>,
) {
    let attributes = file
        .header
        .attributes
        .iter()
        .filter(|one| matches!(one.name(), "bytes" | "tokens" | "tree"));
    let uses = (file.matches.iter().take(1).map(|block| ("match".into(), block.span)))
        .chain(file.layouts.iter().map(|layout| ("layout".into(), layout.span)))
        .chain(attributes.map(|attribute| (format!("#[{}]", attribute.name()), attribute.span)));
    for (name, span) in uses {
        log.push(
            Diagnostic::error(format!(
                "`{name}` configures the built-in lexer, which this grammar does not use",
            ))
            .primary(span, "")
            .secondary(file.externs[0].span, "the `enum` in here declares the tokens"),
        );
    }
    let alternatives = instances.instances.iter().flat_map(|instance| &instance.alternatives);
    let mut locations =
        alternatives.filter(|one| matches!(one.body, Body::Builtin(Builtin::Location(_))));
    if let (None, Some(location)) = (declarations.location_type, locations.next()) {
        log.push(
            Diagnostic::error("the tokens have no locations")
                .primary(location.span, "")
                .secondary(file.externs[0].span, "declare `type Location = ..;` in here"),
        );
    }
}

fn undeclared(spelling: &Spelling, span: Span, file: &File) -> Diagnostic {
    let fault = Diagnostic::error(format!("the terminal `{spelling}` is not declared"));
    let blocks = file.matches.iter().flat_map(|mode| &mode.blocks);
    let mut entries = blocks.flat_map(|block| &block.entries);
    match entries.find(|entry| entry.pattern.spelling == *spelling) {
        Some(entry) => fault.primary(span, "").secondary(
            entry.pattern.span,
            match &entry.terminal {
                Some(name) => format!("this entry calls it `{}`", name.spelling),
                None => "this entry skips it".into(),
            },
        ),
        None if file.externs.iter().any(|block| block.tokens.is_some()) => {
            fault.primary(span, "`extern` has no entry for it")
        }
        None if matches!(spelling, Spelling::Word(_)) => {
            fault.primary(span, "no entry of `match` yields it")
        }
        None if has_catch_all(file) => {
            fault.primary(span, "no rule uses it, and `match` has no entry for it")
        }
        None => fault.primary(span, "`match` has no entry for it, and no `_`"),
    }
}

fn has_catch_all(file: &File) -> bool {
    let mut blocks = file.matches.iter().flat_map(|mode| &mode.blocks);
    file.matches.iter().all(|mode| mode.mode.is_some())
        || blocks.any(|block| block.catch_all.is_some())
}

struct Table<'a> {
    operators: &'a Operators,
    labels: &'a Labels<'a>,
    terminals: IdVec<TerminalId, Terminal>,
    types: IdVec<TerminalId, TypeId>,
    ids: FastMap<&'a Spelling, TerminalId>,
}

impl<'a> Table<'a> {
    fn declare(&mut self, spelling: &'a Spelling, span: Span, ty: TypeId) -> TerminalId {
        *self.ids.entry(spelling).or_insert_with(|| {
            self.types.push(ty);
            self.terminals.push(Terminal {
                name: spelling.text().into(),
                display: spelling.canonical(),
                kind: match spelling {
                    Spelling::Word(_) => TerminalKind::Named,
                    Spelling::Quoted(_) => TerminalKind::Quoted,
                    Spelling::Regex(_) => TerminalKind::Regex,
                },
                text: None,
                label: self.labels.of_terminal(spelling),
                span,
                precedence: self.operators.level(spelling),
            })
        })
    }

    /// The terminal that a declaration of the lexer names.
    fn find(&self, atom: &Atom, file: &File, log: &mut Vec<Diagnostic>) -> Option<TerminalId> {
        let terminal = self.ids.get(&atom.spelling).copied();
        if terminal.is_none() {
            self.report(undeclared(&atom.spelling, atom.span, file), &atom.spelling, log);
        }
        terminal
    }

    fn report(&self, fault: Diagnostic, wrong: &Spelling, log: &mut Vec<Diagnostic>) {
        let declared = &mut self.ids.keys().map(|&spelling| spelling.clone());
        names::report_unknown(fault, wrong.text(), declared, log);
    }

    fn declare_external(
        &mut self,
        tokens: &'a TokenEnum,
        token_type: TypeId,
        types: &mut Types,
        log: &mut Vec<Diagnostic>,
    ) -> Vec<TokenPattern> {
        let mut patterns = Vec::new();
        for conversion in &tokens.conversions {
            attributes::check(&conversion.attributes, &attributes::EXTERN_ENTRY, log);
            let Atom { spelling, span } = &conversion.terminal;
            let captures: Vec<_> =
                conversion.captures.iter().map(|ty| types.intern(ty.clone())).collect();
            let ty = if captures.is_empty() {
                token_type
            } else {
                types.intern(types.tuple_text(&captures))
            };
            let terminal = self.declare(spelling, *span, ty);
            self.types[terminal] = ty;
            let is_fixed = matches!(spelling, Spelling::Quoted(_)) && captures.is_empty();
            self.terminals[terminal].text = is_fixed.then(|| spelling.text().into());
            // As in LALRPOP, the last pattern counts, at the place of the first.
            let pattern = TokenPattern { terminal, pieces: conversion.pieces.clone(), ty };
            if let Some(earlier) = patterns.get_mut(terminal.index() - 1) {
                *earlier = pattern;
                log.push(
                    Diagnostic::warning(format!("two entries of `extern` are named `{spelling}`"))
                        .primary(*span, "")
                        .secondary(self.terminals[terminal].span, "this one is ignored"),
                );
            } else {
                patterns.push(pattern);
            }
        }
        patterns
    }
}
