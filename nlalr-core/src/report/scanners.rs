//! The lookahead automata: a drawing, and the moves in full.
//!
//! States stand in a row, nearest to the start first. Moves arch above it, and decisions hang below
//! their state, so that the two never cross.

use super::page::{Page, escape, state_link};
use crate::automaton::{Action, Automaton, ScanMove, ScanStateId, Scanner};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::support::{FastMap, Id, IdVec};

/// The drawing stops after this many states.
const MOST_DRAWN: usize = 12;

/// The distance between two states, in pixels.
const COLUMN: usize = 220;

/// The height of a decision, and what each further column adds to the height of an arch.
const ROW: usize = 44;

/// Text in the drawing is cut to this many characters. Its tooltip has it whole.
const LABEL_LENGTH: usize = 26;

pub(super) fn write(page: &mut Page, automaton: &Automaton) {
    let mut users = IdVec::filled(automaton.scanners.len(), Vec::new());
    for (id, state) in automaton.states.entries() {
        state.scans.iter().for_each(|scan| users[scan.1].push(state_link(id)));
    }
    page.section("automata", "Lookahead automata", automaton.scanners.len());
    for (id, scanner) in automaton.scanners.entries() {
        let (drawing, users) = (draw(page.grammar, scanner), users[id].join(", "));
        let mut lines = Vec::new();
        for state in scanner.states.ids() {
            for (step, terminals) in bundles(scanner, state) {
                let outcome = match step {
                    ScanMove::Decide(choice) => {
                        escape(&decision(page.grammar, scanner.choices[choice]))
                    }
                    ScanMove::Next(target) => format!("go to r{}", target.0),
                    ScanMove::SkipGroup(target) => {
                        format!("skip the group and go to r{}", target.0)
                    }
                };
                let symbols: Vec<_> =
                    terminals.iter().map(|&it| (Symbol::Terminal(it), None)).collect();
                lines.push(format!("r{}: {outcome} <em>on</em> {}", state.0, page.list(&symbols)));
            }
        }
        page.push(&format!(
            "<div class=entry id=a{0}><h3>Lookahead automaton {0}</h3>\n<div class=drawing>{drawing}</div>\n\
             <details><summary>All moves of its {1} states</summary><p>{2}</p></details>\n\
             <p><em>run by</em> {users}</p></div>\n",
            id.0,
            scanner.states.len(),
            lines.join("\n")
        ));
    }
}

/// The terminals for each move of `state`.
fn bundles(scanner: &Scanner, state: ScanStateId) -> FastMap<ScanMove, Vec<TerminalId>> {
    let mut bundles = FastMap::<_, Vec<_>>::default();
    scanner.states[state]
        .iter()
        .for_each(|&(terminal, step)| bundles.entry(step).or_default().push(terminal));
    bundles
}

fn decision(grammar: &Grammar, action: Action) -> String {
    match action {
        Action::Shift(target) => format!("shift to state {}", target.0),
        Action::Reduce(production) => format!("reduce {}", grammar.display_production(production)),
        Action::Accept | Action::Scan(_) => "accept".into(),
    }
}

fn text(x: usize, y: usize, class: &str, words: &str) -> String {
    let mut shown: String = words.chars().take(LABEL_LENGTH).collect();
    if shown.len() < words.len() {
        shown.push('…');
    }
    format!(
        "<text x={x} y={y} class={class}>{}<title>{}</title></text>",
        escape(&shown),
        escape(words)
    )
}

fn draw(grammar: &Grammar, scanner: &Scanner) -> String {
    let count = scanner.states.len().min(MOST_DRAWN);
    let centre = |state: usize| COLUMN / 2 + state * COLUMN;
    // Each arch, as its two states, with the terminals on it.
    let mut arches = FastMap::<(usize, usize), Vec<String>>::default();
    let mut decisions = Vec::new();
    for state in scanner.states.ids().take(count) {
        let mut row = 0;
        for (step, terminals) in bundles(scanner, state) {
            let label = grammar.display_terminals(&terminals);
            match step {
                ScanMove::Next(to) => {
                    arches.entry((state.index(), to.index())).or_default().push(label)
                }
                ScanMove::SkipGroup(to) => {
                    arches
                        .entry((state.index(), to.index()))
                        .or_default()
                        .push(format!("{label} … group"));
                }
                ScanMove::Decide(choice) => {
                    decisions.push((
                        state.index(),
                        row,
                        label,
                        decision(grammar, scanner.choices[choice]),
                    ));
                    row += 1;
                }
            }
        }
    }
    arches.retain(|&(_, to), _| to < count);
    let rise = |&(from, to): &(usize, usize)| {
        from.abs_diff(to).max(1) * ROW - if from < to { ROW / 2 } else { 0 }
    };
    let line = 44 + arches.keys().map(rise).max().unwrap_or(0);

    let mut svg = String::new();
    for (arch @ &(from, to), labels) in &arches {
        let (start, end, base) = (centre(from), centre(to), line - 16);
        let (start, end, spread) = if from == to {
            (start - 8, end + 8, 22)
        } else if from < to {
            (start + 12, end - 12, 0)
        } else {
            (start - 6, end + 6, 0)
        };
        let (top, class) =
            (base as isize - (rise(arch) * 4 / 3) as isize, if from > to { "back" } else { "on" });
        svg += &format!(
            "<path class={class} marker-end=\"url(#head)\" d=\"M{start} {base}C{} {top} {} {top} {end} {base}\"/>",
            start - spread,
            end + spread
        );
        svg += &text((start + end) / 2, base - rise(arch) - 5, "label", &labels.join(", "));
    }
    let mut height = line + 28;
    for (state, row, label, action) in decisions.into_iter().rev() {
        let (x, y) = (centre(state), line + 36 + row * ROW);
        svg += &format!(
            "<path d=\"M{x} {line}V{y}\"/><rect x={} y={y} width={} height=38 rx=5 />",
            x - COLUMN / 2 + 6,
            COLUMN - 12
        );
        svg += &(text(x, y + 15, "label", &label) + &text(x, y + 31, "action", &action));
        height = height.max(y + ROW);
    }
    for state in 0..count {
        svg += &format!("<circle cx={} cy={line} r=18 />", centre(state));
        svg += &text(centre(state), line + 4, "name", &format!("r{state}"));
    }
    let note = if count < scanner.states.len() {
        format!("<p>The first {count} states.</p>")
    } else {
        String::new()
    };
    format!(
        "<svg role=img aria-label=\"Lookahead automaton\" width={} height={height}>\
         <marker id=head refX=8 refY=4 markerWidth=8 markerHeight=8 orient=auto>\
         <polygon points=\"0,0 8,4 0,8\"/></marker>{svg}</svg>{note}",
        count * COLUMN
    )
}
