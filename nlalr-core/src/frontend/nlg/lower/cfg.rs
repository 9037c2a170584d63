//! Conditional compilation. It runs first, so what it removes need not resolve.

use crate::frontend::nlg::syntax::tree::{Attribute, AttributeValue, File};
use crate::support::diagnostic::Diagnostic;

/// Removes what `features` do not enable, and every `#[cfg]`.
pub fn apply(file: &mut File, features: &[String], log: &mut Vec<Diagnostic>) {
    let mut enabled = |attributes: &mut Vec<Attribute>| {
        let mut all_hold = true;
        attributes.retain(|attribute| {
            let is_cfg = attribute.name() == "cfg";
            if is_cfg {
                let predicate = attribute.argument().ok_or_else(|| malformed(attribute));
                match predicate.and_then(|predicate| holds(predicate, features)) {
                    Ok(value) => all_hold &= value,
                    Err(fault) => log.push(fault),
                }
            }
            !is_cfg
        });
        all_hold
    };
    file.rules.retain_mut(|rule| enabled(&mut rule.attributes));
    for rule in &mut file.rules {
        rule.alternatives.retain_mut(|alternative| enabled(&mut alternative.attributes));
    }
    for tokens in file.externs.iter_mut().filter_map(|block| block.tokens.as_mut()) {
        tokens.conversions.retain_mut(|conversion| enabled(&mut conversion.attributes));
    }
    for block in file.matches.iter_mut().flat_map(|mode| &mut mode.blocks) {
        block.entries.retain_mut(|entry| enabled(&mut entry.attributes));
    }
}

fn holds(predicate: &Attribute, features: &[String]) -> Result<bool, Diagnostic> {
    match (predicate.name(), &predicate.value) {
        ("feature", AttributeValue::Text(feature)) => Ok(features.contains(&feature.text)),
        (operator @ ("not" | "any" | "all"), AttributeValue::List(operands)) => {
            let mut count = 0;
            for operand in operands {
                count += usize::from(holds(operand, features)?);
            }
            match operator {
                "any" => Ok(count > 0),
                "all" => Ok(count == operands.len()),
                _ if operands.len() == 1 => Ok(count == 0),
                _ => Err(malformed(predicate)),
            }
        }
        _ => Err(malformed(predicate)),
    }
}

fn malformed(predicate: &Attribute) -> Diagnostic {
    Diagnostic::error("malformed `#[cfg]`").primary(
        predicate.span,
        r#"expected `feature = "name"`, `not(..)`, `any(..)` or `all(..)`"#,
    )
}
