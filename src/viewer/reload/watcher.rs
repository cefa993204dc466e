//! Asks the system for events in the folders that a scene's files are in.
//!
//! Folders are watched, not files, since a file's watch ends when an editor saves by renaming.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use notify::event::{AccessKind, AccessMode, EventKind, ModifyKind};
use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::console::Warnings;
use crate::error::Error;
use crate::files::{self, Sources};
use crate::platform;

/// Windows cannot rename the parent of a watched folder, but watches a whole tree at no extra cost.
const WATCHES_WHOLE_TREES: bool = cfg!(windows);

#[derive(Default)]
pub struct Watcher {
    /// Sends events until it is dropped.
    _system: Option<RecommendedWatcher>,
    folders: Vec<Folder>,
    warnings: Warnings,
}

#[derive(PartialEq)]
struct Folder {
    /// The real path, with every link followed.
    path: PathBuf,
    /// A watch stays on the folder, wherever that is moved, and not on the path.
    identity: u64,
}

impl Watcher {
    /// Watches the sources' folders in place of any others.
    pub fn watch(&mut self, sources: &Sources, forward: impl Fn(Event) + Send + 'static) {
        let folders = folders_to_watch(sources);
        if folders == self.folders {
            return;
        }
        match start(&folders, forward) {
            Ok(system) => {
                self._system = Some(system);
                self.folders = folders;
            }
            // A folder has just gone, which will set off another reload and another try.
            Err(_) if folders.iter().any(|folder| !folder.path.exists()) => {}
            Err(cause) => {
                let message =
                    format!("the system cannot report edits, so they show a second late: {cause}");
                self.warnings.show([&Error::new(message)]);
            }
        }
    }

    /// Forgets the watches if a watched folder is deleted, as a new one can reuse its identity.
    pub fn note(&mut self, event: &Event) {
        let is_named = |folder: &Folder| event.paths.contains(&folder.path);
        if event.kind.is_remove() && self.folders.iter().any(is_named) {
            self.folders.clear();
        }
    }
}

fn start(
    folders: &[Folder],
    forward: impl Fn(Event) + Send + 'static,
) -> notify::Result<RecommendedWatcher> {
    let mode = if WATCHES_WHOLE_TREES {
        RecursiveMode::Recursive
    } else {
        RecursiveMode::NonRecursive
    };
    // An error, such as a queue overflow, becomes an empty event, so the stamps get compared.
    let mut system = notify::recommended_watcher(move |event: notify::Result<Event>| {
        forward(event.unwrap_or_default())
    })?;
    for folder in folders {
        system.watch(&folder.path, mode)?;
    }
    Ok(system)
}

fn folders_to_watch(sources: &Sources) -> Vec<Folder> {
    let missed = sources.misses.keys().map(|lookup| lookup.path());
    let file_paths = sources.paths().cloned().chain(missed);
    let of_files = file_paths.map(|file| files::folder(&file).to_owned());
    let folders = of_files.chain(sources.listings.keys().cloned()).unique();
    let mut paths = Vec::from_iter(folders.filter_map(|folder| nearest_existing(&folder)));
    paths.sort();
    paths.dedup_by(|path, earlier| {
        path == earlier || (WATCHES_WHOLE_TREES && path.starts_with(earlier))
    });
    let with_identity = |path: PathBuf| {
        Some(Folder {
            identity: platform::identity(&path.metadata().ok()?),
            path,
        })
    };
    paths.into_iter().filter_map(with_identity).collect()
}

/// A missing folder cannot be watched, so its nearest existing ancestor is.
fn nearest_existing(folder: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(Path::new(".").join(folder)).ok()?;
    absolute
        .ancestors()
        .find_map(|path| path.canonicalize().ok())
}

/// Whether an event is a reason to compare the sources' stamps.
pub fn may_matter(event: &Event, sources: &Sources) -> bool {
    match event.kind {
        EventKind::Access(AccessKind::Close(AccessMode::Write))
        | EventKind::Modify(ModifyKind::Any | ModifyKind::Data(_) | ModifyKind::Metadata(_)) => {
            let is_a_source = |path: &PathBuf| is_named_like_a_source(path, sources);
            event.paths.iter().any(is_a_source)
        }
        // A reload reads the files, and must not set off another.
        EventKind::Access(_) => false,
        _ => true,
    }
}

/// On macOS and Windows the scene may spell a name in another case than the system reports it in.
fn is_named_like_a_source(path: &Path, sources: &Sources) -> bool {
    let folded_name = |path: &Path| files::folded(&files::name(path));
    let name = folded_name(path);
    sources.paths().any(|file| folded_name(file) == name)
}

#[cfg(test)]
mod tests {
    use notify::event::DataChange;

    use super::*;

    #[test]
    fn a_write_matters_if_it_is_to_a_source_in_any_letter_case() {
        let mut sources = Sources::default();
        sources.add_file(&platform::Disk, Path::new("shapes/Smile.obj"));
        let write_to = |path: &str| {
            Event::new(EventKind::Modify(ModifyKind::Data(DataChange::Any))).add_path(path.into())
        };
        assert!(may_matter(&write_to("/face/shapes/SMILE.OBJ"), &sources));
        assert!(!may_matter(&write_to("/face/shapes/notes.txt"), &sources));
    }
}
