//! How the process ends: with status 0 after success, 1 for bad input and 2 for bad usage.

use crate::error::{Error, Result};
use crate::{console, files};

const SUCCESS: u8 = 0;
const FAILURE: u8 = 1;
const BAD_USAGE: i32 = 2;
/// What a shell reports of a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Prints any error, and gives the exit status.
pub fn report(outcome: Result<()>) -> u8 {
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

/// Has Ctrl-C delete any unfinished files.
pub fn clean_up_on_interrupt() {
    // If this fails, the worst that can happen is that a hidden draft is left behind.
    let _ = ctrlc::set_handler(|| {
        let _no_more_drafts = files::abandon_drafts();
        std::process::exit(INTERRUPTED)
    });
}
