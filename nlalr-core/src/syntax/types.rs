//! Rust types and bounds. They are spelled anew, so that equal types have equal text.

use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::tree::{Type, TypePiece};
use crate::diagnostic::Diagnostic;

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
        let mut ty = Type::new();
        self.ty(&mut ty)?;
        Ok(ty)
    }

    /// A type that cannot refer to symbols.
    pub fn plain_type(&mut self) -> Parsed<String> {
        plain(self.rule_type()?)
    }

    /// One predicate of a `where` clause.
    pub fn predicate(&mut self) -> Parsed<String> {
        let mut out = Type::new();
        self.argument(&mut out)?;
        self.copy_expected(":", ": ", &mut out)?;
        if !self.sees(",") && !self.sees(";") {
            self.bounds(&mut out)?;
        }
        plain(out)
    }

    /// If `token` is next, consumes it and writes `spelling`.
    fn copy(&mut self, token: &str, spelling: &str, out: &mut Type) -> bool {
        let seen = self.eat(token);
        if seen {
            write(out, spelling);
        }
        seen
    }

    fn copy_expected(&mut self, token: &str, spelling: &str, out: &mut Type) -> Parsed<()> {
        self.expect(token).map(|()| write(out, spelling))
    }

    fn ty(&mut self, out: &mut Type) -> Parsed<()> {
        self.descend()?;
        match self.token.text {
            "(" => self.tuple(out)?,
            "[" => self.slice(out)?,
            "&" | "*" => {
                write(out, self.advance().text);
                if self.token.kind == Kind::Lifetime {
                    write(out, &format!("{} ", self.advance().text));
                }
                let _ = self.copy("mut", "mut ", out) || self.copy("const", "const ", out);
                self.ty(out)?;
            }
            "#" => {
                self.advance();
                out.push(TypePiece::Of(self.symbol()?));
                self.expect("#")?;
            }
            "dyn" => {
                self.copy("dyn", "dyn ", out);
                self.bounds(out)?;
            }
            "for" => {
                self.binder(out)?;
                self.ty(out)?;
            }
            "<" => self.qualified_path(out)?,
            _ if self.sees_name() && !matches!(self.second().text, "::" | "<" | "(") => {
                out.push(TypePiece::Name(self.take_name()));
            }
            _ => self.path(out)?,
        }
        self.depth -= 1;
        Ok(())
    }

    /// As in LALRPOP, `(T,)` is `T`. Bounds keep their parentheses: `&(dyn A + B)`.
    fn tuple(&mut self, out: &mut Type) -> Parsed<()> {
        self.advance();
        let bounded = self.sees("dyn");
        let elements = self.list(")", Self::rule_type)?;
        let (opener, closer) = if elements.len() == 1 && !bounded { ("", "") } else { ("(", ")") };
        write(out, opener);
        for (index, element) in elements.into_iter().enumerate() {
            write(out, if index > 0 { ", " } else { "" });
            out.extend(element);
        }
        write(out, closer);
        Ok(())
    }

    fn slice(&mut self, out: &mut Type) -> Parsed<()> {
        self.copy("[", "[", out);
        self.ty(out)?;
        if self.sees(";") {
            write(out, &format!("; {}", self.code_after()?.text));
        }
        self.copy_expected("]", "]", out)
    }

    /// `<T as Trait>::Name`
    fn qualified_path(&mut self, out: &mut Type) -> Parsed<()> {
        self.copy("<", "<", out);
        self.ty(out)?;
        if self.copy("as", " as ", out) {
            self.path(out)?;
        }
        self.copy_expected(">", ">", out)?;
        self.path(out)
    }

    /// A path, which may end as in `Fn(A) -> B`.
    fn path(&mut self, out: &mut Type) -> Parsed<()> {
        self.copy("::", "::", out);
        loop {
            write(out, &self.name("a type")?.text);
            if self.sees("::") && self.second().text == "<" {
                self.advance();
            }
            if self.copy("<", "<", out) {
                self.arguments(">", out)?;
            }
            if !self.copy("::", "::", out) {
                break;
            }
        }
        if self.copy("(", "(", out) {
            self.arguments(")", out)?;
            if self.copy("->", " -> ", out) {
                self.ty(out)?;
            }
        }
        Ok(())
    }

    fn arguments(&mut self, closer: &str, out: &mut Type) -> Parsed<()> {
        let mut separator = "";
        self.each_until(closer, &mut |cursor| {
            write(out, std::mem::replace(&mut separator, ", "));
            cursor.argument(out)?;
            if cursor.copy("=", " = ", out) { cursor.ty(out) } else { Ok(()) }
        })?;
        write(out, closer);
        Ok(())
    }

    /// A lifetime, a constant or a type.
    fn argument(&mut self, out: &mut Type) -> Parsed<()> {
        if matches!(self.token.kind, Kind::Lifetime | Kind::Number) {
            write(out, self.advance().text);
            return Ok(());
        }
        self.ty(out)
    }

    /// `for<'a> `, if it is next.
    fn binder(&mut self, out: &mut Type) -> Parsed<()> {
        if self.copy("for", "for", out) {
            self.copy_expected("<", "<", out)?;
            self.arguments(">", out)?;
            write(out, " ");
        }
        Ok(())
    }

    fn bounds(&mut self, out: &mut Type) -> Parsed<()> {
        loop {
            if self.token.kind == Kind::Lifetime {
                write(out, self.advance().text);
            } else {
                self.binder(out)?;
                self.copy("?", "?", out);
                self.path(out)?;
            }
            if !self.eat("+") || matches!(self.token.text, "," | ";" | ">" | ")") {
                return Ok(());
            }
            write(out, " + ");
        }
    }
}
