//! The paragraphs below an excerpt: broken into lines, and each fix with the lines that it changes.

use super::excerpt::{Printable, fitted, shortened};
use codespan_reporting::files::Files;
use nlalr_core::support::diagnostic::{Edit, Fix, Span, apply};

/// The characters of a note's line, after the margin.
const WIDTH: usize = 88;

/// A fix shows at most this many of the lines that it changes.
const MOST_LINES: usize = 4;

/// `text` with no line wider than a note. An indented line is an example or a drawing.
pub fn wrapped(text: &str) -> String {
    let fit = |line: &str| match line.rsplit_once(['←', '→']) {
        _ if line.chars().count() <= WIDTH => line.into(),
        Some((left, right)) if line.starts_with(' ') => {
            let arrow = &line[left.len()..line.len() - right.len()];
            let room = (WIDTH - 1).saturating_sub(left.chars().count()).max(WIDTH / 3);
            let right = shortened(right, room, room / 2);
            let room = WIDTH - 1 - right.chars().count();
            let left = if left.chars().count() > room {
                format!("{}  ", left.trim_end())
            } else {
                left.into()
            };
            format!("{:room$}{arrow}{right}", shortened(&left, room, room / 2))
        }
        _ => paragraph(line),
    };
    text.split('\n').map(fit).collect::<Vec<String>>().join("\n")
}

/// `line` broken at its blanks, those between backquotes only if it must be.
fn paragraph(line: &str) -> String {
    let (words, mut quoted) = (line.trim_start_matches(' '), false);
    let indent = &line[..line.len() - words.len()];
    let is_break = |letter| {
        quoted ^= letter == '`';
        letter == ' ' && !quoted
    };
    let width = WIDTH.saturating_sub(indent.len()).max(1);
    let words = words
        .split(is_break)
        .flat_map(|word| word.split(move |letter| letter == ' ' && word.len() > width));
    let (mut text, mut column) = (indent.to_string(), 0);
    for word in words.map(|word| shortened(word, width, width / 2)) {
        let length = word.chars().count();
        if column > 0 && column + length > width {
            text += &format!("\n{indent}");
            column = 0;
        } else if column > 0 {
            text.push(' ');
        }
        text += &word;
        column += length + 1;
    }
    text
}

/// `help:` with the message of `fix`, and each line as it would be. In a grammar of several files,
/// the lines stand below their file's name.
pub fn help(fix: &Fix, grammar: &Printable) -> String {
    let mut note = wrapped(&format!("help: {}", fix.message));
    let line_of = |edit: &Edit| {
        let (file, span) = grammar.spliced.locate(edit.span);
        (file, grammar.files[file].line_index((), span.start as usize).unwrap_or(0))
    };
    let lines: Vec<_> = fix.edits.chunk_by(|one, next| line_of(one) == line_of(next)).collect();
    let mut named = None;
    for edits in lines.iter().take(MOST_LINES) {
        let (id, line) = line_of(&edits[0]);
        let file = &grammar.files[id];
        let Ok(range) = file.line_range((), line) else { continue };
        if grammar.files.len() > 1 && named.replace(id) != Some(id) {
            note += &format!("\n    --> {}", file.name());
        }
        let within = |offset: u32| (offset as usize).min(range.end) - range.start;
        let local = |edit: &Edit| {
            let (_, span) = grammar.spliced.locate(edit.span);
            Edit { span: Span::new(within(span.start), within(span.end)), text: edit.text.clone() }
        };
        let edits = Vec::from_iter(edits.iter().map(local));
        let new = apply(&file.source()[range.clone()], &edits);
        let (mut edges, mut growth) = (Vec::new(), 0isize);
        for Edit { span, text } in &edits {
            let start = (span.start as usize).saturating_add_signed(growth);
            edges.extend([start, start + text.len()]);
            growth += text.len() as isize - span.range().len() as isize;
        }
        let mut start = 0;
        for (index, text) in new.trim_end().split('\n').enumerate() {
            let end = start + text.len();
            let inner = edges.iter().map(|&edge| edge.clamp(start, end));
            let edges = Vec::from_iter([start].into_iter().chain(inner).chain([end]));
            // A new line after this one speaks for itself.
            if index > 0 || !edits[0].text.starts_with('\n') {
                // Many edits of one line go on over further rows, so that each is seen whole.
                let room = (WIDTH - 10) * edits.len().div_ceil(2).min(MOST_LINES);
                let text = fitted(&new, &edges, room, &|piece| piece % 2 == 0).concat();
                let rows = paragraph(&format!("{:9}{}", "", shortened(&text, room + 1, room)));
                note += &format!("\n{:>6} | {}", line + index + 1, &rows[9..]);
            }
            start = end + 1;
        }
    }
    if lines.len() > MOST_LINES {
        note += &format!("\n         and {} more lines", lines.len() - MOST_LINES);
    }
    note
}
