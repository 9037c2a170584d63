//! Plans for recovery through `!`: how to get to the error, and where to go on from.

use super::simulator::{Input, Reach, Simulator, Thread};
use super::tables::{Action, Choice, Terminal};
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

/// The highest part of the base stack that shifts `!` and then `next`, the token at `position`.
pub fn find(
    simulator: &mut Simulator<'_>,
    height: usize,
    error_terminal: Terminal,
    next: Terminal,
    position: usize,
    input: &mut Input<'_>,
) -> Option<Resumption> {
    let mark = simulator.mark();
    (1..=height).rev().find_map(|height| {
        let base = simulator.base(height);
        match simulator.action(base, error_terminal) {
            Action::Shift(_) | Action::Scan(_) => {}
            // This may be a reduction that was suspended for what has now been popped.
            Action::Reduce(_) if simulator.tables.suspends() => {}
            _ => return None,
        }
        simulator.release(mark);
        let threads = simulator.shift(&[base], error_terminal);
        let until = position + if threads.len() > 1 { TRIAL_LENGTH } else { 1 };
        let (_, best) = (threads.iter().rev())
            .map(|&thread| (progress(simulator, thread, next, position..until, input), thread))
            .filter(|&(progress, _)| progress > 0)
            .max_by_key(|&(progress, _)| progress)?;
        Some(Resumption { height, script: simulator.decisions(best) })
    })
}

/// How many of the tokens at `positions`, of which `next` is the first, `thread` shifts.
fn progress(
    simulator: &mut Simulator<'_>,
    thread: Thread,
    next: Terminal,
    positions: core::ops::Range<usize>,
    input: &mut Input<'_>,
) -> usize {
    if !simulator.tables.peeks() {
        return simulator.shift(&[thread], next).len();
    }
    let from = Reach::new(vec![thread], positions.start);
    let reach = simulator.run(from, input, positions.end, usize::MAX);
    reach.position - positions.start + usize::from(reach.accepted)
}
