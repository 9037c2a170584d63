//! Writes down what each nonterminal is, for the stages that see only the bare grammar.

use super::expanded::{Instance, Instances, Term};
use super::kept::Kept;
use super::labels::Labels;
use super::resolved::Piece;
use super::shapes::Shape;
use super::terminals::Terminals;
use crate::frontend::nlg::syntax::tree::Repeat;
use crate::grammar::{
    GrammarParts, MacroInstance, Nonterminal, NonterminalKind, Rule, RuleId, RuleKind, TerminalId,
};
use crate::support::{Id, IdVec};

/// How many inline rules are looked through, to see whether an argument is just a terminal.
const MOST_WRAPPERS: usize = 8;

/// Gives `parts` a nonterminal for each kept rule, and the rules that those belong to.
pub fn declare(
    parts: &mut GrammarParts,
    instances: &Instances,
    kept: &Kept,
    terminals: &Terminals,
    labels: &Labels,
) {
    let mut ids = IdVec::filled(instances.instances.len(), None);
    let mut first_instances = Vec::new();
    for rule in kept.rules.iter() {
        let instance = &instances.instances[rule.instance];
        let rule = *ids[instance.original].get_or_insert_with(|| {
            let kind = match &instance.shape {
                Shape::Rule(_, arguments) if arguments.is_empty() => RuleKind::Written,
                Shape::Rule(written, arguments) => {
                    first_instances.resize(first_instances.len().max(written.index() + 1), None);
                    let first = first_instances[written.index()]
                        .get_or_insert(RuleId::new(parts.rules.len()));
                    let arguments = arguments
                        .iter()
                        .filter_map(|argument| sole_terminal(argument.term, instances, terminals));
                    RuleKind::Instance(MacroInstance {
                        first: *first,
                        arguments: arguments.collect(),
                        is_vector: is_vector(instance),
                    })
                }
                Shape::Repeat(_, Repeat::Star | Repeat::Plus) => RuleKind::Repetition,
                _ => RuleKind::Group,
            };
            let (name, label) = match instance.is_written() {
                true => (instance.owner.text.clone(), labels.of_rule(instance.owner)),
                false => (instance.name.clone(), None),
            };
            parts.rules.push(Rule { name, kind, label })
        });
        let kind = if instance.is_tier { NonterminalKind::Tier } else { NonterminalKind::Whole };
        let (name, span) = (instance.name.clone(), instance.span);
        parts.nonterminals.push(Nonterminal { name, span, rule, kind });
    }
}

/// The terminal that is all that inlining leaves of `term`.
fn sole_terminal(
    mut term: Term,
    instances: &Instances,
    terminals: &Terminals,
) -> Option<TerminalId> {
    for _ in 0..MOST_WRAPPERS {
        let Term::Instance(id) = term else { return Some(terminals.id(term)) };
        let instance = &instances.instances[id];
        let mut parts = instance.parts();
        term = parts.next().filter(|_| instance.inline && parts.next().is_none())?.term;
    }
    None
}

/// Whether its declared type is a `Vec`, a `VecDeque`, a `SmallVec` or the like.
fn is_vector(instance: &Instance) -> bool {
    let Some([Piece::Text(ty), ..]) = instance.ty.as_deref() else { return false };
    ty.split_once('<').is_some_and(|(outermost, _)| outermost.contains("Vec"))
}
