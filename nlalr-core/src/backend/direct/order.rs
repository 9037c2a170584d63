//! Orders blocks so that most jumps go forward. Rust can write those as `break`, with no dispatch.

use super::{Block, End};

/// `blocks` in reverse postorder of their jumps, starting from those that a goto leads to.
pub fn forward(blocks: Vec<Block>) -> Vec<Block> {
    let (mut waiting, mut finished) = (Vec::from_iter(blocks.into_iter().map(Some)), Vec::new());
    for shifts in [false, true] {
        for index in 0..waiting.len() {
            if waiting[index].as_ref().is_some_and(|block| block.shifts == shifts) {
                finish(index, &mut waiting, &mut finished);
            }
        }
    }
    finished.reverse();
    finished
}

fn finish(index: usize, waiting: &mut [Option<Block>], finished: &mut Vec<Block>) {
    let Some(block) = waiting[index].take() else { return };
    block.path.visit(&mut |path| {
        let (End::Jump(target) | End::Shift(_, target)) = path.end else { return };
        let has_target = |other: &Option<Block>| {
            other.as_ref().is_some_and(|other| other.states.contains(&target))
        };
        if let Some(next) = waiting.iter().position(has_target) {
            finish(next, waiting, finished);
        }
    });
    finished.push(block);
}
