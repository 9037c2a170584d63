//! Lines such as `width = 3;`. The examples in the runtime's documentation use this parser.

nlalr_runtime::nlalr_mod!(grammar, "/settings/grammar.rs");
pub use grammar::{SettingsParser, tree};
