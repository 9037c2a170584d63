//! The words of a conflict's diagnostic.

use super::finding::{Finding, Verdict};
use super::reasons::Reasons;
use super::trees::{Comparison, spell};
use crate::ambiguity::Parse;
use crate::grammar::{Grammar, TerminalId};
use crate::lr::{Choice, Conflict, Facts};
use crate::methods::{Conflicts, OpenConflict};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::sorted;

/// At most this many alternatives are underlined for one action.
const MOST_LABELS: usize = 4;

/// A headline names at most this many rules.
const MOST_NAMES: usize = 2;

pub(super) fn describe(
    facts: &Facts,
    refused: &Conflicts,
    reasons: &Reasons,
    subject: &OpenConflict,
    finding: &Finding,
) -> Diagnostic {
    let (grammar, conflict) = (facts.grammar, &subject.conflict);
    let (mut diagnostic, choices) = match &finding.parses[..] {
        [first, second] if finding.verdict == Verdict::Ambiguous => {
            (ambiguous(grammar, [first, second]), vec![first.choice, second.choice])
        }
        parses => {
            let diagnostic =
                undecided(grammar, conflict, parses).note(reasons.undecided(subject, parses));
            (diagnostic, conflict.choices.clone())
        }
    };
    diagnostic = underline(facts, refused, conflict, &choices, diagnostic);
    diagnostic.notes.extend(reasons.cycle(&finding.conflicts));
    diagnostic.notes.extend(extent(grammar, &finding.conflicts));
    diagnostic
}

fn action(grammar: &Grammar, choice: Choice) -> String {
    match choice {
        Choice::Shift => "read on".into(),
        Choice::Reduce(production) if grammar.productions[production].rhs.is_empty() => {
            format!("take an empty `{}`", grammar.rule_name(production))
        }
        Choice::Reduce(production) => format!("end `{}`", grammar.display_production(production)),
    }
}

fn ambiguous(grammar: &Grammar, parses: [&Parse; 2]) -> Diagnostic {
    two_trees(grammar, parses, |rule| {
        Diagnostic::error(format!(
            "ambiguous grammar: `{rule}` can read the same input in two ways"
        ))
    })
}

/// Shows `parses` below the `headline` for the rule in which they differ.
pub(super) fn two_trees(
    grammar: &Grammar,
    parses: [&Parse; 2],
    headline: impl FnOnce(&str) -> Diagnostic,
) -> Diagnostic {
    let comparison = Comparison::new(grammar, parses);
    let example = match spell(grammar, &parses[0].sentence()) {
        text if text.is_empty() => "The empty input has two trees.".into(),
        text => format!("This input has two trees:\n    {text}"),
    };
    let brackets = comparison.bracketed().unwrap_or_default();
    let reading = |side: usize, title: &str| {
        let drawing = comparison.drawing(side).join("\n    ");
        format!("{}\n    {drawing}", format!("{title}  {}", brackets[side]).trim_end())
    };
    headline(comparison.rule())
        .note(example)
        .note(reading(0, "One tree:"))
        .note(reading(1, "The other:"))
}

/// The sentence of `parse` with a dot at the conflict.
pub(super) fn dotted(grammar: &Grammar, parse: &Parse) -> String {
    let sentence = parse.sentence();
    let (before, after) = sentence.split_at(parse.prefix_length());
    format!("{} • {}", spell(grammar, before), spell(grammar, after)).trim().into()
}

fn question(grammar: &Grammar, conflict: &Conflict) -> String {
    let names = conflict
        .reductions()
        .into_iter()
        .map(|production| format!("`{}`", grammar.rule_name(production)));
    let mut rules: Vec<_> = names.collect();
    rules.dedup();
    if rules.len() > MOST_NAMES + 1 {
        let more = rules.len() - MOST_NAMES;
        rules.splice(MOST_NAMES.., [format!("{more} more")]);
    }
    let subject = match &rules[..] {
        _ if conflict.has_shift() => format!("whether {}", rules.join(" or ")),
        [rule] => format!("which alternative of {rule}"),
        _ => format!("which of {}", rules.join(" and ")),
    };
    format!("{subject} ends before {}", grammar.terminals[conflict.terminal].display)
}

