//! Named pieces of regex: `let DIGITS = r"[0-9]+";` and `{DIGITS}`.

use crate::frontend::nlg::lower::names;
use crate::frontend::nlg::syntax::tree::{Atom, File, Name, Spelling};
use crate::lexer::notation::{Addition, additions, grouped};
use crate::lexer::{Pattern, Regex, within};
use crate::support::FastMap;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::FILE_BYTES;

pub struct Pieces<'file> {
    written: Vec<&'file (Name, Atom)>,
    /// Each piece, with those before it put in.
    known: FastMap<&'file str, (Regex, Span)>,
    /// How many bytes have been put in. Pieces of pieces could double that with each line.
    inserted: usize,
}

impl<'file> Pieces<'file> {
    pub fn new(file: &'file File, log: &mut Vec<Diagnostic>) -> Self {
        let blocks = file.matches.iter().flat_map(|mode| &mode.blocks);
        let written: Vec<_> = blocks.flat_map(|block| &block.pieces).collect();
        names::check_distinct(&Vec::from_iter(written.iter().map(|(name, _)| name)), "pieces", log);
        let mut pieces = Self { written: written.clone(), known: FastMap::default(), inserted: 0 };
        for (name, Atom { spelling, span }) in written {
            let regex = match pieces.pattern(spelling, *span, log) {
                Pattern::Regex(regex) => regex,
                Pattern::Literal(text) => {
                    Regex { text: regex_syntax::escape(&text), is_verbatim: false }
                }
            };
            pieces.known.insert(&name.text, (regex, *span));
        }
        pieces
    }

    /// What `spelling`, which stands at `span`, matches.
    pub fn pattern(
        &mut self,
        spelling: &Spelling,
        span: Span,
        log: &mut Vec<Diagnostic>,
    ) -> Pattern {
        let Spelling::Regex(regex) = spelling else {
            return Pattern::Literal(spelling.text().into());
        };
        let (mut text, mut copied) = (String::new(), 0);
        for (addition, place) in additions(regex) {
            let Addition::Piece(name) = addition else { continue };
            let Some((piece, _)) = self.known.get(name) else {
                self.report_unknown(name, within(regex, span, place), log);
                continue;
            };
            self.inserted += piece.text.len();
            if self.inserted > FILE_BYTES {
                let message = format!("the pieces of regex grow beyond {} MiB", FILE_BYTES >> 20);
                log.push(Diagnostic::error(message).primary(span, ""));
                break;
            }
            text += &regex[copied..place.start];
            text += &grouped(&piece.text);
            copied = place.end;
        }
        Pattern::Regex(Regex { text: text + &regex[copied..], is_verbatim: copied == 0 })
    }

    fn report_unknown(&self, name: &str, span: Span, log: &mut Vec<Diagnostic>) {
        if !names::has_room(log) && log.last().is_some_and(Diagnostic::is_error) {
            return;
        }
        if let Some((later, _)) = self.written.iter().find(|(later, _)| later.text == name) {
            let fault =
                Diagnostic::error(format!("the piece `{name}` is used before it is defined"));
            let fault = fault.primary(span, "a piece can use only those before it");
            return log.push(fault.secondary(later.span, ""));
        }
        let fault = Diagnostic::error(format!("no piece of regex is named `{name}`")).primary(
            span,
            format!("define it in `match` by `let {name} = r\"..\";`, or write `\\{{` for a brace"),
        );
        let known = &mut self.known.keys().map(|&name| Spelling::Word(name.into()));
        names::report_unknown(fault, name, known, log);
    }

    pub fn finish(self) -> Vec<(Regex, Span)> {
        self.known.into_values().collect()
    }
}
