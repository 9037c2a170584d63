//! Advice on removing a conflict.
//!
//! A declaration or a method is suggested only after it has been tried on the conflict. Declarations
//! are for ambiguities alone: elsewhere they would take sentences out of the language.

use super::{Finding, Verdict};
use crate::grammar::{
    Associativity, Grammar, Level, Notation, Preference, ProductionId, Symbol, TerminalId,
};
use crate::limits::Limits;
use crate::lr::{Choice, Conflict, Facts, surviving_choices};
use crate::methods::{self, Built, Conflicts, Method, OpenConflict, Refusal};
use crate::support::{FastSet, sort_by_key, sorted};

use std::cell::OnceCell;

pub(super) struct Adviser<'a> {
    facts: &'a Facts<'a>,
    refused: &'a Conflicts,
    limits: &'a Limits,

    /// What a stronger method makes of the grammar.
    stronger: OnceCell<(Method, Result<Built, Refusal>)>,
}

/// The productions that `conflicts` may reduce.
fn reductions(conflicts: &[Conflict]) -> FastSet<ProductionId> {
    conflicts.iter().flat_map(|it| &it.choices).filter_map(|choice| choice.production()).collect()
}

fn last_terminal(rhs: &[Symbol]) -> Option<TerminalId> {
    rhs.iter().rev().find_map(|symbol| symbol.terminal())
}

/// Whether the declarations of `grammar` leave one action in each of `conflicts`.
fn settles(grammar: &Grammar, conflicts: &[Conflict]) -> bool {
    conflicts.iter().all(|it| surviving_choices(grammar, it.terminal, &it.choices).len() == 1)
}

impl<'a> Adviser<'a> {
    pub fn new(facts: &'a Facts<'a>, refused: &'a Conflicts, limits: &'a Limits) -> Self {
        Self { facts, refused, limits, stronger: OnceCell::new() }
    }

    pub fn advise(&self, subject: &OpenConflict, finding: &Finding) -> Vec<String> {
        let conflicts = &finding.conflicts[..];
        let advice = if finding.verdict == Verdict::Undecided {
            vec![self.method(conflicts).unwrap_or_else(|| {
                "let the competing rules share what they have in common, so that the choice comes \
                 later, or tell them apart by an earlier token"
                    .into()
            })]
        } else if let Some(cycle) = self.cycle(conflicts) {
            vec![cycle]
        } else if let Some(precedence) = self.precedence(conflicts) {
            vec![precedence]
        } else {
            self.preference(conflicts)
                .into_iter()
                .chain(self.rewriting(&subject.conflict, finding))
                .collect()
        };
        advice.into_iter().map(|text| format!("help: {text}")).collect()
    }

