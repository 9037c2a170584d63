//! What the tokens of one file say, whether or not it is a grammar yet.

use nlalr_core::support::diagnostic::Span;

#[derive(Default)]
pub struct Outline {
    /// Whether it has a `grammar` line.
    pub is_grammar: bool,
    pub includes: Vec<Include>,
    pub rules: Vec<Rule>,
    /// In the order of the text.
    pub words: Vec<Word>,
}

pub struct Include {
    pub path: String,
    pub span: Span,
}

pub struct Rule {
    pub name: Span,
    /// From its name to the end of its parameters and type.
    pub head: Span,
    pub whole: Span,
    pub documentation: String,
}

/// A token that has a meaning of its own.
#[derive(Clone, Copy)]
pub struct Word {
    pub span: Span,
    pub class: Class,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// The name of a rule where it is defined.
    Rule,
    /// A terminal where it is declared.
    Terminal,
    /// A terminal or a level in `precedence`.
    Operator,
    /// Any other mention of a rule or a terminal.
    Use,
    /// A parameter of the macro whose name has this span.
    Parameter(Span),
    Binding,
    Keyword,
    Attribute,
    Type,
    /// A string that is no terminal.
    Text,
    Comment,
}

impl Word {
    /// Its text. Backticks are no part of a name.
    pub fn name(self, text: &str) -> &str {
        text[self.span.range()].trim_matches('`')
    }

    /// Whether all files of a grammar mean the same by it.
    pub fn is_global(self) -> bool {
        matches!(self.class, Class::Rule | Class::Terminal | Class::Operator | Class::Use)
    }

    pub fn is_definition(self) -> bool {
        matches!(self.class, Class::Rule | Class::Terminal)
    }

    pub fn is_quoted(self, text: &str) -> bool {
        text[self.span.range()].ends_with(['"', '#'])
    }
}

/// Whether a cursor at `offset` is in `span` or at its edge.
pub fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

impl Outline {
    /// The rule, terminal or parameter at `offset`.
    pub fn symbol_at(&self, offset: u32) -> Option<Word> {
        let is_symbol = |word: &Word| word.is_global() || matches!(word.class, Class::Parameter(_));
        self.words.iter().copied().rfind(|word| touches(word.span, offset) && is_symbol(word))
    }
}
