//! Runs the automaton without running actions, to see what would happen.
//!
//! Where a lookahead automaton cannot be trusted, the simulator follows every choice at once.
//! Stacks share their frames, so a thread is copied in constant time.
//!
//! Invariant: a thread is a stack that the parser could have, just after a shift. At most [`BEAM`]
//! are kept, which keeps the work linear; beyond that an error may be placed too early.

use super::tables::Nonterminal;
use super::tables::{Action, Choice, ParseTables, Production, Scan, Start, State, Terminal};
use super::window::Window;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

/// The most threads followed at once.
const BEAM: usize = 16;

/// The most empty reductions tried by guessing before one token. Guesses alone could go on for ever.
pub const GUESSED_EMPTY_REDUCTIONS: usize = 256;

/// One way of having parsed the input so far.
#[derive(Clone, Copy)]
pub struct Thread {
    /// An index into the base stack followed by the frames.
    top: usize,
    /// The number of states.
    pub height: usize,
    /// One past the index of its latest decision.
    decisions: usize,
}

/// An extent of the simulator's store.
#[derive(Clone, Copy)]
pub struct Mark {
    frames: usize,
    decisions: usize,
}

/// Where the kinds of tokens come from.
pub struct Input<'a> {
    /// Those known.
    pub window: &'a mut Window,
    /// Gives the next.
    pub fetch: &'a mut dyn FnMut() -> Terminal,
}

/// How far some threads got.
#[derive(Clone)]
pub struct Reach {
    /// The position of the first token that was not shifted.
    pub position: usize,
    /// The threads that got there.
    pub threads: Vec<Thread>,
    /// Whether that token is the end of a sentence.
    pub accepted: bool,
}

impl Reach {
    /// `threads`, about to read the token at `position`.
    pub fn new(threads: Vec<Thread>, position: usize) -> Self {
        Self { position, threads, accepted: false }
    }

    /// How many tokens were shifted, the end of the input included.
    pub fn distance(&self) -> usize {
        self.position + usize::from(self.accepted)
    }
}

/// The store of all threads that grew from one stack.
pub struct Simulator<'a> {
    /// The automaton.
    pub tables: &'a ParseTables<'a>,
    /// How many more reductions may be simulated. Threads die once it is spent.
    pub budget: usize,
    start: Start,
    base: &'a [State],
    frames: Vec<(State, usize)>,
    decisions: Vec<(Choice, usize)>,
    forks: Vec<(Thread, Action)>,
    suspended: Vec<Nonterminal>,
}

impl<'a> Simulator<'a> {
    /// A simulator that starts from `base`, bottom first.
    pub fn new(tables: &'a ParseTables<'a>, start: Start, base: &'a [State]) -> Self {
        let (frames, decisions, forks, suspended) = Default::default();
        Self { tables, budget: usize::MAX, start, base, frames, decisions, forks, suspended }
    }

    /// The thread that holds the lowest `height` states of the base stack.
    pub fn base(&self, height: usize) -> Thread {
        Thread { top: height - 1, height, decisions: 0 }
    }

    /// The present extent of the store.
    pub fn mark(&self) -> Mark {
        Mark { frames: self.frames.len(), decisions: self.decisions.len() }
    }

    /// Frees the threads that were made since `mark`.
    pub fn release(&mut self, mark: Mark) {
        self.frames.truncate(mark.frames);
        self.decisions.truncate(mark.decisions);
    }

    /// The threads that result from shifting `terminal`, whatever may follow it.
    pub fn shift(&mut self, threads: &[Thread], terminal: Terminal) -> Vec<Thread> {
        let mut shifted = Vec::new();
        self.advance(threads, terminal, &mut |_| None, &mut shifted);
        shifted
    }

    /// The names of the terminals that any of `threads` can shift. Each gets the whole budget, and
    /// one that spends it has been reduced on so often that it counts as expected.
    pub fn expected(&mut self, threads: &[Thread]) -> Vec<String> {
        let (mut names, mark, budget) = (Vec::new(), self.mark(), self.budget);
        for terminal in self.tables.input_terminals() {
            if !self.shift(threads, terminal).is_empty() || self.budget == 0 {
                names.push(self.tables.names[terminal.0 as usize].to_string());
            }
            self.release(mark);
            self.budget = budget;
        }
        names
    }

    /// Reads on until every thread dies or `until` is reached. A scan's verdict is followed only
    /// if it rests on tokens before `trusted`.
    pub fn run(
        &mut self,
        from: Reach,
        input: &mut Input<'_>,
        until: usize,
        trusted: usize,
    ) -> Reach {
        let (mut reach, mut shifted, tables) = (from, Vec::new(), self.tables);
        while reach.position < until && !reach.accepted {
            let position = reach.position;
            let terminal = input.window.get(position, &mut input.fetch);
            let mut decide = |scan| {
                let verdict =
                    input.window.scan(&tables.lookahead, scan, position, &mut input.fetch);
                verdict.choice.filter(|_| verdict.horizon < trusted)
            };
            self.advance(&reach.threads, terminal, &mut decide, &mut shifted);
            if shifted.is_empty() {
                break;
            }
            core::mem::swap(&mut reach.threads, &mut shifted);
            reach.accepted = terminal == Terminal::END;
            reach.position += usize::from(!reach.accepted);
        }
        reach
    }

