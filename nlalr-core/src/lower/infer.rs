//! Gives each instance a type.
//!
//! A declared type, or else each alternative without code, is a source of one. A source yields its
//! type once the symbols in it have theirs, and the first to do so settles the instance. This is a
//! worklist rather than a recursion, since chains of rules can be as long as the file.

use super::allowance::{Allowance, BYTES_PER_SYMBOL};
use super::expanded::{Alternative, Body, Builtin, InstanceId, Instances, Term};
use super::header::Declarations;
use super::resolved::Piece;
use super::terminals::Terminals;
use super::types::{Types, familiar};
use crate::diagnostic::{Diagnostic, Span};
use crate::support::{IdSet, IdVec, define_id};
use crate::syntax::tree::Name;
use crate::typed::TypeId;
use std::collections::VecDeque;

/// The type of every symbol.
pub struct Typing {
    pub types: Types,
    pub terminals: Terminals,
    pub instances: IdVec<InstanceId, TypeId>,
}

impl Typing {
    pub fn of(&self, term: Term) -> TypeId {
        let Terminals { types, ids, error, .. } = &self.terminals;
        match term {
            Term::Instance(id) => self.instances[id],
            Term::Terminal(id) => types[ids[id]],
            Term::Error => types[error.unwrap_or_default()],
        }
    }
}

define_id! {
    /// One way in which an instance may get its type.
    SourceId
}

struct Source {
    instance: InstanceId,
    pieces: Vec<Piece<Term>>,
    span: Span,
}

impl Source {
    fn needs(&self) -> impl Iterator<Item = InstanceId> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Of(Term::Instance(id)) => Some(*id),
            _ => None,
        })
    }
}

/// An instance whose type is reported as unknown is given `()`.
pub fn typing(
    instances: &Instances,
    terminals: Terminals,
    types: Types,
    declarations: &Declarations,
    allowance: &mut Allowance,
    log: &mut Vec<Diagnostic>,
) -> Result<Typing, Diagnostic> {
    let count = instances.instances.len();
    let location = types.text(declarations.location_type.unwrap_or(TypeId::UNIT));
    let (sources, sources_of) = sources(instances, location);
    let mut typing = Typing { types, terminals, instances: IdVec::filled(count, TypeId::UNIT) };
    let mut users = IdVec::filled(count, Vec::new());
    let mut missing = IdVec::filled(sources.len(), 0u32);
    for (id, source) in sources.entries() {
        for needed in source.needs() {
            users[needed].push(id);
            missing[id] += 1;
        }
    }
    let graph = Graph { instances, sources: &sources, sources_of: &sources_of };
    let mut settled_by = IdVec::filled(count, None);
    let mut ready: VecDeque<_> = sources.ids().filter(|&id| missing[id] == 0).collect();
    while let Some(id) = ready.pop_front() {
        let source = &sources[id];
        let owner = instances.instances[source.instance].owner;
        let mut text = String::new();
        for piece in &source.pieces {
            let piece = match piece {
                Piece::Text(text) => text,
                Piece::Of(term) => typing.types.text(typing.of(*term)),
            };
            allowance.spend(piece.len() / BYTES_PER_SYMBOL, owner)?;
            text += piece;
        }
        let ty = typing.types.intern(text);
        let Some(first) = settled_by[source.instance] else {
            (settled_by[source.instance], typing.instances[source.instance]) = (Some(id), ty);
            for &user in &users[source.instance] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push_back(user);
                }
            }
            continue;
        };
        let texts = [typing.instances[source.instance], ty].map(|ty| typing.types.text(ty));
        if texts[0] != texts[1] && familiar(texts[0]) != familiar(texts[1]) {
            // As in LALRPOP, an alternative that leads back to its rule has no say.
            let (recursive, steps) = graph.leads_to(source, source.instance);
            allowance.spend(steps, owner)?;
            if !recursive {
                log.push(disagreement(&owner.text, [sources[first].span, source.span], texts));
            }
        }
    }
    graph.report_unsettled(&settled_by, log);
    Ok(typing)
}

type Sources = IdVec<SourceId, Source>;

