//! The format of parse tables: `nlalr-core` writes it and the driver reads it.
//!
//! A generated parser's [`ParseTables`] is a constant. Once these accessors are inlined, every test
//! of a layout or a feature folds away, so a grammar pays only for what its automaton uses.

pub(crate) mod glossary;

macro_rules! indices {
    ($($(#[$attribute:meta])* $name:ident,)*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub u32);
    )*};
}

indices! {
    /// A state of the parser.
    State,
    /// A kind of token.
    Terminal,
    /// A nonterminal.
    Nonterminal,
    /// A production.
    Production,
    /// A `pub` rule.
    Start,
    /// A decision that takes a lookahead automaton or a trial.
    Scan,
    /// A state of the lookahead automata.
    ScanState,
    /// One of the actions of a [`Scan`].
    Choice,
    /// The stack that holds a symbol's value.
    Slot,
}

impl State {
    #[inline(always)]
    fn row(self) -> usize {
        (self.0 as usize).wrapping_sub(1)
    }
}

impl Terminal {
    /// Stands for a lexer's error or an unknown token. No state acts on it, which holds the error
    /// back until the parser gets there.
    pub const FAULT: Self = Self(0);
    /// The end of the input.
    pub const END: Self = Self(1);

    /// Whether nothing is read after it.
    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 <= Self::END.0
    }
}

impl Slot {
    /// Nobody reads the value, so it is not kept.
    pub const NONE: Self = Self(0);
    /// The stack of tokens.
    pub const TOKENS: Self = Self(1);
    /// The stack of the values of `!`.
    pub const RECOVERIES: Self = Self(2);
    /// The first of the stacks for nonterminals, one for each type.
    pub const FIRST_TYPED: Self = Self(3);
}

/// What a state does on a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Pushes the symbol.
    Shift(State),
    /// Reduces.
    Reduce(Production),
    /// Peeks further.
    Scan(Scan),
    /// Ends the parse.
    Accept,
    /// A syntax error.
    Error,
}

/// What a lookahead automaton does on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Stops with this choice.
    Decide(Choice),
    /// Reads the next terminal.
    Next(ScanState),
    /// Reads the terminal after the matching closer.
    SkipGroup(ScanState),
    /// Stops undecided: no choice can go on, or a trial must tell.
    Dead,
}

/// A matrix of 16-bit codes, most of them 0.
#[derive(Clone, Copy, Debug)]
pub enum Matrix<'a> {
    /// Every cell, row by row.
    Dense {
        /// What a row's number is multiplied by: the length of a row, or 1 for [`ActionCodes`] whose
        /// stride is that length.
        scale: usize,
        /// The codes.
        cells: &'a [u16],
    },
    /// Rows laid over one another, as in Tarjan and Yao, "Storing a Sparse Table".
    Packed {
        /// Where each row starts. Rows share a start only if they are equal.
        bases: &'a [u32],
        /// A column in the upper half and its code in the lower.
        cells: &'a [u32],
    },
}

impl Matrix<'_> {
    #[inline(always)]
    fn get(&self, row: usize, column: u32) -> u32 {
        match *self {
            Self::Dense { scale, cells } => cells[row * scale + column as usize] as u32,
            Self::Packed { bases, cells } => {
                let index = bases[row] as usize + column as usize;
                let cell = if index < cells.len() { cells[index] } else { 0 };
                if cell >> 16 == column { cell & 0xffff } else { 0 }
            }
        }
    }
}

/// How actions are numbered: 0 is an error, then come shifts, reductions, accept and scans.
///
/// The code of a shift is its state. With dense tables that is also the offset of the state's row,
/// which takes a multiplication off the chain of loads that bounds the parser's speed.
#[derive(Clone, Copy, Debug)]
pub struct ActionCodes {
    /// The number of states.
    pub states: u32,
    /// The difference between one state and the next.
    pub stride: u32,
    /// The number of productions.
    pub productions: u32,
}

impl ActionCodes {
    /// The state with this index.
    #[inline(always)]
    pub fn state(self, index: u32) -> State {
        State(1 + index * self.stride)
    }

    #[inline(always)]
    fn index(self, state: State) -> usize {
        state.row() / self.stride as usize
    }

    #[inline(always)]
    fn first_reduction(self) -> u32 {
        self.state(self.states).0
    }

    /// The code of `action`.
    #[inline(always)]
    pub fn encode(self, action: Action) -> u32 {
        match action {
            Action::Error => 0,
            Action::Shift(state) => state.0,
            Action::Reduce(production) => self.first_reduction() + production.0,
            Action::Accept => self.first_reduction() + self.productions,
            Action::Scan(scan) => self.first_reduction() + self.productions + 1 + scan.0,
        }
    }

    #[inline(always)]
    fn decode(self, code: u32) -> Action {
        let production = code.wrapping_sub(self.first_reduction());
        if code.wrapping_sub(1) < self.first_reduction() - 1 {
            Action::Shift(State(code))
        } else if production < self.productions {
            Action::Reduce(Production(production))
        } else if code == 0 {
            Action::Error
        } else if production == self.productions {
            Action::Accept
        } else {
            Action::Scan(Scan(production - self.productions - 1))
        }
    }
}

