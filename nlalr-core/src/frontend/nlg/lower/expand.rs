//! Expands macros, groups and suffixes into plain rules, shared between equal uses.

use super::budget::{BYTES_PER_SYMBOL, ExpansionBudget, OVERHEAD};
use super::expanded::{Alternative, Body, Builtin, Choices, Instance, InstanceId, Instances, Term};
use super::operators::Operators;
use super::resolved::{self, Operator, Piece, RuleId, Rules, SpellingId, Symbol, SymbolKind};
use super::shapes::{self, Marked, Shape};
use super::types::{LIST, OPTION};
use crate::frontend::nlg::syntax::tree::{
    Action, Binding, Condition, Name, Repeat, Side, Spelling,
};
use crate::frontend::nlg::typed::Parser;
use crate::lexer::Search;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::Limits;
use crate::support::{FastMap, FastSet, Id, IdVec};
use std::collections::VecDeque;

/// The rate at which the regex of a condition is charged: the ratio of the two default limits.
const SYMBOLS_PER_LEXER_STATE: usize = 100;

pub fn instances<'file>(
    rules: &Rules<'file>,
    operators: &Operators,
    limits: &Limits,
    budget: &mut ExpansionBudget,
    log: &mut Vec<Diagnostic>,
) -> Result<Instances<'file>, Diagnostic> {
    let mut expander = Expander {
        rules,
        operators,
        limits,
        budget,
        log,
        spellings: rules.spellings.iter().map(|(&spelling, &span)| (spelling, span)).collect(),
        shapes: FastSet::default(),
        wholes: FastSet::default(),
        originals: Vec::new(),
        instances: IdVec::new(),
        pending: VecDeque::new(),
        searches: FastMap::default(),
    };
    let (mut starts, mut stems) = (Vec::new(), FastSet::default());
    for (id, rule) in rules.rules.entries().filter(|(_, rule)| rule.written.parameters.is_empty()) {
        let scope = Scope { rule: id, arguments: Vec::new(), depth: 0 };
        let instance = expander.instance(Shape::Rule(id, Vec::new()), Span::default(), &scope)?;
        // Tiers come last, so a written `E1` keeps its parser's name against tier 1 of `E`.
        let stem = expander.instances[instance].sort_key.trim_start_matches("r#");
        if let Some(visibility) = &rule.written.visibility
            && stems.insert(stem.to_string())
        {
            let (name, visibility) = (format!("{stem}Parser"), visibility.text.clone());
            let documentation = rule.written.documentation.clone();
            starts.push((instance, Parser { name, visibility, documentation }));
        }
    }
    while let Some((instance, scope)) = expander.pending.pop_front() {
        expander.define(instance, &scope)?;
    }
    Ok(Instances { instances: expander.instances, spellings: expander.spellings, starts })
}

/// The rule whose text is being expanded.
struct Scope {
    rule: RuleId,
    arguments: Vec<Marked>,
    /// How many macros lead here.
    depth: usize,
}