fn sources(instances: &Instances, location: &str) -> (Sources, IdVec<InstanceId, Vec<SourceId>>) {
    let (mut sources, mut sources_of) = (Sources::new(), IdVec::new());
    for (id, instance) in instances.instances.entries() {
        let mut add = |pieces, span| sources.push(Source { instance: id, pieces, span });
        let inferred = instance.alternatives.iter().filter_map(|one| match one.body {
            Body::Default => Some((default_type(one), one.span)),
            Body::Builtin(Builtin::Location(_)) => {
                Some((vec![Piece::Text(location.into())], one.span))
            }
            _ => None,
        });
        sources_of.push(match &instance.ty {
            Some(declared) => vec![add(declared.clone(), instance.span)],
            None => inferred.map(|(pieces, span)| add(pieces, span)).collect(),
        });
    }
    (sources, sources_of)
}

fn default_type(alternative: &Alternative) -> Vec<Piece<Term>> {
    let mut pieces = Vec::new();
    for part in alternative.parts.iter().filter(|part| part.selected) {
        pieces.push(Piece::Text(if pieces.is_empty() { "(" } else { ", " }.into()));
        pieces.push(Piece::Of(part.term));
    }
    match pieces.len() {
        0 => pieces.push(Piece::Text("()".into())),
        2 => drop(pieces.remove(0)),
        _ => pieces.push(Piece::Text(")".into())),
    }
    pieces
}

fn disagreement(rule: &str, spans: [Span; 2], types: [&str; 2]) -> Diagnostic {
    let [first, second] = types.map(|ty| format!("this has the type `{}`", familiar(ty)));
    Diagnostic::error(format!("the alternatives of `{rule}` have different types"))
        .primary(spans[1], second)
        .secondary(spans[0], first)
        .note("help: select values with `<X>`, add actions, or declare the type `()` to drop them")
}

/// Which types depend on which.
struct Graph<'a> {
    instances: &'a Instances<'a>,
    sources: &'a Sources,
    sources_of: &'a IdVec<InstanceId, Vec<SourceId>>,
}

impl Graph<'_> {
    fn needs(&self, instance: InstanceId) -> impl Iterator<Item = InstanceId> {
        self.sources_of[instance].iter().flat_map(|&source| self.sources[source].needs())
    }

    /// Whether `source` depends on `target`, and how many steps it took to find out.
    fn leads_to(&self, source: &Source, target: InstanceId) -> (bool, usize) {
        let mut seen = IdSet::new(self.sources_of.len());
        let (mut queue, mut next): (Vec<_>, _) = (source.needs().collect(), 0);
        while let Some(&instance) = queue.get(next).filter(|&&instance| instance != target) {
            if seen.insert(instance) {
                queue.extend(self.needs(instance));
            }
            next += 1;
        }
        (next < queue.len(), queue.len())
    }

    /// Reports causes only: it follows what an unsettled instance waits for, until that ends in a
    /// rule with no source or in a cycle.
    fn report_unsettled(
        &self,
        settled_by: &IdVec<InstanceId, Option<SourceId>>,
        log: &mut Vec<Diagnostic>,
    ) {
        let mut walked_from = IdVec::filled(settled_by.len(), None);
        for start in settled_by.ids().filter(|&id| settled_by[id].is_none()) {
            let (mut current, mut last_written) = (start, start);
            while walked_from[current].is_none() {
                walked_from[current] = Some(start);
                if self.instances.instances[current].is_written() {
                    last_written = current;
                }
                let next = self.needs(current).find(|&id| settled_by[id].is_none());
                let reason = match next {
                    None => "it takes an alternative with no action to infer a type from",
                    Some(next) if walked_from[next] == Some(start) => "it would contain itself",
                    Some(next) => {
                        current = next;
                        continue;
                    }
                };
                let Name { text, span } = self.instances.instances[last_written].owner;
                log.push(
                    Diagnostic::error(format!("the type of `{text}` cannot be inferred"))
                        .primary(*span, reason)
                        .note(format!("help: declare it, as in `{text}: Type = ...`")),
                );
            }
        }
    }
}
