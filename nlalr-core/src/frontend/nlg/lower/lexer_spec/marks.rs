//! What the attributes of an entry say about its matches.

use crate::frontend::nlg::lower::{attributes, names};
use crate::frontend::nlg::syntax::tree::{Atom, Attribute, Match, MatchEntry, Name, Spelling};
use crate::lexer::{ModeId, Switch};
use crate::support::diagnostic::Diagnostic;
use crate::support::{FastMap, Id};

/// The `match` of each mode, in the order of [`ModeId`]. Only the default mode may lack one.
pub type Written<'file> = FastMap<&'file str, Option<&'file Match>>;

#[derive(Clone, Copy, Default)]
pub struct Marks<'file> {
    pub switch: Switch,
    pub until: Option<&'file Atom>,
    pub contextual: bool,
}

impl<'file> Marks<'file> {
    /// `contextual` is what the `match` around `entry` says.
    pub fn read(
        entry: &'file MatchEntry,
        contextual: bool,
        modes: &Written,
        log: &mut Vec<Diagnostic>,
    ) -> Self {
        let list = &entry.attributes;
        attributes::check(list, &attributes::MATCH_ENTRY, log);
        let pushed =
            attributes::read(list, "push", "`#[push(Mode)]`", log, |push| push.argument()?.bare());
        let pushed = pushed.and_then(|Atom { spelling, span }| {
            mode(&Name { text: spelling.text().into(), span: *span }, modes, log)
        });
        let pops = list.iter().filter(|attribute| attribute.name() == "pop");
        let is_sound = |pop: &&Attribute| attributes::flag(std::slice::from_ref(pop), "pop", log);
        let switch = Switch { pops: pops.filter(is_sound).count() as u32, push: pushed };
        let form = r#"`#[until("text")]`, with a plain string that is not empty"#;
        let until = attributes::read(list, "until", form, log, |until| {
            let closer = until.argument()?.bare()?;
            matches!(&closer.spelling, Spelling::Quoted(text) if !text.is_empty()).then_some(closer)
        });
        let is_marked = attributes::flag(list, "contextual", log);
        if is_marked && entry.terminal.is_none() {
            log.push(
                Diagnostic::error("a skipped entry cannot be contextual")
                    .primary(entry.pattern.span, "it has no terminal that the parser could expect"),
            );
        }
        Self { switch, until, contextual: (contextual || is_marked) && entry.terminal.is_some() }
    }

    /// Whether two patterns with these marks could as well be one.
    pub fn can_join(self, other: Self) -> bool {
        (self.switch, self.contextual) == (other.switch, other.contextual)
            && self.until.or(other.until).is_none()
    }
}

pub fn mode(
    Name { text, span }: &Name,
    modes: &Written,
    log: &mut Vec<Diagnostic>,
) -> Option<ModeId> {
    let index = modes.get_index_of(text.as_str());
    if index.is_none() {
        let fault = Diagnostic::error(format!("no lexer mode is named `{text}`"))
            .primary(*span, format!("there is no `match {text} {{ .. }}`"));
        let known = &mut modes.keys().map(|&mode| Spelling::Word(mode.into()));
        names::report_unknown(fault, text, known, log);
    }
    index.map(ModeId::new)
}
