//! The top level of a file, and recovery from syntax errors.

use super::cursor::{Cursor, Parsed};
use super::rust;
use super::token::Kind;
use super::tree::{Attribute, File, Header, Include, PrecedenceLine};
use crate::grammar::Associativity;
use crate::support::diagnostic::{Diagnostic, Span};
use crate::support::limits::REPORTED_FAULTS;

/// The syntax tree of `text`, a whole grammar, or its syntax errors.
pub fn parse(text: &str) -> Result<File, Vec<Diagnostic>> {
    if Cursor::at(text, 0).token.kind == Kind::End {
        let fault = Diagnostic::error("the grammar file is empty");
        return Err(vec![fault.primary(Span::default(), "expected `grammar;` and a `pub` rule")]);
    }
    let (reader, mut faults) = read(text);
    reader.require_header(&mut faults);
    for include in &reader.file.includes {
        faults.push(Diagnostic::error("no file can be included here").primary(include.span, ""));
    }
    if faults.is_empty() { Ok(reader.file) } else { Err(faults) }
}

/// All that can be read of one file of a grammar, and its syntax errors.
pub(super) fn read(text: &str) -> (FileReader, Vec<Diagnostic>) {
    let (mut cursor, mut reader) = (Cursor::at(text, 0), FileReader::default());
    // One message for a file in which every line would be a fault.
    if cursor.sees("%") {
        return (reader, vec![yacc_directive(&cursor)]);
    }
    let mut faults = Vec::new();
    while cursor.token.kind != Kind::End && faults.len() < REPORTED_FAULTS {
        let start = cursor.token.span.start as usize;
        if let Err(fault) = reader.declaration(&mut cursor) {
            let unclosed = cursor.token.kind == Kind::Unclosed;
            let place = fault.labels.first().map_or(start, |label| label.span.start as usize);
            let next = if unclosed { text.len() } else { next_declaration(text, start, place) };
            cursor = Cursor::at(text, next);
            faults.push(fault);
        }
    }
    (reader, faults)
}

fn yacc_directive(cursor: &Cursor) -> Diagnostic {
    Diagnostic::error("this is yacc's syntax, not that of a `.nlg` file")
        .primary(cursor.token.span.to(cursor.second().span), "")
        .note("help: give the file the extension `.y`; `nlalr import FILE.y` then translates it")
}

/// Where to resume after a fault at `place` in the declaration at `start`: the next line that is
/// indented no further and can start one. Brackets are no guide, as the fault may be among them.
fn next_declaration(text: &str, start: usize, place: usize) -> usize {
    let indentation = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let widest = indentation(&text[text[..start].rfind('\n').map_or(0, |end| end + 1)..]);
    let mut position = rust::line_end(text, place.max(start));
    while position < text.len() {
        let line = &text[position + 1..rust::line_end(text, position + 1)];
        let cursor = Cursor::at(line, 0);
        if indentation(line) <= widest && (starts_declaration(cursor) || cursor.sees_include()) {
            break;
        }
        position += 1 + line.len();
    }
    position
}

pub fn starts_declaration(mut cursor: Cursor) -> bool {
    if matches!(cursor.token.text, "precedence" | "layout") && cursor.second().text == "{" {
        return true;
    }
    if !cursor.sees_name() {
        return matches!(cursor.token.text, "pub" | "use" | "extern" | "match" | "grammar");
    }
    cursor.advance();
    if cursor.eat("<") {
        while cursor.sees_name() || cursor.sees(",") {
            cursor.advance();
        }
        cursor.eat(">");
    }
    cursor.sees(":") || cursor.sees("=")
}

#[derive(Default)]
pub(super) struct FileReader {
    pub file: File,
    /// Where the keyword `grammar` stands.
    pub header: Option<Span>,
    /// Each `#![..]`, and the header with its attributes: what only a grammar's first file decides.
    pub heading: Vec<Span>,
    /// The first declaration that must follow the header.
    first_item: Option<Span>,
}

