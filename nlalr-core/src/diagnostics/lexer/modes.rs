//! The lexer modes in which each place of the grammar can be reached.
//!
//! Source: the tabulation of Reps, Horwitz and Sagiv, "Precise Interprocedural Dataflow Analysis via
//! Graph Reachability", with rules for procedures and the top of the stack of modes for the facts.
//!
//! Invariant: it finds every mode that the lexer can be in, and where it loses count, some more. So a
//! terminal that all of them lack can never be read there.

use super::Pair;
use crate::diagnostics::WithExample;
use crate::diagnostics::tuning::MODE_WORK;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lexer::{Entry, LexerSpec, ModeId, Switch};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::REPORTED_FAULTS;
use crate::support::{Budget, Exhausted, FastMap, FastSet, Id, IdSet, IdVec, define_id, sorted};

/// How many modes of a stack are kept, and how many of them a rule gets to see.
const KEPT: usize = 6;
const SEEN: usize = 2;

define_id! {
    /// A [`Stack`].
    StackId
}

/// The top of a stack of modes. If that is empty, the lexer may be in any.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Stack {
    modes: Vec<ModeId>,
    /// Whether what lies below is not what lay below when the rule began.
    is_adrift: bool,
}

impl Stack {
    fn new(mut modes: Vec<ModeId>, is_adrift: bool) -> Self {
        let lost = modes.drain(..modes.len().saturating_sub(KEPT)).count();
        Self { modes, is_adrift: is_adrift || lost > 0 }
    }

    fn after(&self, Switch { pops, push }: Switch) -> Self {
        let pops = pops as usize;
        let mut modes = self.modes[..self.modes.len().saturating_sub(pops)].to_vec();
        modes.extend(push);
        Self::new(modes, self.is_adrift || pops > self.modes.len())
    }
}

/// What tokens do to the stack of modes.
pub struct Modes<'a> {
    spec: &'a LexerSpec,
    error_terminal: Option<TerminalId>,
    /// The entries that yield each terminal, and whether the token ends with it.
    entries: IdVec<TerminalId, Vec<(&'a Entry, bool)>>,
    /// The skipped entries that switch.
    skips: Vec<&'a Entry>,
    /// The modes that yield any terminal, unlike that of a comment.
    yielding: IdSet<ModeId>,
    stacks: FastSet<Stack>,
    moves: FastMap<(StackId, TerminalId), Vec<StackId>>,
    budget: Budget,
}

/// A place in a production, in the call of its rule with this index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    call: usize,
    production: ProductionId,
    dot: usize,
    stack: StackId,
}

/// A rule that begins with some modes on top.
#[derive(Default)]
struct Call {
    waiting: Vec<Item>,
    ends: FastSet<StackId>,
}

impl<'a> Modes<'a> {
    pub fn new(grammar: &Grammar, spec: &'a LexerSpec) -> Self {
        let mut entries = IdVec::filled(grammar.terminals.len(), Vec::new());
        let (mut skips, mut yielding) = (Vec::new(), IdSet::new(spec.modes.len()));
        for entry in spec.entries.iter() {
            let Some(terminal) = entry.terminal else {
                skips.extend((entry.switch != Switch::STAY).then_some(entry));
                continue;
            };
            entries[terminal].push((entry, true));
            entry.modes.iter().for_each(|&mode| _ = yielding.insert(mode));
        }
        for cut in &spec.cuts {
            for (part, number) in cut.parts.iter().zip(1..) {
                let whole = entries[cut.whole].iter();
                entries[part.terminal] =
                    whole.map(|&(entry, _)| (entry, number == cut.parts.len())).collect();
            }
        }
        // A pop in the outermost mode changes nothing, as if more of that mode lay below.
        let stacks = FastSet::from_iter([Stack::new(vec![ModeId(0); SEEN], false)]);
        let (moves, budget) = (FastMap::default(), Budget::new(MODE_WORK));
        let error_terminal = grammar.error_terminal;
        Self { spec, error_terminal, entries, skips, yielding, stacks, moves, budget }
    }

