//! What happens to the value stacks at each production, and the `match` that picks it.
//!
//! Productions that do the same share a routine, and one that leaves the stacks as they are has none.

use super::context::{Context, Parameter};
use super::text::{emit, listed};
use crate::backend::tables::SlotId;
use crate::frontend::nlg::typed::{Operand, Reduction, Step, Tokens};
use crate::grammar::{Production, Symbol, TerminalId};
use crate::support::{FastMap, Id, IdSet};

pub fn functions(out: &mut String, context: &Context<'_>) {
    let Context { typed, prefix, runtime, lent_lifetimes, .. } = context;
    let captures = terminals_with_captures(context);
    let (mut routines, mut arms) = (FastMap::default(), String::new());
    for (id, reduction) in typed.reductions.entries() {
        let production = &typed.bare.productions[id];
        let shape = format!("({}, {})", production.rhs.len(), production.lhs.0);
        let writer = Writer { context, captures: &captures, production, reduction };
        let body = writer.body();
        if body.is_empty() {
            emit!(arms, "{} => {shape},", id.0);
            continue;
        }
        let number = routines.len();
        let call = routines.entry(body).or_insert_with_key(|body| writer.define(out, number, body));
        emit!(arms, "{} => {{\n{call};\n{shape}\n}}", id.0);
    }
    // Code calls it with constants, and then only one arm is left.
    let hint = if context.inlines || context.has_code { "#[inline(always)]\n" } else { "" };
    let number = context.number();
    let parameters = listed(&[
        format!("{prefix}production: {number}"),
        context.declarations(&context.parameters, ""),
    ]);
    let result = context.fallible(&format!("({number}, {number})"));
    emit!(out, "\n{hint}fn reduce{lent_lifetimes}(&mut self, {parameters}) -> {result} {{");
    emit!(out, "{runtime}::Ok(match {prefix}production {{");
    emit!(out, "{arms}_ => {runtime}::broken(),\n}})\n}}");
}

fn terminals_with_captures(context: &Context<'_>) -> IdSet<TerminalId> {
    let mut captures = IdSet::new(context.typed.bare.terminals.len());
    if let Tokens::External(external) = &context.typed.tokens {
        for pattern in external.patterns.iter().filter(|pattern| pattern.pieces.len() > 1) {
            captures.insert(pattern.terminal);
        }
    }
    captures
}

/// Writes the routine of one production.
struct Writer<'a> {
    context: &'a Context<'a>,
    captures: &'a IdSet<TerminalId>,
    production: &'a Production,
    reduction: &'a Reduction,
}