    /// The furthest that any choice of actions gets.
    ///
    /// A verdict that rests on good tokens is right, so following those first bounds the error from
    /// below, and leaves few scans to be second-guessed.
    pub fn furthest(&mut self, from: Reach, input: &mut Input<'_>) -> Reach {
        let trusting = self.run(from.clone(), input, usize::MAX, usize::MAX);
        if trusting.accepted || !self.tables.peeks() {
            return trusting;
        }
        let doubting = self.run(from, input, usize::MAX, trusting.position);
        if doubting.position < trusting.position { trusting } else { doubting }
    }

    /// The choices that `thread` made at its scans, latest first.
    pub fn decisions(&self, thread: Thread) -> Vec<Choice> {
        let (mut choices, mut link) = (Vec::new(), thread.decisions);
        while link != 0 {
            let (choice, earlier) = self.decisions[link - 1];
            choices.push(choice);
            link = earlier;
        }
        choices
    }

    /// Whether two sets of threads at one position have the same stacks.
    pub fn same_future(&self, left: &Reach, right: &Reach) -> bool {
        left.threads.len() == right.threads.len()
            && left.threads.iter().zip(&right.threads).all(|(&a, &b)| self.same_stack(a, b))
    }

    fn same_stack(&self, left: Thread, right: Thread) -> bool {
        if left.height != right.height {
            return false;
        }
        let (mut left, mut right) = (left.top, right.top);
        while left != right && self.frame(left).0 == self.frame(right).0 {
            (left, right) = (self.frame(left).1, self.frame(right).1);
        }
        left == right
    }

    fn advance(
        &mut self,
        threads: &[Thread],
        terminal: Terminal,
        decide: &mut dyn FnMut(Scan) -> Option<Choice>,
        shifted: &mut Vec<Thread>,
    ) {
        shifted.clear();
        let mut guesses = GUESSED_EMPTY_REDUCTIONS;
        for &thread in threads {
            let mut next = Some((thread, self.action(thread, terminal)));
            while let Some((thread, action)) = next.take().or_else(|| self.forks.pop()) {
                match action {
                    Action::Shift(state) => shifted.push(self.push(thread, state)),
                    Action::Accept => shifted.push(thread),
                    Action::Reduce(production) => {
                        let reduced = self.reduce(thread, production);
                        next = reduced.map(|thread| (thread, self.action(thread, terminal)));
                    }
                    Action::Scan(scan) => match decide(scan) {
                        Some(choice) => next = Some(self.choose(thread, scan, choice)),
                        None => self.fork(thread, scan, &mut guesses),
                    },
                    Action::Error => {}
                }
            }
        }
        // The extremes are the threads that made the same choice every time: the likely ones.
        if shifted.len() > BEAM {
            shifted.drain(BEAM / 2..shifted.len() - BEAM / 2);
        }
    }

    fn fork(&mut self, thread: Thread, scan: Scan, guesses: &mut usize) {
        for choice in (0..self.tables.lookahead.choice_count(scan)).rev() {
            let fork = self.choose(thread, scan, Choice(choice));
            if self.may_guess(fork.1, guesses) {
                self.forks.push(fork);
            }
        }
    }

    /// Whether `action` may be tried. An empty reduction uses up one of the `guesses`.
    pub fn may_guess(&self, action: Action, guesses: &mut usize) -> bool {
        let is_empty = matches!(action, Action::Reduce(it) if self.tables.shape(it).0 == 0);
        !is_empty || guesses.checked_sub(1).map(|left| *guesses = left).is_some()
    }

    fn choose(&mut self, thread: Thread, scan: Scan, choice: Choice) -> (Thread, Action) {
        self.decisions.push((choice, thread.decisions));
        (Thread { decisions: self.decisions.len(), ..thread }, self.tables.chosen(scan, choice))
    }

    /// Reduces, and goes on until no nonterminal is left in front of the input.
    pub fn reduce(&mut self, mut thread: Thread, production: Production) -> Option<Thread> {
        self.suspended.clear();
        let mut action = Action::Reduce(production);
        loop {
            match action {
                Action::Reduce(production) => {
                    self.budget = self.budget.checked_sub(1)?;
                    let (length, lhs) = self.tables.shape(production);
                    thread.top = (0..length).fold(thread.top, |top, _| self.frame(top).1);
                    thread.height -= length;
                    self.suspended.push(lhs);
                }
                Action::Shift(state) => {
                    thread = self.push(thread, state);
                    self.suspended.pop();
                }
                _ => return None,
            }
            let Some(&front) = self.suspended.last() else { return Some(thread) };
            action = self.tables.goto(self.frame(thread.top).0, front);
        }
    }

    /// What `thread` does on `terminal`.
    pub fn action(&self, thread: Thread, terminal: Terminal) -> Action {
        self.tables.action(self.start, self.frame(thread.top).0, terminal)
    }

    /// The top state of `thread`, if all below it are the base stack's.
    pub fn state_over_base(&self, thread: Thread) -> Option<State> {
        let (state, below) = self.frame(thread.top);
        (below < self.base.len()).then_some(state)
    }

    fn push(&mut self, thread: Thread, state: State) -> Thread {
        let top = self.base.len() + self.frames.len();
        self.frames.push((state, thread.top));
        Thread { top, height: thread.height + 1, ..thread }
    }

    /// The state at `index`, and the index of the one below it.
    fn frame(&self, index: usize) -> (State, usize) {
        match self.base.get(index) {
            Some(&state) => (state, index.wrapping_sub(1)),
            None => self.frames[index - self.base.len()],
        }
    }
}