    fn intern(&mut self, stack: Stack) -> StackId {
        StackId::new(self.stacks.insert_full(stack).0)
    }

    /// The stacks that skipped text can make of `stack`. None is empty.
    fn after_skips(&mut self, stack: StackId) -> Result<FastSet<Stack>, Exhausted> {
        let (mut found, mut index) = (FastSet::from_iter([self.stacks[stack.index()].clone()]), 0);
        while let Some(stack) = found.get_index(index).cloned() {
            index += 1;
            self.budget.spend(1 + self.skips.len())?;
            let Some(&top) = stack.modes.last() else {
                found.extend(self.spec.modes.ids().map(|mode| Stack::new(vec![mode], true)));
                continue;
            };
            for entry in self.skips.iter().filter(|entry| entry.modes.contains(&top)) {
                let after = stack.after(entry.switch);
                // A comment within a comment leads nowhere new.
                if self.yielding.contains(top) || !after.modes.ends_with(&[top; 2]) {
                    found.insert(after);
                }
            }
        }
        found.retain(|stack| !stack.modes.is_empty());
        Ok(found)
    }

    /// The stacks after `terminal`.
    fn read(&mut self, stack: StackId, terminal: TerminalId) -> Result<Vec<StackId>, Exhausted> {
        if Some(terminal) == self.error_terminal {
            return Ok(vec![self.intern(Stack::new(Vec::new(), true))]);
        } else if self.entries[terminal].is_empty() {
            return Ok(vec![stack]);
        } else if let Some(known) = self.moves.get(&(stack, terminal)) {
            return Ok(known.clone());
        }
        let mut after = Vec::new();
        for before in self.after_skips(stack)? {
            for (entry, is_last) in self.entries[terminal].clone() {
                if before.modes.last().is_some_and(|top| entry.modes.contains(top)) {
                    let switch = if is_last { entry.switch } else { Switch::STAY };
                    after.push(self.intern(before.after(switch)));
                }
            }
        }
        Ok(self.moves.entry((stack, terminal)).or_insert(sorted(after)).clone())
    }

    /// The modes in which a token may be looked for.
    fn tops(&mut self, stacks: &[StackId]) -> Result<Vec<ModeId>, Exhausted> {
        let mut tops = Vec::new();
        for &stack in stacks {
            tops.extend(self.after_skips(stack)?.iter().filter_map(|stack| stack.modes.last()));
        }
        tops.retain(|&mode| self.yielding.contains(mode));
        Ok(sorted(tops))
    }

    /// Whether the lexer can read `terminals`, and then be in its first mode.
    pub fn is_outermost_after(&mut self, terminals: &[TerminalId]) -> Result<bool, Exhausted> {
        let mut stacks = vec![StackId(0)];
        for &terminal in terminals {
            let mut next = Vec::new();
            for stack in stacks {
                next.extend(self.read(stack, terminal)?);
            }
            stacks = sorted(next);
        }
        Ok(self.tops(&stacks)?.contains(&ModeId(0)))
    }

    /// Every item that some input leads to.
    fn items(&mut self, grammar: &Grammar) -> Result<FastSet<Item>, Exhausted> {
        let mut calls = FastMap::<(NonterminalId, StackId), Call>::default();
        let first = |production| Item { call: usize::MAX, production, dot: 0, stack: StackId(0) };
        let mut items: FastSet<_> =
            grammar.starts.iter().map(|start| first(start.production)).collect();
        let mut index = 0;
        while let Some(&item) = items.get_index(index) {
            index += 1;
            let known = items.len();
            match grammar.productions[item.production].rhs.get(item.dot) {
                Some(&Symbol::Terminal(terminal)) => {
                    for stack in self.read(item.stack, terminal)? {
                        items.insert(Item { dot: item.dot + 1, stack, ..item });
                    }
                }
                Some(&Symbol::Nonterminal(rule)) => {
                    let modes = &self.stacks[item.stack.index()].modes;
                    let seen = modes[modes.len().saturating_sub(SEEN)..].to_vec();
                    let stack = self.intern(Stack::new(seen, false));
                    let entry = calls.entry((rule, stack));
                    let (call, own) = (entry.index(), entry.or_default());
                    for &production in grammar.productions_of(rule) {
                        if own.waiting.is_empty() {
                            items.insert(Item { call, production, dot: 0, stack });
                        }
                    }
                    own.waiting.push(item);
                    items.extend(own.ends.iter().map(|&end| self.resume(item, end)));
                }
                None => {
                    if let Some((_, own)) = calls.get_index_mut(item.call)
                        && own.ends.insert(item.stack)
                    {
                        items.extend(own.waiting.iter().map(|&one| self.resume(one, item.stack)));
                    }
                }
            }
            self.budget.spend(items.len() - known)?;
        }
        Ok(items)
    }

