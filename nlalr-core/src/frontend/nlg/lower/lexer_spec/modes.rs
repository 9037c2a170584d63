//! The entries of each mode: its own, those of its `_`, and those that it shares by `use`.

use super::marks::{self, Marks, Written};
use crate::frontend::nlg::lower::{attributes, names};
use crate::frontend::nlg::syntax::tree::{Match, Name, Spelling};
use crate::lexer::{Entry, ModeId, Switch};
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::NESTING;
use crate::support::{FastMap, FastSet, IdSet, IdVec};

/// What `#[push]` and `use` call the mode of the unnamed `match`.
const DEFAULT_MODE: &str = "default";

/// Sharing may make this many copies of entries.
const MOST_SHARED: usize = 1 << 20;

/// An entry before it has a number.
#[derive(Clone, Copy)]
pub struct Draft<'file> {
    /// `None` for the white space that is skipped implicitly.
    pub pattern: Option<&'file Spelling>,
    pub terminal: Option<&'file Spelling>,
    pub marks: Marks<'file>,
    pub span: Span,
    /// The mode in which it is written.
    pub home: ModeId,
    /// 0 in a mode's last block, and rising towards its first.
    block: u32,
}

impl Draft<'_> {
    pub fn priority(&self) -> u32 {
        let is_quoted = |pattern| u32::from(matches!(pattern, &Spelling::Quoted(_)));
        self.pattern.map_or(Entry::IMPLICIT, |pattern| 2 * self.block + is_quoted(pattern))
    }
}

/// The terminals that rules use and no `match` lists.
type Unlisted<'file> = FastMap<&'file Spelling, Span>;

pub struct Modes<'file> {
    written: Written<'file>,
    drafts: IdVec<ModeId, Option<Vec<Draft<'file>>>>,
    /// The modes that another uses.
    shared: IdSet<ModeId>,
    /// The modes whose entries are being gathered.
    open: Vec<ModeId>,
    copies: usize,
}

impl<'file> Modes<'file> {
    pub fn new(
        matches: &'file [Match],
        unlisted: &Unlisted<'file>,
        log: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut written = Written::default();
        written.insert(DEFAULT_MODE, None);
        for one in matches {
            let name = one.mode.as_ref().map_or(DEFAULT_MODE, |name| &name.text);
            if let Some(Some(first)) = written.insert(name, Some(one)) {
                let message = format!("the lexer mode `{name}` has two `match` declarations");
                log.push(
                    names::twice(message, first.span, one.span).note("help: join them with `else`"),
                );
            }
        }
        let (drafts, shared) = (IdVec::filled(written.len(), None), IdSet::new(written.len()));
        let mut modes = Self { written, drafts, shared, open: Vec::new(), copies: 0 };
        modes.drafts.ids().for_each(|mode| modes.gather(mode, unlisted, log));
        modes
    }

