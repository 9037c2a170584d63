//! Reads text files as editors save them. All input comes through here.

use nlalr_core::support::diagnostic::{Diagnostic, Span};
use nlalr_core::support::limits::FILE_BYTES;
use std::io::{self, Read};
use std::path::Path;

/// A decoded file.
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

/// A file that is no text, with as much of it as can be shown.
pub struct Undecodable {
    pub source: Source,
    pub fault: Diagnostic,
}

/// The bytes of a grammar file. It stops where even UTF-16 must be past the limit on its size.
pub fn read_grammar(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(4 * FILE_BYTES as u64 + 4).read_to_end(&mut bytes)?;
    Ok(bytes)
}

impl Source {
    /// Decodes a grammar, with `\n` for every kind of line break.
    pub fn grammar(name: String, bytes: Vec<u8>) -> Result<Self, Box<Undecodable>> {
        let oversized = bytes.len() > 4 * FILE_BYTES;
        match Self::decode(name, bytes).map(Self::with_plain_line_breaks) {
            Ok(source) if !oversized && source.text.len() <= FILE_BYTES => Ok(source),
            Err(failure) if !oversized => Err(failure),
            Ok(source) => Err(source.too_large()),
            Err(failure) => Err(failure.source.too_large()),
        }
    }

    /// Decodes a yacc file. Old ones have bytes of some code page in comments and code, which are
    /// skipped, and in literals, which only need to differ. Those are read as Latin-1.
    #[cfg(feature = "cli")]
    pub fn yacc(name: String, bytes: Vec<u8>) -> Result<Self, Box<Undecodable>> {
        let failure = match Self::grammar(name.clone(), bytes.clone()) {
            Err(failure) if !bytes.contains(&0) => failure,
            decoded => return decoded,
        };
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
        }
        let source = Self::grammar(name, text.into())?;
        let faults = nlalr_core::frontend::yacc::read(&source.text).err().unwrap_or_default();
        let mut places = faults.iter().flat_map(|fault| &fault.labels);
        let is_stray = |span: Span| {
            source.text[span.start as usize..].starts_with(|first: char| !first.is_ascii())
        };
        if places.any(|label| is_stray(label.span)) { Err(failure) } else { Ok(source) }
    }

    /// Decodes UTF-8, or UTF-16 with a byte-order mark.
    pub fn decode(name: String, mut bytes: Vec<u8>) -> Result<Self, Box<Undecodable>> {
        let unsupported = |name, what: &str| {
            let fault = Diagnostic::error(format!("the file {what}")).note(SAVE_AS_UTF8);
            Err(Box::new(Undecodable { source: Self { name, text: String::new() }, fault }))
        };
        match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return unsupported(name, "is in UTF-32");
            }
            [0xff, 0xfe, ..] => return Self::from_utf16(name, &bytes[2..], u16::from_le_bytes),
            [0xfe, 0xff, ..] => return Self::from_utf16(name, &bytes[2..], u16::from_be_bytes),
            [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
                return unsupported(name, "seems to be UTF-16 without a byte-order mark");
            }
            [0xef, 0xbb, 0xbf, ..] => drop(bytes.drain(..3)),
            _ => {}
        }
        match String::from_utf8(bytes) {
            Ok(text) => Ok(Self { name, text }),
            Err(error) => {
                let (bytes, offset) = (error.as_bytes(), error.utf8_error().valid_up_to());
                let source = Self { name, text: String::from_utf8_lossy(bytes).into() };
                let label = format!("the byte 0x{:02X}", bytes[offset]);
                Err(source.invalid_at(offset, "UTF-8", label))
            }
        }
    }

    fn from_utf16(
        name: String,
        bytes: &[u8],
        unit: fn([u8; 2]) -> u16,
    ) -> Result<Self, Box<Undecodable>> {
        // Half a unit at the end counts as a surrogate with no partner.
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xd800, unit));
        let (mut text, mut first_fault) = (String::new(), None);
        for character in char::decode_utf16(units) {
            first_fault = first_fault.or(character.is_err().then_some(text.len()));
            text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        match first_fault {
            None => Ok(Self { name, text }),
            Some(offset) => {
                Err(Self { name, text }.invalid_at(offset, "UTF-16", "half a character".into()))
            }
        }
    }

    /// Turns `\r\n` into `\n`, and `\r` too in a file that has no other line break.
    fn with_plain_line_breaks(self) -> Self {
        if !self.text.contains('\r') {
            return self;
        }
        let line_break = if self.text.contains('\n') { "\r\n" } else { "\r" };
        Self { text: self.text.replace(line_break, "\n"), ..self }
    }

    fn invalid_at(self, offset: usize, encoding: &str, label: String) -> Box<Undecodable> {
        let fault = Diagnostic::error(format!("the file is not valid {encoding}"))
            .primary(Span::new(offset, offset + char::REPLACEMENT_CHARACTER.len_utf8()), label)
            .note(SAVE_AS_UTF8);
        Box::new(Undecodable { source: self, fault })
    }

    fn too_large(self) -> Box<Undecodable> {
        let message = format!("the file exceeds the limit of {} MiB", FILE_BYTES >> 20);
        Box::new(Undecodable { source: self, fault: Diagnostic::error(message) })
    }
}

const SAVE_AS_UTF8: &str = "help: save it as UTF-8";
