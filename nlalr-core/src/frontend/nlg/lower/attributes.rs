//! Which attributes stand where, and the forms that they take.

use super::names;
use crate::frontend::nlg::syntax::tree::{Atom, Attribute, AttributeValue, Name, Spelling};
use crate::grammar::Preference;
use crate::support::FastMap;
use crate::support::diagnostic::{Diagnostic, Span};

/// A place for attributes.
pub struct Site {
    name: &'static str,
    keys: &'static [&'static str],
}

/// The last four choose among LALRPOP's algorithms and back ends, and mean nothing here.
pub const GRAMMAR: Site = Site {
    name: "`grammar`",
    keys: &[
        "method",
        "repair",
        "bytes",
        "tokens",
        "tree",
        "diagnose",
        "try",
        "lossy",
        "eager",
        "LALR",
        "table_driven",
        "recursive_ascent",
        "test_all",
    ],
};
pub const RULE: Site = Site { name: "a rule", keys: &["cfg", "inline", "try", "lossy", "label"] };
pub const ALTERNATIVE: Site = Site {
    name: "an alternative",
    keys: &["cfg", "precedence", "assoc", "prec", "prefer", "try", "lossy"],
};
pub const EXTERN_ENTRY: Site = Site { name: "an entry of `extern`", keys: &["cfg", "label"] };
pub const MATCH_ENTRY: Site = Site {
    name: "an entry of `match`",
    keys: &["cfg", "push", "pop", "until", "also", "contextual", "label"],
};
pub const MATCH: Site = Site { name: "`match`", keys: &["no_skip", "contextual", "must_pop"] };
pub const CATCH_ALL: Site = Site { name: "`_`", keys: &["contextual"] };

/// Reports the attributes that `site` does not know, or that are given twice.
pub fn check(attributes: &[Attribute], site: &Site, log: &mut Vec<Diagnostic>) {
    let mut seen = FastMap::default();
    for attribute in attributes {
        let key = attribute.name();
        if site.keys.contains(&key) {
            // Each `#[pop]` leaves one mode.
            if let Some(first) = seen.insert(key, attribute.span).filter(|_| key != "pop") {
                let message = format!("`#[{key}]` is given twice");
                log.push(names::twice(message, first, attribute.span));
            }
            continue;
        }
        let Atom { spelling, span } = &attribute.key;
        let sites = [RULE, ALTERNATIVE, GRAMMAR, MATCH_ENTRY, MATCH];
        let fault = Diagnostic::error(format!("`{spelling}` is no attribute of {}", site.name));
        match sites.iter().find(|other| other.keys.contains(&key)) {
            Some(other) => log.push(fault.primary(*span, format!("it belongs on {}", other.name))),
            None => {
                let known = &mut names::words(site.keys);
                names::report_unknown(fault.primary(*span, ""), spelling.text(), known, log);
            }
        }
    }
}

fn find<'a>(attributes: &'a [Attribute], key: &str) -> Option<&'a Attribute> {
    attributes.iter().find(|attribute| attribute.name() == key)
}

/// The attribute `key` as `reader` understands it. If it does not, the error shows `form`.
pub fn read<'a, T>(
    attributes: &'a [Attribute],
    key: &str,
    form: &str,
    log: &mut Vec<Diagnostic>,
    reader: fn(&'a Attribute) -> Option<T>,
) -> Option<T> {
    let attribute = find(attributes, key)?;
    let value = reader(attribute);
    if value.is_none() {
        log.push(
            Diagnostic::error(format!("malformed `#[{key}]`"))
                .primary(attribute.span, format!("expected {form}")),
        );
    }
    value
}

/// Whether the attribute `key`, which takes no argument, is given.
pub fn flag(attributes: &[Attribute], key: &str, log: &mut Vec<Diagnostic>) -> bool {
    read(attributes, key, "no argument", log, Attribute::bare).is_some()
}

/// `#[key(shift)]` or `#[key(reduce)]`.
pub fn preference(
    attributes: &[Attribute],
    key: &str,
    log: &mut Vec<Diagnostic>,
) -> Option<(Preference, Span)> {
    find(attributes, key)?;
    let form = format!("`#[{key}(shift)]` or `#[{key}(reduce)]`");
    read(attributes, key, &form, log, |attribute| {
        match attribute.argument()?.bare()?.spelling.text() {
            "shift" => Some((Preference::Shift, attribute.span)),
            "reduce" => Some((Preference::Reduce, attribute.span)),
            _ => None,
        }
    })
}

impl Attribute {
    /// Its key, or nothing if that is a literal.
    pub fn name(&self) -> &str {
        if let Spelling::Word(word) = &self.key.spelling { word } else { "" }
    }

    /// Its key, if it is no more than that.
    pub fn bare(&self) -> Option<&Atom> {
        matches!(self.value, AttributeValue::Absent).then_some(&self.key)
    }

    /// The text of `key = "text"`.
    pub fn text(&self) -> Option<&Name> {
        if let AttributeValue::Text(text) = &self.value { Some(text) } else { None }
    }

    /// The argument of `key(argument)`.
    pub fn argument(&self) -> Option<&Attribute> {
        match &self.value {
            AttributeValue::List(arguments) if arguments.len() == 1 => arguments.first(),
            _ => None,
        }
    }

    /// The text of `key(setting = "text")`.
    pub fn setting(&self, setting: &str) -> Option<&str> {
        Some(&self.argument().filter(|argument| argument.name() == setting)?.text()?.text)
    }
}
