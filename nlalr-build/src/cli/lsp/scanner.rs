//! Makes the outline of any text.
//!
//! The generator's parser drops a declaration at its first fault, and that is the one being typed.
//! This goes by neighbouring tokens instead, and needs no bracket to be closed: outside types,
//! attributes and code, a name before `=` or `:` can only start a rule.

use super::outline::{Class, Include, Outline, Rule, Word};
use nlalr_core::frontend::nlg::syntax::{self, Kind, RESERVED, Token, token_at};
use nlalr_core::support::diagnostic::Span;

#[derive(Clone, Copy, PartialEq)]
enum Block {
    None,
    Rule,
    Match,
    Extern,
    Precedence,
    Layout,
}

struct Scanner<'text> {
    text: &'text str,
    next: Token<'text>,
    previous: Token<'text>,
    block: Block,
    parameters: Vec<&'text str>,
    outline: Outline,
}

pub fn outline(text: &str) -> Outline {
    let previous = Token { kind: Kind::End, text: "", span: Span::default() };
    let (parameters, outline) = Default::default();
    let mut scanner =
        Scanner { text, next: token(text, 0), previous, block: Block::None, parameters, outline };
    while scanner.next.kind != Kind::End {
        scanner.step();
    }
    scanner.advance();
    scanner.outline
}

/// The next token. A string that still lacks its closing quote ends with its line.
fn token(text: &str, start: u32) -> Token<'_> {
    let found = token_at(text, start as usize);
    let line = found.text.split('\n').next().unwrap_or_default();
    let runs_on = match found.kind {
        Kind::String => line != found.text && !line.ends_with('\\') && found.text != "\"\n\"",
        Kind::Regex => before_rule(found.text).is_some(),
        kind => kind == Kind::Unclosed,
    };
    if runs_on {
        let span = Span { end: found.span.start + line.len() as u32, ..found.span };
        return Token { kind: Kind::Unclosed, text: line, span };
    }
    found
}

/// The part of `text` before the first later line that begins as a rule does, with no indent.
fn before_rule(text: &str) -> Option<&str> {
    let begins_rule = |line: &str| {
        let line = line.strip_prefix("pub ").unwrap_or(line);
        let rest =
            line.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        rest.len() < line.len() && (rest.starts_with(" = ") || rest.starts_with(": "))
    };
    let mut breaks = text.match_indices('\n').map(|(offset, _)| offset);
    breaks.find(|&offset| begins_rule(&text[offset + 1..])).map(|offset| &text[..offset])
}

fn is_name(token: Token) -> bool {
    token.kind == Kind::Backticked || (token.kind == Kind::Word && !RESERVED.contains(&token.text))
}

fn is_symbol(token: Token) -> bool {
    is_name(token) || matches!(token.kind, Kind::String | Kind::Regex)
}

fn depth_after(depth: usize, token: Token) -> usize {
    match token.text {
        "(" | "[" | "<" => depth + 1,
        ")" | "]" | ">" => depth.saturating_sub(1),
        _ => depth,
    }
}

