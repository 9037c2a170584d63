//! Which tokens open a phrase that another closes.

use super::rules::Rules;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::Facts;
use crate::support::IdSet;

/// Each opener with its closer, ordered by the closers. None of `operators` is a closer.
pub(super) fn pairs(
    rules: &Rules,
    facts: &Facts,
    operators: &IdSet<TerminalId>,
) -> Vec<[TerminalId; 2]> {
    let (mut pairs, mut leaders) = (Vec::new(), facts.no_terminals());
    for production in rules.productions.iter().flatten().filter(|own| own.spells.is_none()) {
        if let Some(&Symbol::Terminal(first)) = rules.written(production).first() {
            leaders.insert(first);
        }
    }
    for production in rules.productions.iter().flatten() {
        let symbols = rules.written(production);
        // A word that can begin a phrase, or be left out, closes nothing.
        let is_closer = |&[_, word]: &[Symbol; 2]| {
            let mut others = rules.productions[rules.of[production.lhs]].iter();
            let without = symbols.strip_suffix(&[word]);
            is_end(rules, word)
                || word.terminal().is_some_and(|word| !leaders.contains(word))
                    && others.all(|other| Some(&rules.written(other)[..]) != without)
        };
        let mut found = Vec::from_iter(keywords(rules, facts, &symbols).filter(is_closer));
        for (index, &opener) in symbols.iter().enumerate() {
            let closes = |&&closer: &&Symbol| {
                rules.text(opener).zip(rules.text(closer)).is_some_and(are_brackets)
            };
            found.extend(symbols[index + 1..].iter().find(closes).map(|&closer| [opener, closer]));
        }
        for pair in found {
            if let [Symbol::Terminal(opener), Symbol::Terminal(closer)] = pair
                && opener != closer
                && !operators.contains(closer)
                && !pairs.contains(&[opener, closer])
            {
                pairs
                    .insert(pairs.partition_point(|&[_, other]| other <= closer), [opener, closer]);
            }
        }
    }
    pairs
}

fn are_brackets((opener, closer): (&str, &str)) -> bool {
    let is_pair = |&(left, right): &(char, char)| opener.contains(left) && closer.contains(right);
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().any(is_pair)
        && !closer.contains(['=', '-'])
}

fn is_end(rules: &Rules, word: Symbol) -> bool {
    rules.text(word).is_some_and(|text| text.to_lowercase().starts_with("end"))
}

/// The words around a phrase, as in `do Block end`, `loop Block end loop`, `function Name Body` and
/// `repeat Block until Test`.
fn keywords(rules: &Rules, facts: &Facts, symbols: &[Symbol]) -> Option<[Symbol; 2]> {
    let is_word = |symbol: &Symbol| {
        rules.text(*symbol).is_some_and(|text| text.ends_with(char::is_alphabetic))
    };
    let (leading, rest) = symbols.split_at(symbols.iter().position(|symbol| !is_word(symbol))?);
    let ending = |symbols: &[Symbol]| {
        let (inside, words) = symbols.split_at(symbols.iter().rposition(|own| !is_word(own))? + 1);
        let has_phrase = inside.iter().any(|symbol| symbol.nonterminal().is_some());
        words
            .first()
            .copied()
            .filter(|&word| has_phrase && (words.len() == 1 || is_end(rules, word)))
    };
    let of_last_rule = || {
        let mut endings =
            rules.productions[rules.rule(*rest.last()?)?].iter().map(|inner| ending(&inner.rhs));
        endings.next()?.filter(|&first| endings.all(|other| other == Some(first)))
    };
    let after_block = || match rest {
        [block, word, ..] if is_word(word) && facts.is_nullable(*block) => Some(*word),
        _ => None,
    };
    Some([*leading.last()?, ending(rest).or_else(of_last_rule).or_else(after_block)?])
}
