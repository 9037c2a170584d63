//! Why a conflict was not settled, where that is not simply an ambiguity.

use super::causes::essence;
use super::trees::spell;
use crate::ambiguity::{Finder, Parse};
use crate::diagnostics::tuning::RIVAL_WORK;
use crate::grammar::{Grammar, RuleKind, Symbol, TerminalId};
use crate::lr::{Conflict, Facts, Table};
use crate::methods::{Conflicts, Method, Obstacle, OpenConflict};
use crate::support::{Budget, FastSet};
use std::cell::OnceCell;

const UNPROVEN: &str = "No input with two trees was found, so the grammar may be unambiguous.";

pub(super) struct Reasons<'a> {
    facts: &'a Facts<'a>,
    refused: &'a Conflicts,
    /// The table as it would be with no declaration.
    undeclared: OnceCell<Option<Table>>,
}

impl<'a> Reasons<'a> {
    pub fn new(facts: &'a Facts<'a>, refused: &'a Conflicts) -> Self {
        Self { facts, refused, undeclared: OnceCell::new() }
    }

    /// What stood in the way of `open`, for which `parses` show no ambiguity.
    pub fn undecided(&self, open: &OpenConflict, parses: &[Parse]) -> String {
        let (grammar, method) = (self.facts.grammar, self.refused.method);
        if !matches!(open.obstacle, Obstacle::OneToken | Obstacle::TooFar)
            && let Some(reason) = self.in_the_grammar(open, parses)
        {
            return format!("{reason} {UNPROVEN}");
        }
        let reason = match &open.obstacle {
            Obstacle::OneToken => format!("`{method}` looks only one token ahead."),
            Obstacle::TooFar => format!("`{method}` may not look far enough ahead."),
            Obstacle::LostTrack(tokens) => lost_track(grammar, tokens),
            Obstacle::OutOfWork => {
                let simpler = open.lost_after.as_ref().map(|tokens| lost_track(grammar, tokens) + " ");
                let kind = if simpler.is_some() { "a stronger one" } else { "a lookahead for it" };
                format!(
                    "{}Building {kind} passes the limit `lookahead_work`, which \
                     `Configuration::set_lookahead_work_limit` or `--lookahead-work-limit` raises.",
                    simpler.unwrap_or_default()
                )
            }
            Obstacle::TotallyReduced if method == Method::Auto => "The decision cannot be put off far enough.".into(),
            Obstacle::TotallyReduced => format!("`{method}` cannot put the decision off far enough."),
            Obstacle::Ambiguity => return "The same actions give some input two trees, but none was found at this place.".into(),
        };
        format!("{reason} {UNPROVEN}")
    }

    /// What in the grammar defeats lookahead of any length, if that is known.
    fn in_the_grammar(&self, open: &OpenConflict, parses: &[Parse]) -> Option<String> {
        let grammar = self.facts.grammar;
        if let Some(sentence) = self.ruled_out_rival(&open.conflict) {
            return Some(format!(
                "`{}` would have two trees but for a declaration that rules one out elsewhere. \
                 Lookahead does not see declarations, so to it both actions can be right.",
                spell(grammar, &sentence)
            ));
        }
        let [opener, closer, unpaired] =
            self.half_bracket(open, parses)?.map(|terminal| &grammar.terminals[terminal].display);
        Some(format!(
            "{opener} and {closer} enclose a phrase, but {unpaired} also stands alone, as an \
             operator does. So the lookahead cannot count them to step over that phrase."
        ))
    }

    /// A sentence whose trees part at `conflict` once the declarations are gone.
    fn ruled_out_rival(&self, conflict: &Conflict) -> Option<Vec<TerminalId>> {
        let table = &self.refused.table;
        let undeclared = self
            .undeclared
            .get_or_init(|| {
                table.has_rulings().then(|| table.undeclared(self.facts).ok()).flatten()
            })
            .as_ref()?;
        let parses = Finder::new(self.facts, undeclared)
            .ambiguity(conflict, &mut Budget::new(RIVAL_WORK))?;
        parses
            .iter()
            .any(|parse| !parse.is_allowed(self.facts, table))
            .then(|| parses[0].sentence())
    }

