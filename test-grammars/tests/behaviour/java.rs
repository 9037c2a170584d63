//! The Java example: each construct, and what is not Java. The generator's own tests look at its trees.

use crate::place;
use test_grammars::java;

/// Each line of `lines`, put in the place of the `…` in `frame`.
fn framed(frame: &str, lines: &str) -> Vec<String> {
    lines.trim().lines().map(|line| frame.replace('…', line.trim())).collect()
}

fn assert_parse(frame: &str, lines: &str) {
    for text in framed(frame, lines) {
        java::parse(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
    }
}

/// A `¦` stands before the token at which each line goes wrong.
fn assert_refused(frame: &str, lines: &str) {
    for marked in framed(frame, lines) {
        let text = marked.replace('¦', "");
        let (location, _) = place(java::parse(&text).expect_err(&text));
        assert_eq!(Some(location), marked.find('¦'), "{marked}");
    }
}

const MEMBER: &str = "class A { … }";
const STATEMENT: &str = "class A { void m() { … } }";
const EXPRESSION: &str = "class A { Object o = …; }";

#[test]
fn the_sample_has_its_outline() {
    assert_eq!(
        java::parse(include_str!("../../samples/Account.java")).unwrap().to_string(),
        "class Account
  field LIMIT
  method limit
  interface Entry
  record Deposit
  record Withdrawal
  field entries
  constructor Account
  method balance
calls: 5, casts: 1, lambdas: 1"
    );
}

#[test]
fn each_construct_is_counted_once() {
    for (text, counts) in [
        ("enum E { A { void m() {} }, B; E() { this(1); } }", [2, 2, 1, 0, 0]),
        ("@interface I { int v() default (int) 1L; }", [1, 1, 0, 1, 0]),
        ("record R() { R { f(new I() {}).g(); } }", [2, 1, 2, 0, 0]),
        ("void main() { x = (A) (B) a -> b -> (c) + (d) - (int) -e; }", [0, 1, 0, 3, 2]),
    ] {
        assert_eq!(java::parse(text).unwrap().counts(), counts, "{text}");
    }
}

#[test]
fn a_variable_may_be_assigned_to_in_parentheses() {
    assert_parse(
        STATEMENT,
        "(a) = 0; ((a.b)) += (c[0]) = (f().d) >>= (e);\nfor ((i) = 0; ; (i)++) {}",
    );
    assert_refused(STATEMENT, "(a + b) ¦= 0;\n(f()) ¦= 0;\n((A) a) ¦= 0;");
}

#[test]
fn compilation_units() {
    java::parse("").unwrap();
    assert_parse(
        "…",
        r#"@Deprecated package a.b;
        import a.B; import a.*; import static a.B.c; import static a.B.*; ; class C {} ;
        import module java.base; import module.a.B; import module module;
        import a.B; @C open module a.b { requires transitive static c; uses d.E; }
        module a { requires transitive; requires transitive transitive.b; exports to to to, c; }
        module open { opens a.b; opens c to d; provides a.B with c.D, with.E; }
        void main() { IO.println("hello"); }
        import module a; class B {} int c = 1; ; static void main() {} record D() {}
        module field; open method() {}"#,
    );
    assert_refused(
        "…",
        "class A {} ¦import b.C;
        package a; ¦void main() {}
        class A {} ¦}
        module a {} ¦class B {}
        import a.*¦.b;",
    );
}

#[test]
fn declarations() {
    assert_parse(
        MEMBER,
        "private static final transient volatile @B int a, b[] = {1, 2,}, c[][] = {{}, {,}};
        public abstract synchronized native strictfp int m()[] throws B, c.D;
        <T extends B & C<T>, @D U> @E T m(A this, final T a, int @F [] @G ... rest) {}
        class B { B(@C A A.this) {} <T> B(T t) { <T>this(); } B(A a) { a.<T>super(); } }
        A(int a) { if (a < 0) throw new B(); this.a = a; super(a); done(); }
        { a = 1; } static { b = 2; } ;
        sealed abstract class B<T> extends C implements D, E permits F, g.H {}
        non-sealed interface B extends C, D { int E = 1; default void m() {} private static void n() {} }
        enum B implements C { @D E, F(1) { }, ; B() {} } enum G { } enum H { , } enum I { ; }
        record B<T>(@C T a, int... b) implements D { public B { } static int c; }
        @interface B { int[] a() default {1, 2,}; C c() default @C; int D = 1; enum E {} }
        @B @c.D() @E(1) @F(a = 1, b = {@G, @H(i ? j : k)}) int a;
        java.util.@B Map<? extends @C D, ? super int[]>.@E Entry<?, F<G<H<I>>>> @J [] a;",
    );
    assert_refused(
        MEMBER,
        "volatile int m¦() {}
        native int a¦;
        static A¦() {}
        void a¦;
        interface B { protected ¦void m(); }
        ¦default void m() {}
        class B { B ¦{ } }
        A() { this(); this¦(); }
        void m() { super¦(); }
        void m(int a, A ¦this) {}
        B<int¦> a;
        B<¦> a;",
    );
}

