//! Names for functions and stacks that say which rule they serve, for backtraces and profiles.

use crate::backend::tables::{Layout, SlotId};
use crate::frontend::nlg::typed::{ActionId, Step, TypedGrammar};
use crate::grammar::{NonterminalId, Symbol};
use crate::support::IdVec;

/// A name holds this many characters of its rule's.
const LONGEST: usize = 32;

pub struct Names {
    /// Each rule's name as an identifier. They need not differ.
    pub rules: IdVec<NonterminalId, String>,
    /// The function of each action, named after the first rule that calls it.
    pub actions: IdVec<ActionId, String>,
    /// The field of each stack, named after the first rule that has it.
    pub stacks: IdVec<SlotId, String>,
}

impl Names {
    pub fn new(typed: &TypedGrammar, layout: &Layout) -> Self {
        let grammar = &typed.bare;
        let rules: IdVec<_, _> =
            grammar.nonterminals.iter().map(|rule| identifier(&rule.name)).collect();
        let mut actions = IdVec::filled(typed.actions.len(), String::new());
        for (production, reduction) in typed.reductions.entries() {
            for step in &reduction.steps {
                if let Step::Call(action, _) = *step
                    && actions[action].is_empty()
                {
                    actions[action] = format!(
                        "action{}_{}",
                        action.0, rules[grammar.productions[production].lhs]
                    );
                }
            }
        }
        for action in typed.actions.ids() {
            if actions[action].is_empty() {
                actions[action] = format!("action{}", action.0);
            }
        }
        let mut stacks =
            IdVec::filled(SlotId::FIRST_TYPED.0 as usize + layout.stacks.len(), String::new());
        stacks[SlotId::TOKENS] = "operands.tokens".into();
        stacks[SlotId::RECOVERIES] = "operands.recoveries".into();
        for (rule, name) in rules.entries() {
            let slot = layout.slot(Symbol::Nonterminal(rule));
            if stacks[slot].is_empty() {
                stacks[slot] = format!("stack{}_{name}", slot.0);
            }
        }
        Self { rules, actions, stacks }
    }
}

/// The words of ASCII in `name`, joined by `_`.
fn identifier(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut joined = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
    joined.truncate(LONGEST);
    joined
}
