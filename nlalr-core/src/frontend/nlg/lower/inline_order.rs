//! The order in which LALRPOP inlines rules. Ours must be the same, since `@L` and `@R` show it.
//!
//! It is the post-order of a depth-first search that takes roots in the order of their spelling,
//! and the symbols of a rule from last to first.

use super::expanded::{InstanceId, Instances, Term};
use crate::support::diagnostic::Diagnostic;
use crate::support::{IdVec, sort_by_key};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Pending,
    Open,
    Done,
}

/// The inline instances, each after those that it uses.
pub fn order(instances: &Instances) -> Result<Vec<InstanceId>, Diagnostic> {
    let instances = &instances.instances;
    let mut roots: Vec<_> = instances.ids().filter(|&id| instances[id].inline).collect();
    sort_by_key(&mut roots, |&id| instances[id].sort_key.as_str());
    let mut visits = IdVec::filled(instances.len(), Visit::Pending);
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        if visits[root] == Visit::Pending {
            visits[root] = Visit::Open;
            path.push((root, instances[root].parts()));
        }
        while let Some((id, parts)) = path.last_mut() {
            let Some(part) = parts.next_back() else {
                visits[*id] = Visit::Done;
                order.push(*id);
                path.pop();
                continue;
            };
            let Term::Instance(used) = part.term else { continue };
            match visits[used] {
                Visit::Pending if instances[used].inline => {
                    visits[used] = Visit::Open;
                    path.push((used, instances[used].parts()));
                }
                Visit::Open => {
                    // Groups and suffixes alone make no cycle, so it holds a written rule.
                    let mut open = path.iter().rev().map(|entry| &instances[entry.0]);
                    let rule = open.find(|one| one.is_written()).unwrap_or(&instances[used]).owner;
                    return Err(Diagnostic::error(format!("`{}` cannot be inlined", rule.text))
                        .primary(
                            rule.span,
                            "it uses itself, directly or through other inline rules",
                        )
                        .note("help: remove its `#[inline]`"));
                }
                _ => {}
            }
        }
    }
    Ok(order)
}
