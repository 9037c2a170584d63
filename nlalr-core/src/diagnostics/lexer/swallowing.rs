//! Warns where a longer match swallows a token of a sentence, and the parser has no use for it.
//! Or where it has, and a contextual entry thus settles what the parser would have chosen.
//!
//! Invariant: each example is a sentence that the parser accepts, and the longer match cuts a
//! token in two, cannot come where it is made, or is contextual and can. The search may miss a case;
//! it never invents one.

use super::Pair;
use super::modes::Modes;
use super::phrases::{Moves, Phrases};
use super::rivals::{AFTER, BEFORE, Rival, Tight, rivals};
use super::samples::{Sample, samples};
use crate::backend::tables::{Layout, Tables, terminal_code};
use crate::diagnostics::WithExample;
use crate::diagnostics::tuning::SWALLOWING_WORK;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lexer::{EntryId, LexerStateId, ModeId};
use crate::lr::automaton::Item;
use crate::support::diagnostic::Diagnostic;
use crate::support::{Budget, FastSet, IdVec};
use nlalr_runtime::internal::{Recognizer, Start, Terminal};

/// How many `pub` rules one search gives a sentence for.
const MOST_STARTS: usize = 32;

/// A sentence in which a rival swallows the token at `position`.
struct Case {
    rival: EntryId,
    start: usize,
    sentence: Vec<TerminalId>,
    position: usize,
    tight: Option<Tight>,
}

pub fn warnings(pair: Pair<'_>) -> Vec<WithExample> {
    let Pair { grammar, automaton, spec, dfa } = pair;
    let samples = samples(spec, dfa, grammar.terminals.len());
    let (budget, mut cases) = (&mut Budget::new(SWALLOWING_WORK), Vec::new());
    for rival in rivals(pair, &samples) {
        let found = find(grammar, &rival, &rival.moves, budget);
        let entry = &spec.entries[rival.entry];
        let mut moves = rival.moves.clone();
        if let Some(own) = entry.terminal {
            // `a / a / a` says more than `/a/ / /a/`.
            moves[own].clear();
            if found.iter().any(|case| case.sentence.contains(&own)) {
                cases.extend(find(grammar, &rival, &moves, budget));
            }
            // The shortest sentence may have its token where the rival cannot come.
            for before in
                contested_after(pair, &rival, own).into_iter().filter(|_| !found.is_empty())
            {
                cases.extend(find(grammar, &rival, &only_after(before, &rival), budget));
            }
        }
        cases.extend(found);
        if budget.left() == 0 {
            break;
        }
    }
    let tables =
        (!cases.is_empty()).then(|| Tables::new(grammar, automaton, &Layout::uniform(grammar), 0));
    let Some(Ok(tables)) = tables else { return Vec::new() };
    let names = Tables::names(grammar);
    let tables = tables.view(&names);
    let mut modes = Modes::new(grammar, spec);
    cases.retain(|case| {
        let mut stacks = Recognizer::new(&tables, Start(case.start as u32));
        let code = |terminal: TerminalId| Terminal(terminal_code(terminal));
        let (before, rest) = case.sentence.split_at(case.position);
        let entry = &spec.entries[case.rival];
        let rival = entry.terminal.map(|terminal| spec.first_part(terminal));
        before.iter().all(|&terminal| stacks.push(code(terminal)))
            && (case.tight == Some(Tight::Regex) && !entry.contextual
                || rival.is_some_and(|rival| stacks.accepts(code(rival))) == entry.contextual)
            && rest.iter().chain([&TerminalId::END]).all(|&terminal| stacks.push(code(terminal)))
            && modes.is_outermost_after(before) == Ok(true)
    });
    cases.dedup_by_key(|case| case.rival);
    cases.into_iter().map(|case| warning(pair, &samples, case)).collect()
}

/// If `rival` is contextual, the terminals after which a state acts both on its terminal `own` and on
/// one that it swallows.
fn contested_after(pair: Pair<'_>, rival: &Rival, own: TerminalId) -> FastSet<TerminalId> {
    let opens =
        |moves: &[[usize; 2]]| moves.iter().any(|&[from, to]| from == BEFORE && to != BEFORE);
    let swallowed = Vec::from_iter(rival.moves.ids().filter(|&id| opens(&rival.moves[id])));
    let states = pair.automaton.states.iter().filter(|state| {
        let acts = |&terminal: &TerminalId| state.action(Symbol::Terminal(terminal)).is_some();
        pair.spec.entries[rival.entry].contextual && acts(&own) && swallowed.iter().any(acts)
    });
    let last =
        |item: &Item| pair.grammar.productions[item.production].rhs[..item.dot as usize].last();
    states.filter_map(|state| last(state.kernel.first()?)?.terminal()).collect()
}

