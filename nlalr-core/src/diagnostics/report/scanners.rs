//! The lookahead automata: a drawing, and the moves in full.
//!
//! States stand in a row, nearest to the start first. Moves arch above it, and decisions hang below
//! their state, so that the two never cross.

use super::page::{Page, escape, state_link};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::lr::automaton::{Action, Automaton, ScanMove, ScanStateId, Scanner};
use crate::support::{FastMap, Id, IdVec};
use std::cmp::Ordering;

/// The drawing stops after this many states.
const MOST_DRAWN: usize = 12;

/// The distance between two states, in pixels.
const COLUMN: usize = 220;

/// The height of a decision, and what each further column adds to the height of an arch.
const ROW: usize = 44;

/// Text in the drawing is cut to this many characters. Its tooltip has it whole.
const LABEL_LENGTH: usize = 26;

/// What the page calls `scanner`, before its number.
pub(super) fn kind(scanner: &Scanner) -> &'static str {
    if scanner.tries { "Trial" } else { "Lookahead automaton" }
}

pub(super) fn write(page: &mut Page, automaton: &Automaton) {
    let mut users = IdVec::filled(automaton.scanners.len(), Vec::new());
    for (id, state) in automaton.states.entries() {
        state.scans.iter().for_each(|scan| users[scan.1].push(state_link(id)));
    }
    users.iter_mut().for_each(Vec::dedup);
    page.section(
        "automata",
        if automaton.tries() { "Lookahead and trials" } else { "Lookahead automata" },
        automaton.scanners.len(),
    );
    for (id, scanner) in automaton.scanners.entries() {
        if page.is_full(automaton.scanners.len() - id.0 as usize) {
            break;
        }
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
                    terminals.iter().map(|&terminal| (Symbol::Terminal(terminal), None)).collect();
                lines.push(format!("r{}: {outcome} <em>on</em> {}", state.0, page.list(&symbols)));
            }
        }
        page.push(&format!("<div class=entry id=a{0}><h3>{1} {0}</h3>\n", id.0, kind(scanner)));
        if !lines.is_empty() {
            page.push(&format!(
                "<div class=drawing>{}</div>\n\
                 <details><summary>All moves of its {} states</summary><p>{}</p></details>\n",
                draw(page.grammar, scanner),
                scanner.states.len(),
                lines.join("\n")
            ));
        }
        if scanner.tries {
            let when = if lines.is_empty() { "" } else { "where it has no move, " };
            let item = |&choice| format!("<li>{}", escape(&decision(page.grammar, choice)));
            let order: String = scanner.choices.iter().map(item).collect();
            page.push(&format!("<p><em>{when}tries in this order</em></p><ol>{order}</ol>\n"));
        }
        page.push(&format!("<p><em>run by</em> {}</p></div>\n", users[id].join(", ")));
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

/// The moves from one state to another, as drawn above the row.
struct Arch {
    from: usize,
    to: usize,
    label: String,
}

impl Arch {
    /// Arches that lead back are drawn higher than those that lead on over the same states.
    fn rise(&self) -> usize {
        self.from.abs_diff(self.to).max(1) * ROW - if self.from < self.to { ROW / 2 } else { 0 }
    }

    fn draw(&self, line: usize) -> String {
        let (start, end, base) = (centre(self.from), centre(self.to), line - 16);
        let (start, end, bulge, class) = match self.from.cmp(&self.to) {
            Ordering::Less => (start + 12, end - 12, 0, "on"),
            Ordering::Equal => (start - 8, end + 8, 22, "on"),
            Ordering::Greater => (start - 6, end + 6, 0, "back"),
        };
        // A cubic curve rises three quarters of the way to its control points.
        let top = base as isize - (self.rise() * 4 / 3) as isize;
        let (left, right) = (start - bulge, end + bulge);
        let curve = format!("M{start} {base}C{left} {top} {right} {top} {end} {base}");
        let label = text((start + end) / 2, base - self.rise() - 5, "label", &self.label);
        format!("<path class={class} marker-end=\"url(#head)\" d=\"{curve}\"/>{label}")
    }
}

fn centre(state: usize) -> usize {
    COLUMN / 2 + state * COLUMN
}

/// The arches between the first `count` states.
fn arches(grammar: &Grammar, scanner: &Scanner, count: usize) -> Vec<Arch> {
    let mut arches = Vec::<Arch>::new();
    for state in scanner.states.ids().take(count) {
        for (step, terminals) in bundles(scanner, state) {
            let (from, tokens) = (state.index(), grammar.display_terminals(&terminals));
            let (to, label) = match step {
                ScanMove::Next(to) => (to.index(), tokens),
                ScanMove::SkipGroup(to) => (to.index(), format!("{tokens} … group")),
                ScanMove::Decide(_) => continue,
            };
            match arches.iter_mut().find(|arch| (arch.from, arch.to) == (from, to)) {
                Some(arch) => arch.label += &format!(", {label}"),
                None if to < count => arches.push(Arch { from, to, label }),
                None => {}
            }
        }
    }
    arches
}

/// The boxes below `state`, and how far down they reach.
fn decisions(
    grammar: &Grammar,
    scanner: &Scanner,
    state: ScanStateId,
    line: usize,
) -> (String, usize) {
    let (x, mut y) = (centre(state.index()), line + 36);
    let (mut stem, mut boxes) = (String::new(), String::new());
    for (step, terminals) in bundles(scanner, state) {
        let ScanMove::Decide(choice) = step else { continue };
        let (left, width) = (x - COLUMN / 2 + 6, COLUMN - 12);
        stem = format!("<path d=\"M{x} {line}V{y}\"/>");
        boxes += &format!("<rect x={left} y={y} width={width} height=38 rx=5 />");
        boxes += &text(x, y + 15, "label", &grammar.display_terminals(&terminals));
        boxes += &text(x, y + 31, "action", &decision(grammar, scanner.choices[choice]));
        y += ROW;
    }
    (stem + &boxes, y)
}

fn draw(grammar: &Grammar, scanner: &Scanner) -> String {
    let count = scanner.states.len().min(MOST_DRAWN);
    let arches = arches(grammar, scanner, count);
    let line = ROW + arches.iter().map(Arch::rise).max().unwrap_or(0);
    let mut svg: String = arches.iter().map(|arch| arch.draw(line)).collect();
    let (width, mut height) = (count * COLUMN, 0);
    for state in scanner.states.ids().take(count) {
        let (x, (boxes, bottom)) =
            (centre(state.index()), decisions(grammar, scanner, state, line));
        svg += &format!("{boxes}<circle cx={x} cy={line} r=18 />");
        svg += &text(x, line + 4, "name", &format!("r{}", state.0));
        height = height.max(bottom);
    }
    let cut = (count < scanner.states.len()).then(|| format!("<p>The first {count} states.</p>"));
    format!(
        "<svg role=img aria-label=\"Lookahead automaton\" width={width} height={height}>\
         <marker id=head refX=8 refY=4 markerWidth=8 markerHeight=8 orient=auto>\
         <polygon points=\"0,0 8,4 0,8\"/></marker>{svg}</svg>{}",
        cut.unwrap_or_default()
    )
}
