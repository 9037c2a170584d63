//! Splits a rule with `#[precedence]` levels into one rule for each level, as LALRPOP does.
//!
//! The loosest tier keeps the rule's id, so references from elsewhere mean the whole rule. Each
//! tier also derives the next tighter one.

use super::resolved::{Alternative, Association, Rule, RuleId, Rules, Symbol, SymbolKind};
use crate::frontend::nlg::syntax::tree::Binding;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{Id, IdVec, sort_by_key};

pub fn split(rules: &mut Rules, log: &mut Vec<Diagnostic>) {
    for id in rules.rules.ids() {
        if let Err(fault) = split_rule(id, &mut rules.rules, log) {
            log.push(fault);
        }
    }
}

fn split_rule(
    id: RuleId,
    rules: &mut IdVec<RuleId, Rule>,
    log: &mut Vec<Diagnostic>,
) -> Result<(), Diagnostic> {
    let tiers = by_level(&rules[id])?;
    let (Some((tightest, _)), Some((loosest, _))) = (tiers.first(), tiers.last()) else {
        return Ok(());
    };
    let written = rules[id].written;
    if tightest != loosest && !written.parameters.is_empty() {
        return Err(Diagnostic::error("a macro cannot have `#[precedence]` tiers")
            .primary(written.name.span, "")
            .note("help: a `precedence { }` block does work through macros"));
    }
    let position = rules[id].alternatives.last().map_or(0, |last| last.position + 1);
    rules[id].alternatives.clear();
    let mut tighter = None;
    for tier in tiers.chunk_by(|one, next| one.0 == next.0) {
        let mut alternatives: Vec<_> = tier.iter().map(|entry| entry.1.clone()).collect();
        let (level, is_loosest) = (tier[0].0, tier[0].0 == *loosest);
        let this = if is_loosest { id } else { RuleId::new(rules.len()) };
        for alternative in &mut alternatives {
            if tighter.is_none() && !is_loosest {
                log.extend(bracketed_reference(alternative, id, &written.name.text));
            }
            redirect(alternative, id, this, tighter).unwrap_or_else(|fault| log.push(fault));
        }
        if let Some(tighter) = tighter {
            let (kind, span) = (SymbolKind::Rule(tighter, Vec::new()), written.name.span);
            let symbols = vec![Symbol { binding: &Binding::Plain, kind, span }];
            alternatives.push(Alternative { symbols, span, position, ..Alternative::default() });
        }
        if is_loosest {
            rules[id].alternatives = alternatives;
        } else {
            tighter = Some(rules.push(Rule {
                tier: Some((level, id)),
                alternatives,
                ..rules[id].clone()
            }));
        }
    }
    Ok(())
}

/// The alternatives with their levels and what else they inherit, tightest first. It is empty for a
/// rule without levels.
fn by_level<'file>(rule: &Rule<'file>) -> Result<Vec<(u32, Alternative<'file>)>, Diagnostic> {
    let mut tiers = Vec::new();
    let mark = |one: &Alternative| {
        one.tier.map(|(_, span)| span).or(one.association.map(|(_, span)| span))
    };
    let Some(marked) = rule.alternatives.iter().find_map(mark) else { return Ok(tiers) };
    let Some((mut level, _)) = rule.alternatives[0].tier else {
        return Err(Diagnostic::error("the first alternative needs a `#[precedence]` level")
            .primary(rule.alternatives[0].span, "")
            .secondary(marked, "this divides the rule into tiers"));
    };
    let mut association = None;
    for alternative in &rule.alternatives {
        if let Some((own, _)) = alternative.tier {
            (level, association) = (own, None);
        }
        association = alternative.association.or(association);
        tiers.push((level, Alternative { association, ..alternative.clone() }));
    }
    sort_by_key(&mut tiers, |entry| entry.0);
    Ok(tiers)
}

/// Points each reference to `whole` at `this` tier or at the `tighter` one.
fn redirect(
    alternative: &mut Alternative,
    whole: RuleId,
    this: RuleId,
    tighter: Option<RuleId>,
) -> Result<(), Diagnostic> {
    let (side, tighter) = match (alternative.association, tighter) {
        (None | Some((Association::All, _)), _) => (Association::All, this),
        (Some((side, _)), Some(tighter)) => (side, tighter),
        (Some((_, span)), None) => {
            return Err(Diagnostic::error("the tightest tier cannot have an associativity")
                .primary(span, "it has no tighter tier to take its operands from")
                .note("help: give the operands an alternative with a lower level"));
        }
    };
    let (symbols, from_right) = (&mut alternative.symbols, side == Association::Right);
    visit_references(symbols, whole, from_right, false, &mut |reference, _, is_first| {
        let stays = side == Association::All || (is_first && side != Association::None);
        *reference = if stays { this } else { tighter };
    });
    Ok(())
}

/// Visits each reference to `rule` with its span, and whether it is the first on its way through the
/// branches. `seen` and the result tell whether one came before `symbols` and by their end.
fn visit_references(
    symbols: &mut [Symbol],
    rule: RuleId,
    from_right: bool,
    mut seen: bool,
    visit: &mut dyn FnMut(&mut RuleId, Span, bool),
) -> bool {
    let count = symbols.len();
    for index in 0..count {
        let symbol = &mut symbols[if from_right { count - 1 - index } else { index }];
        let before = seen;
        let mut within =
            |parts: &mut [Symbol]| visit_references(parts, rule, from_right, before, visit);
        match &mut symbol.kind {
            SymbolKind::Rule(used, _) if *used == rule => {
                visit(used, symbol.span, !before);
                seen = true;
            }
            SymbolKind::Rule(_, parts) | SymbolKind::Group(parts) => seen = within(parts),
            SymbolKind::Choice(branches) => {
                branches.chunks_mut(1).for_each(|branch| seen |= within(branch))
            }
            SymbolKind::Repeat(item, _) => seen = within(std::slice::from_mut(item)),
            _ => {}
        }
    }
    seen
}

/// The warning for `"(" E ")"` on the tightest tier, where `E` is not the whole rule.
fn bracketed_reference(
    alternative: &mut Alternative,
    whole: RuleId,
    name: &str,
) -> Option<Diagnostic> {
    let is_terminal = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Terminal(_));
    let opener = alternative.symbols.iter().position(is_terminal)?;
    let closer = alternative.symbols.iter().rposition(is_terminal)?;
    let (inside, mut found) = (&mut alternative.symbols[opener..closer], None);
    visit_references(inside, whole, false, false, &mut |_, span, _| found = found.or(Some(span)));
    Some(
        Diagnostic::warning(format!("these brackets admit only the tightest tier of `{name}`"))
            .primary(found?, "no operator of a looser tier can stand here")
            .note(format!(
                "help: to admit any `{name}`, move this alternative to a rule of its own, \
                 such as `Bracketed`, and write `Bracketed` in its place"
            )),
    )
}
