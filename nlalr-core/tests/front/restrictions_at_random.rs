//! Random grammars with `@not` everywhere, against a count of trees that reads `@not` literally.

use fastrand::Rng;
use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};
use nlalr_core::grammar::{Grammar, Symbol};
use nlalr_core::methods::{self, Method};
use std::collections::HashMap;

const TOKENS: [u8; 3] = *b"abc";
const LONGEST_INPUT: usize = 4;
/// Counts stop here, since a cycle gives trees without end.
const MANY: u32 = 12;

#[derive(Clone)]
enum Item {
    Token(u8),
    Rule(usize),
    Not(Vec<u8>),
}

/// The alternatives of each rule.
type Rules = Vec<Vec<Vec<Item>>>;

/// Writes a grammar's text, and the same grammar with a rule for each group and suffix.
struct Writer {
    random: Rng,
    named: usize,
    rules: Rules,
}

impl Writer {
    fn grammar(seed: u64) -> (String, Rules) {
        let mut random = Rng::with_seed(seed);
        let named = random.usize(1..5);
        let (mut writer, mut text) =
            (Self { random, named, rules: vec![vec![]; named] }, String::new());
        for rule in 0..named {
            let count = writer.random.usize(1..4);
            let (texts, alternatives) = writer.alternatives(count, 0);
            writer.rules[rule] = alternatives;
            let head = match writer.random.u8(..6) {
                _ if rule == 0 => "pub",
                0 => "#[inline]",
                _ => "",
            };
            text += &format!("{head} R{rule}: () = {{ {} }};\n", texts.join(", "));
        }
        (format!("grammar;\n{text}"), writer.rules)
    }

    fn alternatives(&mut self, count: usize, depth: usize) -> (Vec<String>, Vec<Vec<Item>>) {
        (0..count).map(|_| self.sequence(depth)).unzip()
    }

    fn sequence(&mut self, depth: usize) -> (String, Vec<Item>) {
        let (texts, items): (Vec<_>, Vec<_>) = (0..self.random.usize(..5 - 2 * depth))
            .map(|_| if self.random.u8(..4) == 0 { self.not() } else { self.symbol(depth) })
            .unzip();
        (if texts.is_empty() { "()".into() } else { texts.join(" ") }, items)
    }

    fn token(&mut self) -> u8 {
        TOKENS[self.random.usize(..TOKENS.len())]
    }

    /// Its terminals are in capitals, and so ban nothing until they are put in lower case.
    fn not(&mut self) -> (String, Item) {
        let banned = Vec::from_iter((0..self.random.usize(1..3)).map(|_| self.token()));
        let quoted =
            banned.iter().map(|token| format!("\"{}\"", token.to_ascii_uppercase() as char));
        (format!("@not({})", Vec::from_iter(quoted).join(", ")), Item::Not(banned))
    }

    fn symbol(&mut self, depth: usize) -> (String, Item) {
        let (text, item) = match self.random.u8(..10) {
            0 if depth == 0 => {
                let count = self.random.usize(1..3);
                let (texts, branches) = self.alternatives(count, 1);
                self.rules.push(branches);
                (format!("({})", texts.join(" | ")), Item::Rule(self.rules.len() - 1))
            }
            0..5 => {
                let rule = self.random.usize(..self.named);
                (format!("R{rule}"), Item::Rule(rule))
            }
            _ => {
                let token = self.token();
                (format!("\"{}\"", token as char), Item::Token(token))
            }
        };
        let own = Item::Rule(self.rules.len());
        let (suffix, alternatives) = match self.random.u8(..20) {
            0 => ('?', vec![vec![], vec![item]]),
            1 => ('*', vec![vec![], vec![item, own.clone()]]),
            2 => ('+', vec![vec![item.clone()], vec![item, own.clone()]]),
            _ => return (text, item),
        };
        self.rules.push(alternatives);
        (format!("{text}{suffix}"), own)
    }
}

fn rules_of(grammar: &Grammar) -> Rules {
    let item = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => Item::Token(grammar.terminals[terminal].name.as_bytes()[0]),
        Symbol::Nonterminal(rule) => Item::Rule(rule.0 as usize),
    };
    let mut rules = vec![Vec::new(); grammar.nonterminals.len()];
    for production in grammar.productions.iter() {
        rules[production.lhs.0 as usize].push(production.rhs.iter().map(item).collect());
    }
    rules
}

/// For an input, each rule and each length: how many trees cover that much of the input's start.
type Counts<'a> = HashMap<&'a [u8], Vec<[u32; LONGEST_INPUT + 1]>>;

