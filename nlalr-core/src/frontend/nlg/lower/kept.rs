//! The rules that are left after inlining, and the order in which trials take their productions.
//!
//! A `#[try]` covers the groups and repetitions in its alternative, so each of those that is left is
//! one rule for each mark that it stands under.

use super::expanded::{InstanceId, Instances, Term};
use super::inline::{Occurrence, Phrase, Phrases};
use crate::grammar::{NonterminalId, Preference};
use crate::support::diagnostic::Span;
use crate::support::{Id, IdVec, sort_by_key};

/// A rule of the bare grammar.
#[derive(Clone, Copy)]
pub struct Rule {
    pub instance: InstanceId,
    /// The mark that covers it. A written rule has none.
    pub trial: Option<(Preference, Span)>,
}

pub struct Kept<'pass> {
    instances: &'pass Instances<'pass>,
    pub rules: IdVec<NonterminalId, Rule>,
    /// For each instance, its rule under no mark, under `shift` and under `reduce`.
    ids: IdVec<InstanceId, [NonterminalId; 3]>,
}

impl Rule {
    fn variant(self) -> usize {
        self.trial.map_or(0, |(preference, _)| 1 + preference as usize)
    }

    /// The rule that `occurrence` names in one of this rule's phrases.
    fn used(self, occurrence: &Occurrence, instances: &Instances) -> Option<Self> {
        let Term::Instance(instance) = occurrence.term else { return None };
        let is_covered = !instances.instances[instance].is_written();
        Some(Self { instance, trial: occurrence.trial.or(self.trial).filter(|_| is_covered) })
    }
}

impl<'pass> Kept<'pass> {
    /// The `pub` rules, and those that their phrases still name.
    pub fn new(instances: &'pass Instances<'pass>, phrases: &Phrases) -> Self {
        let mut reached = IdVec::filled(phrases.len(), [None; 3]);
        let start = |&(instance, _): &(InstanceId, _)| Rule { instance, trial: None };
        let mut pending: Vec<_> = instances.starts.iter().map(start).collect();
        while let Some(rule) = pending.pop() {
            if reached[rule.instance][rule.variant()].is_some() {
                continue;
            }
            reached[rule.instance][rule.variant()] = Some(rule);
            for phrase in &phrases[rule.instance] {
                pending.extend(phrase.terms.iter().filter_map(|term| rule.used(term, instances)));
            }
        }
        let mut rules = IdVec::new();
        let mut ids = IdVec::filled(phrases.len(), [NonterminalId::default(); 3]);
        for &rule in reached.iter().flatten().flatten() {
            ids[rule.instance][rule.variant()] = rules.push(rule);
        }
        Self { instances, rules, ids }
    }

    /// The nonterminal of a written rule.
    pub fn written(&self, instance: InstanceId) -> NonterminalId {
        self.ids[instance][0]
    }

    /// The nonterminal that `occurrence` names in a phrase of `user`, unless it is a terminal.
    pub fn used(&self, user: NonterminalId, occurrence: &Occurrence) -> Option<NonterminalId> {
        let rule = self.rules[user].used(occurrence, self.instances)?;
        Some(self.ids[rule.instance][rule.variant()])
    }

    /// The rank of each phrase of each rule, in that order. A group or a repetition comes just
    /// before the first alternative that uses it.
    pub fn ranks(&self, phrases: &Phrases) -> Vec<u32> {
        let is_written = |id| self.instances.instances[self.rules[id].instance].is_written();
        let mut all: Vec<(NonterminalId, &Phrase)> = Vec::new();
        for (id, rule) in self.rules.entries() {
            all.extend(phrases[rule.instance].iter().map(|phrase| (id, phrase)));
        }
        let mut written: Vec<_> = all.iter().copied().filter(|&(id, _)| is_written(id)).collect();
        sort_by_key(&mut written, |(_, phrase)| phrase.position);
        let mut first_use = IdVec::filled(self.rules.len(), None);
        for (id, first) in written {
            let mut pending = vec![(id, first)];
            while let Some((user, phrase)) = pending.pop() {
                for used in phrase.terms.iter().filter_map(|term| self.used(user, term)) {
                    if !is_written(used) && first_use[used].is_none() {
                        first_use[used] = Some(first.position);
                        let own = &phrases[self.rules[used].instance];
                        pending.extend(own.iter().map(|phrase| (used, phrase)));
                    }
                }
            }
        }
        let mut order = Vec::from_iter(0..all.len());
        sort_by_key(&mut order, |&index| {
            let (id, phrase) = all[index];
            let position = first_use[id].unwrap_or(phrase.position);
            (position, first_use[id].is_none(), id.index(), phrase.place)
        });
        let mut ranks = vec![0; all.len()];
        order.into_iter().zip(0..).for_each(|(index, rank)| ranks[index] = rank);
        ranks
    }
}
