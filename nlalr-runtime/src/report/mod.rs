//! Messages for people: lines, columns and the source line of an error.
//!
//! ```
//! use nlalr_runtime::{ParseError, report};
//!
//! let error: ParseError<usize, &str, &str> =
//!     ParseError::UnrecognizedToken { token: (7, "]", 8), expected: vec!["number".into()] };
//! assert_eq!(
//!     report::message(&error, "list.txt", "[1,\n 2,]"),
//!     "list.txt:2:4: unexpected `]`; expected number\n  |\n2 |  2,]\n  |    ^",
//! );
//! ```

mod width;

use crate::error::{Alternatives, EarlyEnd, ParseError};
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::ops::Range;
use width::width;

/// How many characters of a long line are shown on each side of an error.
const CONTEXT: usize = 60;

/// Enough bytes for more characters than are shown.
const WINDOW: usize = 4 * (CONTEXT + 3);

/// How many characters of a token a message quotes.
const QUOTED: usize = 30;

/// The distance between the offsets whose positions are kept.
const STRIDE: usize = 256;

/// A place in a text. It displays as `line:column`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The column, from 1, in characters.
    pub column: usize,
}

impl Position {
    /// The position of a byte offset. An offset inside a character or past the end is moved back.
    ///
    /// ```
    /// let position = nlalr_runtime::report::Position::of("a\néb", 4);
    /// assert_eq!((position.line, position.column), (2, 2));
    /// ```
    pub fn of(text: &str, offset: usize) -> Self {
        let before = &text[..boundary(text, offset)];
        Self {
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: last_line(before).chars().count() + 1,
        }
    }
}

/// The positions of one text. Making it reads the text once; then each takes constant time, so use
/// it where there may be many errors.
///
/// ```
/// let positions = nlalr_runtime::report::Positions::new("a\nb c");
/// assert_eq!([0, 4].map(|offset| positions.of(offset).to_string()), ["1:1", "2:3"]);
/// ```
#[derive(Clone, Debug)]
pub struct Positions<'a> {
    bytes: &'a [u8],
    is_utf8: bool,
    /// The position at each multiple of [`STRIDE`].
    marks: Vec<Position>,
}

impl<'a> Positions<'a> {
    /// The positions of `text`.
    pub fn new(text: &'a str) -> Self {
        Self::in_bytes(text.as_bytes(), true)
    }

    pub(crate) fn in_bytes(bytes: &'a [u8], is_utf8: bool) -> Self {
        let mut positions = Self { bytes, is_utf8, marks: vec![Position { line: 1, column: 1 }] };
        for index in 0..bytes.len() / STRIDE {
            let next = positions.after(index, (index + 1) * STRIDE);
            positions.marks.push(next);
        }
        positions
    }

    /// What [`Position::of`] gives.
    pub fn of(&self, offset: usize) -> Position {
        let mut offset = offset.min(self.bytes.len());
        while offset > 0 && self.bytes.get(offset).is_some_and(|&byte| self.continues(byte)) {
            offset -= 1;
        }
        let mut position = self.after(offset / STRIDE, offset);
        let has_mark = self.is_utf8 && self.bytes[..offset].starts_with("\u{feff}".as_bytes());
        position.column -= usize::from(has_mark && position.line == 1);
        position
    }

    fn continues(&self, byte: u8) -> bool {
        self.is_utf8 && byte & 0xc0 == 0x80
    }

    fn after(&self, mark: usize, offset: usize) -> Position {
        self.bytes[mark * STRIDE..offset].iter().fold(
            self.marks[mark],
            |Position { line, column }, &byte| match byte {
                b'\n' => Position { line: line + 1, column: 1 },
                _ => Position { line, column: column + usize::from(!self.continues(byte)) },
            },
        )
    }
}

impl Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", self.line, self.column)
    }
}

/// Says what `error` is, and underlines it in `text`, the contents of the file `name`.
///
/// ```
/// # let parser = test_grammars::settings::SettingsParser::new();
/// let shown = nlalr_runtime::report::message(&parser.parse("a;").unwrap_err(), "f", "a;");
/// assert!(shown.starts_with("f:1:2: unexpected `;`"));
/// ```
pub fn message<T, E: Display>(error: &ParseError<usize, T, E>, name: &str, text: &str) -> String {
    let expected = match error {
        ParseError::User { error } => return format!("{name}: {error}"),
        EarlyEnd { expected, .. } | ParseError::UnrecognizedToken { expected, .. } => &expected[..],
        _ => &[],
    };
    let (headline, span) = headline(error, expected, text);
    excerpt(&headline, name, text, span)
}

