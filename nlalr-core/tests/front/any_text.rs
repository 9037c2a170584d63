//! What must hold of the two readers on any text at all. The fuzzers run these checks too.

use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};
use nlalr_core::frontend::nlg::typed::{Operand, Reduction, Step, Tokens};
use nlalr_core::frontend::yacc;
use nlalr_core::lexer;
use nlalr_core::support::Id;
use nlalr_core::support::diagnostic::Diagnostic;
use nlalr_core::support::limits::Limits;

/// Small limits, so that a text which explodes is refused quickly.
fn options() -> Options {
    let limits = Limits { expansion_size: 50_000, lexer_states: 1000, ..Limits::default() };
    Options { features: vec!["on".into()], limits, ..Options::default() }
}

/// Whether `text` is a `.nlg` file.
pub fn read_nlg(text: &str) -> bool {
    let options = options();
    let (grammar, diagnostics) = typed_grammar(text, &options);
    check_diagnostics(text, &diagnostics, grammar.is_none());
    let Some(grammar) = grammar else { return false };
    for (id, reduction) in grammar.reductions.entries() {
        check_operands(reduction, grammar.bare.productions[id].rhs.len());
    }
    if let Tokens::BuiltIn(spec) = &grammar.tokens {
        match lexer::build(spec, &options.limits) {
            Ok(dfa) => check_diagnostics(text, &lexer::lint(spec, &dfa), false),
            Err(faults) => check_diagnostics(text, &faults, true),
        }
    }
    true
}

/// Whether `text` is a `.y` file. If so, its import must be a `.nlg` file.
pub fn read_yacc(text: &str) -> bool {
    let read = yacc::read(text).inspect_err(|faults| check_diagnostics(text, faults, true));
    let Ok(grammar) = read else { return false };
    let skeleton = yacc::import(&grammar);
    let (imported, faults) = typed_grammar(&skeleton, &Options::default());
    assert!(imported.is_some(), "{text}\nwas imported as\n{skeleton}\n{faults:?}");
    true
}

fn check_diagnostics(text: &str, diagnostics: &[Diagnostic], failed: bool) {
    assert_eq!(diagnostics.iter().any(Diagnostic::is_error), failed, "{text}");
    for label in diagnostics.iter().flat_map(|diagnostic| &diagnostic.labels) {
        assert!(text.get(label.span.range()).is_some(), "{label:?} is no part of\n{text}");
    }
}

/// Each value exists before it is used, and is moved at most once.
fn check_operands(reduction: &Reduction, symbols: usize) {
    let mut moved = Vec::new();
    let mut check = |operands: &[Operand], steps: usize| {
        for operand in operands {
            match *operand {
                Operand::Unit => {}
                Operand::Here => assert_eq!(symbols, 0),
                Operand::Start(position) | Operand::End(position) => assert!(position < symbols),
                Operand::Symbol(position) => assert!(position < symbols),
                Operand::Step(step) => assert!(step.index() < steps),
            }
            if matches!(operand, Operand::Symbol(_) | Operand::Step(_)) {
                assert!(!moved.contains(operand));
                moved.push(*operand);
            }
        }
    };
    for (index, step) in reduction.steps.iter().enumerate() {
        match step {
            Step::Call(_, operands) | Step::Tuple(operands) => check(operands, index),
            Step::Some(operand) | Step::Singleton(operand) => check(&[*operand], index),
            Step::Append(list, item) => check(&[*list, *item], index),
            Step::None | Step::EmptyList => {}
        }
    }
    check(&[reduction.result], reduction.steps.len());
}
