//! Programs for `language.nlg`.

use super::{name, pick};
use fastrand::Rng;

/// Functions, about `length` bytes in all.
pub fn text(length: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    while text.len() < length {
        let (function, first, second) = (name(random), name(random), name(random));
        text += &format!("/* Works out the {function}. */\nfn {function}({first}, {second}) ");
        text += &block(random, 0);
        text += "\n\n";
    }
    text
}

fn block(random: &mut Rng, depth: usize) -> String {
    let (mut text, indent) = (String::from("{\n"), "    ".repeat(depth));
    for _ in 0..random.usize(1..6) {
        let value = expression(random, 3);
        let statement = match random.usize(..if depth < 3 { 10 } else { 7 }) {
            0 | 1 => format!("let {} = {value};", name(random)),
            2 | 3 => format!("{} = {value};", name(random)),
            4 => format!("{}({value});", name(random)),
            5 => format!("return {value};"),
            6 => format!("// The {} is checked further down.", name(random)),
            7 => format!("if {value} {}", block(random, depth + 1)),
            8 => {
                format!("if {value} {} else {}", block(random, depth + 1), block(random, depth + 1))
            }
            _ => format!("while {value} {}", block(random, depth + 1)),
        };
        text += &format!("{indent}    {statement}\n");
    }
    text + &indent + "}"
}

fn expression(random: &mut Rng, depth: usize) -> String {
    let operators = ["||", "&&", "==", "!=", "<", ">=", "+", "+", "-", "*", "/", "%"];
    match random.usize(..if depth == 0 { 6 } else { 14 }) {
        0..3 => name(random),
        3 | 4 => random.u32(..1000).to_string(),
        5 => pick(random, &["true", "false", "\"some text\""]).into(),
        6 => format!("{}{}", pick(random, &["-", "!"]), expression(random, 0)),
        7 => format!("({})", expression(random, depth - 1)),
        8 => format!(
            "{}({}, {})",
            name(random),
            expression(random, depth - 1),
            expression(random, 0)
        ),
        _ => {
            let operator = pick(random, &operators);
            format!(
                "{} {operator} {}",
                expression(random, depth - 1),
                expression(random, depth - 1)
            )
        }
    }
}
