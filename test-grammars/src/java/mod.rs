//! Java class members, with separate modifiers for fields and methods: unbounded lookahead.

nlalr_runtime::nlalr_mod!(grammar, "/java/grammar.rs");
pub use grammar::{ClassParser, MemberParser};

#[derive(Debug, PartialEq)]
pub struct Class<'input> {
    pub name: &'input str,
    pub members: Vec<Member<'input>>,
}

#[derive(Debug, PartialEq)]
pub enum Member<'input> {
    Field {
        modifiers: Vec<FieldModifier>,
        ty: Type<'input>,
        variables: Vec<Variable<'input>>,
    },
    Method {
        modifiers: Vec<MethodModifier>,
        /// `None` for `void`.
        result: Option<Type<'input>>,
        name: &'input str,
        parameters: Vec<(Type<'input>, &'input str)>,
        throws: Vec<&'input str>,
        body: Option<Vec<Statement<'input>>>,
    },
}

#[derive(Debug, PartialEq)]
pub enum FieldModifier {
    Public,
    Protected,
    Private,
    Final,
    Static,
    Transient,
    Volatile,
}

#[derive(Debug, PartialEq)]
pub enum MethodModifier {
    Public,
    Protected,
    Private,
    Static,
    Abstract,
    Final,
    Native,
    Synchronized,
}

#[derive(Debug, PartialEq)]
pub struct Type<'input> {
    pub name: &'input str,
    pub dimensions: usize,
}

#[derive(Debug, PartialEq)]
pub struct Variable<'input> {
    pub name: &'input str,
    pub value: Option<&'input str>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'input> {
    Return(Option<&'input str>),
    Assign(&'input str, &'input str),
    Evaluate(&'input str),
}
