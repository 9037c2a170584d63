//! The lines that one diagnostic quotes, cut to fit the width of a message.

use codespan_reporting::files::{Error, Files, SimpleFile};
use nlalr_core::frontend::nlg::syntax::{FileId, Spliced};
use nlalr_core::support::diagnostic::{Label, Span};
use nlalr_core::support::{FastMap, IdVec, sorted};
use std::ops::Range;

/// The characters of a quoted line.
const WIDTH: usize = 90;

/// Lines further than this from a label are not quoted.
const CONTEXT_LINES: usize = 4;

pub type File = SimpleFile<String, String>;

/// The files of a grammar, fit to be printed.
pub struct Printable<'a> {
    pub files: IdVec<FileId, File>,
    pub spliced: &'a Spliced,
}

impl Printable<'_> {
    pub fn excerpts(&self, labels: &[Label]) -> Excerpts<'_> {
        let places = Vec::from_iter(labels.iter().map(|label| self.spliced.locate(label.span)));
        let mut excerpts = FastMap::default();
        for &(file, _) in &places {
            let own = places.iter().filter(|(other, _)| *other == file).map(|&(_, span)| span);
            let excerpt = || Excerpt::new(&self.files[file], &Vec::from_iter(own));
            excerpts.entry(file).or_insert_with(excerpt);
        }
        Excerpts(excerpts)
    }
}

/// A copy of a file with only the lines near some labels. Positions are still the file's own.
pub struct Excerpt<'a> {
    file: &'a File,
    text: File,
    first_line: usize,
    /// The ends of the labels, in the file and here.
    offsets: Vec<(usize, usize)>,
}

impl<'a> Excerpt<'a> {
    pub fn new(file: &'a File, labels: &[Span]) -> Self {
        let source = file.source();
        let ends = labels.iter().flat_map(|label| [label.start, label.end]);
        let cuts = sorted(ends.map(|offset| boundary(source, offset as usize)).collect());
        let line_of = |offset| file.line_index((), offset).unwrap_or(0);
        let lines: Vec<_> = cuts.iter().map(|&cut| line_of(cut)).collect();
        let first_line = lines.first().map_or(0, |line| line.saturating_sub(CONTEXT_LINES));
        let (mut text, mut offsets) = (String::new(), Vec::new());
        for line in first_line..=lines.last().map_or(0, |line| line + CONTEXT_LINES) {
            let Ok(range) = file.line_range((), line) else { break };
            let whole = &source[range.clone()];
            if lines.iter().any(|labelled| labelled.abs_diff(line) <= CONTEXT_LINES) {
                let end = range.start + whole.trim_end_matches('\n').len();
                let own = cuts.iter().copied().filter(|cut| (range.start..=end).contains(cut));
                let edges: Vec<_> = [range.start].into_iter().chain(own).chain([end]).collect();
                let is_outer = |piece| piece == 0 || piece + 2 == edges.len();
                for (piece, &edge) in
                    fitted(source, &edges, WIDTH, &is_outer).iter().zip(&edges[1..])
                {
                    text += piece;
                    offsets.push((edge, text.len()));
                }
            }
            text.extend(whole.ends_with('\n').then_some('\n'));
        }
        Self { file, text: File::new(String::new(), text), first_line, offsets }
    }

    /// Where `label` lies here.
    pub fn range(&self, label: Span) -> Range<usize> {
        let moved = |offset: u32| {
            let offset = boundary(self.file.source(), offset as usize);
            self.offsets.iter().find(|&&(own, _)| own == offset).map_or(0, |&(_, moved)| moved)
        };
        moved(label.start)..moved(label.end)
    }
}

fn boundary(text: &str, offset: usize) -> usize {
    (0..=offset.min(text.len())).rfind(|&index| text.is_char_boundary(index)).unwrap_or(0)
}

/// The text between each two of `edges`, shortened until all of it fits in `width`. The pieces that
/// are only `context` give way first.
pub fn fitted(
    source: &str,
    edges: &[usize],
    width: usize,
    is_context: &dyn Fn(usize) -> bool,
) -> Vec<String> {
    let pieces: Vec<_> = edges.windows(2).map(|pair| &source[pair[0]..pair[1]]).collect();
    let (last, mut widths) = (
        pieces.len() - 1,
        Vec::from_iter(pieces.iter().map(|piece| piece.chars().count().min(width + 1))),
    );
    while widths.iter().sum::<usize>() > width {
        let weight = |&index: &usize| widths[index] * if is_context(index) { 3 } else { 1 };
        let Some(widest) = (0..=last).filter(|&index| widths[index] > 3).max_by_key(weight) else {
            break;
        };
        widths[widest] -= 1;
    }
    let cut = |(index, (piece, width)): (usize, (&&str, usize))| match index {
        _ if index == last => shortened(piece, width, width),
        0 => shortened(piece, width, 0),
        _ => shortened(piece, width, width.div_ceil(2)),
    };
    pieces.iter().zip(widths).enumerate().map(cut).collect()
}

/// `text` in at most `width` characters, of which at most `head` come before the `…`.
pub fn shortened(text: &str, width: usize, head: usize) -> String {
    let count = text.chars().count();
    if count <= width {
        return text.into();
    }
    let head = head.min(width.saturating_sub(1));
    let tail = text.chars().skip(count - width.saturating_sub(head + 1));
    text.chars().take(head).chain(['…']).chain(tail).collect()
}

/// The excerpt of each file that a diagnostic has a label in.
pub struct Excerpts<'a>(pub FastMap<FileId, Excerpt<'a>>);

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(self.0[&id].file.name())
    }

    fn source(&'a self, id: FileId) -> Result<&'a str, Error> {
        Ok(self.0[&id].text.source())
    }

    fn line_index(&'a self, id: FileId, offset: usize) -> Result<usize, Error> {
        self.0[&id].text.line_index((), offset)
    }

    fn line_range(&'a self, id: FileId, line: usize) -> Result<Range<usize>, Error> {
        self.0[&id].text.line_range((), line)
    }

    fn line_number(&'a self, id: FileId, line: usize) -> Result<usize, Error> {
        Ok(self.0[&id].first_line + line + 1)
    }

    fn column_number(&'a self, id: FileId, line: usize, offset: usize) -> Result<usize, Error> {
        let Excerpt { file, first_line, offsets, .. } = &self.0[&id];
        let own = offsets.iter().find(|&&(_, moved)| moved == offset).map_or(0, |&(own, _)| own);
        file.column_number((), first_line + line, own)
    }
}
