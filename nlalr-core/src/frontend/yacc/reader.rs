//! From tokens to the declarations and rules of a Bison file, with names still unresolved.

use super::code::Language;
use super::tokens::{Kind, Token};
use crate::grammar::{Associativity, Level};
use crate::support::diagnostic::{Diagnostic, Span};

#[derive(Default)]
pub(super) struct File<'a> {
    /// Each `%token`, with its alias.
    pub tokens: Vec<(Token<'a>, Option<Token<'a>>)>,
    /// The tokens with the number 0, which is the end of the input.
    pub ends: Vec<Token<'a>>,
    /// Whether `'A'`, `"A"` and `A` are one token, as they are to grmtools.
    pub ignores_quotes: bool,
    pub levels: Vec<(Level, Vec<Token<'a>>)>,
    pub starts: Vec<Token<'a>>,
    pub alternatives: Vec<Alternative<'a>>,
    /// Whether `%no-default-prec` is in force.
    pub explicit_precedence_only: bool,
}

pub(super) struct Alternative<'a> {
    pub rule: Token<'a>,
    /// Symbols, and the code of mid-rule actions.
    pub parts: Vec<Token<'a>>,
    pub precedence: Option<Token<'a>>,
    pub span: Span,
}

pub(super) fn read<'a>(tokens: &[Token<'a>], language: Language) -> Result<File<'a>, Diagnostic> {
    let file = File { ignores_quotes: language == Language::Rust, ..File::default() };
    let mut reader = Reader { tokens, at: 0, file };
    if tokens.len() == 1 {
        return Err(Diagnostic::error("the file is empty: it has no `%%` and no rules")
            .primary(tokens[0].span, ""));
    }
    while !reader.eat("%%") {
        match reader.peek().kind {
            Kind::Directive => reader.declaration()?,
            Kind::Code | Kind::Punctuation => reader.at += 1,
            _ => return Err(reader.expected("a declaration, or the `%%` that opens the rules")),
        }
    }
    while reader.peek().kind != Kind::End {
        if reader.peek().kind == Kind::Directive {
            reader.declaration()?;
        } else if !reader.eat(";") {
            reader.rule()?;
        }
    }
    if reader.file.alternatives.is_empty() {
        return Err(reader.expected("at least one rule after `%%`"));
    }
    Ok(reader.file)
}

struct Reader<'t, 'a> {
    tokens: &'t [Token<'a>],
    at: usize,
    file: File<'a>,
}

fn is_symbol(token: Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Character | Kind::Text)
}

fn is_zero(token: Token) -> bool {
    let digits = token.text.trim_start_matches('0');
    token.kind == Kind::Number && digits.trim_start_matches(['x', 'X', '0']).is_empty()
}

impl<'a> Reader<'_, 'a> {
    fn peek(&self) -> Token<'a> {
        self.tokens[self.at]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text && self.peek().kind != Kind::End;
        self.at += usize::from(found);
        found
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = match self.peek() {
            Token { kind: Kind::End, .. } => "the end of the grammar".into(),
            Token { kind: Kind::Code, .. } => "a block of code".into(),
            Token { text, .. } => format!("`{text}`"),
        };
        Diagnostic::error(format!("expected {what}, found {found}")).primary(self.peek().span, "")
    }

    /// If a rule begins here, the position of its colon.
    fn rule_colon(&self) -> Option<usize> {
        match self.tokens[self.at..] {
            [Token { kind: Kind::Name, .. }, Token { text: ":", .. }, ..] => Some(self.at + 1),
            [Token { kind: Kind::Name, .. }, name, Token { text: ":", .. }, ..] => {
                (name.kind == Kind::Annotation).then_some(self.at + 2)
            }
            _ => None,
        }
    }

    fn declaration(&mut self) -> Result<(), Diagnostic> {
        let directive = self.peek();
        self.at += 1;
        let (mut symbols, mut ends) = (Vec::new(), Vec::new());
        while !matches!(self.peek().kind, Kind::Directive | Kind::Separator | Kind::End)
            && !self.eat(";")
        {
            if self.rule_colon().is_some() {
                return Err(self.expected("`%%` before the first rule, or `;` after a declaration"));
            }
            if is_zero(self.peek()) {
                ends.extend(symbols.last());
            }
            symbols.extend(Some(self.peek()).filter(|&token| is_symbol(token)));
            self.at += 1;
        }
        let mut level = |associativity| {
            let span = symbols.last().map_or(directive.span, |last| directive.span.to(last.span));
            self.file.levels.push((Level { associativity, span }, symbols.clone()));
        };
        match directive.text {
            "%left" => level(Associativity::Left),
            "%right" => level(Associativity::Right),
            "%nonassoc" | "%binary" => level(Associativity::Nonassociative),
            "%precedence" => level(Associativity::Unspecified),
            "%start" => self.file.starts.extend(symbols),
            "%default-prec" => self.file.explicit_precedence_only = false,
            "%no-default-prec" => self.file.explicit_precedence_only = true,
            "%token" | "%term" => self.declare(symbols),
            _ => return Ok(()),
        }
        self.file.ends.append(&mut ends);
        Ok(())
    }

    fn declare(&mut self, symbols: Vec<Token<'a>>) {
        let first = self.file.tokens.len();
        for symbol in symbols {
            let is_alias = symbol.kind == Kind::Text && !self.file.ignores_quotes;
            match self.file.tokens[first..].last_mut() {
                Some((token, alias @ None)) if is_alias && token.kind != Kind::Text => {
                    *alias = Some(symbol);
                }
                _ => self.file.tokens.push((symbol, None)),
            }
        }
    }

    fn rule(&mut self) -> Result<(), Diagnostic> {
        let rule = self.peek();
        self.at =
            1 + self.rule_colon().ok_or_else(|| self.expected("a rule, as in `name: ...`"))?;
        loop {
            self.alternative(rule)?;
            while self.eat(";") {}
            if !self.eat("|") {
                return Ok(());
            }
        }
    }

    fn alternative(&mut self, rule: Token<'a>) -> Result<(), Diagnostic> {
        let mut span = self.tokens[self.at - 1].span;
        let (mut parts, mut precedence) = (Vec::new(), None);
        while self.rule_colon().is_none() {
            let token = self.peek();
            match (token.kind, token.text) {
                (Kind::Name | Kind::Character | Kind::Text | Kind::Code, _) => parts.push(token),
                (Kind::Annotation | Kind::Number, _) | (_, "=") => {}
                (_, "%dprec" | "%merge" | "%expect" | "%expect-rr") => {}
                (_, "%empty") => span = token.span,
                (_, "%prec") => {
                    self.at += 1;
                    if !is_symbol(self.peek()) {
                        return Err(self.expected("a token after `%prec`"));
                    }
                    precedence = Some(self.peek());
                }
                _ => break,
            }
            self.at += 1;
        }
        parts.pop_if(|last| last.kind == Kind::Code);
        if let (Some(first), Some(last)) = (parts.first(), parts.last()) {
            span = first.span.to(last.span);
        }
        self.file.alternatives.push(Alternative { rule, parts, precedence, span });
        Ok(())
    }
}