impl Move {
    /// Its code in [`ScanTables::moves`].
    pub fn encode(self) -> u32 {
        match self {
            Self::Dead => 0,
            Self::Next(state) => state.0 << 1 | 1,
            Self::SkipGroup(state) => state.0 << 2 | 2,
            Self::Decide(choice) => (choice.0 + 1) << 2,
        }
    }

    #[inline(always)]
    fn decode(code: u32) -> Self {
        match code & 3 {
            1 | 3 => Self::Next(ScanState(code >> 1)),
            2 => Self::SkipGroup(ScanState(code >> 2)),
            _ if code == 0 => Self::Dead,
            _ => Self::Decide(Choice((code >> 2) - 1)),
        }
    }
}

/// The lookahead automata.
#[derive(Clone, Copy, Debug)]
pub struct ScanTables<'a> {
    /// For each scan: its first state, and the range of its actions in `choices`.
    pub scans: &'a [[u32; 3]],
    /// Codes of actions.
    pub choices: &'a [u16],
    /// Codes of moves, by state and terminal.
    pub moves: Matrix<'a>,
    /// By terminal: `n` opens a group of family `n`, `-n` closes one, and 0 does neither.
    pub brackets: &'a [i16],
    /// Whether a trial follows where a scan stops undecided. The choices are then in trial order.
    pub tries: bool,
    /// Whether a trial reads the whole input, since even a lone stack may be on a loop.
    pub tries_to_the_end: bool,
    /// The steps that running ahead may take for each token.
    pub steps_per_token: usize,
    /// Empty, unless the order of the choices is not enough for trials. Then it has the place in
    /// the trial order of each production, and last that of a shift.
    pub ranks: &'a [u16],
    /// Empty, or by nonterminal: 0, or a number that a rule which derives itself shares with its
    /// copies.
    pub loops: &'a [u16],
}

impl ScanTables<'_> {
    #[inline(always)]
    pub(crate) fn first_state(&self, scan: Scan) -> ScanState {
        ScanState(self.scans[scan.0 as usize][0])
    }

    #[inline(always)]
    pub(crate) fn step(&self, state: ScanState, terminal: Terminal) -> Move {
        Move::decode(self.moves.get(state.0 as usize, terminal.0))
    }

    pub(crate) fn choice_count(&self, scan: Scan) -> u32 {
        let [_, first, end] = self.scans[scan.0 as usize];
        end - first
    }

    /// The steps that running ahead may take at once, if it has taken few before.
    #[inline(always)]
    pub(crate) fn reserve(&self) -> usize {
        self.steps_per_token.saturating_mul(5_000)
    }

    /// The bytes that running ahead may hold once it has passed so many `tokens`.
    #[inline(always)]
    pub(crate) fn memory(&self, tokens: usize) -> usize {
        let per_token = (self.steps_per_token / 5).max(400);
        per_token.saturating_mul(tokens.max(1 << 20))
    }

    #[inline(always)]
    pub(crate) fn ranks_every_action(&self) -> bool {
        !self.ranks.is_empty()
    }

    /// The rank of reducing `production`, or else of a shift.
    #[inline(always)]
    pub(crate) fn rank(&self, production: Option<Production>) -> Option<u16> {
        production
            .map_or(self.ranks.last(), |production| self.ranks.get(production.0 as usize))
            .copied()
    }

    #[inline(always)]
    pub(crate) fn loop_class(&self, rule: Nonterminal) -> Option<u16> {
        self.loops.get(rule.0 as usize).copied().filter(|&class| class != 0)
    }
}

/// A parser's automaton.
#[derive(Clone, Copy, Debug)]
pub struct ParseTables<'a> {
    /// How actions are numbered.
    pub codes: ActionCodes,
    /// The index of the initial state of each start.
    pub starts: &'a [u16],
    /// Actions by state and terminal.
    pub actions: Matrix<'a>,
    /// Empty, or for each state a reduction that `actions` leaves out and the set on which it is
    /// made. It is never made on other terminals, so no action runs on a bad token's account.
    pub defaults: &'a [[u16; 2]],
    /// Empty without `#[eager]`. By state, a reduction to make before the next token is read, or 0.
    pub eager_reductions: &'a [u16],
    /// Empty, or by start and state the set of terminals on which to reduce. Starts share states,
    /// and this keeps the lookaheads of one from delaying the errors of another.
    pub start_lookaheads: &'a [u16],
    /// Sets of terminals, each a whole number of words.
    pub sets: &'a [u32],
    /// Actions by state and nonterminal.
    pub gotos: Matrix<'a>,
    /// The length and the left-hand side of each production.
    pub productions: &'a [[u16; 2]],
    /// The lookahead automata.
    pub lookahead: ScanTables<'a>,
    /// The name of each terminal in `expected`.
    pub names: &'a [&'a str],
    /// The slot of each terminal.
    pub terminal_slots: &'a [u16],
    /// The slot of each nonterminal, if reductions can be suspended; otherwise empty.
    pub nonterminal_slots: &'a [u16],
    /// The slot of the symbol that leads into each state, if `!` is used; otherwise empty.
    pub state_slots: &'a [u16],
    /// The terminal `!`.
    pub error_terminal: Option<Terminal>,
    /// Whether any action reads a location.
    pub located: bool,
    /// How many of the last terminals are parts of tokens that `#[also]` splits.
    pub token_parts: u32,
    /// Whether the lexer asks which terminals can come next.
    pub lexes_in_context: bool,
}

