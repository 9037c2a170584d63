//! Whether the input so far and one more terminal are a viable prefix. A contextual lexer asks this.
//!
//! Denny, in "PSLR(1)", splits states until each knows its terminals. Here the stacks are asked, so
//! the answer is exact with merged states, behind lookahead and in trials.
//!
//! Invariant: the parser's stack and the tokens that were peeked at give every reading of the input
//! so far, since a scan or a trial drops an action only on the strength of tokens already lexed. That
//! needs a canonical parser, which a contextual grammar always gets.

use super::graph::{Frontier, Graph, Store};
use super::simulator::Place;
use crate::tables::{Action, ParseTables, Start, State, Terminal};

impl Graph<'_> {
    /// Whether `frontier` can shift `terminal`.
    pub fn accepts(&mut self, frontier: Frontier, terminal: Terminal) -> bool {
        let mark = self.mark();
        let accepts = self.pass_token(frontier, terminal).is_some();
        self.release(mark);
        accepts
    }
}

/// What is kept from one question to the next.
#[derive(Default)]
pub struct ViablePrefixes {
    /// How many states have stayed on the stack since the last question. The driver lowers it.
    pub unchanged: usize,
    store: Store<()>,
}

impl ViablePrefixes {
    /// Whether the stack at `place` can shift `terminal`. If finding out passes the bound, the trial
    /// on that terminal will too.
    #[inline]
    pub fn accepts(&mut self, place: Place<'_>, terminal: Terminal) -> bool {
        match place.tables.action(place.start, place.stack[place.stack.len() - 1], terminal) {
            Action::Shift(_) => true,
            Action::Error => false,
            _ => {
                let mut prefix = self.grow(place);
                if !place.tables.lookahead.tries {
                    prefix.graph.allowance = usize::MAX;
                }
                prefix.accepts(terminal) || prefix.is_exhausted()
            }
        }
    }

    /// The stack at `place`, to be taken over tokens that the parser has not reached.
    pub fn grow<'a>(&'a mut self, place: Place<'a>) -> ViablePrefix<'a> {
        let Place { tables, start, stack, .. } = place;
        self.store.leo.forget_above(self.unchanged);
        self.unchanged = stack.len();
        let mut graph = Graph::new(tables, start, stack, &mut self.store);
        let frontier = graph.base(stack.len());
        graph.earn(usize::MAX, frontier);
        ViablePrefix { frontier: Some(frontier), graph, passed: 0 }
    }
}

/// The stacks after some more tokens.
pub struct ViablePrefix<'a> {
    graph: Graph<'a>,
    frontier: Option<Frontier>,
    /// How many tokens were pushed.
    pub passed: usize,
}

impl ViablePrefix<'_> {
    /// Takes the stacks over `terminal`.
    pub fn push(&mut self, terminal: Terminal) {
        self.passed += 1;
        self.frontier = self.frontier.and_then(|frontier| self.graph.advance(frontier, terminal));
        if let Some(frontier) = self.frontier {
            self.graph.earn(2, frontier);
        }
    }

    /// Whether `terminal` can come next.
    pub fn accepts(&mut self, terminal: Terminal) -> bool {
        self.frontier.is_some_and(|frontier| self.graph.accepts(frontier, terminal))
    }

    /// Whether the bound on work was passed, so that answers may be wrong.
    pub fn is_exhausted(&self) -> bool {
        self.graph.allowance == 0
    }
}

/// The stacks of an input that no parser reads.
pub struct Recognizer<'t> {
    tables: &'t ParseTables<'t>,
    start: Start,
    bottom: [State; 1],
    store: Store<()>,
    pub(crate) frontier: Frontier,
    allowance: usize,
}

impl<'t> Recognizer<'t> {
    /// The stack before the first token.
    pub fn new(tables: &'t ParseTables<'t>, start: Start) -> Self {
        let (bottom, frontier) = ([tables.initial(start)], Frontier { first: 0, end: 1 });
        let (store, allowance) = (Store::default(), tables.lookahead.reserve());
        Self { tables, start, bottom, store, frontier, allowance }
    }

    /// Its graph, for work that does not count against the bound on trials.
    #[inline]
    pub(crate) fn graph(&mut self) -> Graph<'_> {
        let Self { tables, start, allowance, frontier, .. } = *self;
        let (base, store) = (&self.bottom, &mut self.store);
        let mut graph = Graph { tables, allowance, memory: 0, start, base, store };
        graph.earn(1, frontier);
        graph
    }

    /// Whether the bound on trials was passed, so that the latest answer may be wrong.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.allowance == 0
    }

    /// Whether `terminal` can come next.
    pub fn accepts(&mut self, terminal: Terminal) -> bool {
        let (frontier, mut graph) = (self.frontier, self.graph());
        let accepts = graph.accepts(frontier, terminal);
        self.allowance = graph.allowance;
        accepts
    }

    /// Takes the stacks over `terminal` if it can come next, and tells whether it could.
    pub fn push(&mut self, terminal: Terminal) -> bool {
        let (frontier, mut graph) = (self.frontier, self.graph());
        let next = graph.pass_token(frontier, terminal);
        (self.allowance, self.frontier) = (graph.allowance, next.unwrap_or(frontier));
        next.is_some()
    }
}
