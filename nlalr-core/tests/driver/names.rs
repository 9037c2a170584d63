//! Trees and edits follow from what symbols are, never from what they are called.

use crate::{Subject, spec};
use fastrand::Rng;
use nlalr_core::backend::describe::{Rules, Shapes, views};
use nlalr_core::backend::interpret::Event;
use nlalr_core::frontend::nlg::lower;

/// What a user sees of one input.
#[derive(Debug, PartialEq)]
struct Seen {
    tree: String,
    edits: Vec<String>,
    messages: Vec<String>,
}

/// Parses each of `inputs`. The tree shows kinds by their names, or else by their numbers.
fn parse(subject: &Subject, inputs: &[&str], by_name: bool) -> Vec<Seen> {
    let rules = Rules::new(&subject.typed.bare, Some(spec(&subject.typed)));
    let interpreter = subject.interpreter();
    let (glossary, shapes) = (interpreter.glossary(&rules), Shapes::new(&rules));
    let seen = |input: &&str| {
        let (tree, mut shown) = (interpreter.lossless(&glossary, &shapes, 0, input), String::new());
        for event in tree.root().walk() {
            let (Event::Enter(node) | Event::Leaf(node)) = event else {
                shown.push(')');
                continue;
            };
            let field = node.field_number().map(|number| format!("{}:", shapes.fields[number - 1]));
            let (field, kind) = (field.unwrap_or_default(), node.number());
            shown += &match (node.is_leaf(), by_name) {
                _ if node.is_blank() => String::new(),
                (true, true) => format!(" {field}{}", &input[node.span()]),
                (false, true) => format!(" {field}({}", shapes.kinds[usize::from(kind)].name),
                (_, false) => format!(" {field}{kind}@{:?}", node.span()),
            };
        }
        let edits = tree.errors().iter().map(|error| {
            let edit = error.advice.as_ref().map(|advice| (&advice.span, &advice.replacement));
            format!("{:?} {edit:?} {:?}", error.span, error.expected.texts)
        });
        let messages = tree.errors().iter().map(|error| error.message.clone()).collect();
        Seen { tree: shown.trim().into(), edits: edits.collect(), messages }
    };
    inputs.iter().map(seen).collect()
}

fn seen(rules: &str, input: &str) -> Seen {
    let subject = Subject::new(&format!("#[tree] grammar; {rules}"), "auto").unwrap();
    parse(&subject, &[input], true).remove(0)
}

#[test]
fn a_rule_with_the_name_of_a_manual_has_its_own_kind() {
    let rules = r#"pub All = { `<diff>` ";", `(two)` `B+` };
        `<diff>` = { `$n`, `<diff>` "-" `$n` }; `$n` = "n"; `(two)` = "a" "a"; `B+` = "b";"#;
    assert_eq!(seen(rules, "n-n;").tree, "(All (<diff> ($n n) - ($n n)) ;)");
    assert_eq!(seen(rules, "aab").tree, "(All ((two) a a) (B+ b))");
}

