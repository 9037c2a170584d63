//! From the text of a `.nlg` file to its syntax tree.
//!
//! The parser descends recursively and pulls tokens on demand, since only it knows where Rust code
//! begins. After a fault it resumes at the next declaration, so one run reports several.

mod code;
mod cursor;
mod declarations;
mod lexers;
mod rules;
pub(crate) mod rust;
mod splice;
mod symbols;
mod token;
pub(crate) mod tree;
mod types;

pub use code::code;
pub use cursor::RESERVED;
pub(crate) use declarations::parse;
pub use rust::{documentation, has_keyword, line_starts_in_code};
pub use splice::{FileId, Opened, Role, Spliced};
pub use token::{Kind, Token, is_name, token_at};
