//! What each token may be read as, and where it must be cut for that.

use crate::frontend::nlg::lower::attributes;
use crate::frontend::nlg::lower::lexer_spec::{Find, written_entries};
use crate::frontend::nlg::syntax::tree::{Atom, Attribute, AttributeValue, File};
use crate::grammar::TerminalId;
use crate::lexer::LexerSpec;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::{FastMap, FastSet};

/// The longest text that may be split.
const LONGEST_SPLIT: usize = 64;

/// A stretch of a token, as a terminal. In a token with no fixed text, it is `0..0`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    pub terminal: TerminalId,
    pub start: usize,
    pub end: usize,
}

/// A token with `#[also]`.
pub struct Token {
    pub terminal: TerminalId,
    /// Its text, or nothing if that is not fixed.
    pub text: String,
    /// All that it is read as, directly or not. The first is the token itself.
    pub readings: Vec<Reading>,
    pub span: Span,
}

pub fn tokens(
    file: &File,
    spec: &LexerSpec,
    find: &mut Find<'_>,
    log: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut direct = FastMap::<TerminalId, Token>::default();
    for entry in written_entries(file) {
        let form = r#"terminals, as in `#[also(NAME)]` or `#[also(">" ">", OPERATOR)]`"#;
        let Some(sequences) = attributes::read(&entry.attributes, "also", form, log, sequences)
        else {
            continue;
        };
        let Some(name) = &entry.terminal else {
            let fault = Diagnostic::error("skipped text cannot be read as a terminal");
            log.push(fault.primary(entry.pattern.span, "this entry has `#[also]`"));
            continue;
        };
        let Some(terminal) = find(name, log) else { continue };
        let token = direct.entry(terminal).or_insert_with(|| {
            let text = spec.literal(terminal).unwrap_or_default().to_string();
            let readings = vec![Reading { terminal, start: 0, end: text.len() }];
            Token { terminal, text, readings, span: entry.pattern.span }
        });
        for atoms in sequences {
            let found: Vec<_> = atoms.iter().filter_map(|atom| find(atom, log)).collect();
            if found.len() == atoms.len() {
                log.extend(token.add(&found, &atoms, spec).err());
            }
        }
    }
    let closed = |token: &Token| {
        let mut all = FastSet::from_iter([token.readings[0]]);
        let mut index = 0;
        while let Some(&outer) = all.get_index(index) {
            for inner in direct.get(&outer.terminal).iter().flat_map(|other| &other.readings[1..]) {
                let (terminal, text) = (inner.terminal, &direct[&outer.terminal].text);
                if inner.end - inner.start == text.len() {
                    all.insert(Reading { terminal, ..outer });
                } else if token.text[outer.start..outer.end] == *text {
                    all.insert(Reading {
                        terminal,
                        start: outer.start + inner.start,
                        end: outer.start + inner.end,
                    });
                }
            }
            index += 1;
        }
        Token { text: token.text.clone(), readings: all.into_iter().collect(), ..*token }
    };
    direct.values().map(closed).collect()
}

fn sequences(attribute: &Attribute) -> Option<Vec<Vec<&Atom>>> {
    let AttributeValue::List(arguments) = &attribute.value else { return None };
    let mut sequences = Vec::new();
    for Attribute { key, value, .. } in arguments {
        sequences.push(match value {
            AttributeValue::Absent => vec![key],
            AttributeValue::Sequence(rest) => [key].into_iter().chain(rest).collect(),
            _ => return None,
        });
    }
    (!sequences.is_empty()).then_some(sequences)
}

impl Token {
    /// Lets it be read as `terminals`, which are written as `atoms`.
    fn add(
        &mut self,
        terminals: &[TerminalId],
        atoms: &[&Atom],
        spec: &LexerSpec,
    ) -> Result<(), Diagnostic> {
        let span = atoms[0].span.to(atoms[atoms.len() - 1].span);
        if let &[terminal] = terminals {
            self.readings.push(Reading { terminal, ..self.readings[0] });
            return Ok(());
        }
        let cannot = Diagnostic::error("this token cannot be split so");
        let texts: Option<Vec<_>> = terminals
            .iter()
            .map(|&part| spec.literal(part).filter(|text| !text.is_empty()))
            .collect();
        let (Some(texts), false) = (texts, self.text.is_empty()) else {
            return Err(cannot
                .primary(span, "the token and its parts must each be a plain string")
                .note("help: `#[contextual]` lets a regex give way to shorter tokens"));
        };
        if texts.concat() != self.text {
            let cannot = cannot.primary(span, format!("these spell {:?}", texts.concat()));
            return Err(cannot.secondary(self.span, ""));
        }
        if self.text.len() > LONGEST_SPLIT {
            return Err(
                cannot.primary(self.span, format!("it has more than {LONGEST_SPLIT} bytes"))
            );
        }
        let mut end = 0;
        for (&terminal, text) in terminals.iter().zip(texts) {
            self.readings.push(Reading { terminal, start: end, end: end + text.len() });
            end += text.len();
        }
        Ok(())
    }

    /// Where its readings start, ascending, and then its end.
    pub fn bounds(&self) -> Vec<usize> {
        let starts = |&offset: &usize| self.readings.iter().any(|reading| reading.start == offset);
        (0..self.text.len().max(1)).filter(starts).chain([self.text.len()]).collect()
    }
}
