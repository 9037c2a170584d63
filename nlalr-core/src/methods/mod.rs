//! The constructions: from a bare grammar to an automaton, or to conflicts.