impl<'text> Scanner<'text> {
    fn after(&self, before: Token) -> Token<'text> {
        token(self.text, before.span.end)
    }

    fn advance(&mut self) -> Token<'text> {
        let gap = &self.text[self.previous.span.end as usize..self.next.span.start as usize];
        if let Some(blanks) = gap.find('/') {
            let start = self.previous.span.end as usize;
            let span = Span::new(start + blanks, start + gap.trim_end().len());
            self.outline.words.push(Word { span, class: Class::Comment });
        }
        (self.previous, self.next) = (self.next, self.after(self.next));
        self.previous
    }

    fn take(&mut self, class: Class) -> Token<'text> {
        let taken = self.advance();
        self.outline.words.push(Word { span: taken.span, class });
        taken
    }

    /// What the next token is if it is a parameter of the current rule.
    fn parameter(&self) -> Option<Class> {
        let rule = self.outline.rules.last().filter(|_| self.block == Block::Rule)?;
        let is_parameter = self.parameters.contains(&self.next.text.trim_matches('`'));
        is_parameter.then_some(Class::Parameter(rule.name))
    }

    fn take_use(&mut self) {
        self.take(self.parameter().unwrap_or(Class::Use));
    }

    fn starts_rule(&self) -> bool {
        if !is_name(self.next) {
            return false;
        }
        let mut ahead = self.after(self.next);
        if ahead.text == "<" {
            ahead = self.after(ahead);
            while is_name(ahead) || ahead.text == "," {
                ahead = self.after(ahead);
            }
            return ahead.text == ">" && matches!(self.after(ahead).text, ":" | "=");
        }
        matches!(ahead.text, ":" | "=")
    }

    /// Whether whatever is still open should be given up here.
    fn is_at_fresh_start(&self) -> bool {
        let starts_line = self.text[..self.next.span.start as usize].ends_with('\n');
        let is_opener = matches!(self.next.text, "pub" | "#" | "include" | "grammar" | "match");
        self.next.kind == Kind::End || (starts_line && (is_opener || self.starts_rule()))
    }

    fn step(&mut self) {
        let lead = Span { start: self.previous.span.end, end: self.next.span.start };
        while matches!(self.next.text, "#" | "pub") {
            self.prefix();
        }
        let second = self.after(self.next);
        match (self.next.text, self.block) {
            ("let" | "use", Block::Match) if is_name(second) && self.after(second).text != "::" => {
                self.take(Class::Keyword);
                self.take(Class::Binding);
            }
            ("type" | "enum", Block::Extern) => self.rust_after_keyword(),
            ("use" | "grammar", _) => {
                self.outline.is_grammar |= self.next.text == "grammar";
                self.block = Block::None;
                self.rust_after_keyword();
            }
            ("include", _) if second.kind == Kind::String && self.may_declare() => {
                self.open(Block::None);
                let path = self.take(Class::Text).string().unwrap_or_default();
                self.outline.includes.push(Include { path, span: second.span });
            }
            ("match", _) => self.open(Block::Match),
            ("extern", _) => self.open(Block::Extern),
            ("precedence", _) if second.text == "{" => self.open(Block::Precedence),
            ("layout", _) if second.text == "{" => self.open(Block::Layout),
            _ if self.starts_rule() => self.head(lead),
            (_, Block::Rule) => self.in_rule(),
            _ => self.in_block(second),
        }
        if let (Block::Rule, Some(rule)) = (self.block, self.outline.rules.last_mut()) {
            rule.whole.end = self.previous.span.end;
        }
    }

    fn may_declare(&self) -> bool {
        self.block != Block::Rule
            || matches!(self.previous.text, ";" | "}")
            || self.is_at_fresh_start()
    }

    fn open(&mut self, block: Block) {
        self.block = block;
        self.take(Class::Keyword);
    }

    /// A visibility or an attribute.
    fn prefix(&mut self) {
        if self.next.text == "pub" {
            self.take(Class::Keyword);
            if self.next.text == "(" {
                while !self.is_at_fresh_start() && self.advance().text != ")" {}
            }
            return;
        }
        self.take(Class::Attribute);
        let mut has_symbols = false;
        while !self.is_at_fresh_start() && !matches!(self.next.text, "#" | ";" | "{" | "}" | "=>") {
            match self.next.kind {
                _ if has_symbols && is_symbol(self.next) => self.take_use(),
                Kind::String | Kind::Regex => _ = self.take(Class::Text),
                _ => match self.take(Class::Attribute).text {
                    "]" => break,
                    "prec" | "also" => has_symbols = true,
                    "," => {}
                    other => has_symbols &= other == "(",
                },
            }
        }
    }

    fn rust_after_keyword(&mut self) {
        let end = if self.take(Class::Keyword).text == "enum" { "{" } else { ";" };
        let mut depth = 0;
        while !self.is_at_fresh_start() && (depth > 0 || self.next.text != end) {
            depth = depth_after(depth, self.advance());
        }
    }

    /// A rule up to its `=`. `lead` is the gap before its attributes.
    fn head(&mut self, lead: Span) {
        let before = &self.text[lead.start as usize..self.next.span.start as usize];
        let lines = syntax::documentation(before);
        let lines = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line));
        let documentation = Vec::from_iter(lines).join("\n");
        let name = self.take(Class::Rule).span;
        let whole = Span { start: lead.end, end: name.end };
        self.outline.rules.push(Rule { name, head: name, whole, documentation });
        self.block = Block::Rule;
        self.parameters.clear();
        while !matches!(self.next.text, ":" | "=") {
            if is_name(self.next) {
                let parameter = self.take(Class::Parameter(name)).text;
                self.parameters.push(parameter.trim_matches('`'));
            } else {
                self.advance();
            }
        }
        let (mut depth, mut in_symbol) = (0, false);
        while !self.is_at_fresh_start() && (depth > 0 || !matches!(self.next.text, "=" | ";")) {
            if matches!(self.next.text, "{" | "=>") {
                break;
            } else if in_symbol && is_symbol(self.next) {
                self.take_use();
            } else if is_name(self.next) {
                self.take(self.parameter().unwrap_or(Class::Type));
            } else {
                in_symbol ^= self.next.text == "#";
                depth = depth_after(depth, self.advance());
            }
        }
        if let Some(rule) = self.outline.rules.last_mut() {
            rule.head.end = self.previous.span.end;
        }
    }

    fn in_rule(&mut self) {
        match self.next.text {
            "=>" | "=>?" => self.code(),
            "<" => self.bindings(),
            "if" | "@not" | "@L" | "@R" | "=>@L" | "=>@R" => _ = self.take(Class::Keyword),
            _ if matches!(self.previous.text, "==" | "!=" | "~~" | "!~") => {
                self.take(Class::Text);
            }
            _ if is_symbol(self.next) => self.take_use(),
            _ => _ = self.advance(),
        }
    }

    /// A `<`, and the pattern after it if that ends in `:`.
    fn bindings(&mut self) {
        self.advance();
        let (mut ahead, mut depth) = (self.next, 0);
        while ahead.kind == Kind::Word || matches!(ahead.text, "(" | ")" | ",") {
            depth = depth_after(depth, ahead);
            let is_whole = depth == 0 && ahead.text != "mut";
            ahead = self.after(ahead);
            if is_whole {
                break;
            }
        }
        while ahead.text == ":" && self.next.span != ahead.span && !self.is_at_fresh_start() {
            match self.next.text {
                "mut" => self.take(Class::Keyword),
                "(" | ")" | "," => self.advance(),
                _ => self.take(Class::Binding),
            };
        }
    }

    /// An arrow and the Rust after it. If that has no end yet, it ends with its line.
    fn code(&mut self) {
        let start = self.take(Class::Keyword).span.end as usize;
        let line_end = || self.text[start..].find('\n').map_or(self.text.len(), |end| start + end);
        let end =
            syntax::code(self.text, start).map_or_else(|_| line_end(), |code| code.end as usize);
        let finished =
            before_rule(&self.text[start..end]).filter(|code| !code.contains(['{', '"']));
        let end = finished.map_or(end, |code| start + code.len());
        self.previous = Token { kind: Kind::Stray, text: "", span: Span::new(start, end) };
        self.next = self.after(self.previous);
    }

    fn in_block(&mut self, second: Token) {
        let starts_line = matches!(self.previous.text, "{" | ";");
        let class = match self.block {
            Block::Extern if self.next.text == "=>" => return self.code(),
            _ if matches!(self.next.text, "else" | "=>") => Class::Keyword,
            _ if !is_symbol(self.next) => {
                self.advance();
                return;
            }
            Block::Precedence | Block::Layout if starts_line => Class::Keyword,
            Block::Precedence => Class::Operator,
            Block::Layout if matches!(self.previous.text, "newline" | "indent" | "dedent") => {
                Class::Terminal
            }
            Block::Match if self.previous.text == "match" => Class::Binding,
            Block::Match if self.previous.text == "=" || second.text == "=>" => Class::Text,
            Block::Match | Block::Extern => Class::Terminal,
            _ => Class::Use,
        };
        self.take(class);
    }
}
