//! The two ways to declare terminals: `extern` and `match`.

use super::cursor::{Cursor, Parsed};
use super::token::Kind;
use super::tree::{Conversion, Extern, Match, MatchBlock, MatchEntry, TokenEnum};
use crate::diagnostic::Diagnostic;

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

    pub fn match_blocks(&mut self) -> Parsed<Match> {
        let span = self.advance().span;
        let mode = self.sees_name().then(|| self.take_name());
        let mut blocks = Vec::new();
        while blocks.is_empty() || self.eat("else") {
            let mut block = MatchBlock::default();
            self.expect("{")?;
            self.each_until("}", &mut |cursor| cursor.match_entry(&mut block))?;
            blocks.push(block);
        }
        Ok(Match { span, mode, blocks })
    }

    fn match_entry(&mut self, block: &mut MatchBlock) -> Parsed<()> {
        let attributes = self.attributes()?;
        if self.sees("_") {
            if let Some(attribute) = attributes.first() {
                return Err(Diagnostic::error("`_` takes no attribute").primary(attribute.span, ""));
            }
            block.catch_all = Some(self.advance().span);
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
}
