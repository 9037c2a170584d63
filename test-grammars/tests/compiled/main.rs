//! Generates parsers while the tests run, and hands them to the compiler.

mod bounds;
mod corpus;
mod fast_code;
mod lexing;
mod lints;
mod manual;
mod marked;
mod memory;
mod messages;
mod methods;
mod rules;
mod rust;
mod trials;
mod workshop;