fn undecided(grammar: &Grammar, conflict: &Conflict, parses: &[Parse]) -> Diagnostic {
    let question = question(grammar, conflict);
    let diagnostic = Diagnostic::error(format!("conflict: cannot decide {question}"));
    let prefix = |parse: &Parse| parse.sentence()[..parse.prefix_length()].to_vec();
    let mut text = match parses {
        [] => return diagnostic,
        [first, second, ..] if prefix(first) != prefix(second) => {
            "The parser is in the same state at each dot, but must act differently:".into()
        }
        [first, ..] if first.prefix_length() == 0 => {
            "At the start of the input, what follows decides:".into()
        }
        [first, ..] => format!("After `{}`, what follows decides:", spell(grammar, &prefix(first))),
    };
    let sentences: Vec<_> = parses.iter().map(|parse| dotted(grammar, parse)).collect();
    let width =
        sentences.iter().map(|sentence| sentence.chars().count()).max().unwrap_or(0).min(60);
    for (sentence, parse) in sentences.iter().zip(parses) {
        text += &format!("\n    {sentence:width$}  → {}", action(grammar, parse.choice));
    }
    for &choice in
        conflict.choices.iter().filter(|&&choice| parses.iter().all(|parse| parse.choice != choice))
    {
        text += &format!("\nNo input was found that needs to {} here.", action(grammar, choice));
    }
    diagnostic.note(text)
}

/// Labels the alternatives that compete. One that competes with itself gets both messages.
fn underline(
    facts: &Facts,
    refused: &Conflicts,
    conflict: &Conflict,
    choices: &[Choice],
    mut diagnostic: Diagnostic,
) -> Diagnostic {
    let grammar = facts.grammar;
    let terminal = &grammar.terminals[conflict.terminal].display;
    let mut labels = Vec::<(Span, Vec<(Choice, String)>)>::new();
    let mut inlined = Vec::new();
    for &choice in choices.iter().rev() {
        for item in
            conflict.items(facts, &refused.table.machine, choice).into_iter().take(MOST_LABELS)
        {
            let item = &facts.items[item];
            let (body, rule) =
                (&grammar.productions[item.production], grammar.rule_name(item.production));
            let message = match choice {
                Choice::Shift if conflict.terminal == TerminalId::END => {
                    "the input can end here".into()
                }
                Choice::Shift if item.dot == 0 => format!("`{rule}` can begin with {terminal}"),
                Choice::Shift => format!("`{rule}` can go on with {terminal}"),
                Choice::Reduce(_) if body.rhs.is_empty() => {
                    format!("`{rule}` can be empty before {terminal}")
                }
                Choice::Reduce(_) => format!("`{rule}` can end before {terminal}"),
            };
            let span = body.origin.alternative;
            let known = labels.iter().position(|label| label.0 == span).unwrap_or(labels.len());
            labels.extend((known == labels.len()).then_some((span, Vec::new())));
            let messages = &mut labels[known].1;
            if messages.last().is_none_or(|last| last.0 != choice && last.1 != message) {
                messages.push((choice, message));
            }
            inlined.extend(&body.origin.inlined);
        }
    }
    for (span, messages) in &labels {
        let messages: Vec<_> = messages.iter().map(|(_, message)| message.as_str()).collect();
        diagnostic = diagnostic.primary(*span, messages.join(", and "));
    }
    inlined.retain(|inner| !labels.iter().any(|(outer, _)| outer.to(*inner) == *outer));
    sorted(inlined)
        .into_iter()
        .take(MOST_LABELS)
        .fold(diagnostic, |diagnostic, span| diagnostic.secondary(span, "with this inlined"))
}

/// What else the same cause touches.
fn extent(grammar: &Grammar, conflicts: &[Conflict]) -> Option<String> {
    let (first, others) = conflicts.split_first().filter(|(_, others)| !others.is_empty())?;
    let terminals = sorted(others.iter().map(|conflict| conflict.terminal).collect());
    let choices = others.iter().flat_map(|conflict| &conflict.choices);
    let productions = choices
        .filter(|choice| !first.choices.contains(choice))
        .filter_map(|choice| choice.production());
    let spans = sorted(
        productions.map(|production| grammar.productions[production].origin.alternative).collect(),
    );
    let plural = |count: usize, noun: &str| {
        format!("{count} more {noun}{}", if count == 1 { "" } else { "s" })
    };
    let alternatives = if spans.is_empty() {
        String::new()
    } else {
        format!(", in {}", plural(spans.len(), "alternative"))
    };
    Some(format!(
        "The same cause makes {}, before {}{alternatives}.",
        plural(others.len(), "conflict"),
        grammar.display_terminals(&terminals)
    ))
}
