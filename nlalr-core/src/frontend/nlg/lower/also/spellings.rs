//! The symbols that can stand for a terminal, and the parts and token rules that those need.

use super::neighbours::Neighbours;
use super::readings::{Reading, Token};
use crate::frontend::nlg::typed::{
    Action, Operand, Reduction, Step, StepId, Tokens, TypeId, TypedGrammar,
};
use crate::grammar::{
    Grammar, GrammarParts, NonterminalId, Origin, Production, ProductionId, RuleKind, Symbol,
    Terminal, TerminalId, TerminalKind,
};
use crate::lexer::{Cut, Layout, Part};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{Id, IdSet, IdVec};

/// Where spelling out the tokens that are read as one terminal would add more productions than
/// this, a token rule stands for them all.
const MOST_COPIES: usize = 512;

/// The rank of the copies of `production`. It leaves room for a token rule just before them.
pub fn rank(production: &Production) -> u32 {
    2 * production.rank + 2
}

/// A way to read a stretch of a token as some terminal.
struct Way<'a> {
    token: &'a Token,
    reading: Reading,
    /// The terminals that the lexer yields for that stretch.
    yielded: Vec<TerminalId>,
    /// What stands for those in productions, once it is needed.
    symbol: Option<Symbol>,
}

pub struct Spellings<'a> {
    /// The new grammar, and its values.
    pub parts: GrammarParts,
    pub typed: &'a mut TypedGrammar,
    old: &'a Grammar,
    neighbours: Neighbours<'a>,
    ways: IdVec<TerminalId, Vec<Way<'a>>>,
    /// For each terminal, the symbol for itself and the uncut tokens, if they share a token rule.
    joint: IdVec<TerminalId, Option<NonterminalId>>,
}

impl<'a> Spellings<'a> {
    pub fn new(old: &'a Grammar, tokens: &'a [Token], typed: &'a mut TypedGrammar) -> Self {
        let mut spellings = Self {
            parts: old.without_productions(),
            typed,
            old,
            neighbours: Neighbours::new(old),
            ways: old.terminals.ids().map(|_| Vec::new()).collect(),
            joint: IdVec::filled(old.terminals.len(), None),
        };
        tokens.iter().for_each(|token| spellings.add(token));
        old.terminals.ids().for_each(|terminal| spellings.join_if_many(terminal));
        spellings
    }

    fn add(&mut self, token: &'a Token) {
        let bounds = token.bounds();
        if bounds.len() == 2 {
            for &reading in &token.readings[1..] {
                let (yielded, symbol) = (vec![token.terminal], None);
                self.ways[reading.terminal].push(Way { token, reading, yielded, symbol });
            }
            return;
        }
        let mut parts = Vec::new();
        for (stretch, number) in bounds.windows(2).zip(1..) {
            let name = token.text[stretch[0]..stretch[1]].to_string();
            let display = format!("`{name}` (part {number} of `{}`)", token.text);
            // As a lookahead, it has the precedence of the first reading that starts with it.
            let mut starting = token.readings.iter().filter(|reading| reading.start == stretch[0]);
            let used = starting.find(|reading| self.uses(reading.terminal).next().is_some());
            let precedence = used.and_then(|used| self.old.terminals[used.terminal].precedence);
            let terminal = self.parts.terminals.push(Terminal {
                name,
                display,
                span: token.span,
                precedence,
                kind: if number > 1 { TerminalKind::LaterPart } else { TerminalKind::FirstPart },
                ..Terminal::default()
            });
            parts.push(Part { terminal, length: stretch[1] - stretch[0] });
        }
        for &reading in &token.readings {
            let inside = parts
                .iter()
                .zip(&bounds)
                .filter(|&(_, start)| (reading.start..reading.end).contains(start));
            let yielded = inside.map(|(part, _)| part.terminal).collect();
            self.ways[reading.terminal].push(Way { token, reading, yielded, symbol: None });
        }
        if let Tokens::BuiltIn(spec) = &mut self.typed.tokens {
            spec.cuts.push(Cut { whole: token.terminal, parts });
            if let Some(Layout { brackets, .. }) = &mut spec.layout {
                let role = |terminal| {
                    brackets
                        .iter()
                        .find(|&&(bracket, _)| bracket == terminal)
                        .map(|&(_, role)| role)
                };
                let in_part = |start| {
                    token.readings[1..]
                        .iter()
                        .filter(|reading| reading.start == start)
                        .find_map(|reading| role(reading.terminal))
                };
                let sum = bounds.iter().copied().filter_map(in_part).sum();
                brackets.push((token.terminal, role(token.terminal).unwrap_or(sum)));
            }
        }
    }

