//! Entries that can swallow a token along with what is written after it.
//!
//! Tokens are taken to be written with a blank between them. Two kinds of pairs are also taken to be
//! written without: brackets, as in `b<c<d>>`, and a regex before punctuation that it would cut in
//! two, as in `1..2`. Nobody is surprised that `- -a` needs its blank. Nor is there one where a
//! token's test of the next character forbids it.

use super::Pair;
use super::phrases::Moves;
use super::samples::{Sample, passes};
use crate::grammar::TerminalId;
use crate::lexer::{EntryId, LexerStateId, ModeId, TestId};
use crate::support::{FastMap, FastSet, IdVec};

/// The states of the automaton before the swallowed token, and after the rival has matched. The
/// others are [`Place`]s.
pub const BEFORE: usize = 0;
pub const AFTER: usize = 1;

/// How many places are followed for all rivals, and for each.
const MOST_PLACES: usize = 400;
const PLACES_PER_RIVAL: usize = 8;

/// How far the lexer has got beyond the end of a token.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    state: LexerStateId,
    /// The test of the token that was written last.
    test: Option<TestId>,
    /// Why no blank comes next, if none does.
    pub tight: Option<Tight>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Tight {
    Bracket,
    Regex,
}

/// An automaton over terminals that finds a token being swallowed by one entry.
pub struct Rival {
    pub entry: EntryId,
    /// Its states after [`BEFORE`] and [`AFTER`].
    pub places: Vec<Place>,
    pub moves: Moves,
}

/// What a token does from a place.
enum Effect {
    Swallowed(EntryId),
    Onward(usize),
}

fn is_bracket(text: &[u8]) -> bool {
    matches!(text, [b'<' | b'>' | b'(' | b')' | b'[' | b']' | b'{' | b'}'])
}

/// The rivals, each made only when it is asked for.
pub fn rivals<'a>(
    pair: Pair<'a>,
    samples: &'a IdVec<TerminalId, Option<Sample>>,
) -> impl Iterator<Item = Rival> {
    let Pair { spec, dfa, .. } = pair;
    let written: Vec<_> =
        samples.entries().filter_map(|(id, sample)| Some((id, sample.as_ref()?))).collect();
    let (mut places, mut openings) = (FastSet::default(), Vec::new());
    for &(terminal, sample) in written.iter().filter(|(_, sample)| sample.is_outermost) {
        let Some(entry) =
            sample.entry.map(|entry| &spec.entries[entry]).filter(|entry| entry.until.is_none())
        else {
            continue;
        };
        let state = dfa.walk(dfa.starts[ModeId(0)], &sample.text);
        // A test of the next character shows that the author has thought of what follows.
        let is_tested = dfa.candidates[state].iter().any(|candidate| candidate.test.is_some());
        let is_regex = entry.literal().is_none() && !is_tested;
        let tight =
            is_bracket(&sample.text).then_some(Tight::Bracket).or(is_regex.then_some(Tight::Regex));
        let goes_on = !(sample.is_spaced && passes(dfa, sample.test, b" "))
            || dfa.next(state, b' ') != LexerStateId::DEAD;
        for tight in tight.map(Some).into_iter().chain(goes_on.then_some(None)) {
            let (place, _) = places.insert_full(Place { state, test: sample.test, tight });
            openings.push((terminal, place));
        }
    }

    let mut steps: Vec<Vec<(TerminalId, Effect)>> = Vec::new();
    let mut last_places = FastMap::<EntryId, FastSet<usize>>::default();
    while let Some(&place) = places.get_index(steps.len()) {
        let mut own = Vec::new();
        for &(terminal, sample) in written.iter().filter(|_| steps.len() < MOST_PLACES) {
            let (rivals, state) = step(pair, place, sample);
            for rival in rivals.into_iter().flatten() {
                last_places.entry(rival).or_default().insert(steps.len());
                own.push((terminal, Effect::Swallowed(rival)));
            }
            if rivals[0].is_none() && state != LexerStateId::DEAD && place.tight.is_none() {
                let (next, _) = places.insert_full(Place { state, test: sample.test, tight: None });
                own.push((terminal, Effect::Onward(next)));
            }
        }
        steps.push(own);
    }

    let rival = move |(entry, mut kept): (EntryId, FastSet<usize>)| {
        let mut index = 0;
        while let Some(&later) = kept.get_index(index).filter(|_| kept.len() < PLACES_PER_RIVAL) {
            let leads_there =
                |(_, step): &(_, Effect)| matches!(step, &Effect::Onward(next) if next == later);
            kept.extend((0..steps.len()).filter(|&earlier| steps[earlier].iter().any(leads_there)));
            index += 1;
        }
        kept.truncate(PLACES_PER_RIVAL);
        let number = |place: usize| kept.get_index_of(&place).map(|index| index + 2);
        let mut moves = Moves::filled(samples.len(), Vec::new());
        written.iter().for_each(|&(terminal, _)| moves[terminal] = vec![[BEFORE; 2], [AFTER; 2]]);
        for &(terminal, place) in
            openings.iter().filter(|&&(terminal, _)| spec.entries[entry].terminal != Some(terminal))
        {
            moves[terminal].extend(number(place).map(|place| [BEFORE, place]));
        }
        for (&place, from) in kept.iter().zip(2..) {
            for &(terminal, ref step) in &steps[place] {
                let to = match *step {
                    Effect::Swallowed(rival) => (rival == entry).then_some(AFTER),
                    Effect::Onward(next) => number(next),
                };
                moves[terminal].extend(to.map(|to| [from, to]));
            }
        }
        let is_entered = moves.iter().flatten().any(|&[from, to]| from == BEFORE && to != BEFORE);
        is_entered.then(|| Rival {
            entry,
            places: kept.iter().map(|&place| places[place]).collect(),
            moves,
        })
    };
    last_places.into_iter().filter_map(rival)
}

