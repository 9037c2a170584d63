//! Rust types and bounds. They are spelled anew, so that equal types have equal text.
//!
//! There is no list of their forms. A type is operands, with anything before them and a few tokens
//! between them. Constants and the arguments of macros pass as they are, and rustc judges the whole.

use super::code::brackets_end;
use super::cursor::{Cursor, Parsed};
use super::rust::{Lexeme, lexemes};
use super::token::{Kind, Token};
use super::tree::{Bound, Name, Type, TypePiece};
use crate::support::diagnostic::{Diagnostic, Span};

/// The keywords that stand before an operand.
const PREFIXES: [&str; 7] = ["const", "dyn", "extern", "for", "impl", "mut", "unsafe"];

/// Where a type stands, which tells what ends it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Alone,
    /// One of the bounds that `+` joins.
    Bound,
    /// Between `<` and `>`, or among the parameters of `fn`.
    Argument,
}

fn write(ty: &mut Type, text: &str) {
    match ty.last_mut() {
        Some(TypePiece::Text(last)) => last.push_str(text),
        _ => ty.push(TypePiece::Text(text.into())),
    }
}

fn plain(ty: Type) -> Parsed<String> {
    let mut text = String::new();
    for piece in ty {
        match piece {
            TypePiece::Text(piece) => text += &piece,
            TypePiece::Name(name) => text += &name.text,
            TypePiece::Of(symbol) => {
                return Err(Diagnostic::error("`#..#` can only stand in the type of a rule")
                    .primary(symbol.span, ""));
            }
        }
    }
    Ok(text)
}

