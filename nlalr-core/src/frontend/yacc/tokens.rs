//! The tokens of a Bison file, up to its second `%%`.

use super::code::Language;
use crate::support::diagnostic::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Character,
    Text,
    Number,
    /// `%token`, `%left` and the like.
    Directive,
    /// `%%`.
    Separator,
    /// `{ ... }`, `%{ ... %}` or `%?{ ... }`.
    Code,
    /// `<type>`, `[name]`, or a type in grmtools' notation.
    Annotation,
    Punctuation,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
}

/// Directives that only grmtools has.
const GRMTOOLS: [&str; 7] = [
    "%actiontype",
    "%avoid_insert",
    "%epp",
    "%expect-unused",
    "%grmtools",
    "%implicit_tokens",
    "%parse-generics",
];

/// The tokens of `text`, and the language of its actions. The last token is [`Kind::End`].
pub(super) fn tokenize(text: &str) -> Result<(Vec<Token<'_>>, Language), Diagnostic> {
    // Nothing need mark a file as goyacc's, but C has a backtick only in text that is not compiled.
    tokenize_as(text, Language::Go)
        .or_else(|fault| tokenize_as(text, Language::C).map_err(|_| fault))
}

fn tokenize_as(text: &str, language: Language) -> Result<(Vec<Token<'_>>, Language), Diagnostic> {
    let mut cursor = Cursor { text, at: 0, language };
    let mut tokens = Vec::new();
    let mut in_rules = false;
    loop {
        cursor.skip_blanks()?;
        let start = cursor.at;
        let mut kind = cursor.token()?;
        if kind == Kind::Separator && std::mem::replace(&mut in_rules, true) {
            kind = Kind::End;
        }
        let span = Span::new(start, cursor.at);
        tokens.push(Token { kind, text: &text[span.range()], span });
        if kind == Kind::End {
            return Ok((tokens, cursor.language));
        }
        if kind == Kind::Directive {
            cursor.after_directive(&text[span.range()]);
        }
    }
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
    language: Language,
}

