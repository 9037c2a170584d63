//! The ways to declare terminals: `extern`, `match` and `layout`.

use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::tree::{
    Attribute, Conversion, Extern, Layout, Match, MatchBlock, MatchEntry, TokenEnum,
};
use crate::support::diagnostic::Diagnostic;

impl Cursor<'_> {
    pub fn extern_block(&mut self) -> Parsed<Extern> {
        let mut block = Extern { span: self.advance().span, types: Vec::new(), tokens: None };
        self.expect("{")?;
        while !self.eat("}") {
            if self.eat("type") {
                let name = self.name("`Location` or `Error`")?;
                self.expect("=")?;
                block.types.push((name, self.plain_type()?));
                self.expect(";")?;
            } else if block.tokens.is_some() {
                return Err(self.expected("`type` or `}`"));
            } else if self.eat("enum") {
                let ty = self.plain_type()?;
                self.expect("{")?;
                let conversions = self.list("}", Self::conversion)?;
                block.tokens = Some(TokenEnum { ty, conversions });
            } else {
                return Err(self.expected("`type`, `enum` or `}`"));
            }
        }
        Ok(block)
    }

    fn conversion(&mut self) -> Parsed<Conversion> {
        let attributes = self.attributes()?;
        let terminal = self.atom("a terminal")?;
        self.expect("=>")?;
        let (mut pieces, mut captures) = (Vec::new(), Vec::new());
        let (mut piece, mut closers) = (String::new(), Vec::new());
        let mut alternation = None;
        loop {
            match (self.token.kind, self.token.text) {
                (_, "," | "}") if closers.is_empty() => break,
                (_, "<") if piece.ends_with("::") => closers.push(">"),
                (_, "<") => {
                    self.advance();
                    pieces.push(std::mem::take(&mut piece));
                    captures.push(self.plain_type()?);
                    self.expect(">")?;
                    continue;
                }
                (_, "|") => alternation = Some(self.token.span),
                (_, "(") => closers.push(")"),
                (_, "[") => closers.push("]"),
                (_, "{") => closers.push("}"),
                (_, closer) if closers.last() == Some(&closer) => drop(closers.pop()),
                (Kind::End | Kind::Unclosed | Kind::Stray, _)
                | (_, ")" | "]" | "}" | ";" | "=>") => {
                    return Err(self.expected(&format!("`{}`", closers.last().unwrap_or(&","))));
                }
                _ => {}
            }
            if !piece.is_empty() && self.consumed < self.token.span.start as usize {
                piece.push(' ');
            }
            piece += self.advance().text;
        }
        if pieces.is_empty() && piece.is_empty() {
            return Err(self.expected("a pattern"));
        }
        if let (Some(span), false) = (alternation, captures.is_empty()) {
            return Err(Diagnostic::error("a pattern that captures a value cannot have `|`")
                .primary(span, "give each form a terminal of its own"));
        }
        pieces.push(piece);
        Ok(Conversion { attributes, terminal, pieces, captures })
    }

    pub fn match_blocks(&mut self, attributes: Vec<Attribute>) -> Parsed<Match> {
        let span = self.advance().span;
        let mode = self.sees_name().then(|| self.take_name());
        let mut blocks = Vec::new();
        while blocks.is_empty() || self.eat("else") {
            let mut block = MatchBlock::default();
            self.expect("{")?;
            while !self.eat("}") {
                self.match_line(&mut block)?;
            }
            blocks.push(block);
        }
        Ok(Match { attributes, span, mode, blocks })
    }

    fn match_line(&mut self, block: &mut MatchBlock) -> Parsed<()> {
        if self.eat("let") {
            let name = self.name("a name for the piece of regex")?;
            self.expect("=")?;
            if !matches!(self.token.kind, Kind::String | Kind::Regex) {
                return Err(self.expected("a string or a regex"));
            }
            block.pieces.push((name, self.atom("a pattern")?));
            return self.expect(";");
        }
        if self.eat("use") {
            block.shared.push(self.name("the name of a mode")?);
            if self.eat(";") {
                return Ok(());
            }
        } else {
            self.match_entry(block)?;
        }
        if self.eat(",") || self.sees("}") { Ok(()) } else { Err(self.expected("`,` or `}`")) }
    }

    fn match_entry(&mut self, block: &mut MatchBlock) -> Parsed<()> {
        let attributes = self.attributes()?;
        if self.sees("_") {
            block.catch_all = Some((self.advance().span, attributes));
            return Ok(());
        }
        if !matches!(self.token.kind, Kind::String | Kind::Regex) {
            return Err(self.expected("a string, a regex or `_`"));
        }
        let pattern = self.atom("a pattern")?;
        let terminal = if !self.eat("=>") {
            Some(pattern.clone())
        } else if self.eat("{") {
            self.expect("}")?;
            None
        } else {
            Some(self.atom("the name of a terminal, or `{}` to skip the text")?)
        };
        block.entries.push(MatchEntry { attributes, pattern, terminal });
        Ok(())
    }

    pub fn layout_block(&mut self) -> Parsed<Layout> {
        const KEYS: [&str; 3] = ["newline", "indent", "dedent"];
        let span = self.advance().span;
        self.expect("{")?;
        let (mut terminals, mut brackets) = ([None, None, None], Vec::new());
        while !self.eat("}") {
            if self.eat("brackets") {
                while !self.sees(";") && !self.sees("}") {
                    brackets
                        .push([self.atom("an opening bracket")?, self.atom("a closing bracket")?]);
                    if !self.eat(",") {
                        break;
                    }
                }
            } else {
                let index = KEYS.iter().position(|key| self.sees(key));
                let index = index
                    .ok_or_else(|| self.expected("`newline`, `indent`, `dedent` or `brackets`"))?;
                let key = self.advance();
                if let Some(first) = terminals[index].replace(self.atom("the name of a terminal")?)
                {
                    return Err(Diagnostic::error(format!("`{}` is given twice", key.text))
                        .primary(key.span, "again here")
                        .secondary(first.span, "first here"));
                }
            }
            if !self.sees("}") {
                self.expect(";")?;
            }
        }
        self.eat(";");
        if let [Some(newline), Some(indent), Some(dedent)] = terminals {
            return Ok(Layout { span, terminals: [newline, indent, dedent], brackets });
        }
        let key = KEYS[terminals.iter().take_while(|terminal| terminal.is_some()).count()];
        Err(Diagnostic::error(format!("`layout` lacks its `{key}`"))
            .primary(span, format!("add `{key} {};`", key.to_uppercase())))
    }
}
