//! Lossless trees.

use crate::robustness::mutated;
use nlalr_runtime::ParseError;
use nlalr_runtime::tree::{Event, Node, Syntax, Tree, View};
use plain_tree::ProgramParser;
use plain_tree::tree::{Kind, view};
use test_grammars::{java, lua, python};

nlalr_runtime::nlalr_mod!(pub plain_tree);

fn shown(text: &str) -> String {
    format!("{:?}", ProgramParser::new().parse_tree(text).root())
}

#[test]
fn lists_are_flat_and_passing_rules_make_no_node() {
    assert_eq!(
        shown("/* a /* b */ */ with 1, x + 2 { // c\n} "),
        r#"(Program "/* a /* b */ */" (With "with" "1" "," (Expr (Term "x") "+" "2") "{" "// c" "}"))"#
    );
    assert_eq!([shown(""), shown(" // a")], ["(Program)", r#"(Program "// a")"#]);
}

#[test]
fn a_token_has_the_kind_that_it_is_read_as() {
    let tree = ProgramParser::new().parse_tree("let with:a<b<c>>=d>>e;");
    let kinds = Vec::from_iter(tree.leaves().map(|leaf| leaf.kind().name()));
    assert_eq!(kinds.join(" "), "let blank NAME : NAME < NAME < NAME > > = NAME >> NAME ;");
}

#[test]
fn broken_text_has_missing_and_skipped_nodes() {
    assert_eq!(shown("let a = 1"), r#"(Program (Let "let" "a" "=" "1" missing Semicolon))"#);
    assert_eq!(
        shown("let a = 1; ) ? let"),
        r#"(Program (Let "let" "a" "=" "1" ";") (Skipped ")" "?" "let"))"#
    );
    let tree = lua::ChunkParser::new().parse_tree("x = ");
    assert!(tree.nodes().any(|node| node.is_missing() && !node.is_leaf()), "{tree:?}");
}

#[test]
fn views_follow_the_names_in_the_rules() {
    let tree = ProgramParser::new().parse_tree("with a, 1 - (b) { let c: d = ; }");
    let program = view::Program::cast(tree.root()).unwrap();
    let with = view::With::cast(program.statements().next().unwrap().syntax()).unwrap();
    let subjects = Vec::from_iter(with.subjects());
    assert_eq!(
        Vec::from_iter(subjects.iter().map(|subject| subject.syntax().text())),
        ["a", "1 - (b)"]
    );
    assert_eq!(subjects[1].operator().unwrap().kind(), Kind::Minus);
    assert_eq!(subjects[1].right().unwrap().inner().unwrap().syntax().text(), "b");

    let inner = with.body().next().unwrap().syntax();
    assert!(view::With::cast(inner).is_none() && inner.parent() == Some(with.syntax()));
    let inner = view::Let::cast(inner).unwrap();
    assert_eq!(inner.ty().unwrap().name().unwrap().text(), "d");
    assert!(inner.value().is_none() && tree.leaf_at(22) == inner.name());
}

#[test]
fn it_fills_a_rowan_tree() {
    let text = "-- one\nlocal x = f(1, --[[two]] 2\nprint(x) ?";
    let (tree, mut builder) =
        (lua::ChunkParser::new().parse_tree(text), rowan::GreenNodeBuilder::new());
    for event in tree.root().walk() {
        match event {
            Event::Enter(node) => builder.start_node(rowan::SyntaxKind(node.kind() as u16)),
            Event::Leaf(leaf) => builder.token(rowan::SyntaxKind(leaf.kind() as u16), leaf.text()),
            Event::Leave(_) => builder.finish_node(),
        }
    }
    let green = builder.finish();
    assert_eq!(green.to_string(), text);
    let kinds =
        green.children().map(|child| lua::tree::Kind::ALL[usize::from(child.kind().0)].name());
    assert_eq!(Vec::from_iter(kinds), ["comment", "blank", "Block", "blank", "skipped"]);
}

#[test]
fn a_variable_is_renamed_in_a_broken_file() {
    let text = "local n = 0 -- n counts\nfunction t.n(n)\n  if n > then t.n = {n = n}\n  print('n', n\nend";
    assert_eq!(
        lua::rename(text, "n", "count"),
        "local count = 0 -- n counts\nfunction t.n(count)\n  if count > then t.n = {n = count}\n  print('n', count\nend"
    );
}

type Verdict<'a> = Result<(), ParseError<usize, (), &'a str>>;

/// Holds the tree of each damaged `sample` against its text, and against `parse`.
fn check_any_text<K: Syntax<Text = str>>(
    sample: &str,
    parse_tree: fn(&str) -> Tree<'_, K>,
    parse: fn(&str) -> Verdict<'_>,
) {
    let sound: Vec<_> = sample.split_inclusive([' ', '(', ')', '\n', ',', '.']).collect();
    let pieces = [
        &sound[..],
        &["\"", "'", "\\", "é", "€", "/*", "--[[", "f'{", "\"\"\"", "\t", "\r", ">>", "\0"]
            .repeat(9),
    ]
    .concat();
    let random = &mut fastrand::Rng::with_seed(1);
    for round in 0..300 {
        let text = match round % 3 {
            0 => String::from_iter(
                (0..random.usize(..30)).map(|_| pieces[random.usize(..pieces.len())]),
            ),
            1 => String::from_iter(sample.chars().take(random.usize(..sample.len()))),
            _ => mutated(random, &sound, &pieces),
        };
        let (tree, parsed) = (parse_tree(&text), parse(&text));
        let leaves = tree.root().descendants().filter(|node| node.is_leaf());
        assert_eq!(String::from_iter(leaves.map(|leaf| leaf.text())), text);
        assert_eq!(tree.root().descendants().count(), tree.nodes().len(), "{text}");
        for node in tree.nodes().filter(|node| !node.is_leaf()) {
            assert_eq!(String::from_iter(node.children().map(|child| child.text())), node.text());
        }
        if !matches!(parsed, Err(ParseError::User { .. })) {
            assert_eq!(tree.errors().is_empty(), parsed.is_ok(), "{text}");
        }
    }
}

#[test]
fn any_text_gives_a_tree_that_spells_it() {
    fn plain<V, T>(
        result: Result<V, ParseError<usize, T, &str>>,
    ) -> Result<(), ParseError<usize, (), &str>> {
        result.map(drop).map_err(|error| error.map_token(drop))
    }
    check_any_text(
        include_str!("../../samples/queue.lua"),
        |text| lua::ChunkParser::new().parse_tree(text),
        |text| plain(lua::ChunkParser::new().parse(text)),
    );
    check_any_text(
        include_str!("../../samples/stock.py"),
        |text| python::ModuleParser::new().parse_tree(text),
        |text| plain(python::parse(text)),
    );
    check_any_text(
        include_str!("../../samples/Account.java"),
        |text| java::CompilationUnitParser::new().parse_tree(text),
        |text| plain(java::parse(text)),
    );
}

/// Quadratic work on any of these would take hours.
#[test]
fn deep_and_long_inputs_are_built_walked_and_dropped() {
    const SIZE: usize = 30_000;
    let (open, close) = ("(".repeat(SIZE), ")".repeat(SIZE));
    for (text, errors) in [
        (format!("let a = {open}1{close};"), 0..1),
        (format!("let a = {open}"), 1..2),
        (format!("let a = 1{};", "+1".repeat(SIZE)), 0..1),
        (format!("let a = 1{close};"), 1..SIZE),
        ("let a = 1 ".repeat(SIZE / 10), SIZE / 10..SIZE / 10 + 1),
        ("\"\\".repeat(SIZE), 1..SIZE),
    ] {
        let tree = ProgramParser::new().parse_tree(&text);
        assert!(
            errors.contains(&tree.errors().len()),
            "{} in {}",
            tree.errors().len(),
            &text[..20]
        );
        assert_eq!(tree.root().descendants().count(), tree.nodes().len());
    }
}

/// Asking each of these for its parent by way of its later siblings would take hours.
#[test]
fn every_node_of_a_long_list_knows_its_parent() {
    let lines = |count| "let a = 1;\n".repeat(count);
    let blocks = String::from_iter((0..40).map(|count| format!("with a {{ {} }}", lines(count))));
    for text in [lines(50_000) + &blocks, format!(" {blocks} // c\n"), blocks + ") ("] {
        let tree = ProgramParser::new().parse_tree(&text);
        assert_eq!(tree.root().parent(), None);
        for node in tree.nodes() {
            assert!(node.children().all(|child| child.parent() == Some(node)));
        }
    }
}

#[test]
fn a_text_that_is_cut_short_keeps_its_open_phrases() {
    for (text, kind) in
        [("x = 1 while f(a", "Call"), ("while a", "Statement"), ("do do x = 1", "Block")]
    {
        let tree = lua::ChunkParser::new().parse_tree(text);
        let kinds = Vec::from_iter(tree.nodes().map(|node| node.kind().name()));
        assert!(kinds.contains(&kind) && !kinds.contains(&"skipped"), "{tree:?}");
    }
}

/// Cuts `sample` at many places. The text must then be completed, and each statement before the cut
/// keep its node.
fn check_cuts<K: Syntax<Text = str>>(sample: &str, parse_tree: fn(&str) -> Tree<'_, K>) {
    let statements = |tree: &Tree<'_, K>| {
        let nodes = tree.nodes().map(|node| (format!("{:?}", node.kind()), node.span()));
        Vec::from_iter(nodes.filter(|(kind, _)| kind.ends_with("Statement")))
    };
    let sound = statements(&parse_tree(sample));
    assert!(!sound.is_empty());
    for (end, _) in sample.char_indices().step_by(3) {
        let tree = parse_tree(&sample[..end]);
        // With no completion there would be tokens right below the root, and nothing would be missing.
        let is_mended =
            |node: Node<'_, K>| node.is_missing() || format!("{:?}", node.kind()) == "Skipped";
        assert!(
            tree.errors().len() <= 1 && tree.errors().is_empty() != tree.nodes().any(is_mended),
            "{tree:?}"
        );
        let kept = statements(&tree);
        for statement in sound.iter().filter(|(_, span)| span.end <= end) {
            assert!(kept.contains(statement), "{statement:?} in {tree:?}");
        }
    }
}

#[test]
fn a_text_that_is_cut_short_keeps_its_statements() {
    check_cuts(include_str!("../../samples/stock.py"), |text| {
        python::ModuleParser::new().parse_tree(text)
    });
    check_cuts(include_str!("../../samples/queue.lua"), |text| {
        lua::ChunkParser::new().parse_tree(text)
    });
    check_cuts(include_str!("../../samples/Account.java"), |text| {
        java::CompilationUnitParser::new().parse_tree(text)
    });
}

#[test]
fn a_completion_has_the_fewest_tokens() {
    fn added<K: Syntax>(tree: &Tree<'_, K>) -> String {
        let missing = tree.leaves().filter(Node::is_missing);
        Vec::from_iter(missing.map(|leaf| format!("{:?}", leaf.kind()))).join(" ")
    }
    let java =
        java::CompilationUnitParser::new().parse_tree("class A { void f() { for (int i = g(");
    assert_eq!(
        added(&java),
        "RightParen Semicolon Semicolon RightParen Semicolon RightBrace RightBrace"
    );
    assert_eq!(
        added(&lua::ChunkParser::new().parse_tree("while f(a")),
        "RightParen DoKeyword EndKeyword"
    );
    assert_eq!(
        added(&python::ModuleParser::new().parse_tree("def f():\n  g(x")),
        "RightParen Newline Dedent"
    );
}
