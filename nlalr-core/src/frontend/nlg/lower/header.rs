//! What holds for the whole grammar: its header, and the types that `extern` declares.

use super::types::Types;
use super::{attributes, names};
use crate::frontend::nlg::syntax::tree::{Attribute, File, Name, TokenEnum};
use crate::frontend::nlg::typed::{Generic, Header, Parameter, TypeId};
use crate::support::diagnostic::Diagnostic;

pub struct Declarations<'file> {
    pub prefix: String,
    pub header: Header,
    /// The `enum` of `extern`. Without it, the lexer is built in.
    pub external: Option<&'file TokenEnum>,
    pub token_type: TypeId,
    /// `None` if tokens come without locations.
    pub location_type: Option<TypeId>,
    pub error_type: TypeId,
    /// The type of `!`.
    pub recovery_type: TypeId,
    /// `#[try]`
    pub tries_all: bool,
}

impl Declarations<'_> {
    /// Whether every action already has an argument of this name.
    pub fn passes(&self, name: &str) -> bool {
        (self.external.is_none() && name == "input")
            || self.header.parameters.iter().any(|parameter| parameter.pattern == name)
    }
}

pub fn read<'file>(
    file: &'file File,
    prefix: String,
    types: &mut Types,
    log: &mut Vec<Diagnostic>,
) -> Declarations<'file> {
    if let [first, second, ..] = &file.externs[..] {
        log.push(names::twice("there are two `extern` blocks".into(), first.span, second.span));
    }
    let external = file.externs.iter().find_map(|block| block.tokens.as_ref());
    let [location, error] = associated_types(file, log);
    let error = error.unwrap_or("&'static str");
    let header = header(file, external.is_none(), types, log);
    let (token, location) = match external {
        Some(tokens) => (tokens.ty.clone(), location),
        None => (format!("{prefix}runtime::lexer::{}<'input>", header.token_name()), Some("usize")),
    };
    let recovery =
        format!("{prefix}runtime::ErrorRecovery<{}, {token}, {error}>", location.unwrap_or("()"));
    let form = "a plain `#[try]`; `shift` and `reduce` belong on a rule or an alternative";
    let tries_all = attributes::read(&file.header.attributes, "try", form, log, Attribute::bare);
    Declarations {
        tries_all: tries_all.is_some(),
        header,
        prefix,
        external,
        token_type: types.intern(token),
        location_type: location.map(|location| types.intern(location.into())),
        error_type: types.intern(error.into()),
        recovery_type: types.intern(recovery),
    }
}

/// `Location` and `Error`.
fn associated_types<'file>(
    file: &'file File,
    log: &mut Vec<Diagnostic>,
) -> [Option<&'file str>; 2] {
    const NAMES: [&str; 2] = ["Location", "Error"];
    let declared = file.externs.first().map_or(&[][..], |block| &block.types);
    names::check_distinct(&Vec::from_iter(declared.iter().map(|entry| &entry.0)), "types", log);
    let mut found = [None; 2];
    for (Name { text, span }, ty) in declared {
        match NAMES.iter().position(|known| known == text) {
            Some(index) => found[index] = Some(ty.as_str()),
            None => log.push(
                Diagnostic::error(format!("`extern` has no type `{text}`"))
                    .primary(*span, "expected `Location` or `Error`"),
            ),
        }
    }
    found
}

fn header(file: &File, built_in: bool, types: &mut Types, log: &mut Vec<Diagnostic>) -> Header {
    let written = &file.header;
    let mut declared: Vec<&Name> = written.lifetimes.iter().collect();
    declared.extend(written.generics.iter().map(|(name, _)| name));
    declared.extend(written.parameters.iter().map(|parameter| &parameter.0));
    names::check_distinct(&declared, "parameters", log);
    for Name { text, span } in declared {
        if built_in && matches!(text.as_str(), "'input" | "input") {
            log.push(
                Diagnostic::error(format!("the built-in lexer already declares `{text}`"))
                    .primary(*span, "remove it; actions can use it all the same"),
            );
        }
    }
    let list = &written.attributes;
    attributes::check(list, &attributes::GRAMMAR, log);
    let method = attributes::read(list, "method", r#"`#[method = "name"]`"#, log, Attribute::text);
    let mut lifetimes: Vec<_> = written.lifetimes.iter().map(|name| name.text.clone()).collect();
    if built_in {
        lifetimes.insert(0, "'input".into());
    }
    let generic = |(name, ty): &(Name, Option<String>)| Generic {
        name: name.text.clone(),
        constant: ty.clone().map(|ty| types.intern(ty)),
    };
    let generics = written.generics.iter().map(generic).collect();
    let parameter = |(name, ty): &(Name, String)| Parameter {
        pattern: name.text.clone(),
        ty: types.intern(ty.clone()),
    };
    let tree = attributes::flag(list, "tree", log);
    Header {
        tree,
        diagnose: attributes::flag(list, "diagnose", log) || tree,
        inner_attributes: file.inner_attributes.clone(),
        uses: file.uses.clone(),
        lifetimes,
        generics,
        bounds: written.bounds.clone(),
        parameters: written.parameters.iter().map(parameter).collect(),
        method: method.map(|name| (name.text.clone(), name.span)),
        eager: attributes::flag(list, "eager", log),
        repair: attributes::flag(list, "repair", log),
        tokens: attributes::flag(list, "tokens", log),
        bytes: attributes::flag(list, "bytes", log),
    }
}
