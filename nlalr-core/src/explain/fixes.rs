//! Advice on removing a conflict.
//!
//! A declaration or a method is suggested only after it has been tried on the conflict.
//! Declarations are for ambiguities alone: elsewhere they would take sentences out of the language.

use super::{Finding, Verdict};
use crate::diagnostic::Span;
use crate::grammar::{
    Associativity, Grammar, Level, Notation, Preference, ProductionId, Symbol, TerminalId,
};
use crate::limits::Limits;
use crate::lr::{Choice, Conflict, Facts, ItemId, surviving_choices};
use crate::methods::{self, Built, Conflicts, Method, Refusal};
use crate::support::{FastSet, sort_by_key, sorted};
use std::cell::OnceCell;

const FACTORING: &str = "let the competing rules share what they have in common, so that the \
    choice comes later, or tell them apart by an earlier token";

pub(super) struct Adviser<'a> {
    facts: &'a Facts<'a>,
    refused: &'a Conflicts,
    limits: &'a Limits,
    /// What a stronger method makes of the grammar.
    stronger: OnceCell<(Method, Result<Built, Refusal>)>,
}

/// The productions that `conflicts` may reduce.
fn reductions(conflicts: &[Conflict]) -> FastSet<ProductionId> {
    conflicts.iter().flat_map(Conflict::reductions).collect()
}

fn last_terminal(rhs: &[Symbol]) -> Option<TerminalId> {
    rhs.iter().rev().find_map(|symbol| symbol.terminal())
}

/// Whether `rule` is the name of an `X*` or an `X+`.
fn is_repetition(rule: &str) -> bool {
    rule.ends_with(['*', '+'])
}

/// Whether the declarations of `grammar` leave one action in each of `conflicts`.
fn settles(grammar: &Grammar, conflicts: &[Conflict]) -> bool {
    conflicts.iter().all(|it| surviving_choices(grammar, it.terminal, &it.choices).len() == 1)
}

impl<'a> Adviser<'a> {
    pub fn new(facts: &'a Facts<'a>, refused: &'a Conflicts, limits: &'a Limits) -> Self {
        Self { facts, refused, limits, stronger: OnceCell::new() }
    }

    /// The `help:` notes for `finding`.
    pub fn advise(&self, finding: &Finding) -> Vec<String> {
        let conflicts = &finding.conflicts[..];
        let advice = if finding.verdict == Verdict::Undecided {
            [self.method(conflicts).or(Some(FACTORING.into())), None]
        } else if let Some(only) = self.cycle(conflicts).or_else(|| self.precedence(conflicts)) {
            [Some(only), None]
        } else {
            [self.preference(conflicts), self.rewriting(finding)]
        };
        advice.into_iter().flatten().map(|text| format!("help: {text}")).collect()
    }

