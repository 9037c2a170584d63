//! The states that have code, as one loop over the driver's steps. It names none of the author's
//! types, so it serves any stacks.

use super::context::Context;
use super::reads;
use super::text::{comment_safe, emit};
use crate::backend::direct::{
    Arm, Block, End, Firsts, Instruction, Lane, Level, Path, Plan, Reads,
};
use crate::backend::tables::{LexerTables, terminal_code};
use crate::grammar::TerminalId;
use crate::lr::automaton::StateId;

/// `condition` is an expression that tells whether the code is to be compiled.
pub fn code(
    out: &mut String,
    context: &Context<'_>,
    plan: &Plan,
    lexer: Option<&LexerTables>,
    condition: &str,
) {
    let prefix = context.prefix;
    let copies_lexer = plan.is_small && !plan.reads_stack;
    // A module of its own keeps the author's imports away from these names.
    emit!(out, "#[allow(warnings)]\nmod {prefix}code {{");
    emit!(
        out,
        "extern crate {} as runtime;\nuse self::runtime::internal::*;",
        context.runtime_crate
    );
    emit!(out, "pub struct States;\nimpl Code for States {{\nconst EXISTS: bool = {condition};");
    // One test, where a `match` could take several branches.
    let mut words = vec![0u64; plan.states / 64 + 1];
    for &state in plan.blocks.iter().flat_map(|block| &block.states) {
        words[number(state) as usize / 64] |= 1 << (number(state) % 64);
    }
    emit!(out, "#[inline(always)]\nfn has(state: u32) -> bool {{");
    emit!(out, "const WORDS: &[u64] = &{words:?};");
    emit!(out, "WORDS[state as usize / 64] >> (state % 64) & 1 != 0\n}}");
    emit!(out, "#[inline(always)]");
    emit!(
        out,
        "fn run<P: Steps>(parser: &mut P, mut state: u32, mut token: P::Token) -> Stopped<P> {{"
    );
    emit!(out, "'dispatch: loop {{");
    let mut writer = Writer {
        out,
        context,
        later: &[],
        lanes: Vec::new(),
        labels: 0,
        reads: lexer.filter(|_| copies_lexer).and_then(|lexer| Reads::new(lexer, plan)),
        shift: if copies_lexer && lexer.is_none() { "shift_in_line" } else { "shift" },
    };
    writer.blocks(plan);
    let Writer { reads, lanes, .. } = writer;
    emit!(out, "}}\n}}\n}}");
    reads.iter().for_each(|reads| reads::functions(out, reads, &lanes));
    emit!(out, "}}");
}

struct Writer<'a, 'o> {
    out: &'o mut String,
    context: &'a Context<'a>,
    /// The blocks that a `break` can reach from the one at hand.
    later: &'a [Block],
    reads: Option<Reads<'a>>,
    /// What the reads so far need a function for.
    lanes: Vec<Firsts>,
    labels: usize,
    /// The step for a shift that has no read.
    shift: &'static str,
}

fn number(state: StateId) -> u32 {
    state.0 + 1
}

fn level(level: Level) -> String {
    match level {
        Level::Known(state) => number(state).to_string(),
        Level::Head => "state".into(),
    }
}

fn heads(block: &Block) -> String {
    pattern(block.states.iter().copied().map(number))
}

