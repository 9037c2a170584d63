//! From `match` blocks, `layout`, and the terminals that rules use, to the built-in lexer's entries.

mod layout;
mod marks;
mod modes;
mod pieces;

use crate::frontend::nlg::syntax::tree::{Atom, File, MatchEntry, Spelling};
use crate::grammar::TerminalId;
use crate::lexer::{Entry, EntryId, LexerSpec, ModeId};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, IdVec, sort_by_key};
use marks::Marks;
use modes::{Draft, Modes};
use pieces::Pieces;

/// Declares a terminal, unless it is declared.
type Declare<'a, 'file> = dyn FnMut(&'file Spelling, Span) -> TerminalId + 'a;

/// Looks a terminal up, or else reports it.
pub type Find<'a> = dyn FnMut(&Atom, &mut Vec<Diagnostic>) -> Option<TerminalId> + 'a;

/// Declares each entry's terminal, in the order of the entries, and then those of `layout`.
pub fn build<'file>(
    file: &'file File,
    bytes: bool,
    used: &[(&'file Spelling, Span)],
    declare: &mut Declare<'_, 'file>,
    log: &mut Vec<Diagnostic>,
) -> LexerSpec {
    let mut unlisted: FastMap<_, _> = used.iter().copied().collect();
    let listed = written_entries(file).filter_map(|entry| entry.terminal.as_ref());
    for terminal in listed.chain(file.layouts.iter().flat_map(|layout| &layout.terminals)) {
        unlisted.swap_remove(&terminal.spelling);
    }
    let (modes, mut pieces) = (Modes::new(&file.matches, &unlisted, log), Pieces::new(file, log));
    let mut entries = IdVec::<EntryId, Entry>::new();
    // A shared entry is one entry of several modes, so that those also share its states.
    let mut known = FastMap::<_, EntryId>::default();
    for (mode, mut drafts) in modes.entered(log) {
        sort_by_key(&mut drafts, |draft| (draft.priority(), draft.pattern.map(Spelling::text)));
        for draft in drafts {
            let priority = draft.priority();
            if let Some(&id) = known.get(&(draft.home, draft.pattern, priority)) {
                entries[id].modes.push(mode);
                continue;
            }
            let Draft { marks: Marks { switch, until, contextual }, span, .. } = draft;
            let entry = Entry {
                pattern: match draft.pattern {
                    Some(spelling) => pieces.pattern(spelling, span, log),
                    None => Entry::implicit_skip(bytes),
                },
                terminal: draft.terminal.map(|spelling| declare(spelling, span)),
                until: until.map(|closer| (closer.spelling.text().into(), closer.span)),
                modes: vec![mode],
                priority,
                switch,
                contextual,
                span,
            };
            known.insert((draft.home, draft.pattern, priority), entries.push(entry));
        }
    }
    LexerSpec {
        entries,
        modes: IdVec::<ModeId, _>::from_iter(modes.names().map(String::from)),
        must_pop: modes.must_pop(log),
        pieces: pieces.finish(),
        layout: layout::declare(file, declare, log),
        cuts: Vec::new(),
        bytes,
    }
}

/// Reads what names terminals, once all are declared.
pub fn link(file: &File, spec: &mut LexerSpec, find: &mut Find<'_>, log: &mut Vec<Diagnostic>) {
    if let (Some(written), Some(layout)) = (file.layouts.first(), &mut spec.layout) {
        layout::add_brackets(written, layout, find, log);
    }
}

pub fn written_entries(file: &File) -> impl Iterator<Item = &MatchEntry> {
    file.matches.iter().flat_map(|mode| &mode.blocks).flat_map(|block| &block.entries)
}
