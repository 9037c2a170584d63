//! The functions that read tokens without the lexer's tables.

use super::text::emit;
use crate::backend::direct::{Bytes, Firsts, Reads, Token, Walk};
use crate::backend::tables::RunBytes;

pub fn functions(out: &mut String, reads: &Reads<'_>, lanes: &[Firsts]) {
    const PARAMETERS: &str = "(bytes: &[u8], mut start: usize)";
    emit!(out, "#[inline(always)]\nfn first_byte{PARAMETERS} -> Option<(usize, u8)> {{");
    emit!(out, "let mut byte = *bytes.get(start)?;");
    if let Some((blanks, run)) = reads.blanks() {
        let last = blanks.last().map_or(0, |&[_, last]| last);
        let (blanks, run) = (pattern(&blanks), self::run(run));
        emit!(
            out,
            "if byte <= {last:#04x} && matches!(byte, {blanks}) {{\nstart += 1;\nbyte = *bytes.get(start)?;"
        );
        emit!(out, "if let {blanks} = byte {{\nstart = {run}.pass(bytes, start + 1)?;");
        emit!(out, "byte = *bytes.get(start)?;\n}}\n}}");
    }
    emit!(out, "Some((start, byte))\n}}");
    const LANE: &str = "impl Fn(&[u8], usize, u8) -> Option<Match>";
    emit!(out, "#[inline(always)]");
    emit!(out, "fn read(lane: {LANE}, bytes: &[u8], end: usize) -> Option<(usize, Match)> {{");
    emit!(out, "let (start, byte) = first_byte(bytes, end)?;");
    emit!(out, "Some((start, lane(bytes, start, byte)?))\n}}");
    for (number, firsts) in lanes.iter().enumerate() {
        emit!(out, "#[inline(always)]");
        emit!(out, "fn lane{number}(bytes: &[u8], start: usize, byte: u8) -> Option<Match> {{");
        emit!(out, "match byte {{");
        for (bytes, state) in firsts {
            emit!(out, "{} => token{state}(bytes, start),", pattern(bytes));
        }
        emit!(out, "_ => None,\n}}\n}}");
    }
    for (state, Token { head, whole, .. }) in reads.tokens() {
        let mut function = |hint: &str, name: &str, code: &Walk| {
            emit!(out, "#[inline({hint})]\nfn {name}{state}{PARAMETERS} -> Option<Match> {{");
            emit!(out, "let mut end = start;");
            walk(out, state, code);
            emit!(out, "}}");
        };
        function("always", "token", head);
        if head != whole {
            function("never", "long_token", whole);
        }
    }
}

/// The code once the byte at `end` has been chosen, in a token that began in the state `first`.
fn walk(out: &mut String, first: u16, walk: &Walk) {
    match walk {
        Walk::GiveUp => emit!(out, "return None;"),
        Walk::Restart => emit!(out, "return long_token{first}(bytes, start);"),
        Walk::Back(number) => emit!(out, "continue 'state{number};"),
        Walk::State { number, run, arms, outcome } => {
            emit!(out, "'state{number}: loop {{\nend += 1;");
            if let Some(run) = run {
                emit!(out, "end = {}.pass(bytes, end)?;", self::run(*run));
            }
            emit!(out, "match bytes.get(end) {{");
            for (bytes, next) in arms {
                emit!(out, "Some({}) => {{", pattern(bytes));
                self::walk(out, first, next);
                emit!(out, "}}");
            }
            match outcome {
                Some([terminal, entry]) => {
                    emit!(out, "_ => return Match::new({terminal}, {entry}, end),")
                }
                None => emit!(out, "_ => return None,"),
            }
            emit!(out, "}}\n}}");
        }
    }
}

fn run((edges, beyond_ascii): RunBytes) -> String {
    format!("const {{ Run::new({edges:?}, {beyond_ascii}) }}")
}

pub fn pattern(bytes: &Bytes) -> String {
    let range = |&[first, last]: &[u8; 2]| match first == last {
        true => format!("{first:#04x}"),
        false => format!("{first:#04x}..={last:#04x}"),
    };
    Vec::from_iter(bytes.iter().map(range)).join(" | ")
}
