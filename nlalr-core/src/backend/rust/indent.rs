//! Indents a module. The emitters write flush left, and open and close a level only at a line's ends.

use crate::frontend::nlg::syntax::line_starts_in_code;

/// `module` with `unit` before a line for each level that it is in. Literals stay as they are.
pub fn indented(module: &str, unit: &str) -> String {
    let mut starts = line_starts_in_code(module);
    starts.push(module.len());
    let (mut out, mut depth) = (String::with_capacity(2 * module.len()), 0usize);
    for bounds in starts.windows(2) {
        let line = module[bounds[0]..bounds[1]].trim_start_matches([' ', '\t']);
        // The author's lines begin with a comment, and their brackets are theirs.
        let is_code = !line.starts_with('/');
        if is_code && line.starts_with(['}', ']']) {
            depth = depth.saturating_sub(1);
        }
        if line.len() > 1 {
            (0..depth).for_each(|_| out.push_str(unit));
        }
        out.push_str(line);
        depth += usize::from(is_code && line.trim_end().ends_with(['{', '[']));
    }
    out
}

#[test]
fn literals_and_the_authors_brackets_move_nothing() {
    let module = "fn f() {\n/* g:1 */ if x { \"a\n}\" \n/* g:2 */ }\n\n}\n";
    let expected = "fn f() {\n  /* g:1 */ if x { \"a\n}\" \n  /* g:2 */ }\n\n}\n";
    assert_eq!(indented(module, "  "), expected);
}
