//! Random grammars that use what LALRPOP's language has, and inputs that they nearly accept.

use fastrand::Rng;
use std::fmt::{self, Display};

const TERMINALS: &[u8] = b"abcdefghij";

enum Symbol {
    Terminal(char),
    Rule(usize),
    Suffixed(Box<Symbol>, char),
    Group(Vec<Symbol>),
    Macro(Box<Symbol>),
    /// `@L`, `@R` or `!`.
    Special(&'static str),
}

enum Action {
    /// The one symbol's value, as it is.
    PassOn,
    /// Spells out the values of these symbols.
    Show(Vec<usize>),
    /// Fails now and then.
    Fallible,
}

struct Rule {
    inline: bool,
    alternatives: Vec<(Vec<Symbol>, Action)>,
}

pub struct Grammar {
    pub external: bool,
    /// How many of the first rules are `pub`.
    pub starts: usize,
    rules: Vec<Rule>,
}

impl Grammar {
    pub fn random(random: &mut Rng) -> Self {
        let (count, starts, recovers) = (random.usize(4..8), random.usize(1..4), random.bool());
        let rule = |index: usize, random: &mut Rng| {
            let inline = index >= starts && random.usize(..4) == 0;
            let alternative = |random: &mut Rng| {
                if index + 1 < count && random.usize(..4) == 0 {
                    return (vec![Symbol::Rule(index + 1)], Action::PassOn);
                }
                let mut symbols: Vec<_> =
                    (0..random.usize(..4)).map(|_| symbol(random, count, 2)).collect();
                for special in ["@L", "@R", "@L", "@R", if recovers { "!" } else { "@R" }] {
                    if random.usize(..4) == 0 {
                        symbols.insert(random.usize(..=symbols.len()), Symbol::Special(special));
                    }
                }
                let shown = (0..symbols.len()).filter(|_| random.usize(..6) > 0).collect();
                (
                    symbols,
                    if !inline && random.usize(..12) == 0 {
                        Action::Fallible
                    } else {
                        Action::Show(shown)
                    },
                )
            };
            Rule {
                inline,
                alternatives: (0..random.usize(1..4)).map(|_| alternative(random)).collect(),
            }
        };
        let rules = (0..count).map(|index| rule(index, random)).collect();
        Self { external: random.bool(), starts, rules }
    }

    /// Whether every rule matches some input. The two generators place errors differently otherwise.
    pub fn is_productive(&self) -> bool {
        let mut known = vec![false; self.rules.len()];
        for _ in &self.rules {
            let ends = |(symbols, _): &(Vec<Symbol>, _)| symbols.iter().all(|it| it.ends(&known));
            known = self.rules.iter().map(|rule| rule.alternatives.iter().any(ends)).collect();
        }
        !known.contains(&false)
    }

    /// A sentence of `start`, more often than not with a few mistakes.
    pub fn input(&self, start: usize, random: &mut Rng) -> String {
        let mut tokens = Vec::new();
        self.derive(&Symbol::Rule(start), 7, random, &mut tokens);
        for _ in 0..random.usize(..4) {
            let place = random.usize(..=tokens.len());
            let end = tokens.len().min(place + random.usize(..2));
            let token = if random.usize(..12) == 0 {
                *random.choice(&['#', '%']).unwrap()
            } else {
                terminal(random)
            };
            tokens.splice(place..end, Some(token).filter(|_| random.bool()));
        }
        tokens
            .iter()
            .map(|token| format!("{}{token}", " ".repeat(random.usize(..3))))
            .collect::<String>()
            + " "
    }

