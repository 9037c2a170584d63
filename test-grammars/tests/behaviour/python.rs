//! The Python example. `scripts/python-against-ast` compares it with `ast.parse` on real files.

use test_grammars::python::parse;

fn assert_counts(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(
            parse(text).map(|counts| counts.to_string()),
            Ok(expected.to_string()),
            "{text}"
        );
    }
}

fn assert_refused(texts: &[&str]) {
    for text in texts {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn the_sample_has_its_statements() {
    assert_counts(&[(
        include_str!("../../samples/stock.py"),
        "AnnAssign=2 Assign=1 AugAssign=1 Call=5 ClassDef=1 Expr=2 For=1 FunctionDef=1 \
         ImportFrom=1 Match=1 TypeAlias=1",
    )]);
}

#[test]
fn indentation_makes_blocks() {
    assert_counts(&[
        ("", ""),
        ("\u{feff}if a:\r\n\tpass\r\n # c\r\nelif (b\r\n): pass; pass;", "If=2 Pass=3"),
        ("a = 1 + \\\n  2", "Assign=1"),
    ]);
    assert_refused(&[" a", "if a:\nb", "if a:\n    b\n  c", "if a:\n\tb\n        c", "a \\\n"]);
}

#[test]
fn a_lone_backslash_takes_the_indentation_of_the_next_line() {
    assert_counts(&[("if a:\n\\\n  b\n\\\r\n\\\n  c\nelse: d", "Expr=3 If=1")]);
    assert_counts(&[("if a:\n  b\n  \\\n      c\nelse: d", "Expr=3 If=1")]);
    assert_refused(&["\\\n  a", "if a:\n\\\nb"]);
}

#[test]
fn soft_keywords_are_names_too() {
    assert_counts(&[
        ("match (a)", "Call=1 Expr=1"),
        ("match (a):\n case (b): case (c)", "Call=1 Expr=1 Match=1"),
        ("match [a]: b", "AnnAssign=1"),
        ("match -a, *b:\n case _: _ = type", "Assign=1 Match=1"),
        ("type type[type] = type(type)", "Call=1 TypeAlias=1"),
    ]);
}

#[test]
fn only_targets_are_assigned_to() {
    assert_counts(&[
        ("a, (b.c, *[d]), f()[0] = () = e, f", "Assign=1 Call=1"),
        ("(a): b; (a.b) += 1; del (a, [b]), c", "AnnAssign=1 AugAssign=1 Delete=1"),
        ("with (a as b, c): pass\nwith (a, b) as c, (d).e: pass", "Pass=2 With=2"),
    ]);
    assert_refused(&["f() = 1", "a, 1 = b", "a, b += 1", "[a]: b", "del *a", "(a.b := 1)"]);
}

#[test]
fn patterns_are_no_expressions() {
    let case = |pattern| format!("match a:\n case {pattern}: pass");
    for pattern in ["A(b, c=[*_]) | d.e as f", "{-1+2j: a, b.c: _, **d}", "a, *b"] {
        assert_counts(&[(&case(pattern), "Match=1 Pass=1")]);
    }
    for pattern in ["a + b", "1 + 2", "a as _", "{**_}", "{a: b}", "A(b=c, d)", "*a", "a[0]"] {
        assert_refused(&[&case(pattern)]);
    }
}

#[test]
fn parameters_and_arguments_have_an_order() {
    assert_counts(&[
        ("def f(a, b=1, /, c=2, *d: *e, g, **h,): pass", "FunctionDef=1 Pass=1"),
        ("f(*a, b, c=1, *d, **e, g=lambda *, a: 1)", "Call=1 Expr=1"),
    ]);
    assert_refused(&["lambda a=1, b: 1", "lambda *: 1", "lambda /: 1", "f(a=1, b)", "f(**a, *b)"]);
}

#[test]
fn f_strings_nest() {
    assert_counts(&[
        (r#"f"{{g()}} {g("}")!r:'>{g()}} {a[1:2]=} {a:=5} {(lambda: 1)()}""#, "Call=3 Expr=1"),
        (r"f'\N{DIGIT ONE} \{g()}' rf'\N{g()}'", "Call=2 Expr=1"),
        ("f'''a''{\n g() # }\n}'b\n''' f'{f'{f'{g()}'}'}'", "Call=2 Expr=1"),
    ]);
    assert_refused(&["f'{}'", "f'}'", "f'{a'", "f'{a!x}'", "f'{a:'}'", "f'{lambda:{1}}'", "f'\n'"]);
}

#[test]
fn literals_are_checked() {
    assert_counts(&[(r"0_0, 09.5, 1_0e-1j, 0xf_f, 1if é else r'\x' '', b'\u'", "Expr=1")]);
    assert_refused(&["07", "1_", "1__0", r"'\x1'", r"'\U00110000'", "b'é'", "b'' ''", "'''a'"]);
}
