//! Messages about names: given twice, or misspelt.

use crate::frontend::nlg::syntax::tree::{Name, Spelling};
use crate::support::FastMap;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::REPORTED_FAULTS;

/// The error for something that may occur once and occurs at both places.
pub fn twice(message: String, one: Span, other: Span) -> Diagnostic {
    Diagnostic::error(message)
        .primary(one.max(other), "again here")
        .secondary(one.min(other), "first here")
}

/// Reports each of `names` that repeats an earlier one.
pub fn check_distinct(names: &[&Name], what: &str, log: &mut Vec<Diagnostic>) {
    if names.len() < 2 {
        return;
    }
    let mut seen = FastMap::default();
    for Name { text, span } in names {
        if let Some(first) = seen.insert(text.as_str(), *span) {
            log.push(twice(format!("two {what} are named `{text}`"), first, *span));
        }
    }
}

/// Whether one more fault is likely to be shown, and so worth a search through the grammar.
pub fn has_room(log: &[Diagnostic]) -> bool {
    log.len() < REPORTED_FAULTS
}

/// Logs `fault`, with the candidate that `wrong` is most likely a slip for.
pub fn report_unknown(
    fault: Diagnostic,
    wrong: &str,
    candidates: &mut dyn Iterator<Item = Spelling>,
    log: &mut Vec<Diagnostic>,
) {
    log.push(match has_room(log).then(|| closest(wrong, candidates)).flatten() {
        Some(name) => fault.note(format!("help: did you mean `{name}`?")),
        None => fault,
    });
}

/// The candidates among fixed words.
pub fn words<'a>(words: &'a [&str]) -> impl Iterator<Item = Spelling> + 'a {
    words.iter().map(|&word| Spelling::Word(word.into()))
}

fn closest(wrong: &str, candidates: &mut dyn Iterator<Item = Spelling>) -> Option<Spelling> {
    const LONGEST_NAME: usize = 64;
    let letters = |text: &str| -> Vec<char> { text.to_lowercase().chars().collect() };
    let wrong = Some(letters(wrong)).filter(|wrong| wrong.len() <= LONGEST_NAME)?;
    let (mut best, mut bound) = (None, (wrong.len() + 1) / 3 + 1);
    for candidate in candidates {
        let right = letters(candidate.text());
        if right.len().abs_diff(wrong.len()) < bound {
            let distance = edit_distance(&wrong, &right);
            if distance < bound {
                (best, bound) = (Some(candidate), distance);
            }
        }
    }
    best
}

/// Insertions, deletions, replacements and swaps of neighbours.
fn edit_distance(from: &[char], to: &[char]) -> usize {
    let mut table = vec![(0..=to.len()).collect::<Vec<_>>(); from.len() + 1];
    for row in 1..=from.len() {
        table[row][0] = row;
        for column in 1..=to.len() {
            let replaced = usize::from(from[row - 1] != to[column - 1]);
            let mut cost = (table[row - 1][column - 1] + replaced)
                .min(table[row - 1][column] + 1)
                .min(table[row][column - 1] + 1);
            if let ([.., a, b], [.., c, d]) = (&from[..row], &to[..column])
                && (a, b) == (d, c)
            {
                cost = cost.min(table[row - 2][column - 2] + 1);
            }
            table[row][column] = cost;
        }
    }
    table[from.len()][to.len()]
}
