//! What `#[tree]` adds to a module: the kinds, the views, and the function that grows a tree.

use super::context::Context;
use super::statics::Statics;
use super::text::emit;
use crate::backend::describe::{Accessor, Kind, Rules, Shapes, View, views};
use crate::frontend::nlg::syntax::is_name;

/// The public module `tree`.
pub fn declare(
    out: &mut String,
    context: &Context<'_>,
    rules: &Rules,
    shapes: &Shapes,
    attributes: &str,
) {
    let prefix = context.prefix;
    let (mut variants, mut all, mut names) = (String::new(), String::new(), Vec::new());
    for Kind { name, variant } in &shapes.kinds {
        emit!(variants, "#[doc = {:?}]\n{variant},", format!("`` {} ``", name.escape_debug()));
        emit!(all, "Self::{variant},");
        names.push(name);
    }
    let text = if context.typed.header.bytes { "[u8]" } else { "str" };
    emit!(
        out,
        "/// The lossless trees of this grammar.
{attributes}
pub mod tree {{
use super::{prefix}runtime;
/// The rule or the terminal of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u16)]
pub enum Kind {{\n{variants}}}
impl Kind {{
/// Every kind, in the order of their numbers.
pub const ALL: &'static [Self] = &[\n{all}];
/// Its name in the grammar.
pub fn name(self) -> &'static str {{
const NAMES: &[&str] = &{names:?};
NAMES[self as usize]
}}
}}
impl {prefix}runtime::tree::Syntax for Kind {{
type Text = {text};
#[inline]
fn from_number(number: u16) -> Option<Self> {{
Self::ALL.get(number as usize).copied()
}}
}}
/// The tree of a text, and its errors.
pub type Tree<'input> = {prefix}runtime::tree::Tree<'input, Kind>;
/// A node or a leaf.
pub type Node<'tree> = {prefix}runtime::tree::Node<'tree, Kind>;
/// A typed view of each rule.
pub mod view {{"
    );
    let views = views(rules, shapes);
    for View { rule, name, kinds, accessors } in &views {
        let about = format!("A phrase of the rule `` {} ``.", rule.escape_debug());
        let kinds = Vec::from_iter(kinds.iter().map(|kind| kind.to_string())).join(" ");
        emit!(out, "super::{prefix}runtime::tree_view! {{\n{about:?} {name}<'tree> [{kinds}]");
        for (method, Accessor { field, is_list, view }) in
            accessors.iter().filter(|(method, _)| is_name(method) && *method != "_")
        {
            let count = if *is_list { "many" } else { "one" };
            let item = view.map_or("super::Node", |index| &views[index].name);
            emit!(out, "({count} {method} {field} {item}<'tree>)");
        }
        emit!(out, "}}");
    }
    emit!(out, "}}\n}}");
}

/// The shapes, and the function that all `pub` rules share.
pub fn implement(out: &mut String, context: &Context<'_>, shapes: &Shapes) {
    let Context { typed, prefix, runtime, .. } = context;
    let mut statics = Statics { out, prefix, runtime };
    let fields = [
        format!("tokens: {}", statics.array("TOKEN_KINDS", &shapes.tokens)),
        format!("roots: &{:?}", shapes.roots),
        format!("productions: {}", statics.array("SHAPES", &shapes.productions)),
        format!("roles: {}", statics.array("ROLES", &shapes.roles)),
    ];
    statics.accessor("shapes", "Shapes", &fields);
    let code = context.code();
    let (text, number, terminals) =
        (&context.types.input, context.number(), typed.bare.terminals.len() + 1);
    emit!(
        out,
        "#[inline(always)]
fn {prefix}bare_tables() -> &'static {runtime}::ParseTables<'static> {{
const {prefix}TABLES: &{runtime}::ParseTables<'static> = &{prefix}tables().without_values(&[0; {terminals}]);
{prefix}TABLES
}}
fn {prefix}tree<'input>({prefix}start: {number}, input: {text}) -> tree::Tree<'input> {{
{runtime}::tree({code}, {prefix}language({prefix}start), {prefix}bare_tables, {prefix}lexer, {prefix}shapes, (input, input))
}}"
    );
}