impl<'a> Cursor<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_while(&mut self, wanted: fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn unclosed(start: usize, what: &str) -> Diagnostic {
        Diagnostic::error(format!("this {what} is never closed"))
            .primary(Span::new(start, start + 1), "it opens here")
    }

    fn skip_past(&mut self, opener: &str, closer: &str, what: &str) -> Result<(), Diagnostic> {
        let inside = self.text[self.at + opener.len()..].find(closer);
        self.at +=
            opener.len() + inside.ok_or_else(|| Self::unclosed(self.at, what))? + closer.len();
        Ok(())
    }

    fn skip_blanks(&mut self) -> Result<(), Diagnostic> {
        while self.skip_blank()? {}
        Ok(())
    }

    /// Steps over one blank or comment, if there is one.
    fn skip_blank(&mut self) -> Result<bool, Diagnostic> {
        match self.rest() {
            [b' ' | b'\t'..=b'\r' | b',', ..] => self.at += 1,
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', ..] => {
                self.skip_while(|byte| byte != b'\n');
            }
            [b'/', b'*', ..] => self.skip_past("/*", "*/", "comment")?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Steps over the Rust that grmtools takes up to the end of the line.
    fn after_directive(&mut self, directive: &str) {
        let takes_rust = match directive {
            "%actiontype" | "%parse-generics" => true,
            // Bison's has braces.
            "%parse-param" => {
                let blanks = self.rest().iter().take_while(|byte| b" \t".contains(byte)).count();
                self.rest()
                    .get(blanks)
                    .is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_')
            }
            _ => false,
        };
        if takes_rust {
            self.skip_while(|byte| byte != b'\n');
        }
        if takes_rust || GRMTOOLS.contains(&directive) {
            self.language = Language::Rust;
        }
    }

    fn token(&mut self) -> Result<Kind, Diagnostic> {
        let in_name = |byte: u8| byte.is_ascii_alphanumeric() || b"_.-".contains(&byte);
        match self.rest() {
            [] => Ok(Kind::End),
            [b'%', b'%', ..] => {
                self.at += 2;
                Ok(Kind::Separator)
            }
            [b'%', b'{', ..] => self.skip_code(true),
            [b'%', b'?', ..] => {
                self.at += 2;
                self.skip_blanks()?;
                self.skip_code(false)
            }
            [b'{', ..] => self.skip_code(false),
            [b'%', b'a'..=b'z' | b'A'..=b'Z', ..] => {
                self.at += 1;
                self.skip_while(in_name);
                Ok(Kind::Directive)
            }
            [quote @ (b'\'' | b'"'), ..] => match self.skip_quoted() {
                true if *quote == b'"' => Ok(Kind::Text),
                true => Ok(Kind::Character),
                false => Err(Self::unclosed(self.at, "quotation")),
            },
            [b'<', ..] => self.skip_type(),
            [b'-', b'>', ..] => self.skip_rule_type(),
            [b'[', ..] => self.skip_past("[", "]", "bracket").map(|()| Kind::Annotation),
            // `_("alias")` marks an alias for translation.
            [b'_', b'(', ..] => {
                self.at += 2;
                Ok(Kind::Annotation)
            }
            [first @ (b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'.'), ..] => {
                self.skip_while(in_name);
                if self.text.as_bytes()[self.at - 1..].starts_with(b"->") {
                    self.at -= 1;
                }
                Ok(if first.is_ascii_digit() { Kind::Number } else { Kind::Name })
            }
            [byte @ (b':' | b'|' | b';' | b'=' | b')'), ..] => {
                self.at += 1;
                Ok(if *byte == b')' { Kind::Annotation } else { Kind::Punctuation })
            }
            _ => Err(self.stray()),
        }
    }

    /// Steps over a quotation that ends on its line, or else stays put.
    fn skip_quoted(&mut self) -> bool {
        let rest = self.rest();
        let mut length = 1;
        while length < rest.len() && rest[length] != b'\n' {
            if rest[length] == rest[0] {
                self.at += length + 1;
                return true;
            }
            length += if rest[length] == b'\\' { 2 } else { 1 };
        }
        false
    }

    fn skip_code(&mut self, prologue: bool) -> Result<Kind, Diagnostic> {
        let start = self.at;
        if !prologue && !self.rest().starts_with(b"{") {
            return Err(Diagnostic::error("expected `{` after `%?`")
                .primary(Span::new(start, start), "the predicate belongs here"));
        }
        let mut depth = 0;
        loop {
            if let Some(length) = self.language.own_token(self.rest()) {
                self.at += length;
                continue;
            }
            if self.skip_blank()? {
                continue;
            }
            match self.rest() {
                [] => return Err(Self::unclosed(start, "block of code")),
                [b'%', b'}', ..] if prologue => {
                    self.at += 2;
                    return Ok(Kind::Code);
                }
                [b'\'' | b'"', ..] if self.skip_quoted() => continue,
                [b'{', ..] => depth += 1,
                [b'}', ..] => depth -= 1,
                _ => {}
            }
            self.at += 1;
            if depth == 0 && !prologue {
                return Ok(Kind::Code);
            }
        }
    }

    fn skip_type(&mut self) -> Result<Kind, Diagnostic> {
        let (start, mut depth) = (self.at, 0);
        loop {
            match self.rest() {
                [] => return Err(Self::unclosed(start, "type")),
                [b'-', b'>', ..] => self.at += 1,
                [b'<', ..] => depth += 1,
                [b'>', ..] => depth -= 1,
                _ => {}
            }
            self.at += 1;
            if depth == 0 {
                return Ok(Kind::Annotation);
            }
        }
    }

    /// Steps over `-> Type`, up to the colon of its rule.
    fn skip_rule_type(&mut self) -> Result<Kind, Diagnostic> {
        let (arrow, mut depth) = (Span::new(self.at, self.at + 2), 0);
        self.language = Language::Rust;
        loop {
            self.skip_blanks()?;
            match self.rest() {
                [b':', b':', ..] | [b'-', b'>', ..] => self.at += 1,
                [b':', ..] if depth == 0 => return Ok(Kind::Annotation),
                [b'<' | b'(' | b'[', ..] => depth += 1,
                [b'>' | b')' | b']', ..] => depth -= 1,
                [b';' | b'|' | b'{', ..] if depth > 0 => {}
                [] | [b';' | b'|' | b'{', ..] => {
                    return Err(Diagnostic::error("expected a type and `:` after `->`")
                        .primary(arrow, "a rule is `name: ...` or `name -> Type: ...`"));
                }
                _ => {}
            }
            self.at += 1;
        }
    }

    fn stray(&self) -> Diagnostic {
        let character = self.text[self.at..].chars().next().unwrap_or_default();
        let (what, advice) = match character {
            '‘' | '’' => ("a curly quote".into(), "write a straight `'`"),
            '“' | '”' => ("a curly quote".into(), "write a straight `\"`"),
            '\u{a0}' | '\u{202f}' => ("a non-breaking space".into(), "write an ordinary space"),
            _ => (format!("the character {character:?}"), "Bison's notation has no use for it"),
        };
        Diagnostic::error(format!("{what} cannot stand here"))
            .primary(Span::new(self.at, self.at + character.len_utf8()), advice)
    }
}
