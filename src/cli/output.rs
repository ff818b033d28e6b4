//! Printing that survives a closed pipe, where `println!` would panic.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use serde::Serialize;

use super::Failure;

/// Writes a result and a newline to standard output. A reader that has left, as `head` does, is no failure.
pub fn print(result: impl Display) -> Result<(), Failure> {
    match writeln!(io::stdout().lock(), "{result}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(result: &impl Serialize) -> Result<(), Failure> {
    print(serde_json::to_string(result)?)
}

/// Writes a message and a newline to standard error.
pub fn note(message: impl Display) {
    // There is nowhere left to say that this failed.
    writeln!(io::stderr().lock(), "{message}").ok();
}