/// The moves of `rival` for a token that is swallowed just after `before`.
fn only_after(before: TerminalId, rival: &Rival) -> Moves {
    let (mut moves, ready) = (rival.moves.clone(), rival.places.len() + 2);
    for step in moves.iter_mut().flatten().filter(|step| step[0] == BEFORE && step[1] != BEFORE) {
        step[0] = ready;
    }
    if !moves[before].is_empty() {
        moves[before].push([BEFORE, ready]);
    }
    moves
}

/// The shortest sentence of each `pub` rule that `moves` lead from [`BEFORE`] to [`AFTER`].
fn find(grammar: &Grammar, rival: &Rival, moves: &Moves, budget: &mut Budget) -> Vec<Case> {
    let states = moves.iter().flatten().flatten().fold(AFTER, |last, &state| last.max(state)) + 1;
    let phrases =
        budget.spend(moves.len()).and_then(|()| Phrases::new(grammar, states, moves, budget));
    let Ok(phrases) = phrases else { return Vec::new() };
    let case = |start: usize| {
        let rule = Symbol::Nonterminal(grammar.starts[start].nonterminal);
        let (sentence, states): (Vec<_>, Vec<_>) =
            phrases.phrase(rule, [BEFORE, AFTER])?.into_iter().unzip();
        let place = |(position, state): (usize, &usize)| {
            Some((position, rival.places.get(state.checked_sub(2)?)?.tight))
        };
        let (position, tight) = states.iter().enumerate().find_map(place)?;
        Some(Case { rival: rival.entry, start, sentence, position, tight })
    };
    (0..grammar.starts.len()).filter_map(case).take(MOST_STARTS).collect()
}

fn warning(pair: Pair<'_>, samples: &IdVec<TerminalId, Option<Sample>>, case: Case) -> WithExample {
    let Pair { grammar, spec, dfa, .. } = pair;
    let Case { rival, sentence, position, tight, .. } = case;
    let (mut text, mut span, mut test) = (Vec::new(), 0..0, None);
    for (index, sample) in
        sentence.iter().filter_map(|&terminal| samples[terminal].as_ref()).enumerate()
    {
        let is_tight = index == 0 || (index == position + 1 && tight.is_some());
        text.extend(if is_tight { sample.text.clone() } else { sample.written(dfa, test) });
        test = sample.test;
        if index == position {
            span = text.len() - sample.text.len()..text.len();
        }
    }
    let (mut state, mut end) = (dfa.starts[ModeId(0)], span.end);
    for (&byte, after) in text.iter().zip(1..).skip(span.start) {
        state = dfa.next(state, byte);
        end = if state != LexerStateId::DEAD && dfa.winners(state).any(|winner| winner == rival) {
            after
        } else {
            end
        };
    }
    let shown = |bytes: &[u8]| String::from_utf8_lossy(bytes).replace('\n', "\\n");
    let (entry, swallowed) = (&spec.entries[rival], &grammar.terminals[sentence[position]]);
    let parts = || {
        sentence[position..=position + 1]
            .iter()
            .map(|&part| grammar.terminals[part].display.as_str())
    };
    let help = match (tight, entry.terminal) {
        (Some(Tight::Bracket), Some(_)) if entry.literal().is_some() => {
            format!(
                "`#[also({})]` on this entry of `match` lets it be read as both",
                Vec::from_iter(parts()).join(" ")
            )
        }
        (Some(Tight::Regex), _) if end < text.len() => {
            let next =
                regex_syntax::escape(&String::from_iter(shown(&text[end..]).chars().take(1)));
            format!("`(?!{next})` at the end of this pattern keeps it from matching there")
        }
        _ if entry.contextual => {
            "narrow the pattern, or keep its terminal from coming here with `@not`".into()
        }
        (_, Some(_)) => {
            "`#[contextual]` on this entry of `match` lets it compete only where it can come".into()
        }
        (_, None) => "narrow the pattern, or end it with a test such as `(?! )`".into(),
    };
    let (whole, taken) = (shown(&text), shown(&text[span.start..end]));
    let (message, reason) = match entry.contextual {
        true => (
            format!("the lexer decides how `{whole}` is read, and no trial or lookahead can"),
            "since it can come here too, and is the longest match",
        ),
        false => {
            (format!("the lexer cannot read the sentence `{whole}`"), "being the longest match")
        }
    };
    let diagnostic = Diagnostic::warning(message)
        .primary(entry.span, format!("this takes `{taken}`, {reason}"))
        .secondary(
            swallowed.span,
            format!("the sentence needs this to take `{}`", shown(&text[span])),
        )
        .note(format!("help: {help}"));
    WithExample { diagnostic, start: case.start, example: sentence }
}
