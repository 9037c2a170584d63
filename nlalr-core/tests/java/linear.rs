//! Ten times the input costs about ten times the steps.

use crate::{in_method, with_java};

/// Each shape is a statement in five parts, of which the second and the fourth are repeated.
fn assert_linear(shapes: &[[&str; 5]]) {
    with_java(|_, parser| {
        for shape @ [before, opener, middle, closer, after] in shapes {
            let work = [1_000, 10_000, 100_000].map(|levels| {
                let (openers, closers) = (opener.repeat(levels), closer.repeat(levels));
                let text = in_method(&format!("{before}{openers}{middle}{closers}{after}"));
                let outcome = parser.parse_text(0, &text);
                assert_eq!(outcome.errors, [], "{levels} levels of {shape:?}");
                outcome.trace.len() + outcome.lookahead_steps + outcome.trial_steps
            });
            println!("{work:?} on {shape:?}");
            assert!(work.windows(2).all(|pair| pair[1] <= 11 * pair[0]), "{work:?} on {shape:?}");
        }
    });
}

#[test]
fn nested_casts() {
    assert_linear(&[["x = ", "(A) ", "a", "", ";"], ["x = ", "(a.B<C>) (", "a", ")", ";"]]);
}

#[test]
fn nested_parentheses() {
    assert_linear(&[
        ["x = ", "(", "a", ")", ";"],
        ["x = ", "(a < ", "a", ")", ";"],
        ["", "(", "a", ")", " = 0;"],
    ]);
}

#[test]
fn nested_generics() {
    assert_linear(&[
        ["", "A<", "B", ">", " x;"],
        ["x = (", "A<", "B", ">", ") a;"],
        ["f(", "A<B, ", "C", ">", "::m);"],
        ["f(", "a < b, ", "c", "", ");"],
    ]);
}
