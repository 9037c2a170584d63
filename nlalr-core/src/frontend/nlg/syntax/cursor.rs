//! The parser's position in the text, and the small pieces that all its parts share.

use super::code;
use super::rust::{self, Lexeme};
use super::token::{Kind, Token, token_at};
use super::tree::{Atom, Attribute, AttributeValue, Name, Spelling};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::NESTING;

pub type Parsed<T> = Result<T, Diagnostic>;

pub const ALTERNATIVES: &str =
    "help: alternatives are written `Rule = { A B, C };`, or in a group as `(A B | C)`";

/// The words that are no name.
pub const RESERVED: [&str; 15] = [
    "_", "dyn", "else", "enum", "extern", "for", "grammar", "if", "in", "match", "mut", "pub",
    "type", "use", "where",
];

/// Copy it to look further ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'text> {
    pub text: &'text str,
    /// The next token.
    pub token: Token<'text>,
    /// Where the token before it ends.
    pub consumed: usize,
    pub depth: usize,
}

impl<'text> Cursor<'text> {
    pub fn at(text: &'text str, position: usize) -> Self {
        Self { text, token: token_at(text, position), consumed: position, depth: 0 }
    }

    pub fn advance(&mut self) -> Token<'text> {
        self.consumed = self.token.span.end as usize;
        std::mem::replace(&mut self.token, token_at(self.text, self.consumed))
    }

    /// The token after the next.
    pub fn second(&self) -> Token<'text> {
        token_at(self.text, self.token.span.end as usize)
    }

    /// Whether the next token is this keyword or punctuation.
    pub fn sees(&self, text: &str) -> bool {
        self.token.text == text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let seen = self.sees(text);
        if seen {
            self.advance();
        }
        seen
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// From `start` to the last token consumed.
    pub fn since(&self, start: Span) -> Span {
        Span::new(start.start as usize, self.consumed)
    }

    /// The error for a next token that is not `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Token { kind, text, span } = self.token;
        let (found, span) = match kind {
            Kind::Unclosed => return rust::unclosed(self.text, span.start as usize),
            Kind::Stray => return rust::stray(self.text, span.start as usize),
            Kind::End => ("the end of the file".into(), Span::new(self.consumed, self.consumed)),
            Kind::String | Kind::Regex if text.contains('\n') => ("a string".into(), span),
            Kind::Word if RESERVED.contains(&text) => (format!("the keyword `{text}`"), span),
            _ => (format!("`{text}`"), span),
        };
        let error = Diagnostic::error(format!("expected {what}, found {found}")).primary(span, "");
        match (kind, text) {
            (_, "|") => error.note(ALTERNATIVES),
            (_, ",") => {
                error.note("help: remove the stray `,`, or put it in quotes if it is a terminal")
            }
            (Kind::Character, _) => error.note("help: a terminal is written in double quotes"),
            _ => error,
        }
    }

    /// Goes one level deeper. The bound keeps every later pass within the stack.
    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= NESTING {
            return Ok(());
        }
        Err(Diagnostic::error(format!("nesting exceeds the limit of {NESTING} levels"))
            .primary(self.token.span, "")
            .note("help: give the inner part a rule or a type alias of its own"))
    }

    /// Runs `element` up to and including `closer`, with commas between and perhaps one after.
    pub fn each_until(
        &mut self,
        closer: &str,
        element: &mut dyn FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<()> {
        self.descend()?;
        while !self.eat(closer) {
            element(self)?;
            if !self.eat(",") && !self.sees(closer) {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Collects what [`Self::each_until`] meets.
    pub fn list<T>(&mut self, closer: &str, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut elements = Vec::new();
        self.each_until(closer, &mut |cursor| element(cursor).map(|next| elements.push(next)))?;
        Ok(elements)
    }

    pub fn sees_name(&self) -> bool {
        self.token.kind == Kind::Word && !RESERVED.contains(&self.token.text)
    }

    /// Consumes the next token as a name, whatever it is.
    pub fn take_name(&mut self) -> Name {
        let Token { kind, text, span } = self.advance();
        let text = if kind == Kind::Backticked { &text[1..text.len() - 1] } else { text };
        Name { text: text.into(), span }
    }

    /// A Rust name.
    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        if self.sees_name() { Ok(self.take_name()) } else { Err(self.expected(what)) }
    }

    /// A Rust name, or any text in backticks.
    pub fn symbol_name(&mut self, what: &str) -> Parsed<Name> {
        if self.token.kind == Kind::Backticked { Ok(self.take_name()) } else { self.name(what) }
    }

    pub fn string(&mut self) -> Parsed<Name> {
        if self.token.kind != Kind::String {
            return Err(self.expected("a string"));
        }
        Ok(Name { text: self.token.string()?, span: self.advance().span })
    }

    pub fn sees_atom(&self) -> bool {
        matches!(self.token.kind, Kind::String | Kind::Regex | Kind::Backticked) || self.sees_name()
    }

    /// A name or a literal.
    pub fn atom(&mut self, what: &str) -> Parsed<Atom> {
        let span = self.token.span;
        let spelling = match self.token.kind {
            Kind::String => Spelling::Quoted(self.string()?.text),
            Kind::Regex => Spelling::Regex(self.advance().regex().into()),
            _ => Spelling::Word(self.symbol_name(what)?.text),
        };
        Ok(Atom { spelling, span })
    }

    /// Consumes the next token and the Rust code that follows it.
    pub fn code_after(&mut self) -> Parsed<Name> {
        let span = code::code(self.text, self.token.span.end as usize)?;
        self.skip_to(span.end as usize);
        Ok(Name { text: self.text[span.range()].into(), span })
    }

    /// The same code up to its last token, so that a closer can be written right after it.
    pub fn closed_code_after(&mut self) -> Parsed<String> {
        let mut code = self.code_after()?.text;
        let tokens = rust::lexemes(&code)
            .filter(|(kind, ..)| !matches!(kind, Lexeme::Space | Lexeme::Comment));
        code.truncate(tokens.last().map_or(0, |(_, start, text)| start + text.len()));
        Ok(code)
    }

    pub fn skip_to(&mut self, position: usize) {
        *self = Self { depth: self.depth, ..Self::at(self.text, position) };
    }

    /// Any number of `#[..]`.
    pub fn attributes(&mut self) -> Parsed<Vec<Attribute>> {
        let mut attributes = Vec::new();
        while self.sees("#") {
            let start = self.advance().span;
            if self.sees("!") {
                return Err(Diagnostic::error("`#![..]` belongs at the top of the file")
                    .primary(start.to(self.token.span), ""));
            }
            self.expect("[")?;
            let attribute = self.attribute()?;
            self.expect("]")?;
            attributes.push(Attribute { span: self.since(start), ..attribute });
        }
        Ok(attributes)
    }

    fn attribute(&mut self) -> Parsed<Attribute> {
        let key = self.atom("a name")?;
        let value = if self.eat("=") {
            AttributeValue::Text(self.string()?)
        } else if self.eat("(") {
            AttributeValue::List(self.list(")", Self::attribute)?)
        } else if self.depth > 0 && self.sees_atom() {
            let mut atoms = Vec::new();
            while self.sees_atom() {
                atoms.push(self.atom("a terminal")?);
            }
            AttributeValue::Sequence(atoms)
        } else {
            AttributeValue::Absent
        };
        Ok(Attribute { span: self.since(key.span), key, value })
    }
}
