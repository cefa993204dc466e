//! A scene that has been worked out from files, before it is written as an input.toml.

use std::path::PathBuf;

use crate::error::Error;
use crate::facs::{Side, Unit};
use crate::files;

#[derive(Default)]
pub struct Plan {
    pub meshes: Vec<PlannedMesh>,
    pub eyes: Vec<PlannedEye>,
    /// The names of materials that are to be given a skin colour.
    pub skin_materials: Vec<String>,
    /// Whether to hide MakeHuman's helper geometry.
    pub hides_helpers: bool,
    /// Units whose targets are known, and need no guessing from names.
    pub units: Vec<PlannedUnit>,
    /// The emotions that play in turn.
    pub emotions: Vec<PlannedEmotion>,
    /// The emotions that are written as comments, for the user to switch on.
    pub commented_emotions: Vec<PlannedEmotion>,
    pub poses: Vec<PathBuf>,
    pub tracks: Vec<PathBuf>,
    /// What could not be worked out, for comments at the top of the file.
    pub doubts: Vec<String>,
    pub warnings: Vec<Error>,
}

#[derive(Default)]
pub struct PlannedMesh {
    pub file: PathBuf,
    pub skeleton: Option<PathBuf>,
    pub texture: Option<PathBuf>,
    pub targets: Vec<PathBuf>,
    /// Whether some of its targets are shifted, scaled or turned.
    pub needs_aligning: bool,
    /// Whether some of its targets have normals, which modelling programs often leave out of date.
    pub has_target_normals: bool,
    /// What was guessed and why, for comments above its section.
    pub notes: Vec<String>,
}

pub struct PlannedEye {
    pub side: Side,
    pub mesh: String,
    /// The eyeball's materials. If this is empty, the whole mesh is the eyeball.
    pub materials: Vec<String>,
    pub needs_iris: bool,
}

pub struct PlannedUnit {
    pub unit: Unit,
    pub targets: Vec<String>,
}

pub struct PlannedEmotion {
    pub name: String,
    /// The channels that the emotion sets to 1.
    pub channels: Vec<String>,
}

impl PlannedMesh {
    pub fn new(file: PathBuf) -> Self {
        Self {
            file,
            ..Self::default()
        }
    }
}

impl Plan {
    /// Says that something was left out, both in a warning and in the written file.
    pub fn leave_out(&mut self, reason: String) {
        self.warnings
            .push(Error::new(format!("left out: {reason}")));
        self.doubts.push(reason);
    }

    /// The names of the targets of all meshes, including duplicates.
    pub fn target_names(&self) -> Vec<String> {
        self.meshes
            .iter()
            .flat_map(|mesh| &mesh.targets)
            .map(|file| files::stem(file))
            .collect()
    }
}
