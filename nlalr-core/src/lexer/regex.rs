//! Reads the regular expressions of a grammar.

use super::ascii;
use super::next_character::{self, Branch, Misuse};
use super::spec::{Entry, LexerSpec, Pattern, Regex};
use crate::support::diagnostic::{Diagnostic, Span};
use regex_automata::nfa::thompson::{Compiler, Config, NFA, WhichCaptures};
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{self, Hir, HirKind};

/// The bytes that an NFA may take for each state that a DFA may have.
pub const NFA_BYTES_PER_STATE: usize = 1024;

/// The expression of a lexer entry.
pub fn of_entry(entry: &Entry, spec: &LexerSpec) -> Result<Vec<Branch>, Diagnostic> {
    match &entry.pattern {
        Pattern::Literal(text) => Ok(vec![(Hir::literal(text.as_bytes()), None)]),
        Pattern::Regex(regex) => read(regex, entry.span, spec.bytes),
    }
}

/// The expression of `regex`, which is written at `span`, for an input of `bytes` or of UTF-8.
pub fn read(regex: &Regex, span: Span, bytes: bool) -> Result<Vec<Branch>, Diagnostic> {
    let disguised = next_character::disguised(&regex.text);
    let text = disguised.as_ref().unwrap_or(&regex.text);
    let hir = parse(text, bytes).map_err(|error| {
        let place = place(&error).filter(|_| regex.is_verbatim && disguised.is_none());
        invalid(&error, place.map_or(span, |(from, to)| within(text, span, from..to)))
    })?;
    let cannot = |construct: &str, advice: &str| {
        Diagnostic::error(format!("a terminal cannot contain {construct}")).primary(span, advice)
    };
    let branches = match disguised {
        None => vec![(hir, None)],
        Some(_) => next_character::branches(&hir).map_err(|misuse| match misuse {
            Misuse::NotAtEnd => {
                cannot("`(?=..)` or `(?!..)` before its end", "a test must come last")
            }
            Misuse::NotOneCharacter => {
                cannot("a test of several characters", "only the next one can be tested")
                    .note("help: a test holds a character, a class, `$`, or a choice of those")
            }
            Misuse::TooMany => cannot("so many tests", "join those that are alike"),
        })?,
    };
    for (hir, _) in &branches {
        if !hir.properties().look_set().is_empty() {
            let advice = "a token cannot depend on the text around it";
            return Err(cannot("an anchor or a word boundary", advice)
                .note(r"help: at its end, `(?!\w)` or `(?=\n|$)` tests the next character"));
        }
        if has_lazy_repetition(hir) {
            let entry = as_until(&regex.text);
            let entry = entry.as_deref().unwrap_or(r#"#[until("*/")] "/*""#);
            return Err(cannot("a lazy repetition", "the longest match always wins").note(
                format!("help: in `match`, `{entry}` goes on through the first closing text"),
            ));
        }
    }
    Ok(branches)
}

/// The span of `part` of a `regex` that lies verbatim between `r#"` and `"#` at `span`.
pub fn within(regex: &str, span: Span, part: std::ops::Range<usize>) -> Span {
    let start = span.start as usize + span.range().len().saturating_sub(regex.len()) / 2 + 1;
    Span::new(start + part.start, start + part.end)
}

/// The entry to write for a `regex` that is an opener, a lazy repetition and a plain text.
fn as_until(regex: &str) -> Option<String> {
    let Ast::Concat(whole) = &ast::parse::Parser::new().parse(regex).ok()? else { return None };
    fn is_lazy(tree: &Ast) -> bool {
        match tree {
            Ast::Repetition(repetition) => !repetition.greedy,
            Ast::Group(group) => is_lazy(&group.ast),
            _ => false,
        }
    }
    let (opener, rest) = whole.asts.split_at(whole.asts.iter().position(is_lazy)?);
    let letter = |tree: &Ast| if let Ast::Literal(literal) = tree { Some(literal.c) } else { None };
    let closer: String = rest[1..].iter().map(letter).collect::<Option<_>>()?;
    let opener = regex[..opener.last()?.span().end.offset].trim_start_matches("(?s)");
    let hashes = if opener.contains('"') { "#" } else { "" };
    (!closer.is_empty() && !opener.is_empty())
        .then(|| format!("#[until({closer:?})] r{hashes}\"{opener}\"{hashes}"))
}

/// What parsing `regex` may cost, in units of a state. A Unicode class counts by itself, as it
/// takes kilobytes for two bytes of text.
pub fn weight(regex: &str) -> usize {
    let escapes = regex.split('\\').skip(1);
    regex.len() / 16 + escapes.filter(|rest| rest.starts_with(['w', 'W', 'p', 'P'])).count()
}

pub fn parse(regex: &str, bytes: bool) -> Result<Hir, Box<regex_syntax::Error>> {
    if cfg!(feature = "unicode") {
        let mut parser = regex_syntax::ParserBuilder::new().unicode(!bytes).utf8(!bytes).build();
        parser.parse(regex).map_err(Box::new)
    } else {
        ascii::parse(regex, bytes)
    }
}

/// The NFA with a pattern for each expression, unless it would take more than `bytes`.
pub fn compile(expressions: &[Hir], captures: WhichCaptures, bytes: usize) -> Option<NFA> {
    let config = Config::new().which_captures(captures).nfa_size_limit(Some(bytes));
    Compiler::new().configure(config).build_many_from_hir(expressions).ok()
}

fn place(error: &regex_syntax::Error) -> Option<(usize, usize)> {
    let span = match error {
        regex_syntax::Error::Parse(error) => error.span(),
        regex_syntax::Error::Translate(error) => error.span(),
        _ => return None,
    };
    Some((span.start.offset, span.end.offset))
}

pub fn invalid(error: &regex_syntax::Error, span: Span) -> Diagnostic {
    let reason = match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        _ => error.to_string(),
    };
    let fault = Diagnostic::error("invalid regular expression").primary(span, &reason);
    match error {
        regex_syntax::Error::Translate(error) if *error.kind() == hir::ErrorKind::InvalidUtf8 => {
            fault.note("help: with `#[bytes]` before `grammar;`, the input is a `&[u8]`")
        }
        regex_syntax::Error::Translate(error)
            if *error.kind() == hir::ErrorKind::UnicodeNotAllowed =>
        {
            fault.note("help: inside `(?u:..)`, a class is of characters in UTF-8")
        }
        regex_syntax::Error::Parse(error)
            if *error.kind() == ast::ErrorKind::UnsupportedBackreference =>
        {
            fault.note(
                r#"help: a closing text can repeat a group, as in `#[until("]$1]")] r"\[(=*)\["`"#,
            )
        }
        _ if reason.contains("Unicode") && !cfg!(feature = "unicode") => {
            fault.note("help: enable the feature `unicode` of `nlalr-build`")
        }
        _ => fault,
    }
}

/// One with a fixed count has no choice to make.
fn has_lazy_repetition(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(rounds) if !rounds.greedy && rounds.max != Some(rounds.min))
        || hir.kind().subs().iter().any(has_lazy_repetition)
}