    /// Advice on a rule that derives itself, if one is in the states of `conflicts`.
    fn cycle(&self, conflicts: &[Conflict]) -> Option<String> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let machine = &self.refused.table.machine;
        let states = conflicts.chunk_by(|one, next| one.state == next.state);
        let kernels = states.flat_map(|same| &machine.states[same[0].state].kernel);
        let mut productions = kernels.map(|&item| facts.items[item].production);
        let production = &grammar.productions[productions.find(|&it| facts.is_on_cycle(it))?];
        let rule = &grammar.nonterminals[production.lhs].name;
        let empty = |symbol: &&Symbol| {
            self.facts.is_nullable(**symbol) && **symbol != Symbol::Nonterminal(production.lhs)
        };
        let remedy = match production.rhs.iter().find(empty).map(|&part| grammar.display(part)) {
            Some(part) if production.rhs.len() > 1 => {
                format!(", because `{part}` can be empty; make `{part}` read at least one token")
            }
            _ if is_repetition(rule) => {
                ", because what it repeats can be empty; make that read at least one token".into()
            }
            _ => "; no declaration helps, so remove an alternative of the cycle".into(),
        };
        Some(format!("`{rule}` derives itself{remedy}"))
    }

    /// The operators without a level, in the order of the text, if `conflicts` are all between an
    /// operator that ends in an operand and an infix or postfix one.
    fn unranked_operators(&self, conflicts: &[Conflict]) -> Option<Vec<TerminalId>> {
        let (facts, machine) = (self.facts, &self.refused.table.machine);
        let mut operators = Vec::new();
        for conflict in conflicts {
            let infix = |&item: &ItemId| {
                let item = &facts.items[item];
                item.dot == 1 && !is_repetition(facts.grammar.rule_name(item.production))
            };
            if !conflict.has_shift()
                || !conflict.items(facts, machine, Choice::Shift).iter().any(infix)
            {
                return None;
            }
            operators.push(conflict.terminal);
        }
        for production in reductions(conflicts) {
            let rhs = &facts.grammar.productions[production].rhs;
            rhs.last()?.nonterminal()?;
            operators.push(last_terminal(rhs)?);
        }
        let terminals = &facts.grammar.terminals;
        let mut operators = sorted(operators);
        operators.retain(|&operator| terminals[operator].precedence.is_none());
        sort_by_key(&mut operators, |&operator| terminals[operator].span);
        Some(operators)
    }

    /// One new level for all those operators.
    fn precedence(&self, conflicts: &[Conflict]) -> Option<String> {
        let operators = self.unranked_operators(conflicts)?;
        let mut changed = self.facts.grammar.clone();
        let level = Level { associativity: Associativity::Left, span: Span::default() };
        let level = Some(changed.levels.push(level));
        operators.iter().for_each(|&operator| changed.terminals[operator].precedence = level);
        for production in changed.productions.iter_mut() {
            let takes_it = last_terminal(&production.rhs).is_some_and(|it| operators.contains(&it));
            if takes_it && production.precedence_attribute.is_none() {
                production.precedence = level;
            }
        }
        let names = operators.iter().map(|&it| changed.terminals[it].display.as_str());
        let names = names.collect::<Vec<_>>().join(" ");
        let line = match (changed.notation, changed.levels.len()) {
            (Notation::Yacc, _) => format!("`%left {names}`"),
            (Notation::Nlg, 1) => format!("`precedence {{ left {names}; }}`"),
            (Notation::Nlg, _) => format!("`left {names};` in the `precedence` block"),
        };
        let ranking = "; to rank the operators, give each level a line, loosest first";
        let ranking = if operators.len() > 1 { ranking } else { "" };
        settles(&changed, conflicts).then(|| format!("{line} settles this{ranking}"))
    }

    /// The alternative behind `production`, unless it is that of a repetition, a group or a
    /// mid-rule action. Those are not written, and take no attribute.
    fn written_alternative(&self, production: ProductionId) -> Option<String> {
        let grammar = self.facts.grammar;
        if grammar.rule_name(production).ends_with(['*', '+', '?', ')', '}']) {
            return None;
        }
        let span = |id: ProductionId| grammar.productions[id].origin.alternative;
        let mut siblings = grammar.productions_of(grammar.productions[production].lhs).iter();
        let expands = siblings.any(|&other| other != production && span(other) == span(production));
        let whence = if expands { "the alternative that gives " } else { "" };
        Some(format!("{whence}`{}`", grammar.display_production(production)))
    }

    /// Letting the shift win.
    fn preference(&self, conflicts: &[Conflict]) -> Option<String> {
        let mut changed = self.facts.grammar.clone();
        let (mut spans, mut alternatives) = (FastSet::default(), Vec::new());
        for production in reductions(conflicts) {
            let span = changed.productions[production].origin.alternative;
            changed.productions[production].preference = Some((Preference::Shift, span));
            let alternative = self.written_alternative(production)?;
            alternatives.extend(spans.insert(span).then_some(alternative));
        }
        let place = alternatives.join(" and ");
        let terminals =
            changed.display_terminals(&sorted(conflicts.iter().map(|it| it.terminal).collect()));
        let declaration = match changed.notation {
            Notation::Nlg => format!("`#[prefer(shift)]` on {place}"),
            Notation::Yacc => format!(
                "`%prec LOW` on {place}, with `%precedence LOW` before a level for {terminals},"
            ),
        };
        let effect = format!("the parser then always reads on at {terminals}");
        settles(&changed, conflicts).then(|| format!("{declaration} settles this: {effect}"))
    }

    /// A change to the language, by the two actions at which the trees part.
    fn rewriting(&self, finding: &Finding) -> Option<String> {
        let (facts, machine) = (self.facts, &self.refused.table.machine);
        let [first, second] = &finding.parses[..] else { return None };
        let reduced = second.choice.production()?;
        let rule = facts.grammar.rule_name(reduced);
        if let Some(rival) = first.choice.production() {
            return Some(self.overlap(rival, reduced));
        }
        let shifted = finding.conflicts[0].items(facts, machine, Choice::Shift);
        if let Some(operators) = self.operator_rule(reduced, &shifted) {
            return Some(format!(
                "precedence cannot see an operator inside `{operators}`; to rank them, \
                 inline `{operators}` or give each operator an alternative of `{rule}`"
            ));
        }
        let begins_a_phrase = shifted.iter().all(|&item| facts.items[item].dot == 0);
        let ended = Symbol::Nonterminal(facts.grammar.productions[reduced].lhs);
        let advice = format!(
            "nothing marks where `{rule}` ends and the next phrase begins; \
             put a separator or a terminator there"
        );
        (begins_a_phrase && facts.is_visible(ended)).then_some(advice)
    }

    /// Advice on two productions that end together.
    fn overlap(&self, one: ProductionId, other: ProductionId) -> String {
        let grammar = self.facts.grammar;
        let [first, second] = [one, other].map(|it| grammar.rule_name(it));
        let span = |id: ProductionId| grammar.productions[id].origin.alternative;
        if first != second {
            format!("`{first}` and `{second}` both fit here; leave the overlap to one")
        } else if span(one) == span(other) {
            "two of this alternative's optional or inlined parts can read the same input; \
             leave it to one"
                .into()
        } else {
            format!("two alternatives of `{first}` overlap; narrow or remove one")
        }
    }

    /// The `Op` of `reduced`, if that is `E = E Op E` and the `shifted` item is a token of `Op`.
    fn operator_rule(&self, reduced: ProductionId, shifted: &[ItemId]) -> Option<&str> {
        let grammar = self.facts.grammar;
        let (&[item], &[left, middle, right]) = (shifted, &grammar.productions[reduced].rhs[..])
        else {
            return None;
        };
        let operator = &grammar.productions[self.facts.items[item].production];
        let is_operator = middle == Symbol::Nonterminal(operator.lhs) && operator.rhs.len() == 1;
        (is_operator && left == right && left != middle && grammar.notation == Notation::Nlg)
            .then(|| grammar.display(middle))
    }

    /// A method that has none of `conflicts`.
    fn method(&self, conflicts: &[Conflict]) -> Option<String> {
        let grammar = self.facts.grammar;
        let (method, outcome) = self.stronger.get_or_init(|| {
            let (method, lookahead_work) = match self.refused.method {
                Method::Auto => (Method::Lrr(8), self.limits.lookahead_work / 10),
                _ => (Method::Auto, self.limits.lookahead_work),
            };
            let limits = Limits { lookahead_work, ..self.limits.clone() };
            (method, methods::build(grammar, method, &limits))
        });
        let extent = match outcome {
            Ok(_) => "takes this grammar",
            Err(Refusal::Conflicts(left)) if *method == Method::Auto => {
                let left: Vec<_> = left.open.iter().map(|open| open.conflict.clone()).collect();
                reductions(&left)
                    .is_disjoint(&reductions(conflicts))
                    .then_some("settles this conflict")?
            }
            Err(_) => return None,
        };
        Some(match (method, grammar.notation) {
            (Method::Auto, _) => format!("the default method, `auto`, {extent}"),
            (_, Notation::Nlg) => format!("`#[method = \"{method}\"]` before `grammar;` {extent}"),
            (_, Notation::Yacc) => format!("`--method {method}` {extent}"),
        })
    }
}
