//! The automaton as plain text, for `emit_report` and `emit_comments`.

use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::{Item, State};
use crate::methods::Built;

/// The productions, the settled conflicts and the states.
pub fn text(grammar: &Grammar, built: &Built) -> String {
    let mut lines = vec!["Productions".to_string()];
    for id in grammar.productions.ids() {
        lines.push(format!("  {}: {}", id.0, grammar.display_production(id)));
    }
    if !built.settled.is_empty() {
        lines.push("\nSettled conflicts".into());
        lines.extend(built.settled.iter().map(|one| format!("  {}", one.describe(grammar))));
    }
    for (id, state) in built.automaton.states.entries() {
        let kind = if state.noncanonical { " (noncanonical)" } else { "" };
        lines.push(format!("\nState {}{kind}", id.0));
        lines.extend(state.kernel.iter().map(|&kernel| item(grammar, kernel)));
        actions(grammar, state, &mut lines);
    }
    lines.join("\n") + "\n"
}

fn item(grammar: &Grammar, Item { production, dot }: Item) -> String {
    let production = &grammar.productions[production];
    let mut words: Vec<&str> =
        production.rhs.iter().map(|&symbol| grammar.display(symbol)).collect();
    words.insert(dot as usize, "•");
    format!("  {} = {}", grammar.nonterminals[production.lhs].name, words.join(" "))
}

fn actions(grammar: &Grammar, state: &State, lines: &mut Vec<String>) {
    let shifts = state.shifts.iter().map(|&(id, target)| (Symbol::Terminal(id), target));
    let gotos = state.gotos.iter().map(|&(id, target)| (Symbol::Nonterminal(id), target));
    for (symbol, target) in shifts.chain(gotos) {
        lines.push(format!("    go to state {} on {}", target.0, grammar.display(symbol)));
    }
    for reduce in &state.reductions {
        let terminals = reduce.terminals.iter().map(Symbol::Terminal);
        let symbols = terminals.chain(reduce.nonterminals.iter().copied().map(Symbol::Nonterminal));
        let names: Vec<&str> = symbols.map(|symbol| grammar.display(symbol)).collect();
        lines.push(format!("    reduce {} on {}", reduce.production.0, names.join(", ")));
    }
    for &(terminal, _) in &state.scans {
        lines.push(format!("    look further ahead on {}", grammar.terminals[terminal].display));
    }
}
