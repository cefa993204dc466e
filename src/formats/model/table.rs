//! The table of model formats.
//!
//! The rest of the program learns of a format only what its row says, so a new format needs a
//! reader and a row, and nothing else.

use std::path::Path;

use super::sniff::{foreign_file_error, true_extension};
use super::source::ModelSource;
use super::{course, gltf, obj, ply};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::model::Model;

pub struct ModelFormat {
    /// File extensions, in lower case.
    extensions: &'static [&'static str],
    reader: fn(&ModelSource) -> Result<Model>,
    role: Role,
    pub accepts: Accepts,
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
    /// A choice among the model's own animations.
    pub animation_names: bool,
    /// Takes that address the model's joints by number.
    pub numbered_joint_takes: bool,
}

const NOTHING: Accepts = Accepts {
    skeleton_file: false,
    animation_names: false,
    numbered_joint_takes: false,
};

static FORMATS: [ModelFormat; 7] = [
    ModelFormat {
        extensions: &["ply"],
        reader: ply::read_model,
        role: Role::LooseMesh,
        accepts: NOTHING,
    },
    ModelFormat {
        extensions: &["fbx"],
        #[cfg(feature = "native")]
        reader: super::fbx::read,
        #[cfg(not(feature = "native"))]
        reader: |source| Err(super::source::needs_native("FBX").in_file(source.path)),
        role: Role::Character,
        accepts: Accepts {
            animation_names: true,
            ..NOTHING
        },
    },
    ModelFormat {
        extensions: &["obj"],
        reader: obj::read_model,
        role: Role::LooseMesh,
        accepts: NOTHING,
    },
    ModelFormat {
        extensions: &["gltf", "glb", "vrm"],
        reader: gltf::read,
        role: Role::Character,
        accepts: Accepts {
            animation_names: true,
            ..NOTHING
        },
    },
    ModelFormat {
        extensions: &["skel"],
        reader: course::skel::read_model,
        role: Role::Skeleton,
        accepts: Accepts {
            numbered_joint_takes: true,
            ..NOTHING
        },
    },
    ModelFormat {
        extensions: &["skin"],
        reader: course::skin::read_model,
        role: Role::Skin,
        accepts: Accepts {
            skeleton_file: true,
            numbered_joint_takes: true,
            ..NOTHING
        },
    },
    ModelFormat {
        extensions: &["rig"],
        reader: course::rig::read_model,
        role: Role::RiggedSkin,
        accepts: Accepts {
            numbered_joint_takes: true,
            ..NOTHING
        },
    },
];

impl ModelFormat {
    /// By the file's content, or else by its extension.
    pub fn of(files: &dyn Files, path: &Path) -> Option<&'static Self> {
        Self::with_extension(&true_extension(files, path))
    }

    pub fn with_extension(extension: &str) -> Option<&'static Self> {
        FORMATS
            .iter()
            .find(|format| format.extensions.contains(&extension))
    }

    /// As [`Self::of`], with an error that lists the formats.
    pub fn require(files: &dyn Files, path: &Path) -> Result<&'static Self> {
        if let Some(error) = foreign_file_error(files, path) {
            return Err(error);
        }
        if let Some(format) = Self::of(files, path) {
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
    pub fn of(files: &dyn Files, path: &Path) -> Option<Self> {
        ModelFormat::of(files, path).map(|format| format.role)
    }
}
