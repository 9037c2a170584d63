//! Stepping over unit rules changes no other step, no error and no recovery.

use crate::Subject;
use crate::errors::flawed_input;
use fastrand::Rng;
use nlalr_core::backend::interpret::{Interpreter, Outcome, TraceEvent};
use nlalr_core::backend::tables::{DENSE_CELLS, Layout, States, Tables};
use nlalr_core::grammar::{Grammar, Symbol};

const RULES: usize = 5;

/// Each rule derives the next, as operator tiers do.
fn tiered_grammar(random: &mut Rng) -> String {
    let mut text = String::from("grammar;\n");
    for rule in 0..RULES {
        let visibility = if rule == 0 || random.usize(..6) == 0 { "pub " } else { "" };
        let next = if rule + 1 < RULES { format!("R{}", rule + 1) } else { "\"n\"".into() };
        text += &format!("{visibility}R{rule}: () = {{ {next}");
        for _ in 0..random.usize(..3) {
            text += ",";
            for _ in 0..random.usize(2..5) {
                text += &match random.usize(..9) {
                    0 => " !".into(),
                    1..4 => format!(" R{}", random.usize(..RULES)),
                    _ => format!(" \"{}\"", random.char('a'..='g')),
                };
            }
        }
        text += " };\n";
    }
    text
}

fn stepping_over_unit_rules(grammar: &Grammar) -> Layout {
    let mut layout = Layout::uniform(grammar);
    for (id, production) in grammar.productions.entries() {
        if let [Symbol::Nonterminal(_)] = production.rhs[..] {
            layout.passing.insert(id);
        }
    }
    layout
}

/// The shifts of tokens, and the reductions that cannot be stepped over.
fn visible_steps(outcome: &Outcome<'_>, layout: &Layout) -> Vec<TraceEvent> {
    let is_visible = |step: &TraceEvent| match *step {
        TraceEvent::Shift(symbol) => symbol.terminal().is_some(),
        TraceEvent::Reduce(production) => !layout.passing.contains(production),
        TraceEvent::Peek(_) | TraceEvent::Try(_) => false,
    };
    outcome.trace.iter().copied().filter(is_visible).collect()
}

#[test]
fn shortcuts_change_nothing_but_the_number_of_steps() {
    let (random, mut shorter_recoveries) = (&mut Rng::with_seed(1), [0; 3]);
    for _ in 0..900 {
        let text = tiered_grammar(random);
        let method = ["lalr", "xlr", "nlalr"][random.usize(..3)];
        let Some(Subject { typed, automaton, .. }) = Subject::new(&text, method) else { continue };
        let (grammar, layout) = (&typed.bare, stepping_over_unit_rules(&typed.bare));
        // Only leaps, both kinds, or only shortcuts.
        let kind = random.usize(..3);
        let states = States::within(grammar, &automaton, &layout, [0, 15, usize::MAX][kind]);
        let tables = Tables::of(&states, [0, DENSE_CELLS][random.usize(..2)], false).unwrap();
        let plain = Interpreter::new(grammar, &automaton).unwrap();
        let lean = Interpreter::from_tables(grammar, tables);
        for _ in 0..30 {
            let mut input = flawed_input(grammar, random);
            input.retain(|&terminal| Some(terminal) != grammar.error_terminal);
            let start = random.usize(..grammar.starts.len());
            let [plain, lean] = [&plain, &lean].map(|it| it.parse_terminals(start, &input));
            let case = format!("{method} on {input:?} from {start} in\n{text}");
            assert_eq!(plain.errors, lean.errors, "{case}");
            assert_eq!(visible_steps(&plain, &layout), visible_steps(&lean, &layout), "{case}");
            let recovered = lean.tree.is_some() && !lean.errors.is_empty();
            shorter_recoveries[kind] +=
                usize::from(recovered && lean.trace.len() < plain.trace.len());
        }
    }
    assert!(shorter_recoveries.iter().all(|&count| count > 200), "{shorter_recoveries:?}");
}
