//! Ten times the input should take ten times as long, even where a scan reads to its end.

use crate::race::Race;

nlalr_runtime::nlalr_mod!(scaling);
nlalr_runtime::nlalr_mod!(scaling_noncanonical);

const TOKENS: usize = 1_000_000;

fn compare(title: &str, input: fn(usize) -> String, parse: fn(&str) -> bool) {
    let (short, long) = (input(TOKENS / 10), input(TOKENS));
    assert!(parse(&short));
    Race::throughput(title, TOKENS, "M tokens/s")
        .entry("100,000 tokens, ten times", || (0..10).all(|_| parse(&short)))
        .entry("1,000,000 tokens", || parse(&long))
        .run();
}

pub fn run() {
    let ending = |tokens| "c".repeat(tokens) + "y";
    compare("Hutton's G7, with lookahead", ending, |text| {
        scaling::EndingParser::new().parse(text).is_ok()
    });
    compare("Hutton's G7, noncanonically", ending, |text| {
        scaling_noncanonical::EndingParser::new().parse(text).is_ok()
    });
    compare(
        "Nested tuples",
        |tokens| format!("{}id{}", "(id,".repeat(tokens / 4), ")".repeat(tokens / 4)),
        |text| scaling::ValueParser::new().parse(text).is_ok(),
    );
    compare(
        "Longest match",
        |tokens| "a".repeat(tokens),
        |text| scaling::RunParser::new().parse(text).is_ok(),
    );
}