impl ParseTables<'_> {
    #[inline(always)]
    pub(crate) fn initial(&self, start: Start) -> State {
        self.codes.state(self.starts[start.0 as usize] as u32)
    }

    #[inline(always)]
    pub(crate) fn action(&self, start: Start, state: State, terminal: Terminal) -> Action {
        let mut code = self.action_code(state, terminal);
        if !self.defaults.is_empty() && code == 0 {
            let [default, set] = self.defaults[self.codes.index(state)];
            code = if self.contains(set, terminal) { default as u32 } else { 0 };
        }
        match self.codes.decode(code) {
            Action::Reduce(_) if !self.reduces_under(start, state, terminal) => Action::Error,
            action => action,
        }
    }

    #[inline(always)]
    pub(crate) fn is_eager(&self) -> bool {
        !self.eager_reductions.is_empty()
    }

    /// What `state` does before the next token is read.
    #[inline(always)]
    pub(crate) fn eager_action(&self, state: State) -> Action {
        self.codes.decode(self.eager_reductions[self.codes.index(state)] as u32)
    }

    /// The code in the matrix, which for a shift is its state.
    #[inline(always)]
    pub(crate) fn action_code(&self, state: State, terminal: Terminal) -> u32 {
        self.actions.get(state.row(), terminal.0)
    }

    #[inline(always)]
    fn reduces_under(&self, start: Start, state: State, terminal: Terminal) -> bool {
        let index = start.0 as usize * self.codes.states as usize + self.codes.index(state);
        self.start_lookaheads.is_empty() || self.contains(self.start_lookaheads[index], terminal)
    }

    #[inline(always)]
    fn contains(&self, set: u16, terminal: Terminal) -> bool {
        let index = set as usize * self.names.len().div_ceil(32) + terminal.0 as usize / 32;
        self.sets[index] >> (terminal.0 % 32) & 1 != 0
    }

    #[inline(always)]
    pub(crate) fn goto(&self, state: State, nonterminal: Nonterminal) -> Action {
        self.codes.decode(self.goto_code(state, nonterminal))
    }

    #[inline(always)]
    pub(crate) fn goto_code(&self, state: State, nonterminal: Nonterminal) -> u32 {
        self.gotos.get(state.row(), nonterminal.0)
    }

    #[inline(always)]
    pub(crate) fn chosen(&self, scan: Scan, choice: Choice) -> Action {
        let first = self.lookahead.scans[scan.0 as usize][1];
        self.codes.decode(self.lookahead.choices[(first + choice.0) as usize] as u32)
    }

    /// The length and the left-hand side of `production`.
    #[inline(always)]
    pub fn shape(&self, production: Production) -> (usize, Nonterminal) {
        let [length, lhs] = self.productions[production.0 as usize];
        (length as usize, Nonterminal(lhs as u32))
    }

    #[inline(always)]
    pub(crate) fn slot(&self, terminal: Terminal) -> Slot {
        Slot(self.terminal_slots[terminal.0 as usize] as u32)
    }

    /// The slot of the symbol that leads into `state`.
    pub(crate) fn slot_below(&self, state: State) -> Slot {
        Slot(self.state_slots[self.codes.index(state)] as u32)
    }

    /// The terminals that an input can hold as whole tokens.
    pub(crate) fn input_terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        let error = self.error_terminal;
        (Terminal::END.0 + 1..self.names.len() as u32 - self.token_parts)
            .map(Terminal)
            .filter(move |&terminal| Some(terminal) != error)
    }

    #[inline(always)]
    pub(crate) fn peeks(&self) -> bool {
        !self.lookahead.scans.is_empty()
    }

    /// Whether conflicts may go to a trial. With `!` they all do: a scan can be misled by an error
    /// ahead, and recovery must start from the reading that gets furthest.
    #[inline(always)]
    pub(crate) fn runs_trials(&self) -> bool {
        self.lookahead.tries || self.peeks() && self.error_terminal.is_some()
    }

    #[inline(always)]
    pub(crate) fn suspends(&self) -> bool {
        !self.nonterminal_slots.is_empty()
    }

    /// Whether the stack at an error may be the wrong one to report from, so that recent tokens
    /// must be kept for a replay.
    #[inline(always)]
    pub(crate) fn replays(&self) -> bool {
        self.peeks() || self.suspends()
    }
}
