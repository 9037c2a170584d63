//! Where the specification's rules allow several trees, or tell them apart only far ahead.

use crate::{in_method, with_java};
use nlalr_core::backend::interpret::{Node, NodeId, Tree};
use nlalr_core::grammar::Grammar;

/// The tokens under `node`, without blanks. Those of each phrase of `rule` go to `found`, inner
/// phrases first.
fn collect(
    grammar: &Grammar,
    tree: &Tree,
    node: NodeId,
    rule: &str,
    found: &mut Vec<String>,
) -> String {
    match &tree.nodes[node] {
        Node::Token { text, .. } => text.to_string(),
        Node::Phrase { production, children } => {
            let parts = children.iter().map(|&child| collect(grammar, tree, child, rule, found));
            let text = String::from_iter(parts);
            if grammar.nonterminals[grammar.productions[*production].lhs].name == rule {
                found.push(text.clone());
            }
            text
        }
    }
}

/// Statements, a rule, and all the phrases of that rule in them.
const CASES: &[(&str, &str, &[&str])] = &[
    // A type is taken for a class.
    ("A a; a.B<C> b;", "UnannClassType", &["A", "a.B<C>"]),
    ("A a; B[] b;", "UnannInterfaceType", &[]),
    ("A a; B[] b;", "UnannTypeVariable", &[]),
    ("x = (A<B>[]) a;", "ClassType", &["B", "A<B>"]),
    ("x = (A<B>[]) a;", "TypeVariable", &[]),
    ("x = (A & B) a;", "InterfaceType", &["B"]),
    // A name before a dot is taken for an expression, unless only a type fits.
    ("a.b.c();", "ExpressionName", &["a.b"]),
    ("a.b.c();", "AmbiguousName", &["a"]),
    ("a.b(); a.b.c();", "TypeName", &[]),
    ("f(a.B.class, a.C.this, D.super.e());", "TypeName", &["a.B", "a.C", "D"]),
    ("f(a.B::c);", "ReferenceType", &["a.B"]),
    // Labels.
    ("switch (x) { case A() -> {} case a.B() -> {} }", "RecordPattern", &["A()", "a.B()"]),
    ("switch (x) { case A(B()) -> {} case C(d) -> {} }", "MethodInvocation", &["C(d)"]),
    ("switch (x) { case null -> {} case 1 -> {} }", "CaseConstant", &["1"]),
    ("switch (x) { case A a when b -> c -> d; }", "LambdaExpression", &["c->d"]),
    ("switch (x) { case A a when (b) -> c -> d; }", "LambdaExpression", &["c->d"]),
    ("switch (x) { case A a when b ? c : d -> e -> f; }", "Guard", &["whenb?c:d"]),
    ("switch (x) { case A a when f(b -> c) -> d; }", "LambdaExpression", &["b->c"]),
    ("switch (x) { case when when when when -> {} }", "TypePattern", &["whenwhen"]),
    // A lambda's body goes as far as it can.
    ("x = (A) a -> b + c * d;", "LambdaBody", &["b+c*d"]),
    ("x = (A) a -> b ? c : d++;", "LambdaBody", &["b?c:d++"]),
    ("x = (A) a -> b instanceof C c && d;", "LambdaBody", &["binstanceofCc&&d"]),
    // Type arguments or comparisons.
    ("x = a instanceof B<C> d;", "TypePattern", &["B<C>d"]),
    ("f(a < b, c > d);", "TypeArguments", &[]),
    ("f(a < b, c > ::d);", "TypeArguments", &["<b,c>"]),
    ("A<B<C<D>>> a = b < c >> d >>> e;", "ShiftExpression", &["b", "c", "c>>d", "c>>d>>>e"]),
    // Casts or parentheses.
    ("x = (a) - b + (int) - c + (D) (e) + (f)[0];", "CastExpression", &["(int)-c", "(D)(e)"]),
    ("f((a & b) + c, (A & B) c, (a < b), (A<B>) c);", "CastExpression", &["(A&B)c", "(A<B>)c"]),
    // Statements.
    ("if (a) if (b) c(); else d();", "IfThenStatement", &["if(a)if(b)c();elsed();"]),
    ("yield (a); yield ++b; yield++; yield = c;", "YieldStatement", &["yield(a);", "yield++b;"]),
    ("a[b] = c; a[] b = c; a.b<c> d;", "LocalVariableType", &["a[]", "a.b<c>"]),
    // Modifiers.
    ("class A { static final B c; final static B d() {} }", "FieldModifier", &["static", "final"]),
    ("class A { @B int c; @D <T> @E int f() {} }", "MethodModifier", &["@D"]),
    ("@A int a = (@B int) b;", "PrimitiveType", &["@Bint"]),
];

#[test]
fn each_phrase_is_read_as_the_specification_means_it() {
    with_java(|grammar, parser| {
        let is_misread = |&(statements, rule, wanted): &(&str, &str, &[&str])| {
            assert!(grammar.nonterminals.iter().any(|known| known.name == rule), "{rule}");
            let (text, mut found) = (in_method(statements), Vec::new());
            let tree = parser.parse_text(0, &text).tree.expect(statements);
            collect(grammar, &tree, tree.root, rule, &mut found);
            (found != wanted).then(|| format!("{rule} in `{statements}`: {found:?}"))
        };
        assert_eq!(Vec::from_iter(CASES.iter().filter_map(is_misread)), [""; 0]);
    });
}