/// What `error` is, with these names for what it expects; and the part of `text` to underline.
pub(crate) fn headline<T, E: Display>(
    error: &ParseError<usize, T, E>,
    expected: &[String],
    text: &str,
) -> (String, Range<usize>) {
    let span = match error {
        ParseError::User { error } => return (error.to_string(), 0..0),
        ParseError::InvalidToken { location } => {
            let location = boundary(text, *location);
            let stray = quoted(
                text[location..].chars().next().unwrap_or_default().encode_utf8(&mut [0; 4]),
            );
            return (format!("no token starts with {stray}"), location..location);
        }
        EarlyEnd { location, .. } => clamp(text, *location..*location),
        ParseError::UnrecognizedToken { token: (start, _, end), .. }
        | ParseError::ExtraToken { token: (start, _, end) } => clamp(text, *start..*end),
    };
    if error.passed_trial_bound() {
        return ("too many readings from here on: the bound on trials was passed".into(), span);
    }
    let mut headline = match error {
        EarlyEnd { .. } => "unexpected end of input".to_string(),
        // These are the tokens that `layout` makes.
        _ if span.start == text.len() => "unexpected end of input".to_string(),
        _ if span.is_empty() && last_line(&text[..span.start]).trim().is_empty() => {
            "unexpected change of indentation".to_string()
        }
        _ if text[span.clone()].starts_with(['\r', '\n']) => "unexpected end of line".to_string(),
        _ => format!("unexpected `{}`", shown(first_line(&text[span.clone()]).chars())),
    };
    if !expected.is_empty() {
        headline += &format!("; expected {}", Alternatives(expected));
    }
    (headline, span)
}

/// [`message`] for a grammar with `#[bytes]`. It shows them as Latin-1.
///
/// ```
/// use nlalr_runtime::{ParseError, report};
///
/// let error = ParseError::<usize, &str, &str>::InvalidToken { location: 1 };
/// assert!(report::message_in_bytes(&error, "f", b"a\xe9").contains("no token starts with `é`"));
/// ```
pub fn message_in_bytes<T: Clone, E: Clone + Display>(
    error: &ParseError<usize, T, E>,
    name: &str,
    bytes: &[u8],
) -> String {
    let offset =
        |index: usize| bytes.iter().take(index).map(|byte| 2 - usize::from(byte.is_ascii())).sum();
    let text: String = bytes.iter().copied().map(char::from).collect();
    message(&error.clone().map_location(offset), name, &text)
}

/// `headline` after the file's name and position, then the line with `span` underlined.
///
/// ```
/// let shown = nlalr_runtime::report::excerpt("too large", "f", "a = 99;", 4..6);
/// assert_eq!(shown, "f:1:5: too large\n  |\n1 | a = 99;\n  |     ^^");
/// ```
pub fn excerpt(headline: &str, name: &str, text: &str, span: Range<usize>) -> String {
    excerpt_at(Position::of(text, span.start), headline, name, text, span)
}

/// [`excerpt`] in constant time, for a `span` that is known to start at `position`.
///
/// ```
/// use nlalr_runtime::report::{Positions, excerpt_at};
///
/// let (text, span) = ("a = 99;", 4..6);
/// let position = Positions::new(text).of(span.start);
/// assert!(excerpt_at(position, "too large", "f", text, span).starts_with("f:1:5: too large"));
/// ```
pub fn excerpt_at(
    position: Position,
    headline: &str,
    name: &str,
    text: &str,
    span: Range<usize>,
) -> String {
    let span = clamp(text, span);
    let window = clamp(text, span.start.saturating_sub(WINDOW)..span.start + WINDOW);
    let span = span.start - window.start..span.end.min(window.end) - window.start;
    let text = &text[window];
    let before = shown(last_line(&text[..span.start]).chars().rev());
    let before: String = before.chars().rev().collect();
    let after = shown(first_line(&text[span.start..]).chars());
    let blanks = |c: char| core::iter::repeat_n(if c == '\t' { c } else { ' ' }, width(c));
    let indent: String = before.chars().flat_map(blanks).collect();
    let underlined: usize = first_line(&text[span]).chars().take(CONTEXT).map(width).sum();
    let carets = "^".repeat(underlined.max(1));
    let line = position.line.to_string();
    let margin = " ".repeat(line.len());
    format!(
        "{name}:{position}: {headline}\n{margin} |\n{line} | {before}{after}\n{margin} | {indent}{carets}"
    )
}

