//! Java's fields and methods, without bodies: every member needs a decision.

use super::{name, pick};
use fastrand::Rng;

/// Members, about `length` bytes in all.
pub fn text(length: usize) -> String {
    let (random, mut text) = (&mut Rng::with_seed(1), String::new());
    let ty = |random: &mut Rng| pick(random, &["int", "String", "Account"]);
    while text.len() < length {
        let is_field = random.bool();
        let own = if is_field { ["transient", "volatile"] } else { ["abstract", "synchronized"] };
        text += pick(random, &["    public ", "    private ", "    protected ", "    "]);
        for (modifier, odds) in [("static", 3), ("final", 3), (pick(random, &own), 8)] {
            if random.usize(..odds) == 0 {
                text += &format!("{modifier} ");
            }
        }
        let (first, second) = (name(random), name(random));
        text += &match (is_field, random.usize(..3)) {
            (true, 0) => format!("{} {first} = {};\n", ty(random), random.u32(..1000)),
            (true, _) => format!("{} {first};\n", ty(random)),
            (false, 0) => format!("{} {first}();\n", ty(random)),
            (false, 1) => format!("void {first}({} {second});\n", ty(random)),
            (false, _) => format!("{} {first}({} {second}, int size);\n", ty(random), ty(random)),
        };
    }
    text
}
