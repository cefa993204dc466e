//! The table of model formats.
//!
//! The rest of the program learns of a format only what its row says, so a new format needs a
//! reader and a row, and nothing else.

use std::path::Path;

use itertools::Itertools;

#[cfg(feature = "native")]
use super::fbx::read as read_fbx;
use super::sniff::{foreign_file_error, true_extension};
use super::source::ModelSource;
use super::{course, gltf, obj, ply};
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::model::Model;

static FORMATS: [ModelFormat; 7] = [
    row(&["ply"], ply::read_model, Role::LooseMesh),
    row(&["fbx"], read_fbx, Role::Character),
    row(&["obj"], obj::read_model, Role::LooseMesh),
    row(&["gltf", "glb", "vrm"], gltf::read, Role::Character),
    row(&["skel"], course::skel::read_model, Role::Skeleton),
    row(&["skin"], course::skin::read_model, Role::Skin),
    row(&["rig"], course::rig::read_model, Role::RiggedSkin),
];

type Reader = fn(&ModelSource) -> Result<Model>;

pub struct ModelFormat {
    /// File extensions, in lower case.
    extensions: &'static [&'static str],
    reader: Reader,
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

/// The scene settings that apply to a model of this format.
#[derive(Debug, Clone, Copy)]
pub struct Accepts {
    /// A file with the skeleton that the model is weighted to.
    pub skeleton_file: bool,
    /// A choice among the model's own animations.
    pub animation_names: bool,
    /// Takes that address the model's joints by number.
    pub numbered_joint_takes: bool,
}

const fn row(extensions: &'static [&'static str], reader: Reader, role: Role) -> ModelFormat {
    let accepts = Accepts {
        skeleton_file: matches!(role, Role::Skin),
        animation_names: matches!(role, Role::Character),
        numbered_joint_takes: matches!(role, Role::Skeleton | Role::Skin | Role::RiggedSkin),
    };
    ModelFormat {
        extensions,
        reader,
        role,
        accepts,
    }
}

#[cfg(not(feature = "native"))]
fn read_fbx(source: &ModelSource) -> Result<Model> {
    Err(super::source::needs_native("FBX").in_file(source.path))
}

impl ModelFormat {
    /// A file's format, by its content or else by its extension.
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
        let mut extensions = FORMATS.iter().flat_map(|format| format.extensions);
        let last = extensions.next_back().unwrap_or(&"");
        let name = files::name(path);
        let error = Error::new(format!("`{name}` is not a kind of model that can be read"));
        Err(error.help(format!("use .{} or .{last}", extensions.join(", ."))))
    }

    pub fn read(&self, source: &ModelSource) -> Result<Model> {
        (self.reader)(source)
    }
}

impl Role {
    /// A file's role, or `None` if the file is not a model.
    pub fn of(files: &dyn Files, path: &Path) -> Option<Self> {
        ModelFormat::of(files, path).map(|format| format.role)
    }
}
