//! `nlalr parse --json`: the lossless tree of any input, and its errors.

use super::input::Decoded;
use nlalr_core::backend::describe::Shapes;
use nlalr_core::backend::interpret::{Diagnosis, Event, KindNumber, LosslessTree};
use serde_json::{Value, json};
use std::fmt::Write as _;

/// The JSON object, and whether it has no error. It is written piece by piece, since a tree can be
/// deeper than the call stack.
pub fn json(
    tree: &LosslessTree<'_, KindNumber>,
    shapes: &Shapes,
    input: &Decoded,
) -> (String, bool) {
    let names =
        Vec::from_iter(shapes.kinds.iter().map(|kind| Value::from(&*kind.name).to_string()));
    let (mut out, mut comma) = (String::from(r#"{"tree":"#), "");
    for event in tree.root().walk() {
        let (Event::Enter(node) | Event::Leaf(node)) = event else {
            (out, comma) = (out + "]}", ",");
            continue;
        };
        let (KindNumber(kind), is_root) = (node.kind(), node == tree.root());
        let [start, end] = [node.span().start, node.span().end].map(|offset| input.in_file(offset));
        // Writing to a string cannot fail.
        let _ = write!(
            out,
            r#"{comma}{{"kind":{},"start":{},"end":{end}"#,
            names[kind],
            if is_root { 0 } else { start }
        );
        if let Some(name) =
            node.field_number().and_then(|number| shapes.fields.get_index(number - 1))
        {
            let _ = write!(out, r#","name":{}"#, Value::from(&**name));
        }
        out += if node.is_missing() { r#","missing":true"# } else { "" };
        out += if node.is_leaf() { "}" } else { r#","children":["# };
        comma = if node.is_leaf() { "," } else { "" };
        if is_root && start > 0 {
            // The byte-order mark.
            let _ = write!(out, r#"{{"kind":{},"start":0,"end":{start}}}"#, names[0]);
            comma = ",";
        }
    }
    let invalid = input.invalid.map(|offset| input.in_file(offset)).map(|start| {
        json!({
            "start": start,
            "end": start + 1,
            "message": "the file is not valid UTF-8",
            "labels": [],
            "notes": [],
            "advice": null,
            "expected": [],
            "can_end": false,
            "unfinished": false,
        })
    });
    // An error at that byte would quote its stand-in.
    let others = tree.errors().iter().filter(|own| Some(own.span.start) != input.invalid);
    let errors = Vec::from_iter(invalid.into_iter().chain(others.map(|own| error(own, input))));
    let is_sound = errors.is_empty();
    (out + r#","errors":"# + &Value::from(errors).to_string() + "}\n", is_sound)
}

fn error(diagnosis: &Diagnosis, input: &Decoded) -> Value {
    let Diagnosis { span, message, labels, notes, advice, expected, is_unfinished, .. } =
        diagnosis.clone().map_location(|offset| input.in_file(offset));
    let labels = labels.iter().map(
        |label| json!({"start": label.span.start, "end": label.span.end, "message": label.message}),
    );
    json!({
        "start": span.start,
        "end": span.end,
        "message": message,
        "labels": Vec::from_iter(labels),
        "notes": notes,
        "advice": advice.map(|advice| {
            json!({"start": advice.span.start, "end": advice.span.end, "text": advice.replacement, "message": advice.message})
        }),
        "expected": expected.terminals,
        "can_end": expected.end,
        "unfinished": is_unfinished,
    })
}
