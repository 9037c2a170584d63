//! The tokens near an error, under every edit that is tried. They form a tree, since an edit can
//! change how the text after it is lexed: by a bracket under `layout`, by a mode, or by the context.
//!
//! Invariant: at one cursor, the lexer runs once for each set of answers that the parser gives it.

use crate::lexer::bookmark::Bookmark;
use crate::lexer::lexical_error::LexicalError;
use crate::lexer::source::{Context, ErrorOf, LexemeOf, Source};
use crate::lexer::source_text::SourceText;
use crate::tables::Terminal;
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

/// An external lexer that fails this often in a row is taken to be stuck on one spot.
const MOST_FAULTS_IN_A_ROW: usize = 1_000;

/// A place between two tokens. It also names the token before it. Later places have higher numbers.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Cursor(usize);

/// What the search knows of a token.
#[derive(Clone, Copy)]
pub struct Token {
    pub terminal: Terminal,
    /// Its offsets. Where the text is not known, tokens are counted instead.
    pub start: usize,
    pub end: usize,
    /// The indentation of its line, if it is the first there.
    pub margin: Option<u32>,
    /// A number for the state in which it leaves the lexer.
    pub lexer_state: u32,
    pub after: Cursor,
}

/// [`Tokens`] without their types, so that the search is compiled once.
pub trait Input {
    /// The token at `cursor`, as it is lexed in `context`.
    fn read(&mut self, cursor: Cursor, context: &mut Context<'_>) -> Token;

    /// Where the input goes on if the tokens between two cursors give way to the `inserted` ones.
    fn edited(&mut self, deleted: [Cursor; 2], inserted: &[Terminal]) -> Cursor;

    /// The mode of the lexer at `cursor`.
    fn mode(&mut self, cursor: Cursor) -> usize;

    /// Adds `token` to the mended input, and forgets all before it.
    fn keep(&mut self, token: Cursor);

    /// How many bytes were lexed so far, on all branches.
    fn bytes_lexed(&self) -> usize;
}

/// What the lexer had to say of a token.
pub struct Complaint<S: Source> {
    pub fault: Option<ErrorOf<S>>,
    pub error: Option<LexicalError>,
}

pub struct Node<S: Source> {
    token: Token,
    /// It has none at the start, after an edit, and once it is kept.
    pub lexeme: Option<LexemeOf<S>>,
    pub complaint: Option<Box<Complaint<S>>>,
    /// Where the lexer stood after it, if it can be sent back.
    pub bookmark: Option<Bookmark>,
    /// What the lexer was told for it.
    answers: Vec<(Terminal, bool)>,
    /// The latest token that was lexed after it, and the one that was lexed in its place before.
    child: Option<Cursor>,
    sibling: Option<Cursor>,
}

pub struct Tokens<'a, S: Source> {
    pub source: S,
    pub text: Option<SourceText<'a, S::Location>>,
    /// The input as far as it is settled, with its repairs.
    pub mended: Vec<LexemeOf<S>>,
    /// Whether the source was given up before its end.
    pub is_stuck: bool,
    /// The nodes from `first` on.
    nodes: VecDeque<Node<S>>,
    first: usize,
    /// The token that ended a run of faults, if the source cannot be sent back for it.
    waiting: Option<LexemeOf<S>>,
    bytes_lexed: usize,
}

impl<'a, S: Source> Tokens<'a, S> {
    pub fn new(source: S, text: Option<SourceText<'a, S::Location>>) -> Self {
        let (mended, is_stuck, nodes, first, waiting, bytes_lexed) = Default::default();
        let mut tokens =
            Self { source, text, mended, is_stuck, nodes, first, waiting, bytes_lexed };
        tokens.add(None, tokens.source.bookmark());
        tokens
    }

    pub fn node(&mut self, cursor: Cursor) -> &mut Node<S> {
        &mut self.nodes[cursor.0 - self.first]
    }

    /// The same place as `cursor`, which is now the only one that matters.
    pub fn keep_only(&mut self, cursor: Cursor) -> Cursor {
        self.forget_before(cursor);
        match self.node(cursor).bookmark.and_then(|bookmark| self.source.keep_only(bookmark)) {
            Some(bookmark) => self.add(None, Some(bookmark)).token.after,
            None => cursor,
        }
    }

