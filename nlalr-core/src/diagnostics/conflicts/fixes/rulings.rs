//! Settling an ambiguity by a level or a `#[prefer]`, where that loses nothing.

use super::{Adviser, reductions};
use crate::ambiguity::{
    Parse, Parser, Recogniser, Ruled, Survey, Suspect, sample_losses, short_loss,
};
use crate::diagnostics::conflicts::causes::{going_on, operand};
use crate::diagnostics::conflicts::grammar_text::on_alternative;
use crate::diagnostics::tuning::{FIX_SAMPLES, FIX_WORK};
use crate::grammar::{Grammar, LevelId, Notation, Preference, TerminalId, TerminalKind};
use crate::lr::{Choice, Conflict, Facts, Table, surviving_choices};
use crate::support::diagnostic::{Edit, Fix};
use crate::support::{Budget, FastMap, FastSet, sort_by_key};

/// With more alternatives to prefer, a mark on their rule is plainer.
const FEW_ALTERNATIVES: usize = 3;

impl Adviser<'_> {
    pub(super) fn are_operators(&self, conflicts: &[Conflict]) -> bool {
        let (facts, machine) = (self.facts, &self.refused.table.machine);
        conflicts
            .iter()
            .all(|conflict| operand(facts, conflict, &going_on(facts, machine, conflict)).is_some())
    }

    /// Levels for the operators of `conflicts` that have none.
    pub(super) fn level(&self, conflicts: &[Conflict], winner: Choice) -> Option<Fix> {
        let operators = self.unranked_operators(conflicts)?;
        let joining = self
            .joining_productions(conflicts, &operators)
            .map(|edits| Fix::new("give each operator the level of its alternative", edits));
        let mut fixes = joining.into_iter().chain(self.new_levels(&operators));
        fixes.find(|fix| self.rules_safely(conflicts, winner, &fix.edits) == Some(true))
    }

    /// The tokens that need a level, in the order of the text.
    pub(super) fn unranked_operators(&self, conflicts: &[Conflict]) -> Option<Vec<TerminalId>> {
        let grammar = self.facts.grammar;
        self.are_operators(conflicts).then_some(())?;
        let mut operators: FastSet<_> =
            conflicts.iter().map(|conflict| conflict.terminal).collect();
        for production in reductions(conflicts).into_iter().map(|id| &grammar.productions[id]) {
            let last = production.rhs.iter().rev().find_map(|symbol| symbol.terminal());
            operators.extend(last.filter(|_| production.precedence.is_none()));
        }
        let mut operators = Vec::from_iter(operators);
        operators.retain(|&operator| grammar.terminals[operator].precedence.is_none());
        sort_by_key(&mut operators, |&operator| grammar.terminals[operator].span);
        Some(operators)
    }

    /// Puts each of the `operators` on the line that `#[prec]` names for the alternative it goes on.
    fn joining_productions(
        &self,
        conflicts: &[Conflict],
        operators: &[TerminalId],
    ) -> Option<Vec<Edit>> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let mut lines = FastMap::<LevelId, String>::default();
        for &operator in operators {
            let conflict = conflicts.iter().find(|conflict| conflict.terminal == operator)?;
            let item = *going_on(facts, &self.refused.table.machine, conflict).first()?;
            let production = &grammar.productions[facts.items[item].production];
            let level = production.precedence_attribute.and(production.precedence)?;
            *lines.entry(level).or_default() += &format!(" {}", self.spelling(operator));
        }
        let join = |(level, names): (LevelId, String)| {
            let line = self.source.file().precedence.get(level.0 as usize)?;
            Some(Edit::insertion(line.operators.last()?.span.end, names))
        };
        lines.into_iter().map(join).collect()
    }

    /// The ways to give all `operators` one new line, the likeliest first.
    pub(super) fn new_levels(&self, operators: &[TerminalId]) -> Vec<Fix> {
        ["left", "right"].into_iter().flat_map(|side| self.new_lines(operators, side)).collect()
    }

    fn new_lines(&self, operators: &[TerminalId], side: &str) -> Vec<Fix> {
        let (grammar, source) = (self.facts.grammar, self.source);
        let names =
            Vec::from_iter(operators.iter().map(|&operator| self.spelling(operator))).join(" ");
        let ranking = if operators.len() > 1 {
            "; to rank them, give each level a line, loosest first"
        } else {
            ""
        };
        let fix = |message: &str, edit| Fix::new(format!("{message}{ranking}"), vec![edit]);
        let (line, lines) = (format!("{side} {names};"), &source.file().precedence);
        let declare = format!("declare the operators `{side}`");
        match (grammar.notation, lines.first().zip(lines.last())) {
            _ if operators.is_empty() => Vec::new(),
            (Notation::Yacc, _) => {
                let rules = source
                    .text
                    .match_indices("%%")
                    .find(|&(at, _)| at == 0 || source.text[..at].ends_with('\n'));
                Vec::from_iter(rules.map(|(at, _)| {
                    fix(&declare, Edit::insertion(at as u32, format!("%{side} {names}\n")))
                }))
            }
            (Notation::Nlg, None) => {
                let end = source.after_semicolon(source.file().header.span.end);
                let end = source.after_comment(end);
                vec![fix(&declare, Edit::insertion(end, format!("\nprecedence {{ {line} }}")))]
            }
            (Notation::Nlg, Some((first, last))) => {
                let separator = source.above(last.span.start, "").text;
                let end = source.after_semicolon(last.span.end);
                let end = if separator.contains('\n') { source.after_comment(end) } else { end };
                vec![
                    fix(
                        "give the operators the tightest level",
                        Edit::insertion(end, format!("{separator}{line}")),
                    ),
                    fix(
                        "give the operators the loosest level",
                        source.above(first.span.start, &line),
                    ),
                ]
            }
        }
    }

    /// How the author writes `terminal`.
    fn spelling(&self, terminal: TerminalId) -> &str {
        let terminal = &self.facts.grammar.terminals[terminal];
        // A regex is displayed with its backslashes doubled.
        if terminal.kind == TerminalKind::Regex {
            &self.source.text[terminal.span.range()]
        } else {
            &terminal.display
        }
    }

    /// A `#[prefer]` on each alternative that may end in `conflicts`.
    pub(super) fn preference(&self, conflicts: &[Conflict], winner: Choice) -> Option<Fix> {
        let spans: FastSet<_> =
            reductions(conflicts).into_iter().map(|id| self.alternative_of(id)).collect();
        if spans.len() > FEW_ALTERNATIVES
            || conflicts.iter().any(|conflict| conflict.choices.len() > 2 || !conflict.has_shift())
        {
            return None;
        }
        let (preference, message) = match winner {
            Choice::Shift => (Preference::Shift, "always read on".into()),
            Choice::Reduce(production) => (
                Preference::Reduce,
                format!("always end `{}`", self.facts.grammar.rule_name(production)),
            ),
        };
        let edit = |span| {
            Some(on_alternative(self.source.alternative(span)?.1, &preference.attribute("prefer")))
        };
        let edits = spans.into_iter().map(edit).collect::<Option<Vec<_>>>()?;
        self.rules_safely(conflicts, winner, &edits)?.then(|| Fix::new(message, edits))
    }

    /// Whether `edits` leave one action in each of `conflicts` and `winner` in the first, change no
    /// cell that was settled, and lose no sentence that a search can find.
    fn rules_safely(&self, conflicts: &[Conflict], winner: Choice, edits: &[Edit]) -> Option<bool> {
        let (grammar, table) = (self.facts.grammar, &self.refused.table);
        // Behind such cycles a ruling can make the parser loop, and no search comes to an end.
        if table.contested.is_empty()
            || !table.behind_empty_cycles().is_empty()
            || grammar.productions.ids().any(|id| self.facts.is_on_cycle(id))
        {
            return None;
        }
        let edited = self.edited(edits)?;
        let symbols = |grammar: &Grammar| {
            Vec::from_iter(
                grammar
                    .productions
                    .iter()
                    .map(|production| (production.lhs, production.rhs.clone())),
            )
        };
        (symbols(&edited) == symbols(grammar)).then_some(())?;
        let open: FastSet<_> = self
            .refused
            .open
            .iter()
            .map(|open| (open.conflict.state, open.conflict.terminal))
            .collect();
        let (mut rows, mut ruled) = (table.rows.clone(), Vec::new());
        for conflict in
            table.contested.iter().filter(|conflict| table.reachable.contains(conflict.state))
        {
            let (before, left) = (
                table.rows[conflict.state].choices(conflict.terminal),
                surviving_choices(&edited, conflict.terminal, &conflict.choices),
            );
            if left != before {
                (open.contains(&(conflict.state, conflict.terminal))
                    && left.iter().all(|choice| before.contains(choice)))
                .then_some(())?;
                rows[conflict.state].restrict(conflict.terminal, &left);
                ruled.push(Ruled { conflict, left });
            }
        }
        let left = |conflict: &Conflict| rows[conflict.state].choices(conflict.terminal);
        let settles = conflicts.iter().all(|conflict| left(conflict).len() == 1)
            && left(&conflicts[0]) == [winner];
        let after = Recogniser::new(grammar, Parser::Rows(&table.machine, &rows));
        Some(settles && self.loses_nothing(self.facts, table, &ruled, after)?)
    }

    /// Whether `after` takes all that the refused table takes, as far as a search can tell. It looks
    /// most closely at the `ruled` cells of `table`.
    pub(super) fn loses_nothing<'r>(
        &'r self,
        facts: &Facts,
        table: &Table,
        ruled: &[Ruled],
        mut after: Recogniser<'r>,
    ) -> Option<bool> {
        self.budget.borrow_mut().spend(2 * FIX_WORK as usize).ok()?;
        let old = &self.refused.table;
        let mut before = Recogniser::new(self.facts.grammar, Parser::Rows(&old.machine, &old.rows));
        let mut is_safe = true;
        let mut judge = |_: &Suspect, parse: Parse, budget: &mut Budget| {
            let sentence = parse.sentence();
            is_safe = after.accepts(parse.start, &sentence, budget) != Ok(false)
                || before.accepts(parse.start, &sentence, budget) == Ok(false);
            is_safe
        };
        let budget = &mut Budget::new(FIX_WORK);
        let is_familiar =
            sample_losses(facts, table, ruled, FIX_SAMPLES, &|_| true, &mut judge, budget);
        // A search that was cut short, or met many readings, is trusted only for familiar shapes.
        if !is_safe || !is_familiar && budget.left() == 0 {
            return Some(false);
        }
        let survey = short_loss(facts, [&mut before, &mut after], &mut Budget::new(FIX_WORK));
        Some(survey == Ok(Survey::Clear) || survey == Ok(Survey::Crowded) && is_familiar)
    }
}