    /// Advice on a rule that derives itself, if one is in the states of `conflicts`.
    fn cycle(&self, conflicts: &[Conflict]) -> Option<String> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let kernels =
            conflicts.iter().flat_map(|it| &self.refused.table.machine.states[it.state].kernel);
        let mut productions = kernels.map(|&item| facts.items[item].production);
        let production = &grammar.productions[productions.find(|&it| facts.is_on_cycle(it))?];
        let rule = &grammar.nonterminals[production.lhs].name;
        let empty = |symbol: &&Symbol| {
            self.facts.is_nullable(**symbol) && **symbol != Symbol::Nonterminal(production.lhs)
        };
        Some(match production.rhs.iter().find(empty).filter(|_| production.rhs.len() > 1) {
            Some(&part) => format!(
                "`{rule}` derives itself, because `{0}` can be empty; make `{0}` read at least one token",
                grammar.display(part)
            ),
            None => format!(
                "`{rule}` derives itself; no declaration helps, so remove an alternative of the cycle"
            ),
        })
    }

    /// One level for all operators that have none, if the conflicts are between operators.
    fn precedence(&self, conflicts: &[Conflict]) -> Option<String> {
        let (facts, machine) = (self.facts, &self.refused.table.machine);
        let mut operators = Vec::new();
        for conflict in conflicts {
            let shifts = conflict.choices.first() == Some(&Choice::Shift);
            let infix = |item: &_| facts.items[*item].dot == 1;
            if !shifts || !conflict.items(facts, machine, Choice::Shift).iter().any(infix) {
                return None;
            }
            operators.push(conflict.terminal);
        }
        let mut changed = facts.grammar.clone();
        for production in reductions(conflicts) {
            let rhs = &changed.productions[production].rhs;
            operators
                .push(last_terminal(rhs).filter(|_| rhs[rhs.len() - 1].nonterminal().is_some())?);
        }
        let mut operators = sorted(operators);
        operators.retain(|&operator| changed.terminals[operator].precedence.is_none());
        sort_by_key(&mut operators, |&operator| changed.terminals[operator].span);
        let level = Some(
            changed.levels.push(Level { associativity: Associativity::Left, span: <_>::default() }),
        );
        operators.iter().for_each(|&operator| changed.terminals[operator].precedence = level);
        for production in
            changed.productions.iter_mut().filter(|it| it.precedence_attribute.is_none())
        {
            if last_terminal(&production.rhs).is_some_and(|it| operators.contains(&it)) {
                production.precedence = level;
            }
        }
        let names: Vec<_> =
            operators.iter().map(|&it| changed.terminals[it].display.as_str()).collect();
        let line = match changed.notation {
            Notation::Yacc => format!("`%left {}`", names.join(" ")),
            Notation::Nlg if changed.levels.len() == 1 => {
                format!("`precedence {{ left {}; }}`", names.join(" "))
            }
            Notation::Nlg => format!("`left {};` in the `precedence` block", names.join(" ")),
        };
        let ranking = if names.len() > 1 {
            "; to rank the operators, give each level a line, loosest first"
        } else {
            ""
        };
        settles(&changed, conflicts).then(|| format!("{line} settles this{ranking}"))
    }

    fn preference(&self, conflicts: &[Conflict]) -> Option<String> {
        let mut changed = self.facts.grammar.clone();
        let mut alternatives = Vec::new();
        let mut written = FastSet::default();
        for id in reductions(conflicts) {
            let production = &mut changed.productions[id];
            // The alternatives of a repetition or a group are not written, and take no attribute.
            let name = &changed.nonterminals[production.lhs].name;
            if name.ends_with(['*', '+', '?', ')', '}']) {
                return None;
            }
            production.preference = Some((Preference::Shift, production.origin.alternative));
            if written.insert(production.origin.alternative) {
                let (lhs, span) = (production.lhs, production.origin.alternative);
                let expansions = changed
                    .productions_of(lhs)
                    .iter()
                    .filter(|&&it| changed.productions[it].origin.alternative == span)
                    .count();
                let whence = if expansions > 1 { "the alternative that gives " } else { "" };
                alternatives.push(format!("{whence}`{}`", changed.display_production(id)));
            }
        }
        let (place, terminal) =
            (alternatives.join(" and "), &changed.terminals[conflicts[0].terminal].display);
        let declaration = match changed.notation {
            Notation::Nlg => format!("`#[prefer(shift)]` on {place}"),
            Notation::Yacc => {
                let terminals =
                    sorted(conflicts.iter().map(|conflict| conflict.terminal).collect());
                let higher = changed.display_terminals(&terminals);
                format!(
                    "`%prec LOW` on {place}, with `%precedence LOW` before a level for {higher},"
                )
            }
        };
        settles(&changed, conflicts).then(|| {
            format!("{declaration} settles this: the parser then always reads on at {terminal}")
        })
    }

    fn rewriting(&self, conflict: &Conflict, finding: &Finding) -> Option<String> {
        let (facts, machine) = (self.facts, &self.refused.table.machine);
        let name = |choice: Choice| {
            Some(
                &facts.grammar.nonterminals[facts.grammar.productions[choice.production()?].lhs]
                    .name,
            )
        };
        let [first, second] = [finding.parses.first()?.choice, finding.parses.get(1)?.choice];
        let rule = name(second)?;
        match name(first) {
            Some(other) if other == rule => {
                Some(format!("two alternatives of `{rule}` overlap; narrow or remove one"))
            }
            Some(other) => Some(format!(
                "`{other}` and `{rule}` both fit here; leave the overlap to one of them"
            )),
            None => {
                let ended =
                    Symbol::Nonterminal(facts.grammar.productions[second.production()?].lhs);
                let begins = conflict
                    .items(facts, machine, first)
                    .iter()
                    .all(|&it| facts.items[it].dot == 0);
                let advice = "put a separator or a terminator there";
                (begins && facts.is_visible(ended)).then(|| {
                    format!(
                        "nothing marks where `{rule}` ends and the next phrase begins; {advice}"
                    )
                })
            }
        }
    }

    /// A method that has none of `conflicts`.
    fn method(&self, conflicts: &[Conflict]) -> Option<String> {
        let grammar = self.facts.grammar;
        let (method, outcome) = self.stronger.get_or_init(|| {
            let (method, lookahead_work) = match self.refused.method {
                Method::Auto => (Method::Lrr(8), self.limits.lookahead_work / 10),
                _ => (Method::Auto, self.limits.lookahead_work),
            };
            (
                method,
                methods::build(grammar, method, &Limits { lookahead_work, ..self.limits.clone() }),
            )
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
