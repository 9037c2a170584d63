//! Grouping conflicts by their cause.
//!
//! Two conflicts have one cause if an alternative that one of them may reduce competes in the other
//! too, or if the same rules compete for the same terminal. So one missing precedence table is one
//! cause, however many operators it has.

use crate::diagnostic::Span;
use crate::grammar::ProductionId;
use crate::lr::{Choice, Facts};
use crate::methods::{Conflicts, Obstacle, OpenConflict};
use crate::support::{FastMap, FastSet, Graph, Id, define_id, sort_by_key};

define_id! {
    /// An alternative as written, among those that some conflict may reduce.
    AlternativeId
}

/// Conflicts with one cause, known ambiguities first.
pub(super) type Cause<'a> = Vec<&'a OpenConflict>;

/// The causes, known ambiguities first, and otherwise in the order of the text.
pub(super) fn group<'a>(facts: &Facts, refused: &'a Conflicts) -> Vec<Cause<'a>> {
    let written =
        |production: ProductionId| facts.grammar.productions[production].origin.alternative;
    let reduced = |open: &'a OpenConflict| open.conflict.reductions().into_iter().map(written);
    let alternatives: FastSet<Span> = refused.open.iter().flat_map(reduced).collect();
    let id = |span: Span| alternatives.get_index_of(&span).map(AlternativeId::new);

    let (mut edges, mut by_rivals) = (Vec::new(), FastMap::default());
    for open in &refused.open {
        let conflict = &open.conflict;
        let items = |&choice: &Choice| conflict.items(facts, &refused.table.machine, choice);
        let items: Vec<_> =
            conflict.choices.iter().flat_map(items).map(|it| &facts.items[it]).collect();
        let mut involved: Vec<_> =
            items.iter().map(|it| written(it.production)).filter_map(id).collect();
        let rules: Vec<_> = items.iter().map(|item| item.lhs).collect();
        if let Some(&own) = involved.last() {
            involved.push(*by_rivals.entry((conflict.terminal, rules)).or_insert(own));
        }
        edges.extend(involved.windows(2).flat_map(|pair| [(pair[0], pair[1]), (pair[1], pair[0])]));
    }
    let component = Graph::new(alternatives.len(), &edges).components().of;
    let mut causes = FastMap::<Option<u32>, Cause>::default();
    for open in &refused.open {
        causes.entry(reduced(open).find_map(id).map(|it| component[it])).or_default().push(open);
    }
    let rank =
        |open: &&'a OpenConflict| (open.obstacle != Obstacle::Ambiguity, reduced(open).min());
    let mut causes: Vec<Cause> = causes.into_values().collect();
    causes.iter_mut().for_each(|cause| sort_by_key(cause, rank));
    sort_by_key(&mut causes, |cause| rank(&cause[0]));
    causes
}
