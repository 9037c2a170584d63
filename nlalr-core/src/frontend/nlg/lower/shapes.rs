//! What makes two uses one instance, and the alternatives and names that a shape implies.
//!
//! The shapes are LALRPOP's, since any others would put conflicts into grammars that it takes:
//! `X?`, `X*` and groups are inline rules, `X+` is left-recursive, and `X*` is nothing or `X+`.

use super::expanded::{Alternative, Body, Builtin, Choices, InstanceId, Part, Restriction, Term};
use super::resolved::{RuleId, Symbol, SymbolKind};
use crate::frontend::nlg::syntax::tree::{Binding, Repeat, Side};
use crate::support::diagnostic::Span;

/// A symbol without its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Marked {
    pub term: Term,
    /// Whether it is written `<X>`. An argument carries that into the macro.
    pub chosen: bool,
}

/// What makes two uses the same instance.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Shape {
    Rule(RuleId, Vec<Marked>),
    Group(Vec<Marked>),
    /// Its branches, which are groups.
    Choice(Vec<Marked>),
    Not(Vec<Marked>),
    Repeat(Term, Repeat),
    Location(Side),
}

/// An alternative that is not written as one, and takes all its `terms`.
pub fn implied<'file>(terms: &[Term], body: Body<'file>, span: Span) -> Alternative<'file> {
    let parts =
        terms.iter().map(|&term| Part { term, selected: true, pattern: None, span }).collect();
    let (restrictions, choices) = (Vec::new(), Choices::default());
    Alternative { parts, restrictions, body, span, position: 0, choices }
}

/// The alternatives of `item` with a suffix. `list` is the instance of `item+`, if they need it.
pub fn repetition<'file>(
    item: Term,
    repeat: Repeat,
    list: InstanceId,
    span: Span,
) -> Vec<Alternative<'file>> {
    let longer = |terms: &[Term], builtin| implied(terms, Body::Builtin(builtin), span);
    // Trials are greedy: they take the shorter form second.
    let shorter = |terms: &[Term], builtin| Alternative { position: 1, ..longer(terms, builtin) };
    let list = Term::Instance(list);
    match repeat {
        Repeat::Optional => vec![longer(&[item], Builtin::Some), shorter(&[], Builtin::None)],
        Repeat::Plus => {
            vec![shorter(&[item], Builtin::Singleton), longer(&[list, item], Builtin::Append)]
        }
        Repeat::Star => {
            vec![shorter(&[], Builtin::EmptyList), implied(&[list], Body::Default, span)]
        }
    }
}

/// An alternative for each of `symbols`, which expand to `marked`.
pub fn one_each<'file>(symbols: &[Symbol<'file>], marked: &[Marked]) -> Vec<Alternative<'file>> {
    let alternative = |(symbol, marked): (&Symbol, &Marked)| Alternative {
        position: symbol.span.start,
        ..implied(&[marked.term], Body::Default, symbol.span)
    };
    symbols.iter().zip(marked).map(alternative).collect()
}

/// The alternative of `symbols`, which expand to `marked`. It selects the named symbols, else the
/// chosen ones, else all.
pub fn sequence<'file>(
    symbols: &[Symbol<'file>],
    marked: &[Marked],
    span: Span,
) -> Alternative<'file> {
    let any_named = symbols.iter().any(|symbol| matches!(symbol.binding, Binding::Named(_)));
    let any_chosen = marked.iter().any(|marked| marked.chosen);
    let mut whole = implied(&[], Body::Default, span);
    for (symbol, &Marked { term, chosen }) in symbols.iter().zip(marked) {
        if let (SymbolKind::Not(_), Term::Instance(banned)) = (&symbol.kind, term) {
            whole.restrictions.push(Restriction { position: whole.parts.len(), banned });
            continue;
        }
        let pattern =
            if let Binding::Named(pattern) = symbol.binding { Some(pattern) } else { None };
        let selected = if any_named { pattern.is_some() } else { chosen || !any_chosen };
        whole.parts.push(Part { term, selected, pattern, span: symbol.span });
    }
    whole
}
