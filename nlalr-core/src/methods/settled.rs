//! What settled each conflict, in the author's terms, and which declarations settled none.

use super::draft::{Draft, Resolution};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::{Choice, Conflict, Table, ruling};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, FastSet, IdSet, sort_by_key, sorted};

/// The conflicts between the same actions that were settled in the same way.
#[derive(Clone, Debug)]
pub struct Settled {
    /// The actions, ascending. The last is a reduction.
    pub choices: Vec<Choice>,
    /// The terminals on which they compete, ascending.
    pub terminals: Vec<TerminalId>,
    /// In how many pairs of a state and a terminal they do.
    pub cells: usize,
    /// What decides between them.
    pub by: Resolution,
    /// How many tokens that looks at; `None` if there is no bound.
    pub lookahead: Option<u32>,
    /// The states of the largest lookahead automaton among them; 0 if there is none.
    pub scanner_states: usize,
}

impl Settled {
    fn reductions(&self) -> impl Iterator<Item = ProductionId> {
        self.choices.iter().filter_map(|choice| choice.production())
    }

    /// The first alternative whose reduction is at stake.
    pub fn span(&self, grammar: &Grammar) -> Span {
        let first = self.reductions().next();
        first.map_or_else(Span::default, |production| {
            grammar.productions[production].origin.alternative
        })
    }

    /// The conflict, as in ``shift or reduce `A = "a"` on "b"``.
    pub fn place(&self, grammar: &Grammar) -> String {
        let actions = self.choices.iter().map(|choice| match *choice {
            Choice::Shift => "shift".into(),
            Choice::Reduce(production) => {
                format!("reduce `{}`", grammar.display_production(production))
            }
        });
        let actions = actions.collect::<Vec<_>>().join(" or ");
        format!("{actions} on {}", grammar.display_terminals(&self.terminals))
    }

    /// One line: the conflict, what settles it, and how far that looks.
    pub fn describe(&self, grammar: &Grammar) -> String {
        let reach = match self.lookahead {
            _ if self.by == Resolution::Trial => "until one reading is left".into(),
            Some(1) => "1 token".into(),
            Some(tokens) => format!("{tokens} tokens"),
            None => "unbounded lookahead".into(),
        };
        let size = match self.scanner_states {
            0 => String::new(),
            states => format!(", {states} lookahead states"),
        };
        format!("{}: settled by {} ({reach}{size})", self.place(grammar), self.by)
    }
}

/// The productions of `conflict` that a declaration sets against its shift.
fn ruled(grammar: &Grammar, table: &Table, conflict: &Conflict) -> Vec<ProductionId> {
    if !conflict.has_shift() || !table.reachable.contains(conflict.state) {
        return Vec::new();
    }
    let mut productions = conflict.reductions();
    productions.retain(|&production| ruling(grammar, production, conflict.terminal).is_some());
    productions
}

/// All that `draft` has settled, in the order of the grammar's text.
pub(super) fn summarize(grammar: &Grammar, draft: &Draft) -> Vec<Settled> {
    let mut groups = FastMap::default();
    let mut record = |choices: &[Choice], terminal, by, lookahead, scanner_states: usize| {
        let group = groups.entry((choices.to_vec(), by, lookahead)).or_insert_with(|| {
            let (choices, terminals) = (choices.to_vec(), Vec::new());
            Settled { choices, terminals, cells: 0, by, lookahead, scanner_states }
        });
        if let Err(position) = group.terminals.binary_search(&terminal) {
            group.terminals.insert(position, terminal);
        }
        group.cells += 1;
        group.scanner_states = group.scanner_states.max(scanner_states);
    };
    for conflict in &draft.table.contested {
        for production in ruled(grammar, &draft.table, conflict) {
            let preferred = grammar.productions[production].preference.is_some();
            let by = if preferred { Resolution::Preference } else { Resolution::Precedence };
            record(&[Choice::Shift, Choice::Reduce(production)], conflict.terminal, by, Some(1), 0);
        }
    }
    for (conflict, by) in &draft.avoided {
        record(&conflict.choices, conflict.terminal, *by, Some(1), 0);
    }
    for (conflict, method) in &draft.bypassed {
        record(&conflict.choices, conflict.terminal, Resolution::Method(*method), None, 0);
    }
    for (&(_, terminal), scan) in draft.scans.iter().filter(|(_, scan)| scan.choices.len() > 1) {
        let decides = scan.states.iter().any(|moves| !moves.is_empty());
        let states = if decides { scan.states.len() } else { 0 };
        record(&sorted(scan.choices.clone()), terminal, scan.by, scan.lookahead, states);
    }
    let mut settled: Vec<Settled> = groups.into_values().collect();
    sort_by_key(&mut settled, |group| group.span(grammar));
    settled
}

/// A warning for each declaration that settles no conflict of `table`.
pub(super) fn idle_declarations(grammar: &Grammar, table: &Table) -> Vec<Diagnostic> {
    // One written attribute reaches many productions through macros and inlining.
    let mut mentioned = FastSet::<Span>::default();
    let mut used_levels = IdSet::new(grammar.levels.len());
    for conflict in &table.contested {
        for production in ruled(grammar, table, conflict) {
            let production = &grammar.productions[production];
            if let Some((_, span)) = production.preference {
                mentioned.insert(span);
                continue;
            }
            mentioned.extend(production.precedence_attribute);
            let levels = [production.precedence, grammar.terminals[conflict.terminal].precedence];
            levels.into_iter().flatten().for_each(|level| _ = used_levels.insert(level));
        }
    }
    for production in table.conflicts.iter().flat_map(Conflict::reductions) {
        mentioned.extend(grammar.productions[production].trial.map(|(_, span)| span));
    }
    // The front end reports a level that nothing has.
    let held = grammar
        .terminals
        .iter()
        .map(|terminal| terminal.precedence)
        .chain(grammar.productions.iter().map(|production| production.precedence));
    let held = IdSet::of(grammar.levels.len(), held.flatten());
    let levels = grammar
        .levels
        .entries()
        .filter(|&(level, _)| held.contains(level) && !used_levels.contains(level));
    let mut idle: Vec<_> = levels.map(|(_, level)| (level.span, "precedence level")).collect();
    for production in grammar.productions.iter() {
        idle.extend(production.precedence_attribute.map(|span| (span, "precedence override")));
        idle.extend(production.trial.map(|(_, span)| (span, "mark")));
        idle.extend(production.preference.map(|(_, span)| (span, "preference")));
    }
    idle.retain(|&(span, _)| mentioned.insert(span));
    sort_by_key(&mut idle, |&(span, _)| span);
    let warn = |(span, what)| {
        Diagnostic::warning(format!("this {what} settles no conflict"))
            .primary(span, "the parser is the same without it")
    };
    idle.into_iter().map(warn).collect()
}
