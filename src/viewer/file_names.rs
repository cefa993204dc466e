//! Names the files that the window writes without asking: captures and recordings.

use std::path::PathBuf;

/// The first of `player-0001.EXTENSION`, `player-0002.EXTENSION` and so on that is free in the
/// working folder.
pub fn next_numbered(extension: &str) -> PathBuf {
    let mut number = 1;
    loop {
        let path = PathBuf::from(format!("player-{number:04}.{extension}"));
        if !path.exists() {
            return path;
        }
        number += 1;
    }
}
