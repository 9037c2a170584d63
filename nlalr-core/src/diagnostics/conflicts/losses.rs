//! Warnings for declarations that lose a sentence.

use super::grammar_text::{GrammarText, attribute, on_alternative};
use super::message::dotted;
use crate::ambiguity::{Parse, Parser, Recogniser, Ruled, Suspect, sample_losses};
use crate::diagnostics::WithExample;
use crate::diagnostics::tuning::{LOSS_SAMPLES, LOSS_WORK, LOSS_WORK_PER_STATE};
use crate::grammar::{Grammar, Notation, Preference, Symbol, TerminalId};
use crate::lr::{Facts, Ruling, Table, ruling};
use crate::methods::{Built, Resolution};
use crate::support::diagnostic::{Diagnostic, Edit, Fix, Span};
use crate::support::{Budget, FastMap, FastSet};
use std::cell::RefCell;

/// The search comes nowhere near this many cells.
const MOST_CELLS: usize = 200_000;

/// More warnings would hide the first, and each takes a search.
const MOST_WARNINGS: usize = 10;

/// A declaration to blame: a `#[prefer]`, or else the level of a token.
type Culprit = Result<Span, TerminalId>;

/// The losses that a short search finds, one for each declaration, unless `#[lossy]` allows them.
pub fn losses(grammar: &Grammar, built: &Built, source: &GrammarText) -> Vec<WithExample> {
    let table = &built.table;
    let ruled = Vec::from_iter(Ruled::all(table).take(MOST_CELLS));
    if ruled.is_empty() {
        return Vec::new();
    }
    let facts = &Facts::new(grammar);
    let culprit = |suspect: &Suspect| -> Culprit {
        grammar.productions[suspect.production]
            .preference
            .map(|(_, span)| span)
            .ok_or(suspect.terminal)
    };
    let found = RefCell::new(Vec::<(Suspect, Parse)>::new());
    let wanted = |suspect: &Suspect| {
        ruling(grammar, suspect.production, suspect.terminal).is_some()
            && found.borrow().iter().all(|(other, _)| culprit(other) != culprit(suspect))
            && !source.allows_loss(grammar.productions[suspect.production].origin.alternative)
    };
    let mut canonical = Recogniser::new(grammar, Parser::Rows(&table.machine, &table.rows));
    let mut actual = Recogniser::new(grammar, Parser::Automaton(&built.automaton));
    let mut judge = |suspect: &Suspect, parse: Parse, budget: &mut Budget| {
        let sentence = parse.sentence();
        let is_lost = grammar.error_terminal.is_none_or(|error| !sentence.contains(&error))
            && parse.is_ruled_out_only_on(facts, table, suspect.terminal)
            && canonical.accepts(parse.start, &sentence, budget) == Ok(false)
            && (suspect.is_forbidden || !canonical.was_forbidden)
            && actual.accepts(parse.start, &sentence, budget) == Ok(false);
        if is_lost {
            found.borrow_mut().push((*suspect, parse));
        }
        found.borrow().len() < MOST_WARNINGS
    };
    let budget = &mut Budget::new(LOSS_WORK + LOSS_WORK_PER_STATE * table.rows.len() as u64);
    sample_losses(facts, table, &ruled, LOSS_SAMPLES, &wanted, &mut judge, budget);
    let warn = |(suspect, parse): (Suspect, Parse)| WithExample {
        diagnostic: warning(facts, built, source, &suspect, &parse),
        start: parse.start,
        example: parse.sentence(),
    };
    found.take().into_iter().map(warn).collect()
}

