//! Which tokens open a phrase that another closes.

use super::rules::Rules;
use crate::grammar::{Symbol, TerminalId};
use crate::lr::Facts;
use crate::support::{FastSet, IdSet};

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
    let written = || rules.productions.iter().flatten().map(|own| (own, rules.written(own)));
    let mut found = Vec::new();
    for (production, symbols) in written() {
        // A word that can begin a phrase, or be left out, closes nothing.
        let is_closer = |&[_, word]: &[Symbol; 2]| {
            let mut others = rules.productions[rules.of[production.lhs]].iter();
            let without = symbols.strip_suffix(&[word]);
            is_end(rules, word)
                || word.terminal().is_some_and(|word| !leaders.contains(word))
                    && others.all(|other| Some(&rules.written(other)[..]) != without)
        };
        let words = keywords(rules, facts, &symbols).or(tags(rules, &symbols)).filter(is_closer);
        found.extend(words);
        for (index, &opener) in symbols.iter().enumerate() {
            let later = symbols[index + 1..].iter().copied();
            let mut later = later.chain(symbols.last().and_then(|&last| last_token(rules, last)));
            let closes = |&closer: &Symbol| {
                rules.text(opener).zip(rules.text(closer)).is_some_and(are_brackets)
            };
            let closer = later.find(closes).filter(|_| words.is_none_or(|[own, _]| own != opener));
            found.extend(closer.map(|closer| [opener, closer]));
        }
    }
    // A closer that its own alternative does not open, as in `r"\$\{" Expr "}"`, closes the first token.
    let closers = FastSet::from_iter(found.iter().map(|&[_, closer]| closer));
    let openers = FastSet::from_iter(found.iter().map(|&[opener, _]| opener));
    for (_, symbols) in written().filter(|(_, own)| !own.iter().any(|own| openers.contains(own))) {
        if let [first, _, .., last] = symbols[..]
            && closers.contains(&last)
        {
            found.extend(single_tokens(rules, first).into_iter().map(|opener| [opener, last]));
        }
    }
    for pair in found {
        if let [Symbol::Terminal(opener), Symbol::Terminal(closer)] = pair
            && opener != closer
            && !operators.contains(closer)
            && !pairs.contains(&[opener, closer])
        {
            pairs.insert(pairs.partition_point(|&[_, other]| other <= closer), [opener, closer]);
        }
    }
    pairs
}

/// The token that all alternatives of the rule `symbol` end with, but do not open themselves.
fn last_token(rules: &Rules, symbol: Symbol) -> Option<Symbol> {
    let productions = &rules.productions[rules.rule(symbol)?];
    let last = *rules.written(productions.first()?).last()?;
    let opens = |&own: &Symbol| rules.text(own).zip(rules.text(last)).is_some_and(are_brackets);
    let mut all = productions.iter().map(|production| rules.written(production));
    all.all(|symbols| symbols.last() == Some(&last) && !symbols.iter().any(opens)).then_some(last)
}

/// The tokens that `symbol` stands for, if it is always one.
fn single_tokens(rules: &Rules, symbol: Symbol) -> Vec<Symbol> {
    let Some(rule) = rules.rule(symbol) else { return vec![symbol] };
    let only = |production| match rules.written(production)[..] {
        [token @ Symbol::Terminal(_)] => Some(token),
        _ => None,
    };
    rules.productions[rule].iter().copied().map(only).collect::<Option<_>>().unwrap_or_default()
}

fn is_word(rules: &Rules, symbol: Symbol) -> bool {
    rules.text(symbol).is_some_and(|text| text.contains(char::is_alphabetic))
}

/// The words of the first and the last tag, as in `{% if Test %} Part* {% endif %}`.
fn tags(rules: &Rules, symbols: &[Symbol]) -> Option<[Symbol; 2]> {
    let &[left, opener, .., again, closer, right] = symbols else { return None };
    let are_tags =
        left == again && rules.text(left).zip(rules.text(right)).is_some_and(are_brackets);
    (are_tags && is_word(rules, opener) && is_word(rules, closer)).then_some([opener, closer])
}

fn are_brackets((opener, closer): (&str, &str)) -> bool {
    let is_pair = |&(left, right): &(char, char)| opener.contains(left) && closer.contains(right);
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().any(is_pair)
        && !closer.contains(['=', '-'])
}

fn is_end(rules: &Rules, word: Symbol) -> bool {
    rules.text(word).is_some_and(|text| {
        text.trim_start_matches(|letter: char| !letter.is_alphabetic())
            .to_lowercase()
            .starts_with("end")
    })
}

/// The words around a phrase, as in `do Block end`, `loop Block end loop`, `function Name Body` and
/// `repeat Block until Test`.
fn keywords(rules: &Rules, facts: &Facts, symbols: &[Symbol]) -> Option<[Symbol; 2]> {
    let is_word = |symbol: &Symbol| is_word(rules, *symbol);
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
