//! Fixes that are checked by building the grammar again: `#[inline]`, and another method.

use super::{Adviser, reductions};
use crate::ambiguity::{Parser, Recogniser, Ruled};
use crate::diagnostics::conflicts::causes::going_on;
use crate::diagnostics::conflicts::grammar_text::attribute;
use crate::diagnostics::tuning::STATE_COST;
use crate::grammar::{Associativity, Grammar, NonterminalId, Notation, Symbol, TerminalId};
use crate::lr::{Choice, Conflict, Facts, Table};
use crate::methods::{self, Method, Refusal};
use crate::support::diagnostic::{Edit, Fix};
use crate::support::limits::Limits;
use crate::support::{FastSet, sorted};

/// A rule with more productions is not inlined to put a decision off.
const SMALL_RULE: usize = 8;

/// What a declaration decides: where the alternative begins, the token, and whether it is shifted.
type Decision = (u32, TerminalId, bool);

impl Adviser<'_> {
    /// Inlining the rules that may end in `conflicts`, so that the choice comes later.
    pub(super) fn inlining(&self, conflicts: &[Conflict]) -> Option<Fix> {
        let grammar = self.facts.grammar;
        let rules: FastSet<_> =
            reductions(conflicts).iter().map(|&id| grammar.productions[id].lhs).collect();
        rules.iter().all(|&rule| grammar.productions_of(rule).len() <= SMALL_RULE).then_some(())?;
        let edits = rules.iter().map(|&rule| self.inline(rule)).collect::<Option<Vec<_>>>()?;
        let names = Vec::from_iter(
            rules.iter().map(|&rule| format!("`{}`", grammar.nonterminals[rule].name)),
        );
        let message = format!("inline {}, so that the choice comes later", names.join(" and "));
        self.rebuilds_safely(conflicts, &edits, None)?.then(|| Fix::new(message, edits))
    }

    /// Inlining the `Op` of `E = E Op E`, inside which precedence cannot see an operator.
    pub(super) fn inlining_operators(&self, conflicts: &[Conflict], winner: Choice) -> Option<Fix> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let mut operators = self.unranked_operators(conflicts)?;
        let mut rules = FastSet::default();
        for conflict in conflicts {
            let items = going_on(facts, &self.refused.table.machine, conflict).into_iter();
            rules.extend(items.filter_map(|item| facts.items[item].next?.nonterminal()));
        }
        let is_token = |rule: &NonterminalId| {
            grammar
                .productions_of(*rule)
                .iter()
                .all(|&id| matches!(grammar.productions[id].rhs[..], [Symbol::Terminal(_)]))
        };
        (!rules.is_empty() && rules.iter().all(is_token)).then_some(())?;
        let ending = reductions(conflicts).into_iter().flat_map(|id| &grammar.productions[id].rhs);
        rules.extend(ending.filter_map(|symbol| symbol.nonterminal()).filter(is_token));
        for &id in rules.iter().flat_map(|&rule| grammar.productions_of(rule)) {
            let token = grammar.productions[id].rhs[0].terminal()?;
            if grammar.terminals[token].precedence.is_none() && !operators.contains(&token) {
                operators.push(token);
            }
        }
        let edits = rules.iter().map(|&rule| self.inline(rule)).collect::<Option<Vec<_>>>()?;
        let message = format!(
            "inline `{}`, so that precedence sees the operators",
            Vec::from_iter(rules.iter().map(|&rule| &*grammar.nonterminals[rule].name))
                .join("` and `")
        );
        let mut fixes = self.new_levels(&operators);
        for fix in &mut fixes {
            fix.message = format!("{message}, and {}", fix.message);
            fix.edits.extend_from_slice(&edits);
        }
        fixes.extend(operators.is_empty().then(|| Fix::new(message, edits)));
        fixes
            .into_iter()
            .find(|fix| self.rebuilds_safely(conflicts, &fix.edits, Some(winner)) == Some(true))
    }

    fn inline(&self, rule: NonterminalId) -> Option<Edit> {
        let span = self.facts.grammar.nonterminals[rule].span;
        let written = self.source.file().rules.iter().find(|written| written.name.span == span)?;
        let is_free =
            written.visibility.is_none() && attribute(&written.attributes, "inline").is_none();
        is_free.then(|| self.source.on_rule(written, "#[inline]"))
    }

    /// Whether `edits`, which only insert, remove `conflicts`, add none, and leave the declarations
    /// deciding what they did. With a `winner`, they may decide `conflicts` too, the first for it.
    fn rebuilds_safely(
        &self,
        conflicts: &[Conflict],
        edits: &[Edit],
        winner: Option<Choice>,
    ) -> Option<bool> {
        let (grammar, old) = (self.facts.grammar, self.refused);
        // Inlining moves productions in the order of trials.
        grammar.productions.iter().all(|production| production.trial.is_none()).then_some(())?;
        self.budget.borrow_mut().spend(STATE_COST * old.table.rows.len()).ok()?;
        let mut edited = self.edited(edits)?;
        // What `nonassoc` forbids once it sees its operator is no loss, so the check lets that through.
        if winner.is_some() && old.table.rows.iter().all(|row| row.errors.is_empty()) {
            let levels = edited.levels.iter_mut().map(|level| &mut level.associativity);
            levels
                .filter(|own| **own == Associativity::Nonassociative)
                .for_each(|own| *own = Associativity::Left);
        }
        let limits =
            Limits { lookahead_work: self.limits.lookahead_work / 10, ..self.limits.clone() };
        let (table, open) = match methods::build(&edited, old.method, &limits) {
            Ok(built) => (built.table, Vec::new()),
            Err(Refusal::Conflicts(left)) if !left.table.contested.is_empty() => {
                (left.table, left.open)
            }
            Err(_) => return None,
        };
        let moved = |offset: u32| {
            offset
                + edits
                    .iter()
                    .filter(|edit| edit.span.start <= offset)
                    .map(|edit| edit.text.len() as u32)
                    .sum::<u32>()
        };
        let sites = |grammar: &Grammar, conflict: &Conflict| {
            let starts = conflict
                .reductions()
                .into_iter()
                .map(|id| grammar.productions[id].origin.alternative.start);
            Vec::from_iter(starts.map(|start| (start, conflict.terminal)))
        };
        let old_sites = |conflict| {
            sites(grammar, conflict).into_iter().map(|(start, terminal)| (moved(start), terminal))
        };
        let own = sorted(conflicts.iter().flat_map(old_sites).collect());
        let all = sorted(old.open.iter().flat_map(|open| old_sites(&open.conflict)).collect());
        let mut new_sites = open.iter().flat_map(|open| sites(&edited, &open.conflict));
        new_sites.all(|site| has(&all, &site) && !has(&own, &site)).then_some(())?;

        let (mut before, after) = (decisions(grammar, &old.table), decisions(&edited, &table));
        before.iter_mut().for_each(|(start, ..)| *start = moved(*start));
        let is_own =
            |&(start, terminal, _): &Decision| winner.is_some() && has(&own, &(start, terminal));
        let first = old_sites(&conflicts[0]).next()?;
        let is_kept = before.iter().all(|decision| has(&after, decision))
            && after.iter().all(|decision| has(&before, decision) || is_own(decision))
            && winner
                .is_none_or(|winner| has(&after, &(first.0, first.1, winner == Choice::Shift)));
        let new = Recogniser::new(&edited, Parser::Rows(&table.machine, &table.rows));
        Some(
            is_kept
                && (after.is_empty()
                    || self.loses_nothing(
                        &Facts::new(&edited),
                        &table,
                        &Vec::from_iter(Ruled::all(&table)),
                        new,
                    )?),
        )
    }

    /// A method that has none of `conflicts`. A stronger one than `auto` is tried only if the whole
    /// grammar `may_build`.
    pub(super) fn method(&self, conflicts: &[Conflict], may_build: bool) -> Option<Fix> {
        let (grammar, is_auto) = (self.facts.grammar, self.refused.method == Method::Auto);
        (may_build || !is_auto).then_some(())?;
        let (method, outcome) = self.stronger.get_or_init(|| {
            let method = if is_auto { Method::Lrr(8) } else { Method::Auto };
            let limits =
                Limits { lookahead_work: self.limits.lookahead_work / 10, ..self.limits.clone() };
            (method, methods::build(grammar, method, &limits))
        });
        let extent = match outcome {
            Ok(_) => "takes this grammar",
            Err(Refusal::Conflicts(left)) if !is_auto => {
                let left: Vec<_> = left.open.iter().map(|open| open.conflict.clone()).collect();
                reductions(&left)
                    .is_disjoint(&reductions(conflicts))
                    .then_some("settles this conflict")?
            }
            Err(_) => return None,
        };
        let name = if is_auto {
            format!("the method `{method}`")
        } else {
            "the default method, `auto`,".into()
        };
        let declared = attribute(&self.source.file().header.attributes, "method")
            .and_then(|declared| declared.text());
        let edit = match declared {
            // An edit does nothing where the caller has named the method.
            Some(declared) if declared.text.parse() != Ok(self.refused.method) => None,
            Some(declared) => Some(Edit { span: declared.span, text: format!("\"{method}\"") }),
            None if is_auto && grammar.notation == Notation::Nlg => {
                Some(self.source.on_grammar(&format!("#[method = \"{method}\"]")))
            }
            None => None,
        };
        Some(Fix::new(format!("{name} {extent}"), edit.into_iter().collect()))
    }
}

fn has<T: Ord>(ascending: &[T], item: &T) -> bool {
    ascending.binary_search(item).is_ok()
}

/// What the declarations decide in `table`, ascending.
fn decisions(grammar: &Grammar, table: &Table) -> Vec<Decision> {
    let mut decisions = Vec::new();
    for Ruled { conflict, left } in Ruled::all(table) {
        let starts = conflict
            .reductions()
            .into_iter()
            .map(|id| grammar.productions[id].origin.alternative.start);
        decisions
            .extend(starts.map(|start| (start, conflict.terminal, left.contains(&Choice::Shift))));
    }
    sorted(decisions)
}
