//! Numbers what is left after inlining, and puts the typed grammar together.

use super::expanded::{InstanceId, Instances, Term};
use super::header::Declarations;
use super::infer::Typing;
use super::inline::{Phrase, Phrases};
use super::terminals::Terminals;
use crate::grammar::{
    Grammar, GrammarParts, Level, LevelId, Nonterminal, NonterminalId, Origin, Production, Symbol,
};
use crate::support::{Id, IdSet, IdVec};
use crate::typed::{Action, ActionId, Operand, Reduction, Step, StepId, TypeId, TypedGrammar};

pub fn grammar(
    instances: &Instances,
    mut phrases: Phrases,
    actions: IdVec<ActionId, Action>,
    typing: Typing,
    declarations: Declarations,
    levels: IdVec<LevelId, Level>,
) -> TypedGrammar {
    let kept = kept_instances(instances, &phrases);
    let (mut nonterminals, mut nonterminal_types) = (IdVec::new(), IdVec::new());
    let mut ids = IdVec::filled(phrases.len(), NonterminalId::default());
    for id in kept.iter() {
        let instance = &instances.instances[id];
        ids[id] =
            nonterminals.push(Nonterminal { name: instance.name.clone(), span: instance.span });
        nonterminal_types.push(typing.instances[id]);
    }
    let (mut productions, mut reductions) = (IdVec::new(), IdVec::new());
    for id in kept.iter() {
        for phrase in std::mem::take(&mut phrases[id]) {
            let (production, reduction) = production(ids[id], phrase, &ids, &typing.terminals);
            productions.push(production);
            reductions.push(reduction);
        }
    }
    let Terminals { terminals, error: error_terminal, tokens, .. } = typing.terminals;
    let starts = instances.starts.iter().map(|start| ids[start.0]).collect();
    let parts =
        GrammarParts { terminals, nonterminals, productions, levels, starts, error_terminal };
    TypedGrammar {
        bare: Grammar::new(parts),
        prefix: declarations.prefix,
        header: declarations.header,
        tokens,
        location_type: declarations.location_type.unwrap_or(TypeId::UNIT),
        error_type: declarations.error_type,
        recovery_type: declarations.recovery_type,
        types: typing.types.into_texts(),
        nonterminal_types,
        reductions,
        actions,
        parsers: instances.starts.iter().map(|start| start.1.clone()).collect(),
    }
}

/// The `pub` rules, and the instances that their phrases still name.
fn kept_instances(instances: &Instances, phrases: &Phrases) -> IdSet<InstanceId> {
    instances.reachable_through(&mut |id, terms| {
        phrases[id].iter().for_each(|phrase| terms.extend_from_slice(&phrase.terms));
    })
}

fn production(
    lhs: NonterminalId,
    phrase: Phrase,
    ids: &IdVec<InstanceId, NonterminalId>,
    terminals: &Terminals,
) -> (Production, Reduction) {
    let Phrase { terms, spans: symbols, reduction, alternative, inlined, choices } = phrase;
    let symbol = |&term: &Term| match term {
        Term::Instance(id) => Symbol::Nonterminal(ids[id]),
        Term::Terminal(id) => Symbol::Terminal(terminals.ids[id]),
        Term::Error => Symbol::Terminal(terminals.error.unwrap_or_default()),
    };
    let rhs: Vec<_> = terms.iter().map(symbol).collect();
    // As in yacc, the last terminal counts even if it has no level.
    let of_last_terminal = rhs.iter().rev().find_map(|symbol| match *symbol {
        Symbol::Terminal(terminal) => Some(terminals.terminals[terminal].precedence),
        Symbol::Nonterminal(_) => None,
    });
    let production = Production {
        lhs,
        rhs,
        precedence: choices.level.map(|level| level.0).or(of_last_terminal.flatten()),
        precedence_attribute: choices.level.map(|level| level.1),
        preference: choices.preference,
        origin: Origin { alternative, symbols, inlined },
    };
    (production, finish(reduction, terms.is_empty()))
}

/// Drops the steps that have no effect and no reader, and gives an empty production its one point.
fn finish(Reduction { mut steps, mut result }: Reduction, is_empty: bool) -> Reduction {
    let mut read = IdSet::new(steps.len());
    let mark = |operand: Operand, read: &mut IdSet<StepId>| {
        if let Operand::Step(step) = operand {
            read.insert(step);
        }
    };
    mark(result, &mut read);
    for (index, step) in steps.iter_mut().enumerate().rev() {
        if matches!(step, Step::Call(..)) || read.contains(StepId::new(index)) {
            read.insert(StepId::new(index));
            step.for_each_operand(&mut |operand| mark(*operand, &mut read));
        }
    }
    let mut new_ids = IdVec::filled(steps.len(), StepId::default());
    for (position, step) in read.iter().enumerate() {
        new_ids[step] = StepId::new(position);
    }
    let mut renumber = |operand: &mut Operand| match *operand {
        Operand::Step(step) => *operand = Operand::Step(new_ids[step]),
        Operand::Start(_) | Operand::End(_) if is_empty => *operand = Operand::Here,
        _ => {}
    };
    let mut old_ids = new_ids.ids();
    steps.retain(|_| old_ids.next().is_some_and(|step| read.contains(step)));
    steps.iter_mut().for_each(|step| step.for_each_operand(&mut renumber));
    renumber(&mut result);
    Reduction { steps, result }
}
