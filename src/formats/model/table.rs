//! The table of model formats, and the readers of the files that go with models.
//!
//! The rest of the program learns of a format only what its row says, so a new format needs a
//! reader and a row, and nothing else.

use std::path::Path;

use super::source::ModelSource;
use super::{course, gltf, mtl, obj};
use crate::error::{Error, Result};
use crate::files::{self, Text};
use crate::model::{MeshSummary, Model};

pub struct ModelFormat {
    /// File extensions, in lower case.
    extensions: &'static [&'static str],
    reader: fn(&ModelSource) -> Result<Model>,
    role: Role,
    pub accepts: Accepts,
    /// Whether its files hold or list their targets themselves.
    pub has_own_targets: bool,
}

/// The part that a file plays when a scene is worked out from a folder or a list of files.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    /// One mesh, which may be a base, or a target of another such file.
    LooseMesh,
    /// A whole character.
    Character,
    /// A skin that names its own skeleton, and may be given more targets.
    RiggedSkin,
    Skeleton,
    /// A mesh that is weighted to a skeleton in another file.
    Skin,
}

/// What a scene may add to a model.
#[derive(Debug, Clone, Copy)]
pub struct Accepts {
    /// A file with the skeleton that the model is weighted to.
    pub skeleton_file: bool,
    /// Targets in files of their own.
    pub target_files: bool,
    /// A choice among the model's own animations.
    pub animation_names: bool,
    /// Takes that address the model's joints by number.
    pub numbered_joint_takes: bool,
}

const NOTHING: Accepts = Accepts {
    skeleton_file: false,
    target_files: false,
    animation_names: false,
    numbered_joint_takes: false,
};

static FORMATS: [ModelFormat; 5] = [
    ModelFormat {
        extensions: &["obj"],
        reader: obj::read_model,
        role: Role::LooseMesh,
        accepts: Accepts {
            target_files: true,
            ..NOTHING
        },
        has_own_targets: false,
    },
    ModelFormat {
        extensions: &["gltf", "glb"],
        reader: gltf::read,
        role: Role::Character,
        accepts: Accepts {
            animation_names: true,
            ..NOTHING
        },
        has_own_targets: true,
    },
    ModelFormat {
        extensions: &["skel"],
        reader: course::skel::read_model,
        role: Role::Skeleton,
        accepts: Accepts {
            numbered_joint_takes: true,
            ..NOTHING
        },
        has_own_targets: false,
    },
    ModelFormat {
        extensions: &["skin"],
        reader: course::skin::read_model,
        role: Role::Skin,
        accepts: Accepts {
            skeleton_file: true,
            target_files: true,
            numbered_joint_takes: true,
            ..NOTHING
        },
        has_own_targets: false,
    },
    ModelFormat {
        extensions: &["rig"],
        reader: course::rig::read_model,
        role: Role::RiggedSkin,
        accepts: Accepts {
            target_files: true,
            numbered_joint_takes: true,
            ..NOTHING
        },
        has_own_targets: true,
    },
];

impl ModelFormat {
    /// By the file's extension.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = files::extension(path);
        FORMATS
            .iter()
            .find(|format| format.extensions.contains(&extension.as_str()))
    }

    /// As [`Self::of`], with an error that lists the formats.
    pub fn require(path: &Path) -> Result<&'static Self> {
        if let Some(format) = Self::of(path) {
            return Ok(format);
        }
        let mut extensions: Vec<String> = FORMATS
            .iter()
            .flat_map(|format| format.extensions)
            .map(|extension| format!(".{extension}"))
            .collect();
        let last = extensions.pop().unwrap_or_default();
        let error = Error::new(format!(
            "`{}` is not a kind of model that can be read",
            files::name(path)
        ));
        Err(error.help(format!("use {} or {last}", extensions.join(", "))))
    }

    pub fn read(&self, source: &ModelSource) -> Result<Model> {
        (self.reader)(source)
    }
}

impl Role {
    /// `None` for a file that is not a model.
    pub fn of(path: &Path) -> Option<Self> {
        ModelFormat::of(path).map(|format| format.role)
    }
}

/// Takes a quick look at a loose mesh.
pub fn summarize(path: &Path) -> Result<MeshSummary> {
    obj::summarize(&Text::read(path)?)
}

/// Reads one of a model's material libraries. Textures are the names of files.
pub fn read_material_library(path: &Path) -> Result<mtl::Library> {
    mtl::read(&Text::read(path)?)
}