impl Writer<'_> {
    /// Defines the routine with this `body`, and returns a call of it.
    fn define(&self, out: &mut String, number: usize, body: &str) -> String {
        let Context { typed, runtime, needs, lent_lifetimes, .. } = self.context;
        let actions = self.reduction.steps.iter().filter_map(|step| match step {
            Step::Call(action, _) => Some(*action),
            _ => None,
        });
        let needed = |parameter: &Parameter<'_>| {
            actions.clone().any(|action| needs[action].contains(parameter))
        };
        let parameters: Vec<_> = self.context.parameters.iter().copied().filter(needed).collect();
        let hint = if self.context.inlines { "#[inline]" } else { "#[inline(never)]" };
        let name = format!("reduce{number}_{}", self.context.names.rules[self.production.lhs]);
        let head = format!(
            "\n{hint}\nfn {name}{lent_lifetimes}({})",
            listed(&["&mut self", &self.context.declarations(&parameters, "")])
        );
        let call = format!("self.{name}({})", self.context.arguments(&parameters));
        if actions.clone().any(|action| typed.actions[action].fallible) {
            let result = self.context.fallible("()");
            emit!(out, "{head} -> {result} {{\n{body}{runtime}::Ok(())\n}}");
            return call + "?";
        }
        emit!(out, "{head} {{\n{body}}}");
        call
    }

    fn body(&self) -> String {
        let Context { prefix, runtime, layout, .. } = self.context;
        let (rhs, Reduction { steps, result }) = (&self.production.rhs, self.reduction);
        let target = layout.slot(Symbol::Nonterminal(self.production.lhs));
        let in_place = self.in_place(target);
        let mut body = String::new();
        for (index, &symbol) in rhs.iter().enumerate().rev() {
            let slot = layout.slot(symbol);
            if slot == SlotId::NONE || in_place == Some(index) {
                continue;
            }
            let mut value = format!("{runtime}::pop(&mut self.{})", self.context.field(slot));
            if let Symbol::Terminal(terminal) = symbol
                && self.captures.contains(terminal)
            {
                value = format!("Self::capture{}({value})", terminal.0);
            }
            body += &format!("let {prefix}{index} = {value};\n");
        }

        let last_is_result =
            matches!(result, Operand::Step(step) if step.index() + 1 == steps.len());
        let (last, earlier) = match steps.split_last() {
            Some((last, earlier)) if last_is_result => (Some(last), earlier),
            _ => (None, &steps[..]),
        };
        let effects = self.effects();
        for (index, step) in earlier.iter().enumerate() {
            if target != SlotId::NONE || effects[index] {
                body += &format!("let {prefix}v{index} = {};\n", self.step(step));
            }
        }
        let stack = self.context.field(target);
        match (last, in_place) {
            (Some(Step::Append(_, item)), Some(_)) => {
                body +=
                    &format!("{runtime}::top(&mut self.{stack}).push({});\n", self.operand(*item));
            }
            (_, Some(_)) => {}
            (Some(call @ Step::Call(..)), _) if target == SlotId::NONE => {
                body += &format!("let _ = {};\n", self.step(call));
            }
            _ if target == SlotId::NONE => {}
            (Some(step), _) => body += &format!("self.{stack}.push({});\n", self.step(step)),
            (None, _) => body += &format!("self.{stack}.push({});\n", self.operand(*result)),
        }
        body
    }

    /// For each step, whether it is a call or feeds one. If the production's value is dropped,
    /// Rust could not tell the types of the others.
    fn effects(&self) -> Vec<bool> {
        let steps = &self.reduction.steps;
        let mut effects = vec![false; steps.len()];
        for (index, step) in steps.iter().enumerate().rev() {
            effects[index] |= matches!(step, Step::Call(..));
            for operand in step.operands() {
                if let Operand::Step(earlier) = operand {
                    effects[earlier.index()] = effects[index];
                }
            }
        }
        effects
    }

    /// The symbol whose value can stay where it is, as the result or as the list that grows.
    fn in_place(&self, target: SlotId) -> Option<usize> {
        let Reduction { steps, result } = self.reduction;
        let index = match (*result, steps.last()) {
            (Operand::Symbol(index), _) => index,
            (Operand::Step(step), Some(&Step::Append(Operand::Symbol(index), _)))
                if step.index() + 1 == steps.len() =>
            {
                index
            }
            _ => return None,
        };
        let slots = self.production.rhs.iter().map(|&symbol| self.context.layout.slot(symbol));
        let deepest = slots.into_iter().position(|slot| slot == target);
        deepest.filter(|&deepest| deepest == index && target != SlotId::NONE)
    }

    fn step(&self, step: &Step) -> String {
        let Context { typed, prefix, runtime, needs, .. } = self.context;
        let operands: Vec<_> =
            step.operands().into_iter().map(|operand| self.operand(operand)).collect();
        let list = operands.join(", ");
        match step {
            Step::Call(action, _) => {
                let question = if typed.actions[*action].fallible { "?" } else { "" };
                format!(
                    "Self::{}({}){question}",
                    self.context.names.actions[*action],
                    listed(&[self.context.arguments(&needs[*action]), list])
                )
            }
            Step::Tuple(_) => format!("({list})"),
            Step::Some(_) => format!("{runtime}::Some({list})"),
            Step::None => format!("{runtime}::None"),
            Step::EmptyList => format!("{runtime}::Vec::new()"),
            Step::Singleton(_) => format!("{runtime}::singleton({list})"),
            Step::Append(..) => {
                format!(
                    "{{\nlet mut {prefix}list = {};\n{prefix}list.push({});\n{prefix}list\n}}",
                    operands[0], operands[1]
                )
            }
        }
    }

    fn operand(&self, operand: Operand) -> String {
        let (prefix, rhs) = (self.context.prefix, &self.production.rhs);
        match operand {
            Operand::Symbol(index) if self.context.layout.slot(rhs[index]) != SlotId::NONE => {
                format!("{prefix}{index}")
            }
            Operand::Symbol(_) | Operand::Unit => "()".into(),
            Operand::Step(step) => format!("{prefix}v{}", step.0),
            Operand::Start(index) => format!("self.operands.start({})", rhs.len() - index),
            Operand::End(index) => format!("self.operands.end({})", rhs.len() - index),
            Operand::Here => "self.operands.start(1)".into(),
        }
    }
}