/// The longest matches when `next` is written at `place`, of an entry that always competes and of a
/// contextual one; and the state after it.
fn step(
    Pair { spec, dfa, .. }: Pair<'_>,
    place: Place,
    next: &Sample,
) -> ([Option<EntryId>; 2], LexerStateId) {
    let is_literal = || next.entry.is_some_and(|entry| spec.entries[entry].literal().is_some());
    let is_punctuation = |&byte: &u8| byte.is_ascii_punctuation() && byte != b'_';
    let text = match place.tight {
        None => &next.written(dfa, place.test),
        Some(Tight::Bracket) if is_bracket(&next.text) => &next.text,
        Some(Tight::Regex) if next.text.first().is_some_and(is_punctuation) && is_literal() => {
            &next.text
        }
        Some(_) => return ([None; 2], LexerStateId::DEAD),
    };
    let (mut state, mut rivals) = (place.state, [None; 2]);
    for (&byte, length) in text.iter().zip(1..) {
        state = dfa.next(state, byte);
        if state == LexerStateId::DEAD {
            break;
        }
        let contextual = dfa.candidates[state].iter().find(|candidate| candidate.test.is_none());
        for (rival, found) in
            [dfa.accepts[state], contextual.map(|one| one.entry)].into_iter().enumerate()
        {
            // A match that takes all of the punctuation does not cut it in two.
            if found.is_some() {
                rivals[rival] =
                    found.filter(|_| place.tight != Some(Tight::Regex) || length < text.len());
            }
        }
    }
    let is_cut = |entry: &EntryId| {
        spec.cuts.iter().any(|cut| Some(cut.whole) == spec.entries[*entry].terminal)
    };
    match rivals.iter().flatten().any(is_cut) || !passes(dfa, place.test, text) {
        true => ([None; 2], LexerStateId::DEAD),
        false => (rivals, state),
    }
}
