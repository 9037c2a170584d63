//! What messages and repair know of a grammar, beyond its automaton.

use super::{Nonterminal, ParseTables, Start, State, Terminal};

/// One parser, as repair and diagnosis need it.
#[derive(Clone, Copy)]
pub struct Language<'a> {
    /// Its automaton.
    pub tables: &'a ParseTables<'a>,
    /// Its words.
    pub glossary: &'a Glossary<'a>,
    /// Its rule.
    pub start: Start,
}

/// The words of a language. `nlalr-core` works them out from the rules.
#[derive(Clone, Copy, Debug)]
pub struct Glossary<'a> {
    /// By terminal, what a message calls it.
    pub labels: &'a [&'a str],
    /// By terminal, its text if it has only one, or else `""`.
    pub texts: &'a [&'a str],
    /// The terminals that only delimit phrases, which authors forget most; ascending.
    pub delimiters: &'a [u16],
    /// Those that a reader would call operators, ascending. `operators` also has the likes of `(`.
    pub signs: &'a [u16],
    /// Each terminal that can go on with a phrase which is already whole, with a nonterminal of the
    /// longer phrase; ascending.
    pub operators: &'a [[u16; 2]],
    /// Each opener with its closer.
    pub pairs: &'a [[u16; 2]],
    /// Each terminal that `#[also]` lets be read as another, with that one.
    pub readings: &'a [[u16; 2]],
    /// Each token that is cut, with each of its parts in turn.
    pub cuts: &'a [[u16; 2]],
    /// The rules that a message may name, best first: a nonterminal, and the range of its first
    /// terminals in `firsts`.
    pub phrases: &'a [[u32; 3]],
    /// What a message calls each of `phrases`. It is empty where the name would tell a reader nothing.
    pub phrase_labels: &'a [&'a str],
    /// Terminals.
    pub firsts: &'a [u16],
    /// Empty, or the terminals `newline`, `indent` and `dedent`.
    pub layout: &'a [u16],
    /// Each state with each phrase that it has begun, ascending: how many symbols of the phrase are
    /// on the stack, its nonterminal, and the place of its shortest rest in `ending_tokens`.
    pub endings: &'a [[u16; 4]],
    /// Runs of terminals, each after its length.
    pub ending_tokens: &'a [u16],
}

/// A phrase that is begun, and the fewest tokens that end it.
#[derive(Clone, Copy)]
pub struct Ending<'a> {
    /// How many of its symbols are on the stack.
    pub begun: usize,
    pub rule: Nonterminal,
    codes: &'a [u16],
}

impl Ending<'_> {
    /// That of a phrase which lacks nothing.
    pub fn whole(begun: usize, rule: Nonterminal) -> Self {
        Self { begun, rule, codes: &[] }
    }

    pub fn tokens(self) -> impl DoubleEndedIterator<Item = Terminal> + ExactSizeIterator {
        self.codes.iter().copied().map(terminal)
    }
}

fn terminal(code: u16) -> Terminal {
    Terminal(code.into())
}

fn pairs(codes: &[[u16; 2]]) -> impl Iterator<Item = [Terminal; 2]> + Clone {
    codes.iter().map(|pair| pair.map(terminal))
}

impl<'a> Glossary<'a> {
    pub(crate) fn label(&self, terminal: Terminal) -> &'a str {
        self.labels[terminal.0 as usize]
    }

    /// The text of `terminal`, if it has only one.
    pub(crate) fn text(&self, terminal: Terminal) -> Option<&'a str> {
        Some(self.texts[terminal.0 as usize]).filter(|text| !text.is_empty())
    }

    /// Whether `terminal` only gives shape, being one text with no letter or digit.
    pub(crate) fn is_punctuation(&self, terminal: Terminal) -> bool {
        self.text(terminal)
            .is_some_and(|text| !text.bytes().any(|byte| byte.is_ascii_alphanumeric()))
    }

    pub(crate) fn is_delimiter(&self, terminal: Terminal) -> bool {
        self.delimiters.binary_search(&(terminal.0 as u16)).is_ok()
    }

    pub(crate) fn is_sign(&self, terminal: Terminal) -> bool {
        self.signs.binary_search(&(terminal.0 as u16)).is_ok()
    }

    pub(crate) fn layout(&self) -> Option<[Terminal; 3]> {
        Some(<[u16; 3]>::try_from(self.layout).ok()?.map(terminal))
    }

    pub(crate) fn is_layout(&self, terminal: Terminal) -> bool {
        self.layout.contains(&(terminal.0 as u16))
    }

    pub(crate) fn endings(&self, state: State) -> impl Iterator<Item = Ending<'a>> + use<'a> {
        let Self { endings, ending_tokens, .. } = *self;
        let first = endings.partition_point(|&[own, ..]| u32::from(own) < state.0);
        let own = endings[first..].iter().take_while(move |&&[own, ..]| u32::from(own) == state.0);
        own.map(move |&[_, begun, rule, start]| {
            let run = &ending_tokens[start.into()..];
            let codes = &run[1..=run[0].into()];
            Ending { begun: begun.into(), rule: Nonterminal(rule.into()), codes }
        })
    }

    pub(crate) fn is_operator(&self, terminal: Terminal) -> bool {
        self.operations(terminal).next().is_some()
    }

    /// The rules in which `operator` is one.
    pub(crate) fn operations(&self, operator: Terminal) -> impl Iterator<Item = Nonterminal> {
        let first = self.operators.partition_point(|&[own, _]| terminal(own) < operator);
        let own =
            self.operators[first..].iter().take_while(move |&&[own, _]| terminal(own) == operator);
        own.map(|&[_, rule]| Nonterminal(rule.into()))
    }

    pub(crate) fn brackets(&self) -> impl Iterator<Item = [Terminal; 2]> + Clone {
        pairs(self.pairs)
    }

    pub(crate) fn opens(&self, terminal: Terminal) -> bool {
        self.brackets().any(|[opener, _]| opener == terminal)
    }

    pub(crate) fn closes(&self, terminal: Terminal) -> bool {
        self.brackets().any(|[_, closer]| closer == terminal)
    }

    pub(crate) fn closers_of(&self, opener: Terminal) -> impl Iterator<Item = Terminal> {
        self.brackets().filter(move |&[own, _]| own == opener).map(|[_, closer]| closer)
    }

    /// Each closer once. The pairs are ordered by them.
    pub(crate) fn closers(&self) -> impl Iterator<Item = Terminal> {
        self.pairs.chunk_by(|[_, one], [_, other]| one == other).map(|same| terminal(same[0][1]))
    }

    pub(crate) fn readings_of(&self, token: Terminal) -> impl Iterator<Item = Terminal> {
        pairs(self.readings).filter(move |&[own, _]| own == token).map(|[_, reading]| reading)
    }

    /// The parts of `token`; none unless it is cut.
    pub(crate) fn parts_of(&self, token: Terminal) -> impl Iterator<Item = Terminal> {
        pairs(self.cuts).filter(move |&[whole, _]| whole == token).map(|[_, part]| part)
    }

    /// The rule of the phrase with this index, and its first terminals.
    pub(crate) fn phrase(
        &self,
        index: usize,
    ) -> (Nonterminal, impl Iterator<Item = Terminal> + Clone) {
        let [rule, first, end] = self.phrases[index];
        (Nonterminal(rule), self.firsts[first as usize..end as usize].iter().copied().map(terminal))
    }
}