    pub fn names(&self) -> impl Iterator<Item = &'file str> {
        self.written.keys().copied()
    }

    /// The modes that have `#[must_pop]`.
    pub fn must_pop(&self, log: &mut Vec<Diagnostic>) -> Vec<ModeId> {
        let mut is_marked = |one: &Match| attributes::flag(&one.attributes, "must_pop", log);
        let marked = |mode: &ModeId| self.written[mode.0 as usize].is_some_and(&mut is_marked);
        self.drafts.ids().filter(marked).collect()
    }

    /// The entries of each mode, but for the modes that exist only to be shared.
    pub fn entered(&self, log: &mut Vec<Diagnostic>) -> Vec<(ModeId, Vec<Draft<'file>>)> {
        let mut entered = IdSet::of(self.drafts.len(), [ModeId(0)]);
        for draft in self.drafts.iter().flatten().flatten() {
            if let Some(mode) = draft.marks.switch.push {
                entered.insert(mode);
            }
        }
        let mut modes = Vec::new();
        for ((mode, drafts), (name, written)) in self.drafts.entries().zip(&self.written) {
            match written.filter(|_| !entered.contains(mode)) {
                Some(_) if self.shared.contains(mode) => continue,
                Some(written) => log.push(
                    Diagnostic::warning(format!("the lexer never enters the mode `{name}`"))
                        .primary(written.span, format!("no entry has `#[push({name})]`")),
                ),
                None => {}
            }
            modes.push((mode, drafts.clone().unwrap_or_default()));
        }
        modes
    }

    fn gather(&mut self, mode: ModeId, unlisted: &Unlisted<'file>, log: &mut Vec<Diagnostic>) {
        if self.drafts[mode].is_some() {
            return;
        }
        let written = self.written[mode.0 as usize];
        let list = written.map_or(&[][..], |written| &written.attributes);
        attributes::check(list, &attributes::MATCH, log);
        let own = own_drafts(mode, &self.written, unlisted, log);
        let mut taken = FastSet::from_iter(own.iter().map(|draft| draft.pattern));

        // A block becomes as many as the modes that it uses have. It lines up with their first.
        let (mut drafts, mut floor) = (Vec::new(), 0);
        let mut own_blocks = Vec::new();
        self.open.push(mode);
        for block in written.iter().flat_map(|written| written.blocks.iter().rev()) {
            let used: Vec<_> =
                block.shared.iter().filter_map(|name| self.share(name, unlisted, log)).collect();
            let depth = |used: &Vec<Draft>| used.iter().map(|draft| draft.block).max().unwrap_or(0);
            let top = floor + used.iter().map(depth).max().unwrap_or(0);
            for used in used {
                let lift = top - depth(&used);
                let fresh = used.into_iter().filter(|draft| taken.insert(draft.pattern));
                drafts.extend(fresh.map(|draft| Draft { block: draft.block + lift, ..draft }));
            }
            own_blocks.push(top);
            floor = top.saturating_add(1).min(u32::MAX / 8);
        }
        self.open.pop();
        let lifted = |draft: Draft<'file>| Draft {
            block: own_blocks.get(draft.block as usize).copied().unwrap_or(0),
            ..draft
        };
        drafts.extend(own.into_iter().map(lifted));

        // An entry that opens a comment's mode does not mean that the author handles blanks.
        let skips = |draft: &Draft| draft.terminal.is_none() && draft.marks.switch == Switch::STAY;
        if attributes::flag(list, "no_skip", log) {
            drafts.retain(|draft| draft.pattern.is_some());
        } else if mode == ModeId(0) && !drafts.iter().any(skips) {
            let (marks, span) = Default::default();
            drafts.push(Draft { pattern: None, terminal: None, marks, span, home: mode, block: 0 });
        }
        let shares =
            written.iter().flat_map(|one| &one.blocks).any(|block| !block.shared.is_empty());
        if let (Some(Match { mode: Some(name), .. }), true) =
            (written, drafts.is_empty() && !shares)
        {
            let fault = Diagnostic::error(format!("the lexer mode `{}` has no entry", name.text));
            log.push(fault.primary(name.span, ""));
        }
        self.drafts[mode] = Some(drafts);
    }

    /// The entries that `use name` brings.
    fn share(
        &mut self,
        name: &Name,
        unlisted: &Unlisted<'file>,
        log: &mut Vec<Diagnostic>,
    ) -> Option<Vec<Draft<'file>>> {
        let mode = marks::mode(name, &self.written, log)?;
        let problem = if self.open.contains(&mode) {
            format!("the lexer mode `{}` uses itself", name.text)
        } else if self.open.len() == NESTING || self.copies > MOST_SHARED {
            "the lexer's modes share too much".into()
        } else {
            self.gather(mode, unlisted, log);
            self.shared.insert(mode);
            self.copies += self.drafts[mode].as_ref().map_or(0, Vec::len);
            return self.drafts[mode].clone();
        };
        log.push(Diagnostic::error(problem).primary(name.span, ""));
        None
    }
}

fn own_drafts<'file>(
    home: ModeId,
    modes: &Written<'file>,
    unlisted: &Unlisted<'file>,
    log: &mut Vec<Diagnostic>,
) -> Vec<Draft<'file>> {
    let written = modes[home.0 as usize];
    let contextual =
        written.is_some_and(|one| attributes::flag(&one.attributes, "contextual", log));
    let (mut drafts, mut patterns, mut terminals) =
        (vec![], FastMap::default(), FastMap::default());
    let mut catch_all = written.is_none().then_some((0, Span::default(), false));
    for (contents, block) in written.iter().flat_map(|mode| mode.blocks.iter().rev()).zip(0..) {
        match (&contents.catch_all, catch_all) {
            (Some((span, _)), Some((_, later, _))) => log.push(
                Diagnostic::warning("this `_` has no effect")
                    .primary(*span, "")
                    .secondary(later, "only the last one of a `match` counts"),
            ),
            (Some((span, list)), None) => {
                attributes::check(list, &attributes::CATCH_ALL, log);
                catch_all =
                    Some((block, *span, attributes::flag(list, "contextual", log) || contextual));
            }
            (None, _) => {}
        }
        for entry in &contents.entries {
            let (pattern, span) = (&entry.pattern.spelling, entry.pattern.span);
            let marks = Marks::read(entry, contextual, modes, log);
            if let Some(other) = patterns.insert(pattern, span) {
                log.push(names::twice(format!("two entries match `{pattern}`"), span, other));
            } else if let Some(name) = &entry.terminal
                && let Some((other, others)) = terminals.insert(&name.spelling, (name.span, marks))
                && marks.can_join(others)
            {
                let message = format!("two entries of `match` are named `{}`", name.spelling);
                let advice = "help: join their patterns into one regex with `|`";
                log.push(names::twice(message, name.span, other).note(advice));
            }
            let terminal = entry.terminal.as_ref().map(|name| &name.spelling);
            drafts.push(Draft { pattern: Some(pattern), terminal, marks, span, home, block });
        }
    }
    if let Some((block, _, contextual)) = catch_all {
        let marks = Marks { contextual, ..Marks::default() };
        for (&pattern, &span) in
            unlisted.iter().filter(|&(pattern, _)| !patterns.contains_key(pattern))
        {
            let pattern = Some(pattern);
            drafts.push(Draft { pattern, terminal: pattern, marks, span, home, block });
        }
    }
    drafts
}