    /// How often each production that has `terminal` has it.
    fn uses(&self, terminal: TerminalId) -> impl Iterator<Item = usize> + use<'a> {
        let count = move |production: &Production| {
            production.rhs.iter().filter(|&&symbol| symbol == Symbol::Terminal(terminal)).count()
        };
        self.old.productions.iter().map(count).filter(|&count| count > 0)
    }

    fn join_if_many(&mut self, terminal: TerminalId) {
        let uncut = self.ways[terminal].iter().filter(|way| way.is_uncut());
        let members: Vec<_> =
            [terminal].into_iter().chain(uncut.map(|way| way.yielded[0])).collect();
        let copies = |count: usize| members.len().saturating_pow(count as u32) - 1;
        if members.len() > 1
            && self.uses(terminal).map(copies).fold(0, usize::saturating_add) > MOST_COPIES
        {
            let rule = self.token_rule(terminal, self.old.terminals[terminal].span);
            for member in members {
                let last = 2 * (self.old.productions.len() + self.parts.productions.len() + 1);
                let reduction = Reduction { steps: Vec::new(), result: Operand::Symbol(0) };
                self.add_production(rule, terminal, &[member], reduction).rank = last as u32;
            }
            self.joint[terminal] = Some(rule);
        }
    }

    /// The symbols that can stand at `position` of `production`, the written one first.
    pub fn at(
        &mut self,
        production: ProductionId,
        position: usize,
    ) -> Result<Vec<Symbol>, Diagnostic> {
        let written = self.old.productions[production].rhs[position];
        let Symbol::Terminal(terminal) = written else { return Ok(vec![written]) };
        let mut symbols = vec![self.joint[terminal].map_or(written, Symbol::Nonterminal)];
        for index in 0..self.ways[terminal].len() {
            let way = &self.ways[terminal][index];
            if !(way.is_uncut() && self.joint[terminal].is_some())
                && self.fits(way, production, position)
            {
                self.check_precedence(way, &self.old.productions[production], position)?;
                symbols.push(self.symbol(terminal, index, production, position));
            }
        }
        Ok(symbols)
    }

    /// Whether the rest of the token could be read beside that place.
    fn fits(&self, way: &Way, production: ProductionId, position: usize) -> bool {
        let (Reading { start, end, .. }, others) = (way.reading, &way.token.readings);
        let before = |other: &Reading| {
            other.end == start && self.neighbours.precedes(production, position, other.terminal)
        };
        let after = |other: &Reading| {
            other.start == end && self.neighbours.follows(production, position, other.terminal)
        };
        (start == 0 || others.iter().any(before))
            && (end == way.token.text.len() || others.iter().any(after))
    }

    /// A part has one precedence, which would be wrong for one of two operators that start with it.
    fn check_precedence(
        &self,
        way: &Way,
        production: &Production,
        position: usize,
    ) -> Result<(), Diagnostic> {
        let is_operator = production.rhs.len() == 1
            || (position == 1 && production.rhs[0] == Symbol::Nonterminal(production.lhs));
        let read = &self.old.terminals[way.reading.terminal];
        let levels = self.parts.terminals[way.yielded[0]].precedence.zip(read.precedence);
        if way.is_uncut() || !is_operator || levels.is_none_or(|(own, other)| own == other) {
            return Ok(());
        }
        Err(Diagnostic::error(format!(
            "{:?} can be read as operators of different precedence",
            way.token.text
        ))
        .primary(way.token.span, "")
        .secondary(
            production.origin.symbols[position],
            format!("a part of it can be this {}", read.display),
        )
        .note(
            "help: give each level a rule of its own, or use `#[contextual]` in place of `#[also]`",
        ))
    }

    /// Whether `production` ends with `terminal` at `position`, and a trial may rank it. A token rule of
    /// its own must not turn a shift that a declaration rules on into a reduction.
    fn is_tried_at(&self, production: &Production, position: usize) -> bool {
        let is_read_past = || {
            let mut others = self.old.productions.iter().filter_map(|other| other.rhs.split_last());
            others.any(|(_, before)| before.contains(&production.rhs[position]))
        };
        let is_ruled = production.precedence.is_some() || production.preference.is_some();
        position + 1 == production.rhs.len()
            && (production.trial.is_some() || self.old.tries_all)
            && !(is_ruled && is_read_past())
    }

    /// What stands for the way with this `index` at `position` of `user`.
    fn symbol(
        &mut self,
        terminal: TerminalId,
        index: usize,
        user: ProductionId,
        position: usize,
    ) -> Symbol {
        let Way { token, reading, ref yielded, symbol } = self.ways[terminal][index];
        if let [only] = yielded[..] {
            return Symbol::Terminal(only);
        }
        let user = &self.old.productions[user];
        let is_own = self.is_tried_at(user, position);
        if let Some(shared) = symbol.filter(|_| !is_own) {
            return shared;
        }
        let yielded = yielded.clone();
        let conversion = if self.typed.header.bytes { ".as_bytes()" } else { "" };
        let code = format!("{:?}{conversion}", &token.text[reading.start..reading.end]);
        let (parameters, result) = (Vec::new(), self.text_type());
        let action = self.typed.actions.push(Action {
            parameters,
            result,
            fallible: false,
            code,
            span: token.span,
        });
        let steps = vec![Step::Call(action, Vec::new())];
        let rule = self.token_rule(terminal, token.span);
        let reduction = Reduction { steps, result: Operand::Step(StepId(0)) };
        let own = self.add_production(rule, terminal, &yielded, reduction);
        if is_own {
            (own.trial, own.rank) = (user.trial, rank(user) - 1);
        } else {
            self.ways[terminal][index].symbol = Some(Symbol::Nonterminal(rule));
        }
        Symbol::Nonterminal(rule)
    }

    fn text_type(&self) -> TypeId {
        let mut types = self.typed.types.iter();
        TypeId::new(types.position(|text| text == self.typed.header.input_type()).unwrap_or(0))
    }

    fn token_rule(&mut self, terminal: TerminalId, span: Span) -> NonterminalId {
        self.typed.nonterminal_types.push(self.text_type());
        self.parts.add_rule(&self.old.terminals[terminal].display, RuleKind::Spelling, span)
    }

    fn add_production(
        &mut self,
        lhs: NonterminalId,
        spelled: TerminalId,
        terminals: &[TerminalId],
        reduction: Reduction,
    ) -> &mut Production {
        let span = self.parts.terminals[terminals[0]].span;
        self.typed.reductions.push(reduction);
        let id = self.parts.productions.push(Production {
            lhs,
            rhs: terminals.iter().copied().map(Symbol::Terminal).collect(),
            spells: Some(spelled),
            origin: Origin {
                alternative: span,
                symbols: vec![span; terminals.len()],
                ..Origin::default()
            },
            ..Production::default()
        });
        &mut self.parts.productions[id]
    }

    /// `terminals`, the parts with which their other spellings begin, and the tokens that begin so.
    pub fn banned(&self, terminals: &IdSet<TerminalId>) -> IdSet<TerminalId> {
        let mut banned = IdSet::of(self.parts.terminals.len(), terminals.iter());
        for way in terminals.iter().flat_map(|terminal| &self.ways[terminal]) {
            banned.insert(way.yielded[0]);
            if way.reading.start == 0 {
                banned.insert(way.token.terminal);
            }
        }
        banned
    }
}

impl Way<'_> {
    fn is_uncut(&self) -> bool {
        self.yielded[0] == self.token.terminal
    }
}
