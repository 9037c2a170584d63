//! A language with keywords, comments and tiers of operators, parsed into a boxed tree.

use crate::race::Race;

parsers!(language);

#[derive(Debug, PartialEq)]
pub struct Function<'a>(pub &'a str, pub Vec<&'a str>, pub Vec<Statement<'a>>);

#[derive(Debug, PartialEq)]
pub enum Statement<'a> {
    Let(&'a str, Box<Expression<'a>>),
    If(Box<Expression<'a>>, Vec<Self>, Option<Vec<Self>>),
    While(Box<Expression<'a>>, Vec<Self>),
    Return(Box<Expression<'a>>),
    Assign(&'a str, Box<Expression<'a>>),
    Evaluate(Box<Expression<'a>>),
}

#[derive(Debug, PartialEq)]
pub enum Expression<'a> {
    Name(&'a str),
    Number(u64),
    Text(&'a str),
    #[expect(clippy::vec_box, reason = "every expression is boxed, as in most trees")]
    Call(&'a str, Vec<Box<Self>>),
    Unary(&'a str, Box<Self>),
    Binary(Box<Self>, &'a str, Box<Self>),
}

pub fn run() {
    let text = &crate::inputs::language::text(4_000_000);
    Race::throughput("A language, building a boxed tree", text.len(), "MB/s")
        .entry("nlalr", || nlalr::ProgramParser::new().parse(text).unwrap())
        .entry("LALRPOP, tables", || tables::ProgramParser::new().parse(text).unwrap())
        .entry("LALRPOP, ascent", || ascent::ProgramParser::new().parse(text).unwrap())
        .run();
}