/// An edit in words; `None` if it would read as no edit at all.
pub(crate) fn advice(
    found: Option<&str>,
    wanted: Option<&str>,
    at: Option<Position>,
) -> Option<String> {
    let edit = match (found, wanted) {
        _ if found == wanted => return None,
        (Some(found), Some(wanted)) => format!("replace {found} with {wanted}"),
        (Some(found), None) => format!("delete {found}"),
        (None, wanted) => format!("insert {}", wanted?),
    };
    Some(at.map(|position| format!("{edit} at {position}")).unwrap_or(edit))
}

/// The start of `text` between backticks.
pub(crate) fn quoted(text: &str) -> String {
    let start = &text[..text.char_indices().nth(QUOTED).map_or(text.len(), |(offset, _)| offset)];
    let start = Some(first_line(start)).filter(|line| !line.is_empty()).unwrap_or(start);
    let mut quote = String::from("`");
    for character in start.chars() {
        match character {
            '\\' | '"' | '\'' => quote.push(character),
            _ => quote.extend(character.escape_debug()),
        }
    }
    quote + if start.len() < text.len() { "...`" } else { "`" }
}

/// The first characters, with control characters made harmless to a terminal.
fn shown(mut characters: impl Iterator<Item = char>) -> String {
    let harmless = |c: char| if c.is_control() && c != '\t' { '\u{fffd}' } else { c };
    let mut text: String = characters.by_ref().take(CONTEXT).map(harmless).collect();
    if characters.next().is_some() {
        text += "...";
    }
    text
}

fn first_line(text: &str) -> &str {
    text.split(['\r', '\n']).next().unwrap_or(text)
}

fn last_line(text: &str) -> &str {
    match text.rsplit_once('\n') {
        Some((_, line)) => line,
        None => text.strip_prefix('\u{feff}').unwrap_or(text),
    }
}

fn clamp(text: &str, span: Range<usize>) -> Range<usize> {
    boundary(text, span.start)..boundary(text, span.end.max(span.start))
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&index| text.is_char_boundary(index)).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_characters_and_survive_bad_offsets() {
        let text = "\u{feff}é\r\nüx";
        let at = |offset| Position::of(text, offset).to_string();
        assert_eq!([at(3), at(4), at(5), at(9), at(99)], ["1:1", "1:1", "1:2", "2:2", "2:3"]);
    }

    #[test]
    fn kept_positions_are_those_that_are_counted() {
        let text = "\u{feff}".to_string() + &("é€x".repeat(70) + "\r\n\n").repeat(4);
        let positions = Positions::new(&text);
        (0..text.len() + 3).for_each(|at| assert_eq!(positions.of(at), Position::of(&text, at)));
    }

    #[test]
    fn a_long_line_is_cut_around_the_error() {
        let text = format!("{}?{}", "a".repeat(500), "b".repeat(500));
        let error = ParseError::<usize, (), &str>::InvalidToken { location: 500 };
        let (a, b, indent) = ("a".repeat(60), "b".repeat(59), " ".repeat(63));
        assert_eq!(
            message(&error, "f", &text),
            format!("f:1:501: no token starts with `?`\n  |\n1 | ...{a}?{b}...\n  | {indent}^"),
        );
    }

    #[test]
    fn the_caret_counts_the_columns_of_a_terminal() {
        let underline = |before: &str, token: &str| {
            let span = before.len()..before.len() + token.len();
            let shown = excerpt("no", "f", &format!("{before}{token};"), span);
            shown.rsplit_once("| ").unwrap().1.to_string()
        };
        assert_eq!(underline("名前 ", "値"), "     ^^");
        assert_eq!(underline("🙂한Ａ", "b"), "      ^");
        assert_eq!(underline("e\u{301}\u{200d}\u{1112}\u{1161}\u{11ab}", "o\u{308}"), "   ^");
        assert_eq!(underline("\té€\u{a0}ｶﾞ", "\u{301}"), "\t    ^");
    }

    #[test]
    fn tabs_keep_the_caret_in_place() {
        assert_eq!(excerpt("no", "f", "\tab c\r\n", 1..3), "f:1:2: no\n  |\n1 | \tab c\n  | \t^^");
    }
}
