//! The files of one grammar: the one that is named, and those that it includes.

use crate::source::{Source, Undecodable};
use nlalr_core::frontend::nlg::syntax::{FileId, Opened, Spliced};
use nlalr_core::pipeline::Files;
use nlalr_core::support::diagnostic::{Diagnostic, Span};
use nlalr_core::support::{FastSet, IdVec};
use std::io;
use std::path::{Component, Path, PathBuf};

/// Gives the bytes of a file. It need not ask the disk: an editor has texts that are not saved.
pub type Reader<'a> = &'a dyn Fn(&Path) -> io::Result<Vec<u8>>;

pub struct SourceFile {
    pub path: PathBuf,
    /// The way to it from the folder of the root file.
    route: PathBuf,
    /// As they were read.
    pub bytes: Vec<u8>,
    pub source: Source,
    line_starts: Vec<usize>,
}

pub struct Sources {
    pub files: IdVec<FileId, SourceFile>,
    /// Its faults include those of decoding.
    pub spliced: Spliced,
}

/// Where a span starts. Lines and columns count from 1.
pub struct Position {
    pub file: FileId,
    pub line: usize,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub column: usize,
}

impl Sources {
    /// Reads the grammar at `path`, which messages call `name`. It fails only if that file itself
    /// cannot be read.
    pub fn load(path: &Path, name: String, read: Reader) -> io::Result<Self> {
        let bytes = read(path)?;
        let root = match Source::grammar(name, bytes.clone()) {
            Ok(source) => SourceFile::new(path.into(), PathBuf::new(), bytes, source),
            failure => return Ok(Self::single(path, bytes, failure)),
        };
        let text = root.source.text.clone();
        let mut loader =
            Loader { files: vec![root].into(), known: FastSet::from_iter([identity(path)]), read };
        let spliced = Spliced::new(&text, &mut |from, written| loader.open(from, written));
        Ok(Self { files: loader.files, spliced })
    }

    /// One file in which `include` means nothing.
    pub fn single(path: &Path, bytes: Vec<u8>, decoded: Result<Source, Box<Undecodable>>) -> Self {
        let (source, fault) = with_fault(decoded);
        let mut spliced = Spliced::whole(&source.text);
        spliced.faults.extend(fault);
        let file = SourceFile::new(path.into(), PathBuf::new(), bytes, source);
        Self { files: vec![file].into(), spliced }
    }

    /// A text that is no file.
    pub fn of_text(source: Source) -> Self {
        Self::single(Path::new(""), Vec::new(), Ok(source))
    }

    pub fn root(&self) -> &SourceFile {
        &self.files[FileId::ROOT]
    }

    pub fn position(&self, span: Span) -> Position {
        let (file, span) = self.spliced.locate(span);
        let (own, offset) = (&self.files[file], span.start as usize);
        let line = own.line_starts.partition_point(|&start| start <= offset);
        let before = own.source.text.get(own.line_starts[line - 1]..offset).unwrap_or_default();
        Position { file, line, column: before.chars().count() + 1 }
    }
}

impl Files for Sources {
    fn spliced(&self) -> &Spliced {
        &self.spliced
    }

    /// The name does not depend on where the package lies.
    fn place(&self, span: Span, root_name: &str) -> (String, usize) {
        let Position { file, line, .. } = self.position(span);
        let route = &self.files[file].route;
        let name = match file {
            FileId::ROOT => return (root_name.into(), line),
            _ if route.is_absolute() => route.file_name().unwrap_or_default().into(),
            _ => tidied(&beside(Path::new(root_name), route)),
        };
        (name.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/"), line)
    }
}

impl SourceFile {
    fn new(path: PathBuf, route: PathBuf, bytes: Vec<u8>, source: Source) -> Self {
        let line_starts = codespan_reporting::files::line_starts(&source.text).collect();
        Self { path, route, bytes, source, line_starts }
    }
}

struct Loader<'a> {
    files: IdVec<FileId, SourceFile>,
    known: FastSet<PathBuf>,
    read: Reader<'a>,
}

impl Loader<'_> {
    fn open(&mut self, from: FileId, written: &str) -> Opened {
        let (from, written) = (&self.files[from], Path::new(written));
        let spelled = beside(&from.path, written);
        let real = identity(&spelled);
        if self.known.contains(&real) {
            return Opened::Known;
        }
        // After a link to a folder, `..` does not undo a step.
        let is_tidy = identity(&tidied(&spelled)) == real;
        let tidy = |path: PathBuf| if is_tidy { tidied(&path) } else { path };
        let name = tidy(beside(Path::new(&from.source.name), written)).display().to_string();
        let (path, route) = (tidy(spelled), beside(&from.route, written));
        let failed = |reason| Diagnostic::error(format!("cannot include `{name}`: {reason}"));
        let bytes = match (self.read)(&path) {
            Ok(bytes) => bytes,
            Err(error) => {
                let note = "note: the path starts at the folder of the file that has the `include`";
                return Opened::Failed(failed(error.to_string()).note(note));
            }
        };
        match with_fault(Source::grammar(name.clone(), bytes.clone())) {
            (_, Some(fault)) if fault.labels.is_empty() => {
                Opened::Failed(Diagnostic { notes: fault.notes, ..failed(fault.message) })
            }
            (source, fault) => {
                let text = source.text.clone();
                self.known.insert(real);
                self.files.push(SourceFile::new(path, route, bytes, source));
                Opened::New(text, fault)
            }
        }
    }
}

fn with_fault(decoded: Result<Source, Box<Undecodable>>) -> (Source, Option<Diagnostic>) {
    match decoded {
        Ok(source) => (source, None),
        Err(failure) => (failure.source, Some(failure.fault)),
    }
}

/// The same for all paths to one file, also if only its folder exists.
pub fn identity(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| tidied(&path))
}

fn beside(file: &Path, path: &Path) -> PathBuf {
    file.parent().unwrap_or(Path::new("")).join(path)
}

/// `path` without the steps that cancel out.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            _ => tidy.push(part),
        }
    }
    tidy
}