    /// Two tokens of the examples that enclose a phrase which can hold them again, and the one of
    /// them that some production has without the other.
    fn half_bracket(&self, open: &OpenConflict, parses: &[Parse]) -> Option<[TerminalId; 3]> {
        let facts = self.facts;
        let way = if let Obstacle::LostTrack(tokens) = &open.obstacle {
            Some(tokens)
        } else {
            open.lost_after.as_ref()
        };
        let mut met = FastSet::from_iter([open.conflict.terminal]);
        met.extend(way.into_iter().flatten().copied());
        met.extend(
            parses.iter().flat_map(|parse| parse.sentence().split_off(parse.prefix_length())),
        );
        let (productions, component) =
            (facts.productions(), facts.rule_graph(&|rhs| rhs).components().of);
        let count = |rhs: &[Symbol], terminal| {
            rhs.iter().filter(|&&symbol| symbol == Symbol::Terminal(terminal)).count()
        };
        productions.iter().find_map(|&(_, lhs, rhs)| {
            let closer = rhs.last()?.terminal()?;
            let (place, opener) = rhs.iter().enumerate().find_map(|(place, symbol)| {
                let opener = symbol.terminal()?;
                is_pair(
                    facts.grammar.terminals[opener].text.as_ref()?,
                    facts.grammar.terminals[closer].text.as_ref()?,
                )
                .then_some((place, opener))
            })?;
            let mut inside = rhs[place..].iter().filter_map(|symbol| symbol.nonterminal());
            if !(met.contains(&opener) || met.contains(&closer))
                || !inside.any(|rule| component[rule] == component[lhs])
            {
                return None;
            }
            let unpaired = productions.iter().find_map(|&(_, _, rhs)| {
                let (openers, closers) = (count(rhs, opener), count(rhs, closer));
                (openers != closers).then_some(if openers > closers { opener } else { closer })
            })?;
            Some([opener, closer, unpaired])
        })
    }

    /// What makes a rule derive itself, if `conflicts` lie on such a loop.
    pub fn cycle(&self, conflicts: &[Conflict]) -> Option<String> {
        let (facts, grammar) = (self.facts, self.facts.grammar);
        let states = &self.refused.table.machine.states;
        let kernels = conflicts.iter().flat_map(|conflict| &states[conflict.state].kernel);
        let waiting = kernels
            .filter(|&&item| facts.items[item].next.is_some_and(|next| facts.is_nullable(next)));
        let mut productions = conflicts
            .iter()
            .flat_map(|conflict| essence(facts, conflict).reductions())
            .chain(waiting.map(|&item| facts.items[item].production));
        let production = &grammar.productions[productions.find(|&id| facts.is_on_cycle(id))?];
        let rule = &grammar.nonterminals[production.lhs].name;
        let empty = |symbol: &&Symbol| {
            facts.is_nullable(**symbol) && **symbol != Symbol::Nonterminal(production.lhs)
        };
        let reason = match production.rhs.iter().find(empty).map(|&part| grammar.display(part)) {
            Some(part) if production.rhs.len() > 1 => format!(", because `{part}` can be empty"),
            _ if grammar.rule(production.lhs).kind == RuleKind::Repetition => {
                ", because what it repeats can be empty".into()
            }
            _ => String::new(),
        };
        Some(format!("`{rule}` derives itself{reason}. That gives an input endlessly many trees."))
    }
}

/// Whether two tokens look like the two halves of a bracket.
fn is_pair(opener: &str, closer: &str) -> bool {
    let mirrored = |letter| "([{<".find(letter).map_or(letter, |index| b")]}>"[index] as char);
    opener != closer && opener.chars().rev().map(mirrored).eq(closer.chars())
}

fn lost_track(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    let (tokens, end) = match tokens.split_last() {
        Some((&TerminalId::END, [])) => return "Only the end of the input follows.".into(),
        Some((&TerminalId::END, before)) => (before, " and the end of the input"),
        _ => (tokens, ""),
    };
    format!(
        "The lookahead loses track after `• {}`{end}: it has a finite memory, and as far as that \
         tells, either action could still be right.",
        spell(grammar, tokens)
    )
}
