//! Gives the corpus's bare grammars values, and derives sentences along with what they must yield.

use fastrand::Rng;
use std::ops::Range;

/// A grammar of plain alternatives. Terminals keep their quotes.
pub struct Bare {
    rules: Vec<(String, Vec<Vec<String>>)>,
}

/// A node of a derivation.
enum Tree {
    Token(String),
    Phrase(usize, Vec<Tree>),
}

impl Bare {
    /// Reads rules of the form `Name: () = { A "b", => () };`.
    pub fn read(text: &str) -> Self {
        let code: Vec<_> = text.lines().filter(|line| !line.starts_with("//")).collect();
        let rule = |rule: &str| {
            let (head, body) = rule.split_once(": () = {")?;
            let alternatives = body.split(',').filter(|alternative| !alternative.trim().is_empty());
            let symbols = |alternative: &str| {
                alternative.replace("=> ()", "").split_whitespace().map(String::from).collect()
            };
            Some((head.split_whitespace().last()?.into(), alternatives.map(symbols).collect()))
        };
        Self { rules: code.join("\n").split("};").filter_map(rule).collect() }
    }

    fn rule(&self, symbol: &str) -> Option<usize> {
        self.rules.iter().position(|rule| rule.0 == symbol)
    }

    /// Two types make two stacks, with several rules on each.
    fn ty(rule: usize) -> &'static str {
        if rule % 3 == 1 { "Box<str>" } else { "String" }
    }

    /// Some terminals are never read, and so have no slot.
    fn is_read(symbol: &str) -> bool {
        !symbol.starts_with('"') || symbol.as_bytes()[1] % 2 == 1
    }

    /// Whether an alternative of `rule` just passes on the value of the rule `only`.
    fn passes(rule: usize, only: Option<usize>) -> bool {
        only.is_some_and(|only| Self::ty(only) == Self::ty(rule))
    }

    /// The grammar with actions that spell out the tree and its spans.
    pub fn decorated(&self, method: &str) -> String {
        let mut text = format!("#[method = \"{method}\"]\ngrammar;\npub ");
        for (rule, (name, alternatives)) in self.rules.iter().enumerate() {
            text += &format!("{name}: {} = {{\n", Self::ty(rule));
            for symbols in alternatives {
                if let [only] = &symbols[..]
                    && Self::passes(rule, self.rule(only))
                {
                    text += &format!("{only},\n");
                    continue;
                }
                let (mut bound, mut shown) = (String::new(), String::new());
                for (index, symbol) in symbols.iter().enumerate() {
                    if Self::is_read(symbol) {
                        bound += &format!(" <v{index}:{symbol}>");
                        shown += &format!(" {{v{index}}}");
                    } else {
                        bound += &format!(" {symbol}");
                    }
                }
                text += &format!(
                    "<l:@L>{bound} <r:@R> => format!(\"({name} {{l}}..{{r}}{shown})\").into(),\n"
                );
            }
            text += "};\n";
        }
        text
    }

    /// A random sentence, and the value that the decorated grammar gives it.
    pub fn sentence(&self, random: &mut Rng) -> (String, String) {
        loop {
            let mut tokens = Vec::new();
            if let Some(tree) = self.derive(0, 12, random, &mut tokens) {
                let text = tokens.join(" ");
                let value = self.value(&tree, &mut 0, text.len()).0;
                return (text, value);
            }
        }
    }

    fn derive(
        &self,
        rule: usize,
        depth: usize,
        random: &mut Rng,
        tokens: &mut Vec<String>,
    ) -> Option<Tree> {
        let depth = depth.checked_sub(1)?;
        let children =
            random.choice(&self.rules[rule].1)?.iter().map(|symbol| match self.rule(symbol) {
                Some(child) => self.derive(child, depth, random, tokens),
                None => {
                    tokens.push(symbol.trim_matches('"').into());
                    Some(Tree::Token(symbol.clone()))
                }
            });
        Some(Tree::Phrase(rule, children.collect::<Option<_>>()?))
    }

    /// The value and the span of `tree`, whose first token starts at `next` in a text of `length`.
    fn value(&self, tree: &Tree, next: &mut usize, length: usize) -> (String, Range<usize>) {
        let start = length.min(*next);
        let (rule, children) = match tree {
            Tree::Phrase(rule, children) => (*rule, children),
            Tree::Token(symbol) => {
                let text = symbol.trim_matches('"');
                *next += text.len() + 1;
                return (text.into(), start..start + text.len());
            }
        };
        if let [only @ Tree::Phrase(child, _)] = &children[..]
            && Self::passes(rule, Some(*child))
        {
            return self.value(only, next, length);
        }
        let (mut shown, mut end) = (String::new(), start);
        for child in children {
            let (value, span) = self.value(child, next, length);
            end = span.end;
            if !matches!(child, Tree::Token(symbol) if !Self::is_read(symbol)) {
                shown += &format!(" {value}");
            }
        }
        (format!("({} {start}..{end}{shown})", self.rules[rule].0), start..end)
    }
}
