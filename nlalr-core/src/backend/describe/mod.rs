//! What trees and messages need to know of a grammar, worked out from its rules alone.
//!
//! | File | Finds |
//! |---|---|
//! | `rules`, `lists` | Which rules are lists, and which only name a terminal |
//! | `labels` | What a message calls each symbol |
//! | `pairs`, `endings`, `glossary` | Brackets, shortest endings, operators and phrases: the runtime's `Glossary` |
//! | `kinds`, `shapes`, `views` | The kinds of a tree, the runtime's `Shapes`, and the typed views |

mod endings;
mod glossary;
mod kinds;
mod labels;
mod lists;
mod pairs;
mod rules;
mod shapes;
mod views;

pub use glossary::Glossary;
pub use kinds::Kind;
pub use rules::Rules;
pub use shapes::Shapes;
pub use views::{Accessor, View, views};
