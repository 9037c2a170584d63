//! The three languages, as each parser sees them.

use nlalr_runtime::diagnosis::Diagnosis;
use nlalr_runtime::tree::{Event, Syntax, Tree};
use std::ops::Range;
use test_grammars::{java, lua, python};

/// A node: the name of its kind, its start and its end.
pub type Phrase = (&'static str, usize, usize);

/// What a parser made of a text.
#[derive(Default)]
pub struct Reading {
    pub nodes: Vec<Phrase>,
    pub statements: Vec<Phrase>,
    /// The tokens after repair. Only nlalr has these, and the errors.
    pub tokens: Vec<(&'static str, Range<usize>)>,
    pub errors: Vec<Diagnosis>,
    pub is_sound: bool,
}

pub struct Language {
    pub extension: &'static str,
    pub ours: fn(&str) -> Reading,
    pub theirs: fn() -> tree_sitter::Language,
    /// The command that checks a file.
    pub compiler: &'static [&'static str],
}

pub const LANGUAGES: [Language; 3] = [
    Language {
        extension: "lua",
        ours: |text| ours(&lua::ChunkParser::new().parse_tree(text), lua::tree::Kind::name),
        theirs: || tree_sitter_lua::LANGUAGE.into(),
        compiler: &["luac5.4", "-p"],
    },
    Language {
        extension: "py",
        ours: |text| ours(&python::ModuleParser::new().parse_tree(text), python::tree::Kind::name),
        theirs: || tree_sitter_python::LANGUAGE.into(),
        compiler: &["python3", "-m", "py_compile"],
    },
    Language {
        extension: "java",
        ours: |text| {
            ours(&java::CompilationUnitParser::new().parse_tree(text), java::tree::Kind::name)
        },
        theirs: || tree_sitter_java::LANGUAGE.into(),
        compiler: &["javac", "-Xmaxerrs", "1", "-proc:none"],
    },
];

/// Whether a node of this kind under that one is a statement or a declaration, in either parser.
fn is_statement(kind: &str, parent: &str) -> bool {
    let [kind, parent] = [kind, parent].map(str::to_lowercase);
    let endings = ["statement", "declaration", "definition"];
    endings.iter().any(|ending| kind.ends_with(ending))
        || ["call", "function_call", "return"].contains(&&*kind)
            && ["block", "chunk"].contains(&&*parent)
        || kind.ends_with("assignment") && parent == "simplestatements"
}

fn ours<K: Syntax>(tree: &Tree<'_, K>, name: fn(K) -> &'static str) -> Reading {
    let errors = tree.errors().to_vec();
    let (mut reading, mut parents) =
        (Reading { is_sound: errors.is_empty(), errors, ..Reading::default() }, vec![""]);
    for event in tree.root().walk() {
        let parent = parents[parents.len() - 1];
        match event {
            Event::Enter(node) => {
                let kind = name(node.kind());
                reading.add((kind, node.span().start, node.span().end), parent);
                parents.push(kind);
            }
            Event::Leave(_) => drop(parents.pop()),
            Event::Leaf(leaf) if leaf.is_blank() || leaf.is_comment() || parent == "skipped" => {}
            Event::Leaf(leaf) => reading.tokens.push((name(leaf.kind()), leaf.span())),
        }
    }
    reading
}

pub fn theirs(
    parser: &mut tree_sitter::Parser,
    grammar: &'static tree_sitter::Language,
    text: &str,
) -> Reading {
    let tree = parser.parse(text, None).expect("the parser has a language");
    let mut reading = Reading { is_sound: !tree.root_node().has_error(), ..Reading::default() };
    let kind = |node: tree_sitter::Node| {
        grammar.node_kind_for_id(node.kind_id()).expect("it is of this grammar")
    };
    let (mut pending, mut cursor) = (vec![(tree.root_node(), "")], tree.walk());
    while let Some((node, parent)) = pending.pop() {
        reading.add((kind(node), node.start_byte(), node.end_byte()), parent);
        pending.extend(node.named_children(&mut cursor).map(|child| (child, kind(node))));
    }
    reading
}

impl Reading {
    fn add(&mut self, phrase @ (kind, ..): Phrase, parent: &str) {
        self.nodes.push(phrase);
        if is_statement(kind, parent) {
            self.statements.push(phrase);
        }
    }
}
