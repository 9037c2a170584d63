//! Seeded random grammars, rich in empty rules, unit rules and brackets.
//!
//! Nearly every plain random grammar is LALR(1) or ambiguous. So rules are also given twins, which
//! match the same input under another name and are told apart only by what comes later.

use crate::oracle::{Sentence, Tree};
use nlalr_core::grammar::{Grammar, NonterminalId, ProductionId, Symbol};

const RULES: &[u8] = b"SABCDEFGHIJKLMNOPQR";
const LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];

#[derive(Clone, PartialEq)]
enum Part {
    Token(&'static str),
    Rule(usize),
}

type Alternative = Vec<Part>;

/// A grammar in the making, and the state of a SplitMix64 generator.
pub struct Generator {
    state: u64,
    rules: Vec<Vec<Alternative>>,
    letters: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { state: seed.wrapping_mul(0xD134_2543_DE82_EF95), rules: Vec::new(), letters: 0 }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) as usize % bound
    }

    /// The text of another grammar, with precedence and preferences if `declared`.
    pub fn grammar(&mut self, declared: bool) -> String {
        self.letters = 2 + self.below(4);
        self.rules = vec![Vec::new(); 2 + self.below(4)];
        for rule in 0..self.rules.len() {
            self.rules[rule] =
                (0..[1, 1, 2, 2, 3][self.below(5)]).map(|_| self.alternative(rule)).collect();
        }
        for _ in 0..self.below(3) {
            self.add_twin();
        }
        self.text(declared)
    }

    /// The text of a grammar whose three rules open the same brackets and may hold one another.
    pub fn lookalike_brackets(&mut self) -> String {
        self.letters = 3;
        let group = |opener, inner: &[Part], closer| {
            [&[Part::Token(opener)], inner, &[Part::Token(closer)]].concat()
        };
        let (value, pattern, other) = (Part::Rule(0), Part::Rule(1), Part::Rule(2));
        let assignment = vec![pattern.clone(), Part::Token("="), value.clone()];
        self.rules = vec![
            vec![vec![Part::Token("a")], group("[", &[value], "]"), assignment.clone()],
            vec![vec![Part::Token("a")], group("[", &[other], "]")],
            vec![vec![pattern], assignment],
        ];
        for _ in 0..self.below(4) {
            let (rule, inner) = (self.below(3), [self.part(0), self.part(0)]);
            let (opener, closer) = [("(", ")"), ("[", "]")][self.below(2)];
            let mut parts = group(opener, &inner[self.below(3)..], closer);
            for _ in 0..self.below(3) {
                parts.insert(parts.len() * self.below(2), self.part(0));
            }
            self.rules[rule].push(parts);
        }
        self.text(false)
    }

    fn letter(&mut self) -> Part {
        Part::Token(LETTERS[self.below(self.letters)])
    }

    /// Later rules are likelier than earlier ones, so that most rules derive something.
    fn part(&mut self, rule: usize) -> Part {
        let later = self.rules.len() - rule - 1;
        match self.below(10) {
            0..=1 => Part::Rule(self.below(self.rules.len())),
            2..=5 if later > 0 => Part::Rule(rule + 1 + self.below(later)),
            _ => self.letter(),
        }
    }

    fn alternative(&mut self, rule: usize) -> Alternative {
        let mut parts: Alternative =
            (0..[0, 1, 1, 1, 2, 2, 2, 3][self.below(8)]).map(|_| self.part(rule)).collect();
        if self.below(7) == 0 {
            let (opener, closer) = [("(", ")"), ("(", ")"), ("[", "]"), ("#[", "]")][self.below(4)];
            let inner = Part::Rule(self.below(self.rules.len()));
            let position = self.below(parts.len() + 1);
            parts.splice(position..position, [Part::Token(opener), inner, Part::Token(closer)]);
        }
        parts
    }

    /// Copies an alternative, with a twin for one of its rules and a change further on.
    fn add_twin(&mut self) {
        let host = self.below(2);
        let chosen = self.below(self.rules[host].len());
        let mut copy = self.rules[host][chosen].clone();
        let Some(position) = copy.iter().position(|part| matches!(part, Part::Rule(1..))) else {
            return;
        };
        let Part::Rule(original) = copy[position] else { return };
        copy[position] = self.twin(original, true);
        let mut ends = [self.letter(), self.letter()];
        match self.below(5) {
            0 => copy.push(self.part(host)),
            1 => {
                // Each gets a tail that is a phrase of its own, as noncanonical parsing likes.
                let shared = self.part(host);
                for end in &mut ends {
                    self.rules.push(vec![vec![shared.clone(), end.clone()]]);
                    *end = Part::Rule(self.rules.len() - 1);
                }
            }
            2 => {
                // In another left context the two ends change places.
                let pairs = [(&self.rules[host][chosen], &ends[1]), (&copy, &ends[0])];
                let crossed = pairs.map(|(body, end)| {
                    [&[Part::Token("x")], &body[..], std::slice::from_ref(end)].concat()
                });
                self.rules[host].extend(crossed);
            }
            _ => {}
        }
        let [first, second] = ends;
        self.rules[host][chosen].push(first);
        copy.push(second);
        self.rules[host].push(copy);
    }

    fn twin(&mut self, original: usize, deep: bool) -> Part {
        let (twin, mut body) = (self.rules.len(), self.rules[original].clone());
        self.rules.push(Vec::new());
        for part in body.iter_mut().flatten() {
            match *part {
                Part::Rule(rule) if rule == original => *part = Part::Rule(twin),
                Part::Rule(rule) if deep && self.rules.len() < 10 && self.below(3) == 0 => {
                    *part = self.twin(rule, false)
                }
                _ => {}
            }
        }
        self.rules[twin] = body;
        Part::Rule(twin)
    }

    fn text(&mut self, declared: bool) -> String {
        let mut text = String::from("grammar;\n");
        if declared {
            let mut line = |letter| {
                format!(
                    "{} {letter:?};",
                    ["left", "right", "nonassoc", "precedence"][self.below(4)]
                )
            };
            text += &format!("precedence {{ {} {} }}\n", line("a"), line("b"));
        }
        let second_start = self.below(8);
        for (rule, alternatives) in self.rules.clone().into_iter().enumerate() {
            let visibility = if rule == 0 || rule == 1 && second_start == 0 { "pub " } else { "" };
            text += &format!("{visibility}{}: () = {{", RULES[rule] as char);
            for parts in alternatives {
                if declared {
                    text += [" #[prefer(shift)]", " #[prefer(reduce)]"]
                        .get(self.below(10))
                        .unwrap_or(&"");
                }
                for part in &parts {
                    text += &match part {
                        Part::Token(token) => format!(" {token:?}"),
                        Part::Rule(rule) => format!(" {}", RULES[*rule] as char),
                    };
                }
                text += if parts.is_empty() { " => ()," } else { "," };
            }
            text += " };\n";
        }
        text
    }
}

