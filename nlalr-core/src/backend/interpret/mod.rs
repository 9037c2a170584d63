//! Runs a grammar without compiling it, on the runtime's own driver, and builds the parse tree.

mod builder;
mod latin1;
mod lossless;
mod tree;

pub use builder::TraceEvent;
pub use lossless::KindNumber;
pub use nlalr_runtime::diagnosis::{Diagnosis, render};
pub use nlalr_runtime::lexer::{Fault, FaultKind};
pub use nlalr_runtime::report;
pub use nlalr_runtime::tree::{Event, Tree as LosslessTree};
pub use tree::{Node, NodeId, Tree};

use crate::backend::tables::{DENSE_CELLS, Layout, LexerTables, Tables, terminal_code};
use crate::grammar::{Grammar, TerminalId};
use crate::lexer::{LexerDfa, LexerSpec};
use crate::lr::automaton::Automaton;
use crate::support::FastMap;
use crate::support::diagnostic::Diagnostic;
use builder::Builder;
use latin1::Latin1;
use nlalr_runtime::ParseError;
use nlalr_runtime::internal::{self as runtime, Lexer, Source, Text};
use nlalr_runtime::lexer::Token;

/// A syntax error. A location is a byte offset in a text, or an index in a list of terminals.
pub type SyntaxError<'a> = ParseError<usize, Token<'a>, &'static str>;

/// What came of one input.
#[derive(Debug)]
pub struct Outcome<'a> {
    /// The tree, if the parse came to its end, with or without the help of `!`.
    pub tree: Option<Tree<'a>>,
    /// The errors recovered from, then the one that ended the parse if one did.
    pub errors: Vec<SyntaxError<'a>>,
    /// What is wrong, if the lexer's error ended the parse.
    pub fault: Option<Fault>,
    /// Every step of the parser.
    pub trace: Vec<TraceEvent>,
    /// How many times a lookahead automaton read a token.
    pub lookahead_steps: usize,
    /// How many steps trials took.
    pub trial_steps: usize,
    /// How many bytes the lexer read past the ends of tokens.
    pub lexer_overreach: usize,
}

/// A parser that needs no compiler.
#[derive(Debug)]
pub struct Interpreter<'g> {
    grammar: &'g Grammar,
    tables: Tables,
    /// The tables for diagnoses, if those are others.
    twin: Option<Tables>,
    names: Vec<&'g str>,
    terminals_by_name: FastMap<&'g str, TerminalId>,
    lexer: Option<LexerTables>,
    reads_bytes: bool,
}

impl<'g> Interpreter<'g> {
    /// A parser whose input is names of terminals.
    pub fn new(grammar: &'g Grammar, automaton: &Automaton) -> Result<Self, Diagnostic> {
        let tables = Tables::new(grammar, automaton, &Layout::uniform(grammar), DENSE_CELLS)?;
        Ok(Self::from_tables(grammar, tables))
    }

    /// Like [`Interpreter::new`], on tables that keep every value, as [`Layout::uniform`] does.
    pub fn from_tables(grammar: &'g Grammar, tables: Tables) -> Self {
        let mut terminals_by_name = FastMap::default();
        let in_input =
            |&(id, _): &(_, _)| id != TerminalId::END && Some(id) != grammar.error_terminal;
        for (id, terminal) in grammar.terminals.entries().filter(in_input) {
            terminals_by_name.entry(terminal.name.as_str()).or_insert(id);
            // The quoted form wins, so that `"ID"` and `ID` can both be named.
            terminals_by_name.insert(terminal.display.as_str(), id);
        }
        Self {
            grammar,
            tables,
            twin: None,
            names: Tables::names(grammar),
            terminals_by_name,
            lexer: None,
            reads_bytes: false,
        }
    }

    /// Makes [`Interpreter::parse_text`] use the built-in lexer.
    pub fn with_lexer(self, spec: &LexerSpec, dfa: &LexerDfa) -> Result<Self, Diagnostic> {
        Ok(Self { lexer: Some(LexerTables::new(spec, dfa)?), reads_bytes: spec.bytes, ..self })
    }

