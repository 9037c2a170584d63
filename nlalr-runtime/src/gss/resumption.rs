//! Where to go on from after an error, in a grammar with `!`.

use super::graph::{Graph, Input, Reach};
use super::simulator::{Place, Simulator};
use crate::tables::{Action, Terminal};

/// How many tokens are read to choose between several ways of shifting `!`.
const TOKENS_COMPARED: usize = 64;

impl Simulator {
    /// The height of the highest part of the stack that shifts `error` and then `next`.
    pub fn resumption(
        &mut self,
        place: Place<'_>,
        error: Terminal,
        next: Terminal,
    ) -> Option<usize> {
        let Place { tables, start, stack, .. } = place;
        self.hopeless.resize(tables.names.len(), 0);
        self.catch_up(stack.len());
        let hopeless = self.hopeless[next.0 as usize];
        let mut graph = self.plain_graph(place);
        let mark = graph.mark();
        for height in (hopeless + 1..=stack.len()).rev() {
            match tables.action(start, stack[height - 1], error) {
                Action::Shift(_) | Action::Scan(_) => {}
                // This may be a reduction that was suspended for what has now been popped.
                Action::Reduce(_) if tables.suspends() => {}
                _ => continue,
            }
            graph.release(mark);
            let shifted = graph.advance(graph.base(height), error);
            if shifted.and_then(|shifted| graph.advance(shifted, next)).is_some() {
                return Some(height);
            }
        }
        self.hopeless[next.0 as usize] = stack.len();
        None
    }

    /// Scripts the choices by which the stack at `place` shifts `error` and then gets furthest.
    pub fn script_error(&mut self, place: Place<'_>, error: Terminal, input: &mut Input<'_>) {
        let Place { tables, start, stack, position } = place;
        self.catch_up(stack.len());
        self.script.clear();
        let mut graph = Graph::new(tables, start, stack, &mut self.trials);
        let Some(shifted) = graph.advance(graph.base(stack.len()), error) else { return };
        let mut reach = Reach::new(shifted, position);
        while reach.position < position + TOKENS_COMPARED
            && !(reach.accepted || graph.is_single(reach.frontier))
            && let Some(next) = graph.step(reach, input)
        {
            reach = next;
        }
        graph.earn(usize::MAX, reach.frontier);
        self.least_tree.choose(&mut graph, reach.frontier, stack.len() as u32, &mut self.script);
    }
}
