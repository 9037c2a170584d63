//! Gives each instance a type.
//!
//! A declared type, or else each alternative without code, is a source of one. A source yields its
//! type once the symbols in it have theirs, and the first to do so settles the instance; a group
//! with `|` waits for all. This is a worklist rather than a recursion, since chains of rules can be
//! as long as the file.

use super::budget::{BYTES_PER_SYMBOL, ExpansionBudget};
use super::expanded::{Alternative, Body, Builtin, Instance, InstanceId, Instances, Term};
use super::header::Declarations;
use super::mixed::{self, Branch, Mixture, Mixtures};
use super::resolved::Piece;
use super::terminals::Terminals;
use super::types::{Types, familiar};
use crate::frontend::nlg::syntax::tree::Name;
use crate::frontend::nlg::typed::TypeId;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{IdSet, IdVec, define_id};
use std::collections::VecDeque;

/// The type of every symbol.
pub struct Typing {
    pub types: Types,
    pub terminals: Terminals,
    pub instances: IdVec<InstanceId, TypeId>,
}

impl Typing {
    pub fn of(&self, term: Term) -> TypeId {
        match term {
            Term::Instance(id) => self.instances[id],
            _ => self.terminals.types[self.terminals.id(term)],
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
    budget: &mut ExpansionBudget,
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
    let ready = sources.ids().filter(|&id| missing[id] == 0).collect();
    let mut work = Worklist { users, missing, ready, is_settled: IdSet::new(count) };
    let mut firsts = IdVec::filled(count, None);
    let mut mixtures = Mixtures::filled(count, None);
    let mut unheard: IdVec<InstanceId, _> = sources_of.iter().map(Vec::len).collect();
    let mut open_choices = Vec::new();
    loop {
        let Some(id) = work.ready.pop_front() else {
            // What is left waits for itself, so a choice has to go by the branches that it knows.
            let Some(choice) = open_choices.pop() else { break };
            work.settle(choice);
            continue;
        };
        let (source, id) = (&sources[id], sources[id].instance);
        let instance @ Instance { owner, .. } = &instances.instances[id];
        let is_choice = instance.is_choice();
        let mut text = String::new();
        for piece in &source.pieces {
            let piece = match piece {
                Piece::Text(text) => text,
                Piece::Of(term) => typing.types.text(typing.of(*term)),
            };
            budget.spend(piece.len() / BYTES_PER_SYMBOL, owner)?;
            text += piece;
        }
        let other = Branch { span: source.span, ty: typing.types.intern(text) };
        let first = *firsts[id].get_or_insert(other);
        let texts = [first.ty, other.ty].map(|ty| typing.types.text(ty));
        let differs = texts[0] != texts[1] && familiar(texts[0]) != familiar(texts[1]);
        if !work.is_settled.contains(id) {
            let own = differs.then_some(Mixture { first, other });
            mixtures[id] =
                mixtures[id].or(source.needs().find_map(|needed| mixtures[needed])).or(own);
            let is_mixed = is_choice && mixtures[id].is_some();
            typing.instances[id] = if is_mixed { TypeId::UNIT } else { first.ty };
            unheard[id] -= 1;
            if is_choice && unheard[id] > 0 { open_choices.push(id) } else { work.settle(id) }
        } else if differs && is_choice {
            log.extend(mixtures[id].is_none().then(|| Mixture { first, other }.fault(&typing)));
        } else if differs {
            // As in LALRPOP, an alternative that leads back to its rule has no say.
            let (recursive, steps) = graph.leads_to(source, id);
            budget.spend(steps, owner)?;
            if !recursive {
                log.push(disagreement(&owner.text, [first.span, other.span], texts));
            }
        }
    }
    mixed::report_readers(instances, &mixtures, &typing, log);
    graph.report_unsettled(&work.is_settled, log);
    Ok(typing)
}

struct Worklist {
    /// The sources that wait for each instance.
    users: IdVec<InstanceId, Vec<SourceId>>,
    /// How many types each source still waits for.
    missing: IdVec<SourceId, u32>,
    ready: VecDeque<SourceId>,
    is_settled: IdSet<InstanceId>,
}

impl Worklist {
    fn settle(&mut self, instance: InstanceId) {
        self.is_settled.insert(instance);
        for user in std::mem::take(&mut self.users[instance]) {
            self.missing[user] -= 1;
            if self.missing[user] == 0 {
                self.ready.push_back(user);
            }
        }
    }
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
    fn report_unsettled(&self, is_settled: &IdSet<InstanceId>, log: &mut Vec<Diagnostic>) {
        let mut walked_from = IdVec::filled(self.sources_of.len(), None);
        for start in self.sources_of.ids().filter(|&id| !is_settled.contains(id)) {
            let (mut current, mut last_written) = (start, start);
            while walked_from[current].is_none() {
                walked_from[current] = Some(start);
                if self.instances.instances[current].is_written() {
                    last_written = current;
                }
                let next = self.needs(current).find(|&id| !is_settled.contains(id));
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
