//! The command's streams and its exit status.

use crate::render::{self, ColorChoice, Rendered};
use nlalr_core::support::diagnostic::Diagnostic;
use std::io::{self, Write};

/// An exit status other than success. Its cause has been printed.
#[derive(Clone, Copy)]
pub enum Exit {
    /// A fault in the grammar or in the input.
    Fault = 1,
    /// A wrong call, or a file that cannot be read or written.
    WrongCall = 2,
}

/// Writes to standard error.
pub fn show(messages: &Rendered) {
    // If that stream is closed, there is nowhere left to say so.
    let _ = io::stderr().write_all(messages.text(ColorChoice::Auto.applies(false)).as_bytes());
}

pub fn wrong_call(message: String) -> Exit {
    show(&render::message(Diagnostic::error(message)));
    Exit::WrongCall
}

/// Writes to standard output. A reader that has seen enough, such as `head`, is no fault.
pub fn print(text: &str) -> Result<(), Exit> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(wrong_call(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