fn warning(
    facts: &Facts,
    Built { table, settled, .. }: &Built,
    source: &GrammarText,
    suspect: &Suspect,
    parse: &Parse,
) -> Diagnostic {
    let grammar = facts.grammar;
    let (production, token) =
        (&grammar.productions[suspect.production], &grammar.terminals[suspect.terminal]);
    let (rule, terminal) = (grammar.rule_name(suspect.production), &token.display);
    let effect = match ruling(grammar, suspect.production, suspect.terminal) {
        Some(Ruling::Shift) => format!("`{rule}` never ends here before {terminal}"),
        Some(Ruling::Reduce) => format!("`{rule}` always ends here before {terminal}"),
        _ => format!("{terminal} is an error after this"),
    };
    let declaration = if production.preference.is_some() { "a preference" } else { "precedence" };
    let mut diagnostic =
        Diagnostic::warning(format!("{declaration} loses a sentence of the grammar"))
            .primary(production.origin.alternative, effect);
    if let (None, Some(level)) = (production.preference, token.precedence) {
        diagnostic =
            diagnostic.secondary(grammar.levels[level].span, format!("by the level of {terminal}"));
    }
    let example = dotted(grammar, parse);
    diagnostic = diagnostic
        .note(format!("This input fits the rules, and the parser rejects it:\n    {example}"));
    if grammar.notation != Notation::Nlg {
        return diagnostic;
    }

    let keeping = match production.preference {
        Some((_, span)) => soften_preference(source, grammar, table, span),
        None => soften_level(source, grammar, table, suspect.terminal),
    };
    // A split may rest on the declaration, and without that its conflict would be back.
    let is_split = settled.iter().any(|conflict| conflict.by == Resolution::Splitting);
    // So would a conflict in a state that the declaration keeps out of reach.
    let is_hiding =
        table.contested.iter().any(|conflict| !table.reachable.contains(conflict.state));
    // Nor is one edit enough if another declaration stands in the sentence's way too.
    match keeping.filter(|_| !is_split && !is_hiding && parse.is_ruled_out_once(facts, table)) {
        Some(edits) => diagnostic
            .fixes
            .push(Fix::new("to keep it, try the same choice first and the other after it", edits)),
        None => diagnostic.notes.push(format!(
            "help: to keep it, declare nothing for {terminal} here, and mark the alternative with \
             `#[try(shift)]` or `#[try(reduce)]`"
        )),
    }
    if let Some((rule, alternative)) = source.around(production.origin.alternative) {
        let edit = match production.preference {
            Some(_) => on_alternative(alternative, "#[lossy]"),
            None => source.on_rule(rule, "#[lossy]"),
        };
        diagnostic.fixes.push(Fix::new("if the loss is meant, say so", vec![edit]));
    }
    diagnostic
}

/// `#[try(..)]` in place of the `#[prefer(..)]` at `span`.
fn soften_preference(
    source: &GrammarText,
    grammar: &Grammar,
    table: &Table,
    span: Span,
) -> Option<Vec<Edit>> {
    for conflict in &table.contested {
        for production in conflict.reductions().into_iter().map(|id| &grammar.productions[id]) {
            // A level would take over where the preference has gone, and a mark would order more.
            let is_plain = production.trial.is_none()
                && production.precedence.is_none()
                && conflict.has_shift()
                && conflict.choices.len() == 2;
            (is_plain || production.preference.is_none_or(|(_, own)| own != span)).then_some(())?;
        }
    }
    let start = span.start as usize + source.text[span.range()].find("prefer")?;
    Some(vec![Edit { span: Span::new(start, start + "prefer".len()), text: "try".into() }])
}

/// Takes `terminal` off its level, and marks each alternative with what that level decided for it.
/// The alternatives that had their level from it keep that under a name.
fn soften_level(
    source: &GrammarText,
    grammar: &Grammar,
    table: &Table,
    terminal: TerminalId,
) -> Option<Vec<Edit>> {
    let token = &grammar.terminals[terminal];
    let line = source.file().precedence.get(token.precedence?.0 as usize)?;
    let operator = line.operators.iter().find(|operator| operator.spelling.text() == token.name)?;
    let name =
        (1..).map(|number| format!("LEVEL{number}")).find(|name| !source.text.contains(name))?;
    let (mut marks, mut named, mut edits) = (FastMap::default(), FastSet::default(), Vec::new());
    for conflict in table.contested.iter().filter(|conflict| conflict.has_shift()) {
        for id in conflict.reductions() {
            let production = &grammar.productions[id];
            let Some(ruling) =
                ruling(grammar, id, conflict.terminal).filter(|_| production.preference.is_none())
            else {
                continue;
            };
            let takes_level = production.precedence_attribute.is_none()
                && production.rhs.contains(&Symbol::Terminal(terminal));
            named.extend(
                (takes_level && production.precedence == token.precedence)
                    .then_some(production.origin.alternative),
            );
            let mark = match ruling {
                _ if conflict.terminal != terminal => continue,
                Ruling::Shift => Preference::Shift,
                Ruling::Reduce => Preference::Reduce,
                Ruling::Error => return None,
            };
            if production.trial.is_some()
                || conflict.choices.len() > 2
                || *marks.entry(production.origin.alternative).or_insert(mark) != mark
            {
                return None;
            }
        }
    }
    for (&span, mark) in &marks {
        edits.push(on_alternative(source.alternative(span)?.1, mark.attribute("try").as_str()));
    }
    for &span in &named {
        edits.push(on_alternative(source.alternative(span)?.1, &format!("#[prec({name})]")));
    }
    for alternative in source.file().rules.iter().flat_map(|rule| &rule.alternatives) {
        let argument = attribute(&alternative.attributes, "prec").and_then(|prec| prec.argument());
        if let Some(argument) =
            argument.filter(|argument| argument.key.spelling == operator.spelling)
        {
            edits.push(Edit { span: argument.key.span, text: name.clone() });
        }
    }
    let first = match (edits.len() > marks.len(), line.operators.len()) {
        (true, _) => Edit { span: operator.span, text: name },
        (false, 1) => return None,
        (false, _) => Edit { span: operator.span, text: String::new() },
    };
    edits.insert(0, first);
    Some(edits)
}
