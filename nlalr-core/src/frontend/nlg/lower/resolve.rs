//! Looks names up, reads attributes, and checks what can be checked of one rule alone.

use super::operators::Operators;
use super::resolved::{
    Alternative, Association, Operator, Piece, Rule, RuleId, Rules, SpellingId, Symbol, SymbolKind,
};
use super::{attributes, bindings, names};
use crate::frontend::nlg::syntax::tree::{
    self, Action, Atom, Binding, File, Name, Spelling, TypePiece,
};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, Id};

/// With `tree`, names need no action, since they name the children of a node.
pub fn rules<'file>(
    file: &'file File,
    tree: bool,
    operators: &mut Operators,
    log: &mut Vec<Diagnostic>,
) -> Rules<'file> {
    if file.rules.iter().all(|rule| rule.visibility.is_none()) {
        let (span, advice) = match file.rules.iter().find(|rule| rule.parameters.is_empty()) {
            Some(rule) => (rule.name.span, "write `pub` before each rule that needs a parser"),
            None => (file.header.span, ""),
        };
        log.push(Diagnostic::error("the grammar has no `pub` rule").primary(span, advice));
    }
    let mut resolver = Resolver {
        file,
        tree,
        has_actions: file
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .any(|one| one.action.is_some()),
        globals: globals(file, log),
        parameters: FastMap::default(),
        spellings: FastMap::default(),
        operators,
        log,
    };
    let rules = file.rules.iter().map(|rule| resolver.rule(rule)).collect();
    Rules { rules, spellings: resolver.spellings }
}

#[derive(Clone, Copy)]
enum Global<'file> {
    Rule(RuleId),
    Terminal(&'file Spelling),
}

/// Rules and bare terminals share one namespace.
fn globals<'file>(
    file: &'file File,
    log: &mut Vec<Diagnostic>,
) -> FastMap<&'file str, (Global<'file>, Span)> {
    let mut terminals: Vec<&Atom> = Vec::new();
    for tokens in file.externs.iter().filter_map(|block| block.tokens.as_ref()) {
        terminals.extend(tokens.conversions.iter().map(|conversion| &conversion.terminal));
    }
    for block in file.matches.iter().flat_map(|mode| &mode.blocks) {
        terminals.extend(block.entries.iter().filter_map(|entry| entry.terminal.as_ref()));
    }
    terminals.extend(file.layouts.iter().flat_map(|layout| &layout.terminals));
    let mut globals = FastMap::default();
    for Atom { spelling, span } in terminals {
        if let Spelling::Word(word) = spelling {
            globals.insert(word.as_str(), (Global::Terminal(spelling), *span));
        }
    }
    for (index, rule) in file.rules.iter().enumerate() {
        let Name { text, span } = &rule.name;
        if let Some((_, other)) = globals.insert(text, (Global::Rule(RuleId::new(index)), *span)) {
            log.push(names::twice(format!("`{text}` is defined twice"), other, *span));
        }
    }
    globals
}

struct Resolver<'file, 'pass> {
    file: &'file File,
    tree: bool,
    has_actions: bool,
    globals: FastMap<&'file str, (Global<'file>, Span)>,
    /// The positions of the current macro's parameters.
    parameters: FastMap<&'file str, usize>,
    spellings: FastMap<&'file Spelling, Span>,
    operators: &'pass mut Operators,
    log: &'pass mut Vec<Diagnostic>,
}

