//! Finds every syntax error of an input and a repair for each, from the kinds of its tokens alone.
//!
//! Invariant: the work is linear in the input, plus a bounded amount for each error.

use super::search::{Change, Search, Terminals, apply};
use crate::machine::simulator::{Input, Reach, Simulator};
use crate::machine::tables::{ParseTables, Start, Terminal};
use crate::machine::window::Window;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

/// How many tokens before an error a repair may start. A mistake often shows a little late.
const BACKING_UP: usize = 6;

/// The reductions allowed for telling whether one terminal is expected.
const EXPECTED_BUDGET: usize = 4_096;

/// The reductions allowed for one repair: this many, and a few for each token since the last.
const REPAIR_BUDGET: usize = 100_000;

/// One syntax error.
pub struct Fix {
    /// The position of the token at which it showed.
    pub position: usize,
    pub expected: Vec<String>,
    /// What mends it, in order; nothing if no repair was found.
    pub changes: Vec<Change>,
}

/// The errors of an input.
pub struct Plan {
    pub fixes: Vec<Fix>,
    /// Whether the changes make a sentence of it.
    pub complete: bool,
}

/// Plans the repair of `kinds`, the last of which is the end of the input.
pub fn plan(tables: &ParseTables<'_>, start: Start, kinds: &[Terminal]) -> Plan {
    let mut window = Window::default();
    kinds.iter().for_each(|&terminal| window.push(terminal));
    let mut terminals = None;
    let (bottom, input) =
        ([tables.initial(start)], &mut Input { window: &mut window, fetch: &mut || Terminal::END });
    let simulator = &mut Simulator::new(tables, start, &bottom);
    let (mut from, mut fixes) = (Reach::new(vec![simulator.base(1)], 0), Vec::<Fix>::new());
    loop {
        simulator.budget = usize::MAX;
        let Some(places) = approach(simulator, &from, input) else {
            return Plan { fixes, complete: true };
        };
        let position = places[0].position;
        // With no token shifted since the last repair, this is still the same error.
        let continues = position == from.position && !fixes.is_empty();
        if !continues {
            simulator.budget = EXPECTED_BUDGET;
            let expected = simulator.expected(&places[0].threads);
            fixes.push(Fix { position, expected, changes: Vec::new() });
        }
        simulator.budget = REPAIR_BUDGET + 16 * (position - from.position);
        let terminals = terminals.get_or_insert_with(|| Terminals::new(tables, kinds));
        let mut search = Search { simulator, input, kinds, terminals };
        let Some(changes) = search.best(&places, continues) else {
            return Plan { fixes, complete: false };
        };
        simulator.budget = usize::MAX;
        let place = places[position - changes[0].position].clone();
        from = changes.iter().fold(place, |place, &change| apply(simulator, &place, change));
        fixes.last_mut().into_iter().for_each(|fix| fix.changes.extend(&changes));
    }
}

/// The threads at the next error and at each of the few tokens before it, latest first.
fn approach(
    simulator: &mut Simulator<'_>,
    from: &Reach,
    input: &mut Input<'_>,
) -> Option<Vec<Reach>> {
    let error = simulator.furthest(from.clone(), input);
    if error.accepted {
        return None;
    }
    // Verdicts that rest on tokens which a repair may change are not to be trusted.
    let earliest = error.position.saturating_sub(BACKING_UP).max(from.position);
    let (mut places, mut place) = (Vec::new(), from.clone());
    for position in earliest..error.position {
        place = simulator.run(place, input, position, earliest);
        if place.position < position {
            return Some(vec![error]);
        }
        places.push(place.clone());
    }
    places.push(error);
    places.reverse();
    Some(places)
}
