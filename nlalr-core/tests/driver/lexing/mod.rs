//! What the built-in lexer offers beyond plain patterns.

mod also;
mod contextual;
mod layout;
mod modes;
mod patterns;
mod warnings;

use crate::Subject;
use nlalr_core::backend::interpret::{Node, Outcome};
use nlalr_runtime::ParseError;

fn subject(rules: &str) -> Subject {
    let text = if rules.contains("grammar;") { rules.into() } else { format!("grammar; {rules}") };
    Subject::new(&text, "auto").expect("the grammar is refused")
}

/// The leaves of the tree in order, each with its terminal and its text.
fn leaves<'a>(subject: &'a Subject, outcome: &Outcome<'a>) -> Option<Vec<(&'a str, &'a str)>> {
    let tree = outcome.tree.as_ref()?;
    let (mut leaves, mut pending) = (Vec::new(), vec![tree.root]);
    while let Some(node) = pending.pop() {
        match &tree.nodes[node] {
            Node::Token { terminal, text } => {
                leaves.push((&*subject.typed.bare.terminals[*terminal].name, *text))
            }
            Node::Phrase { children, .. } => pending.extend(children.iter().rev()),
        }
    }
    Some(leaves)
}

impl Subject {
    /// The tokens of `text`, each as `name:text` or as just one of those; or else its error.
    fn shown(&self, text: &str) -> String {
        let interpreter = self.interpreter();
        let outcome = interpreter.parse_text(0, text);
        let show = |&(name, text): &(&str, &str)| match name == text || text.trim().is_empty() {
            true => name.to_string(),
            false => format!("{name}:{text}"),
        };
        match (leaves(self, &outcome), outcome.fault, outcome.errors.last()) {
            (Some(leaves), ..) => Vec::from_iter(leaves.iter().map(show)).join(" "),
            (_, Some(fault), _) => format!("{:?} at {}", fault.kind, fault.start),
            (.., Some(ParseError::UnrecognizedToken { token: (start, token, _), .. })) => {
                format!("unexpected `{token}` at {start}")
            }
            _ => "unexpected end".into(),
        }
    }

    #[track_caller]
    fn check(&self, cases: &[(&str, &str)]) {
        for (text, expected) in cases {
            assert_eq!(self.shown(text), *expected, "on {text:?}");
        }
    }
}
