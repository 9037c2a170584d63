//! What LALRPOP overlooks, and a `.lalrpop` file may therefore hold. A `.nlg` file may not.

use crate::frontend::nlg::syntax::rust::{Lexeme, lexemes};
use crate::frontend::nlg::syntax::tree::{Attribute, AttributeValue, File, Spelling};
use crate::support::diagnostic::Diagnostic;

/// `text` with plain blanks for the white space that Rust lacks. Offsets stay as they are.
pub fn with_plain_spaces(text: &str) -> String {
    let (mut plain, mut in_backticks) = (String::with_capacity(text.len()), false);
    for (kind, _, lexeme) in lexemes(text) {
        in_backticks ^= lexeme == "`";
        match kind == Lexeme::Other && !in_backticks && lexeme.starts_with(char::is_whitespace) {
            true => plain += &" ".repeat(lexeme.len()),
            false => plain += lexeme,
        }
    }
    plain
}

/// Cuts the attributes down to what LALRPOP reads of them, with a warning for each cut.
pub fn trim_attributes(file: &mut File, log: &mut Vec<Diagnostic>) {
    trim(&mut file.header.attributes, log);
    for rule in &mut file.rules {
        trim(&mut rule.attributes, log);
        for alternative in &mut rule.alternatives {
            trim(&mut alternative.attributes, log);
        }
    }
    for tokens in file.externs.iter_mut().filter_map(|block| block.tokens.as_mut()) {
        for conversion in &mut tokens.conversions {
            let others = conversion.attributes.extract_if(.., |one| one.name() != "cfg");
            log.extend(others.map(|attribute| ignored(&attribute)));
            trim(&mut conversion.attributes, log);
        }
    }
}

fn trim(attributes: &mut Vec<Attribute>, log: &mut Vec<Diagnostic>) {
    let mut seen = Vec::new();
    attributes.retain_mut(|attribute| {
        match attribute.name() {
            "cfg" => trim_cfg(attribute, log),
            "inline" if attribute.bare().is_none() => {
                let doubt = Diagnostic::warning("the argument of `#[inline]` is ignored");
                log.push(doubt.primary(attribute.span, ""));
                attribute.value = AttributeValue::Absent;
            }
            "precedence" | "assoc" | "LALR" | "table_driven" | "recursive_ascent" | "test_all" => {
                if seen.contains(&attribute.key.spelling) {
                    log.push(ignored(attribute));
                    return false;
                }
                seen.push(attribute.key.spelling.clone());
                keep_first_argument(attribute, log);
            }
            _ => {}
        }
        true
    });
}

fn keep_first_argument(attribute: &mut Attribute, log: &mut Vec<Diagnostic>) {
    if let AttributeValue::List(arguments) = &mut attribute.value {
        log.extend(arguments.iter().skip(1).map(ignored));
        arguments.truncate(1);
    }
}

fn trim_cfg(attribute: &mut Attribute, log: &mut Vec<Diagnostic>) {
    keep_first_argument(attribute, log);
    if attribute.argument().is_none() {
        let (key, span) = (attribute.key.clone(), attribute.span);
        let unknown = Attribute { key, span, value: AttributeValue::Absent };
        attribute.value = AttributeValue::List(vec![unknown]);
    }
    trim_operands(attribute, log);
}

/// Turns each predicate that LALRPOP does not know into `any()`.
fn trim_operands(attribute: &mut Attribute, log: &mut Vec<Diagnostic>) {
    let AttributeValue::List(predicates) = &mut attribute.value else { return };
    for predicate in predicates {
        match (predicate.name(), &predicate.value) {
            ("feature", AttributeValue::Text(_)) | ("any" | "all", AttributeValue::List(_)) => {}
            ("not", AttributeValue::List(operands)) if !operands.is_empty() => {
                keep_first_argument(predicate, log);
            }
            _ => {
                log.push(
                    Diagnostic::warning("this condition never holds")
                        .primary(predicate.span, "a grammar's `#[cfg]` knows only features"),
                );
                predicate.key.spelling = Spelling::Word("any".into());
                predicate.value = AttributeValue::List(Vec::new());
            }
        }
        trim_operands(predicate, log);
    }
}

fn ignored(attribute: &Attribute) -> Diagnostic {
    Diagnostic::warning(format!("`{}` is ignored here", attribute.key.spelling))
        .primary(attribute.span, "")
}
