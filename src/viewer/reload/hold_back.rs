//! How long to wait before showing a reloaded scene, in case it was read in the middle of a save.

use std::time::Duration;

use crate::files::{Sources, Stamp};
use crate::platform::Writers;

/// A slow save or a `git checkout` removes a file for less than this. Longer means it was deleted.
const MISSING_FILE_TIME: Duration = Duration::from_secs(2);
/// A file that has kept its size for this long is taken to be whole.
const SETTLING_TIME: Duration = Duration::from_millis(750);

/// The time is zero for an ordinary save: one that sent a file event, loads, and looks complete.
pub fn hold_back_time(
    last_good: &Sources,
    now: &Sources,
    has_loaded: bool,
    has_file_event: bool,
) -> Duration {
    if has_lost_a_file(last_good) {
        MISSING_FILE_TIME
    } else if !has_loaded || !has_file_event || may_have_a_partial_file(last_good, now) {
        SETTLING_TIME
    } else {
        Duration::ZERO
    }
}

fn has_lost_a_file(last_good: &Sources) -> bool {
    last_good
        .files
        .iter()
        .any(|(file, stamp)| stamp.is_some() && !file.exists())
}

fn may_have_a_partial_file(last_good: &Sources, now: &Sources) -> bool {
    now.files.iter().any(|(file, stamp)| {
        let before = last_good.files.get(file).copied().flatten();
        stamp.is_some_and(|stamp| may_be_partial(before, stamp))
    })
}

fn may_be_partial(before: Option<Stamp>, now: Stamp) -> bool {
    match before {
        Some(before) => is_much_shorter(now.bytes, before.bytes),
        // There is no earlier size to go by.
        None => !Writers::CAN_TELL,
    }
}

/// Whether a file has shrunk by more than a twentieth, and by more than a comment's `# `.
fn is_much_shorter(bytes: u64, before: u64) -> bool {
    before.saturating_sub(bytes) > (before / 20).max(2)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::platform::Disk;

    #[test]
    fn only_a_save_that_looks_whole_is_shown_at_once() {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("input.toml");
        let sources_after_saving = |content: &str| {
            fs::write(&file, content).unwrap();
            let mut sources = Sources::default();
            sources.add_file(&Disk, &file);
            sources
        };
        let first = sources_after_saving("[play]\n# happy = 1\n");
        let uncommented = sources_after_saving("[play]\nhappy = 1\n");
        let wait = |now, has_loaded, has_file_event| {
            hold_back_time(&first, now, has_loaded, has_file_event)
        };
        assert_eq!(wait(&uncommented, true, true), Duration::ZERO);
        assert_eq!(wait(&uncommented, false, true), SETTLING_TIME);
        assert_eq!(wait(&uncommented, true, false), SETTLING_TIME);
        let shorter = sources_after_saving("[play]\n");
        assert_eq!(wait(&shorter, true, true), SETTLING_TIME);
        fs::remove_file(&file).unwrap();
        assert_eq!(wait(&Sources::default(), true, true), MISSING_FILE_TIME);
    }
}
