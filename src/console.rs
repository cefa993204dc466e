//! Writes to the terminal. Results go to standard output and everything else to standard error.
//! Unlike `println!`, nothing here panics when its stream has been closed.

use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::render::{Method, Renderer};

/// Prints a command's result.
pub fn print(result: impl Display) -> Result<()> {
    match writeln!(io::stdout(), "{}", as_lines(result)) {
        Ok(()) => Ok(()),
        // A reader such as `head` closes the pipe when it has enough, which is no failure.
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(cause) => Err(Error::new(format!("cannot print the result: {cause}"))),
    }
}

/// Prints an error, a warning or a progress message.
pub fn note(message: impl Display) {
    // There is nowhere left to report a failure.
    let _ = writeln!(io::stderr(), "{}", as_lines(message));
}

/// Escapes whatever a terminal would obey and not show, since names come from other people's files.
/// The escapes are JSON's, so JSON keeps its meaning.
pub fn as_line(text: &str) -> String {
    let mut line = String::new();
    for letter in text.chars() {
        let reorders_text = matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if (letter.is_control() && letter != '\t') || reorders_text {
            line += &format!("\\u{:04x}", u32::from(letter));
        } else {
            line.push(letter);
        }
    }
    line
}

fn as_lines(text: impl Display) -> String {
    text.to_string().split('\n').map(as_line).join("\n")
}

/// Prints each warning once, however often it comes up.
#[derive(Default)]
pub struct Warnings {
    shown: HashSet<String>,
}

impl Warnings {
    /// Returns whether any of them was new.
    pub fn show<'a>(&mut self, warnings: impl IntoIterator<Item = &'a Error>) -> bool {
        let count_before = self.shown.len();
        for text in warnings.into_iter().map(Error::as_warning) {
            if self.shown.insert(text.clone()) {
                note(text);
            }
        }
        self.shown.len() > count_before
    }
}

/// Names the graphics driver and says whether the CPU or the GPU blends the shapes, after the first
/// picture and whenever that changes.
pub struct MethodNote {
    is_wanted: bool,
    shown: Option<Method>,
}

impl MethodNote {
    pub fn new(is_wanted: bool) -> Self {
        Self {
            is_wanted,
            shown: None,
        }
    }

    pub fn show(&mut self, renderer: &Renderer) {
        if self.is_wanted
            && let Some(method) = renderer.last_method()
            && self.shown.replace(method) != Some(method)
        {
            note(renderer.driver.note_on(method));
        }
    }
}
