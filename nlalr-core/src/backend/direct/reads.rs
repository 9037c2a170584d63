//! Lets a state choose its arm by the first byte of its next token, so that no token is made only
//! to be told apart again.

use super::tuning::LEXER_BUDGET;
use super::unroll::{Bytes, Walk, grouped, unroll};
use super::{Arm, End, Instruction, Plan};
use crate::backend::tables::{LexerTables, RunBytes, terminal_code};
use crate::support::sort_by_key;
use nlalr_runtime::internal::Outcome;

/// The code for the tokens with some first bytes.
pub struct Token {
    /// What is copied to where it is used.
    pub head: Walk,
    /// All of it.
    pub whole: Walk,
    size: usize,
}

/// First bytes, each with the state of the DFA that it leads to.
pub type Firsts = Vec<(Bytes, u16)>;

/// Arms of a branch that their first bytes tell from the others.
#[derive(Default)]
pub struct Lane {
    /// Those bytes.
    pub firsts: Firsts,
    /// The places of the arms in their branch.
    pub arms: Vec<usize>,
}

/// The tokens that begin with some bytes.
struct First {
    bytes: Bytes,
    state: u16,
    code: Option<Token>,
    /// What they may end in.
    terminals: Vec<u16>,
    is_used: bool,
}

/// The reads of one parser.
pub struct Reads<'a> {
    lexer: &'a LexerTables,
    firsts: Vec<First>,
    /// A read with this many states is too costly.
    too_many: usize,
}

impl<'a> Reads<'a> {
    /// `None` if a token depends on more than the text from its start on, or if the code could not
    /// pass a space.
    pub fn new(lexer: &'a LexerTables, plan: &Plan) -> Option<Self> {
        let has_memory = lexer.layout.is_some() || !lexer.switches.is_empty();
        let space = lexer.modes[0][b' ' as usize] as usize;
        let stops_at_spaces = space != lexer.blank && lexer.outcomes[space][0] == Outcome::SKIP;
        if has_memory || stops_at_spaces || !lexer.parts.is_empty() || lexer.conditions.contextual {
            return None;
        }
        let mut reads = Self { lexer, firsts: Vec::new(), too_many: usize::MAX };
        for (mut bytes, state) in grouped(|byte| lexer.modes[0][byte as usize]) {
            bytes.retain(|[first, _]| first.is_ascii());
            if !bytes.is_empty() {
                let code = unroll(lexer, state).map(|whole| {
                    let (head, size) = whole.head();
                    Token { head, whole, size }
                });
                let terminals = terminals_from(lexer, state);
                reads.firsts.push(First { bytes, state, code, terminals, is_used: false });
            }
        }

        let mut sizes = Vec::new();
        for block in &plan.blocks {
            block.path.visit(&mut |path| {
                if let ([.., Instruction::Shift(_)], End::Branch { arms, .. }) =
                    (&path.steps[..], &path.end)
                {
                    sizes.extend(reads.lanes(arms).map(|(_, size)| size));
                }
            });
        }
        sort_by_key(&mut sizes, |&size| size);
        let mut total = 0;
        let passes_budget = |&size: &usize| {
            total += size;
            total > LEXER_BUDGET
        };
        reads.too_many = sizes.into_iter().find(passes_budget).unwrap_or(usize::MAX);
        Some(reads)
    }

    /// The lanes of a branch, if all its tokens can have code within the budget.
    pub fn of(&mut self, arms: &[Arm]) -> Option<Vec<Lane>> {
        let (lanes, _) = self.lanes(arms).filter(|&(_, size)| size < self.too_many)?;
        for first in &mut self.firsts {
            first.is_used |=
                lanes.iter().any(|lane| lane.firsts.iter().any(|own| own.1 == first.state));
        }
        Some(lanes)
    }

    fn lanes(&self, arms: &[Arm]) -> Option<(Vec<Lane>, usize)> {
        // Passing blanks counts too.
        let (mut lanes, mut size) = (Vec::<Lane>::new(), 3);
        for First { bytes, state, code, terminals, .. } in &self.firsts {
            let mut lane = Lane::default();
            for (place, (own, _)) in arms.iter().enumerate() {
                if own.iter().any(|&own| terminals.contains(&(terminal_code(own) as u16))) {
                    lane.arms.push(place);
                }
            }
            if lane.arms.is_empty() {
                continue;
            }
            // A token of one byte is a mere arm.
            size += code.as_ref()?.size - 1;
            // An arm stands in one place, so the lanes that need it become one.
            while let Some(index) =
                lanes.iter().position(|other| other.arms.iter().any(|arm| lane.arms.contains(arm)))
            {
                let other = lanes.remove(index);
                lane.arms.retain(|arm| !other.arms.contains(arm));
                lane.arms.extend(other.arms);
                lane.firsts.extend(other.firsts);
            }
            lane.firsts.push((bytes.clone(), *state));
            lanes.push(lane);
        }
        (!lanes.is_empty()).then_some((lanes, size))
    }

    /// The code of each state that some lane leads to.
    pub fn tokens(&self) -> impl Iterator<Item = (u16, &Token)> {
        let used = self.firsts.iter().filter(|first| first.is_used);
        used.filter_map(|first| Some((first.state, first.code.as_ref()?)))
    }

    /// The blanks that may be passed before a token, and a run of them.
    pub fn blanks(&self) -> Option<(Bytes, RunBytes)> {
        let blank = self.firsts.iter().find(|first| first.state as usize == self.lexer.blank)?;
        Some((blank.bytes.clone(), *self.lexer.runs.last()?))
    }
}

/// The terminals that ASCII text from `state` on can end in.
fn terminals_from(lexer: &LexerTables, state: u16) -> Vec<u16> {
    let (mut states, mut index) = (vec![state], 0);
    while let Some(&state) = states.get(index) {
        for next in (0..0x80).map(|byte| lexer.next(state, byte)) {
            if next != 0 && !states.contains(&next) {
                states.push(next);
            }
        }
        index += 1;
    }
    let terminals = states.iter().map(|&state| lexer.outcomes[state as usize][0]);
    terminals.filter(|&terminal| terminal > Outcome::SKIP).collect()
}
