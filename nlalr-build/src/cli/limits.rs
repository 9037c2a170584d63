//! The flags that set limits.

use clap::{Arg, ArgMatches, value_parser};
use nlalr_core::support::limits::Limits;

/// Sets one limit to a number.
type Setter = fn(&mut Limits, u64);

const FLAGS: [(&str, &str, Setter); 7] = [
    ("macro-recursion-limit", "How deep macros may instantiate one another", |limits, depth| {
        limits.macro_depth = size(depth.min(u16::MAX.into()));
    }),
    (
        "expansion-limit",
        "The symbols of the grammar after macros and inlining",
        |limits, symbols| {
            limits.expansion_size = size(symbols);
        },
    ),
    ("inlining-limit", "The productions made of one alternative", |limits, productions| {
        limits.inlined_productions = size(productions);
    }),
    ("lexer-state-limit", "The states of the built-in lexer", |limits, states| {
        limits.lexer_states = size(states);
    }),
    ("parser-state-limit", "The states of the parser", |limits, states| {
        limits.parser_states = size(states);
    }),
    ("lookahead-work-limit", "The steps spent on building lookahead automata", |limits, steps| {
        limits.lookahead_work = steps;
    }),
    ("trial-work-limit", "The steps that trials may take for each token", |limits, steps| {
        limits.trial_work = steps.try_into().unwrap_or(u32::MAX);
    }),
];

fn size(number: u64) -> usize {
    number.try_into().unwrap_or(usize::MAX)
}

pub fn flags() -> [Arg; 7] {
    FLAGS.map(|(name, help, _)| {
        let flag = Arg::new(name).long(name).value_name("N").value_parser(value_parser!(u64));
        flag.help(help).help_heading("Limits").global(true)
    })
}

pub fn read(arguments: &ArgMatches) -> Limits {
    let mut limits = Limits::default();
    for (name, _, set) in FLAGS {
        arguments.get_one::<u64>(name).into_iter().for_each(|&number| set(&mut limits, number));
    }
    limits
}