impl<'file> Resolver<'file, '_> {
    fn fault(&mut self, message: impl Into<String>, span: Span, label: &str) {
        self.log.push(Diagnostic::error(message).primary(span, label));
    }

    fn rule(&mut self, written: &'file tree::Rule) -> Rule<'file> {
        names::check_distinct(&Vec::from_iter(&written.parameters), "parameters", self.log);
        self.parameters = FastMap::default();
        self.parameters.extend(written.parameters.iter().map(|name| name.text.as_str()).zip(0..));
        attributes::check(&written.attributes, &attributes::RULE, self.log);
        let inline = attributes::flag(&written.attributes, "inline", self.log);
        if let Some(Name { span, .. }) = written.visibility {
            let advice = "make a `pub` rule that uses it";
            if !written.parameters.is_empty() {
                self.fault("a macro cannot be `pub`", span, advice);
            } else if inline {
                self.fault("an `#[inline]` rule cannot be `pub`", span, advice);
            } else if !crate::frontend::nlg::syntax::is_name(&written.name.text) {
                self.fault("a `pub` rule needs a name that is valid in Rust", span, advice);
            }
        }
        bindings::check(&written.alternatives, self.tree, self.log);
        let ty = written.ty.as_ref().map(|ty| ty.iter().map(|piece| self.piece(piece)).collect());
        let needs_no_value = self.tree
            && (!self.has_actions || written.alternatives.iter().any(bindings::has_idle_names));
        let ty = Option::or(ty, needs_no_value.then(|| vec![Piece::Text("()".into())]));
        let alternatives = written.alternatives.iter().map(|one| self.alternative(one)).collect();
        let trial = attributes::preference(&written.attributes, "try", self.log);
        Rule { written, tier: None, inline, trial, ty, alternatives }
    }

    fn piece(&mut self, piece: &'file TypePiece) -> Piece<Symbol<'file>> {
        match piece {
            TypePiece::Text(text) => Piece::Text(text.clone()),
            TypePiece::Of(symbol) => Piece::Of(self.symbol(symbol)),
            TypePiece::Name(Name { text, span }) => match self.parameters.get(text.as_str()) {
                Some(&position) => {
                    let kind = SymbolKind::Parameter(position);
                    Piece::Of(Symbol { binding: &Binding::Plain, kind, span: *span })
                }
                None => Piece::Text(text.clone()),
            },
        }
    }

    fn alternative(&mut self, written: &'file tree::Alternative) -> Alternative<'file> {
        if let Some(Action::Location(_, span)) = &written.action
            && written.symbols.iter().any(|symbol| !matches!(symbol.kind, tree::SymbolKind::Not(_)))
        {
            let message = "this action needs an alternative with no symbols";
            self.fault(message, *span, "select the location instead, as in `<@L> A B`");
        }
        let condition = written.condition.as_ref().and_then(|condition| {
            let Name { text, span } = &condition.parameter;
            let position = self.parameters.get(text.as_str()).copied();
            if position.is_none() {
                let label = "a condition tests a parameter of the macro in which it stands";
                self.fault(format!("`{text}` is not a parameter"), *span, label);
            }
            Some((condition, position?))
        });
        Alternative {
            symbols: written.symbols.iter().map(|symbol| self.symbol(symbol)).collect(),
            condition,
            action: written.action.as_ref(),
            span: written.span,
            position: written.span.end,
            ..self.choices(&written.attributes)
        }
    }

    /// An alternative with only the fields that attributes give.
    fn choices(&mut self, list: &'file [tree::Attribute]) -> Alternative<'file> {
        attributes::check(list, &attributes::ALTERNATIVE, self.log);
        let form = r#"`#[precedence(level = "N")]` with a whole number"#;
        let tier = attributes::read(list, "precedence", form, self.log, |attribute| {
            Some((attribute.setting("level")?.parse().ok()?, attribute.span))
        });
        let form = r#"`#[assoc(side = "left")]`, or "right", "none" or "all""#;
        let association = attributes::read(list, "assoc", form, self.log, |attribute| {
            let side = match attribute.setting("side")? {
                "left" => Association::Left,
                "right" => Association::Right,
                "none" => Association::None,
                "all" => Association::All,
                _ => return None,
            };
            Some((side, attribute.span))
        });
        let preference = attributes::preference(list, "prefer", self.log);
        let trial = attributes::preference(list, "try", self.log);
        let form = "`#[prec(NAME)]`, with a name from `precedence { }`";
        let operator = attributes::read(list, "prec", form, self.log, |attribute| {
            Some((&attribute.argument()?.bare()?.spelling, attribute.span))
        });
        let operator = operator.map(|(spelling, span)| (self.operator(spelling), span));
        Alternative { tier, association, operator, preference, trial, ..Alternative::default() }
    }

    fn operator(&mut self, spelling: &'file Spelling) -> Operator<'file> {
        if let Spelling::Word(word) = spelling
            && let Some(&position) = self.parameters.get(word.as_str())
        {
            return Operator::Parameter(position);
        }
        self.operators.mark_named(spelling);
        Operator::Spelled(spelling)
    }

    fn symbol(&mut self, written: &'file tree::Symbol) -> Symbol<'file> {
        let span = written.span;
        let kind = match &written.kind {
            tree::SymbolKind::Atom(Spelling::Word(word)) => self.name(word, span, &[]),
            tree::SymbolKind::Atom(literal) => self.terminal(literal, span),
            tree::SymbolKind::Macro(name, arguments) => self.name(&name.text, name.span, arguments),
            tree::SymbolKind::Group(parts) => SymbolKind::Group(self.unnamed(parts, "a group")),
            tree::SymbolKind::Choice(branches) => {
                SymbolKind::Choice(self.unnamed(branches, "a group"))
            }
            tree::SymbolKind::Not(terminals) => SymbolKind::Not(self.unnamed(terminals, "`@not`")),
            tree::SymbolKind::Repeat(item, repeat) => {
                SymbolKind::Repeat(Box::new(self.symbol(item)), *repeat)
            }
            tree::SymbolKind::Location(side) => SymbolKind::Location(*side),
            tree::SymbolKind::Error => SymbolKind::Error,
        };
        Symbol { binding: &written.binding, kind, span }
    }

    fn unnamed(&mut self, symbols: &'file [tree::Symbol], place: &str) -> Vec<Symbol<'file>> {
        for symbol in symbols {
            if let Binding::Named(pattern) = &symbol.binding {
                let label = "select it with `<X>`, and name the whole";
                self.fault(
                    format!("a value inside {place} cannot be named"),
                    pattern.span(),
                    label,
                );
            }
        }
        symbols.iter().map(|symbol| self.symbol(symbol)).collect()
    }

    fn terminal(&mut self, spelling: &'file Spelling, span: Span) -> SymbolKind<'file> {
        let entry = self.spellings.entry(spelling);
        let id = SpellingId::new(entry.index());
        entry.or_insert(span);
        SymbolKind::Terminal(id)
    }

    fn name(&mut self, name: &str, span: Span, given: &'file [tree::Symbol]) -> SymbolKind<'file> {
        let arguments = self.unnamed(given, "a macro's argument");
        let (kind, wanted) = match (self.parameters.get(name), self.globals.get(name)) {
            (Some(&position), _) => (SymbolKind::Parameter(position), 0),
            (_, Some(&(Global::Terminal(spelling), _))) => (self.terminal(spelling, span), 0),
            (_, Some(&(Global::Rule(rule), _))) => {
                (SymbolKind::Rule(rule, arguments), self.file.rules[rule.index()].parameters.len())
            }
            (None, None) => {
                self.undefined(name, span);
                return SymbolKind::Error;
            }
        };
        let message = match (wanted, given.len()) {
            (wanted, given) if wanted == given => return kind,
            (0, _) => format!("`{name}` is not a macro"),
            (1, given) => format!("the macro `{name}` takes 1 argument, not {given}"),
            (_, given) => format!("the macro `{name}` takes {wanted} arguments, not {given}"),
        };
        let label = match (wanted, given.len()) {
            (0, _) => "if `<..>` is meant to select a symbol, put a space before it",
            (_, 0) => "its `<` must follow the name with no space",
            _ => "",
        };
        self.fault(message, span, label);
        SymbolKind::Error
    }

    fn undefined(&mut self, name: &str, span: Span) {
        let fault = Diagnostic::error(format!("no rule or terminal is named `{name}`"));
        let words = self.parameters.keys().chain(self.globals.keys());
        let words = words.map(|&word| Spelling::Word(word.into()));
        let literals = self.spellings.keys().map(|&literal| literal.clone());
        names::report_unknown(fault.primary(span, ""), name, &mut words.chain(literals), self.log);
    }
}
