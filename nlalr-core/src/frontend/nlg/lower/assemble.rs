//! Numbers what is left after inlining, and puts the typed grammar together.

use super::expanded::{Instance, Instances, Restriction};
use super::header::Declarations;
use super::infer::Typing;
use super::inline::{Occurrence, Phrase, Phrases};
use super::kept::Kept;
use super::labels::Labels;
use super::restrict::Ban;
use super::terminals::Terminals;
use crate::frontend::nlg::syntax::tree::Pattern;
use crate::frontend::nlg::typed::{
    Action, ActionId, Operand, Reduction, Step, StepId, TypeId, TypedGrammar,
};
use crate::grammar::{
    Grammar, GrammarParts, Level, LevelId, NonterminalId, Origin, Production, ProductionId, Role,
    Symbol,
};
use crate::support::{FastMap, Id, IdSet, IdVec};
use std::rc::Rc;

/// The grammar, and its `@not`s.
pub fn grammar(
    instances: &Instances,
    mut phrases: Phrases,
    actions: IdVec<ActionId, Action>,
    typing: Typing,
    declarations: Declarations,
    levels: IdVec<LevelId, Level>,
    labels: &Labels,
) -> (TypedGrammar, Vec<Ban>) {
    let kept = Kept::new(instances, &phrases);
    let mut ranks = kept.ranks(&phrases).into_iter();
    let (mut parts, mut nonterminal_types) = (GrammarParts::default(), IdVec::new());
    super::rules::declare(&mut parts, instances, &kept, &typing.terminals, labels);
    let (mut productions, mut reductions) = (IdVec::new(), IdVec::new());
    let (mut bans, mut sets) = (Vec::new(), IdVec::filled(instances.instances.len(), None));
    let mut names = FastMap::default();
    for part in instances.instances.iter().flat_map(Instance::parts) {
        if let Some(Pattern::Name { name, .. }) = part.pattern {
            names.insert(name.span.start, name.text.as_str());
        }
    }
    for (id, rule) in kept.rules.entries() {
        let instance = &instances.instances[rule.instance];

        nonterminal_types.push(typing.instances[rule.instance]);
        let own = &mut phrases[rule.instance];
        let own = if instance.is_written() { std::mem::take(own) } else { own.clone() };
        for (phrase, rank) in own.into_iter().zip(&mut ranks) {
            for &Restriction { position, banned } in &phrase.restrictions {
                let all = &typing.terminals;
                let members = instances.instances[banned].parts().map(|part| all.id(part.term));
                let set = || Rc::new(IdSet::of(all.terminals.len(), members));
                let terminals = Rc::clone(sets[banned].get_or_insert_with(set));
                let production = ProductionId::new(productions.len());
                bans.push(Ban { production, position, terminals });
            }
            let (production, reduction) = production(id, phrase, &kept, &typing.terminals, &names);
            productions.push(Production { rank, ..production });
            reductions.push(reduction);
        }
    }
    let Terminals { terminals, error: error_terminal, tokens, .. } = typing.terminals;
    let starts = instances.starts.iter().map(|start| kept.written(start.0)).collect();
    let bare = Grammar::new(GrammarParts {
        terminals,
        productions,
        levels,
        starts,
        error_terminal,
        tries_all: declarations.tries_all,
        lexes_in_context: tokens.built_in().is_some_and(|spec| spec.is_contextual()),
        ..parts
    });
    let grammar = TypedGrammar {
        bare,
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
    };
    (grammar, bans)
}

fn production(
    lhs: NonterminalId,
    phrase: Phrase,
    kept: &Kept,
    terminals: &Terminals,
    names: &FastMap<u32, &str>,
) -> (Production, Reduction) {
    let Phrase { terms, reduction, alternative, inlined, choices, .. } = phrase;
    let symbol = |occurrence: &Occurrence| match kept.used(lhs, occurrence) {
        Some(id) => Symbol::Nonterminal(id),
        None => Symbol::Terminal(terminals.id(occurrence.term)),
    };
    let symbols = terms.iter().map(|occurrence| occurrence.span).collect();
    let rhs: Vec<_> = terms.iter().map(symbol).collect();
    let role = |(occurrence, symbol): (&Occurrence, &Symbol)| Role {
        name: occurrence.name.map(|span| names[&span.start].into()),
        terminal: symbol.terminal(),
    };
    let roles = terms.iter().zip(&rhs).map(role).collect();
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
        trial: kept.rules[lhs].trial.or(choices.trial),
        rank: 0,
        spells: None,
        origin: Origin { alternative, symbols, inlined, roles },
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