#[test]
fn a_macro_that_is_no_list_has_the_tree_of_its_plain_rule() {
    for (body, input) in [
        (r#"{ T, <left:M> "-" <right:T> }"#, "a-b-c"),
        (r#"{ T, M "*" T }"#, "a*b*c"),
        (r#"{ T, T Op M }"#, "a+b+c"),
        (r#"T ("-" T)*"#, "a-b-c"),
        (r#"T (Op T)*"#, "a+b+c"),
        (r#"<head:Op> <rest:T*>"#, "+ a b"),
        (r#"<head:T> <rest:T*>"#, "a b c"),
        (r#"<all:T+>"#, "a b"),
        (r#"Op T*"#, "+ a b"),
    ] {
        let common = r#"Op = "+"; Name = r"[a-z]";"#;
        let plain = format!(r#"pub S = M ";"; M: () = {}; {common}"#, body.replace('T', "Name"));
        let generic = body.replace('M', "M<T>");
        let generic = format!(r#"pub S = M<Name> ";"; M<T>: () = {generic}; {common}"#);
        let [plain, generic] = [plain, generic].map(|rules| seen(&rules, &format!("{input};")));
        assert!(plain.tree.starts_with("(S (M"), "{}", plain.tree);
        assert_eq!(generic, plain, "{body}");
    }
}

#[test]
fn a_macro_that_is_a_list_makes_no_node() {
    for (definition, input) in [
        (r#": () = T ("," T)*"#, "a , b , c"),
        (r#": () = T ("::" T)*"#, "a :: b"),
        (r#": () = T (By T)*"#, "a | b | c"),
        (r#": () = { T, M<T, By> By T }"#, "a | b | c"),
        (r#": () = (T ";")* T?"#, "a ; b"),
        (r#": () = Inner<T>; Inner<T>: () = T+"#, "a b"),
        (r#": Vec<T> = { T => vec![], <all:M<T, By>> "/" <last:T> => all }"#, "a / b / c"),
        (r#": Vec<T> = <all:(<T> ",")*> <last:T?> => all"#, "a , b"),
    ] {
        let rules = format!(r#"pub S = "[" M<r"[a-z]", "|">; M<T, By>{definition};"#);
        assert_eq!(seen(&rules, &format!("[{input}")).tree, format!("(S [ {input})"));
    }
}

#[test]
fn the_instances_of_a_macro_share_a_view() {
    let text = r#"#[tree] grammar; pub S = Part<"a"> Part<Name>;
        Part<T> = <key:Name> <values:T*> ";"; Name = r"[A-Z]";"#;
    let subject = Subject::new(text, "auto").unwrap();
    let rules = Rules::new(&subject.typed.bare, Some(spec(&subject.typed)));
    let views = views(&rules, &Shapes::new(&rules));
    assert_eq!(Vec::from_iter(views.iter().map(|view| &view.name)), ["S", "Part"]);
    assert_eq!(Vec::from_iter(views[1].accessors.keys()), ["key", "values"]);
}

#[test]
fn a_regex_is_not_called_after_a_macro_that_it_is_given_to() {
    for (rules, noun) in [
        (r#"At<r"[0-9]+">; At<T> = <@L> <T> <@R>;"#, "a number"),
        (r#"At<Word>; At<T> = T; #[inline] Word = r"[a-z]+";"#, "a name"),
        (r#"Amount<"+">; Amount<Unused> = r"[0-9]+";"#, "an amount"),
    ] {
        let messages = seen(&format!(r#"pub S: () = "=" {rules}"#), "=").messages;
        assert_eq!(messages, [format!("unexpected end of input; expected {noun}")], "{rules}");
    }
}

#[test]
fn a_regex_is_a_fixed_text_only_if_it_spells_its_name() {
    for (regex, name, is_fixed) in [
        ("(?i)begin", "begin", true),
        ("[Ss][Kk][Ii]", "SKI", true),
        ("end|END", "end", true),
        (r"\{%\s*endif\s*%\}", "{% endif %}", true),
        (r"(?i)order\s+by(?!\w)", "order by", true),
        ("<>|!=", "!=", true),
        (r"(#.*)?\r?\n", "\n", true),
        ("[[:alpha:]]+", "alpha", false),
        ("id[0-9]*", "id", false),
        ("(?P<word>[a-z]+)", "word", false),
        ("[0-9]+", "0", false),
        ("[0-9]+", "#", false),
    ] {
        let text = format!(r#"grammar; match {{ r"{regex}" => {name:?} }} pub S = {name:?};"#);
        let typed = lower::typed_grammar(&text, &Default::default()).0.unwrap();
        let terminal = &typed.bare.terminals.as_slice()[1];
        assert_eq!(terminal.text.as_deref(), is_fixed.then_some(name), "{regex}");
    }
}

/// A grammar in which `§0` to `§6` stand for the names of four rules and three terminals.
fn random_grammar(random: &mut Rng) -> String {
    let mut text = String::from(
        r#"#[tree] grammar;
        match { "k" => §4, r"[0-9]" => §5, r"[x-z]" => §6, "(", ")", ",", "+" }"#,
    );
    for rule in 0..5 {
        let own = if rule == 4 { "Macro<T>".into() } else { format!("§{rule}") };
        let atom = |random: &mut Rng| match random.usize(..10) {
            0..=2 if rule == 4 => "T".into(),
            0..=2 if rule < 3 => format!("§{}", random.usize(rule + 1..4)),
            3 if rule < 4 => format!("Macro<§{}>", random.usize(4..7)),
            4 => format!(r#""(" {} ")""#, if rule == 4 { "T" } else { "§0" }),
            _ => format!("§{}", random.usize(4..7)),
        };
        // The first alternative has no brackets, so it ends the recursion.
        let first = std::iter::repeat_with(|| atom(random)).find(|atom| !atom.contains('('));
        let mut alternatives = Vec::from_iter(first);
        for _ in 0..random.usize(..3) {
            let [one, other] = [atom(random), atom(random)];
            alternatives.push(match random.usize(..6) {
                0 => format!(r#"{own} "," {}"#, alternatives[0]),
                1 => format!(r#"<left:{own}> "+" {one}"#),
                2 => format!(r#"{one} ("," {other})+"#),
                3 => format!(r#""+" <all:({one})*> ",""#),
                4 => format!(r#"{one} @not("(") {other}"#),
                _ => format!("{one} {other}"),
            });
        }
        text += &format!("\n{own}: () = {{ {} }};", alternatives.join(", "));
    }
    // The name of a `pub` rule or of a macro must be a name in Rust.
    text + "pub Start = §0;"
}

#[test]
fn odd_names_change_no_tree_edit_or_verdict() {
    let plain = ["Aa", "Bb", "Cc", "Dd", "FF", "GG", "HH"].map(String::from);
    let mut odd = [
        "<a>", "<b>", "C++", "x*", "y?", "$1", "(y)", "@L", "@not(z)", "Aa<Bb>", "\"q\"", "'c'",
        "r#\"r\"#", "end", ";", "{", "}", "é é",
    ];
    let (random, mut counts) = (&mut Rng::with_seed(1), [0; 4]);
    for _ in 0..80 {
        let template = random_grammar(random);
        random.shuffle(&mut odd);
        let texts = [&plain[..], &odd.map(|name| format!("`{name}`"))].map(|names| {
            (0..7).fold(template.clone(), |text, at| text.replace(&format!("§{at}"), &names[at]))
        });
        let mut inputs = Vec::new();
        for _ in 0..40 {
            let tokens = (0..random.usize(1..6))
                .map(|_| random.choice(['k', '1', 'x', '(', ')', ',', '+']).unwrap());
            inputs.push(String::from_iter(tokens));
        }
        let inputs = Vec::from_iter(inputs.iter().map(String::as_str));
        let [with_plain, with_odd] = texts.each_ref().map(|text| {
            let seen = parse(&Subject::new(text, "lr1")?, &inputs, false);
            Some(Vec::from_iter(seen.into_iter().map(|seen| (seen.tree, seen.edits))))
        });
        assert_eq!(with_odd.is_some(), with_plain.is_some(), "{}", texts[1]);
        let pairs = with_odd.iter().flatten().zip(with_plain.iter().flatten());
        for ((odd, plain), input) in pairs.zip(&inputs) {
            assert_eq!(odd, plain, "{input} in {}", texts[1]);
        }
        counts[usize::from(with_plain.is_some())] += 1;
        for (_, edits) in with_plain.iter().flatten() {
            counts[2 + usize::from(edits.is_empty())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "refused, built, broken, valid: {counts:?}");
}
