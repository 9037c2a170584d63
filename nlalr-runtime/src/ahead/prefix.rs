//! What a contextual lexer asks of the stacks: can this terminal come next?
//!
//! Denny, in "PSLR(1)", splits states until each knows its terminals. Here the stacks are asked, so
//! the answer is exact with merged states, behind lookahead and in trials.
//!
//! Invariant: the parser's stack and the tokens that were peeked at give every reading of the input
//! so far, since a scan or a trial drops an action only on the strength of tokens already lexed. That
//! needs a canonical parser, which a contextual grammar always gets.

use super::foresight::Place;
use super::graph::{Frontier, Graph, Store};
use crate::machine::tables::{Action, ParseTables, Start, State, Terminal};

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
pub struct Prefixes {
    /// How many states have stayed on the stack since the last question. The driver lowers it.
    pub unchanged: usize,
    store: Store<()>,
}

impl Prefixes {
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
    pub fn grow<'a>(&'a mut self, place: Place<'a>) -> Prefix<'a> {
        let Place { tables, start, stack, .. } = place;
        self.store.descents.forget_above(self.unchanged);
        self.unchanged = stack.len();
        let mut graph = Graph::new(tables, start, stack, &mut self.store);
        let frontier = graph.base(stack.len());
        graph.earn(usize::MAX, frontier);
        Prefix { frontier: Some(frontier), graph, passed: 0 }
    }
}

/// The stacks after some more tokens.
pub struct Prefix<'a> {
    graph: Graph<'a>,
    frontier: Option<Frontier>,
    /// How many tokens were pushed.
    pub passed: usize,
}

impl Prefix<'_> {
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
pub struct Follower<'t> {
    tables: &'t ParseTables<'t>,
    start: Start,
    bottom: [State; 1],
    store: Store<()>,
    frontier: Frontier,
    allowance: usize,
}

impl<'t> Follower<'t> {
    /// The stack before the first token.
    pub fn new(tables: &'t ParseTables<'t>, start: Start) -> Self {
        let (bottom, frontier) = ([tables.initial(start)], Frontier { first: 0, end: 1 });
        Self {
            tables,
            start,
            bottom,
            store: Store::default(),
            frontier,
            allowance: tables.lookahead.reserve(),
        }
    }

    fn with_graph<R>(&mut self, work: impl FnOnce(&mut Graph<'_>, Frontier) -> R) -> R {
        let Self { tables, start, allowance, frontier, .. } = *self;
        let mut graph = Graph {
            tables,
            allowance,
            memory: 0,
            start,
            base: &self.bottom,
            store: &mut self.store,
        };
        graph.earn(1, frontier);
        let result = work(&mut graph, frontier);
        self.allowance = graph.allowance;
        result
    }

    /// Whether `terminal` can come next.
    pub fn accepts(&mut self, terminal: Terminal) -> bool {
        self.with_graph(|graph, frontier| graph.accepts(frontier, terminal))
    }

    /// Takes the stacks over `terminal` if it can come next, and tells whether it could.
    pub fn push(&mut self, terminal: Terminal) -> bool {
        let next = self.with_graph(|graph, frontier| graph.advance(frontier, terminal));
        self.frontier = next.unwrap_or(self.frontier);
        next.is_some()
    }
}