#[test]
fn statements() {
    assert_parse(
        STATEMENT,
        "final var a = 1; int b, c[]; var _ = d; e.F<G>[] h; ; { }
        class B {} interface C {} enum D {} record E() {} final class F {}
        a: for (;;) { break; break a; continue; continue a; return; return 1; throw e; }
        if (a) b: while (c) for (;;) if (d) e(); else f(); else if (g) h();
        do a++; while (b); assert a; assert a : b; synchronized (a) { }
        for (int a = 0, b = 1; a < b; a++, --b) ; for (a = 0, f(); ; ) ; for (final var _ : c) ;
        try { } catch (final B | c.D _) { } try { } finally { }
        try (var a = b; c; this.d; e.f;) { } catch (G h) { } finally { }
        switch (a) { } switch (a) { case 1, 2: case B: c(); break; default: }
        switch (a) { case 1 -> b(); case 2 -> { } case null, default -> throw c; }
        switch (a) { case B _, C _ when d -> e(); case F<G>(var h, I(_, int j)) -> k(); }
        a = b; a.b += c; a[0] >>>= 1; a >>= 1; new B(); a.new B<>() { }; (a).b(); int.class.c();",
    );
    assert_refused(
        STATEMENT,
        "a ¦+ b;
        a.b¦;
        if (a) int ¦b;
        if (a) b(); else c(); ¦else d();
        try { } ¦a();
        try (B a¦) { }
        for (int a = 0 ¦: b) ;
        switch (a) { case 1 -> b(); case 2¦: c(); }
        static ¦int a;
        f() ¦= 1;
        ¦goto a;
        int ¦const;",
    );
}

#[test]
fn expressions() {
    assert_parse(
        EXPRESSION,
        "a || b && c | d ^ e & f == g != h < i >= j << k >> l >>> m + n - o * p / q % -+~!r++
        a ? b = c : d ? () -> e : f -> { }
        f((a, _) -> a, (var a, final var b) -> a, (@B int[] a, C<D>... e) -> a, _ -> 1)
        f(int[].class, void.class, a.B[][].class, a.B.this, B.super.c, super.d(), B.super.<C>e())
        f(a::b, a.b()::c, super::d, B.super::e, B<C>::<D>f, B<C>.D::new, int[]::new, B[]::clone)
        f(new int[1][2][], new @B C @D [1], new B<?>[] {c}, new int[] {1}[0], new <B>c.D<E>(f))
        f((int) a, (B<C>[]) a, (@B C) !a, (B & C) () -> a, (B) switch (a) { default -> 1; })
        a instanceof B && a instanceof int[] b && a instanceof final B c && a instanceof B(C d)
        switch (a) { case 1: yield b; default: yield (c); } + 1",
    );
    assert_refused(
        EXPRESSION,
        "(a, ¦int b) -> c
        (a, b) ¦+ c
        a + b ¦-> c
        a + b ¦= c
        new int[]¦
        new int[1] ¦{2}
        new int[1][][¦2]
        (a + b) ¦c
        _ ¦+ 1",
    );
}

#[test]
fn contextual_keywords_are_names_elsewhere() {
    let words = "exports module non open opens permits provides record requires sealed to \
        transitive uses var when with yield";
    let frame = "package ….…; class A { int …; void …(int …) { …: … = ….…(…) + …++; …[0]++; } }";
    assert_parse(frame, &words.replace(' ', "\n"));
    assert_parse(STATEMENT, "a = non-sealed; a = non-sealedness;\nwhen when; record(); var.B c;");
    assert_refused("class ¦… {}", "permits\nrecord\nsealed\nvar\nyield");
    assert_refused(MEMBER, "var ¦a = 1;\nint a = yield¦(1);");
}

#[test]
fn the_parts_of_a_token_must_touch() {
    assert_refused(EXPRESSION, "a > ¦> b\na >> ¦> b\na >/**/¦> b\na > ¦>= b");
    let error = java::parse("non - sealed class A {}").unwrap_err();
    assert_eq!(error.to_string(), "`non-sealed` is one word");
}

#[test]
fn literals_names_and_comments() {
    assert_parse(
        EXPRESSION,
        r#"f(0, 1__0L, 0x7f_FFl, 0_17, 0b1_0, true, false, null)
        f(1., .5, 1_0.0_1e-1_0, 1e3f, 09d, 2F, 0x1p3, 0x1.p-3f, 0X.8P+1D)
        f('a', '"', '\'', '\\', '\s', '\0', '\377', '\u00e9', '\uu00E9', 'é')
        f("", "\"'\\", "\1234", "\u2603 ☃ // /*")
        f('\u005c\u005c', '\u005c'', "\u005c"", "\u005c\u005c", "\\u", "\\u005c", "\\", "u005c")
        größe + $ + _a + 变量 + 𝑥1 + caf\u00e9 + \u0061
        /***/ a /* /* * / */"#,
    );
    java::parse("class A { // a\r String b = \"\"\" \r\n \"c\" \"\"d\\\n \\\"\"\" \"\"\"; } //")
        .unwrap();
    assert_refused(
        EXPRESSION,
        r#"1¦_
        0¦9
        0b1¦2
        0x1¦.8
        ¦''
        ¦'ab'
        ¦'\400'
        ¦"\q"
        ¦"\u005c"
        ¦"\u12"
        ""¦"a"""
        a ¦# b"#,
    );
}
