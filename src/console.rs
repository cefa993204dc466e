//! The terminal: results on standard output, all else on standard error, and no panic when either is closed.

use std::fmt::Display;
use std::io::{self, Write};

use crate::error::{Error, Result};

/// Prints a result. A reader that has gone away, as `head` does, is no failure.
pub fn print(result: impl Display) -> Result<()> {
    match writeln!(io::stdout(), "{result}") {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot print the result: {cause}")))
        }
        _ => Ok(()),
    }
}

pub fn note(message: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{message}");
}

/// Prints each warning once.
#[derive(Default)]
pub struct Warnings(Vec<String>);

impl Warnings {
    /// Returns whether any was new.
    pub fn show<'a>(&mut self, warnings: impl IntoIterator<Item = &'a Error>) -> bool {
        let known = self.0.len();
        for warning in warnings.into_iter().map(Error::as_warning) {
            if !self.0.contains(&warning) {
                note(&warning);
                self.0.push(warning);
            }
        }
        self.0.len() > known
    }
}