impl<'a> Writer<'a, '_> {
    /// In a small plan, each block follows the end of a label that encloses all before it.
    fn blocks(&mut self, plan: &'a Plan) {
        let label = |block: &Block| format!("'to{}", number(block.states[0]));
        if plan.is_small {
            plan.blocks.iter().rev().for_each(|block| emit!(self.out, "{}: {{", label(block)));
        }
        emit!(self.out, "match state {{");
        for block in &plan.blocks {
            if plan.is_small {
                emit!(self.out, "{} => break {},", heads(block), label(block));
            } else {
                emit!(self.out, "{} => {{", heads(block));
                self.block(block);
                emit!(self.out, "}}");
            }
        }
        emit!(self.out, "_ => return Ok((state, token)),\n}}");
        for (index, block) in plan.blocks.iter().enumerate().filter(|_| plan.is_small) {
            emit!(self.out, "}}");
            self.later = &plan.blocks[index + 1..];
            self.block(block);
        }
    }

    fn block(&mut self, Block { states, item, path, .. }: &Block) {
        if let Some(item) = item {
            let grammar = &self.context.typed.bare;
            let rule = &grammar.nonterminals[grammar.productions[item.production].lhs].name;
            emit!(self.out, "// After symbol {} of {}", item.dot, comment_safe(rule));
        }
        emit!(self.out, "'block: loop {{");
        self.path(path, states);
        emit!(self.out, "}}");
    }

    fn jump(&mut self, target: StateId, heads: &[StateId]) {
        match self.later.iter().find(|block| block.states.contains(&target)) {
            Some(block) => emit!(self.out, "break 'to{};", number(block.states[0])),
            None if heads.contains(&target) => emit!(self.out, "continue 'block;"),
            None => emit!(self.out, "continue 'dispatch;"),
        }
    }

    fn path(&mut self, Path { steps, end }: &Path, heads: &[StateId]) {
        if let (
            [earlier @ .., Instruction::Shift(terminal)],
            End::Branch { arms, otherwise, joined },
        ) = (&steps[..], end)
            && let Some(lanes) = self.reads.as_mut().and_then(|reads| reads.of(arms))
        {
            earlier.iter().for_each(|step| self.step(step));
            emit!(self.out, "let end = parser.shift_only(token, {});", terminal_code(*terminal));
            self.read(&lanes, arms, otherwise, heads);
            return joined.iter().for_each(|path| self.path(path, heads));
        }
        steps.iter().for_each(|step| self.step(step));
        match end {
            End::Jump(state) => {
                emit!(self.out, "state = {};", number(*state));
                self.jump(*state, heads);
            }
            End::Shift(top, twin) => {
                emit!(self.out, "state = parser.target({}, &token);", level(*top));
                self.jump(*twin, heads);
            }
            End::Goto(rule) => {
                emit!(self.out, "state = parser.goto({});\ncontinue 'dispatch;", rule.0)
            }
            End::LeaveBy(rule) => emit!(self.out, "return Ok((parser.goto({}), token));", rule.0),
            End::Leave(top) => emit!(self.out, "return Ok(({}, token));", level(*top)),
            End::Join => {}
            End::Branch { arms, otherwise, joined } => {
                emit!(self.out, "match P::terminal(&token) {{");
                for (terminals, path) in arms {
                    emit!(self.out, "{} => {{", codes(terminals));
                    self.path(path, heads);
                    emit!(self.out, "}}");
                }
                emit!(self.out, "_ => {{");
                self.path(otherwise, heads);
                emit!(self.out, "}}\n}}");
                joined.iter().for_each(|path| self.path(path, heads));
            }
        }
    }

    /// A branch on the token after `end`.
    fn read(&mut self, lanes: &[Lane], arms: &[Arm], otherwise: &Path, heads: &[StateId]) {
        if let [lane] = lanes {
            let number = self.number(lane);
            emit!(self.out, "match read(lane{number}, parser.text(), end) {{");
            self.lane(lane, arms, None, heads);
            emit!(self.out, "_ => {{\ntoken = parser.unread();");
            self.path(otherwise, heads);
            return emit!(self.out, "}}\n}}");
        }
        // One label must not hide another.
        self.labels += 1;
        let label = format!("'read{}", self.labels);
        emit!(self.out, "{label}: {{\nmatch first_byte(parser.text(), end) {{");
        for lane in lanes {
            let bytes = Vec::from_iter(lane.firsts.iter().flat_map(|first| first.0.clone()));
            let (bytes, number) = (reads::pattern(&bytes), self.number(lane));
            let call = format!("lane{number}(parser.text(), start, byte)");
            emit!(self.out, "Some((start, byte @ ({bytes}))) => match {call} {{");
            self.lane(lane, arms, Some(&label), heads);
            emit!(self.out, "_ => {{}}\n}}");
        }
        emit!(self.out, "_ => {{}}\n}}\ntoken = parser.unread();");
        self.path(otherwise, heads);
        emit!(self.out, "}}");
    }

    /// The arms of `lane`. If it has rivals, `label` leads past them.
    fn lane(&mut self, lane: &Lane, arms: &[Arm], label: Option<&str>, heads: &[StateId]) {
        let binding = if label.is_none() { "Some((start, found))" } else { "Some(found)" };
        for (terminals, path) in lane.arms.iter().map(|&arm| &arms[arm]) {
            let guard = format!("matches!(found.terminal(), {})", codes(terminals));
            emit!(self.out, "{binding} if {guard} => {{\ntoken = parser.take(start, found);");
            self.path(path, heads);
            if let Some(label) = label {
                emit!(self.out, "break {label};");
            }
            emit!(self.out, "}}");
        }
    }

    fn number(&mut self, lane: &Lane) -> usize {
        self.lanes.iter().position(|firsts| *firsts == lane.firsts).unwrap_or_else(|| {
            self.lanes.push(lane.firsts.clone());
            self.lanes.len() - 1
        })
    }

    fn step(&mut self, step: &Instruction) {
        match step {
            Instruction::Shift(terminal) => {
                emit!(
                    self.out,
                    "token = parser.{}(token, {});",
                    self.shift,
                    terminal_code(*terminal)
                )
            }
            Instruction::Reduce(production) => {
                emit!(self.out, "parser.reduce({}, &token)?;", production.0)
            }
            Instruction::Store { popped, states } => {
                let states = Vec::from_iter(states.iter().copied().map(level)).join(", ");
                emit!(self.out, "parser.store({popped}, [{states}]);");
            }
        }
    }
}

fn codes(terminals: &[TerminalId]) -> String {
    pattern(terminals.iter().copied().map(terminal_code))
}

fn pattern(numbers: impl Iterator<Item = u32>) -> String {
    Vec::from_iter(numbers.map(|number| number.to_string())).join(" | ")
}