    /// `caller` past its rule, which has left `end` in place of the modes that it saw.
    fn resume(&mut self, caller: Item, mut end: StackId) -> Item {
        let (before, after) = (&self.stacks[caller.stack.index()], &self.stacks[end.index()]);
        if !after.is_adrift {
            let below = &before.modes[..before.modes.len().saturating_sub(SEEN)];
            end = self.intern(Stack::new([below, &after.modes].concat(), before.is_adrift));
        }
        Item { dot: caller.dot + 1, stack: end, ..caller }
    }
}

/// A warning for each terminal that is written where the lexer is only in modes that lack it.
pub fn warnings(Pair { grammar, spec, .. }: Pair<'_>) -> Result<Vec<WithExample>, Exhausted> {
    if spec.modes.len() == 1 {
        return Ok(Vec::new());
    }
    let mut modes = Modes::new(grammar, spec);
    // For each terminal as written, the stacks before it, and whether any gets past it.
    let mut places = FastMap::<(Span, &str, TerminalId), (Vec<StackId>, bool)>::default();
    for Item { production, dot, stack, .. } in modes.items(grammar)? {
        let (origin, rule) =
            (&grammar.productions[production].origin, grammar.rule_name(production));
        let place =
            |dot: usize| Some((*origin.symbols.get(dot)?, rule, origin.roles.get(dot)?.terminal?));
        if let Some(next) = place(dot) {
            places.entry(next).or_default().0.push(stack);
        }
        if let Some(last) = dot.checked_sub(1).and_then(place) {
            places.entry(last).or_default().1 = true;
        }
    }
    let (mut warnings, mut told) = (Vec::new(), Vec::new());
    for ((span, _, terminal), (stacks, _)) in places.into_iter().filter(|(_, place)| !place.1) {
        let tops = modes.tops(&sorted(stacks))?;
        if !tops.is_empty()
            && told.len() < REPORTED_FAULTS
            && !told.contains(&(terminal, tops.clone()))
        {
            let diagnostic = warning(grammar, &modes, terminal, span, &tops);
            warnings.push(WithExample { diagnostic, start: 0, example: Vec::new() });
            told.push((terminal, tops));
        }
    }
    Ok(warnings)
}

fn warning(
    grammar: &Grammar,
    modes: &Modes<'_>,
    terminal: TerminalId,
    span: Span,
    tops: &[ModeId],
) -> Diagnostic {
    let list = |own: &[ModeId]| {
        let names = Vec::from_iter(own.iter().map(|&mode| modes.spec.modes[mode].as_str()));
        format!("the mode `{}`", names.join("` or `"))
    };
    let homes = modes.entries[terminal].iter().flat_map(|(entry, _)| entry.modes.clone());
    let (name, homes) = (&grammar.terminals[terminal].display, list(&sorted(homes.collect())));
    Diagnostic::warning(format!("{name} is missing from {}", list(tops)))
        .primary(span, format!("whenever this could come, the lexer is in {}", list(tops)))
        .note(format!("note: only {homes} has it, so no input gets past this place"))
        .note("help: list it in the `match` of each mode that needs it; `_` stands only for the terminals that no mode lists")
}
