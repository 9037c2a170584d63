//! Example grammars.
