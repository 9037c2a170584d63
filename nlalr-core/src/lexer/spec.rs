//! What the built-in lexer must recognise.

use crate::grammar::TerminalId;
use crate::support::diagnostic::Span;
use crate::support::{IdVec, define_id};

define_id! {
    /// An entry of the lexer. It is the number in a `Token`.
    pub EntryId
}
define_id! {
    /// A lexer mode. Lexing starts in mode 0.
    pub ModeId
}

/// What the built-in lexer must recognise.
#[derive(Clone, Debug, Default)]
pub struct LexerSpec {
    /// The entries of all modes, skips included.
    pub entries: IdVec<EntryId, Entry>,
    /// The name of each mode.
    pub modes: IdVec<ModeId, String>,
    /// The modes in which the input must not end.
    pub must_pop: Vec<ModeId>,
    /// The named pieces of regex. The entries already hold them; they are here to be checked.
    pub pieces: Vec<(Regex, Span)>,
    /// What `layout` declares.
    pub layout: Option<Layout>,
    /// The tokens that reach the parser in parts.
    pub cuts: Vec<Cut>,
    /// Whether the input is bytes, rather than UTF-8.
    pub bytes: bool,
}

impl LexerSpec {
    /// Whether any entry depends on the parser.
    pub fn is_contextual(&self) -> bool {
        self.entries.iter().any(|entry| entry.contextual)
    }

    /// The text of `terminal`, if all its entries match just that.
    pub fn literal(&self, terminal: TerminalId) -> Option<&str> {
        let own = self.entries.iter().filter(|entry| entry.terminal == Some(terminal));
        let mut texts = own.map(Entry::literal);
        texts.next()?.filter(|&text| texts.all(|other| other == Some(text)))
    }

    /// The terminal that the parser gets first for a token of `terminal`.
    pub fn first_part(&self, terminal: TerminalId) -> TerminalId {
        let cut = self.cuts.iter().find(|cut| cut.whole == terminal);
        cut.map_or(terminal, |cut| cut.parts[0].terminal)
    }
}

/// One pattern of the lexer.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What it matches.
    pub pattern: Pattern,
    /// Among matches of one length, the highest priority wins.
    pub priority: u32,
    /// The modes in which it is tried.
    pub modes: Vec<ModeId>,
    /// The terminal that it yields, or `None` if its text is skipped.
    pub terminal: Option<TerminalId>,
    /// What a match does to the stack of modes.
    pub switch: Switch,
    /// The text through which the token goes on, and where that is written.
    pub until: Option<(String, Span)>,
    /// Whether it competes only where the parser can use it. There it goes before all others.
    pub contextual: bool,
    /// Where it is written.
    pub span: Span,
}

impl Entry {
    /// The priority of the entry that skips white space where the grammar skips nothing itself.
    pub(crate) const IMPLICIT: u32 = u32::MAX;

    /// The pattern of that entry: `\s+`, spelled out so that it needs no tables.
    pub(crate) fn implicit_skip(bytes: bool) -> Pattern {
        let text = match bytes {
            true => r"[\t-\r ]+",
            false => r"[\t-\r \x85\xA0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000]+",
        };
        Pattern::Regex(Regex { text: text.into(), is_verbatim: false })
    }

    /// Its text, if its tokens have only one.
    pub fn literal(&self) -> Option<&str> {
        match (&self.pattern, &self.until) {
            (Pattern::Literal(text), None) => Some(text),
            _ => None,
        }
    }

    /// Whether a match of `other` comes to the same, so that the two may tie.
    pub(super) fn acts_like(&self, other: &Self) -> bool {
        let [closer, others] =
            [self, other].map(|entry| entry.until.as_ref().map(|(text, _)| text));
        (self.terminal, self.switch, closer) == (other.terminal, other.switch, others)
    }
}

/// What an entry matches.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    /// Exactly this text.
    Literal(String),
    /// A regular expression.
    Regex(Regex),
}

/// A regular expression with its named pieces put in.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Regex {
    /// Its text.
    pub text: String,
    /// Whether the file has just that text, so that a message can point into it.
    pub is_verbatim: bool,
}

/// What a match does to the stack of modes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Switch {
    /// How many modes it leaves. The outermost is never left.
    pub pops: u32,
    /// The mode that it then enters.
    pub push: Option<ModeId>,
}

impl Switch {
    /// Does nothing.
    pub const STAY: Self = Self { pops: 0, push: None };
}

/// What `layout` declares.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The terminals `newline`, `indent` and `dedent`.
    pub terminals: [TerminalId; 3],
    /// Each token that has brackets, with how many it opens less those that it closes.
    pub brackets: Vec<(TerminalId, i8)>,
    /// Where its keyword stands.
    pub span: Span,
}

/// A token that `#[also]` lets be read as several.
#[derive(Clone, Debug)]
pub struct Cut {
    /// Its terminal. The lexer yields the parts in its place.
    pub whole: TerminalId,
    /// At least two.
    pub parts: Vec<Part>,
}

/// A stretch of a [`Cut`] inside which no reading has a bound.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// A terminal of its own.
    pub terminal: TerminalId,
    /// Its length in bytes.
    pub length: usize,
}
