//! Cheap fingerprints that tell whether a file or a folder has changed, without relying on events
//! from the system.

use std::fs::Metadata;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

/// Changes whenever a file does, or whenever its path comes to lead to another file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stamp {
    pub bytes: u64,
    pub identity: Identity,
    modified: Option<SystemTime>,
    /// When the file last changed in any way. On Unix, `cp -p` and `mv` keep `modified`, but they
    /// cannot keep this.
    changed: Option<SystemTime>,
    /// Only for a small file whose times are whole seconds, as on FAT and many network drives.
    /// There, two saves within a second that only move a `#` change nothing else.
    content_hash: Option<u64>,
}

/// Tells a file or a folder from another that took its name.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Identity {
    /// 0 where the system has none.
    inode: u64,
    created: Option<SystemTime>,
}

impl Stamp {
    /// `None` where there is no such file.
    pub fn of(path: &Path) -> Option<Self> {
        /// Room for any scene file that is edited by hand.
        const MAX_HASHED_BYTES: u64 = 1 << 16;
        let metadata = path.metadata().ok()?;
        let changed = time_of_change(&metadata);
        let mut content_hash = None;
        if metadata.is_file()
            && metadata.len() <= MAX_HASHED_BYTES
            && changed.is_none_or(is_a_whole_second)
        {
            content_hash = std::fs::read(path).ok().map(hash_of);
        }
        Some(Self {
            bytes: metadata.len(),
            identity: Identity {
                inode: inode(&metadata),
                created: metadata.created().ok(),
            },
            modified: metadata.modified().ok(),
            changed,
            content_hash,
        })
    }
}

/// Changes whenever a folder gains or loses an entry that is not hidden.
/// The folder's own time would not do: some file systems leave it alone.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FolderStamp(u64);

impl FolderStamp {
    /// `None` where there is no such folder.
    pub fn of(folder: &Path) -> Option<Self> {
        let entries = std::fs::read_dir(Path::new(".").join(folder)).ok()?;
        // A sum, because the entries come in no fixed order.
        let mut sum: u64 = 0;
        for entry in entries.flatten() {
            let name = entry.file_name();
            if !name.as_encoded_bytes().starts_with(b".") {
                sum = sum.wrapping_add(hash_of(name));
            }
        }
        Some(Self(sum))
    }
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn is_a_whole_second(time: SystemTime) -> bool {
    time.duration_since(UNIX_EPOCH)
        .is_ok_and(|since| since.subsec_nanos() == 0)
}

#[cfg(unix)]
fn inode(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

#[cfg(not(unix))]
fn inode(_: &Metadata) -> u64 {
    0
}

#[cfg(unix)]
fn time_of_change(metadata: &Metadata) -> Option<SystemTime> {
    use std::os::unix::fs::MetadataExt;
    let seconds = metadata.ctime().try_into().ok()?;
    let nanoseconds = metadata.ctime_nsec().try_into().ok()?;
    UNIX_EPOCH.checked_add(std::time::Duration::new(seconds, nanoseconds))
}

#[cfg(not(unix))]
fn time_of_change(metadata: &Metadata) -> Option<SystemTime> {
    metadata.modified().ok()
}

#[cfg(test)]
mod tests {
    use std::fs::{self, File};
    use std::time::Duration;

    use super::*;

    #[test]
    fn an_edit_that_keeps_the_size_and_the_whole_second_changes_the_stamp() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("input.toml");
        let stamp_after_saving = |content: &str| {
            fs::write(&path, content).unwrap();
            let file = File::options().write(true).open(&path).unwrap();
            file.set_modified(UNIX_EPOCH + Duration::from_secs(1_700_000_000))
                .unwrap();
            drop(file);
            Stamp::of(&path)
        };
        let first = stamp_after_saving("a = 1\n# b = 1\n");
        assert_eq!(first, Stamp::of(&path));
        // Longer than a tick of the clock that Unix stamps changes with.
        std::thread::sleep(Duration::from_millis(20));
        assert_ne!(first, stamp_after_saving("# a = 1\nb = 1\n"));
    }

    #[test]
    fn a_folder_changes_with_its_entries_but_not_with_hidden_ones() {
        let folder = tempfile::tempdir().unwrap();
        let empty = FolderStamp::of(folder.path());
        fs::write(folder.path().join(".input.toml.swp"), "").unwrap();
        assert_eq!(FolderStamp::of(folder.path()), empty);
        fs::write(folder.path().join("smile.obj"), "").unwrap();
        assert_ne!(FolderStamp::of(folder.path()), empty);
        assert_eq!(FolderStamp::of(&folder.path().join("missing")), None);
    }
}