impl FileReader {
    /// Adds to the `faults` of this file, unless one of them may have hidden the header.
    pub fn require_header(&self, faults: &mut Vec<Diagnostic>) {
        if self.header.is_none() && faults.is_empty() {
            faults.push(
                Diagnostic::error("the line `grammar;` is missing")
                    .primary(self.first_item.unwrap_or_default(), "write it before the first rule")
                    .note("note: a file without it can only be included by another"),
            );
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor) -> Parsed<()> {
        let first = cursor.token.span;
        if cursor.sees("#") && cursor.second().text == "!" && self.header.is_none() {
            self.file.inner_attributes.push(cursor.inner_attribute()?);
            self.heading.push(cursor.since(first));
            return Ok(());
        }
        let start = cursor.consumed;
        let attributes = cursor.attributes()?;
        if cursor.sees("grammar") {
            self.header(cursor, attributes)?;
            self.heading.push(cursor.since(first));
            return Ok(());
        }
        let is_include = cursor.sees_include();
        if !cursor.sees("use") && !is_include {
            self.first_item.get_or_insert(cursor.token.span);
        }
        let is_block =
            matches!(cursor.token.text, "precedence" | "layout") && cursor.second().text == "{";
        if let Some(attribute) = attributes.first()
            && (is_block || is_include || matches!(cursor.token.text, "use" | "extern"))
        {
            return Err(Diagnostic::error(format!("`{}` takes no attribute", cursor.token.text))
                .primary(cursor.token.span, "")
                .secondary(attribute.span, ""));
        }
        let file = &mut self.file;
        match cursor.token.text {
            "%" => return Err(yacc_directive(cursor)),
            "use" => {
                // Each file of a grammar may import what it needs.
                let import = cursor.import()?;
                if !file.uses.contains(&import) {
                    file.uses.push(import);
                }
                cursor.expect(";")?;
            }
            _ if is_include => {
                cursor.advance();
                let path = cursor.string()?;
                cursor.expect(";")?;
                file.includes.push(Include { path, span: cursor.since(first) });
            }
            "extern" => file.externs.push(cursor.extern_block()?),
            "match" => file.matches.push(cursor.match_blocks(attributes)?),
            "layout" if is_block => file.layouts.push(cursor.layout_block()?),
            _ if is_block => cursor.precedence_block(&mut file.precedence)?,
            _ => file.rules.push(cursor.rule(start, attributes)?),
        }
        Ok(())
    }

    fn header(&mut self, cursor: &mut Cursor, attributes: Vec<Attribute>) -> Parsed<()> {
        let span = cursor.advance().span;
        if let Some(earlier) = self.header.replace(span).or(self.first_item) {
            return Err(Diagnostic::error("`grammar` must come once, before everything but `use`")
                .primary(span, "")
                .secondary(earlier, "this comes before it"));
        }
        self.file.header = Header { span, attributes, ..cursor.header()? };
        Ok(())
    }
}

impl Cursor<'_> {
    fn sees_include(&self) -> bool {
        self.sees("include") && matches!(self.second().kind, Kind::String | Kind::Regex)
    }

    /// What stands inside `#![..]`.
    fn inner_attribute(&mut self) -> Parsed<String> {
        self.advance();
        self.advance();
        if !self.sees("[") {
            return Err(self.expected("`[`"));
        }
        let attribute = self.closed_code_after()?;
        self.expect("]")?;
        Ok(attribute)
    }

    fn import(&mut self) -> Parsed<String> {
        if self.second().text == ";" {
            self.advance();
            return Err(self.expected("a path"));
        }
        self.closed_code_after()
    }

    fn header(&mut self) -> Parsed<Header> {
        let mut header = Header::default();
        if self.eat("<") {
            self.each_until(">", &mut |cursor| cursor.generic_parameter(&mut header))?;
        }
        if self.eat("(") {
            header.parameters = self.list(")", |cursor| {
                let name = cursor.name("a parameter")?;
                cursor.expect(":")?;
                Ok((name, cursor.plain_type()?))
            })?;
        }
        if self.eat("where") {
            self.each_until(";", &mut |cursor| cursor.predicate(&mut header.bounds))?;
        } else {
            self.expect(";")?;
        }
        Ok(header)
    }

    fn generic_parameter(&mut self, header: &mut Header) -> Parsed<()> {
        if self.sees("const") && self.second().kind == Kind::Word {
            self.advance();
            let name = self.name("the name of a constant")?;
            self.expect(":")?;
            header.generics.push((name, Some(self.plain_type()?)));
        } else {
            let is_lifetime = self.token.kind == Kind::Lifetime;
            let name = if is_lifetime {
                self.take_name()
            } else {
                self.name("a lifetime or a type parameter")?
            };
            if self.eat(":") {
                self.bounds(&name.text, &mut header.bounds)?;
            }
            if is_lifetime {
                header.lifetimes.push(name)
            } else {
                header.generics.push((name, None))
            }
        }
        if self.sees("=") {
            let note =
                "note: these are the generics of the function `parse`, so they have no defaults";
            return Err(self.expected("`,` or `>`").note(note));
        }
        Ok(())
    }

    fn precedence_block(&mut self, lines: &mut Vec<PrecedenceLine>) -> Parsed<()> {
        self.advance();
        self.advance();
        while !self.eat("}") {
            let associativity = match self.token.text {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                "nonassoc" => Associativity::Nonassociative,
                "precedence" => Associativity::Unspecified,
                _ => return Err(self.expected("`left`, `right`, `nonassoc` or `precedence`")),
            };
            let start = self.advance().span;
            let mut operators = vec![self.atom("a terminal")?];
            while self.sees_atom() {
                operators.push(self.atom("a terminal")?);
            }
            lines.push(PrecedenceLine { associativity, operators, span: self.since(start) });
            if !self.sees("}") {
                self.expect(";")?;
            }
        }
        self.eat(";");
        Ok(())
    }
}
