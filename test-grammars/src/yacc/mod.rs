//! Yacc files: two tokens of lookahead, and lexer modes for the embedded C.

nlalr_runtime::nlalr_mod!(grammar, "/yacc/grammar.rs");
pub use grammar::FileParser;

#[derive(Debug, PartialEq)]
pub struct File<'input> {
    pub declarations: Vec<Declaration<'input>>,
    pub rules: Vec<Rule<'input>>,
}

impl File<'_> {
    /// The number of alternatives in all rules.
    pub fn productions(&self) -> usize {
        self.rules.iter().map(|rule| rule.alternatives.len()).sum()
    }
}

#[derive(Debug, PartialEq)]
pub struct Declaration<'input> {
    pub directive: &'input str,
    pub arguments: Vec<&'input str>,
}

#[derive(Debug, PartialEq)]
pub struct Rule<'input> {
    pub name: &'input str,
    pub alternatives: Vec<Vec<Item<'input>>>,
}

#[derive(Debug, PartialEq)]
pub enum Item<'input> {
    Symbol(&'input str),
    Precedence(&'input str),
    Action(&'input str),
}
