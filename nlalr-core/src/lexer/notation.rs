//! Finds what a terminal's regex has beyond the `regex` crate's syntax: `{NAME}` and `(?!`.
//!
//! Invariant: a regex that regex-syntax reads has no addition. That crate stops at the first one, so
//! this follows its rules for escapes, classes, groups and the flag `x` in a single pass.

use std::ops::Range;

/// One of the additions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addition<'a> {
    /// `{NAME}`
    Piece(&'a str),
    /// `(?=`, or `(?!` if it is negated.
    Test { negated: bool },
}

/// The additions outside escapes, classes and comments, with their places.
pub fn additions(regex: &str) -> Vec<(Addition<'_>, Range<usize>)> {
    Scanner::run(regex).found
}

/// `regex` as one unit, whose blanks and comments mean what they do when it stands alone.
pub fn grouped(regex: &str) -> String {
    // The line break ends a comment, if one is open, and otherwise means nothing.
    let ending = if Scanner::run(regex).is_verbose { "\n" } else { "" };
    format!("(?-x:{regex}{ending})")
}

#[derive(Default)]
struct Scanner<'a> {
    rest: &'a str,
    /// Whether `x` is in force.
    is_verbose: bool,
    /// The same outside each open group.
    groups: Vec<bool>,
    found: Vec<(Addition<'a>, Range<usize>)>,
}

impl<'a> Scanner<'a> {
    fn run(regex: &'a str) -> Self {
        let mut scanner = Self { rest: regex, ..Self::default() };
        while let Some(character) = scanner.next() {
            let start = regex.len() - scanner.rest.len() - character.len_utf8();
            let mut addition = None;
            match character {
                '\\' => scanner.escape(),
                '[' => scanner.class(),
                '(' => addition = scanner.group(),
                ')' => scanner.is_verbose = scanner.groups.pop().unwrap_or(false),
                '{' => addition = scanner.piece(),
                _ => {}
            }
            let place = start..regex.len() - scanner.rest.len();
            scanner.found.extend(addition.map(|addition| (addition, place)));
        }
        scanner
    }

    fn skip_blanks(&mut self) {
        while self.is_verbose {
            self.rest = self.rest.trim_start();
            let Some(comment) = self.rest.strip_prefix('#') else { break };
            self.rest = comment.split_once('\n').map_or("", |(_, rest)| rest);
        }
    }

    fn take(&mut self) -> Option<char> {
        let character = self.rest.chars().next()?;
        self.rest = &self.rest[character.len_utf8()..];
        Some(character)
    }

    /// The next character that counts.
    fn next(&mut self) -> Option<char> {
        self.skip_blanks();
        self.take()
    }

    fn eat(&mut self, text: &str) -> bool {
        self.skip_blanks();
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn skip_through(&mut self, end: char) {
        while self.next().is_some_and(|character| character != end) {}
    }

    fn escape(&mut self) {
        let has_braces = match self.take() {
            Some('p' | 'P' | 'x' | 'u' | 'U') => self.next() == Some('{'),
            Some('b') => self.rest.starts_with('{'),
            _ => false,
        };
        if has_braces {
            self.skip_through('}');
        }
    }

    fn class(&mut self) {
        let (mut depth, mut is_new) = (1, true);
        while depth > 0 {
            if std::mem::take(&mut is_new) {
                self.eat("^");
                // Dashes that come first are members, and so is a `]`.
                if !self.eat("]") {
                    while self.eat("-") {}
                }
            }
            if self.eat("&&") || self.eat("--") || self.eat("~~") {
                continue;
            }
            match self.next() {
                None => return,
                Some('[') => (depth, is_new) = (depth + 1, true),
                Some(']') => depth -= 1,
                Some(first) => self.range(first),
            }
        }
    }

    /// A member of a class, and the end of the range if it starts one. That may be a `[`.
    fn range(&mut self, first: char) {
        if first == '\\' {
            self.escape();
        }
        let before = self.rest;
        match self.eat("-").then(|| self.next()).flatten() {
            None | Some(']' | '-') => self.rest = before,
            Some('\\') => self.escape(),
            Some(_) => {}
        }
    }

    fn group(&mut self) -> Option<Addition<'a>> {
        self.groups.push(self.is_verbose);
        let negated = self.eat("?!");
        if negated || self.eat("?=") {
            return Some(Addition::Test { negated });
        }
        if self.eat("?P<") || self.eat("?<") {
            self.skip_through('>');
        } else if self.eat("?") {
            let mut turns_on = true;
            while let Some(flag) = self.take().filter(|&flag| flag != ':') {
                match flag {
                    '-' => turns_on = false,
                    'x' => self.is_verbose = turns_on,
                    // Flags alone hold to the end of the group around them.
                    ')' => return self.groups.pop().and(None),
                    _ => {}
                }
            }
        }
        None
    }

    fn piece(&mut self) -> Option<Addition<'a>> {
        let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
        let (name, rest) = self.rest.split_at(self.rest.find(|letter| !is_in_name(letter))?);
        let is_name = name.starts_with(|first: char| !first.is_numeric());
        self.rest = rest.strip_prefix('}').filter(|_| is_name)?;
        Some(Addition::Piece(name))
    }
}

#[cfg(test)]
mod tests {
    use super::{additions, grouped};
    use regex_syntax::ast::{ErrorKind, parse::Parser};

    #[test]
    fn the_first_addition_is_where_regex_syntax_stops() {
        let parts = r"(?x) (?x) (?Rx) (?-x) (?x: (?i-x: (?P<a[> ( ) ) [ [ [^ ] ] ^ - !- && [:word:]
            \p \x \\ \[ \] # # a é {A} {A} {A} {2} (?= (?! |";
        let parts = Vec::from_iter(parts.split_whitespace().chain([" ", " ", "\n", "\u{a0}"]));
        let (mut random, mut counts) = (fastrand::Rng::with_seed(1), [0; 2]);
        for _ in 0..60_000 {
            let length = random.usize(1..9);
            let regex = String::from_iter((0..length).map(|_| parts[random.usize(..parts.len())]));
            let first = additions(&regex).first().map(|(_, place)| place.clone());
            let Err(error) = Parser::new().parse(&regex) else {
                assert_eq!(first, None, "{regex:?}");
                let whole = grouped(&regex) + "{A}";
                assert_eq!(additions(&whole).len(), 1, "{whole:?}");
                counts[0] += 1;
                continue;
            };
            let (from, to) = (error.span().start.offset, error.span().end.offset);
            let expected = match error.kind() {
                ErrorKind::UnsupportedLookAround => from..to,
                ErrorKind::RepetitionCountDecimalEmpty if regex[from..].starts_with("A}") => {
                    from - 1..from + 2
                }
                _ => continue,
            };
            assert_eq!(first, Some(expected), "{regex:?}");
            counts[1] += 1;
        }
        assert!(counts.iter().all(|&count| count > 2000), "{counts:?}");
    }
}