    fn forget_before(&mut self, cursor: Cursor) {
        self.nodes.drain(..cursor.0 - self.first);
        self.first = cursor.0;
    }

    fn add(&mut self, lexeme: Option<LexemeOf<S>>, bookmark: Option<Bookmark>) -> &mut Node<S> {
        let after = Cursor(self.first + self.nodes.len());
        let (depth, mode, _) = bookmark.unwrap_or_default().nesting();
        let mut token = Token {
            terminal: lexeme.as_ref().map_or(Terminal::FAULT, |lexeme| lexeme.terminal),
            start: after.0,
            end: after.0 + 1,
            margin: None,
            lexer_state: (depth << 16 ^ mode) as u32,
            after,
        };
        if let (Some(text), Some(lexeme)) = (self.text, &lexeme) {
            (token.start, token.end) = ((text.offset)(&lexeme.start), (text.offset)(&lexeme.end));
            token.margin = text.margin(&lexeme.start);
        }
        let (complaint, answers, child, sibling) = Default::default();
        self.nodes.push_back(Node { token, lexeme, complaint, bookmark, answers, child, sibling });
        self.node(after)
    }

    /// Makes a node of the source's next token. A stretch of stray text is one token.
    fn lex(&mut self, context: &mut Context<'_>) -> &mut Node<S> {
        let source = &mut self.source;
        let mut lexeme = self.waiting.take().unwrap_or_else(|| source.next_in(context));
        let (error, mut bookmark) = (source.take_lexical_error(), source.bookmark());
        let take_fault = |source: &mut S, lexeme: &LexemeOf<S>| {
            if lexeme.terminal == Terminal::FAULT { source.take_fault() } else { None }
        };
        let (fault, mut faults) = (take_fault(source, &lexeme), 1);
        while fault.is_some() {
            let mut next = source.next_in(context);
            if faults == MOST_FAULTS_IN_A_ROW && !S::ALWAYS_ADVANCES {
                (next.terminal, self.is_stuck) = (Terminal::END, true);
            }
            if take_fault(source, &next).is_none() {
                self.waiting = bookmark.is_none().then_some(next);
                break;
            }
            (lexeme.end, bookmark, faults) = (next.end, source.bookmark(), faults + 1);
        }
        let node = self.add(Some(lexeme), bookmark);
        let has_complaint = fault.is_some() || error.is_some();
        node.complaint = has_complaint.then(|| Box::new(Complaint { fault, error }));
        node
    }
}

impl<S: Source> Input for Tokens<'_, S> {
    fn read(&mut self, cursor: Cursor, context: &mut Context<'_>) -> Token {
        let &mut Node { bookmark, child: sibling, .. } = self.node(cursor);
        let mut known = sibling;
        while let Some(child) = known {
            let child = self.node(child);
            if child.answers.iter().all(|&(terminal, answer)| context(terminal) == answer) {
                return child.token;
            }
            known = child.sibling;
        }

        bookmark.into_iter().for_each(|bookmark| self.source.rewind(bookmark));
        let mut answers = Vec::new();
        let node = self.lex(&mut |terminal| {
            answers.push((terminal, context(terminal)));
            answers[answers.len() - 1].1
        });
        (node.answers, node.sibling) = (answers, sibling);
        let token = node.token;
        self.node(cursor).child = Some(token.after);
        if let Some((before, after)) = bookmark.zip(self.source.bookmark()) {
            self.bytes_lexed += after.position.saturating_sub(before.position);
        }
        token
    }

    fn edited(&mut self, deleted: [Cursor; 2], inserted: &[Terminal]) -> Cursor {
        let [Some(before), Some(after)] = deleted.map(|cursor| self.node(cursor).bookmark) else {
            return deleted[1];
        };
        match self.source.edited([before, after], inserted) {
            edited if edited.nesting() == after.nesting() => deleted[1],
            edited => self.add(None, Some(edited)).token.after,
        }
    }

    fn mode(&mut self, cursor: Cursor) -> usize {
        let (_, mode, _) = self.node(cursor).bookmark.unwrap_or_default().nesting();
        mode
    }

    fn keep(&mut self, token: Cursor) {
        self.forget_before(token);
        self.mended.extend(self.nodes[0].lexeme.take());
    }

    fn bytes_lexed(&self) -> usize {
        self.bytes_lexed
    }
}
