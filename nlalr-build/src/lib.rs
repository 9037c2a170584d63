//! Generates parsers from `.nlg` grammars in a build script.
