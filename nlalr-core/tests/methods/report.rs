//! The HTML report as text. `test-grammars/scripts/report-in-browser.sh` tries it in a browser.

use crate::support::{build, grammar};
use nlalr_core::diagnostics::conflicts::explain;
use nlalr_core::diagnostics::report;
use nlalr_core::support::limits::Limits;

fn page(text: &str, method: &str) -> String {
    let grammar = grammar(text);
    let outcome = build(&grammar, method);
    let explanations = outcome.as_ref().err().map(|it| explain(&grammar, it, &Limits::default()));
    let page =
        report::html("<u>title</u>", text, &grammar, &outcome, &explanations.unwrap_or_default());
    for link in page.split("href=#").skip(1) {
        let target = link.split('>').next().unwrap();
        assert!(page.contains(&format!("id={target}>")), "nothing is at #{target}");
    }
    assert!(!page.contains("<u>") && !page.contains("http"));
    page
}

const LOOKAHEAD: &str = r#"grammar; pub S: () = { A C, B D }; A: () = "a"; B: () = "a";
    C: () = "</script><u>" "c"; D: () = "</script><u>" "d";"#;

#[test]
fn lookahead_automata_are_drawn_and_grammar_text_stays_text() {
    let page = page(LOOKAHEAD, "lrr");
    assert_eq!((page.matches("<svg role=img").count(), page.matches("<circle").count()), (1, 2));
    assert!(page.contains("&lt;/script&gt;&lt;u&gt;") && !page.contains(">noncanonical<"));
}

#[test]
fn noncanonical_states_are_marked() {
    assert_eq!(page(LOOKAHEAD, "nlalr").matches(">noncanonical<").count(), 1);
}

#[test]
fn a_refused_grammar_shows_its_two_trees() {
    let page = page(r#"grammar; pub E: () = { E "<u>" E, "n" };"#, "auto");
    assert_eq!(page.matches("<kbd>n</kbd>").count(), 6);
    assert_eq!(
        (page.matches("node differs").count(), page.matches(">conflict</a>").count()),
        (2, 1)
    );
}

#[test]
fn the_summary_counts_each_way_and_trials_come_first() {
    let rules = r#"precedence { left "+"; } E: () = { E "+" E, "n" };
        pub T: () = { X "x", Y "x", E }; #[try(reduce)] X: () = "t"; Y: () = "t";"#;
    let page = page(&format!("{LOOKAHEAD} {rules}"), "auto");
    let parts = [
        "<b>1</b> tried",
        "<b>1</b> proved",
        "<b>1</b> declared",
        "id=tried>",
        "id=proved>",
        "id=declared>",
        "id=rules>",
    ];
    assert!(parts.map(|part| page.find(part).expect(part)).is_sorted());
    assert_eq!(page.matches("<h3>Trial ").count(), 1);
    assert!(page.contains("<ol><li>reduce X = &quot;t&quot;<li>reduce Y = &quot;t&quot;</ol>"));
}

#[test]
fn rules_are_drawn_as_written() {
    let text = r#"grammar; pub S: () = @L "a"? List<B> ("c" | "d")+;
        #[inline] B: () = "b"; List<X>: () = X*;"#;
    let page = page(text, "auto");
    let shapes = ["optional", "repeat", "choice", "terminal", "nonterminal", "link"];
    let counts = |diagram: &str| {
        let diagram = diagram.split_once("</svg>").unwrap().0;
        shapes.map(|shape| diagram.matches(&format!("class=\"{shape}\"")).count())
    };
    let found = Vec::from_iter(page.split("<svg class=railroad").skip(1).map(counts));
    assert_eq!(found, [[1, 1, 1, 3, 1, 1], [0, 0, 0, 1, 0, 0], [1, 1, 0, 0, 1, 0]]);
}
