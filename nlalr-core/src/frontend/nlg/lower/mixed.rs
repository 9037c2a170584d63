//! Groups whose branches differ in type. Such a group has the type `()`, and no one may read it.
//!
//! Its value may still be carried along by what takes its type from it, such as a list of it or a
//! macro's instance. Then no one may read that.

use super::expanded::{Body, InstanceId, Instances, Term};
use super::infer::Typing;
use super::types::familiar;
use crate::frontend::nlg::typed::TypeId;
use crate::support::IdVec;
use crate::support::diagnostic::{Diagnostic, Span};

/// Two branches that differ.
#[derive(Clone, Copy)]
pub struct Mixture {
    pub first: Branch,
    pub other: Branch,
}

#[derive(Clone, Copy)]
pub struct Branch {
    pub span: Span,
    pub ty: TypeId,
}

/// For each instance, the mixture from which it takes its type.
pub type Mixtures = IdVec<InstanceId, Option<Mixture>>;

impl Mixture {
    pub fn fault(self, typing: &Typing) -> Diagnostic {
        let label = |branch: Branch| {
            format!("this has the type `{}`", familiar(typing.types.text(branch.ty)))
        };
        Diagnostic::error("the branches of this group have different types")
            .primary(self.other.span, label(self.other))
            .secondary(self.first.span, label(self.first))
            .note("help: select values with `<X>`, leave the group unread, or make it a rule with actions")
    }
}

pub fn report_readers(
    instances: &Instances,
    mixtures: &Mixtures,
    typing: &Typing,
    log: &mut Vec<Diagnostic>,
) {
    for &(start, _) in &instances.starts {
        let label = "its parser returns the value; declare the type `()` to drop it";
        let span = instances.instances[start].span;
        log.extend(mixtures[start].map(|mixture| mixture.fault(typing).secondary(span, label)));
    }
    for (id, instance) in instances.instances.entries() {
        let is_declared = instance.ty.is_some();
        if is_declared && mixtures[id].is_some() {
            continue;
        }
        for alternative in &instance.alternatives {
            let reads = match alternative.body {
                Body::Code(_) => true,
                _ => is_declared && typing.instances[id] != TypeId::UNIT,
            };
            for part in alternative.parts.iter().filter(|part| reads && part.selected) {
                if let Term::Instance(used) = part.term
                    && let Some(mixture) = mixtures[used]
                {
                    log.push(mixture.fault(typing).secondary(part.span, "the value is read here"));
                }
            }
        }
    }
}
