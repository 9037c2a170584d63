//! The symbols of an alternative, with their bindings.

use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::tree::{Atom, Binding, Pattern, Repeat, Side, Symbol, SymbolKind};
use crate::support::diagnostic::{Diagnostic, Span};

impl Cursor<'_> {
    pub fn symbols(&mut self) -> Parsed<Vec<Symbol>> {
        let mut symbols = Vec::new();
        loop {
            symbols.push(match self.token.text {
                "@not" => self.restriction()?,
                "<" | "(" | "!" | "@L" | "@R" => self.symbol()?,
                _ if self.sees_atom() => self.symbol()?,
                _ => return Ok(symbols),
            });
        }
    }

    fn restriction(&mut self) -> Parsed<Symbol> {
        let start = self.advance().span;
        self.expect("(")?;
        if self.sees(")") {
            return Err(self.expected("a terminal"));
        }
        let terminals = self.list(")", |cursor| {
            let Atom { spelling, span } = cursor.atom("a terminal")?;
            if cursor.sees_atom() {
                return Err(cursor
                    .expected("`,` or `)`")
                    .note("note: `@not` tests only the next token"));
            }
            Ok(Symbol { binding: Binding::Plain, kind: SymbolKind::Atom(spelling), span })
        })?;
        if let suffix @ ("?" | "*" | "+") = self.token.text {
            return Err(Diagnostic::error(format!("`{suffix}` cannot follow `@not(..)`"))
                .primary(self.token.span, "there is nothing to repeat or to leave out"));
        }
        Ok(Symbol {
            binding: Binding::Plain,
            kind: SymbolKind::Not(terminals),
            span: self.since(start),
        })
    }

    pub fn symbol(&mut self) -> Parsed<Symbol> {
        if !self.eat("<") {
            return self.repeated();
        }
        let mut binding = Binding::Chosen;
        if self.sees_pattern() {
            binding = Binding::Named(self.pattern()?);
            self.expect(":")?;
        }
        let symbol = self.repeated()?;
        self.expect(">")?;
        if let suffix @ ("?" | "*" | "+") = self.token.text {
            return Err(Diagnostic::error(format!("`{suffix}` cannot follow `<..>`"))
                .primary(self.token.span, "move it inside the angle brackets"));
        }
        Ok(Symbol { binding, ..symbol })
    }

    /// Whether a `:` comes before anything that a pattern cannot hold.
    fn sees_pattern(&self) -> bool {
        let mut ahead = *self;
        while ahead.token.kind == Kind::Word || matches!(ahead.token.text, "(" | "," | ")") {
            ahead.advance();
        }
        ahead.sees(":")
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let start = self.token.span;
        if self.eat("(") {
            return Ok(Pattern::Tuple(self.list(")", Self::pattern)?, self.since(start)));
        }
        let mutable = self.eat("mut");
        Ok(Pattern::Name { name: self.name("a name for the value")?, mutable })
    }

    fn repeated(&mut self) -> Parsed<Symbol> {
        let (start, depth) = (self.token.span, self.depth);
        let mut kind = self.primary()?;
        loop {
            let symbol = Symbol { binding: Binding::Plain, kind, span: self.since(start) };
            let repeat = match self.token.text {
                "?" => Repeat::Optional,
                "*" => Repeat::Star,
                "+" => Repeat::Plus,
                _ => {
                    self.depth = depth;
                    return Ok(symbol);
                }
            };
            // A suffix nests all that stands before it, however deep that already is.
            self.depth = depth + height(&symbol);
            self.descend()?;
            self.advance();
            kind = SymbolKind::Repeat(Box::new(symbol), repeat);
        }
    }

    fn primary(&mut self) -> Parsed<SymbolKind> {
        let start = self.token.span;
        let kind = match self.token.text {
            "(" => return self.group(start),
            "@not" => {
                return Err(Diagnostic::error("`@not(..)` has no value")
                    .primary(start, "it cannot be selected, named or passed to a macro")
                    .note("help: put it in a group with the symbols that it guards"));
            }
            "!" => SymbolKind::Error,
            "@L" => SymbolKind::Location(Side::Left),
            "@R" => SymbolKind::Location(Side::Right),
            // `A<B>` uses a macro, while `A <B>` is two symbols.
            _ if self.sees_name() && self.text[start.end as usize..].starts_with('<') => {
                let name = self.take_name();
                self.advance();
                return Ok(SymbolKind::Macro(name, self.list(">", Self::symbol)?));
            }
            _ => return Ok(SymbolKind::Atom(self.atom("a symbol")?.spelling)),
        };
        self.advance();
        Ok(kind)
    }

    fn group(&mut self, opener: Span) -> Parsed<SymbolKind> {
        self.descend()?;
        self.advance();
        let mut branches = Vec::new();
        loop {
            let start = self.token.span;
            let symbols = self.symbols()?;
            if !self.sees(")") && !self.sees("|") {
                let fault = self
                    .expected("a symbol, `|` or `)`")
                    .secondary(opener, "the group starts here");
                return Err(if self.sees("=>") {
                    fault.note("note: a group has no action")
                } else {
                    fault
                });
            }
            if branches.is_empty() && self.eat(")") {
                self.depth -= 1;
                return Ok(SymbolKind::Group(symbols));
            }
            if symbols.is_empty() {
                return Err(Diagnostic::error("a branch of this group is empty")
                    .primary(start, "expected a symbol before this")
                    .note("help: an empty branch is written `()`"));
            }
            let (kind, span) = (SymbolKind::Group(symbols), self.since(start));
            branches.push(Symbol { binding: Binding::Plain, kind, span });
            if self.advance().text == ")" {
                self.depth -= 1;
                return Ok(SymbolKind::Choice(branches));
            }
        }
    }
}

fn height(symbol: &Symbol) -> usize {
    match &symbol.kind {
        SymbolKind::Macro(_, parts) | SymbolKind::Group(parts) => {
            1 + parts.iter().map(height).max().unwrap_or(0)
        }
        SymbolKind::Choice(branches) => branches.iter().map(height).max().unwrap_or(0),
        SymbolKind::Repeat(item, _) => 1 + height(item),
        _ => 0,
    }
}