/// Random derivations from the first start of a grammar.
pub struct Deriver<'g> {
    grammar: &'g Grammar,
    random: Generator,
    /// For each nonterminal, a production that leads to an end.
    exits: Vec<Option<ProductionId>>,
}

impl<'g> Deriver<'g> {
    pub fn new(grammar: &'g Grammar, seed: u64) -> Self {
        let mut exits = vec![None; grammar.nonterminals.len()];
        for _ in grammar.nonterminals.ids() {
            for (id, production) in grammar.productions.entries() {
                let mut rules = production.rhs.iter().filter_map(|symbol| symbol.nonterminal());
                if rules.all(|rule| exits[rule.0 as usize].is_some()) {
                    exits[production.lhs.0 as usize].get_or_insert(id);
                }
            }
        }
        Self { grammar, random: Generator::new(seed), exits }
    }

    /// A sentence and its tree, in which about `choices` productions are chosen at random.
    pub fn derive(&mut self, choices: usize) -> (Sentence, Tree) {
        let mut derived = Default::default();
        self.expand(self.grammar.starts[0].nonterminal, choices, &mut derived);
        derived
    }

    fn expand(&mut self, rule: NonterminalId, choices: usize, derived: &mut (Sentence, Tree)) {
        let productions = self.grammar.productions_of(rule);
        let random = productions[self.random.below(productions.len())];
        let id = if choices == 0 { self.exits[rule.0 as usize].unwrap() } else { random };
        let rhs = &self.grammar.productions[id].rhs;
        let share =
            choices.saturating_sub(1) / rhs.iter().filter_map(|it| it.nonterminal()).count().max(1);
        for &symbol in rhs {
            match symbol {
                Symbol::Terminal(terminal) => derived.0.push(terminal),
                Symbol::Nonterminal(rule) => self.expand(rule, share, derived),
            }
        }
        derived.1.push(id);
    }
}
