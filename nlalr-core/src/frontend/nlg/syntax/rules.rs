//! Rules and their alternatives.

use super::code::missing_semicolon;
use super::cursor::{ALTERNATIVES, Cursor, Parsed};
use super::declarations::starts_declaration;
use super::rust;
use super::token::Kind;
use super::tree::{Action, Alternative, Attribute, Code, Condition, Name, Rule, Side};
use crate::support::diagnostic::{Diagnostic, Span};

impl Cursor<'_> {
    /// The rule whose comments and attributes begin at `start`.
    pub fn rule(&mut self, start: usize, attributes: Vec<Attribute>) -> Parsed<Rule> {
        let before = &self.text[start..self.token.span.start as usize];
        let documentation = if self.sees("pub") { rust::documentation(before) } else { Vec::new() };
        let visibility = self.visibility()?;
        let name = self.symbol_name("a rule")?;
        let mut rule = Rule {
            documentation,
            attributes,
            visibility,
            name,
            parameters: vec![],
            ty: None,
            alternatives: vec![],
        };
        match self.rule_after_name(&mut rule) {
            Ok(()) => Ok(rule),
            Err(fault) if self.depth > crate::support::limits::NESTING => {
                Err(fault.note(format!("note: in the rule `{}`", rule.name.text)))
            }
            Err(fault) => Err(fault),
        }
    }

    fn visibility(&mut self) -> Parsed<Option<Name>> {
        let start = self.token.span;
        if !self.eat("pub") {
            return Ok(None);
        }
        let mut text = String::from("pub");
        if self.eat("(") {
            let scope = if self.eat("in") { "in " } else { "" };
            text = format!("pub({scope}{})", self.plain_type()?);
            self.expect(")")?;
        }
        Ok(Some(Name { text, span: self.since(start) }))
    }

    fn rule_after_name(&mut self, rule: &mut Rule) -> Parsed<()> {
        if self.eat("<") {
            rule.parameters = self.list(">", |cursor| cursor.symbol_name("a parameter"))?;
        }
        if self.eat(":") {
            if self.sees_yacc_rule() {
                return Err(self.expected("a type").note(YACC_RULE));
            }
            if self.sees("impl") {
                return Err(Diagnostic::error("the type of a rule cannot be `impl Trait`")
                    .primary(self.token.span, "the parser has to name it")
                    .note("help: use `Box<dyn Trait>`"));
            }
            rule.ty = Some(self.rule_type()?);
        }
        if !self.sees("=") {
            let fault = self.expected("`=`");
            return Err(if rule.ty.is_some() && !self.sees("{") {
                fault.note(YACC_RULE)
            } else {
                fault
            });
        }
        self.advance();
        if self.eat("{") {
            rule.alternatives = self.list("}", |cursor| cursor.alternative(true))?;
            self.eat(";");
            return Ok(());
        }
        rule.alternatives.push(self.alternative(false)?);
        let next = self.token.span;
        if self.sees("#") || starts_declaration(*self) {
            return Err(missing_semicolon(Span::new(self.consumed, self.consumed), next));
        }
        let is_comma = self.sees(",");
        self.expect(";").map_err(|fault| if is_comma { fault.note(ALTERNATIVES) } else { fault })
    }

    fn sees_yacc_rule(&self) -> bool {
        matches!(self.token.kind, Kind::String | Kind::Character) || self.sees("|")
    }

    fn alternative(&mut self, is_listed: bool) -> Parsed<Alternative> {
        let attributes = self.attributes()?;
        let start = self.token.span;
        let symbols = self.symbols()?;
        let span = if symbols.is_empty() { start } else { self.since(start) };
        let condition = if self.eat("if") { Some(self.condition()?) } else { None };
        let action = match self.token.text {
            "=>@L" => Some(Action::Location(Side::Left, self.advance().span)),
            "=>@R" => Some(Action::Location(Side::Right, self.advance().span)),
            arrow @ ("=>" | "=>?") => {
                let Name { text, span } = self.code_after()?;
                Some(Action::Code(Code { text, fallible: arrow == "=>?", span }))
            }
            _ if symbols.is_empty() => {
                let fault = self.expected("a symbol or `=>`");
                return Err(match self.token.text {
                    "," | ";" | "}" => fault.note("help: an empty alternative is written `()`"),
                    _ => fault,
                });
            }
            _ => None,
        };
        if let (":" | "=", [.., last, next], false) = (self.token.text, &symbols[..], is_listed) {
            return Err(missing_semicolon(last.span, next.span));
        }
        if let (":" | "=", Some(last)) = (self.token.text, symbols.last()) {
            return Err(self.expected("the end of the alternative").secondary(
                last.span,
                "if this starts a new rule, the one before it is not closed",
            ));
        }
        Ok(Alternative { attributes, symbols, condition, action, span, separator: self.token.span })
    }

    fn condition(&mut self) -> Parsed<Condition> {
        let parameter = self.symbol_name("a parameter of the macro")?;
        if !matches!(self.token.text, "==" | "!=" | "~~" | "!~") {
            return Err(self.expected("`==`, `!=`, `~~` or `!~`"));
        }
        let operator = self.advance().text;
        let (search, negated) = (operator.ends_with('~'), operator.starts_with('!'));
        Ok(Condition { parameter, search, negated, operand: self.string()? })
    }
}

const YACC_RULE: &str = "help: a rule is written `Name: Type = { A B, C };`\n\
    help: if this is yacc's syntax, `nlalr import FILE.y` translates it";
