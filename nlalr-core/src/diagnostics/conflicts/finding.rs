//! What is found out about a refusal.

use crate::ambiguity::Parse;
use crate::grammar::TerminalId;
use crate::lr::Conflict;
use crate::support::diagnostic::Diagnostic;
use std::fmt;

/// One reason for a refusal.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The message.
    pub diagnostic: Diagnostic,
    /// What was found, if the reason is a conflict.
    pub conflict: Option<Finding>,
}

/// What is known of the conflicts with one cause.
#[derive(Clone, Debug)]
pub struct Finding {
    /// Whether they are an ambiguity.
    pub verdict: Verdict,
    /// A sentence with two trees, or else an input that leads to the conflict, with its terminal.
    pub example: Vec<TerminalId>,
    /// The two trees, or else a sentence for each action that has one.
    pub parses: Vec<Parse>,
    /// The conflicts. The example is for the first.
    pub conflicts: Vec<Conflict>,
}

/// Whether a conflict is known to be an ambiguity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// A sentence has two trees that the declared choices allow.
    Ambiguous,
    /// No such sentence was found.
    Undecided,
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Ambiguous { "ambiguous" } else { "undecided" })
    }
}
