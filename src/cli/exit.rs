//! How the process ends: with status 0 after success, 1 for bad input and 2 for bad usage. If a
//! signal interrupts it, it deletes its unfinished files and then dies of that signal.

use crate::error::{Error, Result};
use crate::{console, platform};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const BAD_USAGE: i32 = 2;

/// Prints any error, and returns the exit status.
pub fn report(outcome: Result<()>) -> u8 {
    // An interrupt's clean-up makes the work fail. Wait to die of the signal, not of that error.
    while platform::is_interrupted() {
        std::thread::park();
    }
    match outcome {
        Ok(()) => SUCCESS,
        Err(error) => {
            console::note(error);
            FAILURE
        }
    }
}

/// Ends the process as clap does, for arguments that are wrong whatever the files hold.
pub fn bad_usage(error: Error) -> ! {
    console::note(error);
    std::process::exit(BAD_USAGE)
}

/// Installs a handler that deletes unfinished files on Ctrl-C or another terminating signal.
pub fn clean_up_on_interrupt() {
    // The lock on new files is never released, since other threads run on until the process ends.
    let clean_up = || std::mem::forget(platform::abandon_drafts());
    // If this fails, the worst that can happen is that a hidden temporary file is left behind.
    let _ = platform::on_interrupt(clean_up);
}
