//! How the conflicts were settled: the counts, and then each conflict, the costly ones first.

use super::page::{Page, escape};
use crate::lr::Choice;
use crate::methods::{Resolution, Settled};
use crate::support::Budget;
use std::cmp::Reverse;

/// The rows of one table stop after this many bytes.
const TABLE_BYTES: u64 = 16 << 20;

/// A table folds the rows after this many.
const SHOWN_ROWS: usize = 8;

/// The ways to settle a conflict, the costliest first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Way {
    Tried,
    Proved,
    Declared,
}

impl Way {
    const ALL: [Self; 3] = [Self::Tried, Self::Proved, Self::Declared];

    fn of(settled: &Settled) -> Self {
        match settled.by {
            Resolution::Trial => Self::Tried,
            Resolution::Splitting | Resolution::Method(_) => Self::Proved,
            Resolution::Precedence | Resolution::Preference => Self::Declared,
        }
    }

    /// Its name, its heading and what it means.
    fn words(self) -> [&'static str; 3] {
        match self {
            Self::Tried => ["tried", "Tried", "The parser runs the readings ahead on the input."],
            Self::Proved => ["proved", "Proved", "Context or lookahead leaves only one action."],
            Self::Declared => {
                ["declared", "Declared", "Precedence or a preference decides, at no cost."]
            }
        }
    }
}

/// One tile for each way, and one for the conflicts that are `left`.
pub(super) fn counts(page: &mut Page, settled: &[Settled], left: usize) {
    let tile = |count: usize, id: &str, name: &str, meaning: &str| {
        let words = format!("<b>{count}</b> {name}<small>{meaning}</small>");
        match count {
            0 => format!("<div class=none>{words}</div>"),
            _ => format!("<a class={name} href=#{id}>{words}</a>"),
        }
    };
    let mut tiles = String::new();
    if left > 0 {
        tiles += &tile(left, "conflicts", "left", "Nothing decides, so no parser is made.");
    }
    for way in Way::ALL {
        let [name, _, meaning] = way.words();
        tiles +=
            &tile(settled.iter().filter(|one| Way::of(one) == way).count(), name, name, meaning);
    }
    page.push(&format!("<h2>How conflicts are settled</h2>\n<div class=tiles>{tiles}</div>\n"));
}

/// A table for each way. With no input at hand, a conflict counts as costly if no lookahead
/// spares its trial, then if the parser may read far ahead, and then if it arises in many places.
pub(super) fn tables(page: &mut Page, settled: &[Settled]) {
    for way in Way::ALL {
        let mut own = Vec::from_iter(settled.iter().filter(|one| Way::of(one) == way));
        own.sort_by_key(|one| {
            let always_tries = way == Way::Tried && one.scanner_states == 0;
            Reverse((always_tries, one.lookahead.unwrap_or(u32::MAX), one.cells))
        });
        let [id, heading, _] = way.words();
        page.section(id, heading, own.len());
        let mut room = Budget::new(TABLE_BYTES);
        let rows = own.iter().map(|one| row(page, one));
        let rows = Vec::from_iter(rows.take_while(|row| room.spend(row.len()).is_ok()));
        let shown = if way == Way::Declared && rows.len() > SHOWN_ROWS { 0 } else { SHOWN_ROWS };
        let (first, rest) = rows.split_at(shown.min(rows.len()));
        let head = "<div class=\"row head\"><span>Actions</span><span>On</span>\
                    <span>Settled by</span><span title=\"Pairs of a state and a token\">Places</span></div>\n";
        if !first.is_empty() {
            page.push(&format!("{head}{}", first.concat()));
        }
        if !rest.is_empty() {
            let (more, head) = if first.is_empty() { ("in all", head) } else { ("more", "") };
            let (count, rest) = (rest.len(), rest.concat());
            page.push(&format!(
                "<details class=rows><summary>{count} {more}</summary>{head}{rest}</details>\n"
            ));
        }
        page.leave_out(own.len() - rows.len());
    }
}

fn row(page: &Page, settled: &Settled) -> String {
    let grammar = page.grammar;
    let action = |choice: &Choice| match choice.production().map(|id| &grammar.productions[id]) {
        Some(body) => {
            let (rule, symbols) = (page.rule_link(body.lhs), page.symbols(&body.rhs, None));
            format!("<div><em>reduce</em> {rule} = {symbols}</div>")
        }
        None => "<div><em>shift</em></div>".into(),
    };
    let actions: String = settled.choices.iter().map(action).collect();
    let reach = match settled.lookahead {
        _ if settled.by == Resolution::Trial && settled.scanner_states > 0 => {
            "where lookahead cannot tell".into()
        }
        _ if settled.by == Resolution::Trial => "every time".into(),
        Some(1) => "1 token".into(),
        Some(tokens) => format!("{tokens} tokens"),
        None => "unbounded lookahead".into(),
    };
    let (tokens, by) = (escape(&grammar.display_terminals(&settled.terminals)), settled.by);
    format!(
        "<div class=\"entry row\"><div>{actions}</div><span>{tokens}</span>\
         <span>{by}<em>, {reach}</em></span><span>{}</span></div>\n",
        settled.cells
    )
}
