//! Example parsers, written as any user of nlalr would. `examples/` runs each on a file.

pub mod command;
pub mod counting;
pub mod java;
pub mod json;
pub mod lua;
pub mod python;
pub mod script;
pub mod settings;
pub mod toml;
pub mod yacc;