/// The number of trees of each of `inputs`, which hold all their own tails, the shorter first.
fn trees(rules: &Rules, start: usize, inputs: &[Vec<u8>]) -> Vec<u32> {
    let mut counts = Counts::new();
    for input in inputs {
        let mut own = vec![[0; LONGEST_INPUT + 1]; rules.len()];
        let tails = Vec::from_iter((1..=input.len()).map(|skipped| &counts[&input[skipped..]]));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (rule, alternatives) in rules.iter().enumerate().rev() {
                let mut sum = [0; LONGEST_INPUT + 1];
                for items in alternatives {
                    let ways = ways(items, input, |at| if at == 0 { &own } else { tails[at - 1] });
                    (0..=input.len()).for_each(|end| sum[end] = MANY.min(sum[end] + ways[end]));
                }
                changed |= std::mem::replace(&mut own[rule], sum) != sum;
            }
        }
        counts.insert(input, own);
    }
    inputs.iter().map(|input| counts[&input[..]][start][input.len()]).collect()
}

/// In how many ways `items` cover each length of `input`.
fn ways<'a>(
    items: &[Item],
    input: &[u8],
    counts_at: impl Fn(usize) -> &'a Vec<[u32; LONGEST_INPUT + 1]>,
) -> [u32; LONGEST_INPUT + 1] {
    let mut ways = [0; LONGEST_INPUT + 1];
    ways[0] = 1;
    for item in items {
        let before = std::mem::take(&mut ways);
        for at in (0..=input.len()).filter(|&at| before[at] > 0) {
            match (item, input.get(at)) {
                (Item::Token(token), next) if next == Some(token) => ways[at + 1] = before[at],
                (Item::Not(banned), next) if next.is_none_or(|next| !banned.contains(next)) => {
                    ways[at] = before[at];
                }
                (Item::Rule(rule), _) => {
                    for (sum, count) in ways[at..].iter_mut().zip(counts_at(at)[*rule]) {
                        *sum = MANY.min(*sum + before[at] * count);
                    }
                }
                _ => {}
            }
        }
    }
    ways
}

/// The seeds to try. `GRAMMARS` asks for more.
fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("GRAMMARS").map_or(default, |count| count.parse().unwrap())
}

fn with_bans(text: &str) -> String {
    text.replace("\"A", "\"a").replace("\"B", "\"b").replace("\"C", "\"c")
}

#[test]
fn each_tree_that_obeys_is_one_tree_of_the_copies() {
    let mut inputs = vec![Vec::new()];
    for index in 0.. {
        if inputs[index].len() == LONGEST_INPUT {
            break;
        }
        inputs.extend(TOKENS.map(|token| [&inputs[index][..], &[token]].concat()));
    }
    let mut with_sentences = 0;
    for seed in seeds(300) {
        let (text, rules) = Writer::grammar(seed);
        let (text, expected) = (with_bans(&text), trees(&rules, 0, &inputs));
        let mut options = Options::default();
        options.limits.inlined_productions = if seed % 4 == 0 { 2 } else { 16 };
        let actual = match typed_grammar(&text, &options) {
            (Some(typed), _) => {
                trees(&rules_of(&typed.bare), typed.bare.starts[0].nonterminal.0 as usize, &inputs)
            }
            (None, log) if log[0].message.contains("cannot be inlined") => continue,
            (None, log) if log[0].message.contains("matches no input") => vec![0; inputs.len()],
            (None, log) => panic!("{text}{log:?}"),
        };
        assert_eq!(actual, expected, "seed {seed}\n{text}");
        with_sentences += usize::from(expected.iter().any(|&count| count > 0));
    }
    assert!(with_sentences > 100, "{with_sentences}");
}

#[test]
fn copies_add_no_conflict() {
    let (options, mut copied) = (Options::default(), 0);
    let lower = |text: &str| typed_grammar(text, &options).0.map(|typed| typed.bare);
    for seed in seeds(3000) {
        let (text, _) = Writer::grammar(seed);
        let Some(free) = lower(&text) else { continue };
        for method in [Method::Lalr, Method::Lr1] {
            let builds =
                |grammar: &Grammar| methods::build(grammar, method, &options.limits).is_ok();
            if builds(&free)
                && let Some(restricted) = lower(&with_bans(&text))
            {
                assert!(builds(&restricted), "seed {seed}, {method:?}\n{text}");
                copied += usize::from(restricted.nonterminals.len() > free.nonterminals.len());
            }
        }
    }
    assert!(copied > 20, "{copied}");
}