impl Cursor<'_> {
    /// The type of a rule.
    pub fn rule_type(&mut self) -> Parsed<Type> {
        self.type_at(Place::Alone)
    }

    /// A type that cannot refer to symbols.
    pub fn plain_type(&mut self) -> Parsed<String> {
        plain(self.rule_type()?)
    }

    /// One predicate of a `where` clause.
    pub fn predicate(&mut self, bounds: &mut Vec<Bound>) -> Parsed<()> {
        let subject = self.plain_type()?;
        self.expect(":")?;
        self.bounds(&subject, bounds)
    }

    /// What follows the `:` after `subject`.
    pub fn bounds(&mut self, subject: &str, bounds: &mut Vec<Bound>) -> Parsed<()> {
        while !self.sees_end_of_type() {
            let bound = plain(self.type_at(Place::Bound)?)?;
            bounds.push(Bound { subject: subject.into(), bound });
            if !self.eat("+") {
                break;
            }
        }
        Ok(())
    }

    fn sees_end_of_type(&self) -> bool {
        matches!(self.token.text, "," | ";" | "=" | ">" | ")" | "]" | "}")
    }

    fn type_at(&mut self, place: Place) -> Parsed<Type> {
        self.descend()?;
        let (mut out, mut joint) = (Type::new(), "");
        loop {
            let depth = self.depth;
            self.operand(place, joint, &mut out)?;
            self.depth = depth;
            self.suffixes(&mut out)?;
            joint = match (self.token.text, place) {
                ("::", _) => "::",
                ("->", _) => " -> ",
                ("+", Place::Alone | Place::Argument) => " + ",
                ("as", Place::Argument) => " as ",
                ("=", Place::Argument) => " = ",
                (":", Place::Argument) => ": ",
                _ => break,
            };
            self.advance();
            if joint == " + " && self.sees_end_of_type() {
                break;
            }
            write(&mut out, joint);
        }
        self.depth -= 1;
        Ok(out)
    }

    /// An operand that follows `joint`, with the keywords and signs before it.
    fn operand(&mut self, place: Place, joint: &str, out: &mut Type) -> Parsed<()> {
        let mut before = joint.trim();
        loop {
            let (Token { kind, text, .. }, next) = (self.token, self.second());
            match (kind, text) {
                (_, "(") => return self.tuple(out),
                (_, "[") => return self.slice(out),
                (_, "<") => return self.arguments(">", out),
                (_, "{") if place == Place::Argument => return self.verbatim(false, out),
                (_, "#") if next.text == "[" => {
                    write(out, self.advance().text);
                    self.verbatim(false, out)?;
                }
                (_, "#") => {
                    self.advance();
                    out.push(TypePiece::Of(self.symbol()?));
                    return self.expect("#");
                }
                (Kind::Word, _) if PREFIXES.contains(&text) => {
                    write(out, self.advance().text);
                    if text == "for" {
                        self.arguments(">", out)?;
                    }
                    write(out, " ");
                }
                (Kind::Lifetime, _) if before == "&" => {
                    write(out, &format!("{} ", self.advance().text))
                }
                (Kind::String | Kind::Regex, _) if before == "extern" => {
                    write(out, &format!("{} ", self.advance().text));
                }
                (Kind::Word, "b") if next.kind == Kind::Character => {
                    write(out, self.advance().text)
                }
                (_, "&" | "*" | "?" | "-" | "::") => write(out, self.advance().text),
                (_, ".") if next.text == "." => write(out, self.advance().text),
                (Kind::Word | Kind::Lifetime, _) | (_, "!" | ".") => break,
                (Kind::Number | Kind::Character, _) if place == Place::Argument => break,
                _ => return Err(self.expected("a type")),
            }
            before = text;
            if matches!(text, "&" | "*") {
                self.descend()?;
            }
        }
        let is_whole_type = !matches!(before, "::" | "dyn" | "impl" | "as" | "+" | "?")
            && !matches!(self.second().text, "::" | "<" | "(" | "!" | ":");
        match self.sees_name() && is_whole_type {
            true => out.push(TypePiece::Name(self.take_name())),
            false => write(out, self.advance().text),
        }
        Ok(())
    }

    /// The arguments of a path, of `Fn` or of a macro.
    fn suffixes(&mut self, out: &mut Type) -> Parsed<()> {
        if self.sees("::") && matches!(self.second().text, "<" | "(") {
            self.advance();
        }
        match self.token.text {
            "<" => self.arguments(">", out),
            "(" => self.arguments(")", out),
            "!" if matches!(self.second().text, "(" | "[" | "{") => {
                write(out, self.advance().text);
                self.verbatim(true, out)
            }
            _ => Ok(()),
        }
    }

    /// As in LALRPOP, `(T,)` is `T`. Bounds keep their parentheses: `&(dyn A + B)`.
    fn tuple(&mut self, out: &mut Type) -> Parsed<()> {
        self.advance();
        let bounded = self.sees("dyn") || self.sees("impl");
        let elements = self.list(")", Self::rule_type)?;
        let (opener, closer) = if elements.len() == 1 && !bounded { ("", "") } else { ("(", ")") };
        join(opener, elements, closer, out);
        Ok(())
    }

    fn slice(&mut self, out: &mut Type) -> Parsed<()> {
        write(out, self.advance().text);
        out.extend(self.rule_type()?);
        if self.sees(";") {
            write(out, &format!("; {}", self.closed_code_after()?));
        }
        self.expect("]").map(|()| write(out, "]"))
    }

    fn arguments(&mut self, closer: &str, out: &mut Type) -> Parsed<()> {
        let opener = if closer == ">" { "<" } else { "(" };
        self.expect(opener)?;
        join(opener, self.list(closer, |cursor| cursor.type_at(Place::Argument))?, closer, out);
        Ok(())
    }

    /// A pair of brackets as written, but for comments. With `has_types`, a name in it may be a
    /// macro's parameter.
    fn verbatim(&mut self, has_types: bool, out: &mut Type) -> Parsed<()> {
        let start = self.token.span.start as usize;
        let end = brackets_end(self.text, start)?;
        for (kind, offset, text) in lexemes(&self.text[start..end]) {
            match kind {
                Lexeme::Space | Lexeme::Comment => write(out, " "),
                Lexeme::Word if has_types => {
                    let span = Span::new(start + offset, start + offset + text.len());
                    out.push(TypePiece::Name(Name { text: text.into(), span }));
                }
                _ => write(out, text),
            }
        }
        self.skip_to(end);
        Ok(())
    }
}

fn join(opener: &str, elements: Vec<Type>, closer: &str, out: &mut Type) {
    write(out, opener);
    for (index, element) in elements.into_iter().enumerate() {
        write(out, if index > 0 { ", " } else { "" });
        out.extend(element);
    }
    write(out, closer);
}
