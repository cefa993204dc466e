//! The rig's faults as they were last found, and whether they have to be found again.
//!
//! A search takes about a second, so the shell runs it aside, and only one at a time. A save that
//! changes only the performance or the look starts none.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::error::Result;
use crate::faults::{Fault, Findings};
use crate::files::Stamp;
use crate::load::LoadedScene;
use crate::rig::Rig;
use crate::shared::Shared;

/// The sections of a scene file that no fault depends on.
const UNRELATED_SECTIONS: [&str; 7] = [
    "play", "sequence", "emotions", "eyes", "camera", "view", "light",
];

#[derive(Default)]
pub struct FaultList {
    /// The inputs of the scene that plays. They are worked out only once the list is wanted.
    current: Option<Arc<Inputs>>,
    /// The inputs of the search that is running.
    searched: Option<Arc<Inputs>>,
    found: Option<(Arc<Inputs>, Result<Findings>)>,
}

/// All that a scene's faults depend on.
#[derive(PartialEq)]
struct Inputs {
    rig: Shared<Rig>,
    settings: toml::Table,
    /// Every file that was read, such as a take, other than the scene file.
    files: BTreeMap<PathBuf, Option<Stamp>>,
}

impl FaultList {
    /// What the last search gave. It may be out of date.
    pub fn outcome(&self) -> Option<&Result<Findings>> {
        self.found.as_ref().map(|(_, outcome)| outcome)
    }

    pub fn faults(&self) -> &[Fault] {
        match self.outcome() {
            Some(Ok(findings)) => &findings.faults,
            _ => &[],
        }
    }

    /// Whether the faults are known to be those of the scene that plays.
    pub fn is_up_to_date(&self) -> bool {
        let found = self.found.as_ref();
        found.is_some_and(|(inputs, _)| self.current.as_ref() == Some(inputs))
    }

    /// Returns whether the shell has to start a search.
    pub(super) fn want(&mut self, loaded: &LoadedScene) -> bool {
        self.current
            .get_or_insert_with(|| Arc::new(Inputs::of(loaded)));
        let needs_a_search = self.searched.is_none() && !self.is_up_to_date();
        if needs_a_search {
            self.searched = self.current.clone();
        }
        needs_a_search
    }

    pub(super) fn finish_search(&mut self, outcome: Result<Findings>) {
        if let Some(inputs) = self.searched.take() {
            self.found = Some((inputs, outcome));
        }
    }

    pub(super) fn note_reload(&mut self) {
        self.current = None;
    }
}

impl Inputs {
    fn of(loaded: &LoadedScene) -> Self {
        let provenance = &loaded.provenance;
        // A course's input.txt is not TOML, and all that it can change is in the rig.
        let mut settings: toml::Table = provenance.text.content.parse().unwrap_or_default();
        settings.retain(|section, _| !UNRELATED_SECTIONS.contains(&section));
        let mut files = provenance.sources.files.clone();
        files.remove(&provenance.text.path);
        Self {
            rig: loaded.scene.rig.clone(),
            settings,
            files,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::Memory;
    use crate::load::{Loader, Request, Subject};

    /// One rig, under each of several scene files in turn. One loader keeps the rig the same.
    fn saves<const N: usize>(sections: [&str; N]) -> [LoadedScene; N] {
        let name = |index: usize| format!("{index}.toml");
        let mesh = "[[mesh]]\nfile = 'head.obj'\ntargets = 'smile.obj'";
        let mut files = vec![
            (
                "head.obj".into(),
                "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n".into(),
            ),
            ("smile.obj".into(), "v 0 0 0\nv 1 0 0\nv 0 1 0.1\n".into()),
            ("take.csv".into(), "time,smile\n0,1\n".into()),
        ];
        files.extend((0..N).map(|index| (name(index), format!("{}\n{mesh}", sections[index]))));
        let mut loader = Loader::new(Arc::new(Memory::new(files)));
        std::array::from_fn(|index| {
            let request = Request::of(Subject::File(name(index).into()));
            loader.load(&request).unwrap()
        })
    }

    #[test]
    fn only_a_save_that_can_change_a_fault_starts_a_search() {
        let mut list = FaultList::default();
        let scenes = saves([
            "",
            "# a comment\nplay.smile = 1\ncamera.fov = 30",
            "repair.smile.accept = ['empty']",
            "",
            "[[track]]\nfile = 'take.csv'",
        ]);
        let searches = scenes.map(|loaded| {
            list.note_reload();
            let needs_a_search = list.want(&loaded);
            list.finish_search(Ok(Findings::default()));
            assert!(list.is_up_to_date());
            needs_a_search
        });
        assert_eq!(searches, [true, false, true, true, true]);
    }

    #[test]
    fn a_search_that_a_save_overtakes_is_followed_by_another() {
        let [first, edited] = saves(["", "repair.smile.scale = 2"]);
        let mut list = FaultList::default();
        assert!(list.want(&first));
        list.note_reload();
        assert!(!list.want(&edited));
        list.finish_search(Ok(Findings::default()));
        assert!(!list.is_up_to_date() && list.want(&edited));
    }
}
