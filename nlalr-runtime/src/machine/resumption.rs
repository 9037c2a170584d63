//! Plans for recovery through `!`: how to get to the error, and where to go on from.

use super::prospects::Prospects;
use super::simulator::{Input, Reach, Simulator, Thread};
use super::tables::{Action, Choice, Terminal};
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

/// How many tokens are read to choose between several ways of shifting `!`.
const TRIAL_LENGTH: usize = 64;

/// A way to go on after an error.
pub struct Resumption {
    /// How many states stay on the stack.
    pub height: usize,
    /// The choices to make at the scans that `!` triggers, last first.
    pub script: Vec<Choice>,
}

/// The choices, last first, that take the base stack furthest from the token at `position`. Among
/// equals, those that end where `!` can be shifted win.
pub fn approach(
    simulator: &mut Simulator<'_>,
    height: usize,
    position: usize,
    input: &mut Input<'_>,
    error_terminal: Terminal,
) -> Vec<Choice> {
    let reach = simulator.furthest(Reach::new(vec![simulator.base(height)], position), input);
    let recovers = |&thread: &Thread| !simulator.shift(&[thread], error_terminal).is_empty();
    let best = reach.threads.iter().copied().find(recovers).unwrap_or(reach.threads[0]);
    simulator.decisions(best)
}

/// What searches for a resumption have learnt, so that a deep stack is not searched for each error.
#[derive(Default)]
pub struct Search {
    /// How many states have stayed on the stack since the last search. The driver lowers it.
    pub unchanged: usize,
    /// By terminal, a height up to which no part of the stack shifts `!` and then that terminal.
    hopeless: Vec<usize>,
    prospects: Prospects,
}

impl Search {
    /// Forgets what rests on states that have left the stack, which now has `height`.
    fn catch_up(&mut self, height: usize) {
        self.hopeless.iter_mut().for_each(|known| *known = self.unchanged.min(*known));
        self.prospects.forget_above(self.unchanged);
        self.unchanged = height;
    }

    /// The names of the terminals that the base stack can shift.
    pub fn expected(&mut self, simulator: &mut Simulator<'_>, height: usize) -> Vec<String> {
        self.catch_up(height);
        let (tables, base) = (simulator.tables, simulator.base(height));
        let mut names = Vec::new();
        for terminal in tables.input_terminals() {
            if self.prospects.shifts(simulator, base, terminal) {
                names.push(tables.names[terminal.0 as usize].into());
            }
        }
        names
    }

    /// The highest part of the base stack that shifts `!` and then `next`, the token at `position`.
    pub fn find(
        &mut self,
        simulator: &mut Simulator<'_>,
        height: usize,
        error_terminal: Terminal,
        (position, next): (usize, Terminal),
        input: &mut Input<'_>,
    ) -> Option<Resumption> {
        self.hopeless.resize(simulator.tables.names.len(), 0);
        self.catch_up(height);
        let hopeless = &mut self.hopeless[next.0 as usize];
        let (mark, mut new_hopeless) = (simulator.mark(), height);
        for height in (*hopeless + 1..=height).rev() {
            let base = simulator.base(height);
            match simulator.action(base, error_terminal) {
                Action::Shift(_) | Action::Scan(_) => {}
                // This may be a reduction that was suspended for what has now been popped.
                Action::Reduce(_) if simulator.tables.suspends() => {}
                _ => continue,
            }
            simulator.release(mark);
            let mut threads = simulator.shift(&[base], error_terminal);
            threads.retain(|&thread| self.prospects.shifts(simulator, thread, next));
            if simulator.tables.peeks() && !threads.is_empty() {
                // Only the tokens after `next` can still rule this height out.
                new_hopeless = height - 1;
                threads = Vec::from_iter(most_promising(simulator, &threads, position, input));
            }
            if let Some(&thread) = threads.first() {
                return Some(Resumption { height, script: simulator.decisions(thread) });
            }
        }
        *hopeless = new_hopeless;
        None
    }
}

/// The first of `threads` that gets furthest from `position`, if any gets anywhere.
fn most_promising(
    simulator: &mut Simulator<'_>,
    threads: &[Thread],
    position: usize,
    input: &mut Input<'_>,
) -> Option<Thread> {
    let until = position + if threads.len() > 1 { TRIAL_LENGTH } else { 1 };
    let (mut best, mut furthest) = (None, position);
    for &thread in threads {
        let reach = simulator.run(Reach::new(vec![thread], position), input, until, usize::MAX);
        if reach.distance() > furthest {
            (best, furthest) = (Some(thread), reach.distance());
        }
    }
    best
}
