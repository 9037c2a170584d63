//! What a message calls each symbol.

use super::rules::Rules;
use crate::grammar::{RuleId, RuleKind, TerminalId};

/// What grammars shorten.
const ABBREVIATIONS: [(&str, &str); 19] = [
    ("arg", "argument"),
    ("args", "arguments"),
    ("attr", "attribute"),
    ("decl", "declaration"),
    ("def", "definition"),
    ("exp", "expression"),
    ("expr", "expression"),
    ("id", "identifier"),
    ("ident", "identifier"),
    ("int", "integer"),
    ("lit", "literal"),
    ("num", "number"),
    ("op", "operator"),
    ("param", "parameter"),
    ("params", "parameters"),
    ("pat", "pattern"),
    ("stat", "statement"),
    ("stmt", "statement"),
    ("str", "string"),
];

/// The words of `LiteralString`, `TEXT_BLOCK` or `select_list`, in lower case.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for letter in name.trim_start_matches("r#").chars() {
        if letter.is_alphanumeric() {
            match words.last_mut() {
                Some(word)
                    if previous.is_alphanumeric()
                        && (previous.is_uppercase() || !letter.is_uppercase()) =>
                {
                    word.extend(letter.to_lowercase());
                }
                _ => words.push(letter.to_lowercase().collect()),
            }
        }
        previous = letter;
    }
    words
}

/// `name` as a noun with its article.
fn noun(name: &str) -> String {
    let whole = |word: &String| {
        let known = ABBREVIATIONS.iter().find(|(short, _)| short == word);
        known.map_or(word.clone(), |(_, long)| long.to_string())
    };
    let mut words = Vec::from_iter(words(name).iter().map(whole));
    if words.len() > 1 {
        words.retain(|word| word != "literal");
    }
    let noun = words.join(" ");
    let is_plural =
        noun.ends_with('s') && !["ss", "us", "is", "as"].iter().any(|end| noun.ends_with(end));
    let has_vowel = noun.starts_with(['a', 'e', 'i', 'o', 'u'])
        && !["una", "uni", "us", "one"].iter().any(|start| noun.starts_with(start));
    match noun.chars().count() {
        0 | 1 => name.into(),
        _ if is_plural => noun,
        _ => format!("{} {noun}", if has_vowel { "an" } else { "a" }),
    }
}

/// What the tokens of a regex with no name seem to be, going by how it starts.
pub(super) fn guess(regex: &str) -> &'static str {
    let mut start = regex;
    while let Some(rest) = ["(?i)", "(?x)", "(?:", "(", "-?", "[+-]?", "[-+]?"]
        .iter()
        .find_map(|lead| start.strip_prefix(lead))
    {
        start = rest;
    }
    let class = start
        .strip_prefix('[')
        .filter(|class| !class.starts_with('^'))
        .and_then(|class| class.split(']').next());
    let has = |parts: &[&str]| {
        parts.iter().any(|part| class.map_or(start.starts_with(part), |class| class.contains(part)))
    };
    if has(&["a-", "A-", "\\w", "\\p", "alpha"]) {
        "name"
    } else if has(&["0", "1-9", "\\d", "digit"]) {
        "number"
    } else if has(&["\"", "'", "\\\""]) {
        "string"
    } else if has(&["\\n", "\\r"]) {
        "line break"
    } else {
        "piece of text"
    }
}

impl Rules<'_> {
    pub(super) fn terminal_label(&self, terminal: TerminalId) -> String {
        let own = &self.grammar.terminals[terminal];
        let of_alias = || {
            let mut rules = self.grammar.rules.entries();
            rules.find_map(|(id, rule)| {
                rule.label.as_ref().filter(|_| self.alias(id) == Some(terminal))
            })
        };
        if let Some(label) = own.label.as_ref().or_else(of_alias) {
            return label.clone();
        }
        let layout = self.lexer.and_then(|lexer| lexer.layout.as_ref());
        let role =
            layout.and_then(|layout| layout.terminals.iter().position(|&own| own == terminal));
        match (role, self.texts[terminal]) {
            _ if terminal == TerminalId::END => "the end of input".into(),
            (Some(role), _) => {
                ["the end of the line", "an indented block", "the end of the block"][role].into()
            }
            (_, Some("\n" | "\r\n")) => "a line break".into(),
            (_, Some(text)) if text.contains(char::is_control) => format!("the text {text:?}"),
            (_, Some(text)) => format!("`{text}`"),
            _ => noun(self.terminal_name(terminal).unwrap_or_else(|| guess(&own.name))),
        }
    }

    /// The label of a rule that is a phrase of the language. It is empty if the name is a letter or
    /// two, which tell a reader nothing.
    pub(super) fn rule_label(&self, rule: RuleId) -> Option<String> {
        let own = &self.grammar.rules[rule];
        let is_phrase = own.kind == RuleKind::Written && !self.flat.contains(rule);
        let from_name = || if own.name.len() > 2 { noun(&own.name) } else { String::new() };
        own.label.clone().or_else(|| is_phrase.then(from_name))
    }
}
