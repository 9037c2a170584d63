//! The runtime's numbers for terminals and actions.

use crate::grammar::TerminalId;
use crate::lr::automaton::Action;
use nlalr_runtime::internal::{self as runtime, ActionCodes};

/// The runtime's number for `terminal`.
#[inline(always)]
pub fn terminal_code(terminal: TerminalId) -> u32 {
    terminal.0 + runtime::Terminal::END.0
}

#[inline(always)]
pub fn action_code(codes: ActionCodes, action: Action) -> u32 {
    codes.encode(match action {
        Action::Shift(state) => runtime::Action::Shift(codes.state(state.0)),
        Action::Reduce(production) => runtime::Action::Reduce(runtime::Production(production.0)),
        Action::Accept => runtime::Action::Accept,
        Action::Scan(scanner) => runtime::Action::Scan(runtime::Scan(scanner.0)),
    })
}
