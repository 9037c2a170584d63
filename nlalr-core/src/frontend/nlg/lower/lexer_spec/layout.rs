//! The terminals and the brackets of `layout`.

use super::{Declare, Find, written_entries};
use crate::frontend::nlg::lower::names;
use crate::frontend::nlg::syntax::tree::{self, Atom, File};
use crate::lexer::Layout;
use crate::support::diagnostic::Diagnostic;

pub fn declare<'file>(
    file: &'file File,
    declare: &mut Declare<'_, 'file>,
    log: &mut Vec<Diagnostic>,
) -> Option<Layout> {
    if let [first, second, ..] = &file.layouts[..] {
        log.push(names::twice("there are two `layout` blocks".into(), first.span, second.span));
    }
    let tree::Layout { span, terminals, .. } = file.layouts.first()?;
    for (index, Atom { spelling, span }) in terminals.iter().enumerate() {
        let listed = written_entries(file).filter_map(|entry| entry.terminal.as_ref());
        if let Some(other) = listed.chain(&terminals[..index]).find(|one| one.spelling == *spelling)
        {
            let message = format!("the terminal `{spelling}` is declared twice");
            let note = "note: `layout` declares its three terminals itself";
            log.push(names::twice(message, other.span, *span).note(note));
        }
    }
    let terminals = terminals.each_ref().map(|atom| declare(&atom.spelling, atom.span));
    Some(Layout { terminals, brackets: Vec::new(), span: *span })
}

pub fn add_brackets(
    written: &tree::Layout,
    layout: &mut Layout,
    find: &mut Find<'_>,
    log: &mut Vec<Diagnostic>,
) {
    for (atom, role) in written.brackets.iter().flat_map(|pair| pair.iter().zip([1, -1])) {
        let Some(terminal) = find(atom, log) else { continue };
        let problem = if layout.terminals.contains(&terminal) {
            "`layout` makes it itself"
        } else if layout.brackets.contains(&(terminal, -role)) {
            "it would both open and close"
        } else {
            layout.brackets.push((terminal, role));
            continue;
        };
        let message = format!("`{}` cannot be a bracket", atom.spelling);
        log.push(Diagnostic::error(message).primary(atom.span, problem));
    }
}
