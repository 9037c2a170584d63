//! What lookahead and noncanonical parsing cost, against a grammar rewritten to need neither.

use crate::race::Race;

nlalr_runtime::nlalr_mod!(members_lalr);
nlalr_runtime::nlalr_mod!(members_lookahead);
nlalr_runtime::nlalr_mod!(members_noncanonical);

pub fn run() {
    let text = &crate::inputs::members::text(10_000_000);
    Race::throughput("Java members", text.len(), "MB/s")
        .entry("rewritten to LALR(1)", || members_lalr::MembersParser::new().parse(text).unwrap())
        .entry("with lookahead", || members_lookahead::MembersParser::new().parse(text).unwrap())
        .entry("noncanonically", || members_noncanonical::MembersParser::new().parse(text).unwrap())
        .run();
}