struct Expander<'file, 'pass> {
    rules: &'pass Rules<'file>,
    operators: &'pass Operators,
    limits: &'pass Limits,
    budget: &'pass mut ExpansionBudget,
    log: &'pass mut Vec<Diagnostic>,
    spellings: IdVec<SpellingId, (&'file Spelling, Span)>,
    /// In the order of `instances`.
    shapes: FastSet<Shape>,
    /// Each [`Instance::shape`], and in the same order the first instance that has it.
    wholes: FastSet<Shape>,
    originals: Vec<InstanceId>,
    instances: IdVec<InstanceId, Instance<'file>>,
    /// Instances of written rules that have no alternatives yet.
    pending: VecDeque<(InstanceId, Scope)>,
    searches: FastMap<&'file str, Search>,
}

type Expanded<T> = Result<T, Diagnostic>;

impl<'file> Expander<'file, '_> {
    fn owner(&self, scope: &Scope) -> &'file Name {
        &self.rules.rules[scope.rule].written.name
    }

    fn spend(&mut self, symbols: usize, scope: &Scope) -> Expanded<()> {
        self.budget.spend(symbols, self.owner(scope))
    }

    fn define(&mut self, id: InstanceId, scope: &Scope) -> Expanded<()> {
        let rule = &self.rules.rules[scope.rule];
        if let Some(pieces) = &rule.ty {
            let mut ty = Vec::new();
            for piece in pieces {
                ty.push(match piece {
                    Piece::Text(text) => {
                        self.spend(1 + text.len() / BYTES_PER_SYMBOL, scope)?;
                        Piece::Text(text.clone())
                    }
                    Piece::Of(symbol) => Piece::Of(self.symbol(symbol, scope)?.term),
                });
            }
            self.instances[id].ty = Some(ty);
        }
        for written in &rule.alternatives {
            self.spend(OVERHEAD, scope)?;
            if let Some((condition, position)) = written.condition
                && !self.holds(condition, scope.arguments[position].term, scope)?
            {
                continue;
            }
            let body = match written.action {
                None => Body::Default,
                Some(Action::Code(code)) => Body::Code(code),
                Some(Action::Location(side, _)) => Body::Builtin(Builtin::Location(*side)),
            };
            let marked = self.symbols(&written.symbols, scope)?;
            let mut sequence = shapes::sequence(&written.symbols, &marked, written.span);
            // Code can reach a value with no name only through `<>`. Unread values need no slot.
            if matches!(body, Body::Code(code) if !code.text.contains("<>")) {
                sequence.parts.iter_mut().for_each(|part| part.selected = part.pattern.is_some());
            }
            let (position, choices) = (written.position, self.choices(written, scope));
            let alternative = Alternative { body, position, choices, ..sequence };
            self.instances[id].alternatives.push(alternative);
        }
        Ok(())
    }

    fn spelling(&self, term: Term) -> Option<&'file Spelling> {
        if let Term::Terminal(id) = term { Some(self.spellings[id].0) } else { None }
    }

    fn holds(
        &mut self,
        condition: &'file Condition,
        argument: Term,
        scope: &Scope,
    ) -> Expanded<bool> {
        let Condition { parameter, operand, .. } = condition;
        let Some(Spelling::Quoted(text)) = self.spelling(argument) else {
            let label = format!("`{}` is `{}` here", parameter.text, self.names(argument).0);
            let fault = Diagnostic::error("a condition can only test a quoted string");
            self.log.push(fault.primary(parameter.span, label));
            return Ok(false);
        };
        if !condition.search {
            return Ok((*text == operand.text) != condition.negated);
        }
        if !self.searches.contains_key(operand.text.as_str()) {
            let spend = &mut |states: usize| self.spend(states * SYMBOLS_PER_LEXER_STATE, scope);
            let search = Search::new(&operand.text, operand.span, spend)?;
            self.searches.insert(&operand.text, search);
        }
        Ok(self.searches[operand.text.as_str()].finds(text) != condition.negated)
    }

    fn choices(&mut self, written: &resolved::Alternative, scope: &Scope) -> Choices {
        let level = written.operator.and_then(|(operator, span)| {
            let rule_name;
            let spelling = match operator {
                Operator::Spelled(spelling) => spelling,
                Operator::Parameter(position) => {
                    let argument = scope.arguments[position].term;
                    rule_name = Spelling::Word(self.names(argument).0);
                    self.spelling(argument).unwrap_or(&rule_name)
                }
            };
            Some((self.operators.required_level(spelling, span, self.log)?, span))
        });
        let trial = written.trial.or(self.rules.rules[scope.rule].trial);
        Choices { level, preference: written.preference, trial }
    }

    fn symbols(&mut self, symbols: &[Symbol<'file>], scope: &Scope) -> Expanded<Vec<Marked>> {
        symbols.iter().map(|symbol| self.symbol(symbol, scope)).collect()
    }

    fn symbol(&mut self, symbol: &Symbol<'file>, scope: &Scope) -> Expanded<Marked> {
        self.spend(1, scope)?;
        let chosen = matches!(symbol.binding, Binding::Chosen);
        let shape = match &symbol.kind {
            SymbolKind::Terminal(id) => return Ok(Marked { term: Term::Terminal(*id), chosen }),
            SymbolKind::Error => return Ok(Marked { term: Term::Error, chosen }),
            SymbolKind::Parameter(position) => {
                let argument = scope.arguments[*position];
                return Ok(Marked { chosen: chosen || argument.chosen, ..argument });
            }
            SymbolKind::Rule(rule, arguments) => {
                Shape::Rule(*rule, self.symbols(arguments, scope)?)
            }
            SymbolKind::Repeat(item, repeat) => {
                Shape::Repeat(self.symbol(item, scope)?.term, *repeat)
            }
            SymbolKind::Location(side) => Shape::Location(*side),
            SymbolKind::Group(symbols) => Shape::Group(self.symbols(symbols, scope)?),
            SymbolKind::Choice(branches) => Shape::Choice(self.symbols(branches, scope)?),
            SymbolKind::Not(terminals) => Shape::Not(self.banned(terminals, scope)?),
        };
        let known = self.instances.len();
        let id = self.instance(shape, symbol.span, scope)?;
        if let SymbolKind::Repeat(_, repeat) = symbol.kind {
            let name = &mut self.instances[id].name;
            name.replace_range(name.len() - 1.., repeat.suffix());
        }
        if id.index() >= known {
            let alternatives = &mut self.instances[id].alternatives;
            match (&symbol.kind, &self.shapes[id.index()]) {
                (SymbolKind::Group(symbols), Shape::Group(marked)) => {
                    alternatives.push(shapes::sequence(symbols, marked, symbol.span));
                }
                (SymbolKind::Choice(symbols), Shape::Choice(marked))
                | (SymbolKind::Not(symbols), Shape::Not(marked)) => {
                    *alternatives = shapes::one_each(symbols, marked);
                }
                _ => {}
            }
        }
        Ok(Marked { term: Term::Instance(id), chosen })
    }

    fn banned(&mut self, symbols: &[Symbol<'file>], scope: &Scope) -> Expanded<Vec<Marked>> {
        let marked = self.symbols(symbols, scope)?;
        for (symbol, &Marked { term, .. }) in symbols.iter().zip(&marked) {
            // A name that is not defined has been reported.
            if self.spelling(term).is_none() && !matches!(symbol.kind, SymbolKind::Error) {
                let label = format!("`{}` is no terminal", self.names(term).0);
                self.log.push(
                    Diagnostic::error("`@not` takes only terminals").primary(symbol.span, label),
                );
            }
        }
        Ok(marked)
    }

    /// The instance of `shape`. If it is new, its first use is at `span`.
    fn instance(&mut self, shape: Shape, span: Span, scope: &Scope) -> Expanded<InstanceId> {
        if let Some(index) = self.shapes.get_index_of(&shape) {
            return Ok(InstanceId::new(index));
        }
        let (name, sort_key) = self.shape_names(&shape, scope)?;
        let owner = self.owner(scope);
        let alternatives = Vec::new();
        let is_tier =
            matches!(shape, Shape::Rule(rule, _) if self.rules.rules[rule].tier.is_some());
        let whole = self.without_tiers(&shape);
        let (index, is_new) = self.wholes.insert_full(whole.clone());
        self.originals.extend(is_new.then_some(InstanceId::new(self.instances.len())));
        let original = self.originals[index];
        let instance = Instance {
            name,
            sort_key,
            shape: whole,
            original,
            is_tier,
            span,
            owner,
            inline: true,

            ty: None,
            alternatives,
        };
        let id = self.instances.push(instance);
        self.shapes.insert(shape.clone());
        match shape {
            Shape::Rule(rule, arguments) => {
                let depth = if arguments.is_empty() { 0 } else { scope.depth + 1 };
                self.schedule(id, Scope { rule, arguments, depth }, span)?;
            }
            Shape::Repeat(item, repeat) => self.define_repeat(id, item, repeat, scope)?,
            Shape::Location(side) => {
                let body = Body::Builtin(Builtin::Location(side));
                self.instances[id].alternatives.push(shapes::implied(&[], body, span));
            }
            Shape::Group(_) | Shape::Choice(_) => {}
            Shape::Not(_) => {
                let instance = &mut self.instances[id];
                (instance.inline, instance.ty) = (false, Some(vec![Piece::Text("()".into())]));
            }
        }
        Ok(id)
    }

    /// `shape` as its author sees it, with no tiers and no `<>` around its parts.
    fn without_tiers(&self, shape: &Shape) -> Shape {
        let original = |term| match term {
            Term::Instance(id) => Term::Instance(self.instances[id].original),
            _ => term,
        };
        let mut shape = shape.clone();
        if let Shape::Rule(rule, _) = &mut shape
            && let Some((_, whole)) = self.rules.rules[*rule].tier
        {
            *rule = whole;
        }
        match &mut shape {
            Shape::Rule(_, parts)
            | Shape::Group(parts)
            | Shape::Choice(parts)
            | Shape::Not(parts) => {
                for part in parts {
                    *part = Marked { term: original(part.term), chosen: false };
                }
            }
            Shape::Repeat(item, _) => *item = original(*item),
            Shape::Location(_) => {}
        }
        shape
    }

    fn schedule(&mut self, id: InstanceId, scope: Scope, used_at: Span) -> Expanded<()> {
        let (owner, limit) = (self.owner(&scope), self.limits.macro_depth);
        if scope.depth > limit {
            let message =
                format!("expanding `{}` exceeds the limit of {limit} nested macros", owner.text);
            return Err(Diagnostic::error(message)
                .primary(used_at, "")
                .note("help: a macro that uses itself with ever larger arguments never ends")
                .note(
                    "help: if the depth is meant, raise it with \
                     `Configuration::set_macro_recursion_limit`",
                ));
        }
        let instance = &mut self.instances[id];
        (instance.owner, instance.span) = (owner, owner.span);
        instance.inline = self.rules.rules[scope.rule].inline;
        self.pending.push_back((id, scope));
        Ok(())
    }

    fn define_repeat(
        &mut self,
        id: InstanceId,
        item: Term,
        repeat: Repeat,
        scope: &Scope,
    ) -> Expanded<()> {
        let span = self.instances[id].span;
        let list = match repeat {
            Repeat::Star => self.instance(Shape::Repeat(item, Repeat::Plus), span, scope)?,
            _ => id,
        };
        if list > id {
            // Until `X+` is written too, messages call it what the author did.
            self.instances[list].name = self.instances[id].name.clone();
        }
        let container = if repeat == Repeat::Optional { OPTION } else { LIST };
        let instance = &mut self.instances[id];
        let (opener, closer) = (Piece::Text(format!("{container}<")), Piece::Text(">".into()));
        instance.ty = Some(vec![opener, Piece::Of(item), closer]);
        instance.inline = repeat != Repeat::Plus;
        instance.alternatives = shapes::repetition(item, repeat, list, span);
        Ok(())
    }

    /// [`Instance::name`] and [`Instance::sort_key`], for any term.
    fn names(&self, term: Term) -> (String, String) {
        match term {
            Term::Terminal(id) => {
                (self.spellings[id].0.to_string(), self.spellings[id].0.canonical())
            }
            Term::Error => ("!".into(), "error".into()),
            Term::Instance(id) => {
                (self.instances[id].name.clone(), self.instances[id].sort_key.clone())
            }
        }
    }

    fn shape_names(&mut self, shape: &Shape, scope: &Scope) -> Expanded<(String, String)> {
        self.spend(OVERHEAD, scope)?;
        let item;
        let (opener, parts, separator, closer) = match shape {
            Shape::Rule(rule, arguments) => {
                let resolved::Rule { written, tier, .. } = self.rules.rules[*rule];
                let name = &written.name.text;
                if arguments.is_empty() {
                    let level = tier.map_or(String::new(), |(level, _)| level.to_string());
                    return Ok((name.clone(), format!("{name}{level}")));
                }
                (format!("{name}<"), &arguments[..], ", ", ">")
            }
            Shape::Group(parts) => ("(".into(), &parts[..], " ", ")"),
            Shape::Choice(branches) => ("(".into(), &branches[..], " | ", ")"),
            Shape::Not(terminals) => ("@not(".into(), &terminals[..], ", ", ")"),
            Shape::Repeat(term, repeat) => {
                item = [Marked { term: *term, chosen: false }];
                (String::new(), &item[..], "", repeat.suffix())
            }
            Shape::Location(Side::Left) => return Ok(("@L".into(), "@L".into())),
            Shape::Location(Side::Right) => return Ok(("@R".into(), "@R".into())),
        };
        let (mut name, mut key, mut key_separator) = (opener.clone(), opener, "");
        for (position, part) in parts.iter().enumerate() {
            let (part_name, part_key) = self.names(part.term);
            self.spend(part_key.len() / BYTES_PER_SYMBOL, scope)?;
            let bare = usize::from(matches!(shape, Shape::Choice(_)));
            name.extend([
                if position > 0 { separator } else { "" },
                &part_name[bare..part_name.len() - bare],
            ]);
            // The order of inlining shows in locations, which a `@not` must leave alone.
            if !matches!(part.term, Term::Instance(id) if matches!(self.instances[id].shape, Shape::Not(_)))
            {
                let (before, after) = if part.chosen { ("<", ">") } else { ("", "") };
                key.extend([
                    std::mem::replace(&mut key_separator, separator),
                    before,
                    &part_key,
                    after,
                ]);
            }
        }
        Ok((name + closer, key + closer))
    }
}
