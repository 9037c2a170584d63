//! What grows faster than a grammar's text backs off, or ends at a limit.

use crate::show::lower;
use nlalr_core::backend::tables::{DENSE_CELLS, Layout, SlotId, Tables};
use nlalr_core::frontend::nlg::lower_within_limits;
use nlalr_core::frontend::nlg::syntax::Spliced;
use nlalr_core::grammar::Symbol;
use nlalr_core::lr::{Facts, Table};
use nlalr_core::methods;
use nlalr_core::support::limits::Limits;

/// `pattern` for each number below `count`, with that number for each `#`.
fn each(count: usize, pattern: &str) -> String {
    (0..count).map(|number| pattern.replace('#', &number.to_string())).collect()
}

/// The productions and the states for `commands` that have `options` each.
fn sizes(commands: usize, options: usize) -> (usize, usize) {
    let (commands, options) =
        (each(commands, r#"Command<"c#">,"#), each(options, r#"("o#" "=")?"#));
    let text =
        format!(r#"grammar; pub S: () = {{ {commands} }}; Command<C>: () = C {options} ".";"#);
    let grammar = lower_within_limits::typed_files(&Spliced::whole(&text), &Default::default())
        .0
        .unwrap()
        .bare;
    let built = methods::build(&grammar, Default::default(), &Limits::default()).unwrap();
    Tables::new(&grammar, &built.automaton, &Layout::uniform(&grammar), DENSE_CELLS).unwrap();
    (grammar.productions.len(), built.automaton.states.len())
}

#[test]
fn inlining_backs_off_only_where_the_parser_would_not_fit() {
    assert_eq!(sizes(1, 11).0, 2048 + 2);
    // The first passes the tables' limit, and the second that on expansion.
    for (commands, options) in [(18, 10), (50, 11)] {
        let (productions, states) = sizes(commands, options);
        assert_eq!(productions, 2 * commands + 2 * options + 1);
        assert!(states < 20 * commands, "{states}");
    }
}

#[test]
fn a_table_with_millions_of_actions_in_conflict_is_not_finished() {
    let fits = |rivals: usize, followers: usize| {
        let (rivals, followers) = (each(rivals, "Z,"), each(followers, r#""t#","#));
        let rules =
            format!(r#"pub S: () = X T; X = {{ {rivals} }}; Z = "z"; T = {{ {followers} }};"#);
        Table::lalr(&Facts::new(&lower(&rules).bare), &Limits::default()).is_ok()
    };
    assert!(fits(100, 100));
    assert!(!fits(3000, 3000));
}

#[test]
fn a_value_is_kept_only_if_it_reaches_an_action_or_the_caller() {
    let kept = |rules: &str| {
        let typed = lower(&format!(r#"{rules} Row: u8 = "r" => 1;"#));
        let (layout, grammar) = (Layout::of(&typed), &typed.bare);
        let terminals = grammar.terminals.ids().skip(1).map(Symbol::Terminal);
        let symbols = terminals.chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
        let kept = symbols.filter(|&symbol| layout.slot(symbol) != SlotId::NONE);
        let mut names = Vec::from_iter(kept.map(|symbol| grammar.display(symbol)));
        names.sort();
        names.join(" ")
    };
    assert_eq!(kept(r#"pub S: () = (Row ",")*;"#), "");
    assert_eq!(kept(r#"pub S: u8 = Rows => 0; Rows = ("[" Row+ "]")+;"#), "S");
    assert_eq!(kept(r#"pub S = (<Row> ",")+;"#), r#"(Row ",")+ Row S"#);
    assert_eq!(
        kept(r#"pub S: () = Pair+; Pair = Row Sum; #[inline] Sum: u8 = <"n"+> => f(<>);"#),
        r#""n" "n"+"#
    );
}
