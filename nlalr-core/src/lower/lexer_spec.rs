//! From `match` blocks, and the terminals that rules use, to the entries of the built-in lexer.

use super::{attributes, names};
use crate::diagnostic::{Diagnostic, Span};
use crate::grammar::TerminalId;
use crate::lexer::{Entry, LexerSpec, ModeId, Pattern, Switch};
use crate::support::{FastMap, Id, IdSet, IdVec, sort_by_key};
use crate::syntax::tree::{Match, MatchEntry, Spelling};

/// What `#[push]` calls the mode of the unnamed `match`.
const DEFAULT_MODE: &str = "default";

/// An entry before it has a number.
struct Draft<'file> {
    pattern: &'file Spelling,
    terminal: Option<&'file Spelling>,
    /// 0 in a mode's last block, and rising towards its first.
    block: usize,
    switch: Switch,
    span: Span,
}

impl Draft<'_> {
    fn priority(&self) -> u32 {
        2 * self.block as u32 + u32::from(matches!(self.pattern, Spelling::Quoted(_)))
    }
}

/// Calls `declare` for each entry's terminal, in the order of the entries.
pub fn build<'file>(
    matches: &'file [Match],
    used: &[(&'file Spelling, Span)],
    declare: &mut dyn FnMut(&'file Spelling, Span) -> TerminalId,
    log: &mut Vec<Diagnostic>,
) -> LexerSpec {
    let modes = modes(matches, log);
    let mut unlisted: FastMap<_, _> = used.iter().copied().collect();
    for entry in matches.iter().flat_map(|mode| &mode.blocks).flat_map(|block| &block.entries) {
        if let Some(terminal) = &entry.terminal {
            unlisted.swap_remove(&terminal.spelling);
        }
    }
    let mut entries = IdVec::new();
    for (index, written) in modes.values().enumerate() {
        let (mode, mut drafts) = (ModeId::new(index), drafts(*written, &modes, &unlisted, log));
        sort_by_key(&mut drafts, |draft| (draft.priority(), draft.pattern.text()));
        for draft in &drafts {
            let pattern = match draft.pattern {
                Spelling::Regex(regex) => Pattern::Regex(regex.clone()),
                literal => Pattern::Literal(literal.text().into()),
            };
            let terminal = draft.terminal.map(|spelling| declare(spelling, draft.span));
            let (priority, switch, span) = (draft.priority(), draft.switch, draft.span);
            entries.push(Entry { pattern, priority, mode, terminal, switch, span });
        }
        // An entry that opens a comment's mode does not mean that the author handles blanks.
        let skips = |draft: &Draft| draft.terminal.is_none() && draft.switch == Switch::Stay;
        if index == 0 && !drafts.iter().any(skips) {
            entries.push(Entry::implicit_skip());
        }
    }
    let mut entered = IdSet::new(modes.len());
    for entry in entries.iter() {
        if let Switch::Push(mode) = entry.switch {
            entered.insert(mode);
        }
    }
    for (index, (name, written)) in modes.iter().enumerate().skip(1) {
        if let (Some(written), false) = (written, entered.contains(ModeId::new(index))) {
            log.push(
                Diagnostic::warning(format!("the lexer never enters the mode `{name}`"))
                    .primary(written.span, format!("no entry has `#[push({name})]`")),
            );
        }
    }
    LexerSpec { entries, modes: modes.keys().map(|&name| name.into()).collect() }
}

/// In the order of [`ModeId`]. Only the default mode may lack a `match`.
type Modes<'file> = FastMap<&'file str, Option<&'file Match>>;

fn modes<'file>(matches: &'file [Match], log: &mut Vec<Diagnostic>) -> Modes<'file> {
    let mut modes = Modes::default();
    modes.insert(DEFAULT_MODE, None);
    for written in matches {
        let name = written.mode.as_ref().map_or(DEFAULT_MODE, |name| &name.text);
        if let Some(Some(first)) = modes.insert(name, Some(written)) {
            let message = format!("the lexer mode `{name}` has two `match` declarations");
            let advice = "help: join them with `else`";
            log.push(names::twice(message, first.span, written.span).note(advice));
        }
    }
    modes
}

fn drafts<'file>(
    written: Option<&'file Match>,
    modes: &Modes,
    unlisted: &FastMap<&'file Spelling, Span>,
    log: &mut Vec<Diagnostic>,
) -> Vec<Draft<'file>> {
    let (mut drafts, mut patterns, mut terminals) =
        (vec![], FastMap::default(), FastMap::default());
    let mut catch_all = written.is_none().then_some((0, Span::default()));
    for (block, contents) in written.iter().flat_map(|mode| mode.blocks.iter().rev()).enumerate() {
        match (contents.catch_all, catch_all) {
            (Some(span), Some((_, later))) => log.push(
                Diagnostic::warning("this `_` has no effect")
                    .primary(span, "")
                    .secondary(later, "only the last one of a `match` counts"),
            ),
            (Some(span), None) => catch_all = Some((block, span)),
            (None, _) => {}
        }
        for entry in &contents.entries {
            let (pattern, span) = (&entry.pattern.spelling, entry.pattern.span);
            if let Some(other) = patterns.insert(pattern, span) {
                log.push(names::twice(format!("two entries match `{pattern}`"), span, other));
            } else if let Some(name) = &entry.terminal
                && let Some(other) = terminals.insert(&name.spelling, name.span)
            {
                let message = format!("two entries of `match` are named `{}`", name.spelling);
                let advice = "help: join their patterns into one regex with `|`";
                log.push(names::twice(message, name.span, other).note(advice));
            }
            let terminal = entry.terminal.as_ref().map(|name| &name.spelling);
            drafts.push(Draft {
                pattern,
                terminal,
                block,
                switch: switch(entry, modes, log),
                span,
            });
        }
    }
    if let Some((block, _)) = catch_all {
        for (&pattern, &span) in unlisted.iter().filter(|entry| !patterns.contains_key(entry.0)) {
            drafts.push(Draft {
                pattern,
                terminal: Some(pattern),
                block,
                switch: Switch::Stay,
                span,
            });
        }
    }
    if let (Some(Match { mode: Some(name), .. }), true) = (written, drafts.is_empty()) {
        let fault = Diagnostic::error(format!("the lexer mode `{}` has no entry", name.text));
        log.push(fault.primary(name.span, ""));
    }
    drafts
}

fn switch(entry: &MatchEntry, modes: &Modes, log: &mut Vec<Diagnostic>) -> Switch {
    let list = &entry.attributes;
    attributes::check(list, &attributes::MATCH_ENTRY, log);
    let pops = attributes::flag(list, "pop", log);
    let pushed =
        attributes::read(list, "push", "`#[push(Mode)]`", log, |push| push.argument()?.bare());
    let Some(pushed) = pushed else { return if pops { Switch::Pop } else { Switch::Stay } };
    let name = pushed.spelling.text();
    match modes.get_index_of(name) {
        Some(index) if !pops => return Switch::Push(ModeId::new(index)),
        Some(_) => log.push(
            Diagnostic::error("an entry cannot both push and pop a mode").primary(pushed.span, ""),
        ),
        None => {
            let fault = Diagnostic::error(format!("no lexer mode is named `{name}`"))
                .primary(pushed.span, format!("there is no `match {name} {{ .. }}`"));
            let known = &mut modes.keys().map(|&mode| Spelling::Word(mode.into()));
            names::report_unknown(fault, name, known, log);
        }
    }
    Switch::Stay
}
