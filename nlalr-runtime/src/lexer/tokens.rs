//! The lexer as a value, for a grammar with `#[tokens]`.

use super::Fault;
use super::scanner::{SKIPPED, Scanner};
use super::source::Lexeme;
use super::tables::LexerTables;
use super::text::Text;
use crate::gss::viable_prefix::Recognizer;
use crate::tables::{ParseTables, Start, Terminal};
use core::fmt;
use core::iter::FusedIterator;

/// What a generated lexer is made of.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Vocabulary {
    pub lexer: &'static LexerTables<'static>,
    pub parser: &'static ParseTables<'static>,
    /// By terminal, its name without quotes; empty if no token has it.
    pub names: &'static [&'static str],
}

/// The terminal of a token, or the mark of skipped text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind {
    pub(super) code: u32,
    name: &'static str,
}

impl Kind {
    /// The name of the terminal without quotes, such as `;` or `NAME`. Skipped text has an empty one.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert_eq!(parser.tokens("a").next().unwrap().unwrap().kind.name(), "NAME");
    /// ```
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Whether it marks skipped text.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// assert!(parser.tokens(" a").with_skipped().next().unwrap().unwrap().kind.is_skipped());
    /// ```
    pub fn is_skipped(self) -> bool {
        self.code == SKIPPED.0
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_skipped() { out.write_str("skipped") } else { self.name.fmt(out) }
    }
}

/// A token or some skipped text. `X` is `&str`, or `&[u8]` with `#[bytes]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lexed<X> {
    /// What it is.
    pub kind: Kind,
    /// What actions get for it.
    pub text: X,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last.
    pub end: usize,
    pub(super) entry: u16,
}

impl<X> Lexed<X> {
    /// A token that the lexer did not make. Its text need not be in the input.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// use nlalr_runtime::lexer::Lexed;
    ///
    /// let tokens = parser.tokens("a = 1");
    /// let last = Lexed::new(tokens.kind(";").unwrap(), ";", 5, 5);
    /// assert_eq!(parser.parse_tokens("a = 1", tokens.chain([Ok(last)])), Ok(vec![("a", 1)]));
    /// ```
    pub fn new(kind: Kind, text: X, start: usize, end: usize) -> Self {
        Self { kind, text, start, end, entry: u16::MAX }
    }
}

impl<X> From<Lexed<X>> for Result<Lexed<X>, Fault> {
    fn from(token: Lexed<X>) -> Self {
        Ok(token)
    }
}

/// The tokens of an input. It goes on after a [`Fault`].
///
/// Contextual entries compete as they would for the parser that made it. A token that cannot come
/// where it stands is left out of the context of those after it.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let texts: Vec<_> = parser.tokens("a = 1; # b").flatten().map(|token| token.text).collect();
/// assert_eq!(texts, ["a", "=", "1", ";"]);
/// ```
pub struct Tokens<X> {
    vocabulary: Vocabulary,
    scanner: Scanner<X>,
    context: Option<Recognizer<'static>>,
    yields_skips: bool,
    /// The length of a byte-order mark that the scanner has passed over, until that is yielded.
    mark: usize,
}

impl<X: Text> Tokens<X> {
    #[doc(hidden)]
    pub fn new(vocabulary: Vocabulary, start: Start, input: X) -> Self {
        let Vocabulary { lexer, parser, .. } = vocabulary;
        let context = parser.lexes_in_context.then(|| Recognizer::new(parser, start));
        let (scanner, mark) = (Scanner::new(lexer, input), lexer.text_start(input));
        Self { vocabulary, scanner, context, yields_skips: false, mark }
    }

    /// Yields skipped text too. The texts of an input with no fault then spell it.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tokens = parser.tokens("a = 1; # b").with_skipped().flatten();
    /// assert_eq!(tokens.map(|token| token.text).collect::<String>(), "a = 1; # b");
    /// ```
    #[must_use]
    pub fn with_skipped(self) -> Self {
        Self { yields_skips: true, ..self }
    }

    /// The kind with this name, which may be quoted as in `expected`.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let tokens = parser.tokens("");
    /// assert_eq!((tokens.kind(";").unwrap().name(), tokens.kind("?")), (";", None));
    /// ```
    pub fn kind(&self, name: &str) -> Option<Kind> {
        let Vocabulary { parser, names, .. } = self.vocabulary;
        let find = |among: &[&str]| {
            among.iter().zip(names).position(|(&one, plain)| one == name && !plain.is_empty())
        };
        let code = find(parser.names).or_else(|| find(names))?;
        Some(Kind { code: code as u32, name: names[code] })
    }

    /// Tells contextual entries that a token of `kind` is being inserted before the next one.
    ///
    /// ```
    /// # let parser = test_grammars::settings::SettingsParser::new();
    /// let mut tokens = parser.tokens("a = 1 b = 2;");
    /// tokens.nth(2);
    /// tokens.assume(tokens.kind(";").unwrap());
    /// assert_eq!(tokens.next().unwrap().unwrap().text, "b");
    /// ```
    pub fn assume(&mut self, kind: Kind) {
        let Some(context) = self.context.as_mut().filter(|_| self.vocabulary.has(kind)) else {
            return;
        };
        let whole = Terminal(kind.code);
        let mut part = self.vocabulary.lexer.part_after(whole).or(Some(whole));
        while let Some(terminal) = part.filter(|&terminal| context.push(terminal)) {
            part = self.vocabulary.lexer.part_after(terminal);
        }
    }
}

impl Vocabulary {
    /// Whether `kind` is a terminal of this grammar.
    pub(super) fn has(&self, kind: Kind) -> bool {
        self.names.get(kind.code as usize) == Some(&kind.name)
    }
}

impl<X: Text<Value = X>> Iterator for Tokens<X> {
    type Item = Result<Lexed<X>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        if let (mark @ 1.., true) = (core::mem::take(&mut self.mark), self.yields_skips) {
            let kind = Kind { code: SKIPPED.0, name: "" };
            return Some(Ok(Lexed::new(kind, self.scanner.text.slice(0..mark), 0, mark)));
        }
        let (tables, context) = (self.vocabulary.lexer, &mut self.context);
        let accepts =
            &mut |terminal| context.as_mut().is_none_or(|stacks| stacks.accepts(terminal));
        let Lexeme { terminal, start, end, raw } = match self.yields_skips {
            true => self.scanner.next::<true>(tables, accepts),
            false => self.scanner.next::<false>(tables, accepts),
        };
        let Some(entry) = raw else { return self.scanner.fault.take().map(Err) };
        let name = self.vocabulary.names.get(terminal.0 as usize).copied().unwrap_or_default();
        let kind = Kind { code: terminal.0, name };
        self.assume(kind);
        Some(Ok(Lexed { kind, text: self.scanner.text.slice(start..end), start, end, entry }))
    }
}

impl<X: Text<Value = X>> FusedIterator for Tokens<X> {}

impl<X> fmt::Debug for Tokens<X> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Tokens")
            .field("position", &self.scanner.at.position)
            .finish_non_exhaustive()
    }
}
