//! Checks how alternatives select and name their values.

use super::names;
use crate::frontend::nlg::syntax::tree::{Action, Alternative, Binding, Name};
use crate::support::diagnostic::{Diagnostic, Span};

/// With `tree`, a name needs no action.
pub fn check(alternatives: &[Alternative], tree: bool, log: &mut Vec<Diagnostic>) {
    let mut next_with_action = None;
    for alternative in alternatives.iter().rev() {
        let (bound, named) = bound_names(alternative);
        names::check_distinct(&bound, "values", log);
        if alternative.action.is_some() {
            next_with_action = Some(alternative);
        }
        let Some(named) = named else { continue };
        let mut symbols = alternative.symbols.iter();
        if let Some(chosen) = symbols.find(|symbol| matches!(symbol.binding, Binding::Chosen)) {
            log.push(
                Diagnostic::error("an alternative cannot mix `<X>` with `<name:X>`")
                    .primary(chosen.span, "give this a name too, or drop its angle brackets")
                    .secondary(named, ""),
            );
        }
        if alternative.action.is_some() || tree {
            continue;
        }
        log.push(
            match next_with_action.filter(|&next| names::has_room(log) && wants(next, &bound)) {
                Some(next) => {
                    Diagnostic::error("a stray `,` cuts this alternative off from its action")
                        .primary(
                            alternative.separator,
                            "remove it, or put it in quotes if it is a terminal",
                        )
                        .secondary(next.span, "this is an alternative of its own")
                }
                None => Diagnostic::error("a value is named, but there is no action to use it")
                    .primary(named, "add `=> ...`, or drop the name and write `<X>`"),
            },
        );
    }
}

/// Whether `alternative` names a value, but has no action.
pub fn has_idle_names(alternative: &Alternative) -> bool {
    let is_named = |binding: &Binding| matches!(binding, Binding::Named(_));
    alternative.action.is_none()
        && alternative.symbols.iter().any(|symbol| is_named(&symbol.binding))
}

/// The names that `alternative` binds, and its first pattern.
fn bound_names(alternative: &Alternative) -> (Vec<&Name>, Option<Span>) {
    let (mut bound, mut first) = (Vec::new(), None);
    for symbol in &alternative.symbols {
        if let Binding::Named(pattern) = &symbol.binding {
            first = first.or(Some(pattern.span()));
            pattern.names(&mut bound);
        }
    }
    (bound, first)
}

/// Whether the action of `alternative` reads the first of `names` without binding it, or has fields
/// to fill and no names of its own.
fn wants(alternative: &Alternative, names: &[&Name]) -> bool {
    let (Some(Action::Code(code)), [name, ..]) = (&alternative.action, names) else { return false };
    let (own, _) = bound_names(alternative);
    let mut words = code.text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    (words.any(|word| word == name.text) && own.iter().all(|own| own.text != name.text))
        || (own.is_empty() && code.text.contains("{<>}"))
}