    fn derive(&self, symbol: &Symbol, depth: usize, random: &mut Rng, tokens: &mut Vec<char>) {
        let Some(depth) = depth.checked_sub(1).filter(|_| tokens.len() < 30) else { return };
        let parts: Vec<&Symbol> = match symbol {
            Symbol::Terminal(token) => return tokens.push(*token),
            Symbol::Special(_) => return,
            Symbol::Rule(rule) => {
                random.choice(&self.rules[*rule].alternatives).unwrap().0.iter().collect()
            }
            Symbol::Suffixed(inner, '?') => vec![inner; random.usize(..2)],
            Symbol::Suffixed(inner, suffix) => {
                vec![inner; random.usize(usize::from(*suffix == '+')..3)]
            }
            Symbol::Group(symbols) => symbols.iter().collect(),
            Symbol::Macro(inner) => vec![inner, &Symbol::Terminal('j')],
        };
        parts.into_iter().for_each(|part| self.derive(part, depth, random, tokens));
    }
}

fn terminal(random: &mut Rng) -> char {
    char::from(*random.choice(TERMINALS).unwrap())
}

fn symbol(random: &mut Rng, rules: usize, depth: usize) -> Symbol {
    let inner = |random: &mut Rng| symbol(random, rules, depth - 1);
    match random.usize(..if depth == 0 { 8 } else { 12 }) {
        0..5 => Symbol::Terminal(terminal(random)),
        5..8 => Symbol::Rule(random.usize(..rules)),
        8 | 9 => Symbol::Suffixed(
            Box::new(inner(random)),
            *random.choice(&['?', '?', '*', '+']).unwrap(),
        ),
        10 => Symbol::Group(vec![inner(random), inner(random)]),
        _ => Symbol::Macro(Box::new(inner(random))),
    }
}

impl Symbol {
    /// Whether it matches some input, given the rules that are `known` to.
    fn ends(&self, known: &[bool]) -> bool {
        match self {
            Self::Rule(rule) => known[*rule],
            Self::Suffixed(inner, '+') | Self::Macro(inner) => inner.ends(known),
            Self::Group(symbols) => symbols.iter().all(|symbol| symbol.ends(known)),
            Self::Terminal(_) | Self::Suffixed(..) | Self::Special(_) => true,
        }
    }
}

impl Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Terminal(token) => write!(out, "\"{token}\""),
            Self::Rule(rule) => write!(out, "R{rule}"),
            Self::Suffixed(inner, suffix) => write!(out, "{inner}{suffix}"),
            Self::Group(symbols) => write!(out, "({} {})", symbols[0], symbols[1]),
            Self::Macro(inner) => write!(out, "Placed<{inner}>"),
            Self::Special(text) => out.write_str(text),
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "grammar(log: &mut Vec<String>);")?;
        if self.external {
            // The order of declaration is the order of `expected`.
            let entry = |&token: &u8| format!("\"{0}\" => '{0}', ", char::from(token));
            let entries: String = TERMINALS.iter().rev().map(entry).collect();
            writeln!(out, "extern {{ type Location = usize; enum char {{ {entries}}} }}")?;
        }
        writeln!(out, "Placed<T> = @L T @R \"j\";")?;
        for (index, Rule { inline, alternatives }) in self.rules.iter().enumerate() {
            let head = if *inline {
                "#[inline] "
            } else if index < self.starts {
                "pub "
            } else {
                ""
            };
            writeln!(out, "{head}R{index}: String = {{")?;
            for (number, (symbols, action)) in alternatives.iter().enumerate() {
                let mut shown = format!("R{index}.{number}");
                for (place, symbol) in symbols.iter().enumerate() {
                    if matches!(action, Action::Show(places) if places.contains(&place)) {
                        shown += &format!(" {{v{place}:?}}");
                        write!(out, " <v{place}:{symbol}>")?;
                    } else {
                        write!(out, " {symbol}")?;
                    }
                }
                // The order of inlined actions is a known difference, so they leave no trace.
                let function = if *inline { "unlogged" } else { "logged" };
                match action {
                    Action::PassOn => writeln!(out, ",")?,
                    Action::Show(_) => {
                        writeln!(out, " => crate::{function}(log, format!(\"({shown})\")),")?
                    }
                    Action::Fallible => writeln!(out, " =>? Ok(crate::risky(log)?),")?,
                }
            }
            writeln!(out, "}};")?;
        }
        Ok(())
    }
}
