//! What parsers made by nlalr need at run time: `no_std`, with `alloc` and no dependencies.
//!
//! Users meet [`ParseError`], [`nlalr_mod!`], [`report`] for messages with a source line,
//! [`diagnosis`] for errors in the language's own words, [`repair`] for the results of automatic
//! repair, and [`tree`] for lossless trees.
//!
//! The examples in these pages call a `parser` of this grammar:
//!
//! ```text
//! #[tree]
//! #[repair]
//! #[tokens]
//! grammar;
//!
//! match { r"\s+" => {}, r"#[^\n]*" => {}, r"[a-z]+" => NAME, r"[0-9]{1,9}" => NUMBER, _ }
//!
//! pub Settings = Setting*;
//! Setting: (&'input str, u32) = <key:NAME> "=" <value:NUMBER> ";" => (key, value.parse().unwrap());
//! ```

#![no_std]

extern crate alloc;

pub mod diagnosis;
mod driver;
mod error;
mod gss;
pub mod lexer;
mod recovery;
pub mod repair;
pub mod report;
mod tables;
pub mod tree;

pub use error::{ErrorRecovery, ParseError};

/// What generated code and the generator use. It changes with them and is promised to nobody else.
#[doc(hidden)]
pub mod internal {
    pub use crate::diagnosis::describe::{diagnose, diagnose_text, expected_after};
    pub use crate::diagnosis::reword::reword;
    pub use crate::driver::{Code, NoCode, Steps, Stopped, parse_with_code};
    pub use crate::driver::{Event, Failure, Operands, Stacks, broken, parse, pop, singleton, top};
    pub use crate::gss::viable_prefix::Recognizer;
    pub use crate::lexer::changed_tokens::ChangedTokens;
    pub use crate::lexer::conditions::Conditions;
    pub use crate::lexer::external::{Origin, external, external_or_error};
    pub use crate::lexer::layout::Layout;
    pub use crate::lexer::source::Source;
    pub use crate::lexer::source_text::SourceText;
    pub use crate::lexer::stream::Lexer;
    pub use crate::lexer::tables::{LexerTables, Match, ModeSwitch, Outcome, Run};
    pub use crate::lexer::text::Text;
    pub use crate::lexer::tokens::Vocabulary;
    pub use crate::lexer::tolerant::TolerantLexer;
    pub use crate::lexer::until::Closers;
    pub use crate::recovery::longest_sentence::longest_sentence;
    pub use crate::repair::repair;
    pub use crate::tables::glossary::{Glossary, Language};
    pub use crate::tables::*;
    pub use crate::tree::build::{tree, tree_of_tokens};
    pub use crate::tree::shapes::Shapes;

    // A grammar's imports may hide the prelude, so generated code takes these from here.
    pub use alloc::vec::Vec;
    pub use core::clone::Clone;
    pub use core::convert::Into;
    pub use core::default::Default;
    pub use core::iter::{IntoIterator, Iterator};
    pub use core::marker::PhantomData;
    pub use core::option::Option::{self, None, Some};
    pub use core::result::Result::{self, Err, Ok};
}

/// Declares a module that holds the parser generated from a grammar.
///
/// `nlalr_mod!(calculator)` takes the output of `src/calculator.nlg`. For a grammar in a folder,
/// give the output's path below `OUT_DIR`, with or without a leading `/`. Attributes and a visibility
/// go before the name.
///
/// ```ignore
/// nlalr_runtime::nlalr_mod!(calculator);
/// nlalr_runtime::nlalr_mod!(pub query, "/syntax/query.rs");
/// ```
#[macro_export]
macro_rules! nlalr_mod {
    ($(#[$attribute:meta])* $visibility:vis $name:ident $(,)?) => {
        $crate::nlalr_mod!($(#[$attribute])* $visibility $name, concat!(stringify!($name), ".rs"));
    };
    ($(#[$attribute:meta])* $visibility:vis $name:ident, $path:expr $(,)?) => {
        $(#[$attribute])*
        $visibility mod $name {
            include!(concat!(env!("OUT_DIR"), "/", $path));
        }
    };
}

/// Declares the struct of a parser. Lints pass over what another crate's macro declares, so it needs
/// no `#[allow]`, which a `#![forbid]` would refuse.
#[doc(hidden)]
#[macro_export]
macro_rules! parser_struct {
    ($(#[$attribute:meta])* $visibility:vis $name:ident) => {
        $(#[$attribute])*
        $visibility struct $name {
            _private: (),
        }
    };
}

/// [`nlalr_mod!`] under the name that LALRPOP's users know.
#[macro_export]
macro_rules! lalrpop_mod {
    ($($arguments:tt)*) => {
        $crate::nlalr_mod!($($arguments)*);
    };
}
