//! A typed grammar as lines of text, for tests to compare.

use nlalr_core::frontend::nlg::lower::{Options, typed_grammar};
use nlalr_core::frontend::nlg::typed::{Operand, Reduction, Step, TypedGrammar};
use nlalr_core::support::Id;

#[track_caller]
pub fn lower_with(text: &str, options: &Options) -> TypedGrammar {
    let (grammar, diagnostics) = typed_grammar(text, options);
    grammar.unwrap_or_else(|| panic!("{text}\n{diagnostics:#?}"))
}

/// `rules` follow a plain `grammar;`.
#[track_caller]
pub fn lower(rules: &str) -> TypedGrammar {
    lower_with(&format!("grammar; {rules}"), &Options::default())
}

/// Each production as `Lhs = symbols => value`. `$0` is a symbol's value, `0<` and `0>` are its
/// bounds, and `{code}(..)` is a call.
pub fn productions(grammar: &TypedGrammar) -> Vec<String> {
    let line = |(id, reduction): (_, &Reduction)| {
        let value = value(grammar, reduction, reduction.result);
        format!("{} => {value}", grammar.bare.display_production(id))
    };
    grammar.reductions.entries().map(line).collect()
}

fn value(grammar: &TypedGrammar, reduction: &Reduction, operand: Operand) -> String {
    let list = |operands: &[Operand]| {
        Vec::from_iter(operands.iter().map(|&one| value(grammar, reduction, one))).join(", ")
    };
    match operand {
        Operand::Unit => "()".into(),
        Operand::Symbol(position) => format!("${position}"),
        Operand::Start(position) => format!("{position}<"),
        Operand::End(position) => format!("{position}>"),
        Operand::Here => "here".into(),
        Operand::Step(step) => match &reduction.steps[step.index()] {
            Step::Call(action, all) => {
                format!("{{{}}}({})", grammar.actions[*action].code, list(all))
            }
            Step::Tuple(all) => format!("({})", list(all)),
            Step::Some(one) => format!("Some({})", list(&[*one])),
            Step::None => "None".into(),
            Step::EmptyList => "[]".into(),
            Step::Singleton(one) => format!("[{}]", list(&[*one])),
            Step::Append(items, one) => format!("[..{}]", list(&[*items, *one])),
        },
    }
}

/// The type of the first rule.
pub fn first_type(grammar: &TypedGrammar) -> &str {
    &grammar.types[grammar.nonterminal_types.as_slice()[0]]
}

/// The terminals as `expected` lists them.
pub fn terminals(grammar: &TypedGrammar) -> Vec<&str> {
    grammar.bare.terminals.iter().skip(1).map(|terminal| terminal.display.as_str()).collect()
}
