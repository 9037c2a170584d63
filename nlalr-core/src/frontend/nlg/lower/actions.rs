//! Decides how each alternative computes its value, and makes a function only where one is needed.

use super::budget::{BYTES_PER_SYMBOL, ExpansionBudget};
use super::expanded::{Alternative, Body, Builtin, Instance, InstanceId, Instances, Part};
use super::header::Declarations;
use super::infer::Typing;
use super::placeholders;
use super::types::{familiar, tuple_elements};
use crate::frontend::nlg::syntax::tree::{Code, Name, Pattern};
use crate::frontend::nlg::typed::{Action, ActionId, Parameter, TypeId};
use crate::support::IdVec;
use crate::support::diagnostic::Diagnostic;

/// What an alternative does with the values of its selected parts.
#[derive(Clone, Copy)]
pub enum Recipe {
    Unit,
    /// Yields the selected value at this position.
    Pass(usize),
    Tuple,
    Call(ActionId),
    Builtin(Builtin),
}

pub struct Actions {
    /// For each alternative of each instance; `None` for an instance that no `pub` rule reaches.
    pub recipes: IdVec<InstanceId, Option<Vec<Recipe>>>,
    pub functions: IdVec<ActionId, Action>,
}

pub fn lower(
    instances: &Instances,
    typing: &Typing,
    declarations: &Declarations,
    budget: &mut ExpansionBudget,
    log: &mut Vec<Diagnostic>,
) -> Result<Actions, Diagnostic> {
    let reachable = instances.reachable();
    let mut lowering = Lowering { typing, declarations, budget, log, functions: IdVec::new() };
    let mut recipes = IdVec::filled(instances.instances.len(), None);
    for id in reachable.iter() {
        let instance = &instances.instances[id];
        let recipe = |alternative| lowering.recipe(instance, alternative, typing.instances[id]);
        recipes[id] = Some(instance.alternatives.iter().map(recipe).collect::<Result<_, _>>()?);
    }
    Ok(Actions { recipes, functions: lowering.functions })
}

struct Lowering<'pass> {
    typing: &'pass Typing,
    declarations: &'pass Declarations<'pass>,
    budget: &'pass mut ExpansionBudget,
    log: &'pass mut Vec<Diagnostic>,
    functions: IdVec<ActionId, Action>,
}

impl Lowering<'_> {
    fn recipe(
        &mut self,
        instance: &Instance,
        alternative: &Alternative,
        result: TypeId,
    ) -> Result<Recipe, Diagnostic> {
        let default;
        let code = match alternative.body {
            Body::Code(code) => code,
            Body::Default if result == TypeId::UNIT => return Ok(Recipe::Unit),
            Body::Default => {
                default = Code { text: "<>".into(), fallible: false, span: alternative.span };
                &default
            }
            Body::Builtin(builtin) => return Ok(Recipe::Builtin(builtin)),
        };
        let selected: Vec<&Part> = alternative.parts.iter().filter(|part| part.selected).collect();
        let (parameters, values): (Vec<_>, Vec<_>) =
            selected.iter().enumerate().map(|(index, part)| self.parameter(index, part)).unzip();
        let placeholders = placeholders::find(&code.text);
        let named = selected.iter().any(|part| part.pattern.is_some());
        let values_size: usize = values.iter().map(|value| value.len() + 2).sum();
        let size = code.text.len() + values_size.saturating_mul(placeholders.len() + 1);
        self.budget.spend(size / BYTES_PER_SYMBOL, instance.owner)?;
        let text =
            placeholders::fill(code, &placeholders, &values, named).unwrap_or_else(|fault| {
                self.log.push(fault);
                String::new()
            });
        let Code { fallible, span, .. } = *code;
        let action = Action { parameters, result, fallible, code: text, span };
        Ok(self
            .shortcut(&action, &values)
            .unwrap_or_else(|| Recipe::Call(self.functions.push(action))))
    }

    /// The recipe that does what `action` does without a call. Types that are spelled differently
    /// keep the call, which makes Rust coerce or complain.
    fn shortcut(&self, action: &Action, values: &[String]) -> Option<Recipe> {
        let Action { parameters, result, fallible: false, code, .. } = action else { return None };
        if *result == TypeId::UNIT && matches!(code.as_str(), "" | "()" | "{}") {
            return Some(Recipe::Unit);
        }
        if let Some(position) = values.iter().position(|value| value == code) {
            return (parameters[position].ty == *result).then_some(Recipe::Pass(position));
        }
        if *code != format!("({})", values.join(", ")) {
            return None;
        }
        let types: Vec<_> = parameters.iter().map(|parameter| parameter.ty).collect();
        let recipe = if types.len() == 1 { Recipe::Pass(0) } else { Recipe::Tuple };
        (self.typing.types.tuple_text(&types) == self.typing.types.text(*result)).then_some(recipe)
    }

    /// The parameter for the selected part at `index`, and the expression for its value.
    fn parameter(&mut self, index: usize, part: &Part) -> (Parameter, String) {
        let ty = self.typing.of(part.term);
        let Some(pattern) = part.pattern else {
            let name = format!("{}{index}", self.declarations.prefix);
            return (Parameter { pattern: name.clone(), ty }, name);
        };
        self.check_pattern(pattern, self.typing.types.text(ty));
        (Parameter { pattern: spell(pattern, "mut "), ty }, spell(pattern, ""))
    }

    fn check_pattern(&mut self, pattern: &Pattern, ty: &str) {
        match pattern {
            Pattern::Name { name: Name { text, span }, .. } if self.declarations.passes(text) => {
                self.log.push(
                    Diagnostic::error(format!("`{text}` is already a parameter of every action"))
                        .primary(*span, "choose another name"),
                );
            }
            Pattern::Name { .. } => {}
            Pattern::Tuple(parts, span) => match tuple_elements(ty) {
                Some(elements) if elements.len() == parts.len() => {
                    parts.iter().zip(elements).for_each(|(part, ty)| self.check_pattern(part, ty));
                }
                _ => self.log.push(
                    Diagnostic::error(format!("this pattern needs a tuple of {}", parts.len()))
                        .primary(*span, format!("the value has the type `{}`", familiar(ty))),
                ),
            },
        }
    }
}

/// `pattern` in Rust, with `mutable` before each mutable name.
fn spell(pattern: &Pattern, mutable: &str) -> String {
    match pattern {
        Pattern::Name { name, mutable: true } => format!("{mutable}{}", name.text),
        Pattern::Name { name, mutable: false } => name.text.clone(),
        Pattern::Tuple(parts, _) => {
            format!(
                "({})",
                Vec::from_iter(parts.iter().map(|part| spell(part, mutable))).join(", ")
            )
        }
    }
}