    /// Makes diagnoses and lossless trees use the result of `methods::canonical_twin`.
    pub fn with_twin(self, twin: Option<&Automaton>) -> Result<Self, Diagnostic> {
        let twin = twin.map(|twin| {
            Tables::new(self.grammar, twin, &Layout::uniform(self.grammar), DENSE_CELLS)
        });
        Ok(Self { twin: twin.transpose()?, ..self })
    }

    /// Parses `text` as the start with this index. Without a lexer, it holds names of terminals
    /// between blanks. For a lexer of bytes, it has a character for each, as in Latin-1.
    pub fn parse_text<'a>(&'a self, start: usize, text: &'a str) -> Outcome<'a> {
        let Some(lexer) = &self.lexer else {
            return self.parse_tokens(start, self.words(text));
        };
        if !self.reads_bytes {
            return self.lex(start, lexer, text, text);
        }
        let bytes = Latin1::new(text);
        let mut outcome = self.lex(start, lexer, &bytes, text);
        let offset = |index: usize| bytes.offsets[index];
        outcome.errors =
            outcome.errors.into_iter().map(|error| error.map_location(offset)).collect();
        if let Some(Fault { start, end, .. }) = &mut outcome.fault {
            (*start, *end) = (offset(*start), offset(*end));
        }
        outcome
    }

    /// The names of terminals in `text`, as tokens.
    fn words<'a>(&self, text: &'a str) -> impl Iterator<Item = (usize, Token<'a>, usize)> {
        text.split_whitespace().map(move |word| {
            let offset = word.as_ptr() as usize - text.as_ptr() as usize;
            let code = self.terminals_by_name.get(word).map_or(0, |&id| terminal_code(id));
            (offset, Token(code as usize, word), offset + word.len())
        })
    }

    fn lex<'a, X>(&self, start: usize, lexer: &LexerTables, input: X, text: &'a str) -> Outcome<'a>
    where
        X: Text<Value = &'a str, Token = Token<'a>>,
    {
        let runs = lexer.runs();
        let view = lexer.view(&runs);
        let mut lexer = Lexer::new(|| &view, input);
        let outcome = self.run(start, &mut lexer, text, |text| text);
        Outcome { lexer_overreach: lexer.wasted(), fault: lexer.reported(), ..outcome }
    }

    /// Parses `terminals` as the start with this index. `!` and the end marker are no tokens.
    pub fn parse_terminals(&self, start: usize, terminals: &[TerminalId]) -> Outcome<'g> {
        let token = |id| Token(terminal_code(id) as usize, &self.grammar.terminals[id].name);
        let tokens = terminals.iter().enumerate().map(|(index, &id)| (index, token(id), index + 1));
        self.parse_tokens(start, tokens)
    }

    fn parse_tokens<'a>(
        &self,
        start: usize,
        tokens: impl Iterator<Item = (usize, Token<'a>, usize)>,
    ) -> Outcome<'a> {
        self.run(start, source(tokens), "", |token| token.1)
    }

    fn run<'a, S>(
        &self,
        start: usize,
        source: S,
        input: &'a str,
        text: fn(S::Value) -> &'a str,
    ) -> Outcome<'a>
    where
        S: Source<Location = usize, Token = Token<'a>, Error = &'static str>,
    {
        let tables = self.tables.view(&self.names);
        let mut builder = Builder::new(self.grammar, input, text);
        let start = runtime::Start(start as u32);
        let result = runtime::parse(|| &tables, start, source, &mut builder, Builder::reduce);
        builder.finish(result)
    }
}

/// `tokens`, whose numbers are the codes of their terminals, as the driver reads them.
fn source<'a>(
    tokens: impl Iterator<Item = (usize, Token<'a>, usize)>,
) -> impl Source<
    Location = usize,
    Token = Token<'a>,
    Error = &'static str,
    Value = Token<'a>,
    Raw = Token<'a>,
> {
    runtime::external((tokens, Ok, |&Token(code, _): &Token| code as u32, Token::clone), 0)
}
